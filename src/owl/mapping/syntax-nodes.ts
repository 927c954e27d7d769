import type { TermId } from '../../rdf/term-id.js';
import { OWL, RDF, RDFS } from '../../rdf/vocabulary.js';
import { oxName } from '../ox-vocabulary.js';
import { Part, SWRL } from './built-ins.js';
import { type SchemaGraph, Seen } from './schema-graph.js';
import type { Triple } from './triples.js';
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

/** Marks the nodes that are no individuals: headers, expressions, reified axioms and rules. Warns of the rules. */
export function markSyntaxNodes(graph: SchemaGraph, warnings: Warnings): void {
  const { triples, builtIns, seen } = graph;
  const rules = new Map<TermId, Triple>();
  const unclaimed = new Map<TermId, Triple>();
  for (const triple of graph.statements) {
    const subject = triples.subject(triple);
    const predicate = triples.predicate(triple);
    const object = triples.object(triple);
    const term = predicate === RDF.type ? object : predicate;
    const part = builtIns.part(term);
    const roles = part === Part.Axiom || part === Part.Constructor ? [subject, object] : [term];
    const misplaced = roles.find((name) => builtIns.part(name) === Part.Unclaimed && oxName(triples, name));
    if (misplaced !== undefined) {
      const fault = `${triples.name(misplaced)} has no meaning in ${triples.show(triple)}`;
      throw triples.malformed(`${fault}; it is only for declaring a default, a context or a bridge`, triple);
    }
    if (term === OWL.Ontology || part === Part.Header) {
      seen[subject] |= graph.isBlank(subject) ? Seen.Syntax : Seen.Header;
    } else if (part === Part.Swrl) {
      seen[subject] |= Seen.Syntax;
      if (['Imp', 'head', 'body'].includes(triples.terms.value(term).slice(SWRL.length))) rules.set(subject, triple);
    } else if (part === Part.Unclaimed) {
      if (!unclaimed.has(term)) unclaimed.set(term, triple);
    } else if (
      NODE_TYPES.has(term) ||
      (part === Part.Detail && (predicate !== OWL.members || graph.isBlank(subject)))
    ) {
      seen[subject] |= Seen.Syntax;
    } else if ((part === Part.Constructor || predicate === OWL.inverseOf) && graph.isBlank(subject)) {
      seen[subject] |= Seen.Syntax;
    }
    const mayHaveList = part === Part.Swrl || WITH_LIST.has(predicate);
    if (mayHaveList && graph.about(object, RDF.first).length > 0) graph.listAt(triple);
    if (predicate === OWL.withRestrictions) for (const facet of graph.membersAt(triple)) seen[facet] |= Seen.SchemaList;
  }
  for (const [term, triple] of unclaimed) {
    const where = `${triples.name(term)}, as on ${triples.name(triples.subject(triple))}`;
    warnings.leftOut('unclaimed-vocabulary', `statements with ${where}, are left out: no plugin reads them`);
  }
  const labels = rules.size > 0 ? labelsOf(graph, rules) : undefined;
  let position = 0;
  for (const [rule, triple] of rules) {
    position++;
    const name = graph.isBlank(rule) ? labels?.get(rule) : rule;
    const shown =
      name === undefined ? `number ${position} (in ${triples.fileOf(triple) ?? 'the input'})` : triples.name(name);
    warnings.leftOut('swrl-rule', `the SWRL rule ${shown} is left out: rules are not part of OWL 2`);
  }
}

function labelsOf({ triples }: SchemaGraph, nodes: ReadonlyMap<TermId, unknown>): Map<TermId, TermId> {
  const labels = new Map<TermId, TermId>();
  for (let triple = 0; triple < triples.size; triple++) {
    if (triples.predicate(triple) === RDFS.label && nodes.has(triples.subject(triple))) {
      labels.set(triples.subject(triple), triples.object(triple));
    }
  }
  return labels;
}
