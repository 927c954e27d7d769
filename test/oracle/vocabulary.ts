import { Dictionary } from '../../src/rdf/dictionary.js';
import type { TermId } from '../../src/rdf/term-id.js';
import { NAMESPACES } from '../../src/rdf/vocabulary.js';

export const BASE = 'http://example.org/';

function namesIn(terms: Dictionary) {
  const iris = (letters: string, count: number) =>
    Array.from({ length: count }, (_, i) =>
      terms.iri(BASE + letters[i % letters.length] + (Math.floor(i / letters.length) || '')),
    );
  const xsd = (name: string) => terms.iri(NAMESPACES.xsd + name);
  const literals = (datatype: string, ...lexicals: string[]) =>
    lexicals.map((lexical) => terms.literal(lexical, xsd(datatype)));
  return {
    // One blank node has a lower id than the IRIs and one a higher, since the lowest id represents a merged group.
    earlyBlank: terms.blank('x'),
    individuals: iris('abcdefghijkl', 24),
    lateBlank: terms.blank('y'),
    classes: iris('ABCDEFGHIJKL', 24),
    objectProperties: iris('rstuvw', 12),
    dataProperties: iris('pqo', 3),
    datatype: terms.iri(`${BASE}Defined`),
    key: terms.iri(`${BASE}key`),
    integers: literals('integer', '0', '1', '2'),
    otherLiterals: [
      ...literals('int', '01'),
      ...literals('decimal', '2.0', '0.5'),
      ...literals('boolean', 'true', 'false', '1'),
      ...literals('string', 'a', '1'),
      terms.literal('a', undefined, 'en'),
    ],
    datatypes: ['integer', 'nonNegativeInteger', 'decimal', 'boolean', 'string'].map(xsd),
    lowerBounds: ['minInclusive', 'minExclusive'].map(xsd),
    upperBounds: ['maxInclusive', 'maxExclusive'].map(xsd),
  };
}

export const TERMS = new Dictionary();
/** The terms that random ontologies are made of. */
export const NAMES = namesIn(TERMS);

/** A dictionary for a reasoner to add to, in which `NAMES` have the same ids. */
export function freshDictionary(): Dictionary {
  const terms = new Dictionary();
  namesIn(terms);
  return terms;
}

export function localName(id: TermId, terms: Dictionary = TERMS): string {
  return terms.value(id).replace(/^.*[#/]/, '');
}
