import { nodeOnly } from '../../base/node-only.js';
import type { Pace } from '../../base/pace.js';
import { waitFor } from '../../base/waiting.js';
import { Dataset } from '../dataset.js';
import type { Dictionary } from '../dictionary.js';
import type { QuadTable } from '../quad-table.js';
import type { Destination, Format } from './formats.js';
import { writeQuads } from './write.js';

export async function writeTables(
  { terms, prefixes }: { readonly terms: Dictionary; readonly prefixes: Iterable<readonly [string, string]> },
  tables: readonly QuadTable[],
  format: Format,
  destination: Destination,
  pace: Pace,
): Promise<void> {
  const dataset = new Dataset(terms);
  for (const [prefix, iri] of prefixes) dataset.prefixes.set(prefix, iri);
  const chunks = writeQuads(dataset, tables, format);
  pace.report('writing', 0);
  if (typeof destination === 'string') {
    const { writeFileAtomically } = await nodeOnly('writing a file', import('./file.js'));
    return writeFileAtomically(destination, chunks, pace);
  }
  for (const chunk of chunks) {
    await waitFor(Promise.resolve(destination(chunk)), pace);
    if (pace.due(chunk.length)) await pace.breathe();
  }
}
