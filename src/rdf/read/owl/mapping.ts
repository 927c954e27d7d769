import { OxowlError } from '../../../base/errors.js';
import { DEFAULT_GRAPH, type TermId } from '../../term-id.js';
import { NAMESPACES, OWL, RDF, XSD } from '../../vocabulary.js';
import type { Document } from '../document.js';
import { AXIOMS } from './axioms.js';
import { type Constructor, ENTITIES, EXPRESSIONS } from './expressions.js';
import { type Item, typedAll } from './items.js';
import { RULES } from './rules.js';
import { Triples } from './triples.js';

/** The name under which a list in bare parentheses is opened. */
export const PARENTHESES = '';

const CONSTRUCTORS = new Map<string, Constructor>([
  ...Object.entries({ ...ENTITIES, ...EXPRESSIONS, ...AXIOMS, ...RULES }),
  [PARENTHESES, { map: (_, parts) => ({ sort: 'list in parentheses', id: DEFAULT_GRAPH, parts }) }],
]);

const STANDARD_PREFIXES = {
  rdf: NAMESPACES.rdf,
  rdfs: NAMESPACES.rdfs,
  owl: NAMESPACES.owl,
  xsd: NAMESPACES.xsd,
  xml: 'http://www.w3.org/XML/1998/namespace',
};

interface Frame {
  readonly name: string;
  readonly line: number;
  readonly items: Item[];
}

/**
 * Maps an OWL document to RDF while a parser walks its tree. Each constructor is mapped as it closes, from the
 * results of its parts, so no depth needs recursion and only the open axiom is held.
 */
export class Mapping {
  private readonly document: Document;
  private readonly out: Triples;
  private readonly frames: Frame[] = [];
  private readonly prefixes = new Map(Object.entries(STANDARD_PREFIXES));
  /** The open ontology's node, once its header is complete. */
  private ontology: TermId | undefined;

  constructor(document: Document) {
    this.document = document;
    this.out = new Triples(document);
  }

  /** The innermost constructor that is open. */
  get innermost(): { readonly name: string; readonly line: number } | undefined {
    return this.frames.at(-1);
  }

  declarePrefix(prefix: string, namespace: string): void {
    this.prefixes.set(prefix, namespace);
    this.document.declarePrefix(prefix, namespace);
  }

  /** The IRI that `prefix:local` stands for. */
  expand(name: string): string {
    const colon = name.indexOf(':');
    const prefix = name.slice(0, Math.max(colon, 0));
    const namespace = this.prefixes.get(prefix);
    if (namespace === undefined) throw new OxowlError('syntax', `undefined prefix "${prefix}:"`);
    return this.document.resolve(namespace + name.slice(colon + 1), undefined);
  }

  open(name: string, line: number): void {
    const depth = this.frames.length;
    if (depth === 0 && name !== 'Ontology')
      throw new OxowlError('syntax', `expected Ontology but found ${name || '('}`);
    if (depth > 0 && !CONSTRUCTORS.has(name) && !(depth === 1 && name === 'Import')) {
      const fault = ['Ontology', 'Import', 'Prefix'].includes(name) ? 'is out of place' : 'is not part of OWL 2';
      throw new OxowlError('syntax', `${name} ${fault}`);
    }
    if (depth === 1) this.header();
    this.frames.push({ name, line, items: [] });
  }

  iri(iri: string): void {
    this.name(this.document.terms.iri(iri));
  }

  name(id: TermId): void {
    this.push({ sort: 'IRI', id });
  }

  anonymous(label: string): void {
    this.push({ sort: 'anonymous individual', id: this.document.labelledBlank(label) });
  }

  number(digits: string): void {
    if (!/^\+?\d+$/.test(digits)) throw new OxowlError('syntax', `"${digits}" is not a cardinality`);
    this.push({ sort: 'number', id: this.document.terms.literal(digits, XSD.nonNegativeInteger) });
  }

  literal(lexical: string, datatype: string | undefined, language = ''): void {
    const { terms } = this.document;
    const type = datatype === undefined ? XSD.string : terms.iri(datatype);
    this.push({ sort: 'literal', id: terms.literal(lexical, type, this.document.language(language)) });
  }

  close(): void {
    if (this.frames.length === 1) this.header();
    const frame = this.frames.pop();
    if (!frame) throw new OxowlError('syntax', 'this ")" closes nothing');
    try {
      if (frame.name === 'Ontology') {
        this.ontology = undefined;
      } else if (frame.name === 'Import') {
        this.out.add(this.header(), OWL.imports, typedAll('Import', ['iri'], frame.items)[0].id);
      } else this.deliver(frame.name, this.map(frame));
    } catch (error) {
      throw this.document.placed(error, frame.line);
    }
  }

  end(): void {
    const frame = this.frames.at(-1);
    if (frame) throw this.document.error(`the document ends before this ${frame.name}( is closed`, frame.line);
    this.out.declareTheRest();
  }

  private map({ name, items }: Frame): Item {
    const { signature, isAnnotated, map } = CONSTRUCTORS.get(name) as Constructor;
    let first = 0;
    while (isAnnotated && items[first]?.sort === 'annotation') first++;
    const rest = first === 0 ? items : items.slice(first);
    const checked = signature ? typedAll(name, signature, rest) : rest;
    for (const item of checked) this.out.use(item);
    return map(this.out, checked, items.slice(0, first));
  }

  private deliver(name: string, item: Item): void {
    if (this.frames.length > 1) this.push(item);
    else if (item.sort === 'annotation') this.out.annotate(this.header(), [item]);
    else if (item.sort !== 'axiom') throw new OxowlError('syntax', `${name || 'a list'} is not an axiom`);
  }

  private push(item: Item): void {
    const { frames } = this;
    const isInHeader = frames.length === 1 && this.ontology === undefined && item.sort === 'IRI';
    if (frames.length < 2 && !isInHeader) {
      throw new OxowlError('syntax', `${this.document.terms.text(item.id).slice(0, 200)} stands outside any axiom`);
    }
    frames[frames.length - 1].items.push(item);
  }

  /** States the ontology's IRI and version IRI, once. */
  private header(): TermId {
    if (this.ontology === undefined) {
      const [name, version, extra] = this.frames[0].items;
      if (extra) throw this.document.error('Ontology takes at most an IRI and a version IRI', this.frames[0].line);
      this.ontology = name?.id ?? this.document.freshBlank();
      this.out.add(this.ontology, RDF.type, OWL.Ontology);
      if (version) this.out.add(this.ontology, OWL.versionIRI, version.id);
    }
    return this.ontology;
  }
}
