import type * as RDFJS from '@rdfjs/types';
import { OxowlError } from '../base/errors.js';
import { grown, IntList } from '../base/int-list.js';
import { ByteStrings } from './byte-strings.js';
import { blankNode, type Direction, defaultGraph, literal, namedNode, quad } from './data-factory.js';
import {
  blankFromText,
  blankText,
  iriFromText,
  iriText,
  LANGUAGE_TAG,
  LONE_SURROGATE,
  languageSuffix,
  stringFromText,
  stringText,
  termText,
} from './lexical.js';
import { DEFAULT_GRAPH, remembering, type TermId, TermKind } from './term-id.js';
import { NAMESPACES, RDF, WELL_KNOWN_IRIS, XSD } from './vocabulary.js';

const KIND_BITS = 3;
const KIND_MASK = (1 << KIND_BITS) - 1;
const SCRATCH_BYTES = 1 << 12;
/** The letter that starts a blank node scope, as in `_:d3_label`. */
const SCOPE_LETTER = 'd';

const encoder = new TextEncoder();
const decoder = new TextDecoder();
const RECENT_TEXTS = 64;

/**
 * Gives each RDF term a number. Terms are kept as written: "007"^^xsd:int and "7"^^xsd:int are two terms.
 * Only language tags are put in lower case, since RDF compares them so. A term is stored as the UTF-8 bytes
 * of its canonical N-Triples form.
 */
export class Dictionary {
  /** The term in N-Triples. Callers often spell one term in several ways in a row, and decoding is the dear part. */
  readonly text = remembering(RECENT_TEXTS, (id) => decoder.decode(this.texts.bytes(id)));
  private readonly texts = new ByteStrings();
  /** A term's kind, and above it a literal's datatype or a triple term's number. */
  private details: Int32Array = new Int32Array(512);
  /** Subject, predicate and object of each triple term. */
  private readonly tripleParts = new IntList();
  private scratch = new Uint8Array(SCRATCH_BYTES);
  private scratchView = new DataView(this.scratch.buffer);
  private helpers = 0;
  private readonly captions = new Map<TermId, string>();
  private scopes = 0;

  constructor() {
    this.add('', TermKind.DefaultGraph);
    for (const iri of WELL_KNOWN_IRIS) this.iri(iri);
  }

  /** One more than the highest id. */
  get size(): number {
    return this.texts.size;
  }

  /** The length of all terms together, in UTF-8. */
  get byteCount(): number {
    return this.texts.byteCount;
  }

  iri(iri: string): TermId {
    return this.add(iriText(iri), TermKind.Iri);
  }

  /** The id of an IRI, if it has one. */
  findIri(iri: string): TermId | undefined {
    return this.findText(iriText(iri));
  }

  /** The id of a term in canonical N-Triples, if it has one. */
  findText(text: string): TermId | undefined {
    const length = this.encode(text);
    const id = length < 0 ? -1 : this.texts.find(this.scratchView, 0, length);
    return id < 0 ? undefined : (id as TermId);
  }

  /** The blank node with this label. Readers keep the labels of different documents apart. */
  blank(label: string): TermId {
    return this.add(blankText(label), TermKind.Blank);
  }

  /** A start for one document's blank node labels. No label so far starts with it and then `_` or `n`. */
  blankScope(): string {
    return `${SCOPE_LETTER}${this.scopes++}`;
  }

  /** An IRI that no input has, for a class, property or individual that reasoning needs and no result shows. */
  helper(caption = '…'): TermId {
    for (;;) {
      const iri = `${NAMESPACES.ox}helper:${this.helpers++}`;
      if (this.findIri(iri) !== undefined) continue;
      const id = this.iri(iri);
      this.captions.set(id, caption);
      return id;
    }
  }

  /** What messages say in place of a helper name. */
  caption(id: TermId): string | undefined {
    return this.captions.get(id);
  }

  /** A literal. With a language, the datatype is `rdf:langString` or `rdf:dirLangString` whatever is passed. */
  literal(lexical: string, datatype: TermId = XSD.string, language = '', direction: Direction = ''): TermId {
    if (!language) {
      const suffix = datatype === XSD.string ? '' : `^^${this.text(datatype)}`;
      return this.add(stringText(lexical) + suffix, TermKind.Literal, datatype);
    }
    if (!LANGUAGE_TAG.test(language)) throw new OxowlError('syntax', `${stringText(language)} is not a language tag`);
    if (direction && direction !== 'ltr' && direction !== 'rtl') {
      throw new OxowlError('syntax', `${stringText(direction)} is not a base direction`);
    }
    const text = stringText(lexical) + languageSuffix(language, direction);
    return this.add(text, TermKind.Literal, direction ? RDF.dirLangString : RDF.langString);
  }

  /** An RDF 1.2 triple term. */
  triple(subject: TermId, predicate: TermId, object: TermId): TermId {
    const { size, tripleParts } = this;
    const text = `<<( ${this.text(subject)} ${this.text(predicate)} ${this.text(object)} )>>`;
    const id = this.add(text, TermKind.Triple, tripleParts.length / 3);
    if (id === size) for (const part of [subject, predicate, object]) tripleParts.push(part);
    return id;
  }

  /** The id of an RDF/JS term. A blank node keeps its label. */
  intern(term: RDFJS.Term): TermId {
    switch (term.termType) {
      case 'NamedNode':
        return this.iri(term.value);
      case 'BlankNode':
        return this.blank(term.value);
      case 'Literal':
        return this.literal(term.value, this.iri(term.datatype.value), term.language, term.direction || '');
      case 'DefaultGraph':
        return DEFAULT_GRAPH;
      case 'Quad':
        return this.triple(this.intern(term.subject), this.intern(term.predicate), this.intern(term.object));
      default:
        throw new OxowlError('usage', `a ${term.termType} (${term.value}) cannot stand in a statement`);
    }
  }

  /** The id of an RDF/JS term, if it has one. */
  find(term: RDFJS.Term): TermId | undefined {
    return term.termType === 'DefaultGraph' ? DEFAULT_GRAPH : this.findText(termText(term));
  }

  /** The term as a new RDF/JS object. */
  term(id: TermId): RDFJS.Term {
    switch (this.kind(id)) {
      case TermKind.Iri:
        return namedNode(this.value(id));
      case TermKind.Blank:
        return blankNode(this.value(id));
      case TermKind.Literal: {
        const language = this.language(id);
        if (language) return literal(this.value(id), { language, direction: this.direction(id) });
        const datatype = this.datatype(id);
        return literal(this.value(id), datatype === XSD.string ? undefined : namedNode(this.value(datatype)));
      }
      case TermKind.Triple: {
        const [subject, predicate, object] = this.parts(id);
        return quad(this.term(subject), this.term(predicate), this.term(object));
      }
      default:
        return defaultGraph();
    }
  }

  kind(id: TermId): TermKind {
    return (this.details[id] & KIND_MASK) as TermKind;
  }

  /** The IRI, the blank node's label, or the literal's lexical form. */
  value(id: TermId): string {
    const text = this.text(id);
    switch (this.kind(id)) {
      case TermKind.Iri:
        return iriFromText(text);
      case TermKind.Blank:
        return blankFromText(text);
      case TermKind.Literal:
        return stringFromText(text.slice(0, text.lastIndexOf('"') + 1));
      default:
        return text;
    }
  }

  /** A literal's datatype. */
  datatype(id: TermId): TermId {
    const detail = this.details[id];
    return (detail & KIND_MASK) === TermKind.Literal ? ((detail >>> KIND_BITS) as TermId) : DEFAULT_GRAPH;
  }

  /** A literal's language tag, or the empty string. */
  language(id: TermId): string {
    const datatype = this.datatype(id);
    if (datatype !== RDF.langString && datatype !== RDF.dirLangString) return '';
    const text = this.text(id);
    const at = text.lastIndexOf('"') + 1;
    return text[at] === '@' ? text.slice(at + 1).split('--')[0] : '';
  }

  /** A literal's base direction, or the empty string. */
  direction(id: TermId): Direction {
    if (this.datatype(id) !== RDF.dirLangString) return '';
    return (/--(ltr|rtl)$/.exec(this.text(id))?.[1] ?? '') as Direction;
  }

  /** A triple term's subject, predicate and object. */
  parts(id: TermId): [TermId, TermId, TermId] {
    const first = (this.details[id] >>> KIND_BITS) * 3;
    return [...this.tripleParts.items.subarray(first, first + 3)] as [TermId, TermId, TermId];
  }

  /** A test for whether a term is an IRI in the namespace. It decodes nothing. */
  namespaceTest(namespace: string): (id: TermId) => boolean {
    const prefix = encoder.encode(iriText(namespace).slice(0, -1));
    return (id) => this.texts.startsWith(id, prefix) && this.kind(id) === TermKind.Iri;
  }

  /** The length of `text(id)` in UTF-8. */
  byteLength(id: TermId): number {
    return this.texts.length(id);
  }

  /** Writes `text(id)` in UTF-8 at `offset`, and returns the offset after it. */
  copyText(id: TermId, target: DataView, offset: number): number {
    return this.texts.copy(id, target, offset);
  }

  /** The id of an IRI, a blank node or a literal, from bytes that the caller knows to be its canonical N-Triples. */
  internBytes(view: DataView, start: number, end: number, kind: TermKind, datatype: number = DEFAULT_GRAPH): TermId {
    const { size } = this.texts;
    const id = this.texts.add(view, start, end) as TermId;
    if (id === size) {
      if (id === this.details.length) this.details = grown(this.details, id + 1);
      this.details[id] = (datatype << KIND_BITS) | kind;
      if (kind === TermKind.Blank) this.reserveScope(view, start + '_:'.length, end);
    }
    return id;
  }

  /** Labels that were kept, from a store say, may look like scoped ones. No later document gets their scope. */
  private reserveScope(view: DataView, start: number, end: number): void {
    if (view.getUint8(start) !== SCOPE_LETTER.charCodeAt(0)) return;
    let scope = 0;
    for (let at = start + 1; at < end; at++) {
      const digit = view.getUint8(at) - 0x30;
      if (digit < 0 || digit > 9) {
        // Only the readers' separators count, or hexadecimal labels would make every scope long.
        const isSeparator = '_n'.includes(String.fromCharCode(view.getUint8(at)));
        if (isSeparator && scope >= this.scopes && scope < 2 ** 48) this.scopes = scope + 1;
        return;
      }
      scope = scope * 10 + digit;
    }
  }

  private add(text: string, kind: TermKind, detail = 0): TermId {
    const length = this.encode(text);
    if (length < 0) {
      throw new OxowlError('syntax', `${JSON.stringify(text.slice(0, 80))} holds half of a surrogate pair`);
    }
    return this.internBytes(this.scratchView, 0, length, kind, detail);
  }

  /** Puts the text into the scratch buffer. Returns its length there, or -1 if it is not Unicode. */
  private encode(text: string): number {
    if (text.length * 3 > this.scratch.length) {
      this.scratch = new Uint8Array(text.length * 4);
      this.scratchView = new DataView(this.scratch.buffer);
    }
    const { written } = encoder.encodeInto(text, this.scratch);
    return written !== text.length && LONE_SURROGATE.test(text) ? -1 : written;
  }
}
