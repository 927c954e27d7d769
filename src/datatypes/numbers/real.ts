import { OxowlError } from '../../base/errors.js';
import { type Datatype, type Family, OWL, trimmed, typedLiteral, type Value, XSD } from '../family.js';
import {
  BOUNDS,
  between,
  bounded,
  countIntegers,
  eachFraction,
  eachInteger,
  type Interval,
  integersIn,
  onlyPoint,
} from '../sets/interval.js';
import {
  compare,
  lowestTerms,
  ofDecimal,
  type Rational,
  toDecimal,
  whole,
  withoutTrailingZeros,
} from '../sets/rational.js';
import { type Layout, Strata } from '../sets/strata.js';

// The strata, each without the ones before it.
const INTEGER = 0;
const DECIMAL = 1;
const RATIONAL = 2;
const IRRATIONAL = 3;

/** Bringing an `owl:rational` to lowest terms takes time quadratic in this. */
const MAX_DENOMINATOR_DIGITS = 10_000;

/**
 * A real number. No literal and no facet names an irrational one, so one that is sampled is given by a rational
 * `point`, and is taken to lie above it but below every greater rational that is ever mentioned.
 */
class Real implements Value {
  readonly key: string;
  readonly opaque = false;
  readonly family: Family = reals;
  readonly stratum: number;
  /** The canonical decimal numeral, or else the fraction in lowest terms. */
  readonly text: string;
  #point: Rational | undefined;

  constructor(stratum: number, text: string, point?: Rational) {
    this.key = (stratum === IRRATIONAL ? 'n>' : 'n:') + text;
    this.stratum = stratum;
    this.text = text;
    this.#point = point;
  }

  /** Worked out on demand, since most values are only ever compared by key. */
  get point(): Rational {
    this.#point ??= ofDecimal(this.text);
    return this.#point;
  }
}

function ofPoint(point: Rational): Real {
  const decimal = toDecimal(point);
  if (decimal !== undefined) return new Real(decimal.includes('.') ? DECIMAL : INTEGER, decimal, point);
  const { numerator, denominator } = lowestTerms(point);
  return new Real(RATIONAL, `${numerator}/${denominator}`, point);
}

const layout: Layout<Real> = {
  stratum: (value) => value.stratum,
  place: (value) => ({ point: value.point, after: value.stratum === IRRATIONAL }),
  count(stratum, interval) {
    if (stratum === INTEGER) return countIntegers(integersIn(interval));
    const point = onlyPoint(interval);
    return point ? Number(ofPoint(point).stratum === stratum) : Infinity;
  },
  *values(stratum, interval) {
    const point = onlyPoint(interval);
    if (stratum === INTEGER) {
      for (const n of eachInteger(integersIn(interval))) yield ofPoint(whole(n));
    } else if (point) {
      const value = ofPoint(point);
      if (value.stratum === stratum) yield value;
    } else {
      for (const decimal of eachFraction(interval)) {
        const third = { numerator: decimal.numerator * 3n + 1n, denominator: decimal.denominator * 3n };
        if (stratum === DECIMAL) yield ofPoint(decimal);
        else if (stratum === IRRATIONAL) yield new Real(IRRATIONAL, ofPoint(decimal).text, decimal);
        else if (!interval.to || compare(third, interval.to.point) < 0) yield ofPoint(third);
      }
    }
  },
};

function region(lastStratum: number, interval: Interval = {}): Strata<Real> {
  return Strata.of(
    layout,
    [INTEGER, DECIMAL, RATIONAL, IRRATIONAL].map((stratum) => (stratum <= lastStratum ? interval : undefined)),
  );
}

const CANONICAL_INTEGER = /^(?:0|-?[1-9]\d*)$/;
const INTEGER_FORM = /^[+-]?\d+$/;
const DECIMAL_FORM = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?$/;
const RATIONAL_FORM = /^([+-]?\d+)\/0*([1-9]\d*)$/;

function parseDecimal(lexical: string): Real | undefined {
  if (CANONICAL_INTEGER.test(lexical)) return new Real(INTEGER, lexical);
  const match = DECIMAL_FORM.exec(trimmed(lexical));
  if (!match) return undefined;
  const fraction = withoutTrailingZeros(match[3] ?? '');
  const magnitude = (match[2].replace(/^0+/, '') || '0') + (fraction && `.${fraction}`);
  return new Real(fraction ? DECIMAL : INTEGER, match[1] === '-' && magnitude !== '0' ? `-${magnitude}` : magnitude);
}

function parseRational(lexical: string): Real | undefined {
  const match = RATIONAL_FORM.exec(trimmed(lexical));
  if (!match) return undefined;
  if (match[2].length > MAX_DENOMINATOR_DIGITS) {
    throw new OxowlError(
      'limit',
      `the owl:rational "${lexical.slice(0, 40)}…" has a denominator of more than ${MAX_DENOMINATOR_DIGITS} digits`,
    );
  }
  return ofPoint({ numerator: BigInt(match[1]), denominator: BigInt(match[2]) });
}

function integerType(name: string, least?: bigint, greatest?: bigint): Datatype {
  const low = least === undefined ? -Infinity : Number(least);
  const high = greatest === undefined ? Infinity : Number(greatest);
  const isValid = (lexical: string): boolean => {
    const text = trimmed(lexical);
    if (!INTEGER_FORM.test(text)) return false;
    // Rounding keeps the order, so only a tie needs the exact number.
    const rounded = Number(text);
    if (rounded !== low && rounded !== high) return low < rounded && rounded < high;
    if (!Number.isFinite(rounded)) return true;
    const exact = BigInt(text);
    return (least ?? exact) <= exact && exact <= (greatest ?? exact);
  };
  return {
    iri: XSD + name,
    isValid,
    parse: (lexical) => (isValid(lexical) ? parseDecimal(lexical) : undefined),
    region: () => region(INTEGER, between(least, greatest)),
  };
}

function machineTypes(signed: string, unsigned: string, bits: bigint): Datatype[] {
  const half = 1n << (bits - 1n);
  return [integerType(signed, -half, half - 1n), integerType(unsigned, 0n, 2n * half - 1n)];
}

/** `owl:real` and everything below it. */
export const reals: Family<Real> = {
  all: region(IRRATIONAL),
  datatypes: [
    { iri: `${OWL}real`, parse: () => undefined, region: () => reals.all },
    {
      iri: `${OWL}rational`,
      parse: parseRational,
      isValid: (lexical) => RATIONAL_FORM.test(trimmed(lexical)),
      region: () => region(RATIONAL),
    },
    {
      iri: `${XSD}decimal`,
      parse: parseDecimal,
      isValid: (lexical) => DECIMAL_FORM.test(trimmed(lexical)),
      region: () => region(DECIMAL),
    },
    integerType('integer'),
    integerType('nonNegativeInteger', 0n),
    integerType('positiveInteger', 1n),
    integerType('nonPositiveInteger', undefined, 0n),
    integerType('negativeInteger', undefined, -1n),
    ...machineTypes('long', 'unsignedLong', 64n),
    ...machineTypes('int', 'unsignedInt', 32n),
    ...machineTypes('short', 'unsignedShort', 16n),
    ...machineTypes('byte', 'unsignedByte', 8n),
  ],
  facet(facet, value) {
    const bound = BOUNDS.get(facet);
    if (!bound || !(value instanceof Real) || value.stratum === IRRATIONAL) return undefined;
    return region(IRRATIONAL, bounded(bound, value.point));
  },
  literal({ stratum, text }) {
    if (stratum === IRRATIONAL) return typedLiteral(`an irrational just above ${text}`, `${OWL}real`);
    return typedLiteral(text, [`${XSD}integer`, `${XSD}decimal`, `${OWL}rational`][stratum]);
  },
};

/** The lengths that a facet allows, if it is a length facet with a natural number. */
export function lengthFacet(facet: string, value: Value): Interval | undefined {
  if (!(value instanceof Real) || value.stratum !== INTEGER || value.text.startsWith('-')) return undefined;
  const length = BigInt(value.text);
  if (facet === `${XSD}length`) return between(length, length);
  if (facet === `${XSD}minLength`) return between(length, undefined);
  return facet === `${XSD}maxLength` ? between(undefined, length) : undefined;
}
