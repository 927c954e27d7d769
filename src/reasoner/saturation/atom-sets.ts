import { mix, PairMap } from '../../base/pair-map.js';
import type { Atom } from '../clauses/clause-set.js';

/** The number of a set in `AtomSets`. */
export type AtomSet = number;

export const EMPTY_SET: AtomSet = 0;

/** Whether a sorted array has the atom. */
export function contains(sorted: Int32Array, atom: Atom): boolean {
  let low = 0;
  let high = sorted.length - 1;
  while (low <= high) {
    const middle = (low + high) >> 1;
    const found = sorted[middle];
    if (found === atom) return true;
    if (found < atom) low = middle + 1;
    else high = middle - 1;
  }
  return false;
}

const CHUNK = 1 << 16;

/** Numbers sets of atoms, so that a million individuals of a few types cost one integer each and a few unions. */
export class AtomSets {
  private readonly sets: Int32Array[] = [];
  /** Maps a hash and the number of earlier sets with that hash to a set. */
  private readonly byHash = new PairMap();
  private readonly unions = new PairMap();
  private scratch = new Int32Array(256);
  private chunk = new Int32Array(256);
  private used = 0;

  constructor() {
    this.of([]);
  }

  /** The members, ascending. */
  atoms(set: AtomSet): Int32Array {
    return this.sets[set];
  }

  /** The set of some atoms, given in any order and perhaps repeatedly. */
  of(atoms: ArrayLike<Atom>): AtomSet {
    const scratch = this.room(atoms.length);
    const count = atoms.length;
    if (count > 24) {
      scratch.set(atoms);
      scratch.subarray(0, count).sort();
    } else {
      for (let next = 0; next < count; next++) {
        const atom = atoms[next];
        let at = next;
        for (; at > 0 && scratch[at - 1] > atom; at--) scratch[at] = scratch[at - 1];
        scratch[at] = atom;
      }
    }
    let length = 0;
    for (let at = 0; at < count; at++)
      if (at === 0 || scratch[at] !== scratch[length - 1]) scratch[length++] = scratch[at];
    return this.intern(length);
  }

  union(first: AtomSet, second: AtomSet): AtomSet {
    if (first === second || second === EMPTY_SET) return first;
    if (first === EMPTY_SET) return second;
    let union = this.unions.get(first, second);
    if (union < 0) {
      union = this.merge(this.sets[first], this.sets[second]);
      this.unions.add(first, second, union);
    }
    return union;
  }

  private merge(first: Int32Array, second: Int32Array): AtomSet {
    const scratch = this.room(first.length + second.length);
    let length = 0;
    let right = 0;
    for (let left = 0; left < first.length; left++) {
      const atom = first[left];
      while (right < second.length && second[right] < atom) scratch[length++] = second[right++];
      if (right < second.length && second[right] === atom) right++;
      scratch[length++] = atom;
    }
    while (right < second.length) scratch[length++] = second[right++];
    return this.intern(length);
  }

  private room(length: number): Int32Array {
    if (length > this.scratch.length) this.scratch = new Int32Array(length * 2);
    return this.scratch;
  }

  private intern(length: number): AtomSet {
    const { scratch, sets } = this;
    let hash = length;
    for (let at = 0; at < length; at++) hash = mix(scratch[at], hash);
    for (let rank = 0; ; rank++) {
      const known = this.byHash.get(hash, rank);
      if (known < 0) {
        this.byHash.add(hash, rank, sets.length);
        return sets.push(this.store(length)) - 1;
      }
      const members = sets[known];
      let same = 0;
      if (members.length === length) while (same < length && members[same] === scratch[same]) same++;
      if (members.length === length && same === length) return known;
    }
  }

  private store(length: number): Int32Array {
    if (this.used + length > this.chunk.length) {
      this.chunk = new Int32Array(Math.max(Math.min(CHUNK, this.chunk.length * 4), length));
      this.used = 0;
    }
    const members = this.chunk.subarray(this.used, this.used + length);
    for (let at = 0; at < length; at++) members[at] = this.scratch[at];
    this.used += length;
    return members;
  }
}
