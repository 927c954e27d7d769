import type * as RDF from '@rdfjs/types';
import { NAMESPACES } from '../rdf/vocabulary.js';

const NAME_START = /[A-Za-z_\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u02ff\u0370-\u037d\u037f-\u1fff\u3001-\ud7ff]/;
const NAME_PART = /[\d.-]/;
const NOT_IN_XML = /(?![\t\n\r\u007f-\u009f])[\p{Cc}\ufffe\uffff]/u;
/** Names that the syntax takes for itself. */
const RESERVED = /^(RDF|ID|about|bagID|parseType|resource|nodeID|datatype|li|Description|aboutEach(Prefix)?)$/;

const escaped = (text: string): string => text.replace(/[&<>"\r]/g, (character) => `&#${character.charCodeAt(0)};`);

/** The namespace and the XML name of a property, if it has such. */
function split(iri: string): [string, string] | undefined {
  let start = iri.length;
  for (let at = iri.length - 1; at > 0; at--) {
    if (NAME_START.test(iri[at])) start = at;
    else if (!NAME_PART.test(iri[at])) break;
  }
  const [namespace, name] = [iri.slice(0, start), iri.slice(start)];
  return name && !(namespace === NAMESPACES.rdf && RESERVED.test(name)) ? [namespace, name] : undefined;
}

/** RDF/XML cannot write every graph. */
export function fitsRdfXml({ subject, predicate, object }: RDF.Quad): boolean {
  if (subject.termType === 'Quad' || object.termType === 'Quad' || !split(predicate.value)) return false;
  return object.termType !== 'Literal' || !(object.direction || NOT_IN_XML.test(object.value));
}

/** Writes triples that `fitsRdfXml`. Python's clients ask for this syntax unless they are told otherwise. */
export function* writeRdfXml(quads: Iterable<RDF.Quad>): Generator<string> {
  const labels = new Map<string, number>();
  const node = ({ termType, value }: RDF.Term, attribute: string): string => {
    if (termType !== 'BlankNode') return `rdf:${attribute}="${escaped(value)}"`;
    if (!labels.has(value)) labels.set(value, labels.size);
    return `rdf:nodeID="b${labels.get(value)}"`;
  };
  yield `<?xml version="1.0" encoding="UTF-8"?>\n<rdf:RDF xmlns:rdf="${NAMESPACES.rdf}">\n`;
  for (const { subject, predicate, object } of quads) {
    const [namespace, name] = split(predicate.value) as [string, string];
    let property = `<p:${name} xmlns:p="${escaped(namespace)}"`;
    if (object.termType === 'Literal') {
      if (object.language) property += ` xml:lang="${escaped(object.language)}"`;
      else if (object.datatype.value !== `${NAMESPACES.xsd}string`) property += ` ${node(object.datatype, 'datatype')}`;
      property += `>${escaped(object.value)}</p:${name}>`;
    } else property += ` ${node(object, 'resource')}/>`;
    yield `<rdf:Description ${node(subject, 'about')}>${property}</rdf:Description>\n`;
  }
  yield '</rdf:RDF>\n';
}
