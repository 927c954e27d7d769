import { OxowlError } from '../base/errors.js';
import type { Dictionary } from '../rdf/dictionary.js';
import type { QuadTable } from '../rdf/quad-table.js';
import { termsIn } from '../statements/tables.js';

export const BYTES_PER_QUAD = 280;
/** WebAssembly traps at 4 GiB. The rest is left for answering queries. */
const MAX_BYTES = 3.5 * 2 ** 30;

const ADVICE = {
  query: 'The query touches that many. Narrow it, or materialize to a file and load that into a store on disk',
  store: 'Materialize to a file, which has no such limit, and load that into a store on disk',
};

/** The length of the different terms in a table. */
export function textBytes(terms: Dictionary, table: QuadTable): number {
  return termsIn(terms, [table]).reduce((sum, term) => sum + terms.byteLength(term), 0);
}

/** Throws unless Oxigraph has room for this many quads, and for the text of their terms. */
export function checkCapacity(quadCount: number, termBytes: number, purpose: keyof typeof ADVICE): void {
  if (quadCount * BYTES_PER_QUAD + termBytes <= MAX_BYTES) return;
  throw new OxowlError(
    'limit',
    `${quadCount.toLocaleString('en')} statements do not fit in the 4 GiB of memory that Oxigraph can address. ${ADVICE[purpose]}`,
  );
}
