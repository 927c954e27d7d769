import { OxowlError } from '../../base/errors.js';
import { concatBytes } from './decode.js';

/**
 * Past `FREE_BYTES`, data may unpack to `MAX_RATIO` times its size. Usual RDF reaches 25, N-Quads with IRIs of 400
 * characters 180, and one statement over and over 300.
 */
const FREE_BYTES = 2 ** 26;
const MAX_RATIO = 500;

/** The bytes, unpacked if they start as gzip does. */
export async function* gunzipped(source: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): AsyncIterable<Uint8Array> {
  const chunks = (async function* () {
    yield* source;
  })();
  let head: Uint8Array = new Uint8Array(0);
  while (head.length < 2) {
    const next = await chunks.next();
    if (next.done) break;
    head = concatBytes(head, next.value);
  }
  const whole = async function* () {
    yield head;
    yield* chunks;
  };
  if (head[0] !== 0x1f || head[1] !== 0x8b) return yield* whole();
  const [{ createGunzip }, { pipeline }] = await Promise.all([import('node:zlib'), import('node:stream')]);
  const gunzip = createGunzip({ chunkSize: 1 << 18 });
  // A failure destroys `gunzip`, and so comes out of the loop below.
  pipeline(whole, gunzip, () => {});
  let size = 0;
  for await (const chunk of gunzip as AsyncIterable<Uint8Array>) {
    size += chunk.length;
    if (size > FREE_BYTES + MAX_RATIO * gunzip.bytesWritten) {
      throw new OxowlError(
        'limit',
        `it unpacks to more than ${MAX_RATIO} times its size; if that is right, unpack it first`,
      );
    }
    yield chunk;
  }
}
