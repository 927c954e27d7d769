import type { Pace } from '../../base/pace.js';
import { dearestSort, type Offer } from './pricing.js';
import { type Bound, type Conflict, matches, type Problem, type Sort, type Work } from './problem.js';
import { type Column, type Fractions, solveInFractions } from './simplex.js';

/** Solves a problem as if there could be part of an element. Each sort is an unknown. */
export function* relax(problem: Problem, pace: Pace): Work<Fractions<Sort> | Conflict> {
  const { bounds, exclusions } = problem;
  const forbidden = exclusions.map(({ pattern }): Offer => ({ pattern, price: undefined }));
  function* offer(prices: readonly bigint[]): Work<Column<Sort> | undefined> {
    const best = yield* dearestSort([...offersFor(bounds, prices), ...forbidden], pace);
    if (!best || best.price <= 0n) return undefined;
    const sort = new Set(best.traits);
    return { unknown: sort, entries: bounds.map(({ pattern }) => (matches(sort, pattern) ? 1n : 0n)) };
  }
  const outcome = yield* solveInFractions(bounds, offer, pace);
  if (!('prices' in outcome)) return outcome;
  return {
    bounds: [...bounds.keys()].filter((at) => outcome.prices[at] !== 0n),
    exclusions: yield* neededExclusions(problem, offersFor(bounds, outcome.prices), pace),
  };
}

function offersFor(bounds: readonly Bound[], prices: readonly bigint[]): Offer[] {
  const offers = new Map<string, Offer>();
  for (const [at, { pattern }] of bounds.entries())
    offers.set(`${pattern}`, { pattern, price: prices[at] + (offers.get(`${pattern}`)?.price ?? 0n) });
  return [...offers.values()].filter(({ price }) => price !== 0n);
}

/** The exclusions without which some sort would earn something. Later ones are dropped first, in runs. */
function* neededExclusions({ exclusions }: Problem, offers: readonly Offer[], pace: Pace): Work<number[]> {
  const forbid = (at: number): Offer => ({ pattern: exclusions[at].pattern, price: undefined });
  const laws = [...exclusions.keys()].filter((at) => exclusions[at].isLaw).map(forbid);
  const needed: number[] = [];
  let open = [...exclusions.keys()].filter((at) => !exclusions[at].isLaw);
  for (let run = open.length; open.length > 0; ) {
    const rest = open.slice(0, -run);
    const best = yield* dearestSort([...offers, ...laws, ...[...rest, ...needed].map(forbid)], pace);
    if (!best || best.price <= 0n) [open, run] = [rest, Math.min(2 * run, rest.length)];
    else if (run > 1) run >>= 1;
    else needed.push(open.pop() as number);
  }
  return needed;
}
