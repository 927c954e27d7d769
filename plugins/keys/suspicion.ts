import type { Ontology } from '../../src/owl/ontology.js';
import type { Dictionary } from '../../src/rdf/dictionary.js';
import { type TermId, TermKind } from '../../src/rdf/term-id.js';

/** Fewer names than this are never an unusual group. */
export const LARGE_GROUP = 10;

/** Whether a term is a literal with nothing in it that shows. */
export function isBlankString(terms: Dictionary, term: TermId): boolean {
  return terms.kind(term) === TermKind.Literal && /^[\s\p{Cc}\p{Cf}]*$/u.test(terms.value(term));
}

/** A quick test that spares most runs a closer look at their merged individuals. */
export function maySuspect(
  { dataset: { terms, quads }, assertions }: Ontology,
  groups: readonly (readonly TermId[])[],
): boolean {
  if (groups.some(({ length }) => length >= LARGE_GROUP)) return true;
  const isMerged = new Uint8Array(terms.size);
  for (const names of groups) for (const name of names) isMerged[name] = 1;
  const isSeen = new Uint8Array(terms.size);
  return assertions.some((row) => {
    const value = quads.object(row);
    if (!isMerged[quads.subject(row)] || isSeen[value]) return false;
    isSeen[value] = 1;
    return isBlankString(terms, value);
  });
}
