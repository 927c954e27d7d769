import { trimmed, XSD } from '../../../src/datatypes/family.js';
import { ofDecimal, plus, type Rational, toDecimal, whole } from '../../../src/datatypes/sets/rational.js';
import { type Literal, numericLiteral } from './built-in.js';
import { asDecimal, magnitude, negated, truncated } from './fractions.js';
import { withinLimit } from './numbers.js';

/** The two never have opposite signs. */
export interface Duration {
  readonly kind: 'duration';
  readonly months: bigint;
  readonly seconds: Rational;
}

const DURATION = `${XSD}duration`;
const FORM =
  /^(-)?P(?!$)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?!$)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d*)?|\.\d+)S)?)?$/;

/** What the lexical forms of each datatype must match, beside the general form. */
const RESTRICTIONS: ReadonlyMap<string, RegExp> = new Map([
  [DURATION, /^/],
  [`${XSD}yearMonthDuration`, /^[^DT]*$/],
  [`${XSD}dayTimeDuration`, /^[^YM]*(?:T|$)/],
]);

export function parseDuration({ lexical, datatype }: Literal): Duration | undefined {
  const match = RESTRICTIONS.get(datatype)?.test(lexical) && FORM.exec(trimmed(lexical));
  if (!match) return undefined;
  const [years, months, days, hours, minutes] = match.slice(2, 7).map((digits) => BigInt(digits ?? 0));
  const seconds = plus(ofDecimal(match[7] ?? '0'), ((days * 24n + hours) * 60n + minutes) * 60n);
  const allMonths = years * 12n + months;
  return {
    kind: 'duration',
    months: match[1] ? -allMonths : allMonths,
    seconds: match[1] ? negated(seconds) : seconds,
  };
}

/** Years and months, each with the sign of the whole. */
export function splitMonths(months: bigint): Rational[] {
  return [whole(months / 12n), whole(months % 12n)];
}

/** Days, hours, minutes and seconds, each with the sign of the whole. */
export function splitSeconds(seconds: Rational): Rational[] {
  const minutes = truncated(seconds) / 60n;
  return [whole(minutes / 1440n), whole((minutes / 60n) % 24n), whole(minutes % 60n), plus(seconds, -minutes * 60n)];
}

function durationLiteral(parts: readonly Rational[], units: string): Literal {
  const fields = parts.map(({ numerator, denominator }, i) =>
    numerator === 0n ? '' : toDecimal({ numerator: magnitude(numerator), denominator }) + units[i],
  );
  const dayEnd = units === 'YM' ? fields.length : 1;
  const time = fields.slice(dayEnd).join('');
  const text = fields.slice(0, dayEnd).join('') + (time && `T${time}`);
  const sign = parts.some(({ numerator }) => numerator < 0n) ? '-' : '';
  return numericLiteral(`${sign}P${text || 'T0S'}`, DURATION);
}

export function monthsLiteral(months: bigint): Literal {
  return durationLiteral(splitMonths(months), 'YM');
}

export function secondsLiteral(seconds: Rational): Literal {
  return durationLiteral(splitSeconds(asDecimal(withinLimit(seconds))), 'DHMS');
}
