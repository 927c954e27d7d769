import { booleans } from '../../../src/datatypes/boolean.js';
import type { Family } from '../../../src/datatypes/family.js';
import { doubles, type FloatingPoint, floats } from '../../../src/datatypes/numbers/floating-point.js';
import { reals } from '../../../src/datatypes/numbers/real.js';
import { ofDecimal, plus, type Rational } from '../../../src/datatypes/sets/rational.js';
import { uris } from '../../../src/datatypes/strings/any-uri.js';
import { plainLiterals } from '../../../src/datatypes/strings/plain-literal.js';
import { type Clock, DATE_CLOCK, DATE_TIME_CLOCK, TIME_CLOCK, YEAR_CLOCK } from '../../../src/datatypes/time/clocks.js';
import { dates, dateTimes, type Moment, times, years } from '../../../src/datatypes/time/temporal.js';
import { literalOf, parseValue } from '../../../src/datatypes/value.js';
import { INTEGER, isNot, type Literal, STRING } from './built-in.js';
import { type Duration, parseDuration } from './duration-forms.js';
import { ofNumeral } from './fractions.js';
import { exact, fractionOf, isFloating, type Numeric, numberLiteral } from './numbers.js';

/** A string or, as XPath promotes it to one, an `xsd:anyURI`. */
interface Text {
  readonly kind: 'text';
  readonly text: string;
  readonly language: string;
}

export interface Time {
  readonly kind: 'time';
  readonly clock: Clock;
  /** The seconds that the local clock shows. */
  readonly reading: Rational;
  /** Minutes ahead of UTC. */
  readonly offset: number | undefined;
  /** The reading in UTC, which is the implicit time zone. */
  readonly instant: Rational;
}

/** What a literal is to the built-ins. Of the `other` values they know only which are the same. */
export type Operand =
  | Numeric
  | Text
  | Time
  | Duration
  | { readonly kind: 'boolean'; readonly isTrue: boolean }
  | { readonly kind: 'other'; readonly key: string };

const SMALL_INTEGER = /^(?:0|-?[1-9]\d{0,14})$/;

const CLOCKS: ReadonlyMap<Family, Clock> = new Map([
  [dateTimes, DATE_TIME_CLOCK],
  [dates, DATE_CLOCK],
  [times, TIME_CLOCK],
  [years, YEAR_CLOCK],
]);

export function parseOperand(literal: Literal): Operand {
  if (literal.datatype === INTEGER && SMALL_INTEGER.test(literal.lexical)) return Number(literal.lexical);
  const value = parseValue({ lexical: literal.lexical, datatype: literal.datatype, language: literal.language ?? '' });
  const { family } = value;
  if (family === floats || family === doubles) {
    return { kind: family === floats ? 'float' : 'double', number: (value as FloatingPoint).number };
  }
  const clock = CLOCKS.get(family);
  if (clock) {
    const { offset, reading: text } = value as Moment;
    const reading = clock.read(text);
    return { kind: 'time', clock, reading, offset, instant: plus(reading, BigInt((offset ?? 0) * -60)) };
  }
  const { lexical, language } = literalOf(value);
  if (family === reals) {
    const [numerator, denominator] = lexical.split('/');
    return exact(denominator ? { numerator: BigInt(numerator), denominator: BigInt(denominator) } : ofDecimal(lexical));
  }
  if (family === plainLiterals || family === uris) return { kind: 'text', text: lexical, language };
  if (family === booleans) return { kind: 'boolean', isTrue: lexical === 'true' };
  return parseDuration(literal) ?? { kind: 'other', key: value.key };
}

const operands = new WeakMap<Literal, Operand>();

export function operandOf(literal: Literal): Operand {
  // Most plain strings are met only once.
  if (literal.datatype === STRING) return { kind: 'text', text: literal.lexical, language: '' };
  let operand = operands.get(literal);
  if (operand === undefined) {
    operand = parseOperand(literal);
    operands.set(literal, operand);
  }
  return operand;
}

export function isNumeric(operand: Operand): operand is Numeric {
  return (
    typeof operand === 'number' || operand.kind === 'exact' || operand.kind === 'double' || operand.kind === 'float'
  );
}

export function isKind<Kind extends Exclude<Operand, number>['kind']>(
  operand: Operand,
  kind: Kind,
): operand is Extract<Operand, { kind: Kind }> {
  return typeof operand !== 'number' && operand.kind === kind;
}

export function numberOf(literal: Literal): Numeric {
  const operand = operandOf(literal);
  if (isNumeric(operand)) return operand;
  throw isNot(literal, 'a number');
}

export function textOf(literal: Literal): string {
  const operand = operandOf(literal);
  if (isKind(operand, 'text')) return operand.text;
  throw isNot(literal, 'a string');
}

export function monthsOf(literal: Literal): bigint {
  const operand = operandOf(literal);
  if (isKind(operand, 'duration') && operand.seconds.numerator === 0n) return operand.months;
  throw isNot(literal, 'a duration of years and months');
}

export function secondsOf(literal: Literal): Rational {
  const operand = operandOf(literal);
  if (isKind(operand, 'duration') && operand.months === 0n) return operand.seconds;
  throw isNot(literal, 'a duration of days and time');
}

/** A float or a double counts as the shortest decimal that stands for it, so 2.1e0 is 2.1. */
export function finiteOf(literal: Literal): Rational {
  const number = numberOf(literal);
  if (!isFloating(number)) return fractionOf(number);
  if (!Number.isFinite(number.number)) throw isNot(literal, 'a finite number');
  return ofNumeral(numberLiteral(number).lexical);
}

export function integerOf(literal: Literal): bigint {
  const { numerator, denominator } = finiteOf(literal);
  if (numerator % denominator !== 0n) throw isNot(literal, 'an integer');
  return numerator / denominator;
}
