import type * as RDF from '@rdfjs/types';
import { OxowlError } from '../base/errors.js';
import type { Pace } from '../base/pace.js';
import { linesOf, readCell, readTriple } from '../oxigraph/oxigraph-terms.js';
import type { GraphResult, Solution } from './results.js';

function checkCount(count: number, most: number): void {
  if (count > most)
    throw new OxowlError('limit', `the result has more than ${most} rows. Narrow the query, or add a LIMIT`);
}

/** Only the variables that are `columns` are read. */
export async function readRows(
  tsv: string,
  columns: readonly string[],
  maxRows: number,
  pace: Pace,
): Promise<Solution[]> {
  const lines = linesOf(tsv);
  const header: string = lines.next().value;
  const names = header.split('\t').map((name) => name.slice(1));
  const places = columns.map((name) => names.indexOf(name));
  // Neighbouring rows often have one term in a column, and then share its object.
  const [lastCells, lastTerms]: [string[], RDF.Term[]] = [[], []];
  const rows: Solution[] = [];
  for (const line of lines) {
    const cells = names.length > 1 ? line.split('\t') : [line];
    const row: Solution = new Map();
    for (let at = 0; at < columns.length; at++) {
      const cell = cells[places[at]];
      if (!cell) continue;
      if (cell !== lastCells[at]) lastTerms[at] = readCell(cell);
      lastCells[at] = cell;
      row.set(columns[at], lastTerms[at]);
    }
    checkCount(rows.push(row), maxRows);
    if (pace.due(16)) await pace.breathe();
  }
  return rows;
}

export async function readGraph(nTriples: string, maxRows: number, pace: Pace): Promise<GraphResult> {
  const quads: RDF.Quad[] = [];
  // Oxigraph may give a triple more than once, and a graph is a set.
  const seen = new Set<string>();
  for (const line of linesOf(nTriples)) {
    if (seen.add(line).size > quads.length) checkCount(quads.push(readTriple(line)), maxRows);
    if (pace.due(16)) await pace.breathe();
  }
  return { type: 'graph', quads };
}
