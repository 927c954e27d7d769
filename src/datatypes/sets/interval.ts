import { XSD } from '../family.js';
import { ceiling, compare, floor, plus, type Rational, whole } from './rational.js';

/** The place on the number line just before, or just after, a number. */
export interface Cut {
  readonly point: Rational;
  readonly after: boolean;
}

/** The numbers between two cuts. A missing cut leaves that side unbounded. */
export interface Interval {
  readonly from?: Cut;
  readonly to?: Cut;
}

/** The integers from `first` to `last`, both included. A missing end leaves that side unbounded. */
export interface IntegerRange {
  readonly first?: bigint;
  readonly last?: bigint;
}

export function compareCuts(a: Cut, b: Cut): number {
  return compare(a.point, b.point) || Number(a.after) - Number(b.after);
}

export function between(first: bigint | undefined, last: bigint | undefined): Interval {
  return {
    from: first === undefined ? undefined : { point: whole(first), after: false },
    to: last === undefined ? undefined : { point: whole(last + 1n), after: false },
  };
}

export function shifted({ from, to }: Interval, distance: bigint): Interval {
  return {
    from: from && { point: plus(from.point, distance), after: from.after },
    to: to && { point: plus(to.point, distance), after: to.after },
  };
}

export function overlap(a: Interval, b: Interval): Interval {
  return {
    from: a.from && b.from ? (compareCuts(a.from, b.from) > 0 ? a.from : b.from) : (a.from ?? b.from),
    to: a.to && b.to ? (compareCuts(a.to, b.to) < 0 ? a.to : b.to) : (a.to ?? b.to),
  };
}

export function isVoid({ from, to }: Interval): boolean {
  return from !== undefined && to !== undefined && compareCuts(from, to) >= 0;
}

/** The only number in an interval that is not void, if there is only one. */
export function onlyPoint({ from, to }: Interval): Rational | undefined {
  return from && to && compare(from.point, to.point) === 0 ? from.point : undefined;
}

export function integersIn({ from, to }: Interval): IntegerRange {
  const next = (cut: Cut): bigint => (cut.after ? floor(cut.point) + 1n : ceiling(cut.point));
  return { first: from && next(from), last: to && next(to) - 1n };
}

/** A count stops here if the set is finite, so that only an infinite one comes to `Infinity`. */
export const VAST = 1e100;

export function countIntegers({ first, last }: IntegerRange): number {
  return first === undefined || last === undefined ? Infinity : Math.min(VAST, Math.max(0, Number(last - first + 1n)));
}

export function* eachInteger({ first, last }: IntegerRange): Iterable<bigint> {
  if (first === undefined && last !== undefined) for (let n = last; ; n--) yield n;
  for (let n = first ?? 0n; last === undefined || n <= last; n++) yield n;
}

/** An endless supply of decimals that are not integers, from inside an interval of more than one point. */
export function* eachFraction({ from, to }: Interval): Iterable<Rational> {
  const low = from?.point ?? plus(to?.point ?? whole(1n), -1n);
  const high = to?.point ?? plus(low, 1n);
  // Start near the scale of the interval, however narrow it is.
  const width = high.numerator * low.denominator - low.numerator * high.denominator;
  const coarsest = ((low.denominator * high.denominator) / width).toString().length;
  for (let denominator = 10n ** BigInt(coarsest); ; denominator *= 10n) {
    const first = floor({ ...low, numerator: low.numerator * denominator }) + 1n;
    const end = ceiling({ ...high, numerator: high.numerator * denominator });
    for (let numerator = first; numerator < end; numerator++) {
      if (numerator % 10n !== 0n) yield { numerator, denominator };
    }
  }
}

/** What one of the four ordering facets asks for. */
export interface Bound {
  readonly isLower: boolean;
  readonly isInclusive: boolean;
}

export const BOUNDS: ReadonlyMap<string, Bound> = new Map([
  [`${XSD}minInclusive`, { isLower: true, isInclusive: true }],
  [`${XSD}minExclusive`, { isLower: true, isInclusive: false }],
  [`${XSD}maxInclusive`, { isLower: false, isInclusive: true }],
  [`${XSD}maxExclusive`, { isLower: false, isInclusive: false }],
]);

export function bounded({ isLower, isInclusive }: Bound, point: Rational): Interval {
  return isLower ? { from: { point, after: !isInclusive } } : { to: { point, after: isInclusive } };
}
