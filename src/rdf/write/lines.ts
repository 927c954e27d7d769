import type { Dictionary } from '../dictionary.js';
import type { QuadTable, Row } from '../quad-table.js';
import { DEFAULT_GRAPH } from '../term-id.js';

const CHUNK_BYTES = 1 << 18;
const USUAL_LINE_BYTES = 512;
/** Four spaces, the dot and the line feed. */
const PUNCTUATION_BYTES = 6;
const SPACE = 0x20;
const DOT_AND_LINE_FEED = 0x2e0a;

/** N-Triples or N-Quads. The dictionary holds terms so, and their bytes are only copied. Chunks end at line ends. */
export function* writeLines(terms: Dictionary, tables: readonly QuadTable[], hasGraphs: boolean): Iterable<Uint8Array> {
  for (const table of tables) {
    const lines = new Lines(terms, table, hasGraphs);
    while (lines.next < table.size) yield lines.chunk();
  }
}

/** The same as N-Quads, for a reader that is done with each chunk before it takes the next. They share one buffer. */
export function* lendLines(terms: Dictionary, table: QuadTable): Iterable<Uint8Array> {
  const lines = new Lines(terms, table, true);
  for (let buffer: ArrayBuffer | undefined; lines.next < table.size; ) {
    const chunk = lines.chunk(buffer);
    buffer = chunk.buffer;
    yield chunk;
  }
}

class Lines {
  next: Row = 0;

  constructor(
    private readonly terms: Dictionary,
    private readonly table: QuadTable,
    private readonly hasGraphs: boolean,
  ) {}

  chunk(spare?: ArrayBuffer): Uint8Array<ArrayBuffer> {
    const { terms, table } = this;
    const wanted = Math.min(CHUNK_BYTES, (table.size - this.next) * USUAL_LINE_BYTES);
    const capacity = Math.max(wanted, this.lengthOf(this.next));
    const view = new DataView(spare && spare.byteLength === capacity ? spare : new ArrayBuffer(capacity));
    let at = 0;
    let row = this.next;
    for (; row < table.size && at + this.lengthOf(row) <= capacity; row++) {
      at = terms.copyText(table.subject(row), view, at);
      view.setUint8(at++, SPACE);
      at = terms.copyText(table.predicate(row), view, at);
      view.setUint8(at++, SPACE);
      at = terms.copyText(table.object(row), view, at);
      view.setUint8(at++, SPACE);
      if (this.hasGraphs && table.graph(row) !== DEFAULT_GRAPH) {
        at = terms.copyText(table.graph(row), view, at);
        view.setUint8(at++, SPACE);
      }
      view.setUint16(at, DOT_AND_LINE_FEED);
      at += 2;
    }
    this.next = row;
    return new Uint8Array(view.buffer, 0, at);
  }

  private lengthOf(row: Row): number {
    const { terms, table } = this;
    return (
      terms.byteLength(table.subject(row)) +
      terms.byteLength(table.predicate(row)) +
      terms.byteLength(table.object(row)) +
      (this.hasGraphs ? terms.byteLength(table.graph(row)) : 0) +
      PUNCTUATION_BYTES
    );
  }
}
