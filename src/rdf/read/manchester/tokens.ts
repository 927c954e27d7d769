import { OxowlError } from '../../../base/errors.js';
import { oddCharacterHint } from '../../odd-characters.js';
import { countLineBreaks } from '../decode.js';
import { MAX_LIST_LENGTH, MAX_TOKEN_LENGTH, tooLong } from '../limits.js';

export interface Token {
  /** A `word` is a name, a number or a keyword. A `label` stands in single quotes. The text has no quotes or brackets. */
  readonly kind: 'word' | 'iri' | 'string' | 'label' | 'language' | 'mark' | 'end';
  readonly text: string;
  readonly line: number;
}

const GAP = /\s+|#[^\r\n]*/y;
const MARK = /->|\^\^|[<>]=?|[,()[\]{}^]/y;
const IRI = /<[^<>"\r\n]*>?/y;
const LANGUAGE = /@[\w-]*/y;
const WORD = /(?:[^\s,()[\]{}<>"^\\]+|\\.?)+/y;

/** Where the text in quotes at `start` ends: beyond the text if it is still open. */
function quotedEnd(text: string, start: number): number {
  for (let at = text.indexOf(text[start], start + 1); at >= 0; at = text.indexOf(text[start], at + 1)) {
    let before = at - 1;
    while (text[before] === '\\') before--;
    if ((at - before) % 2 === 1) return at + 1;
  }
  return text.length + 1;
}

/** Cuts Manchester syntax into tokens, while its text comes in pieces. */
export class Lexer {
  line = 1;
  private rest = '';
  /** An unfinished token is tried again when the text has doubled, so that a long one is not scanned again and again. */
  private retryLength = 0;
  /** Between the square brackets of a datatype restriction, where `<` compares. */
  private isInFacets = false;

  constructor(private readonly take: (token: Token) => void) {}

  write(text: string): void {
    this.rest += text;
    if (this.rest.length >= Math.min(this.retryLength, MAX_TOKEN_LENGTH)) this.scan(false);
    if (this.rest.length > MAX_TOKEN_LENGTH) throw tooLong();
  }

  end(): void {
    this.scan(true);
  }

  private scan(isLast: boolean): void {
    const text = this.rest;
    let at = 0;
    while (at < text.length) {
      const [kind, end] = this.tokenAt(text, at);
      // A token is known to have ended only when two more characters follow, as `-` may begin `->`.
      if (end + 1 >= text.length && !isLast) break;
      if (end > text.length) throw new OxowlError('syntax', `this ${kind} is never closed`);
      const written = text.slice(at, end);
      if (kind === 'iri' && !written.endsWith('>')) throw new OxowlError('syntax', 'this IRI is never closed with ">"');
      if (written === '[' || written === ']') this.isInFacets = written === '[';
      if (kind) this.take({ kind, text: contentOf(kind, written), line: this.line });
      if (kind !== 'word' && written !== ' ') this.line += countLineBreaks(written);
      at = end;
    }
    this.rest = text.slice(at);
    this.retryLength = this.rest.length * 2;
  }

  private tokenAt(text: string, start: number): [Token['kind'] | undefined, number] {
    const first = text[start];
    if (first === '"' || first === "'") return [first === '"' ? 'string' : 'label', quotedEnd(text, start)];
    const endOf = (pattern: RegExp): number => {
      pattern.lastIndex = start;
      return pattern.test(text) ? pattern.lastIndex : 0;
    };
    if (first === '<' && !(this.isInFacets && /^<(?![a-z])/i.test(text.slice(start, start + 2))))
      return ['iri', endOf(IRI)];
    if (first === '@') return ['language', endOf(LANGUAGE)];
    const gap = endOf(GAP);
    if (gap > 0) return [undefined, gap];
    const mark = endOf(MARK);
    return mark > 0 ? ['mark', mark] : ['word', endOf(WORD)];
  }
}

function contentOf(kind: Token['kind'], written: string): string {
  if (kind === 'language') return written.slice(1);
  if (kind === 'iri') return written.slice(1, -1);
  return kind === 'string' || kind === 'label' ? written.slice(1, -1).replace(/\\(["'\\])/g, '$1') : written;
}

/** The tokens of one frame or expression, to be taken one by one. */
export class Tokens {
  private at = 0;

  /** The last token is of the kind `end`, and its text says what follows. */
  constructor(private readonly all: readonly Token[]) {}

  get line(): number {
    return this.peek().line;
  }

  /** That of the token that was taken last. */
  get lastLine(): number {
    return this.all[Math.max(0, Math.min(this.at, this.all.length) - 1)].line;
  }

  peek(ahead = 0): Token {
    return this.all[Math.min(this.at + ahead, this.all.length - 1)];
  }

  next(): Token {
    this.at++;
    return this.peek(-1);
  }

  /** The mark, or the word in lower case, since keywords are written in any case. */
  keyword(ahead = 0): string {
    const { kind, text } = this.peek(ahead);
    return kind === 'word' ? text.toLowerCase() : kind === 'mark' ? text : '';
  }

  /** Takes the next token if it is this mark or keyword. */
  accept(keyword: string): boolean {
    const isNext = this.keyword() === keyword;
    if (isNext) this.at++;
    return isNext;
  }

  expect(keyword: string): void {
    if (!this.accept(keyword)) throw this.unexpected(`"${keyword}"`);
  }

  /** One or more of something, with one of the separators between them. */
  list<Member>(read: () => Member, ...separators: string[]): Member[] {
    const members = [read()];
    while (separators.some((separator) => this.accept(separator))) checkLength(members.push(read()));
    return members;
  }

  /** Takes the token that is wrong, so that the error gets its line. */
  unexpected(expected: string): OxowlError {
    const { kind, text } = this.peek();
    if (kind !== 'end') this.at++;
    const found = kind === 'end' ? text : JSON.stringify(text.slice(0, 60)) + oddCharacterHint(text);
    return new OxowlError('syntax', `expected ${expected} but found ${found}`);
  }
}

export function checkLength(length: number): void {
  if (length > MAX_LIST_LENGTH) throw new OxowlError('limit', `a list has more than ${MAX_LIST_LENGTH} members`);
}
