import { readFile, stat } from 'node:fs/promises';
import { gunzipSync } from 'node:zlib';
import { OxowlError } from '../base/errors.js';
import type { Pace } from '../base/pace.js';
import { fileError } from '../rdf/file-errors.js';
import { writeFileAtomically } from '../rdf/write/file.js';

/** What a patch file holds so far. A device or a pipe holds nothing. */
async function earlierIn(path: string): Promise<Buffer> {
  try {
    const bytes = (await stat(path)).isFile() && !path.startsWith('/dev/') ? await readFile(path) : Buffer.alloc(0);
    return bytes.length > 0 && /\.gz$/i.test(path) ? gunzipSync(bytes) : bytes;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return Buffer.alloc(0);
    throw fileError(error, 'read', path);
  }
}

/**
 * Puts a transaction at the end of an RDF Patch. The file is replaced as a whole, so that a crash never leaves half of
 * one there. An empty transaction is added only to an empty file.
 */
export async function appendPatch(
  path: string,
  transaction: Iterable<Uint8Array>,
  isEmpty: boolean,
  pace: Pace,
): Promise<void> {
  const earlier = await earlierIn(path);
  const end = earlier.subarray(-64).toString();
  if (earlier.length > 0 && !/(^|\n)T[CA] *\.\s*$/.test(end)) {
    const message = 'cannot append to it: it is not an RDF Patch that ends with a whole transaction';
    throw new OxowlError('io', message, { place: { file: path } });
  }
  if (earlier.length > 0 && isEmpty) return;
  const added = Buffer.concat([...transaction]);
  // A run that was killed between its patch and its commit has written this already.
  if (added.equals(earlier.subarray(-added.length))) return;
  await writeFileAtomically(path, [earlier, Buffer.from(end === '' || end.endsWith('\n') ? '' : '\n'), added], pace);
}
