import { type Datatype, type Family, trimmed, typedLiteral, type Value, XSD } from '../family.js';
import { BOUNDS, bounded, shifted } from '../sets/interval.js';
import { plus, type Rational } from '../sets/rational.js';
import { type Layout, Strata } from '../sets/strata.js';
import { type Clock, DATE_CLOCK, DATE_TIME_CLOCK, TIME_CLOCK, twoDigits, YEAR_CLOCK } from './clocks.js';

/** A clock reading and its offset. One instant under two offsets is two values, which no facet tells apart. */
export interface Moment extends Value {
  /** In canonical form. */
  readonly reading: string;
  /** Minutes ahead of UTC. */
  readonly offset: number | undefined;
}

const ZONED = 0;
const LOCAL = 1;
const MAX_OFFSET = 14 * 60;
const OFFSET_FORM = /^[+-](?:(?:0\d|1[0-3]):[0-5]\d|14:00)$/;

export function writeOffset(offset: number | undefined): string {
  if (offset === undefined) return '';
  if (offset === 0) return 'Z';
  const minutes = Math.abs(offset);
  return `${offset < 0 ? '-' : '+'}${twoDigits(Math.floor(minutes / 60))}:${twoDigits(minutes % 60)}`;
}

export function splitOffset(text: string): [reading: string, offset: number | undefined] {
  if (text.endsWith('Z')) return [text.slice(0, -1), 0];
  const end = text.slice(-6);
  if (!OFFSET_FORM.test(end)) return [text, undefined];
  const minutes = Number(end.slice(1, 3)) * 60 + Number(end.slice(4));
  return [text.slice(0, -6), end[0] === '-' ? 0 - minutes : minutes];
}

function* offsetsOf(stratum: number): Iterable<number | undefined> {
  yield stratum === LOCAL ? undefined : 0;
  for (let minutes = 1; stratum === ZONED && minutes <= MAX_OFFSET; minutes++) yield* [minutes, -minutes];
}

function inSeconds(offset: number | undefined): bigint {
  return BigInt((offset ?? 0) * 60);
}

/** `zonedName` names the subtype that requires an offset. */
function temporal(clock: Clock, zonedName?: string): Family<Moment> {
  const make = (reading: string, offset: number | undefined): Moment => ({
    key: `${clock.name}:${reading}${writeOffset(offset)}`,
    opaque: false,
    family,
    reading,
    offset,
  });
  const instant = ({ reading, offset }: Moment): Rational => plus(clock.read(reading), -inSeconds(offset));

  const layout: Layout<Moment> = {
    stratum: ({ offset }) => (offset === undefined ? LOCAL : ZONED),
    place: (value) => ({ point: instant(value), after: false }),
    count(stratum, interval, limit) {
      let total = 0;
      for (const offset of offsetsOf(stratum)) {
        total += clock.count(shifted(interval, inSeconds(offset)));
        if (total >= limit) break;
      }
      return total;
    },
    *values(stratum, interval) {
      for (const offset of offsetsOf(stratum)) {
        for (const seconds of clock.readings(shifted(interval, inSeconds(offset))))
          yield make(clock.write(seconds), offset);
      }
    },
  };

  const datatype = (name: string, needsOffset: boolean): Datatype => ({
    iri: XSD + name,
    parse(lexical) {
      const [text, offset] = splitOffset(trimmed(lexical));
      const reading = needsOffset && offset === undefined ? undefined : clock.canonical(text);
      return reading === undefined ? undefined : make(reading, offset);
    },
    region: () => (needsOffset ? Strata.of(layout, [{}, undefined]) : family.all),
  });

  const family: Family<Moment> = {
    all: Strata.of(layout, [{}, {}]),
    datatypes: [datatype(clock.name, false), ...(zonedName ? [datatype(zonedName, true)] : [])],
    facet(facet, value) {
      const bound = BOUNDS.get(facet);
      if (!bound || value.family !== family) return undefined;
      const point = instant(value as Moment);
      const alike = bounded(bound, point);
      // A value with an offset and one without are ordered only if every offset would order them the same way.
      const margin = inSeconds(bound.isLower ? MAX_OFFSET : -MAX_OFFSET);
      const unlike = bounded({ ...bound, isInclusive: false }, plus(point, margin));
      return Strata.of(layout, layout.stratum(value as Moment) === ZONED ? [alike, unlike] : [unlike, alike]);
    },
    literal: ({ reading, offset }) => typedLiteral(reading + writeOffset(offset), XSD + clock.name),
  };
  return family;
}

export const dateTimes: Family = temporal(DATE_TIME_CLOCK, 'dateTimeStamp');
export const dates: Family = temporal(DATE_CLOCK);
export const times: Family = temporal(TIME_CLOCK);
export const years: Family = temporal(YEAR_CLOCK);
