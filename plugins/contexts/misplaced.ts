import type { Warning } from '../../src/base/warning.js';
import { isAssertion } from '../../src/owl/axioms.js';
import type { Triples } from '../../src/owl/mapping/triples.js';
import type { Ontology } from '../../src/owl/ontology.js';
import type { TermId } from '../../src/rdf/term-id.js';
import { NAMESPACES, OWL, RDF } from '../../src/rdf/vocabulary.js';

/** Defaults, keys and axioms outside the contexts, with no data there, were most likely meant for the contexts. */
export function warningsAboutRest({ axioms, assertions, constructs = [] }: Ontology): Warning[] {
  if (axioms.length + constructs.length === 0 || assertions.length > 0 || axioms.some(isAssertion)) return [];
  const what = constructs.length > 0 ? 'defaults' : 'axioms';
  const message = `the ${what} that stand outside the contexts apply to no data: a context sees only its own graph`;
  return [{ code: 'outside-contexts', message, incomplete: false }];
}

/** Signs that statements which were meant for a context stand outside it. */
export function warningsAboutContext(context: Triples, isReached: boolean): Warning[] {
  const { asserted } = context;
  if (asserted === 0 && !isReached) {
    return [{ code: 'empty-context', message: 'no statement stands in its graph', incomplete: false }];
  }
  const key = (term: TermId): string => context.terms.value(term).replace(/[#/]$/, '');
  const present = new Set(Object.values(NAMESPACES).map((iri) => iri.replace(/#$/, '')));
  const imports = new Set<TermId>();
  for (let row = 0; row < asserted; row++) {
    const [predicate, object] = [context.predicate(row), context.object(row)];
    if (predicate === OWL.imports) imports.add(object);
    else if (predicate === OWL.versionIRI) present.add(key(object));
    else if (predicate === RDF.type && object === OWL.Ontology) present.add(key(context.subject(row)));
  }
  return [...imports]
    .filter((iri) => !present.has(key(iri)))
    .map((iri) => ({
      code: 'missing-import',
      message: `the import ${context.name(iri)} is not seen: its statements must stand in the context's own graph`,
      incomplete: true,
    }));
}
