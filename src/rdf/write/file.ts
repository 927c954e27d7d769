import { constants, createWriteStream } from 'node:fs';
import { access, open, readlink, realpath, rename, rm, stat } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import type { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { OxowlError } from '../../base/errors.js';
import type { Pace } from '../../base/pace.js';
import { paced, waitFor } from '../../base/waiting.js';
import { fileError } from '../file-errors.js';
import { guardDraft } from './drafts.js';

type Chunks = Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

const MAX_LINKS = 40;
const BUFFER_BYTES = 1 << 22;

/**
 * Writes a file so that readers see the old one or the whole new one, gzipped if the name ends in `.gz`.
 * A failure or an abort leaves the old file and no litter. A link is written through, and a device or pipe directly.
 */
export async function writeFileAtomically(path: string, chunks: Chunks, pace: Pace): Promise<void> {
  const pour = (sink: Writable) => pourInto(sink, chunks, /\.gz$/i.test(path), pace);
  try {
    pace.check();
    // These may be redirected to a regular file, which is then not ours to replace.
    if (/^\/dev\/(?:stdout|fd\/1)$/.test(path)) return await pour(process.stdout);
    if (/^\/dev\/(?:stderr|fd\/2)$/.test(path)) return await pour(process.stderr);
    const old = await stat(path).catch((error) => {
      if (error.code !== 'ENOENT') throw error;
    });
    if (old?.isDirectory() || /[/\\]$/.test(path)) {
      throw new OxowlError('io', 'cannot write it: it is a folder', { place: { file: path } });
    }
    if (old && (!old.isFile() || path.startsWith('/dev/fd/')))
      return await pour(createWriteStream(path, { flags: 'a' }));
    if (old) await access(path, constants.W_OK);
    await replace(await linkTarget(path), old?.mode, pour, pace);
  } catch (error) {
    throw fileError(error, 'write', path);
  }
}

/** The file that a path leads to, which need not exist yet. */
async function linkTarget(path: string): Promise<string> {
  let target = path;
  for (let links = 0; links < MAX_LINKS; links++) {
    const folder = await realpath(dirname(target)).catch((error) => {
      if (error.code !== 'ENOENT') throw error;
      throw new OxowlError('io', `cannot write it: there is no folder ${dirname(target)}`, { place: { file: path } });
    });
    const next = await readlink(target).catch(() => undefined);
    if (next === undefined) break;
    target = resolve(folder, next);
  }
  return target;
}

async function replace(
  target: string,
  mode: number | undefined,
  pour: (sink: Writable) => Promise<void>,
  pace: Pace,
): Promise<void> {
  const draft = join(dirname(target), `.oxowl-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
  const release = guardDraft(draft);
  try {
    const handle = await open(draft, 'wx', mode);
    try {
      if (mode !== undefined) await handle.chmod(mode);
      await pour(createWriteStream(draft, { flags: 'r+', highWaterMark: BUFFER_BYTES }));
      await handle.datasync();
    } finally {
      await handle.close();
    }
    pace.check();
    await rename(draft, target);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => {});
    throw error;
  } finally {
    release();
  }
}

async function pourInto(sink: Writable, chunks: Chunks, isGzip: boolean, pace: Pace): Promise<void> {
  const source = async function* () {
    let written = 0;
    for await (const chunk of Symbol.asyncIterator in chunks ? paced(chunks, pace) : chunks) {
      yield chunk;
      written += chunk.length;
      pace.report('writing', written);
      if (pace.due(chunk.length)) await pace.breathe();
    }
  };
  const gzip = isGzip ? (await import('node:zlib')).createGzip({ chunkSize: 1 << 18 }) : undefined;
  const controller = new AbortController();
  const options = { signal: controller.signal, end: sink !== process.stdout && sink !== process.stderr };
  try {
    // A pipe whose reader stalls must not outlast the time limit.
    await waitFor(gzip ? pipeline(source, gzip, sink, options) : pipeline(source, sink, options), pace);
  } finally {
    controller.abort();
  }
}
