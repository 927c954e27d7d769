/** Something that an element has or lacks. The numbers are the caller's, from zero up. */
export type Trait = number;

/** Traits that an element has, and as `~trait` those that it lacks. */
export type Pattern = readonly number[];

/** A kind of element: all the traits that it has. */
export type Sort = ReadonlySet<Trait>;

/** At least, or at most, `count` elements match the pattern. */
export interface Bound {
  readonly pattern: Pattern;
  readonly isUpper: boolean;
  readonly count: number;
}

/** Asks how many elements of each sort it takes to meet the bounds, if none may match an exclusion. */
export interface Problem {
  readonly bounds: readonly Bound[];
  readonly exclusions: readonly Exclusion[];
}

export interface Exclusion {
  readonly pattern: Pattern;
  /** Whether it always holds, so that a proof need not name it. */
  readonly isLaw: boolean;
}

/** So many elements of one sort. */
export interface Share {
  readonly sort: Sort;
  readonly count: number;
}

/** The positions of bounds and exclusions that, with the laws, cannot all hold. */
export interface Conflict {
  readonly bounds: readonly number[];
  readonly exclusions: readonly number[];
}

/** A computation that yields whenever it is time to breathe. */
export type Work<Result> = Generator<void, Result, void>;

export function traitOf(literal: number): Trait {
  return literal < 0 ? ~literal : literal;
}

export function matches(sort: Sort, pattern: Pattern): boolean {
  return pattern.every((literal) => (literal < 0 ? !sort.has(~literal) : sort.has(literal)));
}
