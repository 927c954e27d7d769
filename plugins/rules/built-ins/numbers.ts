import { OWL, typedLiteral, XSD } from '../../../src/datatypes/family.js';
import { numeralOf } from '../../../src/datatypes/numbers/floating-point.js';
import { compare, lowestTerms, type Rational, toDecimal, whole } from '../../../src/datatypes/sets/rational.js';
import { literalOf, parseValue } from '../../../src/datatypes/value.js';
import { INTEGER, type Literal, MAX_DIGITS, numericLiteral, tooManyDigits } from './built-in.js';
import { magnitude, toDouble } from './fractions.js';

interface Exact extends Rational {
  readonly kind: 'exact';
}

export interface Floating {
  readonly kind: 'float' | 'double';
  readonly number: number;
}

/** A plain `number` is a safe integer other than -0. It spares the common case all work on `bigint`s. */
export type Numeric = number | Exact | Floating;

const DECIMAL = `${XSD}decimal`;
const FLOAT = `${XSD}float`;
const DOUBLE = `${XSD}double`;

/** Leaves room for a fraction that is within the limit once it is reduced. */
const MAX_TERM = 10n ** BigInt(2 * MAX_DIGITS);

export function exact({ numerator, denominator }: Rational): Numeric {
  if (denominator === 1n && Number.isSafeInteger(Number(numerator))) return Number(numerator);
  return { kind: 'exact', numerator, denominator };
}

export function withinLimit(fraction: Rational): Rational {
  if (magnitude(fraction.numerator) > MAX_TERM || fraction.denominator > MAX_TERM) throw tooManyDigits();
  return fraction;
}

export function floating(kind: Floating['kind'], number: number): Floating {
  return { kind, number: kind === 'float' ? Math.fround(number) : number };
}

export function isFloating(a: Numeric): a is Floating {
  return typeof a !== 'number' && a.kind !== 'exact';
}

export function fractionOf(a: number | Exact): Rational {
  return typeof a === 'number' ? whole(BigInt(a)) : a;
}

/** The type to which XPath promotes two numbers, of which one at least is floating. */
export function commonKind(a: Numeric, b: Numeric): Floating['kind'] {
  return (isFloating(a) && a.kind === 'double') || (isFloating(b) && b.kind === 'double') ? 'double' : 'float';
}

export function promoted(a: Numeric, kind: Floating['kind']): number {
  const double = typeof a === 'number' ? a : a.kind === 'exact' ? toDouble(a) : a.number;
  return kind === 'float' ? Math.fround(double) : double;
}

/** Negative, zero or positive, or NaN if one of them is. */
export function compareNumbers(a: Numeric, b: Numeric): number {
  if (!isFloating(a) && !isFloating(b)) return compare(fractionOf(a), fractionOf(b));
  const kind = commonKind(a, b);
  const [x, y] = [promoted(a, kind), promoted(b, kind)];
  return x === y ? 0 : x - y;
}

/** An exact number gets the narrowest of `xsd:integer`, `xsd:decimal` and `owl:rational`. */
export function numberLiteral(a: Numeric): Literal {
  if (typeof a === 'number') return { lexical: String(a), datatype: INTEGER };
  if (a.kind === 'exact') {
    const decimal = toDecimal(withinLimit(a));
    if (decimal !== undefined) return numericLiteral(decimal, decimal.includes('.') ? DECIMAL : INTEGER);
    const { numerator, denominator } = lowestTerms(a);
    return numericLiteral(`${numerator}/${denominator}`, `${OWL}rational`);
  }
  const numeral = numeralOf(a.number);
  if (a.kind === 'double') return { lexical: numeral, datatype: DOUBLE };
  return { lexical: literalOf(parseValue(typedLiteral(numeral, FLOAT))).lexical, datatype: FLOAT };
}
