import { type TermId, TermKind } from '../rdf/term-id.js';
import { NAMESPACES } from '../rdf/vocabulary.js';
import { editDistance, WRITTEN_OX_TERMS } from './mapping/built-ins.js';
import type { Triples } from './mapping/triples.js';

/** The classes and properties in which defaults and contexts are declared. */
export const DECLARING_TERMS: readonly string[] = [
  ...['Default', 'prerequisite', 'conclusion', 'unless', 'exception', 'overrides'],
  ...['Context', 'Into', 'Onto', 'Identical', 'Correspondence', 'fromContext', 'from', 'toContext', 'to'],
];

const HELPER = 'helper:';

/** What follows `ox:` in a term, if it is in that namespace and is not a helper name. */
export function oxName({ terms }: Pick<Triples, 'terms'>, term: TermId): string | undefined {
  const iri = terms.kind(term) === TermKind.Iri ? terms.value(term) : '';
  const name = iri.startsWith(NAMESPACES.ox) ? iri.slice(NAMESPACES.ox.length) : '';
  return name === '' || name.startsWith(HELPER) ? undefined : name;
}

/**
 * Refuses the `ox:` terms that do not exist, and claims what is said about those that do, as in the vocabulary's own
 * file. `uses` is not zero for the terms that are used as a property, as a type or in the schema.
 */
export function screenOxTerms(triples: Triples, uses: Uint8Array): void {
  const { terms, asserted } = triples;
  for (let term = 0 as TermId; term < uses.length; term++) {
    const name = uses[term] === 0 ? undefined : oxName(triples, term);
    if (name !== undefined && !DECLARING_TERMS.includes(name) && !WRITTEN_OX_TERMS.includes(name)) {
      refuseUnknown(triples, term, name);
    }
  }
  const present = DECLARING_TERMS.flatMap((name) => terms.findIri(NAMESPACES.ox + name) ?? []);
  if (present.length === 0) return;
  const isDeclaring = new Uint8Array(terms.size);
  for (const term of present) isDeclaring[term] = 1;
  const isCleared = new Uint8Array(terms.size);
  for (let row = 0; row < asserted; row++) {
    const object = triples.object(row);
    const isAboutTerm = isDeclaring[triples.subject(row)] === 1;
    if (!isDeclaring[triples.predicate(row)]) {
      if (isAboutTerm) triples.claim(row);
    } else if (isAboutTerm || (!isCleared[object] && oxName(triples, object) !== undefined)) {
      throw triples.malformed(`${triples.show(row)} has an ox: term where a name of your own must be`, row);
    } else isCleared[object] = 1;
  }
}

function refuseUnknown(triples: Triples, term: TermId, name: string): never {
  let row = 0;
  while (
    ![triples.subject(row), triples.predicate(row), triples.object(row)].includes(term) &&
    row < triples.size - 1
  ) {
    row++;
  }
  const distanceTo = (known: string): number => editDistance(name.slice(0, 40).toLowerCase(), known.toLowerCase());
  const nearest = DECLARING_TERMS.reduce((best, known) => (distanceTo(known) < distanceTo(best) ? known : best));
  const hint = distanceTo(nearest) <= 3 ? `did you mean ox:${nearest}?` : `its terms are ${DECLARING_TERMS.join(', ')}`;
  throw triples.malformed(`${triples.name(term)} is not in the ox: vocabulary (in ${triples.show(row)}); ${hint}`, row);
}
