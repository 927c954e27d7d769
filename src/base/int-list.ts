/** A copy of `array` with room for at least `length` entries, the new ones set to `fill`. */
export function grown(array: Int32Array, length: number, fill = 0): Int32Array {
  const larger = new Int32Array(Math.max(length, array.length * 2));
  larger.set(array);
  if (fill !== 0) larger.fill(fill, array.length);
  return larger;
}

/** A growing list of 32-bit integers. `items` is replaced when it grows, so do not hold it across a `push`. */
export class IntList {
  items: Int32Array;
  length = 0;

  constructor(capacity = 16) {
    this.items = new Int32Array(capacity);
  }

  push(value: number): void {
    if (this.length === this.items.length) this.items = grown(this.items, this.length + 1);
    this.items[this.length++] = value;
  }

  /** Appends room for some entries, and returns where it starts. */
  extend(count: number): number {
    if (this.length + count > this.items.length) this.items = grown(this.items, this.length + count);
    this.length += count;
    return this.length - count;
  }

  pop(): number {
    return this.items[--this.length];
  }

  /** The entries, without copying. */
  view(): Int32Array {
    return this.items.subarray(0, this.length);
  }
}
