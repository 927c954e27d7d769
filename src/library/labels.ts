import type * as RDF from '@rdfjs/types';
import { namedNode } from '../rdf/data-factory.js';
import { NAMESPACES } from '../rdf/vocabulary.js';
import type { KnowledgeBase } from './knowledge-base.js';

/** A label without a language is best, and next an English one. Among equals the least wins, whatever their order. */
const rankOf = ({ language, value }: RDF.Literal): string =>
  `${language === '' ? 0 : /^en\b/.test(language) ? 1 : 2}${language} ${value}`;

/** One asserted `rdfs:label` for each IRI that has any. */
export async function preferredLabels(kb: KnowledgeBase): Promise<Map<string, string>> {
  const best = new Map<string, RDF.Literal>();
  const labelled = kb.match(null, namedNode(`${NAMESPACES.rdfs}label`), null, null, { infer: false });
  for await (const { subject, object } of labelled) {
    if (subject.termType !== 'NamedNode' || object.termType !== 'Literal') continue;
    const other = best.get(subject.value);
    if (!other || rankOf(object) < rankOf(other)) best.set(subject.value, object);
  }
  return new Map(Array.from(best, ([iri, { value }]) => [iri, value]));
}
