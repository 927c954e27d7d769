import type { Dataset } from '../../rdf/dataset.js';
import type { Row } from '../../rdf/quad-table.js';
import { type TermId, TermKind } from '../../rdf/term-id.js';
import { quadAt } from '../quad-set.js';
import type { Statements } from '../statements.js';

/** What follows a document's scope in a blank node's label. */
const SCOPED_LABEL = /^d\d+([_n].*)$/s;

/**
 * For each blank node that was just read, the one that had its place in the same document before, unless that is still
 * in use. So a document that replaces itself changes nothing.
 */
export function formerBlanks(statements: Statements, replaced: readonly Row[], dataset: Dataset): Map<TermId, TermId> {
  const { terms, asserted } = statements;
  const isBlank = (term: TermId): boolean => terms.kind(term) === TermKind.Blank;
  const placeOf = (blank: TermId, source: string): string =>
    `${source}\n${SCOPED_LABEL.exec(terms.value(blank))?.[1] ?? `=${blank}`}`;
  const places = new Map<TermId, string>();
  for (const row of replaced) {
    for (const term of [asserted.table.subject(row), asserted.table.object(row)]) {
      if (isBlank(term) && !places.has(term)) places.set(term, placeOf(term, statements.sourceOf(row)));
    }
  }
  const formers = new Map<TermId, TermId>();
  if (places.size === 0) return formers;
  const pinned = new Set<TermId>();
  const pin = (term: TermId): void => {
    if (isBlank(term)) pinned.add(term);
    else if (terms.kind(term) === TermKind.Triple) terms.parts(term).forEach(pin);
  };
  for (const row of asserted.rows()) quadAt(asserted.table, row).forEach(pin);
  const { quads } = dataset;
  for (let row = 0; row < quads.size; row++) {
    pin(quads.graph(row));
    if (!isBlank(quads.object(row))) pin(quads.object(row));
  }
  const free = new Map([...places].flatMap(([blank, place]) => (pinned.has(blank) ? [] : [[place, blank] as const])));
  for (let row = 0; row < quads.size; row++) {
    for (const term of [quads.subject(row), quads.object(row)]) {
      if (!isBlank(term) || formers.has(term) || pinned.has(term)) continue;
      const place = placeOf(term, dataset.sourceOf(row)?.name ?? '');
      formers.set(term, free.get(place) ?? term);
      free.delete(place);
    }
  }
  return formers;
}
