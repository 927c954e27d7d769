import type * as RDFJS from '@rdfjs/types';
import { RdfXmlParser } from 'rdfxml-streaming-parser';
import type { SaxesAttributeNS, SaxesTagNS } from 'saxes';
import { CanonicalXml } from '../../../base/canonical-xml.js';
import { OxowlError } from '../../../base/errors.js';
import { blankNode, defaultGraph, literal, namedNode, quad } from '../../data-factory.js';
import { NAMESPACES } from '../../vocabulary.js';
import type { Document, Parser } from '../document.js';
import { XML_NAMESPACE, XMLNS_NAMESPACE, type XmlHandler, xmlParser } from './xml.js';

const RDF = NAMESPACES.rdf;
/** RDF/XML still allows these without their namespace. */
const LEGACY_ATTRIBUTES = new Set(['about', 'ID', 'resource', 'parseType', 'type']);
/** The library acts on attributes as it meets them, so those that bear on others go first, in this order. */
const ATTRIBUTE_ORDER = ['version', 'lang', 'dir', 'ID', 'annotation', 'annotationNodeID', 'nodeID'];

function rank({ local }: SaxesAttributeNS): number {
  const index = ATTRIBUTE_ORDER.indexOf(local);
  return index < 0 ? ATTRIBUTE_ORDER.length : index;
}

const rdfAttribute = (local: string, value: string): SaxesAttributeNS => ({
  name: `rdf:${local}`,
  prefix: 'rdf',
  local,
  uri: RDF,
  value,
});

/** The library's RDF/XML grammar, driven by our XML reader: its own misses truncation and nested entities. */
class Grammar extends RdfXmlParser {
  base: string | undefined;
  private readonly document: Document;

  constructor(document: Document) {
    const dataFactory = {
      namedNode,
      defaultGraph,
      literal,
      quad,
      blankNode: (label?: string) => blankNode(label ? document.labelPrefix + label : document.freshLabel()),
    } as unknown as RDFJS.DataFactory;
    super({ dataFactory, allowDuplicateRdfIds: true });
    this.document = document;
  }

  open(uri: string, local: string, attributes: readonly SaxesAttributeNS[]): void {
    // The library only iterates over the attributes, so an array serves.
    this.onTag({ uri, local, attributes } as unknown as Parameters<Grammar['onTag']>[0]);
  }

  close(text: string): void {
    this.onText(text);
    this.onCloseTag();
  }

  override push(statement: RDFJS.Quad): boolean {
    const { subject, predicate, object } = statement;
    // On a property element the library takes the attribute rdf:type for a literal; see `attributesOf`.
    const isType = predicate.value === TYPE_ATTRIBUTE;
    this.document.add(isType ? quad(subject, namedNode(`${RDF}type`), namedNode(object.value)) : statement);
    return true;
  }

  override newParseError(message: string): Error {
    return new OxowlError('syntax', `not RDF/XML: ${message.replace(/\.$/, '')}`);
  }

  override valueToUri(value: string): RDFJS.NamedNode {
    return namedNode(this.document.resolve(value.trim(), this.base));
  }

  override uriToNamedNode(iri: string): RDFJS.NamedNode {
    return this.valueToUri(iri);
  }

  /** Published ontologies have IDs such as "3D", whose meaning is plain. */
  override validateNcname(): void {}
}

/** Stands for `rdf:type` where it is an attribute. No XML name ends like this. */
const TYPE_ATTRIBUTE = `${RDF}type/attribute/`;

/** What an open element may hold: node elements, property elements, text or one node element, or nothing. */
type Content = 'nodes' | 'properties' | 'value' | 'nothing';

/** Mends what the library would misread, and refuses what it would drop without a word. */
class RdfXmlHandler implements XmlHandler {
  private readonly document: Document;
  private readonly grammar: Grammar;
  private readonly contents: Content[] = [];
  private characters = '';
  private xmlLiteral: CanonicalXml | undefined;

  constructor(document: Document) {
    this.document = document;
    this.grammar = new Grammar(document);
  }

  open(tag: SaxesTagNS, base: string | undefined): void {
    const { contents, grammar } = this;
    if (this.xmlLiteral) {
      this.xmlLiteral.open(tag);
      return;
    }
    this.refuseText();
    grammar.base = base;
    for (const prefix in tag.ns) this.document.declarePrefix(prefix, tag.ns[prefix]);
    const isWrapper = contents.length === 0 && tag.uri === RDF && tag.local === 'RDF';
    if (contents.length === 0 && !isWrapper) this.openImplicitWrapper(tag);
    if (tag.uri === '') throw new OxowlError('syntax', `the element <${tag.name}> has no namespace`);
    const around = contents.at(-1);
    if (around === 'nothing') {
      const message = `<${tag.name}> stands in a property that already has a value; is rdf:parseType missing?`;
      throw new OxowlError('syntax', message);
    }
    if (around === 'value') contents[contents.length - 1] = 'nothing';
    const attributes = this.attributesOf(tag);
    contents.push(isWrapper ? 'nodes' : around === 'properties' ? this.propertyContent(attributes) : 'properties');
    grammar.open(tag.uri, tag.local, attributes);
  }

  text(text: string): void {
    if (this.xmlLiteral) this.xmlLiteral.text(text);
    else this.characters += text;
  }

  aside(markup: string): void {
    if (this.xmlLiteral) this.xmlLiteral.markup += markup;
  }

  close(tag: SaxesTagNS, base: string | undefined): void {
    if (this.xmlLiteral?.depth) {
      this.xmlLiteral.close(tag);
      return;
    }
    if (this.contents.pop() !== 'value') this.refuseText();
    this.grammar.base = base;
    this.grammar.close(this.xmlLiteral?.markup ?? this.characters);
    this.xmlLiteral = undefined;
    this.characters = '';
  }

  /** A lone node element may be the root, but the library then ignores its attributes. */
  private openImplicitWrapper(root: SaxesTagNS): void {
    if (!Object.values(root.ns).includes(RDF)) {
      throw new OxowlError('syntax', `this XML is neither RDF/XML nor OWL/XML: its root is <${root.name}>`);
    }
    this.grammar.open(RDF, 'RDF', []);
    this.contents.push('nodes');
  }

  private refuseText(): void {
    const text = this.characters.trim();
    if (text !== '') throw new OxowlError('syntax', `the text ${JSON.stringify(text.slice(0, 40))} is out of place`);
    this.characters = '';
  }

  private attributesOf(tag: SaxesTagNS): SaxesAttributeNS[] {
    const attributes: SaxesAttributeNS[] = [];
    for (const name in tag.attributes) {
      let attribute: SaxesAttributeNS = tag.attributes[name];
      const { local, value } = attribute;
      if (attribute.uri === XMLNS_NAMESPACE || name === 'xmlns') continue;
      if (attribute.uri === XML_NAMESPACE) {
        if (local === 'lang') attributes.push({ ...attribute, value: this.document.language(value) });
        continue;
      }
      if (attribute.uri === '') {
        if (!LEGACY_ATTRIBUTES.has(local)) {
          const isLoss = this.contents.length > 0;
          if (isLoss)
            this.document.warn('dropped-statement', 'attributes without a namespace were left out:', name, true);
          continue;
        }
        attribute = rdfAttribute(local, value);
      }
      if (attribute.uri === RDF && local === 'type') {
        attribute = { ...attribute, uri: TYPE_ATTRIBUTE, local: '', value: this.grammar.valueToUri(value).value };
      } else if (attribute.uri === RDF && local === 'annotation') {
        attribute = rdfAttribute(local, this.grammar.valueToUri(value).value);
      }
      attributes.push(attribute);
    }
    return attributes.length > 1 ? attributes.sort((a, b) => rank(a) - rank(b)) : attributes;
  }

  /** What a property element may hold. Rewrites `rdf:parseType` to what the library reads correctly. */
  private propertyContent(attributes: SaxesAttributeNS[]): Content {
    const index = attributes.findIndex(({ uri, local }) => uri === RDF && local === 'parseType');
    if (index < 0) {
      const isLink = attributes.some(({ uri, local }) => uri === RDF && (local === 'resource' || local === 'nodeID'));
      const isDescribed = attributes.some(
        ({ uri }) => uri !== RDF && uri !== XML_NAMESPACE && uri !== RdfXmlParser.ITS,
      );
      return isLink || isDescribed ? 'nothing' : 'value';
    }
    const parseType = attributes[index].value;
    if (parseType === 'Resource') return 'properties';
    if (parseType === 'Triple') return 'nodes';
    if (/^(?:\w+:)?collection$/i.test(parseType)) {
      attributes[index] = rdfAttribute('parseType', 'Collection');
      return 'nodes';
    }
    attributes[index] = rdfAttribute('datatype', `${RDF}XMLLiteral`);
    this.xmlLiteral = new CanonicalXml();
    return 'value';
  }
}

export function rdfXmlParser(document: Document): Parser {
  return xmlParser(document, new RdfXmlHandler(document));
}
