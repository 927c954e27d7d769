import { plus, type Rational, whole } from '../../../src/datatypes/sets/rational.js';
import type { BuiltIn, BuiltIns, Literal } from './built-in.js';
import { monthsLiteral, secondsLiteral, splitMonths, splitSeconds } from './duration-forms.js';
import { asDecimal, difference, product, quotient, roundedHalfUp, sum } from './fractions.js';
import { composite, computed } from './modes.js';
import { exact, numberLiteral, withinLimit } from './numbers.js';
import { finiteOf, integerOf, isKind, monthsOf, operandOf, secondsOf } from './values.js';

/** Durations that are a number of one unit. */
interface Scale {
  read(literal: Literal): Rational;
  write(amount: Rational): Literal;
}

const MONTHS: Scale = {
  read: (literal) => whole(monthsOf(literal)),
  write: (months) => monthsLiteral(roundedHalfUp(months)),
};
const SECONDS: Scale = { read: secondsOf, write: secondsLiteral };

const fractionLiteral = (fraction: Rational): Literal => numberLiteral(exact(fraction));

function arithmetic(name: string, { read, write }: Scale): BuiltIns {
  const multiply: BuiltIn = computed(([duration, factor]) => write(product(read(duration), finiteOf(factor))));
  const divide: BuiltIn = computed(([duration, by]) => {
    const isRatio = isKind(operandOf(by), 'duration');
    const [dividend, divisor] = [read(duration), isRatio ? read(by) : finiteOf(by)];
    if (divisor.numerator === 0n) return undefined;
    const result = withinLimit(quotient(dividend, divisor));
    return isRatio ? fractionLiteral(asDecimal(result)) : write(result);
  });
  return {
    [`add${name}s`]: computed((inputs) => write(inputs.map(read).reduce(sum))),
    [`subtract${name}s`]: computed(([a, b]) => write(difference(read(a), read(b)))),
    [`multiply${name}`]: multiply,
    [`multiply${name}s`]: multiply,
    [`divide${name}`]: divide,
    [`divide${name}s`]: divide,
  };
}

/** The part of SWRL, section 8.5, that is about durations alone. */
export const DURATIONS: BuiltIns = {
  yearMonthDuration: composite({
    build: ([years, months]) => monthsLiteral(integerOf(years) * 12n + integerOf(months)),
    split: (duration) => splitMonths(monthsOf(duration)).map(fractionLiteral),
    hasLooseParts: true,
  }),
  dayTimeDuration: composite({
    build: ([days, hours, minutes, seconds]) =>
      secondsLiteral(
        plus(finiteOf(seconds), ((integerOf(days) * 24n + integerOf(hours)) * 60n + integerOf(minutes)) * 60n),
      ),
    split: (duration) => splitSeconds(secondsOf(duration)).map(fractionLiteral),
    hasLooseParts: true,
  }),
  ...arithmetic('YearMonthDuration', MONTHS),
  ...arithmetic('DayTimeDuration', SECONDS),
};
