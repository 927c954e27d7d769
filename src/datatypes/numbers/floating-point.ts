import { AND, type Family, trimmed, typedLiteral, type Value, XSD } from '../family.js';
import { BOUNDS, between, bounded, countIntegers, eachInteger, integersIn } from '../sets/interval.js';
import { compare, ofDecimal, whole } from '../sets/rational.js';
import { type Layout, Strata } from '../sets/strata.js';

export interface FloatingPoint extends Value {
  readonly number: number;
}

/** An IEEE 754 binary format. The bits of a non-negative number count the numbers below it. */
interface Format {
  readonly name: string;
  toBits(magnitude: number): bigint;
  fromBits(bits: bigint): number;
  /** The number nearest to an unsigned numeral, ties to even. */
  round(numeral: string): number;
}

const view = new DataView(new ArrayBuffer(8));

const DOUBLE: Format = {
  name: 'double',
  toBits(magnitude) {
    view.setFloat64(0, magnitude);
    return view.getBigUint64(0);
  },
  fromBits(bits) {
    view.setBigUint64(0, bits);
    return view.getFloat64(0);
  },
  round: Number,
};

const FLOAT: Format = {
  name: 'float',
  toBits(magnitude) {
    view.setFloat32(0, magnitude);
    return BigInt(view.getUint32(0));
  },
  fromBits(bits) {
    view.setUint32(0, Number(bits));
    return view.getFloat32(0);
  },
  round(numeral) {
    const double = Number(numeral);
    const near = Math.fround(double);
    if (near === double) return near;
    // Rounding twice goes wrong only if the double falls midway between two floats. Then the digits decide.
    const far = FLOAT.fromBits(FLOAT.toBits(near) + (near < double ? 1n : -1n));
    const [below, above] = near < far ? [near, far] : [far, near];
    if ((below + Math.min(above, 2 ** 128)) / 2 !== double) return near;
    const [mantissa, exponent = '0'] = numeral.split(/e/i);
    const { numerator, denominator } = ofDecimal(mantissa);
    const power = 10n ** BigInt(Math.abs(Number(exponent)));
    const exact = exponent.startsWith('-')
      ? { numerator, denominator: denominator * power }
      : { numerator: numerator * power, denominator };
    const order = compare(exact, { numerator: BigInt(double * 2 ** 150), denominator: 1n << 150n });
    return order === 0 ? near : order < 0 ? below : above;
  },
};

const FORM = /^(?:[+-]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?|INF)|NaN)$/;
const ORDERED = 0;
const NOT_A_NUMBER = 1;

export function numeralOf(number: number): string {
  return Object.is(number, -0) ? '-0' : String(number).replace('Infinity', 'INF');
}

function floatingPoint(format: Format): Family<FloatingPoint> {
  const iri = XSD + format.name;
  const prefix = `${format.name}:`;
  const make = (number: number): FloatingPoint => ({ key: prefix + numeralOf(number), opaque: false, family, number });

  // Consecutive numbers have consecutive ranks: -0 has the rank -1, and +0 the rank 0.
  const rank = (number: number): bigint =>
    number < 0 || Object.is(number, -0) ? -1n - format.toBits(-number) : format.toBits(number);
  const ofRank = (n: bigint): number => (n < 0n ? -format.fromBits(-1n - n) : format.fromBits(n));

  const layout: Layout<FloatingPoint> = {
    stratum: ({ number }) => (Number.isNaN(number) ? NOT_A_NUMBER : ORDERED),
    place: ({ number }) => ({ point: whole(Number.isNaN(number) ? 0n : rank(number)), after: false }),
    count: (stratum, interval) => (stratum === ORDERED ? countIntegers(integersIn(interval)) : 1),
    *values(stratum, interval) {
      if (stratum === NOT_A_NUMBER) yield make(Number.NaN);
      else for (const n of eachInteger(integersIn(interval))) yield make(ofRank(n));
    },
  };

  const parse = (lexical: string): FloatingPoint | undefined => {
    const text = trimmed(lexical);
    if (!FORM.test(text)) return undefined;
    if (text === 'NaN') return make(Number.NaN);
    const numeral = text[0] === '-' || text[0] === '+' ? text.slice(1) : text;
    const magnitude = numeral === 'INF' ? Infinity : format.round(numeral);
    return make(text[0] === '-' ? -magnitude : magnitude);
  };

  const all = Strata.of(layout, [between(rank(-Infinity), rank(Infinity)), {}]);
  const family: Family<FloatingPoint> = {
    all,
    datatypes: [{ iri, parse, isValid: (lexical) => FORM.test(trimmed(lexical)), region: () => all }],
    facet(facet, value) {
      const bound = BOUNDS.get(facet);
      if (!bound || value.family !== family) return undefined;
      const { number } = value as FloatingPoint;
      if (Number.isNaN(number)) return Strata.of(layout, [undefined, undefined]);
      // The two zeros are equal, though not identical, so no bound separates them.
      const edge = number !== 0 ? number : bound.isLower === bound.isInclusive ? -0 : 0;
      return Strata.of(layout, [bounded(bound, whole(rank(edge))), undefined]).combine(all, AND);
    },
    literal({ number }) {
      for (let digits = 1; format === FLOAT && number !== 0 && Number.isFinite(number) && digits <= 9; digits++) {
        const numeral = numeralOf(Number(number.toPrecision(digits)));
        if (parse(numeral)?.number === number) return typedLiteral(numeral, iri);
      }
      return typedLiteral(numeralOf(number), iri);
    },
  };
  return family;
}

export const floats: Family = floatingPoint(FLOAT);
export const doubles: Family = floatingPoint(DOUBLE);
