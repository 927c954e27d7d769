import { demand } from '../../base/errors.js';
import type { Dataset } from '../../rdf/dataset.js';
import { type TermId, TermKind } from '../../rdf/term-id.js';

/** Readers put a document's scope before each label that it spells out. */
const SCOPED_LABEL = /^d\d+_(.*)$/s;

export function blanksIn({ quads, terms }: Dataset): Set<TermId> {
  const blanks = new Set<TermId>();
  for (let row = 0; row < quads.size; row++) {
    if (terms.kind(quads.subject(row)) === TermKind.Blank) blanks.add(quads.subject(row));
    if (terms.kind(quads.object(row)) === TermKind.Blank) blanks.add(quads.object(row));
  }
  return blanks;
}

/** The input's blank node with the label that a question spelt out, or else the question's own. */
export function blankOfInput(input: Dataset, asked: TermId): TermId {
  const { terms } = input;
  const labelOf = (blank: TermId): string | undefined => SCOPED_LABEL.exec(terms.value(blank))?.[1];
  const label = labelOf(asked);
  if (label === undefined) return asked;
  const blanks = [...blanksIn(input)];
  const exact = blanks.find((blank) => terms.value(blank) === label);
  const matches = exact === undefined ? blanks.filter((blank) => labelOf(blank) === label) : [exact];
  const spellings = matches.map((blank) => terms.text(blank)).join(', ');
  demand(matches.length < 2, `several documents have a blank node _:${label}; write one of ${spellings}`);
  return matches[0] ?? asked;
}
