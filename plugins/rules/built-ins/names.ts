/** How many arguments a built-in takes, and which of them it can bind. */
export interface Signature {
  readonly least: number;
  readonly most: number;
  /** Whether it can work out the arguments that are not bound from those that are. True when all are bound. */
  canSolve(isBound: readonly boolean[]): boolean;
}

type Mode = Signature['canSolve'];

const tests: Mode = (isBound) => !isBound.includes(false);
const bindsFirst: Mode = (isBound) => !isBound.includes(false, 1);
const bindsEither: Mode = (isBound) => isBound.includes(true);
const buildsOrSplits: Mode = (isBound) => isBound[0] || bindsFirst(isBound);

const TABLE: readonly (readonly [canSolve: Mode, least: number, most: number, names: string])[] = [
  [bindsEither, 2, 2, 'equal booleanNot unaryPlus unaryMinus'],
  [tests, 2, 2, 'notEqual lessThan lessThanOrEqual greaterThan greaterThanOrEqual'],

  [bindsFirst, 2, Infinity, 'add multiply'],
  [bindsFirst, 3, 3, 'subtract divide integerDivide mod pow'],
  [bindsFirst, 2, 2, 'abs ceiling floor round sin cos tan'],
  [bindsFirst, 2, 3, 'roundHalfToEven'],

  [tests, 2, 2, 'stringEqualIgnoreCase contains containsIgnoreCase startsWith endsWith'],
  [bindsFirst, 1, Infinity, 'stringConcat'],
  [bindsFirst, 2, 2, 'stringLength normalizeSpace upperCase lowerCase'],
  [bindsFirst, 3, 3, 'substringBefore substringAfter'],
  [bindsFirst, 3, 4, 'substring tokenize'],
  [bindsFirst, 4, 4, 'translate'],
  [tests, 2, 3, 'matches'],
  [bindsFirst, 4, 5, 'replace'],

  [buildsOrSplits, 3, 3, 'yearMonthDuration'],
  [buildsOrSplits, 5, 5, 'dayTimeDuration'],
  [buildsOrSplits, 4, 5, 'date time'],
  [buildsOrSplits, 7, 8, 'dateTime'],
  [bindsFirst, 2, Infinity, 'addYearMonthDurations addDayTimeDurations'],
  [bindsFirst, 3, 3, 'subtractYearMonthDurations subtractDayTimeDurations subtractDates subtractTimes'],
  // Tools disagree on whether these four end in an s.
  [bindsFirst, 3, 3, 'multiplyYearMonthDuration divideYearMonthDuration multiplyDayTimeDuration divideDayTimeDuration'],
  [bindsFirst, 3, 3, 'multiplyYearMonthDurations divideYearMonthDurations'],
  [bindsFirst, 3, 3, 'multiplyDayTimeDurations divideDayTimeDurations'],
  [bindsFirst, 3, 3, 'addYearMonthDurationToDateTime subtractYearMonthDurationFromDateTime'],
  [bindsFirst, 3, 3, 'addDayTimeDurationToDateTime subtractDayTimeDurationFromDateTime'],
  [bindsFirst, 3, 3, 'addYearMonthDurationToDate subtractYearMonthDurationFromDate'],
  [bindsFirst, 3, 3, 'addDayTimeDurationToDate subtractDayTimeDurationFromDate'],
  [bindsFirst, 3, 3, 'addDayTimeDurationToTime subtractDayTimeDurationFromTime'],
  [bindsFirst, 3, 3, 'subtractDateTimesYieldingYearMonthDuration subtractDateTimesYieldingDayTimeDuration'],

  [bindsFirst, 3, 3, 'resolveURI'],
  [buildsOrSplits, 7, 7, 'anyURI'],
];

/** The built-ins by local name, such as `add`. */
export const SIGNATURES: ReadonlyMap<string, Signature> = new Map(
  TABLE.flatMap(([canSolve, least, most, names]) =>
    names.split(' ').map((name): [string, Signature] => [name, { least, most, canSolve }]),
  ),
);
