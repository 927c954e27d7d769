import type { Pace } from '../../base/pace.js';
import type { Work } from './problem.js';

/** The right side of an inequality. It is not negative. */
export interface Side {
  readonly isUpper: boolean;
  readonly count: number | bigint;
}

/** An unknown, with its coefficient in each inequality. */
export interface Column<Unknown> {
  readonly unknown: Unknown;
  readonly entries: readonly bigint[];
}

/** A solution in fractions: the numerators that are not zero, and their one denominator. */
export interface Fractions<Unknown> {
  readonly numerators: ReadonlyMap<Unknown, bigint>;
  readonly denominator: bigint;
}

/** Farkas' proof of no solution: at these prices the right sides cost something, and no column earns anything. */
export interface Prices {
  readonly prices: readonly bigint[];
}

/**
 * The first phase of the revised simplex method. `offer` gives a column that earns something at some prices, if there
 * is one, so the columns need never be listed. All numbers are integers over the determinant, and nothing is rounded.
 */
export function* solveInFractions<Unknown>(
  sides: readonly Side[],
  offer: (prices: readonly bigint[]) => Work<Column<Unknown> | undefined>,
  pace: Pace,
): Work<Fractions<Unknown> | Prices> {
  const basis = new Basis<Unknown>(sides);
  while (basis.fallsShort()) {
    if (pace.due(sides.length ** 2)) yield;
    const prices = basis.prices();
    const loose = sides.findIndex(({ isUpper }, at) => (isUpper ? prices[at] > 0n : prices[at] < 0n));
    if (loose >= 0) {
      basis.enter(
        'slack',
        sides.map(({ isUpper }, at) => (at !== loose ? 0n : isUpper ? 1n : -1n)),
      );
      continue;
    }
    const column = yield* offer(prices);
    if (!column) return { prices };
    basis.enter(column, column.entries);
  }
  return basis.solution();
}

/** What a row of the basis solves for: an unknown, the slack of an inequality, or what a lower bound still lacks. */
type Variable<Unknown> = Column<Unknown> | 'slack' | 'shortfall';

class Basis<Unknown> {
  private readonly variables: Variable<Unknown>[];
  /** For each variable, its value and then its row of the inverse, all times the determinant. */
  private readonly rows: bigint[][];
  private determinant = 1n;

  constructor(sides: readonly Side[]) {
    this.variables = sides.map(({ isUpper }) => (isUpper ? 'slack' : 'shortfall'));
    this.rows = sides.map(({ count }, row) => [BigInt(count), ...sides.map((_, at) => (at === row ? 1n : 0n))]);
  }

  fallsShort(): boolean {
    return this.variables.some((variable, row) => variable === 'shortfall' && this.rows[row][0] > 0n);
  }

  /** For each inequality, by how much one more on its left side lessens the shortfall. */
  prices(): bigint[] {
    const short = this.rows.filter((_, row) => this.variables[row] === 'shortfall');
    return this.rows.map((_, at) => short.reduce((sum, row) => sum + row[at + 1], 0n));
  }

  /** One pivot. The row that leaves is the lexicographically least, so no basis comes twice. */
  enter(variable: Variable<Unknown>, column: readonly bigint[]): void {
    const { rows, determinant } = this;
    const steps = rows.map((row) => column.reduce((sum, entry, at) => (entry ? sum + entry * row[at + 1] : sum), 0n));
    const precedes = (first: number, second: number): boolean => {
      const at = rows[first].findIndex((entry, each) => entry * steps[second] !== rows[second][each] * steps[first]);
      return rows[first][at] * steps[second] < rows[second][at] * steps[first];
    };
    const leaving = [...rows.keys()]
      .filter((row) => steps[row] > 0n)
      .reduce((best, row) => (precedes(row, best) ? row : best));
    const pivot = steps[leaving];
    for (const [row, step] of steps.entries()) {
      if (row === leaving || (step === 0n && pivot === determinant)) continue;
      rows[row] = rows[row].map((entry, at) => (entry * pivot - rows[leaving][at] * step) / determinant);
    }
    this.variables[leaving] = variable;
    this.determinant = pivot;
  }

  solution(): Fractions<Unknown> {
    const numerators = new Map<Unknown, bigint>();
    for (const [row, variable] of this.variables.entries())
      if (typeof variable === 'object' && this.rows[row][0] > 0n) numerators.set(variable.unknown, this.rows[row][0]);
    return { numerators, denominator: this.determinant };
  }
}
