import type * as RDF from '@rdfjs/types';
import type { Characteristic } from '../../owl/axioms.js';
import { ANY_LITERAL, type ClassExpression, complementOf, inverseOf, THING, unionOf } from '../../owl/expressions.js';
import { OWL } from '../../rdf/vocabulary.js';
import { nominal } from '../../reasoner/entailment/counterexamples.js';
import type { QueryAtom } from './atoms.js';
import type { ClaimedAxiom, OntologyQuestion } from './examiner.js';
import type { Instance } from './instantiate.js';

/** Only such atoms rest on defaults. */
export function isAboutIndividuals({ kind }: QueryAtom): boolean {
  return /^(type|differentFrom|AllDifferent|NegativePropertyAssertion)$/.test(kind);
}

/** The variable whose values one question finds all at once, if there is one. The others are tried value by value. */
export function openVariable({ kind, subject, object, members, roles }: QueryAtom): RDF.Term | undefined {
  const isFree = (term: RDF.Term, other: RDF.Term): boolean =>
    term.termType === 'Variable' && roles.get(term.value)?.isNested === false && !term.equals(other);
  const free = [isFree(subject, object) ? subject : undefined, isFree(object, subject) ? object : undefined];
  switch (kind) {
    case 'type':
      return free[0];
    case 'subClassOf':
    case 'equivalentClass':
    case 'inverseOf':
      return free[0] ?? free[1];
    case 'domain':
    case 'range':
      return free[1];
    case 'NegativePropertyAssertion':
      return roles.size === 1 && !members[0].equals(subject) ? free[0] : undefined;
    case 'differentFrom':
      return roles.size === 1 ? (free[0] ?? free[1]) : undefined;
    default:
      return undefined;
  }
}

/** The questions whose answers together are the values of the open variable. */
export function questionsFor(instance: Instance, open: RDF.Term): OntologyQuestion[] {
  const { kind, subject, object, members } = instance.atom;
  const other = open === subject ? object : subject;
  if (kind === 'NegativePropertyAssertion') {
    const [iri, value] = [instance.id(members[0]), instance.id(object)];
    const having: ClassExpression =
      object.termType === 'Literal'
        ? { type: 'DataHasValue', property: iri, value }
        : { type: 'HasValue', property: { iri, inverse: false }, individual: value };
    return [{ type: 'instances', of: complementOf(having) }];
  }
  if (kind === 'differentFrom') return [{ type: 'instances', of: complementOf(nominal(instance.id(other))) }];
  if (kind === 'inverseOf')
    return instance.isProperlyOn(other, 'object') ? [{ type: 'inverses', of: instance.property(other) }] : [];
  if (kind === 'domain') return [{ type: 'above', of: withValue(instance, subject) }];
  if (kind === 'range') {
    const property = instance.property(subject);
    const ofClasses: OntologyQuestion = {
      type: 'above',
      of: { type: 'Some', property: inverseOf(property), filler: THING },
    };
    const options = (instance.isProperlyOn(subject, 'data') ? instance.knowledge.datatypes : []).flatMap((datatype) => {
      const { range } = instance.named(datatype);
      return range ? [[datatype, [{ type: 'DataRange', property: property.iri, filler: range }]] as const] : [];
    });
    // A triple about a property of both kinds speaks of both, so only what was asserted holds of that.
    if (options.length === 0) return [ofClasses];
    return instance.isProperlyOn(subject, 'object') ? [] : [{ type: 'which', options }];
  }
  const of = instance.filler(other).class;
  if (!of) return [];
  if (kind === 'subClassOf') return [{ type: open === subject ? 'below' : 'above', of }];
  return [{ type: kind === 'type' ? 'instances' : 'equivalent', of }];
}

/** The question that has an answer exactly if the instance, which has no open variable, follows. */
export function questionsWhether(instance: Instance): OntologyQuestion[] {
  const claims = claimsOf(instance);
  return claims.length > 0 ? [{ type: 'which', options: [[OWL.Thing, claims]] }] : [];
}

function withValue(instance: Instance, term: RDF.Term): ClassExpression {
  const property = instance.property(term);
  const sides: ClassExpression[] = [];
  if (instance.isOnSide(term, 'object')) sides.push({ type: 'Some', property, filler: THING });
  if (instance.isOnSide(term, 'data')) sides.push({ type: 'DataSome', property: property.iri, filler: ANY_LITERAL });
  return unionOf(sides);
}

/** What an instance says. Nothing, if its terms are not of the kinds that it needs. */
function claimsOf(instance: Instance): ClaimedAxiom[] {
  const { kind, subject, object, members } = instance.atom;
  const classesOf = (
    terms: readonly RDF.Term[],
    claim: (classes: ClassExpression[]) => ClaimedAxiom,
  ): ClaimedAxiom[] => {
    const classes = terms.map((term) => instance.filler(term).class);
    return classes.every((each) => each !== undefined) ? [claim(classes)] : [];
  };
  switch (kind) {
    case 'type':
      return classesOf([object], ([filler]) => ({ type: 'ClassAssertion', individual: instance.id(subject), filler }));
    case 'differentFrom':
      return [{ type: 'DifferentIndividuals', individuals: [instance.id(subject), instance.id(object)] }];
    case 'AllDifferent':
      return [{ type: 'DifferentIndividuals', individuals: members.map((member) => instance.id(member)) }];
    case 'NegativePropertyAssertion':
      return [
        { type: kind, subject: instance.id(subject), property: instance.id(members[0]), object: instance.id(object) },
      ];
    case 'AllDisjointClasses':
      return classesOf(members, (classes) => ({ type: 'DisjointClasses', classes }));
    case 'subClassOf':
      return classesOf([subject, object], ([sub, sup]) => ({ type: 'SubClassOf', sub, sup }));
    case 'equivalentClass':
      return classesOf([subject, object], (classes) => ({ type: 'EquivalentClasses', classes }));
    case 'disjointWith':
      // In a fixed order, a pair and its mirror image are one question.
      return classesOf([subject, object], (classes) => ({
        type: 'DisjointClasses',
        classes: classes.sort((a, b) => (JSON.stringify(a) < JSON.stringify(b) ? -1 : 1)),
      }));
    case 'disjointUnionOf':
      return classesOf(members, (classes) => ({ type: 'DisjointUnion', iri: instance.id(subject), classes }));
    case 'domain':
      return classesOf([object], ([sup]) => ({ type: 'SubClassOf', sub: withValue(instance, subject), sup }));
    case 'range': {
      const [property, filler] = [instance.property(subject), instance.filler(object)];
      if (instance.isProperlyOn(subject, filler.class ? 'data' : 'object')) return [];
      return [
        filler.class
          ? { type: 'Range', property, filler: filler.class }
          : { type: 'DataRange', property: property.iri, filler: filler.range },
      ];
    }
    default:
      return propertyClaimsOf(instance);
  }
}

function propertyClaimsOf(instance: Instance): ClaimedAxiom[] {
  const { subject, object, members } = instance.atom;
  const isList = instance.atom.kind === 'AllDisjointProperties';
  const kind = isList ? 'propertyDisjointWith' : instance.atom.kind;
  const isCharacteristic = /^[A-Z]/.test(kind);
  const terms = isList ? members : [subject, ...(isCharacteristic || members.length > 0 ? members : [object])];
  const properties = terms.map((term) => instance.property(term));
  const [first, ...others] = properties;
  const ofData: Record<string, ClaimedAxiom | undefined> = {
    FunctionalProperty: { type: 'FunctionalDataProperty', property: first.iri },
    propertyDisjointWith: { type: 'DisjointDataProperties', properties: properties.map(({ iri }) => iri) },
  };
  const ofObjects: Record<string, ClaimedAxiom | undefined> = {
    subPropertyOf: { type: 'SubPropertyOf', chain: [first], sup: others[0] },
    equivalentProperty: { type: 'EquivalentProperties', properties },
    inverseOf: { type: 'InverseProperties', first, second: others[0] },
    propertyDisjointWith: { type: 'DisjointProperties', properties },
    propertyChainAxiom: { type: 'SubPropertyOf', chain: others, sup: first },
  };
  const characteristic = kind.replace(/Property$/, '') as Characteristic;
  const areOn = (side: 'object' | 'data'): boolean => terms.every((term) => instance.isProperlyOn(term, side));
  const claims = [
    ...(areOn('object')
      ? [ofObjects[kind] ?? ({ type: 'Characteristic', characteristic, property: first } as const)]
      : []),
    ...(areOn('data') ? [ofData[kind]] : []),
  ];
  // With a value of each kind, a property has two.
  if (claims.length > 1 && kind === 'FunctionalProperty') return [];
  return claims.every((claim) => claim !== undefined) ? claims : [];
}
