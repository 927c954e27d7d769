import type { Dictionary } from '../dictionary.js';
import type { QuadTable, Row } from '../quad-table.js';
import { DEFAULT_GRAPH, type TermId } from '../term-id.js';

const CHUNK_BYTES = 1 << 18;
/** Four spaces, the dot and the line feed. */
const PUNCTUATION_BYTES = 6;
const SPACE = 0x20;
const DOT_AND_LINE_FEED = 0x2e0a;

/** N-Triples or N-Quads. The dictionary holds terms in this form, so their bytes are only copied. Chunks end at line ends. */
export function* writeLines(terms: Dictionary, tables: readonly QuadTable[], hasGraphs: boolean): Iterable<Uint8Array> {
  for (const table of tables) {
    const graphOf = (row: Row): TermId => (hasGraphs ? table.graph(row) : DEFAULT_GRAPH);
    const lengthOf = (row: Row): number =>
      terms.byteLength(table.subject(row)) +
      terms.byteLength(table.predicate(row)) +
      terms.byteLength(table.object(row)) +
      terms.byteLength(graphOf(row)) +
      PUNCTUATION_BYTES;

    for (let start = 0, end = 0; start < table.size; start = end) {
      let capacity = 0;
      while (end < table.size && capacity < CHUNK_BYTES) capacity += lengthOf(end++);
      yield linesOf(terms, table, start, end, hasGraphs, capacity);
    }
  }
}

function linesOf(
  terms: Dictionary,
  table: QuadTable,
  start: Row,
  end: Row,
  hasGraphs: boolean,
  capacity: number,
): Uint8Array {
  const view = new DataView(new ArrayBuffer(capacity));
  let at = 0;
  for (let row = start; row < end; row++) {
    at = terms.copyText(table.subject(row), view, at);
    view.setUint8(at++, SPACE);
    at = terms.copyText(table.predicate(row), view, at);
    view.setUint8(at++, SPACE);
    at = terms.copyText(table.object(row), view, at);
    view.setUint8(at++, SPACE);
    if (hasGraphs && table.graph(row) !== DEFAULT_GRAPH) {
      at = terms.copyText(table.graph(row), view, at);
      view.setUint8(at++, SPACE);
    }
    view.setUint16(at, DOT_AND_LINE_FEED);
    at += 2;
  }
  return new Uint8Array(view.buffer, 0, at);
}
