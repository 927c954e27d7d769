import { OxowlError } from '../base/errors.js';
import type { Dictionary } from '../rdf/dictionary.js';
import { QuadTable, type Row } from '../rdf/quad-table.js';
import { type TermId, TermKind } from '../rdf/term-id.js';
import { writeLines } from '../rdf/write/lines.js';
import { selectRows } from './statements.js';

/** Oxigraph cannot be interrupted while it loads a document, so this many statements are the most that one holds. */
const STATEMENTS_PER_DOCUMENT = 10_000;
const BYTES_PER_QUAD = 280;
/** WebAssembly traps at 4 GiB. The rest is left for answering queries. */
const MAX_BYTES = 3.5 * 2 ** 30;

/** Throws unless Oxigraph has room for this many quads, and for the text of their terms. */
export function checkCapacity(quadCount: number, terms: Dictionary): void {
  let bytes = quadCount * BYTES_PER_QUAD;
  for (let id = 1 as TermId; id < terms.size && bytes <= MAX_BYTES; id++) bytes += terms.byteLength(id);
  if (bytes <= MAX_BYTES) return;
  throw new OxowlError(
    'limit',
    `${quadCount.toLocaleString('en')} statements do not fit in the 4 GiB of memory that Oxigraph can address. ` +
      'Materialize to a file, which has no such limit, and load that into a store on disk',
  );
}

/** Splits off the rows with a blank node, or with a triple term, which may hold one: each load renames them. */
export function splitBlankRows(terms: Dictionary, table: QuadTable): { ground: QuadTable; blank: QuadTable } {
  const isRenamed = (id: TermId): boolean => terms.kind(id) === TermKind.Blank || terms.kind(id) === TermKind.Triple;
  const isBlank = (row: Row): boolean =>
    isRenamed(table.subject(row)) || isRenamed(table.object(row)) || isRenamed(table.graph(row));
  const blank = selectRows(table, isBlank);
  return { ground: blank.size === 0 ? table : selectRows(table, (row) => !isBlank(row)), blank };
}

/** A table as N-Quads documents of moderate size, each with the number of its statements. */
export function* documents(terms: Dictionary, table: QuadTable): Generator<{ text: string; size: number }> {
  const decoder = new TextDecoder();
  for (let first = 0; first < table.size; first += STATEMENTS_PER_DOCUMENT) {
    const part = new QuadTable();
    for (let row = first; row < Math.min(table.size, first + STATEMENTS_PER_DOCUMENT); row++) {
      part.add(table.subject(row), table.predicate(row), table.object(row), table.graph(row));
    }
    const pieces = Array.from(writeLines(terms, [part], true), (chunk) => decoder.decode(chunk));
    yield { text: pieces.join(''), size: part.size };
  }
}
