import type * as RDFJS from '@rdfjs/types';
import { demand, type ErrorCode, OxowlError } from '../../base/errors.js';
import type { Pace } from '../../base/pace.js';
import type { Warning } from '../../base/warning.js';
import type { Dataset } from '../dataset.js';
import type { Dictionary } from '../dictionary.js';
import { isAbsoluteIri, resolveIri } from '../iri.js';
import { iriText, isWritableIri, validIri } from '../lexical.js';
import type { TermId } from '../term-id.js';
import { Stem } from './stem.js';

const EXAMPLES_PER_WARNING = 5;
const MOST_NAMES = 1 << 14;
const PLAIN_IRI = /^[a-z]+:[!#-;=?-[\]_a-z~]*$/;
const PLAIN_FRAGMENT = /^#[!$-;=?-[\]_a-z~]*$/;

export type LocalContext = { readonly url: string; readonly chunks: Uint8Array[] } | { readonly failure: string };

export interface DocumentOptions {
  /** What messages call the document. */
  readonly name: string;
  /** What relative IRIs are resolved against. Without it they are errors. */
  readonly base?: string;
  readonly pace: Pace;
  /** The hosts that JSON-LD contexts may be fetched from. */
  readonly allowHosts?: readonly string[];
  /** The JSON-LD context at this IRI, if a local file stands for that. Only a local document has this. */
  readonly localContext?: (iri: string) => Promise<LocalContext | undefined>;
  /** Labelled blank nodes are the dictionary's own, as when a store's dump is read back. */
  readonly keepBlankLabels?: boolean;
}

/** Reads one document, whose text comes in pieces that may be cut between any two characters. */
export interface Parser {
  write(text: string): void | Promise<void>;
  end(): void | Promise<void>;
}

/** One document on its way into a dataset: what the parsers of all syntaxes share. */
export class Document {
  readonly dataset: Dataset;
  readonly terms: Dictionary;
  readonly options: DocumentOptions;
  /** Goes before each blank node label that the document spells out. */
  readonly labelPrefix: string;
  /** How many unlabelled blank nodes there have been. */
  anonymousCount = 0;
  private readonly scope: string;
  private readonly anonymous: Stem;
  private readonly absolute: Stem;
  /** The IRIs that `#name` stands for under the base that was used last. */
  private fragments: { readonly base: string; readonly stem: Stem } | undefined;
  private readonly names = new Map<string, TermId>();
  private readonly notes = new Map<string, { code: string; incomplete: boolean; examples: Set<string> }>();

  constructor(dataset: Dataset, options: DocumentOptions) {
    const { base } = options;
    const isUsable = base === undefined || (isAbsoluteIri(base) && isWritableIri(base));
    demand(isUsable, `the base must be an absolute IRI such as http://example.org/, not "${base}"`);
    this.dataset = dataset;
    this.terms = dataset.terms;
    this.options = options;
    this.scope = dataset.terms.blankScope();
    this.anonymous = new Stem(this.terms, `_:${this.scope}n`);
    this.absolute = new Stem(this.terms, '<');
    this.labelPrefix = options.keepBlankLabels ? '' : `${this.scope}_`;
  }

  freshLabel(): string {
    return `${this.scope}n${this.anonymousCount++}`;
  }

  freshBlank(): TermId {
    return this.anonymous.numbered(this.anonymousCount++);
  }

  labelledBlank(label: string): TermId {
    return this.terms.blank(this.labelPrefix + label);
  }

  /**
   * An absolute IRI that every syntax can write. XML and JSON files often have spaces in their IRIs,
   * which stand for their percent-encodings.
   */
  resolve(reference: string, base: string | undefined): string {
    let iri = reference;
    if (!isAbsoluteIri(iri)) {
      if (base === undefined) throw new OxowlError('syntax', `the relative IRI ${iriText(iri)} needs a base IRI`);
      iri = resolveIri(iri, base);
    }
    if (isWritableIri(iri)) return iri;
    this.warn('invalid-iri', 'characters that no IRI may hold were percent-encoded in', JSON.stringify(iri), false);
    return validIri(iri);
  }

  /** The id of what `resolve` gives. */
  iri(reference: string, base: string | undefined): TermId {
    let id: TermId | undefined;
    if (PLAIN_IRI.test(reference)) id = this.absolute.checkedIri(reference);
    else if (base !== undefined && PLAIN_FRAGMENT.test(reference)) {
      if (this.fragments?.base !== base)
        this.fragments = { base, stem: new Stem(this.terms, `<${resolveIri('', base)}`) };
      id = this.fragments.stem.checkedIri(reference);
    }
    return id ?? this.terms.iri(this.resolve(reference, base));
  }

  /** Like `iri`, for the names of properties and types, which are few and come again and again. */
  name(reference: string, base: string | undefined): TermId {
    const known = this.names.get(reference);
    if (known !== undefined) return known;
    const id = this.iri(reference, base);
    if (this.names.size < MOST_NAMES && isAbsoluteIri(reference)) this.names.set(reference, id);
    return id;
  }

  /** A language tag, mended if it is spelt like a locale (`en_US`). */
  language(tag: string): string {
    if (!tag.includes('_')) return tag.trim();
    this.warn('invalid-language-tag', '"_" was read as "-" in the language tag', JSON.stringify(tag), false);
    return tag.trim().replaceAll('_', '-');
  }

  /** Adds a quad whose blank nodes already have this document's labels. */
  add({ subject, predicate, object, graph }: RDFJS.BaseQuad): void {
    const { terms } = this;
    this.dataset.quads.add(terms.intern(subject), terms.intern(predicate), terms.intern(object), terms.intern(graph));
  }

  declarePrefix(prefix: string, namespace: string): void {
    const { prefixes } = this.dataset;
    if (!prefixes.has(prefix) && isAbsoluteIri(namespace) && isWritableIri(namespace)) {
      prefixes.set(prefix, namespace);
    }
  }

  /** Notes an example of a fault. All examples of one fault make one warning. */
  warn(code: string, fault: string, example: string, incomplete: boolean): void {
    const note = this.notes.get(fault) ?? { code, incomplete, examples: new Set() };
    this.notes.set(fault, note);
    if (note.examples.size <= EXAMPLES_PER_WARNING) note.examples.add(example);
  }

  warnings(): Warning[] {
    return [...this.notes].map(([fault, { code, incomplete, examples }]) => {
      const shown = [...examples].slice(0, EXAMPLES_PER_WARNING).join(', ');
      const more = examples.size > EXAMPLES_PER_WARNING ? ' and more' : '';
      return { code, incomplete, message: `${this.options.name}: ${fault} ${shown}${more}` };
    });
  }

  error(message: string, line?: number, code: ErrorCode = 'syntax'): OxowlError {
    return new OxowlError(code, message, { place: { file: this.options.name, line } });
  }

  /** The error with this document's name and the line, if it is about the input and has no place yet. */
  placed(error: unknown, line?: number): unknown {
    const isAboutInput = error instanceof OxowlError && (error.code === 'syntax' || error.code === 'limit');
    return isAboutInput && !error.place ? this.error(error.message, line, error.code) : error;
  }
}
