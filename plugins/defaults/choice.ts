import type { Individual } from '../../src/reasoner/saturation/individuals.js';
import type { Steps } from './step.js';

/** The ids of the rules that are applied to one individual, ascending. */
export type Course = readonly number[];

/** The least and the most, which may be `Infinity`. */
export type Range = readonly [least: number, most: number];

/** Interchangeable individuals, of which an extension is told only by how many take each course. */
export interface Crowd {
  readonly members: readonly Individual[];
  readonly courses: readonly Course[];
  /** For each alternative of the choice, how many members take each course. */
  readonly counts: readonly (readonly Range[])[];
}

/** A set of extensions: the steps of one alternative, with any courses for the crowds that fit its counts. */
export interface Choice {
  readonly alternatives: readonly Steps[];
  readonly crowds: readonly Crowd[];
}

export const NO_CROWDS: readonly never[] = [];

export function isUnbounded([least, most]: Range): boolean {
  return least === 0 && most === Infinity;
}
