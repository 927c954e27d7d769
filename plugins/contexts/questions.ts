import { Dataset } from '../../src/rdf/dataset.js';
import type { TermId } from '../../src/rdf/term-id.js';
import { NAMESPACES, RDF } from '../../src/rdf/vocabulary.js';
import { quadAt } from '../../src/statements/quad-set.js';
import type { Network } from './network.js';

/** The statements of a conclusion that stand in the graph of a context are asked of that context. */
export function byContext(network: Network, conclusion: Dataset): Map<TermId | undefined, Dataset> {
  const { quads, terms, prefixes } = conclusion;
  const contexts = new Set(network.contexts.map(({ name }) => name));
  const parts = new Map<TermId | undefined, Dataset>();
  const declaration = terms.findIri(`${NAMESPACES.ox}Context`);
  for (let row = 0; row < quads.size; row++) {
    const [subject, predicate, object, graph] = quadAt(quads, row);
    if (predicate === RDF.type && object === declaration && contexts.has(subject)) continue;
    const context = contexts.has(graph) ? graph : undefined;
    let part = parts.get(context);
    if (!part) {
      part = new Dataset(terms);
      part.beginSource(conclusion.sourceOf(row)?.name ?? 'the conclusion');
      for (const [prefix, iri] of prefixes) part.prefixes.set(prefix, iri);
      parts.set(context, part);
    }
    part.quads.add(subject, predicate, object, graph);
  }
  return parts.size > 0 ? parts : parts.set(undefined, new Dataset(terms));
}
