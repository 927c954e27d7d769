import { constants } from 'node:fs';
import { mkdir, open, readdir, rename, rm, truncate } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { OxowlError } from '../base/errors.js';
import type { Pace } from '../base/pace.js';
import { fileError } from '../rdf/file-errors.js';
import { type Change, LAYERS, type Statements } from '../statements/statements.js';
import { EMPTY, type Extent, type Frame, writeFrames } from './frames.js';
import { lock, type Unlock } from './lock.js';
import { DATA_FILE, DRAFT, draftManifest, isSameManifest, MANIFEST, type Manifest, readManifest } from './manifest.js';
import { demandManifest, readState } from './reader.js';
import { encodeRecord } from './records.js';

const NEW_STORE: Manifest = { generation: 0, snapshot: EMPTY, journal: EMPTY, complete: null };
/** A journal is folded into a new snapshot when it is longer than this, and than half the snapshot. */
const LEAST_JOURNAL_BYTES = 1 << 20;

/** Makes the names in a directory durable. Windows has no such call, and needs none. */
async function syncDirectory(directory: string): Promise<void> {
  if (process.platform === 'win32') return;
  const handle = await open(directory);
  try {
    await handle.sync();
  } finally {
    await handle.close();
  }
}

async function makeDirectory(directory: string): Promise<void> {
  const first = await mkdir(directory, { recursive: true });
  for (let made = directory; first !== undefined && made.length >= first.length; made = dirname(made)) {
    await syncDirectory(dirname(made));
  }
}

/** The one process that may change a store directory. Calls must not overlap. */
export class StoreWriter {
  private manifest = NEW_STORE;
  /** Set when it is not known whether the last commit is on the disk. */
  private doubt: unknown;

  private constructor(
    private readonly name: string,
    private readonly directory: string,
    readonly close: Unlock,
  ) {}

  static async open(
    name: string,
    create: boolean,
    pace: Pace,
  ): Promise<{ writer: StoreWriter; statements: Statements }> {
    const directory = resolve(name);
    let writer: StoreWriter | undefined;
    try {
      // Nothing is put into a folder that is not ours.
      if (!(await (create ? readManifest(name) : demandManifest(name)))) await makeDirectory(directory);
      writer = new StoreWriter(name, directory, await lock(name));
      if (!(await readManifest(name))) {
        await draftManifest(directory, NEW_STORE);
        await writer.publish(NEW_STORE);
      }
      const { manifest, statements } = await readState(name, false, pace);
      writer.manifest = manifest;
      // A killed writer's last commit may not have reached the disk, and the files before it are about to go.
      await syncDirectory(directory);
      await writer.sweep();
      return { writer, statements };
    } catch (error) {
      await writer?.close();
      throw fileError(error, 'write', name);
    }
  }

  /**
   * Makes a change durable that the statements have undergone. `beforeCommit` runs when only the last step is left.
   * If anything fails, the store is as it was.
   */
  async commit(statements: Statements, change: Change, pace: Pace, beforeCommit?: () => Promise<void>): Promise<void> {
    await this.moveOn(() => this.write(statements, change, pace), pace, beforeCommit);
  }

  /** Replaces all files by a snapshot of the statements, so that nothing that was removed can be read any more. */
  async compact(statements: Statements, pace: Pace): Promise<void> {
    const place = { file: this.name };
    if (statements.notes.waiting && statements.notes.reasoning) {
      const fault = 'loaded data waits, so the last materialized state is still kept, with all that was removed since';
      throw new OxowlError('usage', `${fault}. Run oxowl materialize --store first`, { place });
    }
    await this.moveOn(() => this.writeSnapshot(statements, pace), pace);
    try {
      for (const name of await this.litter()) await rm(join(this.directory, name));
      await syncDirectory(this.directory);
    } catch (error) {
      throw fileError(error, 'write', this.name);
    }
  }

  /** Commits the manifest that `write` gives. */
  private async moveOn(write: () => Promise<Manifest>, pace: Pace, beforeCommit?: () => Promise<void>): Promise<void> {
    const place = { file: this.name };
    if (this.doubt) {
      throw new OxowlError('io', 'an earlier write could not be synced. Open the store again', {
        place,
        cause: this.doubt,
      });
    }
    if (!isSameManifest(this.manifest, await demandManifest(this.directory))) {
      throw new OxowlError('locked', 'something else has changed the store. Open it again', { place });
    }
    try {
      const next = await write();
      await draftManifest(this.directory, next);
      pace.check();
      await beforeCommit?.();
      const isNewGeneration = next.generation !== this.manifest.generation;
      await this.publish(next);
      if (isNewGeneration) await this.sweep();
    } catch (error) {
      if (!this.doubt) await this.sweep();
      throw fileError(error, 'write', this.name);
    }
  }

  private async write(statements: Statements, change: Change, pace: Pace): Promise<Manifest> {
    const { generation, snapshot, journal, complete } = this.manifest;
    const { terms, notes } = statements;
    const isComplete = !notes.waiting && notes.reasoning !== null;
    const rows = LAYERS.reduce(
      (sum, layer) => sum + change.layers[layer].added.size + change.layers[layer].removed.size,
      0,
    );
    const isLong = journal.length + rows * 16 > Math.max(LEAST_JOURNAL_BYTES, snapshot.length / 2);
    // While loaded data waits, the last complete state must stay readable.
    if (isLong && (isComplete || !complete)) {
      try {
        return await this.writeSnapshot(statements, pace);
      } catch (error) {
        // There may still be room for the change alone.
        if (!['ENOSPC', 'EDQUOT', 'EFBIG'].includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
        await this.sweep();
      }
    }
    const longer = await this.append(`journal-${generation}`, journal, encodeRecord(terms, change), pace);
    return { generation, snapshot, journal: longer, complete: isComplete ? longer : complete };
  }

  private async writeSnapshot(statements: Statements, pace: Pace): Promise<Manifest> {
    const { terms, notes } = statements;
    const generation = this.manifest.generation + 1;
    const snapshot = await this.append(`snapshot-${generation}`, EMPTY, encodeRecord(terms, statements.whole()), pace);
    return { generation, snapshot, journal: EMPTY, complete: !notes.waiting && notes.reasoning ? EMPTY : null };
  }

  private async append(name: string, after: Extent, frames: Iterable<Frame>, pace: Pace): Promise<Extent> {
    const file = await open(join(this.directory, name), constants.O_WRONLY | constants.O_CREAT);
    try {
      const extent = await writeFrames(file, after, frames, pace);
      if (after.length === 0) await syncDirectory(this.directory);
      return extent;
    } finally {
      await file.close();
    }
  }

  private async publish(next: Manifest): Promise<void> {
    await rename(join(this.directory, DRAFT), join(this.directory, MANIFEST));
    try {
      await syncDirectory(this.directory);
    } catch (error) {
      this.doubt = error;
      throw error;
    }
    this.manifest = next;
  }

  private async litter(): Promise<string[]> {
    return (await readdir(this.directory)).filter((name) => {
      const number = DATA_FILE.exec(name)?.[1];
      return name === DRAFT || (number !== undefined && Number(number) !== this.manifest.generation);
    });
  }

  /** Removes what the manifest does not name. Readers ignore it anyway, so a failure here is none. */
  private async sweep(): Promise<void> {
    const { directory } = this;
    const { generation, journal } = this.manifest;
    const ignore = (): undefined => undefined;
    for (const name of (await this.litter().catch(ignore)) ?? []) await rm(join(directory, name)).catch(ignore);
    await truncate(join(directory, `journal-${generation}`), journal.length).catch(ignore);
  }
}
