import { IntList } from '../../../base/int-list.js';
import { ByteStrings, copyBytes } from '../../byte-strings.js';
import type { Dictionary } from '../../dictionary.js';
import { resolveIri } from '../../iri.js';
import { LANGUAGE_TAG, PLAIN_NAME, unescaped } from '../../lexical.js';
import { type TermId, TermKind } from '../../term-id.js';
import { RDF, XSD } from '../../vocabulary.js';
import type { Document } from '../document.js';
import * as alphabet from './bytes.js';

// V8 folds a module's own constants into hot loops, but not imported ones.
const { Byte, CLASSES, IRI_PAIRS, Is } = alphabet;

/** What a scanner returns where the input is cut short, unusual or wrong. */
export const STUCK = -1 as TermId;

const MAX_REMEMBERED_NAMES = 1 << 14;

/** The bases and references on whose resolution every reading of the RFC agrees. */
const PLAIN_BASE = /^[a-z][a-z0-9+.-]*:\/\/[^/?#]*(?:\/(?!\.)[^/?#]*)+(?:#.*)?$/i;
const PLAIN_REFERENCE = /^(?:#.*|(?![./])(?!.*\/\.)[^:?]*)$/s;

const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

/** A buffer that starts with a fixed text, such as `<` and a namespace, for the rest of a term to be put after. */
class Stem {
  readonly length: number;
  private view: DataView;

  constructor(text: string) {
    const bytes = encoder.encode(text);
    this.length = bytes.length;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  withRoom(room: number): DataView {
    if (this.length + room > this.view.byteLength) {
      const larger = new DataView(new ArrayBuffer(this.length + room * 2));
      copyBytes(this.view, 0, this.length, larger, 0);
      this.view = larger;
    }
    return this.view;
  }
}

/**
 * Interns the usual Turtle terms straight from UTF-8. The bytes up to `end` are whole lines, so a line feed
 * stops every loop that does not check for the end itself.
 */
export class TermScanner {
  bytes: Uint8Array = new Uint8Array(0);
  view: DataView = new DataView(this.bytes.buffer);
  at = 0;
  end = 0;
  line = 1;
  base: string | undefined;
  readonly namespaces = new Map<string, string>();
  private readonly terms: Dictionary;
  /** Whether more than N-Quads is allowed. */
  private readonly isTurtle: boolean;
  private readonly prefixes = new ByteStrings();
  private readonly stems: Stem[] = [];
  private readonly blankStem: Stem;
  private readonly literalStem = new Stem('"');
  /** Predicates, classes and datatypes are few, and quicker to find by their short names. */
  private remembered = new ByteStrings();
  private readonly rememberedIds = new IntList();

  constructor(document: Document, isTurtle: boolean) {
    this.terms = document.terms;
    this.isTurtle = isTurtle;
    this.base = document.options.base;
    this.blankStem = new Stem(`_:${document.labelPrefix}`);
  }

  definePrefix(prefix: string, namespace: string): void {
    if (this.namespaces.get(prefix) === namespace) return;
    if (this.namespaces.has(prefix)) {
      this.remembered = new ByteStrings();
      this.rememberedIds.length = 0;
    }
    this.namespaces.set(prefix, namespace);
    const name = new Stem(prefix);
    this.stems[this.prefixes.add(name.withRoom(0), 0, name.length)] = new Stem(`<${namespace}`);
  }

  /** Moves past white space and comments. Returns the byte there, or -1 at the end. */
  next(): number {
    const { bytes, end } = this;
    let { at } = this;
    for (; at < end; at++) {
      const byte = bytes[at];
      if (byte === Byte.Space || byte === Byte.Tab) continue;
      if (byte === Byte.LineFeed) this.line++;
      else if (byte === Byte.Hash) while (bytes[at + 1] !== Byte.LineFeed && bytes[at + 1] !== Byte.Return) at++;
      else if (byte !== Byte.Return || bytes[at + 1] !== Byte.LineFeed) {
        this.at = at;
        return byte;
      }
    }
    this.at = at;
    return -1;
  }

  /** Takes a word, if it stands here and white space follows. */
  keyword(word: string): boolean {
    const { bytes, at } = this;
    for (let i = 0; i < word.length; i++) if (bytes[at + i] !== word.charCodeAt(i)) return false;
    if (!(CLASSES[bytes[at + word.length]] & Is.Space)) return false;
    this.at += word.length;
    return true;
  }

  /** The prefix of a declaration. */
  prefixName(): string | undefined {
    const colon = this.prefixEnd();
    if (colon < 0 || !(CLASSES[this.bytes[colon + 1]] & Is.Space)) return undefined;
    const prefix = this.text(this.at, colon);
    this.at = colon + 1;
    return prefix;
  }

  /** The IRI in angle brackets here, resolved. */
  iriText(): string | undefined {
    const close = this.bytes[this.at] === Byte.Less ? this.iriEnd() : -1;
    if (close < 0) return undefined;
    let iri = this.text(this.at + 1, close);
    if (!this.hasScheme()) {
      const { base } = this;
      if (!this.isTurtle || base === undefined || !PLAIN_BASE.test(base) || !PLAIN_REFERENCE.test(iri))
        return undefined;
      iri = resolveIri(iri, base);
    }
    this.at = close + 1;
    return iri;
  }

  /** An IRI in angle brackets or a prefixed name. */
  iri(isRecurring: boolean): TermId {
    const { at } = this;
    if (this.bytes[at] !== Byte.Less) return this.prefixedName(isRecurring);
    if (!this.hasScheme()) {
      const iri = this.iriText();
      return iri === undefined ? STUCK : this.terms.iri(iri);
    }
    const close = this.iriEnd();
    if (close < 0) return STUCK;
    this.at = close + 1;
    return this.terms.internBytes(this.view, at, close + 1, TermKind.Iri);
  }

  blank(): TermId {
    const { bytes, blankStem } = this;
    const start = this.at + 2;
    if (bytes[start - 1] !== Byte.Colon || bytes[start] === Byte.Minus) return STUCK;
    let end = start;
    while (CLASSES[bytes[end]] & Is.Name)
      end += bytes[end + 1] === Byte.Dot && CLASSES[bytes[end + 2]] & Is.Name ? 2 : 1;
    if (end === start || !this.finish(end)) return STUCK;
    const view = blankStem.withRoom(end - start);
    copyBytes(this.view, start, end - start, view, blankStem.length);
    return this.terms.internBytes(view, 0, blankStem.length + end - start, TermKind.Blank);
  }

  /** A string, with its language or datatype. */
  literal(): TermId {
    const { bytes, terms, at: start } = this;
    let close = start + 1;
    while (CLASSES[bytes[close]] & Is.InString) close++;
    const isCanonical = bytes[start] === Byte.Quote && bytes[close] === Byte.Quote && bytes[close + 1] !== Byte.Quote;
    const value = isCanonical ? undefined : this.escapedString();
    if (isCanonical) this.at = close + 1;
    else if (value === undefined) return STUCK;

    if (bytes[this.at] === Byte.At) return this.taggedLiteral(start, close, value);
    let datatype = XSD.string;
    if (bytes[this.at] === Byte.Caret && bytes[this.at + 1] === Byte.Caret) {
      this.at += 2;
      datatype = this.iri(true);
      if (datatype === STUCK || datatype === RDF.langString || datatype === RDF.dirLangString) return STUCK;
    }
    if (value !== undefined) return terms.literal(value, datatype);
    if (datatype !== XSD.string) return this.typedLiteral(start + 1, close, datatype);
    return terms.internBytes(this.view, start, close + 1, TermKind.Literal, datatype);
  }

  number(): TermId {
    const { bytes, at: start } = this;
    const afterDigits = (from: number): number => {
      let end = from;
      while (CLASSES[bytes[end]] & Is.Digit) end++;
      return end;
    };
    const afterSign = (from: number) => (bytes[from] === Byte.Minus || bytes[from] === Byte.Plus ? from + 1 : from);
    let datatype = XSD.integer;
    let end = afterDigits(afterSign(start));
    if (end === afterSign(start)) return STUCK;
    if (bytes[end] === Byte.Dot && CLASSES[bytes[end + 1]] & Is.Digit) {
      datatype = XSD.decimal;
      end = afterDigits(end + 1);
    }
    if ((bytes[end] === Byte.UpperE || bytes[end] === Byte.LowerE) && CLASSES[bytes[afterSign(end + 1)]] & Is.Digit) {
      datatype = XSD.double;
      end = afterDigits(afterSign(end + 1));
    }
    return this.finish(end) ? this.typedLiteral(start, end, datatype) : STUCK;
  }

  /** Takes `true` or `false`, if one stands here. */
  boolean(): TermId {
    const { bytes, at: start } = this;
    const word = bytes[start] === Byte.LowerT ? 'true' : 'false';
    for (let i = 0; i < word.length; i++) if (bytes[start + i] !== word.charCodeAt(i)) return STUCK;
    return this.finish(start + word.length) ? this.typedLiteral(start, this.at, XSD.boolean) : STUCK;
  }

  text(start: number, end: number): string {
    return decoder.decode(this.bytes.subarray(start, end));
  }

  /** Moves to `end`, if a name or a number plainly stops there. */
  private finish(end: number): boolean {
    const { bytes } = this;
    const stops = bytes[end] === Byte.Dot ? CLASSES[bytes[end + 1]] & Is.Space : CLASSES[bytes[end]] & Is.Delimiter;
    if (stops) this.at = end;
    return stops !== 0;
  }

  private hasScheme(): boolean {
    const { bytes } = this;
    let at = this.at + 1;
    if (!(CLASSES[bytes[at]] & Is.Letter)) return false;
    while (CLASSES[bytes[at]] & Is.InScheme) at++;
    return bytes[at] === Byte.Colon;
  }

  private iriEnd(): number {
    const { bytes, view, end } = this;
    let at = this.at + 1;
    for (; at + 4 <= end; at += 4) {
      const word = view.getInt32(at, true);
      if (!(IRI_PAIRS[word & 0xffff] & IRI_PAIRS[word >>> 16])) break;
    }
    while (CLASSES[bytes[at]] & Is.InIri) at++;
    return bytes[at] === Byte.Greater ? at : -1;
  }

  private prefixEnd(): number {
    const { bytes } = this;
    let { at } = this;
    if (CLASSES[bytes[at]] & Is.Letter) while (CLASSES[bytes[at]] & Is.Name) at++;
    return bytes[at] === Byte.Colon ? at : -1;
  }

  private prefixedName(isRecurring: boolean): TermId {
    const { view, at: start, remembered } = this;
    const colon = this.prefixEnd();
    const end = colon < 0 ? -1 : this.localNameEnd(colon + 1);
    if (end < 0 || !this.finish(end)) return STUCK;
    const known = isRecurring ? remembered.find(view, start, end) : -1;
    if (known >= 0) return this.rememberedIds.items[known] as TermId;

    const prefix = this.prefixes.find(view, start, colon);
    if (prefix < 0) return STUCK;
    const stem = this.stems[prefix];
    const length = end - colon - 1;
    const text = stem.withRoom(length + 1);
    copyBytes(view, colon + 1, length, text, stem.length);
    text.setUint8(stem.length + length, Byte.Greater);
    const id = this.terms.internBytes(text, 0, stem.length + length + 1, TermKind.Iri);
    if (isRecurring && remembered.size < MAX_REMEMBERED_NAMES) {
      remembered.add(view, start, end);
      this.rememberedIds.push(id);
    }
    return id;
  }

  private localNameEnd(start: number): number {
    const { bytes } = this;
    if (bytes[start] === Byte.Minus) return -1;
    let isAscii = true;
    let at = start;
    for (; ; at++) {
      while (CLASSES[bytes[at]] & Is.Name) at++;
      const byte = bytes[at];
      if (byte >= 0x80) isAscii = false;
      else if (byte === Byte.Percent) {
        if (!(CLASSES[bytes[at + 1]] & CLASSES[bytes[at + 2]] & Is.Hex)) return -1;
      } else if (byte !== Byte.Colon && !(byte === Byte.Dot && at > start && CLASSES[bytes[at + 1]] & Is.Name)) break;
    }
    return isAscii || PLAIN_NAME.test(this.text(start, at)) ? at : -1;
  }

  private typedLiteral(start: number, end: number, datatype: TermId): TermId {
    const { terms } = this;
    const text = this.literalStem.withRoom(end - start + '"^^'.length + terms.byteLength(datatype));
    copyBytes(this.view, start, end - start, text, 1);
    const close = 1 + end - start;
    text.setUint8(close, Byte.Quote);
    text.setUint8(close + 1, Byte.Caret);
    text.setUint8(close + 2, Byte.Caret);
    return terms.internBytes(text, 0, terms.copyText(datatype, text, close + 3), TermKind.Literal, datatype);
  }

  /** `value` is undefined where the string from `start` to `close` is canonical as it stands. */
  private taggedLiteral(start: number, close: number, value: string | undefined): TermId {
    const { bytes, terms } = this;
    let tag = '';
    let end = this.at + 1;
    while (CLASSES[bytes[end]] & Is.Name) tag += String.fromCharCode(bytes[end++]);
    // N3.js takes "@version" for a keyword.
    if (!LANGUAGE_TAG.test(tag) || tag === 'version' || !this.finish(end)) return STUCK;
    if (value !== undefined || tag !== tag.toLowerCase()) {
      return terms.literal(value ?? this.text(start + 1, close), RDF.langString, tag);
    }
    return terms.internBytes(this.view, start, end, TermKind.Literal, RDF.langString);
  }

  /** The value of a string in any of Turtle's four kinds of quotes. */
  private escapedString(): string | undefined {
    const { bytes } = this;
    const quote = bytes[this.at];
    const isTriple = (at: number) => bytes[at + 1] === quote && bytes[at + 2] === quote;
    const width = isTriple(this.at) ? 3 : 1;
    if (!this.isTurtle && (width === 3 || quote !== Byte.Quote)) return undefined;
    const start = this.at + width;
    let at = start;
    for (; at < this.end && !(bytes[at] === quote && (width === 1 || isTriple(at))); at++) {
      if (bytes[at] === Byte.Backslash) at++;
      else if (bytes[at] === Byte.LineFeed || bytes[at] === Byte.Return) {
        if (width === 1) return undefined;
        if (bytes[at] === Byte.LineFeed || bytes[at + 1] !== Byte.LineFeed) this.line++;
      }
    }
    this.at = Math.min(at + width, this.end);
    return at < this.end ? unescaped(this.text(start, at)) : undefined;
  }
}
