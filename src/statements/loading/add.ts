import type { Warning } from '../../base/warning.js';
import { Dataset } from '../../rdf/dataset.js';
import type { Row } from '../../rdf/quad-table.js';
import { DEFAULT_GRAPH, type TermId, TermKind } from '../../rdf/term-id.js';
import { MARKER_IRI, NAMESPACES } from '../../rdf/vocabulary.js';
import { quadAt } from '../quad-set.js';
import type { Statements } from '../statements.js';
import { type Documents, take } from './documents.js';
import { formerBlanks } from './former-blanks.js';
import { warnOfLostGraphs } from './load-warnings.js';
import { reviewShrinkage } from './shrinkage.js';

/** Drops what stands in oxowl's own graphs, as in a dump: it is inferred again, and must stay retractable. */
function withoutOwnGraphs({ dataset, warnings }: Documents): Documents {
  const { terms, quads } = dataset;
  const graphs = new Set<TermId>();
  for (let row = 0; row < quads.size; row++) graphs.add(quads.graph(row));
  const own = [...graphs].filter(
    (graph) => terms.kind(graph) === TermKind.Iri && terms.value(graph).startsWith(NAMESPACES.ox),
  );
  if (own.length === 0) return { dataset, warnings };
  const kept = new Dataset(terms);
  for (const [prefix, iri] of dataset.prefixes) kept.prefixes.set(prefix, iri);
  const marker = terms.findIri(MARKER_IRI);
  for (let row = 0; row < quads.size; row++) {
    const name = dataset.sourceOf(row)?.name ?? '';
    if (kept.sources.at(-1)?.name !== name) kept.beginSource(name);
    if (!own.includes(quads.graph(row)) && quads.predicate(row) !== marker) kept.quads.add(...quadAt(quads, row));
  }
  const message = `the statements in ${own.map((graph) => terms.text(graph)).join(', ')} were not loaded: oxowl fills its own graphs itself`;
  return { dataset: kept, warnings: [...warnings, { code: 'own-graph', message, incomplete: false }] };
}

interface Placement {
  readonly graph?: string;
  /** First empties each graph that is loaded into. */
  readonly replace?: boolean;
  /** The most percent of its statements that a replaced graph may lose. */
  readonly maxShrink?: number;
  /** Whether the documents are files, whose names tell what an earlier load of them brought. */
  readonly areFiles?: boolean;
  /** The labels of RDF/JS quads are the caller's, and so stay as they are. */
  readonly keepsLabels?: boolean;
}

/** Puts what was read into the statements, its statements without a graph into `graph`. Returns the passing warnings. */
export function addDocuments(
  statements: Statements,
  documents: Documents,
  { graph, replace, maxShrink, areFiles, keepsLabels }: Placement,
): Warning[] {
  const { terms, asserted } = statements;
  const { dataset, warnings } = withoutOwnGraphs(documents);
  const { quads } = dataset;
  const target = graph === undefined || graph === 'default' ? DEFAULT_GRAPH : terms.iri(graph);
  const graphOf = (row: Row): TermId => quads.graph(row) || target;
  let formers = new Map<TermId, TermId>();
  let replaced: Row[] = [];
  const emptied = new Set(graph !== undefined || documents.dataset.quads.size === 0 ? [target] : []);
  if (replace) {
    for (let row = 0; row < quads.size; row++) emptied.add(graphOf(row));
    replaced = asserted.rows((row) => emptied.has(asserted.table.graph(row)));
    for (const row of replaced) asserted.deleteRow(row);
    if (!keepsLabels) formers = formerBlanks(statements, replaced, dataset);
    const remaining = new Set(asserted.rows().map((row) => statements.sourceOf(row)));
    const readingWarnings = statements.notes.readingWarnings.filter(({ source }) => remaining.has(source));
    statements.notes = { ...statements.notes, readingWarnings };
  }
  const same = (term: TermId): TermId => formers.get(term) ?? term;
  const passing = take(statements, { dataset, warnings }, (row) => [
    same(quads.subject(row)),
    quads.predicate(row),
    same(quads.object(row)),
    graphOf(row),
  ]);
  if (!replace) return passing;
  const lost = areFiles ? warnOfLostGraphs(statements, dataset, emptied) : [];
  return [...passing, ...reviewShrinkage(statements, replaced, maxShrink), ...lost];
}
