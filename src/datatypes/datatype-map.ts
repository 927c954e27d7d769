import { base64Binaries, hexBinaries } from './binary.js';
import { booleans } from './boolean.js';
import type { Datatype, Family } from './family.js';
import { doubles, floats } from './numbers/floating-point.js';
import { reals } from './numbers/real.js';
import { opaques } from './opaque.js';
import { uris } from './strings/any-uri.js';
import { plainLiterals } from './strings/plain-literal.js';
import { dates, dateTimes, times, years } from './time/temporal.js';
import { xmlLiterals } from './xml-literal.js';

/** The parts of the data domain. No two share a value. */
export const FAMILIES: readonly Family[] = [
  reals,
  plainLiterals,
  booleans,
  floats,
  doubles,
  dateTimes,
  dates,
  times,
  years,
  uris,
  hexBinaries,
  base64Binaries,
  xmlLiterals,
  opaques,
];

/** The known datatypes by IRI, but for `rdfs:Literal`. */
export const DATATYPES: ReadonlyMap<string, { readonly datatype: Datatype; readonly family: Family }> = new Map(
  FAMILIES.flatMap((family) => family.datatypes.map((datatype) => [datatype.iri, { datatype, family }] as const)),
);
