/** Scrambles two integers into one. */
export function mix(first: number, second: number): number {
  const hash = Math.imul(first ^ Math.imul(second, 0x85ebca6b), 0x9e3779b1);
  return hash ^ (hash >>> 15);
}

const SLOT = 4;

/** A hash map from pairs of 32-bit integers to non-negative integers, which `clear` empties in constant time. */
export class PairMap {
  // A slot holds the generation that wrote it, the two halves of the key, and the value.
  private slots = new Int32Array(64 * SLOT);
  private mask = 63;
  private generation = 1;
  private size = 0;

  /** The value, or -1. */
  get(first: number, second: number): number {
    const at = this.locate(first, second);
    return this.slots[at] === this.generation ? this.slots[at + 3] : -1;
  }

  /** Stores the value unless the pair has one, and tells whether it was new. */
  add(first: number, second: number, value = 0): boolean {
    const { slots } = this;
    const at = this.locate(first, second);
    if (slots[at] === this.generation) return false;
    slots[at] = this.generation;
    slots[at + 1] = first;
    slots[at + 2] = second;
    slots[at + 3] = value;
    if (++this.size * 2 > this.mask) this.grow();
    return true;
  }

  set(first: number, second: number, value: number): void {
    if (!this.add(first, second, value)) this.slots[this.locate(first, second) + 3] = value;
  }

  clear(): void {
    if (this.size === 0) return;
    this.size = 0;
    if (++this.generation < 0x7fffffff) return;
    this.slots.fill(0);
    this.generation = 1;
  }

  private locate(first: number, second: number): number {
    const { slots, mask, generation } = this;
    for (let slot = mix(first, second) & mask; ; slot = (slot + 1) & mask) {
      const at = slot * SLOT;
      if (slots[at] !== generation || (slots[at + 1] === first && slots[at + 2] === second)) return at;
    }
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Int32Array(old.length * 2);
    this.mask = this.mask * 2 + 1;
    this.size = 0;
    for (let at = 0; at < old.length; at += SLOT) {
      if (old[at] === this.generation) this.add(old[at + 1], old[at + 2], old[at + 3]);
    }
  }
}
