import { parseValue } from '../../src/datatypes/value.js';
import { ValueSet } from '../../src/datatypes/value-set.js';

const NAMESPACES = {
  xsd: 'http://www.w3.org/2001/XMLSchema#',
  owl: 'http://www.w3.org/2002/07/owl#',
  rdf: 'http://www.w3.org/1999/02/22-rdf-syntax-ns#',
  rdfs: 'http://www.w3.org/2000/01/rdf-schema#',
  ex: 'http://example.org/',
};

/** A prefixed name. Without a prefix it is one of XML Schema. */
export function iri(name: string) {
  const [local, prefix = 'xsd'] = name.split(':').reverse();
  return NAMESPACES[prefix] + local;
}

/** Reads `7^^int`, `chat@fr` or `text`. */
export function literal(text: string) {
  const typed = text.lastIndexOf('^^');
  if (typed >= 0) return { lexical: text.slice(0, typed), datatype: iri(text.slice(typed + 2)), language: '' };
  const [lexical, language = ''] = text.split('@');
  return { lexical, datatype: iri(language ? 'rdf:langString' : 'string'), language };
}

export const value = (text: string) => parseValue(literal(text));
export const oneOf = (...texts: string[]) => ValueSet.ofValues(texts.map(value));

/** A datatype, perhaps with facets. A number stands for an `xsd:integer`. */
export function range(name: string, facets: Record<string, string | number> = {}) {
  const restrictions = Object.entries(facets).map(([facet, text]) => ({
    facet: iri(facet),
    value: value(typeof text === 'number' ? `${text}^^integer` : text),
  }));
  return ValueSet.ofRestriction(iri(name), restrictions) as ValueSet;
}

export const minus = (a: ValueSet, b: ValueSet) => a.intersect(b.complement());
export const size = (set: ValueSet) => set.count(Infinity);
