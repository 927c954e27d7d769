import { IntList } from '../../base/int-list.js';
import { mix, PairMap } from '../../base/pair-map.js';
import type { Individual } from './individuals.js';

/** The hash table of a key's join: from a tuple of values, one for each property, to the first individual with it. */
export class KeyIndex {
  /** Each entry is the individual followed by its tuple. */
  private readonly entries = new IntList();
  /** Maps a hash and the number of earlier tuples with that hash to an entry. */
  private readonly byHash = new PairMap();

  /**
   * The individual that has the tuple, or -1. If there is none and `claimant` is given, that one now has it.
   * An entry for which `isStale` says so is passed over.
   */
  holder(tuple: readonly number[], claimant: Individual = -1, isStale?: (holder: Individual) => boolean): Individual {
    const { entries } = this;
    const hash = hashTuple(tuple);
    for (let rank = 0; ; rank++) {
      const entry = this.byHash.get(hash, rank);
      if (entry < 0) {
        if (claimant < 0) return -1;
        this.byHash.add(hash, rank, entries.length);
        entries.push(claimant);
        for (const value of tuple) entries.push(value);
        return -1;
      }
      let same = 0;
      while (same < tuple.length && entries.items[entry + 1 + same] === tuple[same]) same++;
      if (same < tuple.length) continue;
      if (!isStale?.(entries.items[entry])) return entries.items[entry];
      if (claimant >= 0) entries.items[entry] = claimant;
      return -1;
    }
  }
}

export function hashTuple(tuple: readonly number[]): number {
  let hash = 0;
  for (const value of tuple) hash = mix(value, hash);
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
