import type { Pace } from '../../base/pace.js';
import type { Work } from './problem.js';
import { type Column, solveInFractions } from './simplex.js';

/** A sum of unknowns, each with its coefficient. `ONE` is the unknown of the constant term. */
export type Sum = ReadonlyMap<number, bigint>;

const ONE = -1;
/** A system is only searched if it is small, and only for so long. */
const [MAX_INEQUALITIES, MAX_CASES] = [48, 100];

export function constant(value: number): Sum {
  return new Map([[ONE, BigInt(value)]]);
}

export function times(factor: number, sum: Sum): Sum {
  return new Map([...sum].map(([unknown, coefficient]) => [unknown, BigInt(factor) * coefficient]));
}

export function sumOf(parts: readonly Sum[]): Sum {
  const total = new Map<number, bigint>();
  for (const part of parts)
    for (const [unknown, coefficient] of part) total.set(unknown, (total.get(unknown) ?? 0n) + coefficient);
  return total;
}

/** Inequalities over a few unknown natural numbers, each of which comes with a guess. */
export class LinearSystem {
  private readonly guesses: bigint[] = [];
  /** None of these may be positive. */
  private readonly excesses: Sum[] = [];

  unknown(guess: bigint): Sum {
    return new Map([[this.guesses.push(guess) - 1, 1n]]);
  }

  guess(sum: Sum): bigint {
    let total = 0n;
    for (const [unknown, coefficient] of sum) total += coefficient * (unknown === ONE ? 1n : this.guesses[unknown]);
    return total;
  }

  requireAtMost(lesser: Sum, greater: Sum): void {
    this.excesses.push(sumOf([lesser, times(-1, greater)]));
  }

  /** Whether the guesses are a solution, or a short search by branch and bound finds one. It may miss one. */
  *findsSolution(pace: Pace): Work<boolean> {
    if (this.excesses.every((excess) => this.guess(excess) <= 0n)) return true;
    const cases = this.excesses.length <= MAX_INEQUALITIES ? [this.excesses] : [];
    for (let tried = 0; tried < MAX_CASES && cases.length > 0; tried++) {
      const excesses = cases.pop() as Sum[];
      const outcome = yield* this.relax(excesses, pace);
      if ('prices' in outcome) continue;
      const fractional = [...outcome.numerators].find(([, numerator]) => numerator % outcome.denominator !== 0n);
      if (!fractional) return true;
      const [unknown, below] = [fractional[0], fractional[1] / outcome.denominator];
      const cut = (sign: bigint, bound: bigint): Sum =>
        new Map<number, bigint>().set(unknown, sign).set(ONE, -sign * bound);
      cases.push([...excesses, cut(1n, below)], [...excesses, cut(-1n, below + 1n)]);
    }
    return false;
  }

  private relax(excesses: readonly Sum[], pace: Pace): ReturnType<typeof solveInFractions<number>> {
    const signs = excesses.map((excess) => ((excess.get(ONE) ?? 0n) > 0n ? -1n : 1n));
    const sides = excesses.map((excess, at) => ({
      isUpper: signs[at] > 0n,
      count: -signs[at] * (excess.get(ONE) ?? 0n),
    }));
    const columns = this.guesses.map((_, unknown) => ({
      unknown,
      entries: excesses.map((excess, at) => signs[at] * (excess.get(unknown) ?? 0n)),
    }));
    function* offer(prices: readonly bigint[]): Work<Column<number> | undefined> {
      if (pace.due(columns.length * prices.length)) yield;
      return columns.find(({ entries }) => entries.reduce((sum, entry, at) => sum + entry * prices[at], 0n) > 0n);
    }
    return solveInFractions(sides, offer, pace);
  }
}
