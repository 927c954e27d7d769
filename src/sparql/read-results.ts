import type * as RDF from '@rdfjs/types';
import { OxowlError } from '../base/errors.js';
import type { Pace } from '../base/pace.js';
import { linesOf, type OxigraphTerms } from '../store/oxigraph-terms.js';
import type { GraphResult, SelectResult } from './results.js';

function checkCount(count: number, most: number): void {
  if (count > most)
    throw new OxowlError('limit', `the result has more than ${most} rows. Narrow the query, or add a LIMIT`);
}

export async function readRows(
  tsv: string,
  order: readonly string[],
  reader: OxigraphTerms,
  maxRows: number,
  pace: Pace,
): Promise<SelectResult> {
  const lines = linesOf(tsv);
  const header: string = lines.next().value;
  const variables = header ? header.split('\t').map((name) => name.slice(1)) : [];
  const terms = new Map<string, RDF.Term>();
  const rows: SelectResult['rows'] = [];
  for (const line of lines) {
    const row = new Map<string, RDF.Term>();
    for (const [i, cell] of line.split('\t').entries()) {
      if (!cell) continue;
      const term = terms.get(cell) ?? reader.term(cell);
      terms.set(cell, term);
      row.set(variables[i], term);
    }
    checkCount(rows.push(row), maxRows);
    if (pace.due(16)) await pace.breathe();
  }
  return { type: 'select', variables: variables.toSorted((a, b) => order.indexOf(a) - order.indexOf(b)), rows };
}

export async function readGraph(
  nTriples: string,
  reader: OxigraphTerms,
  maxRows: number,
  pace: Pace,
): Promise<GraphResult> {
  const quads: RDF.Quad[] = [];
  // Oxigraph may give a triple more than once, and a graph is a set.
  const seen = new Set<string>();
  for (const line of linesOf(nTriples)) {
    if (seen.add(line).size > quads.length) checkCount(quads.push(reader.triple(line)), maxRows);
    if (pace.due(16)) await pace.breathe();
  }
  return { type: 'graph', quads };
}
