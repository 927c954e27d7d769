import { groupBy } from '../../base/multimap.js';
import type { Warning } from '../../base/warning.js';
import { counted, listed } from '../../base/wording.js';
import { type Dataset, STANDARD_INPUT_SOURCE } from '../../rdf/dataset.js';
import type { Dictionary } from '../../rdf/dictionary.js';
import type { QuadTable, Row } from '../../rdf/quad-table.js';
import { DEFAULT_GRAPH, type TermId, TermKind } from '../../rdf/term-id.js';
import type { Statements } from '../statements.js';

// Slips of a nightly job, each of which would change the results without a word.

export const graphName = (terms: Dictionary, graph: TermId): string =>
  graph === DEFAULT_GRAPH ? 'the default graph' : `the graph ${terms.text(graph)}`;

export const hasBlank = (terms: Dictionary, quads: QuadTable, row: Row): boolean =>
  terms.kind(quads.subject(row)) === TermKind.Blank || terms.kind(quads.object(row)) === TermKind.Blank;

/** For files that are about to be added, and whose blank nodes are there from an earlier load. */
export function warnOfRepeatedBlanks(statements: Statements, dataset: Dataset): Warning[] {
  const { terms, asserted } = statements;
  const coming = new Set<string | undefined>();
  for (let row = 0; row < dataset.quads.size; row++) {
    if (hasBlank(terms, dataset.quads, row)) coming.add(dataset.sourceOf(row)?.name);
  }
  if (coming.size === 0) return [];
  const held = asserted.rows((row) => hasBlank(terms, asserted.table, row)).map((row) => statements.sourceOf(row));
  const again = [...new Set(held)].filter((name) => coming.has(name));
  if (again.length === 0) return [];
  const message = `the blank nodes from an earlier load of ${listed(again)} stay beside the new ones; to reload a file, give it a --graph and --replace that`;
  return [{ code: 'repeated-blank-nodes', message, incomplete: false }];
}

/** For a replacement that named no graph, and took other documents out of the default one. It is not yet committed. */
export function warnOfLostSources(statements: Statements, dataset: Dataset): Warning[] {
  const { asserted } = statements;
  const gone = asserted.changes().removed.filter((row) => asserted.table.graph(row) === DEFAULT_GRAPH);
  const lost = new Set(gone.map((row) => statements.sourceOf(row)));
  for (const { name } of dataset.sources) lost.delete(name);
  if (lost.size === 0) return [];
  const message = `replacing the default graph also removed what came from ${listed([...lost])}; to keep sources apart, give each a --graph`;
  return [{ code: 'replaced-source', message, incomplete: false }];
}

/** For files that replaced the graphs that they fill now, and left others standing that they filled before. */
export function warnOfLostGraphs(statements: Statements, dataset: Dataset, replaced: ReadonlySet<TermId>): Warning[] {
  const { terms, asserted } = statements;
  const files = new Set(dataset.sources.map(({ name }) => name).filter((name) => name !== STANDARD_INPUT_SOURCE));
  const left = asserted.rows((row) => !replaced.has(asserted.table.graph(row)) && files.has(statements.sourceOf(row)));
  return Array.from(
    groupBy(left, (row) => asserted.table.graph(row)),
    ([graph, rows]) => {
      const sources = listed([...new Set(rows.map((row) => statements.sourceOf(row)))]);
      const remedy = `to remove them, load an empty file with --replace${graph === DEFAULT_GRAPH ? '' : ' and its --graph'}`;
      const message = `${graphName(terms, graph)} was not replaced, and keeps ${counted(rows.length, 'statement')} from an earlier load of ${sources}; ${remedy}`;
      return { code: 'lost-graph', message, incomplete: false };
    },
  );
}
