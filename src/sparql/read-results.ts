import type * as RDF from '@rdfjs/types';
import type { Pace } from '../base/pace.js';
import { linesOf, type OxigraphTerms } from '../store/oxigraph-terms.js';
import type { GraphResult, SelectResult } from './results.js';

export async function readRows(
  tsv: string,
  order: readonly string[],
  reader: OxigraphTerms,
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
    rows.push(row);
    if (pace.due(16)) await pace.breathe();
  }
  return { type: 'select', variables: variables.toSorted((a, b) => order.indexOf(a) - order.indexOf(b)), rows };
}

export async function readGraph(nTriples: string, reader: OxigraphTerms, pace: Pace): Promise<GraphResult> {
  const quads: RDF.Quad[] = [];
  // Oxigraph may give a triple more than once, and a graph is a set.
  for (const line of new Set(linesOf(nTriples))) {
    quads.push(reader.triple(line));
    if (pace.due(16)) await pace.breathe();
  }
  return { type: 'graph', quads };
}
