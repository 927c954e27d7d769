import { XSD } from '../../../src/datatypes/family.js';
import { compare, floor, floorDivide, plus, type Rational, whole } from '../../../src/datatypes/sets/rational.js';
import { calendarDay, dayNumber, daysInMonth } from '../../../src/datatypes/time/calendar.js';
import { type Clock, DATE_CLOCK, DATE_TIME_CLOCK, TIME_CLOCK } from '../../../src/datatypes/time/clocks.js';
import { splitOffset, writeOffset } from '../../../src/datatypes/time/temporal.js';
import { type BuiltIn, type BuiltIns, isNot, type Literal, numericLiteral, stringLiteral } from './built-in.js';
import { monthsLiteral, secondsLiteral, splitSeconds } from './duration-forms.js';
import { asDecimal, difference, sum } from './fractions.js';
import { composite, computed } from './modes.js';
import { exact, numberLiteral } from './numbers.js';
import { isResult } from './order.js';
import { finiteOf, integerOf, isKind, monthsOf, operandOf, secondsOf, type Time, textOf } from './values.js';

const DAY = 86_400n;

const dayOf = (reading: Rational): bigint => floorDivide(floor(reading), DAY);

function timeOf(literal: Literal, clock: Clock): Time {
  const operand = operandOf(literal);
  if (isKind(operand, 'time') && operand.clock === clock) return operand;
  throw isNot(literal, `an xsd:${clock.name}`);
}

/** A date drops the time of day, and a time the day. */
function timeLiteral(clock: Clock, reading: Rational, offset: number | undefined): Literal {
  return numericLiteral(clock.write(reading) + writeOffset(offset), XSD + clock.name);
}

/** The empty string stands for no time zone. */
function offsetOf(zone: Literal): number | undefined {
  const [rest, offset] = splitOffset(textOf(zone));
  if (rest !== '') throw isNot(zone, 'a time zone such as "Z" or "+01:00"');
  return offset;
}

/** Three numbers that give a part of a reading. */
interface Fields {
  /** The seconds that they stand for, unless they are out of range. */
  join(fields: readonly Literal[]): Rational | undefined;
  split(reading: Rational): Rational[];
}

const DATE_FIELDS: Fields = {
  join(fields) {
    const [year, month, day] = [integerOf(fields[0]), Number(integerOf(fields[1])), Number(integerOf(fields[2]))];
    const exists = month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month);
    return exists ? whole(dayNumber({ year, month, day }) * DAY) : undefined;
  },
  split(reading) {
    const { year, month, day } = calendarDay(dayOf(reading));
    return [year, BigInt(month), BigInt(day)].map(whole);
  },
};

const TIME_FIELDS: Fields = {
  join(fields) {
    const [hour, minute, second] = [integerOf(fields[0]), integerOf(fields[1]), asDecimal(finiteOf(fields[2]))];
    const isBelow = (n: bigint, end: bigint): boolean => n >= 0n && n < end;
    const exists = isBelow(hour, 24n) && isBelow(minute, 60n) && isBelow(floor(second), 60n);
    return exists ? plus(second, (hour * 60n + minute) * 60n) : undefined;
  },
  split: (reading) => splitSeconds(plus(reading, -dayOf(reading) * DAY)).slice(1),
};

/** The arguments are the value, the fields of each group, and an optional time zone. */
function madeOf(clock: Clock, groups: readonly Fields[]): BuiltIn {
  const zoneIndex = 3 * groups.length;
  return composite({
    build(parts) {
      const readings = groups.map((fields, i) => fields.join(parts.slice(3 * i)));
      const offset = parts[zoneIndex] && offsetOf(parts[zoneIndex]);
      if (!readings.every((reading) => reading !== undefined)) return undefined;
      return timeLiteral(clock, readings.reduce(sum), offset);
    },
    split(literal) {
      const operand = operandOf(literal);
      const isDateTime = isKind(operand, 'time') && operand.clock === DATE_TIME_CLOCK;
      const { reading, offset } = isDateTime ? operand : timeOf(literal, clock);
      const numbers = groups.flatMap((fields) => fields.split(reading));
      return [...numbers.map((number) => numberLiteral(exact(number))), stringLiteral(writeOffset(offset))];
    },
    isPart: (argument, part, i) => (i === zoneIndex ? offsetOf(argument) === offsetOf(part) : isResult(argument, part)),
    hasLooseParts: false,
  });
}

function monthNumber(reading: Rational): bigint {
  const { year, month } = calendarDay(dayOf(reading));
  return year * 12n + BigInt(month - 1);
}

/** A day that the new month lacks becomes its last. */
function plusMonths(reading: Rational, months: bigint): Rational {
  const number = monthNumber(reading) + months;
  const year = floorDivide(number, 12n);
  const month = Number(number - year * 12n) + 1;
  const day = Math.min(calendarDay(dayOf(reading)).day, daysInMonth(year, month));
  return plus(reading, (dayNumber({ year, month, day }) - dayOf(reading)) * DAY);
}

/** The whole months from one time to another, by the calendar in the time zone of the earlier. */
function monthsBetween(from: Time, to: Time): bigint {
  if (compare(from.instant, to.instant) > 0) return -monthsBetween(to, from);
  const end = sum(from.reading, difference(to.instant, from.instant));
  const months = monthNumber(end) - monthNumber(from.reading);
  return compare(plusMonths(from.reading, months), end) > 0 ? months - 1n : months;
}

type Shift = (reading: Rational, duration: Literal) => Rational;

const addMonths: Shift = (reading, duration) => plusMonths(reading, monthsOf(duration));
const subtractMonths: Shift = (reading, duration) => plusMonths(reading, -monthsOf(duration));
const addSeconds: Shift = (reading, duration) => sum(reading, secondsOf(duration));
const subtractSeconds: Shift = (reading, duration) => difference(reading, secondsOf(duration));

function shifted(clock: Clock, shift: Shift): BuiltIn {
  return computed(([time, duration]) => {
    const { reading, offset } = timeOf(time, clock);
    return timeLiteral(clock, shift(reading, duration), offset);
  });
}

function elapsed(clock: Clock): BuiltIn {
  return computed(([to, from]) => secondsLiteral(difference(timeOf(to, clock).instant, timeOf(from, clock).instant)));
}

/** The part of SWRL, section 8.5, that is about dates and times. */
export const DATES: BuiltIns = {
  dateTime: madeOf(DATE_TIME_CLOCK, [DATE_FIELDS, TIME_FIELDS]),
  date: madeOf(DATE_CLOCK, [DATE_FIELDS]),
  time: madeOf(TIME_CLOCK, [TIME_FIELDS]),
  subtractDates: elapsed(DATE_CLOCK),
  subtractTimes: elapsed(TIME_CLOCK),
  subtractDateTimesYieldingDayTimeDuration: elapsed(DATE_TIME_CLOCK),
  subtractDateTimesYieldingYearMonthDuration: computed(([to, from]) =>
    monthsLiteral(monthsBetween(timeOf(from, DATE_TIME_CLOCK), timeOf(to, DATE_TIME_CLOCK))),
  ),
  addYearMonthDurationToDateTime: shifted(DATE_TIME_CLOCK, addMonths),
  subtractYearMonthDurationFromDateTime: shifted(DATE_TIME_CLOCK, subtractMonths),
  addDayTimeDurationToDateTime: shifted(DATE_TIME_CLOCK, addSeconds),
  subtractDayTimeDurationFromDateTime: shifted(DATE_TIME_CLOCK, subtractSeconds),
  addYearMonthDurationToDate: shifted(DATE_CLOCK, addMonths),
  subtractYearMonthDurationFromDate: shifted(DATE_CLOCK, subtractMonths),
  addDayTimeDurationToDate: shifted(DATE_CLOCK, addSeconds),
  subtractDayTimeDurationFromDate: shifted(DATE_CLOCK, subtractSeconds),
  addDayTimeDurationToTime: shifted(TIME_CLOCK, addSeconds),
  subtractDayTimeDurationFromTime: shifted(TIME_CLOCK, subtractSeconds),
};
