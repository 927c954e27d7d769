import type { TermId } from '../../rdf/term-id.js';
import { OWL, RDF, RDFS } from '../../rdf/vocabulary.js';
import type { Statement } from '../axioms.js';
import { type ClassExpression, type DataRange, unionOf } from '../expressions.js';
import type { AxiomList } from './axiom-list.js';
import { Part } from './built-ins.js';
import type { ClassExpressions } from './class-expressions.js';
import { Mark } from './schema-graph.js';
import { isEverything, Side } from './sorts.js';
import { Trace } from './trace.js';
import type { Triple } from './triples.js';
import { areAkin, holdsOfDatatypes } from './w3c-axioms.js';
import type { Family } from './warnings.js';

const SUBDATATYPES: Family = {
  code: 'built-in-vocabulary',
  incomplete: true,
  word: (names, count) =>
    `rdfs:subClassOf is left out for the datatype${count > 1 ? 's' : ''} ${names}: ` +
    'OWL can only define a datatype, with owl:equivalentClass',
};

/** What a triple says about classes or individuals, or undefined if it is not of that kind. */
export function readClassAxiom(classes: ClassExpressions, triple: Triple, trace: Trace): Statement[] | undefined {
  const { graph } = classes;
  const subject = graph.triples.subject(triple);
  const predicate = graph.triples.predicate(triple);
  const object = graph.triples.object(triple);
  switch (predicate) {
    case RDFS.subClassOf:
    case OWL.equivalentClass:
    case OWL.disjointWith: {
      const isOrdinary =
        !graph.builtIns.has(subject) && !graph.builtIns.has(object) && classes.sorts.of(subject) !== Side.Data;
      if (!isOrdinary && isAboutVocabulary(classes, triple)) return [];
      const sub = classes.read(subject, trace);
      const sup = classes.read(object, trace);
      if (predicate === RDFS.subClassOf) return [{ type: 'SubClassOf', sub, sup }];
      return [{ type: predicate === OWL.disjointWith ? 'DisjointClasses' : 'EquivalentClasses', classes: [sub, sup] }];
    }
    case OWL.disjointUnionOf: {
      const whole = classes.read(subject, trace);
      const parts = readMembers(classes, triple, trace)?.map((member) => classes.read(member, trace));
      if (!parts) return [];
      if (whole.type === 'Class' && parts.length > 1)
        return [{ type: 'DisjointUnion', iri: whole.iri, classes: parts }];
      const union: Statement = { type: 'EquivalentClasses', classes: [whole, unionOf(parts)] };
      return parts.length > 1 ? [union, { type: 'DisjointClasses', classes: parts }] : [union];
    }
    case OWL.sameAs:
    case OWL.differentFrom:
      classes.warnings.note(
        'literal-as-individual',
        `${graph.triples.show(triple)} is ignored: a literal is no individual`,
      );
      return [];
    case RDF.type:
      if (graph.isBlank(object))
        return [{ type: 'ClassAssertion', individual: subject, filler: classes.read(object, trace) }];
      if (graph.isResource(object)) return undefined;
      classes.warnings.note(
        'literal-as-class',
        `rdf:type ${graph.triples.name(object)} is ignored: only an IRI or a blank node can be a class`,
      );
      return [];
    default:
      return undefined;
  }
}

/** The members of the list that is a triple's object, or undefined if `trace` has gained a fault. */
export function readMembers({ graph }: ClassExpressions, triple: Triple, trace: Trace): readonly TermId[] | undefined {
  const list = graph.listAt(triple);
  if (list) trace.addAll(list.triples);
  else trace.fault(`an ${graph.triples.name(graph.triples.predicate(triple))} has no proper list`);
  return list?.members;
}

/** Whether a class axiom is really about datatypes or OWL's own classes. Warns if something is lost by that. */
function isAboutVocabulary(classes: ClassExpressions, triple: Triple): boolean {
  const { graph, sorts, dataRanges } = classes;
  const { triples, builtIns } = graph;
  const [subject, object] = [triples.subject(triple), triples.object(triple)];
  const isInclusion = triples.predicate(triple) === RDFS.subClassOf;
  const leaveOut = (reason: string): void =>
    classes.warnings.leftOut('built-in-vocabulary', `${triples.show(triple)} is left out: ${reason}`);

  if (sorts.of(subject) === Side.Data && (sorts.of(object) === Side.Data || (isInclusion && isEverything(object)))) {
    const isKnown = dataRanges.isEquivalence(triple)
      ? dataRanges.resolve(subject) === dataRanges.resolve(object)
      : (isInclusion && (object === RDFS.Literal || isEverything(object))) ||
        (builtIns.has(subject) &&
          builtIns.has(object) &&
          holdsOfDatatypes(triples.terms, subject, object, isInclusion));
    if (isKnown) return true;
    if (isInclusion) classes.warnings.addTo(SUBDATATYPES, triples.name(subject));
    else leaveOut('a datatype can only be defined, and only once');
    return true;
  }
  const isMeta = (term: TermId): boolean => builtIns.has(term) && !isEverything(term) && term !== OWL.Nothing;
  if (isMeta(subject) && isInclusion && isEverything(object)) return true;
  if (isMeta(subject) && isMeta(object)) {
    const isW3cs = triples.predicate(triple) !== OWL.disjointWith && areAkin(triples.terms, subject, object);
    if (!isW3cs) leaveOut('it changes the built-in vocabulary');
    return true;
  }
  if (builtIns.part(object) === Part.Characteristic || builtIns.part(subject) === Part.Characteristic) {
    const givesCharacteristic = !isInclusion || builtIns.part(object) === Part.Characteristic;
    if (givesCharacteristic && triples.predicate(triple) !== OWL.disjointWith) {
      leaveOut('a property has a characteristic only where that is stated');
    }
  }
  return false;
}

/** Adds the definitions of named classes that have constructors of their own, and of datatypes, which it returns. */
export function readDefinitions(classes: ClassExpressions, axioms: AxiomList): Map<TermId, DataRange> {
  const { graph, sorts, dataRanges } = classes;
  const { constructed, marks } = graph;
  for (let i = 0; i < constructed.length; i++) {
    const node = constructed[i];
    if (marks[node] & Mark.Read && sorts.of(node) & Side.Object) continue;
    const isClass = (sorts.of(node) & Side.Object) !== 0;
    if (graph.isBlank(node)) {
      if (isClass) classes.check(node);
      else dataRanges.read(node, new Trace());
    } else if (isClass) {
      for (const { expression, trace } of classes.readConstructors(node)) {
        const name = classes.read(node, trace);
        axioms.add(trace, expression ? [{ type: 'EquivalentClasses', classes: [name, expression] }] : []);
      }
    } else if (graph.builtIns.has(node)) {
      const message = `the definition of ${graph.triples.name(node)} is left out: it is a built-in datatype`;
      classes.warnings.note('built-in-vocabulary', message);
    }
  }
  const datatypes = new Map<TermId, DataRange>();
  for (const [iri, triple] of dataRanges.definitions) {
    const trace = new Trace([triple]);
    const range = dataRanges.readDefinition(iri, trace);
    axioms.add(trace, range ? [{ type: 'DatatypeDefinition', iri, range }] : []);
    if (range) datatypes.set(iri, dataRanges.read(iri, trace) as DataRange);
  }
  return datatypes;
}

/** Adds the definitions of the helper names that were given to parts of expressions. */
export function readHelpers({ helpers }: ClassExpressions, axioms: AxiomList): void {
  for (const { name, expression, trace } of helpers) {
    const classes = [{ type: 'Class', iri: name } as const, expression];
    axioms.add(trace, [{ type: 'EquivalentClasses', classes, defines: name }]);
  }
}

/** The class at a node, or what is wrong with it. Half a declaration has no meaning, so no fault is tolerated. */
export function readWholeClass(classes: ClassExpressions, node: TermId, trace: Trace): ClassExpression | string {
  const { graph, sorts } = classes;
  if (!graph.isResource(node)) return `${graph.triples.name(node)} is not a class`;
  if (sorts.of(node) === Side.Data) return `${graph.isBlank(node) ? 'it' : graph.triples.name(node)} is a data range`;
  if (graph.isBlank(node) && !graph.isConstructed(node)) return 'it is a blank node that is no class expression';
  const own = new Trace();
  const expression = classes.read(node, own);
  trace.include(own);
  return own.flatten().faults[0] ?? expression;
}
