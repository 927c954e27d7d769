import { floor, type Rational, toDecimal, whole } from '../../../src/datatypes/sets/rational.js';

/** As many as IEEE 754's decimal128 has. */
const QUOTIENT_DIGITS = 34;

export function magnitude(n: bigint): bigint {
  return n < 0n ? -n : n;
}

export function negated({ numerator, denominator }: Rational): Rational {
  return { numerator: -numerator, denominator };
}

export function sum(a: Rational, b: Rational): Rational {
  if (a.denominator < b.denominator) return sum(b, a);
  // Of two decimals, one denominator divides the other.
  if (a.denominator % b.denominator === 0n) {
    return { numerator: a.numerator + b.numerator * (a.denominator / b.denominator), denominator: a.denominator };
  }
  return {
    numerator: a.numerator * b.denominator + b.numerator * a.denominator,
    denominator: a.denominator * b.denominator,
  };
}

export function difference(a: Rational, b: Rational): Rational {
  return sum(a, negated(b));
}

export function product(a: Rational, b: Rational): Rational {
  return { numerator: a.numerator * b.numerator, denominator: a.denominator * b.denominator };
}

/** The divisor must not be zero. */
export function quotient(a: Rational, { numerator, denominator }: Rational): Rational {
  return product(a, { numerator: numerator < 0n ? -denominator : denominator, denominator: magnitude(numerator) });
}

export function truncated({ numerator, denominator }: Rational): bigint {
  return numerator / denominator;
}

/** What is left after a division that rounds toward zero. */
export function remainder(a: Rational, b: Rational): Rational {
  return difference(a, product(b, whole(truncated(quotient(a, b)))));
}

export function roundedHalfUp(a: Rational): bigint {
  return floor(sum(a, { numerator: 1n, denominator: 2n }));
}

function powerOfTen(exponent: number): Rational {
  const power = 10n ** BigInt(Math.abs(exponent));
  return exponent < 0 ? { numerator: 1n, denominator: power } : whole(power);
}

/** Negative places round to tens, hundreds and so on. */
export function roundedHalfToEven(a: Rational, places: number): Rational {
  const scale = powerOfTen(places);
  const scaled = product(a, scale);
  const up = roundedHalfUp(scaled);
  const isTie = 2n * (up * scaled.denominator - scaled.numerator) === scaled.denominator;
  return quotient(whole(isTie && up % 2n !== 0n ? up - 1n : up), scale);
}

export function isDecimal({ numerator, denominator }: Rational): boolean {
  // Neither 2 nor 5 divides the denominator more often than it has bits.
  return (numerator * 10n ** BigInt(denominator.toString(16).length * 4)) % denominator === 0n;
}

/** The number itself if it is a decimal. Otherwise it is rounded, but never before the point. */
export function asDecimal(a: Rational): Rational {
  if (isDecimal(a)) return a;
  const size = { numerator: magnitude(a.numerator), denominator: a.denominator };
  const estimate = size.numerator.toString().length - size.denominator.toString().length;
  const digitsBeforePoint = floor(quotient(size, powerOfTen(estimate))) > 0n ? estimate + 1 : estimate;
  return roundedHalfToEven(a, Math.max(0, QUOTIENT_DIGITS - digitsBeforePoint));
}

export function toDouble(a: Rational): number {
  const [numerator, denominator] = [Number(a.numerator), Number(a.denominator)];
  if (Number.isSafeInteger(numerator) && Number.isSafeInteger(denominator)) return numerator / denominator;
  return Number(toDecimal(asDecimal(a)));
}

/** The exact value of a finite double. */
export function ofDouble(double: number): Rational {
  let scaled = double;
  let denominator = 1n;
  for (; !Number.isInteger(scaled); scaled *= 2) denominator *= 2n;
  return { numerator: BigInt(scaled), denominator };
}

/** Reads a finite numeral, which may have an exponent. */
export function ofNumeral(numeral: string): Rational {
  const [mantissa, exponent = '0'] = numeral.split('e');
  const [before, after = ''] = mantissa.split('.');
  return product(whole(BigInt(before + after)), powerOfTen(Number(exponent) - after.length));
}
