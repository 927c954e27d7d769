import { OxowlError } from '../base/errors.js';
import { grown } from '../base/int-list.js';

const FIRST_CHUNK_BYTES = 1 << 16;
const LARGEST_CHUNK_BYTES = 1 << 24;
/** Keeps every index into the hash table a small integer. */
const MAX_STRINGS = 1 << 28;

/** Mixes eight bytes at a time, in two lanes that the processor runs side by side. The last eight may overlap. */
function hashOf(view: DataView, start: number, end: number): number {
  let low = end - start;
  let high = 0;
  if (end - start < 8) for (let at = start; at < end; at++) low = Math.imul(low ^ view.getUint8(at), 0x01000193);
  else {
    for (let next = start; next < end; next += 8) {
      const at = Math.min(next, end - 8);
      low = Math.imul(low ^ view.getInt32(at, true), 0x9e3779b1);
      high = Math.imul(high ^ view.getInt32(at + 4, true), 0xc2b2ae35);
      low ^= low >>> 15;
      high ^= high >>> 13;
    }
  }
  const hash = Math.imul(low ^ (low >>> 16), 0x85ebca6b) + Math.imul(high ^ (high >>> 16), 0x27d4eb2f);
  return hash ^ (hash >>> 13);
}

// Text is copied and compared eight bytes at a time, as little-endian doubles. That is exact for valid UTF-8:
// a NaN would need 0x7F or 0xFF after a lead byte, and -0 a continuation byte after 0x00.

/** Copies a short run of UTF-8, for which `subarray` and `set` would cost more than the copying. */
export function copyBytes(from: DataView, start: number, length: number, to: DataView, offset: number): void {
  if (length < 8) for (let i = 0; i < length; i++) to.setUint8(offset + i, from.getUint8(start + i));
  else {
    for (let next = 0; next < length; next += 8) {
      const i = Math.min(next, length - 8);
      to.setFloat64(offset + i, from.getFloat64(start + i, true), true);
    }
  }
}

/** A set of UTF-8 strings, numbered in the order in which they were added, with no object for any of them. */
export class ByteStrings {
  size = 0;
  /** The length of all strings together. */
  byteCount = 0;
  private readonly chunks = [new DataView(new ArrayBuffer(FIRST_CHUNK_BYTES))];
  private used = 0;
  /** Three cells a string: chunk, offset, length. */
  private places: Int32Array = new Int32Array(3 * 512);
  /** Open addressing, two cells a slot: the hash, and the string's number plus one. At most half full. */
  private slots = new Int32Array(2 * 1024);

  /** The number of these bytes, or -1. */
  find(view: DataView, start: number, end: number): number {
    return this.slots[this.slotOf(hashOf(view, start, end), view, start, end) + 1] - 1;
  }

  /** The number of these bytes, which are copied if they are new. */
  add(view: DataView, start: number, end: number): number {
    const hash = hashOf(view, start, end);
    const slot = this.slotOf(hash, view, start, end);
    const found = this.slots[slot + 1];
    if (found !== 0) return found - 1;
    this.append(view, start, end - start);
    this.slots[slot] = hash;
    this.slots[slot + 1] = this.size;
    if (this.size * 4 > this.slots.length) this.rehash();
    return this.size - 1;
  }

  length(index: number): number {
    return this.places[index * 3 + 2];
  }

  /** The string's bytes, without copying. */
  bytes(index: number): Uint8Array {
    const { places } = this;
    return new Uint8Array(this.chunks[places[index * 3]].buffer, places[index * 3 + 1], places[index * 3 + 2]);
  }

  startsWith(index: number, prefix: Uint8Array): boolean {
    const { places } = this;
    if (places[index * 3 + 2] < prefix.length) return false;
    const chunk = this.chunks[places[index * 3]];
    const offset = places[index * 3 + 1];
    // Backwards, since most IRIs begin alike.
    for (let i = prefix.length - 1; i >= 0; i--) if (chunk.getUint8(offset + i) !== prefix[i]) return false;
    return true;
  }

  /** Writes the string at `offset`, and returns the offset after it. */
  copy(index: number, target: DataView, offset: number): number {
    const { places } = this;
    const length = places[index * 3 + 2];
    copyBytes(this.chunks[places[index * 3]], places[index * 3 + 1], length, target, offset);
    return offset + length;
  }

  /** The slot that holds these bytes, or the free one where they belong. */
  private slotOf(hash: number, view: DataView, start: number, end: number): number {
    const { slots } = this;
    const mask = slots.length - 1;
    for (let slot = (hash << 1) & mask; ; slot = (slot + 2) & mask) {
      const entry = slots[slot + 1];
      if (entry === 0 || (slots[slot] === hash && this.equals(entry - 1, view, start, end - start))) return slot;
    }
  }

  private equals(index: number, view: DataView, start: number, length: number): boolean {
    const { places } = this;
    if (places[index * 3 + 2] !== length) return false;
    const chunk = this.chunks[places[index * 3]];
    const offset = places[index * 3 + 1];
    if (length < 8) {
      for (let i = 0; i < length; i++) if (chunk.getUint8(offset + i) !== view.getUint8(start + i)) return false;
      return true;
    }
    for (let next = 0; next < length; next += 8) {
      const i = Math.min(next, length - 8);
      if (chunk.getFloat64(offset + i, true) !== view.getFloat64(start + i, true)) return false;
    }
    return true;
  }

  private append(view: DataView, start: number, length: number): void {
    if (this.size === MAX_STRINGS) throw new OxowlError('limit', `more than ${MAX_STRINGS} different terms`);
    const { chunks } = this;
    const capacity = chunks[chunks.length - 1].byteLength;
    if (this.used + length > capacity) {
      chunks.push(new DataView(new ArrayBuffer(Math.max(length, Math.min(capacity * 2, LARGEST_CHUNK_BYTES)))));
      this.used = 0;
    }
    copyBytes(view, start, length, chunks[chunks.length - 1], this.used);
    const place = this.size++ * 3;
    if (place + 3 > this.places.length) this.places = grown(this.places, place + 3);
    this.places[place] = chunks.length - 1;
    this.places[place + 1] = this.used;
    this.places[place + 2] = length;
    this.used += length;
    this.byteCount += length;
  }

  private rehash(): void {
    const old = this.slots;
    const slots = new Int32Array(old.length * 2);
    const mask = slots.length - 1;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = (old[from] << 1) & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
    this.slots = slots;
  }
}
