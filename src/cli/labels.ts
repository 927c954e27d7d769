import { printable } from '../base/wording.js';
import type { KnowledgeBase } from '../index.js';
import { preferredLabels } from '../library/labels.js';

/** One asserted `rdfs:label` for each IRI that has any, in quotes and safe for a terminal. */
export async function labelsOf(kb: KnowledgeBase): Promise<Map<string, string>> {
  return new Map(Array.from(await preferredLabels(kb), ([iri, label]) => [iri, printable(JSON.stringify(label))]));
}
