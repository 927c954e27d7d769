/** An exact fraction with a positive denominator. It is not kept in lowest terms: that takes quadratic time. */
export interface Rational {
  readonly numerator: bigint;
  readonly denominator: bigint;
}

export function whole(numerator: bigint): Rational {
  return { numerator, denominator: 1n };
}

export function compare(a: Rational, b: Rational): number {
  const isAlike = a.denominator === b.denominator;
  const left = isAlike ? a.numerator : a.numerator * b.denominator;
  const right = isAlike ? b.numerator : b.numerator * a.denominator;
  return left < right ? -1 : left > right ? 1 : 0;
}

export function plus(a: Rational, integer: bigint): Rational {
  return { numerator: a.numerator + integer * a.denominator, denominator: a.denominator };
}

/** Division by a positive number that rounds down. */
export function floorDivide(dividend: bigint, divisor: bigint): bigint {
  return (dividend < 0n ? dividend - divisor + 1n : dividend) / divisor;
}

export function floor(a: Rational): bigint {
  return floorDivide(a.numerator, a.denominator);
}

export function ceiling(a: Rational): bigint {
  return -floorDivide(-a.numerator, a.denominator);
}

export function lowestTerms({ numerator, denominator }: Rational): Rational {
  let divisor = denominator;
  for (let rest = (numerator < 0n ? -numerator : numerator) % divisor; rest !== 0n; ) {
    [divisor, rest] = [rest, divisor % rest];
  }
  return { numerator: numerator / divisor, denominator: denominator / divisor };
}

/** Reads digits with an optional sign and an optional point. */
export function ofDecimal(text: string): Rational {
  const point = text.indexOf('.');
  if (point < 0) return whole(BigInt(text));
  return { numerator: BigInt(text.replace('.', '')), denominator: 10n ** BigInt(text.length - point - 1) };
}

/** A loop, because the regular expression for it takes quadratic time on a long run of zeros. */
export function withoutTrailingZeros(digits: string): string {
  let end = digits.length;
  while (end > 0 && digits[end - 1] === '0') end--;
  return digits.slice(0, end);
}

/** The shortest decimal numeral for the number, if it has one. */
export function toDecimal({ numerator, denominator }: Rational): string | undefined {
  if (denominator === 1n) return numerator.toString();
  // Neither 2 nor 5 divides the denominator more often than it has bits.
  const places = denominator.toString(16).length * 4;
  const scaled = (numerator < 0n ? -numerator : numerator) * 10n ** BigInt(places);
  if (scaled % denominator !== 0n) return undefined;
  const digits = (scaled / denominator).toString().padStart(places + 1, '0');
  const fraction = withoutTrailingZeros(digits.slice(-places));
  return `${numerator < 0n ? '-' : ''}${digits.slice(0, -places)}${fraction && `.${fraction}`}`;
}
