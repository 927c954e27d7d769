import { groupBy } from '../../src/base/multimap.js';
import type { Individual } from '../../src/reasoner/saturation/individuals.js';
import type { Choice, Course, Range } from './choice.js';
import type { Steps } from './step.js';

/** Interchangeable individuals. Whatever holds when `many` of them take a course holds when more do. */
export interface Twins {
  readonly members: readonly Individual[];
  readonly many: number;
}

/** How many twins have taken each course, counted up to their `many`. A course stands as its `join()`. */
export type Census = ReadonlyMap<string, number>;

/** A partial extension, up to exchanging twins: the steps of the other individuals, and a census for each set of twins. */
export interface Tally {
  readonly steps: Steps;
  readonly censuses: readonly Census[];
}

export function courseOf(key: string): Course {
  return key === '' ? [] : key.split(',').map(Number);
}

export function keyOf({ steps, censuses }: Tally): string {
  return [steps, ...censuses.map((census) => [...census].sort().join(';'))].join('|');
}

/** Whether the counts can be those of all the twins. */
export function isPossible({ members, many }: Twins, counts: readonly number[]): boolean {
  const total = counts.reduce((sum, count) => sum + count, 0);
  return total === members.length || (total < members.length && counts.includes(many));
}

/** The possible lists of counts within some ranges. */
export function* countsWithin(twins: Twins, ranges: readonly Range[], counts: number[] = []): Generator<number[]> {
  if (counts.length < ranges.length) {
    const [least, most] = ranges[counts.length];
    for (let count = least; count <= Math.min(most, twins.many); count++)
      yield* countsWithin(twins, ranges, [...counts, count]);
  } else if (isPossible(twins, counts)) yield counts;
}

/** The same extensions as few alternatives, each with ranges of counts that are as wide as they can be. */
export function choiceOf(tallies: readonly Tally[], allTwins: readonly Twins[]): Choice {
  const courses = allTwins.map((_, at) => [...new Set(tallies.flatMap(({ censuses }) => [...censuses[at].keys()]))]);
  const alternatives: Steps[] = [];
  const boxes: Range[][][] = [];
  for (const group of groupBy(tallies, ({ steps }) => steps.join()).values()) {
    const points = group.map(({ censuses }) =>
      courses.map((keys, at) => keys.map((key) => censuses[at].get(key) ?? 0)),
    );
    const covered = new Set<number[][]>();
    for (const point of points) {
      if (covered.has(point)) continue;
      const box = widestBox(point, points, allTwins);
      for (const other of points) if (liesIn(other, box)) covered.add(other);
      alternatives.push(group[0].steps);
      boxes.push(box);
    }
  }
  const crowds = allTwins.map(({ members, many }, at) => ({
    members,
    courses: courses[at].map(courseOf),
    counts: boxes.map((box) => box[at].map(([least, most]): Range => [least, most === many ? Infinity : most])),
  }));
  return { alternatives, crowds };
}

function liesIn(point: readonly number[][], box: readonly Range[][]): boolean {
  return point.every((counts, at) => counts.every((count, i) => box[at][i][0] <= count && count <= box[at][i][1]));
}

/** Ranges around a point, within which every possible point is one of `points`. */
function widestBox(point: number[][], points: readonly number[][][], allTwins: readonly Twins[]): Range[][] {
  let box = point.map((counts) => counts.map((count): Range => [count, count]));
  const isFull = (wider: Range[][]): boolean =>
    points.filter((other) => liesIn(other, wider)).length ===
    allTwins.reduce((size, twins, at) => size * [...countsWithin(twins, wider[at])].length, 1);
  for (const isUpwards of [true, false]) {
    for (const [at, { many }] of allTwins.entries()) {
      for (const i of point[at].keys()) {
        for (;;) {
          const [least, most] = box[at][i];
          if (isUpwards ? most === many : least === 0) break;
          const wider = box.with(at, box[at].with(i, isUpwards ? [least, most + 1] : [least - 1, most]));
          if (!isFull(wider)) break;
          box = wider;
        }
      }
    }
  }
  return box;
}
