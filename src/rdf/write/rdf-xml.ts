import { OxowlError } from '../../base/errors.js';
import type { Dataset } from '../dataset.js';
import type { Dictionary } from '../dictionary.js';
import type { QuadTable } from '../quad-table.js';
import { ShortNames, shortName } from '../short-names.js';
import { remembering, type TermId, TermKind } from '../term-id.js';
import { NAMESPACES, RDF, XSD } from '../vocabulary.js';

const NAME_START = /[A-Za-z_\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u02ff\u0370-\u037d\u037f-\u1fff\u3001-\ud7ff]/;
const NAME_PART = /[\d.\u00b7-]/;
const NOT_IN_XML = /(?![\t\n\r\u007f-\u009f])[\p{Cc}\ufffe\uffff]/u;
const CACHE_SIZE = 1 << 12;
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

/** Why RDF/XML cannot hold a statement, if it cannot. Its predicate is known to have an XML name. */
function faultOf(terms: Dictionary, subject: TermId, object: TermId): string | undefined {
  if (terms.kind(subject) === TermKind.Literal) return 'its subject is a literal';
  if (terms.kind(subject) === TermKind.Triple || terms.kind(object) === TermKind.Triple) return 'it has a triple term';
  if (terms.kind(object) !== TermKind.Literal) return undefined;
  if (terms.datatype(object) === RDF.dirLangString) return 'its literal has a base direction';
  return NOT_IN_XML.test(terms.value(object)) ? 'its literal has a control character that XML forbids' : undefined;
}

/** The element name for each predicate, and the namespaces that those need. Throws for a statement that does not fit. */
function survey(
  dataset: Dataset,
  tables: readonly QuadTable[],
): { elements: Map<TermId, string>; prefixes: Map<string, string> } {
  const { terms } = dataset;
  const usual = new ShortNames(dataset).prefixOf;
  const prefixes = new Map<string, string>([[NAMESPACES.rdf, 'rdf']]);
  const taken = new Set(['', 'rdf']);
  const elements = new Map<TermId, string>();
  const elementOf = (predicate: TermId): string | undefined => {
    const [namespace, name] = split(terms.value(predicate)) ?? [];
    if (namespace === undefined || /^http:\/\/www\.w3\.org\/(2000\/xmlns\/|XML\/1998\/namespace)$/.test(namespace))
      return undefined;
    if (!prefixes.has(namespace)) {
      let prefix = usual.get(namespace) ?? '';
      for (let count = prefixes.size; taken.has(prefix) || /^xml|[^\w.-]/i.test(prefix); count++) prefix = `ns${count}`;
      prefixes.set(namespace, prefix);
      taken.add(prefix);
    }
    elements.set(predicate, `${prefixes.get(namespace)}:${name}`);
    return elements.get(predicate);
  };
  for (const table of tables) {
    for (let row = 0; row < table.size; row++) {
      const [subject, predicate, object] = [table.subject(row), table.predicate(row), table.object(row)];
      const fault =
        (elements.get(predicate) ?? elementOf(predicate))
          ? faultOf(terms, subject, object)
          : 'its property does not end in a name that XML allows';
      if (fault === undefined) continue;
      const shown = [subject, predicate, object].map((term) => shortName(dataset, term).slice(0, 200)).join(' ');
      throw new OxowlError('usage', `RDF/XML cannot hold the statement ${shown}: ${fault}. Write Turtle or N-Triples`);
    }
  }
  return { elements, prefixes };
}

/** RDF/XML, without graph names. If it cannot hold some statement, this throws before anything is written. */
export function writeRdfXml(dataset: Dataset, tables: readonly QuadTable[]): Iterable<string> {
  return pieces(dataset.terms, tables, survey(dataset, tables));
}

function* pieces(
  terms: Dictionary,
  tables: readonly QuadTable[],
  { elements, prefixes }: ReturnType<typeof survey>,
): Generator<string> {
  const textOf = remembering(CACHE_SIZE, (id) => escaped(terms.value(id)));
  const labels = new Map<TermId, number>();
  const node = (id: TermId, attribute: string): string => {
    if (terms.kind(id) !== TermKind.Blank) return `rdf:${attribute}="${textOf(id)}"`;
    if (!labels.has(id)) labels.set(id, labels.size);
    return `rdf:nodeID="b${labels.get(id)}"`;
  };
  const declarations = Array.from(prefixes, ([namespace, prefix]) => `xmlns:${prefix}="${escaped(namespace)}"`);
  yield `<?xml version="1.0" encoding="UTF-8"?>\n<rdf:RDF ${declarations.join('\n    ')}>\n`;
  let subject: TermId | undefined;
  const ending = (): string => (subject === undefined ? '' : '  </rdf:Description>\n');
  for (const table of tables) {
    for (let row = 0; row < table.size; row++) {
      if (table.subject(row) !== subject) yield `${ending()}  <rdf:Description ${node(table.subject(row), 'about')}>\n`;
      subject = table.subject(row);
      const [element, object] = [elements.get(table.predicate(row)), table.object(row)];
      if (terms.kind(object) !== TermKind.Literal) {
        yield `    <${element} ${node(object, 'resource')}/>\n`;
        continue;
      }
      const [language, datatype] = [terms.language(object), terms.datatype(object)];
      const attribute = language
        ? ` xml:lang="${escaped(language)}"`
        : datatype === XSD.string
          ? ''
          : ` ${node(datatype, 'datatype')}`;
      yield `    <${element}${attribute}>${textOf(object)}</${element}>\n`;
    }
  }
  yield `${ending()}</rdf:RDF>\n`;
}
