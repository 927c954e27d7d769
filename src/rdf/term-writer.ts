import type { Dataset } from './dataset.js';
import { iriFromText } from './lexical.js';
import { shortName } from './short-names.js';
import { type TermId, TermKind } from './term-id.js';

const SLOTS = 1024;

/** Remembers the text of the terms that were spelt last. */
function remembering(spell: (term: TermId) => string): (term: TermId) => string {
  const terms = new Int32Array(SLOTS).fill(-1);
  const texts = Array.from({ length: SLOTS }, () => '');
  return (term) => {
    const slot = term % SLOTS;
    if (terms[slot] !== term) {
      texts[slot] = spell(term);
      terms[slot] = term;
    }
    return texts[slot];
  };
}

/** The ways to write a term. A report spells each several times in a row, and decoding is most of its cost. */
export interface TermWriter {
  /** In N-Triples. */
  full(term: TermId): string;
  /** In the input's prefixes. */
  short(term: TermId): string;
  /** An IRI as it is, and a blank node as `_:label`. */
  plain(term: TermId): string;
}

const known = new WeakMap<Dataset, TermWriter>();

export function termWriterOf(dataset: Dataset): TermWriter {
  let writer = known.get(dataset);
  if (!writer) {
    const { terms } = dataset;
    const full = remembering((term) => terms.text(term));
    writer = {
      full,
      short: remembering((term) => shortName(dataset, term)),
      plain: remembering((term) => (terms.kind(term) === TermKind.Iri ? iriFromText(full(term)) : full(term))),
    };
    known.set(dataset, writer);
  }
  return writer;
}
