import type { KeyRule, Restriction } from '../clauses/clause-set.js';

/** The tags of `Kind.Mark` facts. */
export const Mark = {
  /** The tableau, and no longer the saturation, answers for this individual. */
  active: -1,
  /** Its known values for properties that are disjoint from others were loaded. */
  disjointValues: -2,
  /** It has a value for every property of a key, and was looked up among the individuals. */
  compared: -3,
  /** The known edges that the key reads were loaded. */
  key: (key: KeyRule): number => -4 - key.id * 2,
  /** The fact at this position says nothing but that all its reasons hold. */
  summary: (position: number): number => -5 - position * 2,
  /** The known edges that the restriction counts were loaded. */
  loaded: (restriction: Restriction): number => restriction.id * 2,
  /** A proxy was made for the restriction. */
  sampled: (restriction: Restriction): number => restriction.id * 2 + 1,
} as const;
