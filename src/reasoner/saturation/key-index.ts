import { IntList } from '../../base/int-list.js';
import { mix } from '../../base/pair-map.js';
import type { Individual } from './individuals.js';

/** The hash table of a key's join: from a tuple of values, one for each property, to the first individual with it. */
export class KeyIndex {
  /** Each entry is the individual followed by its tuple. */
  private readonly entries = new IntList();
  /** Open addressing. A slot is a hash and one more than the position of its entry, or 0 if it is free. */
  private slots: Int32Array;
  private size = 0;

  /** `expected` is about how many tuples will come. */
  constructor(expected: number) {
    this.slots = new Int32Array(2 ** Math.ceil(Math.log2(4 * expected + 32)));
  }

  /**
   * The individual that has the tuple, or -1. If there is none and `claimant` is given, that one now has it.
   * An entry for which `isStale` says so is passed over.
   */
  holder(tuple: readonly number[], claimant: Individual = -1, isStale?: (holder: Individual) => boolean): Individual {
    const { entries, slots } = this;
    const hash = hashTuple(tuple);
    let at = (hash << 1) & (slots.length - 1);
    for (; slots[at + 1] !== 0; at = (at + 2) & (slots.length - 1)) {
      if (slots[at] !== hash) continue;
      const entry = slots[at + 1] - 1;
      let same = 0;
      while (same < tuple.length && entries.items[entry + 1 + same] === tuple[same]) same++;
      if (same < tuple.length) continue;
      if (!isStale?.(entries.items[entry])) return entries.items[entry];
      if (claimant >= 0) entries.items[entry] = claimant;
      return -1;
    }
    if (claimant < 0) return -1;
    slots[at] = hash;
    slots[at + 1] = entries.length + 1;
    entries.push(claimant);
    for (let column = 0; column < tuple.length; column++) entries.push(tuple[column]);
    if (++this.size * 4 > slots.length) this.grow();
    return -1;
  }

  private grow(): void {
    const old = this.slots;
    const slots = new Int32Array(old.length * 2);
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let at = (old[from] << 1) & (slots.length - 1);
      while (slots[at + 1] !== 0) at = (at + 2) & (slots.length - 1);
      slots[at] = old[from];
      slots[at + 1] = old[from + 1];
    }
    this.slots = slots;
  }
}

export function hashTuple(tuple: readonly number[]): number {
  let hash = 0;
  for (let column = 0; column < tuple.length; column++) hash = mix(tuple[column], hash);
  return hash;
}

export function countTuples(values: readonly (readonly number[])[]): number {
  let count = 1;
  for (const column of values) count *= column.length;
  return count;
}

/** Visits each way of taking one value from every list. The visitor must not keep the tuple. */
export function forEachTuple(values: readonly (readonly number[])[], visit: (tuple: readonly number[]) => void): void {
  const tuple = values.map(() => 0);
  for (let index = countTuples(values) - 1; index >= 0; index--) {
    for (let column = 0, rest = index; column < values.length; column++) {
      tuple[column] = values[column][rest % values[column].length];
      rest = Math.floor(rest / values[column].length);
    }
    visit(tuple);
  }
}
