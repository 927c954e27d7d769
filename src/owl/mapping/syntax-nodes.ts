import { OWL, RDF } from '../../rdf/vocabulary.js';
import { Part } from './built-ins.js';
import { type Group, Mark, type SchemaGraph } from './schema-graph.js';
import { NO_TRIPLE } from './triples.js';
import type { Warnings } from './warnings.js';

/** Types whose instances are syntax even where they have an IRI. */
const NODE_TYPES = new Set([
  OWL.Axiom,
  OWL.Annotation,
  OWL.AllDifferent,
  OWL.AllDisjointClasses,
  OWL.AllDisjointProperties,
  OWL.NegativePropertyAssertion,
]);
const WITH_LIST = new Set([
  OWL.annotatedTarget,
  OWL.hasKey,
  OWL.propertyChainAxiom,
  OWL.withRestrictions,
  OWL.onProperties,
]);

/** Marks the nodes that are no individuals: headers, reified axioms and rules. Warns of what no one reads. */
export function markSyntaxNodes(graph: SchemaGraph, warnings: Warnings): void {
  const { triples, builtIns } = graph;
  for (const group of graph.groups()) {
    const { term } = group;
    markGroup(graph, group);
    if (builtIns.part(term) === Part.Unclaimed) {
      const where = `${triples.name(term)}, as on ${triples.name(triples.subject(group.triples[0]))}`;
      warnings.leftOut('unclaimed-vocabulary', `statements with ${where}, are left out: no plugin reads them`);
    }
  }
}

function markGroup(graph: SchemaGraph, { term, isType, triples: found }: Group): void {
  const { triples, marks } = graph;
  const part = graph.builtIns.part(term);
  if (term === OWL.Ontology || part === Part.Header) {
    for (const triple of found) graph.markHeader(triples.subject(triple));
  } else if (term === OWL.members || term === OWL.inverseOf) {
    for (const triple of found)
      if (graph.isBlank(triples.subject(triple))) marks[triples.subject(triple)] |= Mark.Syntax;
  } else if (NODE_TYPES.has(term) || part === Part.Swrl || part === Part.Detail) {
    for (let i = 0; i < found.length; i++) marks[triples.subject(found[i])] |= Mark.Syntax;
  }
  if (part !== Part.Swrl && (isType || !WITH_LIST.has(term))) return;
  for (let i = 0; i < found.length; i++) {
    const value = triples.object(found[i]);
    if (graph.lastAbout(value) !== NO_TRIPLE && graph.about(value, RDF.first).length > 0) graph.listAt(found[i]);
    if (term === OWL.withRestrictions) for (const facet of graph.membersAt(found[i])) marks[facet] |= Mark.SchemaList;
  }
}
