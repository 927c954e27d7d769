import {
  between,
  countIntegers,
  eachFraction,
  eachInteger,
  type Interval,
  integersIn,
  isVoid,
  onlyPoint,
  overlap,
} from '../sets/interval.js';
import {
  floor,
  floorDivide,
  ofDecimal,
  plus,
  type Rational,
  toDecimal,
  whole,
  withoutTrailingZeros,
} from '../sets/rational.js';
import { calendarDay, dayNumber, daysInMonth } from './calendar.js';

/** The readings of one temporal datatype, without their time zone offsets. A reading is a number of seconds. */
export interface Clock {
  readonly name: string;
  /** The canonical form of a reading, if it is valid. */
  canonical(text: string): string | undefined;
  /** The reading of a canonical form. */
  read(text: string): Rational;
  write(seconds: Rational): string;
  count(interval: Interval): number;
  readings(interval: Interval): Iterable<Rational>;
}

const DAY = 86_400n;
const YEAR_FORM = /^-?(?:[1-9]\d{3,}|0\d{3})$/;
const MONTH_AND_DAY_FORM = /^-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\d|3[01])$/;
const TIME_FORM = /^(?:(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?|24:00:00(?:\.0+)?)$/;

export function twoDigits(number: number): string {
  return String(number).padStart(2, '0');
}

function writeYear(year: bigint): string {
  return (year < 0n ? '-' : '') + (year < 0n ? -year : year).toString().padStart(4, '0');
}

/** Counts and lists readings that are numbered by the integers. `indexAt` gives the last one up to a second. */
function discrete(
  start: (index: bigint) => bigint,
  indexAt: (second: bigint) => bigint,
): Pick<Clock, 'count' | 'readings'> {
  const indices = (interval: Interval): { first?: bigint; last?: bigint } => {
    const { first, last } = integersIn(interval);
    return {
      first: first === undefined ? undefined : indexAt(first - 1n) + 1n,
      last: last === undefined ? undefined : indexAt(last),
    };
  };
  return {
    count: (interval) => countIntegers(indices(interval)),
    *readings(interval) {
      for (const index of eachInteger(indices(interval))) yield whole(start(index));
    },
  };
}

/** Counts and lists readings that are all the decimals in a span. Facets are decimals too. */
function dense(span: Interval): Pick<Clock, 'count' | 'readings'> {
  return {
    count(interval) {
      const part = overlap(interval, span);
      return isVoid(part) ? 0 : onlyPoint(part) ? 1 : Infinity;
    },
    readings(interval) {
      const part = overlap(interval, span);
      const point = onlyPoint(part);
      return isVoid(part) ? [] : point ? [point] : eachFraction(part);
    },
  };
}

const yearStart = (year: bigint): bigint => dayNumber({ year, month: 1, day: 1 }) * DAY;
const yearAt = (second: bigint): bigint => calendarDay(floorDivide(second, DAY)).year;

export const YEAR_CLOCK: Clock = {
  name: 'gYear',
  canonical: (text) => (text === '-0000' ? '0000' : YEAR_FORM.test(text) ? text : undefined),
  read: (text) => whole(yearStart(BigInt(text))),
  write: (seconds) => writeYear(yearAt(floor(seconds))),
  ...discrete(yearStart, yearAt),
};

export const DATE_CLOCK: Clock = {
  name: 'date',
  canonical(text) {
    const year = YEAR_CLOCK.canonical(text.slice(0, -6));
    const rest = text.slice(-6);
    if (year === undefined || !MONTH_AND_DAY_FORM.test(rest)) return undefined;
    const day = Number(rest.slice(4));
    // The last four digits tell a leap year.
    return day <= 28 || day <= daysInMonth(BigInt(year.slice(-4)), Number(rest.slice(1, 3))) ? year + rest : undefined;
  },
  read: (text) =>
    whole(
      DAY *
        dayNumber({ year: BigInt(text.slice(0, -6)), month: Number(text.slice(-5, -3)), day: Number(text.slice(-2)) }),
    ),
  write(seconds) {
    const { year, month, day } = calendarDay(floorDivide(floor(seconds), DAY));
    return `${writeYear(year)}-${twoDigits(month)}-${twoDigits(day)}`;
  },
  ...discrete(
    (day) => day * DAY,
    (second) => floorDivide(second, DAY),
  ),
};

export const TIME_CLOCK: Clock = {
  name: 'time',
  canonical(text) {
    if (!TIME_FORM.test(text)) return undefined;
    if (text.startsWith('24')) return '00:00:00';
    const fraction = withoutTrailingZeros(text.slice(9));
    return text.slice(0, fraction ? 9 + fraction.length : 8);
  },
  read: (text) =>
    plus(ofDecimal(text.slice(6)), BigInt(Number(text.slice(0, 2)) * 3600 + Number(text.slice(3, 5)) * 60)),
  write(seconds) {
    const second = floor(seconds);
    const inDay = Number(second - floorDivide(second, DAY) * DAY);
    const fields = [Math.floor(inDay / 3600), Math.floor(inDay / 60) % 60, inDay % 60];
    return fields.map(twoDigits).join(':') + (toDecimal(plus(seconds, -second)) as string).slice(1);
  },
  ...dense(between(0n, DAY - 1n)),
};

export const DATE_TIME_CLOCK: Clock = {
  name: 'dateTime',
  canonical(text) {
    const split = text.indexOf('T');
    const date = split < 0 ? undefined : DATE_CLOCK.canonical(text.slice(0, split));
    const time = TIME_CLOCK.canonical(text.slice(split + 1));
    if (date === undefined || time === undefined) return undefined;
    return `${text.startsWith('24', split + 1) ? DATE_CLOCK.write(plus(DATE_CLOCK.read(date), DAY)) : date}T${time}`;
  },
  read(text) {
    const [date, time] = text.split('T');
    return plus(TIME_CLOCK.read(time), DATE_CLOCK.read(date).numerator);
  },
  write: (seconds) => `${DATE_CLOCK.write(seconds)}T${TIME_CLOCK.write(seconds)}`,
  ...dense({}),
};
