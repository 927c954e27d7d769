import { RDF } from '../../rdf/vocabulary.js';
import type { Statement } from '../axioms.js';
import type { DeclaredKey } from '../declared.js';
import type { AxiomList } from './axiom-list.js';
import type { ClassExpressions } from './class-expressions.js';
import { readProperty } from './property-expressions.js';
import { Mark, type SchemaGraph } from './schema-graph.js';
import { Trace } from './trace.js';

/** The lists that spell a key out are not data, and what else is said about a key annotates it. */
export function markKeySyntax(graph: SchemaGraph, { origin, name, onClass, sources }: DeclaredKey): void {
  const { marks, triples } = graph;
  if (origin === 'ICAssertion' && name !== onClass) graph.markHeader(name);
  for (const triple of sources) {
    if (triples.predicate(triple) === RDF.first) marks[triples.subject(triple)] |= Mark.SchemaList;
  }
}

/** Adds the keys that plugins declared. */
export function readKeys(classes: ClassExpressions, keys: readonly DeclaredKey[], axioms: AxiomList): void {
  for (const key of keys) {
    const trace = new Trace([...key.sources]);
    axioms.add(trace, readKey(classes, key, trace));
  }
}

function readKey(classes: ClassExpressions, key: DeclaredKey, trace: Trace): Statement[] {
  const { name, origin } = key;
  if (origin === 'InverseFunctional' && !key.properties.some((node) => classes.kinds.takesLiterals(node))) return [];
  const onClass = classes.read(key.onClass, trace);
  const properties = key.properties.map((node) => readProperty(classes.graph, node, trace));
  if (!properties.every((property) => property !== undefined)) return [];
  return [{ type: 'Key', name, origin, namedOnly: origin === 'hasKey', onClass, properties }];
}
