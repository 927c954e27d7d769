import { OxowlError } from '../../../base/errors.js';
import { oddCharacterHint } from '../../odd-characters.js';
import type { TermId } from '../../term-id.js';
import { NAMESPACES, OWL, SWRLB } from '../../vocabulary.js';
import type { Document } from '../document.js';
import type { Sort } from '../structural/items.js';
import { XML_NAMESPACE } from '../xml/element.js';
import type { Names } from './expressions.js';
import type { Token } from './tokens.js';

/** The grammar lets these go without their prefix. */
const BARE_DATATYPES = ['integer', 'decimal', 'float', 'string'];

/** Whether a name is one of the datatypes of XML Schema, RDF or OWL. */
export function isBuiltInDatatype(iri: string): boolean {
  const isOfW3c = [NAMESPACES.rdf, NAMESPACES.rdfs, NAMESPACES.owl].some((namespace) => iri.startsWith(namespace));
  return (
    iri.startsWith(NAMESPACES.xsd) ||
    (isOfW3c && /#(?:(?:Plain|XML)?Literal|(?:dirL|l)angString|HTML|JSON|real|rational)$/.test(iri))
  );
}

export const bareDatatype = (word: string): string | undefined =>
  BARE_DATATYPES.includes(word) ? NAMESPACES.xsd + word : undefined;

/** The names of a document: by its prefixes, and by what it has declared so far. */
export class DocumentNames implements Names {
  private readonly declared = new Map<Sort, Set<TermId>>();
  private readonly prefixes = new Map<string, string>([
    ...Object.entries(NAMESPACES),
    ['swrlb', SWRLB],
    ['xml', XML_NAMESPACE],
  ]);

  constructor(private readonly document: Document) {}

  declarePrefix(prefix: string, namespace: string): void {
    this.prefixes.set(prefix, namespace);
    this.document.declarePrefix(prefix, namespace);
  }

  hasPrefix(prefix: string): boolean {
    return this.prefixes.has(prefix);
  }

  declare(sort: Sort, name: TermId): void {
    this.declared.set(sort, (this.declared.get(sort) ?? new Set<TermId>()).add(name));
  }

  is(sort: Sort, name: TermId | undefined): boolean {
    return this.declared.get(sort)?.has(name as TermId) === true;
  }

  /** Whether a name without a prefix was declared as anything. */
  isDeclared(word: string): boolean {
    const name = this.document.terms.findIri(`${this.prefixes.get('')}${word}`);
    return [...this.declared.keys()].some((sort) => this.is(sort, name));
  }

  resolve({ kind, text }: Token): TermId {
    const { document } = this;
    if (kind === 'iri') return document.iri(text, document.options.base);
    if (kind === 'label')
      throw new OxowlError(
        'syntax',
        `a file cannot name something by its label '${text.slice(0, 60)}'; write its name`,
      );
    const datatype = bareDatatype(text);
    if (datatype && !this.isDeclared(text)) return document.iri(datatype, undefined);
    const colon = text.indexOf(':');
    const prefix = text.slice(0, Math.max(colon, 0));
    const namespace = this.prefixes.get(prefix);
    if (namespace === undefined) {
      const remedy = `declare it as in "Prefix: ${prefix}: <http://example.org/>"`;
      throw new OxowlError(
        'syntax',
        `undefined prefix "${prefix.slice(0, 60)}:" in ${JSON.stringify(text.slice(0, 60))}${oddCharacterHint(text)}; ${remedy}`,
      );
    }
    return document.iri(namespace + text.slice(colon + 1).replace(/\\(.)/g, '$1'), undefined);
  }

  isDataProperty(name: TermId): boolean {
    return (
      name === OWL.topDataProperty ||
      name === OWL.bottomDataProperty ||
      (this.is('data property', name) && !this.is('object property', name))
    );
  }

  isDatatype(name: TermId): boolean {
    return (
      (this.is('data range', name) && !this.is('class', name)) || isBuiltInDatatype(this.document.terms.value(name))
    );
  }
}
