import { NAMESPACES } from '../rdf/vocabulary.js';
import type { JsonSolution, ResultTerm } from './results.js';

// Where Virtuoso differs from other stores.

/** How the label of a blank node starts. It is stable, and between angle brackets it names the node. */
export const NODE_ID = 'nodeID://';

export const QUAD_MAP_GRAPH = 'http://www.openlinksw.com/schemas/virtrdf#';

const SYSTEM_GRAPH = new RegExp(
  [
    String.raw`^http://www\.openlinksw\.com/schemas/`,
    String.raw`^http://www\.w3\.org/(ns/ldp|2002/07/owl)#$`,
    '^urn:(activitystreams-owl:map|core:services:sparql)$',
    '^http://localuriqaserver/sparql$',
    String.raw`^https?://(localhost|local\.virt)(:\d+)?/(DAV/|sparql)$`,
  ].join('|'),
);

/** Whether it is a graph that Virtuoso fills for itself. */
export const isSystemGraph = (iri: string): boolean => SYSTEM_GRAPH.test(iri);

/** A result with too many rows, and an "anytime" query or update that runs out of time, end early with status 200. */
export function limitReached({ headers }: Response): 'time' | 'rows' | undefined {
  if (headers.get('x-sql-state') === 'S1TAT') return 'time';
  return headers.has('x-sparql-maxrows') ? 'rows' : undefined;
}

const [DOUBLE, FLOAT] = ['double', 'float'].map((name) => NAMESPACES.xsd + name);
const ifFloating = (value: string): string =>
  `IF(isNumeric(?o), IF(DATATYPE(?o) IN (<${DOUBLE}>, <${FLOAT}>), ${value}, ?unbound), ?unbound)`;

/**
 * Results give six digits of a float or a double, so that different values look the same. `STR` gives sixteen, and the
 * difference from those gives the last.
 */
export const EXACT_COLUMNS = `(${ifFloating('STR(?o)')} AS ?digits) (${ifFloating(`?o - <${DOUBLE}>(STR(?o))`)} AS ?rest)`;

export const isRounded = (term: ResultTerm | undefined): boolean =>
  term !== undefined && 'datatype' in term && (term.datatype === DOUBLE || term.datatype === FLOAT);

function shortestFloat(value: number): number {
  let digits = 1;
  while (Math.fround(Number(value.toPrecision(digits))) !== Math.fround(value)) digits++;
  return Number(value.toPrecision(digits));
}

/** The object of a solution, with all the digits that `EXACT_COLUMNS` give. */
export function exactObject({ o, digits, rest }: JsonSolution): ResultTerm {
  const object = o as ResultTerm;
  if (!digits || !('datatype' in object)) return object;
  const value = Number(digits.value) + Number(rest?.value ?? 0);
  if (!Number.isFinite(value)) return object;
  const exact = object.datatype === FLOAT ? shortestFloat(value) : value;
  return Number(object.value) === exact ? object : { ...object, value: String(exact) };
}
