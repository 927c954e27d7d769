import type { Pace } from '../../base/pace.js';
import type { Warning } from '../../base/warning.js';
import { listed } from '../../base/wording.js';
import type { Dataset } from '../../rdf/dataset.js';
import { shortName } from '../../rdf/short-names.js';
import { type TermId, TermKind } from '../../rdf/term-id.js';
import { NAMESPACES } from '../../rdf/vocabulary.js';

const MOST_WARNINGS = 5;
const BUILT_IN = Object.values(NAMESPACES);

const localName = (iri: string): string => iri.replace(/^.*[#/:]/s, '').toLowerCase();

/** The IRIs that stand in a statement. */
export function namesIn({ quads, terms }: Dataset): Set<TermId> {
  const isUsed = new Uint8Array(terms.size);
  for (let row = 0; row < quads.size; row++) {
    isUsed[quads.subject(row)] = isUsed[quads.predicate(row)] = isUsed[quads.object(row)] = 1;
  }
  const names = new Set<TermId>();
  for (let term = 0 as TermId; term < terms.size; term++) {
    if (isUsed[term] && terms.kind(term) === TermKind.Iri) names.add(term);
  }
  return names;
}

/** A misspelt name, or one under the wrong prefix, makes a question come out as "no". This says so. */
export async function warnOfUnknownNames(input: Dataset, question: Dataset, pace: Pace): Promise<Warning[]> {
  const { terms } = input;
  const known = namesIn(input);
  const unknown = [...namesIn(question)]
    .filter((name) => !known.has(name) && !BUILT_IN.some((namespace) => terms.value(name).startsWith(namespace)))
    .slice(0, MOST_WARNINGS);
  if (unknown.length === 0) return [];
  const namesakes = new Map(unknown.map((name) => [localName(terms.value(name)), [] as TermId[]]));
  for (const name of known) {
    namesakes.get(localName(terms.value(name)))?.push(name);
    if (pace.due(8)) await pace.breathe();
  }
  return unknown.map((name) => {
    const others = namesakes.get(localName(terms.value(name))) ?? [];
    const hint = others.length > 0 ? `; it has ${listed(others, (other) => shortName(input, other))}` : '';
    const message = `the input does not mention ${shortName(question, name)}${hint}`;
    return { code: 'unknown-name', message, incomplete: false };
  });
}
