import type { Pace } from '../base/pace.js';
import type { QuadTable } from '../rdf/quad-table.js';
import { waitFor } from '../rdf/waiting.js';
import { writeQuads } from '../rdf/write/write.js';
import type { Closure } from '../store/closure.js';
import type { Destination, Format } from './formats.js';

/** The inferred triples come last, after the asserted statements if `all` are wanted. */
export async function tablesFor(closure: Closure, all: boolean, hasGraphs: boolean, pace: Pace): Promise<QuadTable[]> {
  if (!all) return [await closure.additions(pace)];
  return [await closure.asserted(hasGraphs ? 'quads' : 'triples', pace), await closure.inferred(pace)];
}

export async function writeTables(
  { dataset }: Closure,
  tables: readonly QuadTable[],
  format: Format,
  destination: Destination,
  pace: Pace,
): Promise<void> {
  const chunks = writeQuads(dataset, tables, format);
  pace.report('writing', 0);
  if (typeof destination === 'string') {
    const { writeFileAtomically } = await import('../rdf/write/file.js');
    return writeFileAtomically(destination, chunks, pace);
  }
  for (const chunk of chunks) {
    await waitFor(Promise.resolve(destination(chunk)), pace);
    if (pace.due(chunk.length)) await pace.breathe();
  }
}
