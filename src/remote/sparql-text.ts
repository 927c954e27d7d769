import type { Dictionary } from '../rdf/dictionary.js';
import { isAbsoluteIri } from '../rdf/iri.js';
import { isWritableIri, stringText } from '../rdf/lexical.js';
import { type TermId, TermKind } from '../rdf/term-id.js';
import { NAMESPACES } from '../rdf/vocabulary.js';
import { withSafeEscapes } from '../sparql/escapes.js';
import { NODE_ID } from './virtuoso.js';

/** Whether the IRI stands for itself between angle brackets. No escape would keep a ">" inside them. */
export function isSparqlIri(iri: string): boolean {
  return isAbsoluteIri(iri) && isWritableIri(iri) && !iri.startsWith(NODE_ID);
}

export const sparqlString = (value: string): string => withSafeEscapes(stringText(value));

/** A term as a constant in SPARQL. There is none for a blank node, or for what holds an invalid IRI. */
export function constantOf(terms: Dictionary, id: TermId): string | undefined {
  switch (terms.kind(id)) {
    case TermKind.Iri:
      return isSparqlIri(terms.value(id)) ? terms.text(id) : undefined;
    case TermKind.Literal:
      return constantOf(terms, terms.datatype(id)) && withSafeEscapes(terms.text(id));
    case TermKind.Triple: {
      const parts = terms.parts(id).map((part) => constantOf(terms, part));
      return parts.includes(undefined) ? undefined : `<<( ${parts.join(' ')} )>>`;
    }
    default:
      return undefined;
  }
}

export const HAS_BLANK = 'isBlank(?s) || isBlank(?o)';

/** The predicate of the counters that a run keeps in the store. */
export const RDF_VALUE = `<${NAMESPACES.rdf}value>`;
