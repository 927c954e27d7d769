import { OxowlError } from '../../../base/errors.js';
import { DEFAULT_GRAPH, type TermId } from '../../term-id.js';
import { NAMESPACES, OWL, RDF, XSD } from '../../vocabulary.js';
import type { Document } from '../document.js';
import { MAX_LIST_LENGTH, MAX_NESTING, tooDeep } from '../limits.js';
import { Stem } from '../stem.js';
import { AXIOMS } from './axioms.js';
import { type Constructor, ENTITIES, EXPRESSIONS } from './expressions.js';
import { type Item, type Signature, typedAll } from './items.js';
import { RULES } from './rules.js';
import { Triples } from './triples.js';

/** The name under which a list in bare parentheses is opened. */
export const PARENTHESES = '';

const CONSTRUCTORS = new Map<string, Constructor>([
  ...Object.entries({ ...ENTITIES, ...EXPRESSIONS, ...AXIOMS, ...RULES }),
  [PARENTHESES, { map: (_, parts) => ({ sort: 'list in parentheses', id: DEFAULT_GRAPH, parts }) }],
]);

/** A constructor has annotations and a subject besides its list. */
const MAX_ARGUMENTS = MAX_LIST_LENGTH + 1000;
const IMPORT: Signature = ['iri'];
const NO_ANNOTATIONS: readonly Item[] = [];

const STANDARD_PREFIXES = {
  rdf: NAMESPACES.rdf,
  rdfs: NAMESPACES.rdfs,
  owl: NAMESPACES.owl,
  xsd: NAMESPACES.xsd,
  xml: 'http://www.w3.org/XML/1998/namespace',
};

interface Namespace {
  readonly iri: string;
  readonly stem: Stem;
}

interface Frame {
  readonly name: string;
  /** Undefined for `Ontology` and `Import`. */
  readonly meaning: Constructor | undefined;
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
  private readonly prefixes = new Map<string, Namespace>();
  /** The open ontology's node, once its header is complete. */
  private ontology: TermId | undefined;
  private hasPrefixesOnly = false;

  constructor(
    document: Document,
    private readonly isEmbedded = false,
  ) {
    this.document = document;
    this.out = new Triples(document);
    for (const [prefix, iri] of Object.entries(STANDARD_PREFIXES)) this.bind(prefix, iri);
  }

  /** The innermost constructor that is open. */
  get innermost(): { readonly name: string; readonly line: number } | undefined {
    return this.frames.at(-1);
  }

  declarePrefix(prefix: string, namespace: string): void {
    this.bind(prefix, namespace);
    this.hasPrefixesOnly = this.frames.length === 0;
    this.document.declarePrefix(prefix, namespace);
  }

  /** The IRI that `prefix:local` stands for. The name may be a part of a longer text. */
  expand(text: string, start = 0, end = text.length): TermId {
    const found = text.indexOf(':', start);
    const colon = found < end ? found : -1;
    const prefix = colon < 0 ? '' : text.slice(start, colon);
    const namespace = this.prefixes.get(prefix);
    if (namespace === undefined) throw new OxowlError('syntax', `undefined prefix "${prefix}:"`);
    const local = colon < 0 ? start : colon + 1;
    return namespace.stem.iri(text, local, end) ?? this.document.iri(namespace.iri + text.slice(local, end), undefined);
  }

  open(name: string, line: number): void {
    const depth = this.frames.length;
    if (depth === 0 && name !== 'Ontology')
      throw new OxowlError('syntax', `expected Ontology but found ${name || '('}`);
    const meaning = CONSTRUCTORS.get(name);
    if (depth > 0 && !meaning && !(depth === 1 && name === 'Import')) {
      const fault = ['Ontology', 'Import', 'Prefix'].includes(name) ? 'is out of place' : 'is not part of OWL 2';
      throw new OxowlError('syntax', `${name} ${fault}`);
    }
    if (depth === MAX_NESTING) throw tooDeep();
    if (depth === 0) this.hasPrefixesOnly = false;
    if (depth === 1) this.header();
    this.frames.push({ name, meaning, line, items: [] });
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

  literal(lexical: string, datatype: TermId | undefined, language = ''): void {
    const { document } = this;
    this.push({ sort: 'literal', id: document.terms.literal(lexical, datatype, document.language(language)) });
  }

  value(literal: TermId): void {
    this.push({ sort: 'literal', id: literal });
  }

  close(): void {
    if (this.frames.length === 1) this.header();
    const frame = this.frames.pop();
    if (!frame) throw new OxowlError('syntax', 'this ")" closes nothing');
    try {
      if (frame.meaning) this.deliver(frame.name, this.map(frame.name, frame.meaning, frame.items));
      else if (frame.name === 'Ontology') this.ontology = undefined;
      else this.out.add(this.header(), OWL.imports, typedAll('Import', IMPORT, frame.items)[0].id);
    } catch (error) {
      throw this.document.placed(error, frame.line);
    }
  }

  /** `line` is the document's last. */
  end(line?: number): void {
    const frame = this.frames.at(-1);
    if (frame) throw this.document.error(`the document ends before this ${frame.name}( is closed`, frame.line);
    if (this.hasPrefixesOnly) throw this.document.error('the document ends before its Ontology(', line);
    this.out.declareTheRest();
  }

  private bind(prefix: string, iri: string): void {
    this.prefixes.set(prefix, { iri, stem: new Stem(this.document.terms, `<${iri}`) });
  }

  private map(name: string, { signature, isAnnotated, map }: Constructor, items: Item[]): Item {
    let first = 0;
    while (isAnnotated && first < items.length && items[first].sort === 'annotation') first++;
    const annotations = first === 0 ? NO_ANNOTATIONS : items.splice(0, first);
    const checked = signature ? typedAll(name, signature, items) : items;
    for (let i = 0; i < checked.length; i++) this.out.use(checked[i]);
    return map(this.out, checked, annotations);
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
    const { name, items } = frames[frames.length - 1];
    if (items.push(item) > MAX_ARGUMENTS)
      throw new OxowlError('limit', `${name || 'a list'} has more than ${MAX_LIST_LENGTH} members`);
  }

  /** States the ontology's IRI and version IRI, once. */
  private header(): TermId {
    if (this.ontology === undefined) {
      const [name, version, extra] = this.frames[0].items;
      if (extra) throw this.document.error('Ontology takes at most an IRI and a version IRI', this.frames[0].line);
      this.ontology = name?.id ?? this.document.freshBlank();
      if (!this.isEmbedded) this.out.add(this.ontology, RDF.type, OWL.Ontology);
      if (version) this.out.add(this.ontology, OWL.versionIRI, version.id);
    }
    return this.ontology;
  }
}
