import type { Pace } from '../../base/pace.js';
import {
  type Bound,
  type Conflict,
  matches,
  type Pattern,
  type Problem,
  type Share,
  type Sort,
  type Trait,
  traitOf,
  type Work,
} from './problem.js';
import { relax } from './relaxation.js';
import type { Fractions } from './simplex.js';

/** Whole numbers of elements that meet the bounds, or the reason why there are none. This is branch and price. */
export function* solve(problem: Problem, pace: Pace): Work<Share[] | Conflict> {
  const { bounds, exclusions } = problem;
  const blamed = { bounds: new Set<number>(), exclusions: new Set<number>() };
  const traits = new Set([...bounds, ...exclusions].flatMap(({ pattern }) => pattern.map(traitOf)));
  const lean = withoutIdlers(problem, Math.max(0, ...traits) + 1);
  const cases: Bound[][] = [[]];
  for (let cuts = cases.pop(); cuts; cuts = cases.pop()) {
    const narrowed = cuts.length === 0 ? problem : { ...lean, bounds: [...lean.bounds, ...cuts] };
    const relaxed = yield* relax(narrowed, pace);
    if (!('numerators' in relaxed)) {
      for (const at of relaxed.bounds) if (at < bounds.length) blamed.bounds.add(at);
      for (const at of relaxed.exclusions) blamed.exclusions.add(at);
      continue;
    }
    const { numerators, denominator } = relaxed;
    const roundedUp = [...numerators].map(([sort, count]) => ({
      sort: new Set([...sort].filter((trait) => traits.has(trait))),
      count: Number((count - 1n) / denominator + 1n),
    }));
    if (bounds.every(({ isUpper, pattern, count }) => !isUpper || total(roundedUp, pattern) <= count)) return roundedUp;
    const pattern = fractionalPattern(problem, relaxed);
    const below = Number(numerator(relaxed, pattern) / denominator);
    cases.push(
      tightened(cuts, { pattern, isUpper: true, count: below }),
      tightened(cuts, { pattern, isUpper: false, count: below + 1 }),
    );
  }
  return { bounds: [...blamed.bounds], exclusions: [...blamed.exclusions] };
}

/**
 * An element that no lower bound needs can be left out of any solution. Ruling those out ends the branching, and keeps
 * them from rounding a fraction off. The traits from `unused` on each say that one lower bound counts the element.
 */
function withoutIdlers({ bounds, exclusions }: Problem, unused: Trait): Problem {
  const lower = bounds.filter(({ isUpper }) => !isUpper);
  const laws = [
    ...lower.flatMap(({ pattern }, at) => pattern.map((literal) => [unused + at, ~literal])),
    lower.map((_, at) => ~(unused + at)),
  ];
  return {
    bounds: [...bounds, { pattern: [], isUpper: true, count: lower.reduce((sum, { count }) => sum + count, 0) }],
    exclusions: [...exclusions, ...laws.map((pattern) => ({ pattern, isLaw: true }))],
  };
}

function total(shares: readonly Share[], pattern: Pattern): number {
  return shares.reduce((sum, { sort, count }) => (matches(sort, pattern) ? sum + count : sum), 0);
}

function numerator({ numerators }: Fractions<Sort>, pattern: Pattern): bigint {
  return [...numerators].reduce((sum, [sort, count]) => (matches(sort, pattern) ? sum + count : sum), 0n);
}

/** A short pattern that no whole number of elements match. A cut on a long one only moves the fraction. */
function fractionalPattern({ bounds }: Problem, relaxed: Fractions<Sort>): Pattern {
  const isFractional = (pattern: Pattern): boolean => numerator(relaxed, pattern) % relaxed.denominator !== 0n;
  const traits = [...new Set(bounds.flatMap(({ pattern }) => pattern.map(traitOf)))];
  const shortened = (full: Pattern): Pattern =>
    full.reduce((pattern, literal) => {
      const rest = pattern.filter((other) => other !== literal);
      return isFractional(rest) ? rest : pattern;
    }, full);
  const sorts = [...relaxed.numerators.keys()].map((sort) => traits.map((trait) => (sort.has(trait) ? trait : ~trait)));
  return (
    [[], ...traits.map((trait) => [trait])].find(isFractional) ??
    sorts
      .filter(isFractional)
      .map(shortened)
      .reduce((best, pattern) => (pattern.length < best.length ? pattern : best))
  );
}

function tightened(cuts: readonly Bound[], cut: Bound): Bound[] {
  return [...cuts.filter(({ isUpper, pattern }) => isUpper !== cut.isUpper || `${pattern}` !== `${cut.pattern}`), cut];
}
