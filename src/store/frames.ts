import { createHash } from 'node:crypto';
import type { FileHandle } from 'node:fs/promises';
import type { Pace } from '../base/pace.js';
import { damage } from './store-errors.js';

// A file is a series of frames: a type byte, a 32-bit length, the payload, and a checksum that covers the checksum
// before it too. So the last checksum vouches for the whole file.

const HEAD_BYTES = 5;
const CHECKSUM_BYTES = 16;
const BUFFER_BYTES = 1 << 20;

export interface Frame {
  readonly type: string;
  readonly payload: Buffer;
}

/** The start of a file, up to the end of a frame. */
export interface Extent {
  readonly length: number;
  /** That of the last frame, in hexadecimal. */
  readonly checksum: string;
}

export const EMPTY: Extent = { length: 0, checksum: '' };

function checksumOf(previous: Buffer, head: Buffer, payload: Buffer): Buffer {
  return createHash('sha256').update(previous).update(head).update(payload).digest().subarray(0, CHECKSUM_BYTES);
}

/** Writes frames after an extent, and syncs them. */
export async function writeFrames(
  file: FileHandle,
  after: Extent,
  frames: Iterable<Frame>,
  pace: Pace,
): Promise<Extent> {
  let checksum: Buffer = Buffer.from(after.checksum, 'hex');
  let { length } = after;
  let pieces: Buffer[] = [];
  let waiting = 0;
  const flush = async (): Promise<void> => {
    const bytes = Buffer.concat(pieces);
    [pieces, waiting] = [[], 0];
    // A disk that fills up takes only a part, and fails the next call.
    for (let at = 0; at < bytes.length; )
      at += (await file.write(bytes, at, bytes.length - at, length + at)).bytesWritten;
    length += bytes.length;
    pace.report('saving', length - after.length);
    pace.check();
  };
  for (const { type, payload } of frames) {
    const head = Buffer.alloc(HEAD_BYTES, type);
    head.writeUInt32LE(payload.length, 1);
    checksum = checksumOf(checksum, head, payload);
    pieces.push(head, payload, checksum);
    waiting += payload.length;
    if (waiting >= BUFFER_BYTES) await flush();
  }
  await flush();
  await file.datasync();
  return { length, checksum: checksum.toString('hex') };
}

/**
 * The frames of an extent, each once it is verified. What the file holds after it is never looked at. One buffer serves
 * them all, so a payload is good only until the next frame is asked for.
 */
export async function* readFrames(file: FileHandle, path: string, extent: Extent, pace: Pace): AsyncGenerator<Frame> {
  const { size } = await file.stat();
  if (size < extent.length) throw damage(path, `the file has ${size} bytes, and should have ${extent.length}`);
  let buffer = Buffer.alloc(0);
  /** What has been read from `position` on. */
  let unread = buffer;
  let position = 0;
  const demand = async (count: number): Promise<void> => {
    if (position + count > extent.length) throw damage(path, `a length before byte ${position + HEAD_BYTES} is wrong`);
    if (unread.length >= count) return;
    const wanted = Math.min(Math.max(count + HEAD_BYTES, BUFFER_BYTES), extent.length - position);
    if (buffer.length < wanted) buffer = Buffer.allocUnsafe(wanted + BUFFER_BYTES);
    for (let at = unread.copy(buffer); at < wanted; ) {
      const { bytesRead } = await file.read(buffer, at, Math.min(wanted - at, 2 ** 30), position + at);
      if (bytesRead === 0) throw damage(path, 'the file was cut short while it was read');
      at += bytesRead;
    }
    unread = buffer.subarray(0, wanted);
    pace.report('opening the store', position, extent.length);
    pace.check();
  };
  let checksum: Buffer = Buffer.alloc(0);
  while (position < extent.length) {
    await demand(HEAD_BYTES);
    const end = HEAD_BYTES + unread.readUInt32LE(1);
    await demand(end + CHECKSUM_BYTES);
    const [head, payload] = [unread.subarray(0, HEAD_BYTES), unread.subarray(HEAD_BYTES, end)];
    checksum = checksumOf(checksum, head, payload);
    if (!checksum.equals(unread.subarray(end, end + CHECKSUM_BYTES)))
      throw damage(path, `the checksum of the frame at byte ${position} is wrong`);
    unread = unread.subarray(end + CHECKSUM_BYTES);
    position += end + CHECKSUM_BYTES;
    yield { type: String.fromCharCode(head[0]), payload };
  }
  if (checksum.toString('hex') !== extent.checksum) throw damage(path, 'the file belongs to another store');
}
