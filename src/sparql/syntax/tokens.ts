// The tokens of SPARQL 1.2. sparqljs has a scanner of its own, but that is slow, knows only SPARQL 1.1, splits a
// misspelt word, and misreads escapes and relative IRIs.
import { OxowlError } from '../../base/errors.js';
import { isValidIri } from '../../oxigraph/strict-terms.js';
import { isAbsoluteIri, resolveIri } from '../../rdf/iri.js';
import { ESCAPED, LONE_SURROGATE, NAME_PART, NAME_START } from '../../rdf/lexical.js';
import { keywordAt } from './keywords.js';
import { type Span, type SparqlSource, syntaxError, unexpected } from './source.js';

/** Oxigraph's stack ends before this, and sparqljs takes quadratic time in the depth. */
const MAX_NESTING = 2000;

/**
 * The `value` of an `iri` is absolute, whether it was written so, relative or with a prefix. That of a `string` has no
 * escapes, that of a `keyword` is in upper case, and a `variable`, a `blank` and a `language` have no sigil.
 */
export interface Token extends Span {
  readonly kind: 'iri' | 'variable' | 'blank' | 'string' | 'language' | 'number' | 'keyword' | 'mark' | 'end';
  readonly value: string;
  /** Whether it stands in an expression or among the clauses of a SELECT, rather than in a pattern or a table. */
  readonly isInExpression: boolean;
  /** The base IRI that holds there. */
  readonly base: string | undefined;
}

const LOCAL_ESCAPE = String.raw`%[\da-fA-F]{2}|\\[-_~.!$&'()*+,;=/?#@%]`;
const sticky = (source: string): RegExp => new RegExp(source, 'uy');
const SPACE = /[ \t\r\n]+|#[^\n\r]*/y;
const IRI = /<([^<>"{}|^`\\\0- ]*)>/y;
const NAME = sticky(
  `([${NAME_START}](?:\\.*[${NAME_PART}])*)?:((?:[${NAME_START}_:\\d]|${LOCAL_ESCAPE})(?:\\.*(?:[${NAME_PART}:]|${LOCAL_ESCAPE}))*)?`,
);
const VARIABLE = sticky(`[?$]([${NAME_START}_\\d][${NAME_PART.replace('\\-', '')}]*)`);
const BLANK_NODE = sticky(`_:([${NAME_START}_\\d](?:\\.*[${NAME_PART}])*)`);
const LANGUAGE = /@([a-z]+(?:-[a-z\d]+)*(?:--(?:ltr|rtl))?)/iy;
const NUMBER = /[+-]?(?:(?:\d+\.?\d*|\.\d+)e[+-]?\d+|\d*\.\d+|\d+)/iy;
const MARK = /<<\(|\)>>|<<|>>|\{\||\|\}|\|\||&&|[!<>]=|\^\^|[(){}[\].,;*+\-/!=<>|^?~]/y;
const WORD = /[\p{L}\p{N}_]+|./suy;
const CODE_POINT = /\\u([\da-fA-F]{4})|\\U([\da-fA-F]{8})/y;

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

function codePointAt(text: string, at: number): { character: string; length: number } | undefined {
  const match = matchAt(CODE_POINT, text, at);
  const code = Number.parseInt(match?.[1] ?? match?.[2] ?? '', 16);
  return match && code <= 0x10ffff ? { character: String.fromCodePoint(code), length: match[0].length } : undefined;
}

/** Where the string ends that starts at a quote, or -1 if it is never closed. */
function endOfString(text: string, start: number): number {
  const quote = text.startsWith(text[start].repeat(3), start) ? text[start].repeat(3) : text[start];
  const stop = quote.length === 3 ? /["'\\]/g : /["'\\\n\r]/g;
  for (let found = matchAt(stop, text, start + quote.length); found; ) {
    if (text.startsWith(quote, found.index)) return found.index + quote.length;
    if (found[0] === '\n' || found[0] === '\r') break;
    found = matchAt(stop, text, found.index + (found[0] === '\\' ? 2 : 1));
  }
  return -1;
}

/** A code point escape may stand anywhere. Those in strings stay, as do those that would change what a token is. */
export function withoutEscapes(text: string): string {
  if (!/\\[uU]/.test(text)) return text;
  const next = /["'#<>\s]|\\./gs;
  let [result, copied, isInIri] = ['', 0, false];
  for (let found = next.exec(text); found; found = next.exec(text)) {
    const { 0: token, index } = found;
    const coded = codePointAt(text, index);
    if (coded && !/[\0- <>"{}|^`\\\p{Surrogate}]/u.test(coded.character)) {
      result += text.slice(copied, index) + coded.character;
      copied = next.lastIndex = index + coded.length;
    } else if (/^[<>\s]/.test(token)) isInIri = token === '<' && matchAt(/<[^<>"\s]*>/y, text, index) !== null;
    else if (token === '#' && !isInIri)
      next.lastIndex = index + (matchAt(SPACE, text, index) as RegExpExecArray)[0].length;
    else if (/^["']/.test(token) && !isInIri) next.lastIndex = Math.max(endOfString(text, index), index + 1);
  }
  return result + text.slice(copied);
}

/** What a bracket encloses. In `clauses`, those of a SELECT, a round bracket starts an expression. */
type Enclosure = 'pattern' | 'clauses' | 'expression';

/** Reads a text token by token, and follows its declarations of prefixes and of the base. */
export class Scanner {
  private at = 0;
  private base: string | undefined;
  private readonly prefixes: Map<string, string>;
  private readonly enclosures: Enclosure[] = ['clauses'];
  private last: Token | undefined;
  /** After FILTER or BIND, and before the bracket that follows. */
  private awaitsExpression = false;
  private declared = '';

  constructor(readonly source: SparqlSource) {
    this.base = source.base;
    this.prefixes = new Map(source.prefixes);
  }

  next(): Token {
    const { text } = this.source;
    const before = this.at;
    for (let space = matchAt(SPACE, text, this.at); space; space = matchAt(SPACE, text, this.at))
      this.at += space[0].length;
    const start = this.at;
    const [kind, value, length] = start === text.length ? (['end', '', 0] as const) : this.read();
    this.at += length;
    const span = kind === 'end' ? { start: before, end: before } : { start, end: this.at };
    const isInExpression = this.enclosures.at(-1) !== 'pattern';
    const token: Token = { kind, value, start: span.start, end: span.end, isInExpression, base: this.base };
    this.follow(token);
    this.last = token;
    return token;
  }

  private read(): readonly [Token['kind'], string, number] {
    const { source, at, last } = this;
    const { text } = source;
    if (text[at] === '"' || text[at] === "'") return this.string();
    // In ?a<1&&?b>2 there is no IRI.
    const isAfterOperand = last && last.kind !== 'keyword' && (last.kind !== 'mark' || last.value === ')');
    const isOperator = text[at] === '<' && isAfterOperand && this.enclosures.at(-1) === 'expression';
    if (isOperator) return text[at + 1] === '=' ? ['mark', '<=', 2] : ['mark', '<', 1];
    let match = matchAt(IRI, text, at);
    if (match) return ['iri', this.absolute(match[1], match[0].length), match[0].length];
    match = matchAt(VARIABLE, text, at);
    if (match) return ['variable', match[1], match[0].length];
    match = matchAt(NAME, text, at);
    if (match && this.isName(match[1] ?? '')) return ['iri', this.expanded(match), match[0].length];
    for (const [kind, pattern] of OTHER_TOKENS) {
      match = matchAt(pattern, text, at);
      if (match) return [kind, match[1] ?? match[0], match[0].length];
    }
    const keyword = keywordAt(text, at);
    if (keyword) return ['keyword', keyword, keyword.length];
    throw unexpected(source, { start: at, end: at + (matchAt(WORD, text, at) as RegExpExecArray)[0].length });
  }

  /** A keyword needs no space before a prefixed name, as in `?x a:Cat`. */
  private isName(prefix: string): boolean {
    if (this.prefixes.has(prefix) || this.isAfter('PREFIX')) return true;
    const keyword = keywordAt(this.source.text, this.at);
    return !keyword || !(keyword === 'PREFIX' || this.prefixes.has(prefix.slice(keyword.length)));
  }

  private isAfter(keyword: string): boolean {
    return this.last?.kind === 'keyword' && this.last.value === keyword;
  }

  private expanded({ 0: written, 1: prefix = '', 2: local = '' }: RegExpExecArray): string {
    const span = { start: this.at, end: this.at + written.length };
    if (this.isAfter('PREFIX')) {
      if (local) throw unexpected(this.source, span);
      return `${prefix}:`;
    }
    const namespace = this.prefixes.get(prefix);
    if (namespace === undefined) {
      throw syntaxError(
        this.source,
        span,
        `unknown prefix: ${prefix || '":"'} is not declared in the input, so add a PREFIX`,
      );
    }
    return this.absolute(namespace + local.replace(/\\(.)/g, '$1'), written.length);
  }

  private absolute(reference: string, length: number): string {
    const { source, base, at } = this;
    if (isAbsoluteIri(reference)) return reference;
    if (base !== undefined) return resolveIri(reference, base);
    throw syntaxError(
      source,
      { start: at, end: at + length },
      `the relative IRI <${reference}> needs a BASE, or --base`,
    );
  }

  private string(): readonly [Token['kind'], string, number] {
    const { source, at: start } = this;
    const { text } = source;
    const end = endOfString(text, start);
    if (end < 0) throw syntaxError(source, { start, end: start + 1 }, 'this string is never closed');
    const quotes = end - start >= 6 && text.startsWith(text[start].repeat(3), start) ? 3 : 1;
    const value = text
      .slice(start + quotes, end - quotes)
      .replace(/\\(?:u[\da-fA-F]{4}|U[\da-fA-F]{8}|.)/gs, (escaped, at) => {
        const character = ESCAPED.get(escaped[1]) ?? codePointAt(escaped, 0)?.character;
        if (character !== undefined) return character;
        const span = { start: start + quotes + at, end: start + quotes + at + escaped.length };
        throw syntaxError(source, span, `${escaped} is no escape; write a backslash in a string as \\\\`);
      });
    if (LONE_SURROGATE.test(value))
      throw syntaxError(source, { start, end }, 'this string holds half of a surrogate pair');
    return ['string', value, end - start];
  }

  private follow(token: Token): void {
    const { enclosures, source } = this;
    const { kind, value } = token;
    if (kind === 'iri') {
      if (this.declared) this.prefixes.set(this.declared.slice(0, -1), value);
      this.declared = this.isAfter('PREFIX') ? value : '';
      if (this.isAfter('BASE')) this.base = value;
    } else if (kind === 'keyword') {
      if (value === 'SELECT') enclosures[enclosures.length - 1] = 'clauses';
      if (value === 'FILTER' || value === 'BIND') this.awaitsExpression = true;
    } else if (kind === 'mark' && /^(?:[({[]|<<)/.test(value)) {
      const isExpression = value === '(' && (this.awaitsExpression || enclosures.at(-1) !== 'pattern');
      this.awaitsExpression = false;
      if (enclosures.push(isExpression ? 'expression' : 'pattern') <= MAX_NESTING + 1) return;
      throw new OxowlError('limit', `brackets are nested more than ${MAX_NESTING} deep`, {
        place: { file: source.name },
      });
    } else if (kind === 'mark' && /(?:[)}\]]|>>)$/.test(value) && enclosures.length > 1) enclosures.pop();
  }
}

const OTHER_TOKENS = [
  ['blank', BLANK_NODE],
  ['language', LANGUAGE],
  ['number', NUMBER],
  ['mark', MARK],
] as const;

/** Oxigraph takes no invalid IRI in a query, though it does in data. */
export function checkIri(source: SparqlSource, token: Token): void {
  if (!isValidIri(token.value.replace(/\p{Private_Use}/gu, '')))
    throw syntaxError(source, token, 'this IRI is not valid');
}
