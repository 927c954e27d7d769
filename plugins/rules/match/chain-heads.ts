import { grown } from '../../../src/base/int-list.js';

const NONE = -1;
/** An array takes over from the map once one key in this many is in use. */
const SPARSENESS = 32;

/** Maps non-negative integers to non-negative integers. Hundreds of small relations must not each take a full array. */
export class ChainHeads {
  size = 0;
  private sparse: Map<number, number> | undefined = new Map();
  private dense: Int32Array = new Int32Array(0);
  private greatest = 0;

  /** The value, or -1. */
  get(key: number): number {
    if (this.sparse) return this.sparse.get(key) ?? NONE;
    return key < this.dense.length ? this.dense[key] : NONE;
  }

  set(key: number, value: number): void {
    if (this.get(key) === NONE) this.size++;
    if (!this.sparse) {
      if (key >= this.dense.length) this.dense = grown(this.dense, key + 1, NONE);
      this.dense[key] = value;
      return;
    }
    this.sparse.set(key, value);
    this.greatest = Math.max(this.greatest, key);
    if (this.size < SPARSENESS || this.size * SPARSENESS < this.greatest) return;
    this.dense = new Int32Array(this.greatest + 1).fill(NONE);
    for (const [each, own] of this.sparse) this.dense[each] = own;
    this.sparse = undefined;
  }

  clear(key: number): void {
    if (this.get(key) === NONE) return;
    this.size--;
    if (this.sparse) this.sparse.delete(key);
    else this.dense[key] = NONE;
  }
}
