import { expect, test } from 'vitest';
import { Pace } from '../../src/base/pace.js';
import { type Bound, type Conflict, matches, type Problem, type Share } from '../../src/reasoner/arithmetic/problem.js';
import { solve } from '../../src/reasoner/arithmetic/solve.js';
import { campaign } from '../oracle/campaign.js';
import { Random } from '../oracle/random.js';

const { seeds } = campaign(300);

function problemOf(random: Random, traitCount: number, count: () => number): Problem {
  const traits = Array.from({ length: traitCount }, (_, trait) => trait);
  const pattern = (least: number, most: number) =>
    random
      .shuffled(traits)
      .slice(0, random.between(least, most))
      .map((trait) => (random.chance(0.25) ? ~trait : trait));
  const bounds = Array.from({ length: random.between(2, traitCount + 2) }).flatMap((): Bound[] => {
    const bound = { pattern: pattern(0, 2), isUpper: random.chance(0.4), count: count() };
    return random.chance(0.4) ? [bound, { ...bound, isUpper: !bound.isUpper }] : [bound];
  });
  const exclusions = Array.from({ length: random.between(0, traitCount) }, () => ({
    pattern: pattern(2, 3),
    isLaw: random.chance(0.3),
  }));
  return { bounds, exclusions };
}

async function answer(problem: Problem): Promise<Share[] | Conflict> {
  const pace = new Pace({ timeout: 20 });
  for (const work = solve(problem, pace); ; await pace.breathe()) {
    const { done, value } = work.next();
    if (done) return value;
  }
}

function isSolution({ bounds, exclusions }: Problem, shares: readonly Share[]): boolean {
  const total = (pattern: readonly number[]) =>
    shares.reduce((sum, { sort, count }) => (matches(sort, pattern) ? sum + count : sum), 0);
  return (
    shares.every(({ count }) => Number.isInteger(count) && count > 0) &&
    exclusions.every(({ pattern }) => total(pattern) === 0) &&
    bounds.every(({ pattern, isUpper, count }) => (isUpper ? total(pattern) <= count : total(pattern) >= count))
  );
}

/** Adds one element at a time, and remembers which totals it has seen. */
function isSolvable({ bounds, exclusions }: Problem, traitCount: number): boolean {
  const sorts = Array.from(
    { length: 2 ** traitCount },
    (_, bits) =>
      new Set(Array.from({ length: traitCount }, (_, trait) => trait).filter((trait) => (bits >> trait) & 1)),
  ).filter((sort) => !exclusions.some(({ pattern }) => matches(sort, pattern)));
  const reached = new Map([['', bounds.map(() => 0)]]);
  for (const totals of reached.values()) {
    if (bounds.every(({ isUpper, count }, at) => isUpper || totals[at] >= count)) return true;
    for (const sort of sorts) {
      const next = bounds.map(({ pattern, isUpper, count }, at) =>
        Math.min(totals[at] + Number(matches(sort, pattern)), isUpper ? Infinity : count),
      );
      if (bounds.every(({ count }, at) => next[at] <= count)) reached.set(`${next}`, next);
    }
  }
  return false;
}

test('small problems have a solution exactly if counting out finds one, and a conflict is one by itself', async () => {
  for (const seed of seeds) {
    const random = new Random(`small ${seed}`);
    const problem = problemOf(random, 4, () => random.between(0, 4));
    const found = await answer(problem);
    if (Array.isArray(found)) {
      expect(isSolution(problem, found), `${seed}`).toBe(true);
      continue;
    }
    const bounds = problem.bounds.filter((_, at) => found.bounds.includes(at));
    const exclusions = problem.exclusions.filter(({ isLaw }, at) => isLaw || found.exclusions.includes(at));
    expect(isSolvable({ bounds, exclusions }, 4), `${seed}`).toBe(false);
  }
}, 0);

test('a problem that was made from a solution with large numbers is solved', async () => {
  for (const seed of seeds) {
    const random = new Random(`large ${seed}`);
    const shape = problemOf(random, 8, () => 0);
    const planted = Array.from({ length: random.between(1, 12) }, () => ({
      sort: new Set([0, 1, 2, 3, 4, 5, 6, 7].filter(() => random.chance(0.5))),
      count: random.chance(0.3) ? 1 : random.between(1, 100_000_000),
    })).filter(({ sort }) => !shape.exclusions.some(({ pattern }) => matches(sort, pattern)));
    const bounds = shape.bounds.map((bound) => ({
      ...bound,
      count: planted.reduce((sum, { sort, count }) => (matches(sort, bound.pattern) ? sum + count : sum), 0),
    }));
    const found = await answer({ ...shape, bounds });
    expect(Array.isArray(found) && isSolution({ ...shape, bounds }, found), `${seed}`).toBe(true);
  }
}, 0);

test('where each element has two of some traits, an odd total is found out at any size', async () => {
  for (const seed of seeds.slice(0, seeds.length / 10)) {
    const random = new Random(`parity ${seed}`);
    const traits = Array.from({ length: random.between(3, 5) }, (_, trait) => trait);
    const counts = traits.map(() => random.between(1_000_000, 1_500_000));
    const bounds = counts.flatMap((count, trait) =>
      [true, false].map((isUpper) => ({ pattern: [trait], isUpper, count })),
    );
    const lone = traits.map((own) => traits.map((trait) => (trait === own ? trait : ~trait)));
    const triples = traits.flatMap((a) => traits.slice(0, a).flatMap((b) => traits.slice(0, b).map((c) => [a, b, c])));
    const exclusions = [...lone, ...triples].map((pattern) => ({ pattern, isLaw: true }));
    const isEven = counts.reduce((sum, count) => sum + count) % 2 === 0;
    expect(Array.isArray(await answer({ bounds, exclusions })), `${seed}`).toBe(isEven);
  }
}, 0);
