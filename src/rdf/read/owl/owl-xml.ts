import type { SaxesTagNS } from 'saxes';
import { OxowlError } from '../../../base/errors.js';
import { NAMESPACES } from '../../vocabulary.js';
import type { Document, Parser } from '../document.js';
import { type XmlHandler, xmlParser } from '../xml/xml.js';
import { Mapping } from './mapping.js';

const TEXT_ELEMENTS = new Set(['Literal', 'IRI', 'AbbreviatedIRI', 'Import']);
/** The elements that are no constructor of the functional syntax. */
const OWN_ELEMENTS = new Set(['Literal', 'IRI', 'AbbreviatedIRI', 'Prefix', 'AnonymousIndividual', 'FacetRestriction']);
/** What the OWL API puts on literals that are plain. Their text has no `@tag`. */
const PLAIN_DATATYPES = new Set([`${NAMESPACES.rdf}PlainLiteral`, `${NAMESPACES.rdf}langString`]);

function required(tag: SaxesTagNS, name: string): string {
  const attribute = tag.attributes[name];
  if (attribute) return attribute.value;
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

  open(tag: SaxesTagNS, base: string | undefined, line: number): void {
    const { mapping } = this;
    const { local, attributes } = tag;
    const addIri = (reference: string) => mapping.iri(this.document.resolve(reference.trim(), base));
    if (tag.uri !== NAMESPACES.owl) {
      throw new OxowlError('syntax', `<${tag.name}> is not in the namespace of OWL/XML, ${NAMESPACES.owl}`);
    }
    if (this.leaf) throw new OxowlError('syntax', `<${this.leaf}> holds text, not <${tag.name}>`);
    this.languages.push(attributes['xml:lang']?.value ?? this.languages.at(-1));
    if (TEXT_ELEMENTS.has(local)) this.leaf = local;

    if (local === 'Prefix') {
      const prefix = required(tag, 'name').replace(/:$/, '');
      mapping.declarePrefix(prefix, this.document.resolve(required(tag, 'IRI'), base));
    } else if (local === 'AnonymousIndividual') mapping.anonymous(required(tag, 'nodeID').replace(/^_:/, ''));
    else if (local === 'FacetRestriction') addIri(required(tag, 'facet'));
    else if (!OWN_ELEMENTS.has(local)) {
      mapping.open(local, line);
      if (local === 'Ontology' && attributes.ontologyIRI) {
        addIri(attributes.ontologyIRI.value);
        if (attributes.versionIRI) addIri(attributes.versionIRI.value);
      } else if (local.endsWith('Cardinality')) mapping.number(required(tag, 'cardinality').trim());
      else if (attributes.IRI) addIri(attributes.IRI.value);
      else if (attributes.abbreviatedIRI) mapping.iri(mapping.expand(attributes.abbreviatedIRI.value.trim()));
    }
  }

  text(text: string): void {
    if (this.leaf) this.characters += text;
    else if (text.trim() !== '') {
      throw new OxowlError('syntax', `the text ${JSON.stringify(text.trim().slice(0, 40))} is out of place`);
    }
  }

  close({ local, attributes }: SaxesTagNS, base: string | undefined): void {
    const { mapping, document, characters } = this;
    const language = this.languages.pop();
    if (local === 'Literal') {
      const datatype = attributes.datatypeIRI && document.resolve(attributes.datatypeIRI.value.trim(), base);
      if (datatype && !PLAIN_DATATYPES.has(datatype)) mapping.literal(characters, datatype);
      else mapping.literal(characters, undefined, language);
    } else if (local === 'AbbreviatedIRI') mapping.iri(mapping.expand(characters.trim()));
    else if (this.leaf) mapping.iri(document.resolve(characters.trim(), base));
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
