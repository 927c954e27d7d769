import { type FileHandle, open } from 'node:fs/promises';
import { join } from 'node:path';
import type { Pace } from '../base/pace.js';
import { fileError } from '../rdf/file-errors.js';
import { Statements } from '../statements/statements.js';
import { type Extent, readFrames } from './frames.js';
import { isSameManifest, type Manifest, readManifest } from './manifest.js';
import { decodeRecords } from './records.js';
import { damage, refusal } from './store-errors.js';

export interface StoredState {
  readonly manifest: Manifest;
  readonly statements: Statements;
}

export async function demandManifest(directory: string): Promise<Manifest> {
  const manifest = await readManifest(directory);
  if (!manifest) throw refusal(directory, 'there is no store here. Make one with oxowl load FILES --store DIR');
  return manifest;
}

/** With `lastComplete`, data that was loaded after the last reasoning is left out. */
function journalOf({ journal, complete }: Manifest, lastComplete: boolean): Extent {
  return (lastComplete && complete) || journal;
}

/** Takes no lock and writes nothing: committed bytes never change, and a file that is open outlives its name. */
export async function readState(directory: string, lastComplete: boolean, pace: Pace): Promise<StoredState> {
  for (;;) {
    const manifest = await demandManifest(directory);
    const parts = Object.entries({ snapshot: manifest.snapshot, journal: journalOf(manifest, lastComplete) })
      .filter(([, { length }]) => length > 0)
      .map(([name, extent]) => ({ path: join(directory, `${name}-${manifest.generation}`), extent }));
    const files: FileHandle[] = [];
    try {
      for (const { path } of parts) files.push(await open(path));
      const statements = new Statements();
      for (const [at, { path, extent }] of parts.entries()) {
        const frames = readFrames(files[at], path, extent, pace);
        for await (const change of decodeRecords(frames, path, statements.terms, extent.length))
          statements.replay(change);
      }
      return { manifest, statements };
    } catch (error) {
      const { code, path = directory } = error as NodeJS.ErrnoException;
      if (code !== 'ENOENT') throw fileError(error, 'read', path);
      // A writer may have begun a new generation in between.
      if (isSameManifest(manifest, await demandManifest(directory))) throw damage(path, 'the file is missing');
      pace.check();
    } finally {
      for (const file of files) await file.close();
    }
  }
}

/** Whether `readState` would now give another state than it did under this manifest. */
export async function hasMovedOn(directory: string, manifest: Manifest, lastComplete: boolean): Promise<boolean> {
  const identity = (each: Manifest): string => `${each.snapshot.checksum} ${journalOf(each, lastComplete).checksum}`;
  return identity(await demandManifest(directory)) !== identity(manifest);
}
