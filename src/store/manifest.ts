import { createHash } from 'node:crypto';
import { open, readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileError } from '../rdf/file-errors.js';
import type { Extent } from './frames.js';
import { damage, refusal } from './store-errors.js';

const FORMAT = 1;
const KIND = 'oxowl store';

export const MANIFEST = 'store.json';
export const DRAFT = 'store.json.new';
export const DATA_FILE = /^(?:snapshot|journal)-(\d+)$/;
export const LOCK_FILE = /^lock-(\d+)-[\da-f]+$/;

/** Which bytes of which files make up the store. Replacing it is what commits a write. */
export interface Manifest {
  /** The number in the names of the snapshot and the journal. A file whose extent is empty need not exist. */
  readonly generation: number;
  readonly snapshot: Extent;
  readonly journal: Extent;
  /** The journal up to the last state whose inferences were complete, if there was one. */
  readonly complete: Extent | null;
}

function textOf({ generation, snapshot, journal, complete }: Manifest): string {
  const extent = ({ length, checksum }: Extent): Extent => ({ length, checksum });
  const body = {
    kind: KIND,
    format: FORMAT,
    generation,
    snapshot: extent(snapshot),
    journal: extent(journal),
    complete: complete && extent(complete),
  };
  const checksum = createHash('sha256').update(JSON.stringify(body)).digest('hex');
  return `${JSON.stringify({ ...body, checksum }, null, 2)}\n`;
}

/** Whether anything was loaded after the last state that had all its inferences. */
export function dataWaits({ snapshot, journal, complete }: Manifest): boolean {
  return complete ? complete.length < journal.length : snapshot.length + journal.length > 0;
}

export function isSameManifest(a: Manifest, b: Manifest): boolean {
  return textOf(a) === textOf(b);
}

function parse(text: string, path: string): Manifest {
  let found: Manifest & { kind?: unknown; format?: unknown; checksum?: unknown };
  try {
    found = JSON.parse(text);
  } catch {
    throw damage(path, 'the file is not JSON');
  }
  if (found?.kind !== KIND) throw refusal(path, 'this is not an oxowl store, or it is damaged');
  if (typeof found.format === 'number' && found.format > FORMAT) {
    const message = `the store has format ${found.format}, which is newer than the format ${FORMAT} that this oxowl reads`;
    throw refusal(path, `${message}. Upgrade oxowl`);
  }
  const isWhole = found.format === FORMAT && found.snapshot && found.journal;
  if (!isWhole || JSON.parse(textOf(found)).checksum !== found.checksum) throw damage(path, 'its checksum is wrong');
  return found;
}

/** Nothing if the directory is missing, or is empty but for what a killed first write left. */
export async function readManifest(directory: string): Promise<Manifest | undefined> {
  const path = join(directory, MANIFEST);
  const names = await readdir(directory).catch((error: NodeJS.ErrnoException): string[] => {
    if (error.code === 'ENOENT') return [];
    throw error.code === 'ENOTDIR'
      ? refusal(directory, 'this is not a folder, so it is no store')
      : fileError(error, 'read', directory);
  });
  try {
    return parse(await readFile(path, 'utf8'), path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw fileError(error, 'read', path);
  }
  if (names.some((name) => DATA_FILE.test(name))) throw damage(path, 'the file is missing');
  // Hidden files and lost+found are what the root of a new volume holds.
  const other = names.find(
    (name) => name !== DRAFT && name !== 'lost+found' && name[0] !== '.' && !LOCK_FILE.test(name),
  );
  if (other !== undefined)
    throw refusal(directory, `this is not an oxowl store: it holds ${other}, and no ${MANIFEST}`);
  return undefined;
}

/** Writes and syncs the manifest under the name `DRAFT`. */
export async function draftManifest(directory: string, manifest: Manifest): Promise<void> {
  const file = await open(join(directory, DRAFT), 'w');
  try {
    await file.writeFile(textOf(manifest));
    await file.datasync();
  } finally {
    await file.close();
  }
}
