import type { Dictionary } from '../rdf/dictionary.js';
import type { QuadTable } from '../rdf/quad-table.js';
import { writeLines } from '../rdf/write/lines.js';

/** One transaction in RDF Patch. */
export function* writePatch(
  terms: Dictionary,
  removed: readonly QuadTable[],
  added: readonly QuadTable[],
): Generator<Uint8Array> {
  const [encoder, decoder] = [new TextEncoder(), new TextDecoder()];
  yield encoder.encode('TX .\n');
  for (const [code, tables] of [['D', removed] as const, ['A', added] as const]) {
    for (const chunk of writeLines(terms, tables, true)) {
      yield encoder.encode(decoder.decode(chunk).replace(/[^\n]+/g, `${code} $&`));
    }
  }
  yield encoder.encode('TC .\n');
}
