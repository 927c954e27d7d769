import { type TermId, TermKind } from '../../rdf/term-id.js';
import { OWL, RDF, RDFS } from '../../rdf/vocabulary.js';
import { assertionOf } from '../axioms.js';
import type { AxiomList } from './axiom-list.js';
import { Part } from './built-ins.js';
import type { ClassExpressions } from './class-expressions.js';
import { type SchemaGraph, Seen } from './schema-graph.js';
import { Side } from './sorts.js';
import { Trace } from './trace.js';
import type { Triple } from './triples.js';

/** The triples that are not schema, sorted into assertions and annotations. */
export interface Facts {
  readonly assertions: Int32Array;
  readonly annotations: Int32Array;
  /** The bits of `Use` for each term. */
  readonly uses: Uint8Array;
}

/** How facts use a name, as bits. */
export const Use = { ObjectProperty: Side.Object, DataProperty: Side.Data, AnnotationProperty: 4, Class: 8 } as const;

/** What becomes of the triples with a predicate. */
const Fate = { Undecided: 0, Schema: 1, Type: 2, Identity: 3, List: 4, Property: 5, Annotation: 6 } as const;

/** The second pass over the triples. Facts that cannot stay rows, such as those that plugins added, become axioms. */
export function readFacts(classes: ClassExpressions, axioms: AxiomList): Facts {
  const { graph, kinds } = classes;
  const { triples, builtIns, seen } = graph;
  const { terms, size, asserted } = triples;
  const fates = new Uint8Array(seen.length);
  const uses = new Uint8Array(seen.length);
  const reflected = reflectedDeclarations(graph);
  const assertions = new Int32Array(asserted);
  const annotations = new Int32Array(asserted);
  let [assertionCount, annotationCount] = [0, 0];

  for (let triple = 0; triple < size; triple++) {
    if (triples.isClaimed(triple)) continue;
    const predicate = triples.predicate(triple);
    if (fates[predicate] === Fate.Undecided) fates[predicate] = fateOf(classes, predicate);
    const fate = fates[predicate];
    if (fate === Fate.Schema) continue;
    const marks = seen[triples.subject(triple)];
    const object = triples.object(triple);
    const kind = terms.kind(object);
    if (fate === Fate.Type) {
      if (kind !== TermKind.Iri || marks & Seen.Syntax || (object === RDF.List && marks & Seen.SchemaList)) continue;
      if (builtIns.part(object) >= Part.Declaration && !reflected.has(object)) continue;
      uses[object] |= Use.Class;
    } else if (fate === Fate.Identity) {
      if (kind === TermKind.Literal || kind === TermKind.Triple) continue;
    } else if (fate === Fate.List && marks & Seen.SchemaList) {
      continue;
    } else if (
      fate === Fate.Annotation ||
      kind === TermKind.Triple ||
      marks & Seen.Syntax ||
      (marks & Seen.Header && !kinds.isMeaningful(predicate))
    ) {
      if (kind === TermKind.Triple && fate !== Fate.Annotation) warnOfTripleTerm(classes, predicate);
      uses[predicate] |= Use.AnnotationProperty;
      if (triple < asserted) annotations[annotationCount++] = triple;
      else if (kind !== TermKind.Triple && kinds.isInHierarchy(predicate)) addAsAxiom(graph, triple, axioms);
      continue;
    } else {
      uses[predicate] |= kind === TermKind.Literal ? Use.DataProperty : Use.ObjectProperty;
    }
    if (triple >= asserted || (object === RDFS.Resource && fate === Fate.Type)) addAsAxiom(graph, triple, axioms);
    else assertions[assertionCount++] = triple;
  }
  return {
    assertions: assertions.subarray(0, assertionCount),
    annotations: annotations.slice(0, annotationCount),
    uses,
  };
}

function fateOf({ graph, kinds }: ClassExpressions, predicate: TermId): number {
  const part = graph.builtIns.part(predicate);
  if (part === Part.Type) return Fate.Type;
  if (part === Part.Identity) return Fate.Identity;
  if (part === Part.List) return Fate.List;
  if (part > Part.List) return Fate.Schema;
  return kinds.isAnnotation(predicate) && !kinds.isMeaningful(predicate) ? Fate.Annotation : Fate.Property;
}

/** The classes such as `rdfs:Class` that the user put below one of theirs, so that a declaration is also a fact. */
function reflectedDeclarations(graph: SchemaGraph): Set<TermId> {
  const { triples, builtIns } = graph;
  const reflected = new Set<TermId>();
  const consider = (sub: TermId, sup: TermId): void => {
    const part = builtIns.part(sub);
    if ((part === Part.Declaration || part === Part.Characteristic) && !builtIns.has(sup)) reflected.add(sub);
  };
  for (const triple of graph.withPredicate(RDFS.subClassOf, OWL.equivalentClass)) {
    consider(triples.subject(triple), triples.object(triple));
    if (triples.predicate(triple) === OWL.equivalentClass) consider(triples.object(triple), triples.subject(triple));
  }
  return reflected;
}

function warnOfTripleTerm({ graph, kinds, warnings }: ClassExpressions, property: TermId): void {
  if (!kinds.isMeaningful(property)) return;
  const name = graph.triples.name(property);
  warnings.leftOut('triple-term', `statements of ${name} with a triple term as their value are not reasoned from`);
}

function addAsAxiom({ triples }: SchemaGraph, triple: Triple, axioms: AxiomList): void {
  axioms.add(new Trace(triple), [
    assertionOf(triples.subject(triple), triples.predicate(triple), triples.object(triple)),
  ]);
}
