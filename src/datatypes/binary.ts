import { AND, type Family, trimmed, typedLiteral, type Value, XSD } from './family.js';
import { lengthFacet } from './numbers/real.js';
import { between, eachInteger, integersIn, VAST } from './sets/interval.js';
import { whole } from './sets/rational.js';
import { type Layout, Strata } from './sets/strata.js';
import { sampleLength } from './strings/words.js';

interface Octets extends Value {
  /** The canonical lexical form. */
  readonly text: string;
}

interface Encoding {
  readonly name: string;
  canonical(lexical: string): string | undefined;
  octetCount(text: string): number;
  ofHex(hex: string): string;
}

const HEX: Encoding = {
  name: 'hexBinary',
  canonical(lexical) {
    const text = trimmed(lexical);
    return text.length % 2 === 0 && /^[0-9a-fA-F]*$/.test(text) ? text.toUpperCase() : undefined;
  },
  octetCount: (text) => text.length / 2,
  ofHex: (hex) => hex.toUpperCase(),
};

const BASE64: Encoding = {
  name: 'base64Binary',
  canonical(lexical) {
    const text = lexical.replace(/[ \t\r\n]+/g, '');
    // The bits that padding leaves over must be zero.
    const isValid = text.length % 4 === 0 && /^[A-Za-z0-9+/]*(?:[AEIMQUYcgkosw048]=|[AQgw]==)?$/.test(text);
    return isValid ? text : undefined;
  },
  octetCount: (text) => (text.length / 4) * 3 - (text.endsWith('==') ? 2 : text.endsWith('=') ? 1 : 0),
  ofHex: (hex) => btoa(hex.replace(/../g, (pair) => String.fromCharCode(Number.parseInt(pair, 16)))),
};

/** Octet sequences, laid out by length. OWL 2 keeps the values of the two encodings apart. */
function binary(encoding: Encoding): Family<Octets> {
  const iri = XSD + encoding.name;
  const make = (text: string): Octets => ({ key: `${encoding.name}:${text}`, opaque: false, family, text });
  const layout: Layout<Octets> = {
    stratum: () => 0,
    place: ({ text }) => ({ point: whole(BigInt(encoding.octetCount(text))), after: false }),
    count(_, interval, limit) {
      const lengths = integersIn(interval);
      if (lengths.last === undefined) return Infinity;
      let total = 0;
      for (const length of eachInteger(lengths)) {
        total += 256 ** Number(length);
        if (total >= Math.min(limit, VAST)) break;
      }
      return Math.min(total, VAST);
    },
    *values(_, interval) {
      for (const length of eachInteger(integersIn(interval))) {
        const digits = 2 * sampleLength(length);
        for (let n = 0; n < 16 ** digits; n++) {
          yield make(digits === 0 ? '' : encoding.ofHex(n.toString(16).padStart(digits, '0')));
        }
      }
    },
  };
  const parse = (lexical: string): Octets | undefined => {
    const text = encoding.canonical(lexical);
    return text === undefined ? undefined : make(text);
  };
  const all = Strata.of(layout, [between(0n, undefined)]);
  const family: Family<Octets> = {
    all,
    datatypes: [{ iri, parse, region: () => all }],
    facet(facet, value) {
      const lengths = lengthFacet(facet, value);
      return lengths && Strata.of(layout, [lengths]).combine(all, AND);
    },
    literal: ({ text }) => typedLiteral(text, iri),
  };
  return family;
}

export const hexBinaries: Family = binary(HEX);
export const base64Binaries: Family = binary(BASE64);
