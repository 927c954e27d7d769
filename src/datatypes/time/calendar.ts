import { floorDivide } from '../sets/rational.js';

/** A day of the proleptic Gregorian calendar, in which the year 0 is 1 BCE. */
export interface CalendarDay {
  readonly year: bigint;
  readonly month: number;
  readonly day: number;
}

const DAYS_IN_MONTH = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
const DAYS_IN_400_YEARS = 146_097n;

export function daysInMonth(year: bigint, month: number): number {
  const isLeapMonth = month === 2 && year % 4n === 0n && (year % 100n !== 0n || year % 400n === 0n);
  return isLeapMonth ? 29 : DAYS_IN_MONTH[month - 1];
}

/** The days since 0000-01-01. */
export function dayNumber({ year, month, day }: CalendarDay): bigint {
  let daysInYear = day - 1;
  for (let earlier = 1; earlier < month; earlier++) daysInYear += daysInMonth(year, earlier);
  const leapDays = floorDivide(year + 3n, 4n) - floorDivide(year + 99n, 100n) + floorDivide(year + 399n, 400n);
  return year * 365n + leapDays + BigInt(daysInYear);
}

export function calendarDay(number: bigint): CalendarDay {
  // The estimate from the mean length of a year is off by at most one.
  let year = floorDivide(number * 400n, DAYS_IN_400_YEARS) + 1n;
  while (dayNumber({ year, month: 1, day: 1 }) > number) year--;
  let day = Number(number - dayNumber({ year, month: 1, day: 1 })) + 1;
  let month = 1;
  while (day > daysInMonth(year, month)) day -= daysInMonth(year, month++);
  return { year, month, day };
}
