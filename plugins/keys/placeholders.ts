import { nearestName } from '../../src/base/nearest-name.js';
import type { Axiom, Key } from '../../src/owl/axioms.js';
import { type PropertyExpression, THING } from '../../src/owl/expressions.js';
import type { Review } from '../../src/owl/mapping/review.js';
import type { Triple } from '../../src/owl/mapping/triples.js';
import type { Ontology } from '../../src/owl/ontology.js';
import type { OxVocabulary } from '../../src/owl/ox-vocabulary.js';
import type { PluginInput } from '../../src/owl/plugin.js';
import { ToldProperties } from '../../src/owl/told-properties.js';
import { type TermId, TermKind } from '../../src/rdf/term-id.js';
import { OWL } from '../../src/rdf/vocabulary.js';
import { assertedEqualities } from '../../src/reasoner/unique-names.js';
import { OX } from '../terms.js';

const PLACEHOLDER = `${OX}placeholder`;

export const VOCABULARY: OxVocabulary = { terms: ['placeholder'], declares: 'a placeholder' };

// :email ox:placeholder "N/A", "" .
export function claimPlaceholders(input: PluginInput): void {
  const statements = input.match(null, input.namedNode(PLACEHOLDER));
  for (const statement of statements) {
    const { subject, object } = statement;
    const refuse = (fault: string): never =>
      input.refuse(`the ox:placeholder of ${input.show(subject)} ${fault}`, statement);
    if (subject.termType !== 'NamedNode') refuse('is not said of a property; name the property by its IRI');
    if (input.list(object)) refuse('is a list; separate several values with commas');
    if (object.termType !== 'NamedNode' && object.termType !== 'Literal') refuse('must be a literal or an IRI');
  }
  input.claim(statements);
}

/** The axioms, with each key told the placeholders of its properties, and of those that are equivalent to them. */
export function withPlaceholders(ontology: Ontology, review: Review): readonly Axiom[] {
  const { triples } = review;
  const { terms } = triples;
  const predicate = terms.findIri(PLACEHOLDER);
  const declarations: Triple[] = [];
  for (let triple = 0; predicate !== undefined && triple < triples.size; triple++) {
    if (triples.predicate(triple) === predicate && !terms.value(triples.subject(triple)).startsWith(OX))
      declarations.push(triple);
  }
  if (declarations.length === 0) return ontology.axioms;

  const told = new ToldProperties(ontology.axioms);
  const isBelow = (sub: PropertyExpression, sup: PropertyExpression): boolean =>
    told.below(sup).some(({ iri, inverse }) => iri === sub.iri && inverse === sub.inverse);
  const propertyOf = (triple: Triple): PropertyExpression => ({ iri: triples.subject(triple), inverse: false });
  const declaredFor = (property: PropertyExpression): Triple[] =>
    declarations.filter((triple) => isBelow(property, propertyOf(triple)) && isBelow(propertyOf(triple), property));
  const isName = (triple: Triple): boolean => terms.kind(triples.object(triple)) === TermKind.Iri;
  const namesOf = declarations.some(isName) ? statedNames(ontology, review) : undefined;
  const valuesOf = (triple: Triple): TermId[] =>
    (isName(triple) && namesOf?.(triples.object(triple))) || [triples.object(triple)];

  const unused = new Set(declarations);
  const axioms = ontology.axioms.map((axiom): Axiom => {
    const isInverseFunctional = axiom.type === 'Characteristic' && axiom.characteristic === 'InverseFunctional';
    // Only a key can pass over a value.
    const key = isInverseFunctional && declaredFor(axiom.property).some(isName) ? asKey(axiom.property) : axiom;
    if (key.type !== 'Key') return axiom;
    const own = key.properties.map(declaredFor);
    if (own.flat().length === 0) return axiom;
    for (const triple of own.flat()) unused.delete(triple);
    const placeholders = own.map((declared) => [...new Set(declared.flatMap(valuesOf))]);
    return { ...key, placeholders, rows: [...axiom.rows, ...triples.rowsOf(own.flat())] };
  });

  const keyed = axioms.flatMap((axiom) => (axiom.type === 'Key' ? axiom.properties : []));
  for (const triple of keyed.length > 0 && !review.place.isQuestion ? unused : []) {
    const property = propertyOf(triple);
    const related = keyed.find((other) => isBelow(property, other) || isBelow(other, property))?.iri;
    const meant =
      related ??
      nearestName(
        terms.value(property.iri),
        keyed.map(({ iri }) => iri),
        (iri) => terms.value(iri),
      );
    const hint = meant === undefined ? '' : `; did you mean ${triples.name(meant)}?`;
    review.warnings.note(
      'unused-placeholder',
      `no key is on ${triples.name(property.iri)}, so its ox:placeholder has no effect${hint}`,
    );
  }
  return axioms;
}

/** ⊤ ⊑ ≤1 R⁻ says what a key R on ⊤ does. */
function asKey(property: PropertyExpression): Key {
  return {
    type: 'Key',
    name: property.iri,
    origin: 'InverseFunctional',
    namedOnly: false,
    onClass: THING,
    properties: [property],
  };
}

/** For a name, all those that are stated to be the same. */
function statedNames(ontology: Ontology, review: Review): (name: TermId) => TermId[] {
  review.byEachRow.add(OWL.sameAs);
  const same = assertedEqualities(ontology);
  const all = Array.from({ length: ontology.dataset.terms.size }, (_, id) => id as TermId);
  return (name) => all.filter((other) => same.find(other) === same.find(name));
}
