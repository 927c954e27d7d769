import type { Dataset } from './dataset.js';
import { plainName, shortName } from './short-names.js';
import { remembering, type TermId } from './term-id.js';

const SLOTS = 1024;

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
    writer = {
      full: remembering(SLOTS, (term) => dataset.terms.text(term)),
      short: remembering(SLOTS, (term) => shortName(dataset, term)),
      plain: remembering(SLOTS, (term) => plainName(dataset, term)),
    };
    known.set(dataset, writer);
  }
  return writer;
}
