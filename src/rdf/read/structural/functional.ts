import { OxowlError } from '../../../base/errors.js';
import { oddCharacterHint } from '../../odd-characters.js';
import type { TermId } from '../../term-id.js';
import { countLineBreaks } from '../decode.js';
import type { Document, Parser } from '../document.js';
import { MAX_TOKEN_LENGTH, tooLong } from '../limits.js';
import { Mapping, PARENTHESES } from './mapping.js';
import { typedLiteral } from './triples.js';

/** `//` comments are not OWL 2, but drafts had them and files still do. */
const GAP = /\s+|(?:#|\/\/)[^\r\n]*/y;
/** Nor is a `#` in the middle of an abbreviated name, which the OWL API reads and some tools write. */
const WORD = /(?:[^\s()<>"=^@#\\]+|\\.?|(?<=:[^\s()<>"]{0,256})#(?![\s()<>"#]))+/y;
const IRI = /<[^<>\r\n]*>?/y;
const LANGUAGE = /@[\w-]*/y;
const WHOLE_IRI = /<[^<>\r\n]*>/y;

const [LINE_FEED, RETURN, SPACE, OPEN, CLOSE, COLON, LESS_THAN] = [...'\n\r ():<'].map((character) =>
  character.charCodeAt(0),
);
/** By character code, what the usual constructors and prefixed names are made of. */
const IS_PLAIN = Uint8Array.from({ length: 0x80 }, (_, code) => Number(/[\w.:-]/.test(String.fromCharCode(code))));

/** What the next token must be, where that is fixed. */
type State = 'any' | 'parenthesis' | 'suffix' | 'datatype' | 'prefix name' | 'equals' | 'namespace' | 'prefix end';

/** Reads OWL 2 functional-style syntax. */
export class FunctionalParser implements Parser {
  private readonly document: Document;
  private readonly mapping: Mapping;
  private rest = '';
  /** An unfinished token is tried again when the text has doubled, so that a long one is not scanned again and again. */
  private retryLength = 0;
  private line = 1;
  private state: State = 'any';
  /** The constructor's name, the string or the prefix that the state is about. */
  private held = '';
  private heldLine = 1;

  /** If it `isEmbedded` in another document, its ontology is that one's, and is not stated again. */
  constructor(document: Document, isEmbedded = false) {
    this.document = document;
    this.mapping = new Mapping(document, isEmbedded);
  }

  write(text: string): void {
    // `+` would leave a string of two parts, in which each character is slower to reach.
    this.rest = this.rest.length < text.length ? [this.rest, text].join('') : this.rest + text;
    if (this.rest.length >= Math.min(this.retryLength, MAX_TOKEN_LENGTH)) this.scan(false);
    if (this.rest.length > MAX_TOKEN_LENGTH) throw this.document.placed(tooLong(), this.line);
  }

  end(): void {
    this.scan(true);
    if (this.state !== 'any') throw this.document.error('the document ends in the middle of a statement', this.line);
    this.mapping.end(this.line);
  }

  private scan(isLast: boolean): void {
    const text = this.rest;
    let at = 0;
    try {
      while (at < text.length) {
        if (this.state === 'any') at = this.takeUsual(text, at);
        if (at === text.length) break;
        GAP.lastIndex = at;
        const isGap = GAP.test(text);
        const end = isGap ? GAP.lastIndex : tokenEnd(text, at);
        if (end >= text.length && !isLast) break;
        if (end > text.length) throw new OxowlError('syntax', 'this string is never closed');
        const token = text.slice(at, end);
        if (!isGap) this.take(token);
        if (isGap ? token !== ' ' : token[0] === '"') this.line += countLineBreaks(token);
        at = end;
      }
    } catch (error) {
      throw this.document.placed(error, this.line);
    }
    this.rest = text.slice(at);
    this.retryLength = this.rest.length * 2;
  }

  /** Takes the tokens that most of a document consists of. Returns where the first other one starts. */
  private takeUsual(text: string, start: number): number {
    const { mapping } = this;
    // Each token is known to have ended only when another character follows.
    const last = text.length - 1;
    let at = start;
    while (at < last) {
      const code = text.charCodeAt(at);
      if (code === SPACE || code === LINE_FEED || (code === RETURN && text.charCodeAt(at + 1) === LINE_FEED)) {
        if (code === LINE_FEED) this.line++;
        at++;
      } else if (code === CLOSE) {
        mapping.close();
        at++;
      } else {
        const end = code === LESS_THAN ? this.takeFullIri(text, at) : this.takeWord(text, at, last);
        if (end === at) break;
        at = end;
      }
    }
    return at;
  }

  /** Returns where the IRI ends, or `start` if it does not. */
  private takeFullIri(text: string, start: number): number {
    WHOLE_IRI.lastIndex = start;
    if (!WHOLE_IRI.test(text)) return start;
    const end = WHOLE_IRI.lastIndex;
    this.mapping.name(this.document.iri(text.slice(start + 1, end - 1), this.document.options.base));
    return end;
  }

  /** Returns where the prefixed name, or the constructor with its "(", ends; or `start` if it is not a usual one. */
  private takeWord(text: string, start: number, last: number): number {
    const first = text.charCodeAt(start);
    const isLetter = (first | 0x20) >= 0x61 && (first | 0x20) <= 0x7a;
    if (!isLetter && first !== COLON) return start;
    let hasColon = false;
    let end = start;
    let next = first;
    for (; end < last && next < IS_PLAIN.length && IS_PLAIN[next] === 1; next = text.charCodeAt(++end)) {
      hasColon ||= next === COLON;
    }
    if (hasColon && (next === SPACE || next === CLOSE || next === LINE_FEED)) {
      this.mapping.name(this.mapping.expand(text, start, end));
      return end;
    }
    if (hasColon || next !== OPEN || !this.mapping.innermost) return start;
    this.mapping.open(text.slice(start, end), this.line);
    return end + 1;
  }

  private take(token: string): void {
    const { mapping, state, held } = this;
    this.state = 'any';
    switch (state) {
      case 'parenthesis':
        if (token !== '(')
          throw this.document.error(`${quoted(held)} is neither a name nor followed by "("`, this.heldLine);
        if (held === 'Prefix' && !mapping.innermost) this.state = 'prefix name';
        else mapping.open(held, this.heldLine);
        return;
      case 'suffix':
        if (token === '^^') this.state = 'datatype';
        else if (token[0] === '@') mapping.literal(held, undefined, token.slice(1));
        else {
          mapping.literal(held, undefined);
          this.takeAny(token);
        }
        return;
      case 'datatype':
        demand(token, isIri(token), 'a datatype');
        mapping.value(typedLiteral(this.document.terms, held, this.idOf(token)));
        return;
      case 'prefix name':
        demand(token, /^[^:"<]*:$/.test(token), 'a prefix such as "ex:"');
        this.hold(token.slice(0, -1), 'equals');
        return;
      case 'equals':
        demand(token, token === '=', '"="');
        this.state = 'namespace';
        return;
      case 'namespace':
        demand(token, token[0] === '<' && isIri(token), 'an IRI in angle brackets');
        mapping.declarePrefix(held, this.document.resolve(token.slice(1, -1), this.document.options.base));
        this.state = 'prefix end';
        return;
      case 'prefix end':
        demand(token, token === ')', '")"');
        return;
      case 'any':
        this.takeAny(token);
    }
  }

  private takeAny(token: string): void {
    const { mapping } = this;
    if (token === ')') mapping.close();
    else if (token === '(') mapping.open(PARENTHESES, this.line);
    else if (token[0] === '"') this.hold(stringOf(token), 'suffix');
    else if (token.startsWith('_:')) mapping.anonymous(token.slice(2));
    else if (isIri(token)) mapping.name(this.idOf(token));
    else if (/^[+-]?\d/.test(token)) mapping.number(token);
    else if (/^[a-z\xc0-\uffff]/i.test(token)) this.hold(token, 'parenthesis');
    else throw new OxowlError('syntax', `unexpected ${quoted(token)}${oddCharacterHint(token)}`);
  }

  private hold(text: string, state: State): void {
    this.held = text;
    this.heldLine = this.line;
    this.state = state;
  }

  private idOf(token: string): TermId {
    if (token[0] === '<') return this.document.iri(token.slice(1, -1), this.document.options.base);
    return this.mapping.expand(token.includes('\\') ? token.replace(/\\(.)/g, '$1') : token);
  }
}

const stringOf = (token: string): string =>
  token.includes('\\') ? token.slice(1, -1).replace(/\\(["\\])/g, '$1') : token.slice(1, -1);

const quoted = (token: string): string => JSON.stringify(token.slice(0, 60));

function demand(token: string, isRight: boolean, what: string): void {
  if (!isRight) throw new OxowlError('syntax', `expected ${what} but found ${quoted(token)}`);
}

function isIri(token: string): boolean {
  return token[0] === '<' ? token.endsWith('>') : token[0] !== '"' && token.includes(':');
}

/** Where the token at `start` ends: beyond the text for a string that is still open. */
function tokenEnd(text: string, start: number): number {
  const first = text[start];
  if (first === '(' || first === ')') return start + 1;
  if (first === '^') return text[start + 1] === '^' ? start + 2 : start + 1;
  if (first === '"') {
    for (let at = text.indexOf('"', start + 1); at >= 0; at = text.indexOf('"', at + 1)) {
      let before = at - 1;
      while (text[before] === '\\') before--;
      if ((at - before) % 2 === 1) return at + 1;
    }
    return text.length + 1;
  }
  const pattern = first === '<' ? IRI : first === '@' ? LANGUAGE : WORD;
  pattern.lastIndex = start;
  return pattern.test(text) ? pattern.lastIndex : start + 1;
}
