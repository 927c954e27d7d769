// Oxigraph loads any term leniently, but checks those in a query and those that come as objects.
import type * as RDF from '@rdfjs/types';
import { blankNode, quad } from '../rdf/data-factory.js';
import { blankText, PLAIN_NAME } from '../rdf/lexical.js';

const PLAIN = String.raw`[\w\-.~!$&'()*+,;=\u00a0-\ud7ff\uf900-\ufdcf\ufdf0-\uffef\u{10000}-\u{dfffd}]|%[\da-fA-F]{2}`;
const AUTHORITY = String.raw`//(?:(?:${PLAIN}|:)*@)?(?:\[[\da-fA-F:.]+\]|(?:${PLAIN})*)(?::\d*)?(?=[/?#]|$)`;
const PATH = `(?:${PLAIN}|[:@/?])*`;
const VALID_IRI = new RegExp(String.raw`^[a-zA-Z][a-zA-Z\d+.-]*:(?:${AUTHORITY}|(?!//))${PATH}(?:#${PATH})?$`, 'u');
/** Most IRIs are like this, and are spared the full test. */
const EVERYDAY_IRI = /^https?:\/\/[\w.-]+(?:\/[\w.~/:-]*)?(?:#[\w.~/:-]*)?$/;
/** A part of the tags that BCP 47 allows. */
const EVERYDAY_LANGUAGE = /^[a-z]{2,3}(?:-[a-z]{4})?(?:-[a-z]{2}|-\d{3})?$/i;

export const isValidIri = (iri: string): boolean => EVERYDAY_IRI.test(iri) || VALID_IRI.test(iri);

/** Whether Oxigraph is sure to accept a term that it checks. */
export function isAccepted(term: RDF.Term): boolean {
  if (term.termType === 'NamedNode') return isValidIri(term.value);
  if (term.termType === 'Quad') return [term.subject, term.predicate, term.object, term.graph].every(isAccepted);
  if (term.termType !== 'Literal') return true;
  return term.language ? EVERYDAY_LANGUAGE.test(term.language) : isValidIri(term.datatype.value);
}

/** The label that a blank node has in Oxigraph: its own, unless Turtle does not allow that. */
export function labelInOxigraph(label: string): string {
  return /^\w+$/.test(label) || PLAIN_NAME.test(label) ? label : blankText(label).slice('_:'.length);
}

export function withAcceptedLabels<Term extends RDF.Term>(term: Term): Term {
  if (term.termType === 'BlankNode') return blankNode(labelInOxigraph(term.value)) as Term;
  if (term.termType !== 'Quad') return term;
  const [subject, object, graph] = [term.subject, term.object, term.graph].map(withAcceptedLabels);
  return quad(subject, term.predicate, object, graph) as Term;
}
