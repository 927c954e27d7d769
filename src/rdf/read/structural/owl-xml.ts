import { OxowlError } from '../../../base/errors.js';
import { NAMESPACES } from '../../vocabulary.js';
import type { Document, Parser } from '../document.js';
import { attributeOf, type Element } from '../xml/element.js';
import { type XmlHandler, xmlParser } from '../xml/xml.js';
import { Mapping } from './mapping.js';

const TEXT_ELEMENTS = new Set(['Literal', 'IRI', 'AbbreviatedIRI', 'Import']);
/** The elements that are no constructor of the functional syntax. */
const OWN_ELEMENTS = new Set(['Literal', 'IRI', 'AbbreviatedIRI', 'Prefix', 'AnonymousIndividual', 'FacetRestriction']);
/** What the OWL API puts on literals that are plain. Their text has no `@tag`. */
const PLAIN_DATATYPES = new Set([`${NAMESPACES.rdf}PlainLiteral`, `${NAMESPACES.rdf}langString`]);

function required(tag: Element, name: string): string {
  const value = attributeOf(tag, name);
  if (value !== undefined) return value;
  throw new OxowlError('syntax', `<${tag.name}> lacks the attribute ${name}`);
}

/** OWL/XML has the tree of the functional syntax, with the first arguments as attributes. */
class OwlXmlHandler implements XmlHandler {
  readonly mapping: Mapping;
  private readonly document: Document;
  /** The `xml:lang` in each open element. */
  private readonly languages = [''];
  private leaf: string | undefined;
  private characters = '';

  constructor(document: Document) {
    this.document = document;
    this.mapping = new Mapping(document);
  }

  open(tag: Element, base: string | undefined, line: number): void {
    const { mapping } = this;
    const { local } = tag;
    if (tag.uri !== NAMESPACES.owl) {
      throw new OxowlError('syntax', `<${tag.name}> is not in the namespace of OWL/XML, ${NAMESPACES.owl}`);
    }
    if (this.leaf) throw new OxowlError('syntax', `<${this.leaf}> holds text, not <${tag.name}>`);
    this.languages.push(attributeOf(tag, 'xml:lang') ?? this.languages[this.languages.length - 1]);
    if (TEXT_ELEMENTS.has(local)) this.leaf = local;

    if (local === 'Prefix') {
      const prefix = required(tag, 'name').replace(/:$/, '');
      mapping.declarePrefix(prefix, this.document.resolve(required(tag, 'IRI'), base));
    } else if (local === 'AnonymousIndividual') mapping.anonymous(required(tag, 'nodeID').replace(/^_:/, ''));
    else if (local === 'FacetRestriction') this.addIri(required(tag, 'facet'), base);
    else if (!OWN_ELEMENTS.has(local)) {
      mapping.open(local, line);
      if (local.endsWith('Cardinality')) mapping.number(required(tag, 'cardinality').trim());
      else if (tag.attributes.length > 0) this.addNames(tag, base);
    }
  }

  private addNames(tag: Element, base: string | undefined): void {
    const isOntology = tag.local === 'Ontology';
    const iri = attributeOf(tag, isOntology ? 'ontologyIRI' : 'IRI');
    if (iri !== undefined) {
      this.addIri(iri, base);
      const version = isOntology ? attributeOf(tag, 'versionIRI') : undefined;
      if (version !== undefined) this.addIri(version, base);
      return;
    }
    const abbreviated = attributeOf(tag, 'abbreviatedIRI');
    if (abbreviated !== undefined) this.mapping.name(this.mapping.expand(abbreviated.trim()));
  }

  private addIri(reference: string, base: string | undefined): void {
    this.mapping.name(this.document.iri(reference.trim(), base));
  }

  text(text: string): void {
    if (this.leaf) this.characters += text;
    else if (text.trim() !== '') {
      throw new OxowlError('syntax', `the text ${JSON.stringify(text.trim().slice(0, 40))} is out of place`);
    }
  }

  close(tag: Element, base: string | undefined): void {
    const { mapping, document, characters } = this;
    const { local } = tag;
    const language = this.languages.pop();
    if (local === 'Literal') {
      const reference = attributeOf(tag, 'datatypeIRI')?.trim();
      if (reference === undefined || PLAIN_DATATYPES.has(reference)) mapping.literal(characters, undefined, language);
      else mapping.literal(characters, document.iri(reference, base));
    } else if (local === 'AbbreviatedIRI') mapping.name(mapping.expand(characters.trim()));
    else if (this.leaf) this.addIri(characters, base);
    if (!OWN_ELEMENTS.has(local)) mapping.close();
    this.leaf = undefined;
    this.characters = '';
  }
}

export function owlXmlParser(document: Document): Parser {
  const handler = new OwlXmlHandler(document);
  const xml = xmlParser(document, handler);
  return {
    write: (text) => xml.write(text),
    end() {
      xml.end();
      handler.mapping.end();
    },
  };
}
