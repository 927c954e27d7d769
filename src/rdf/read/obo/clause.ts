import { OxowlError } from '../../../base/errors.js';
import { oddCharacterHint } from '../../odd-characters.js';

const ESCAPES: Readonly<Record<string, string>> = { n: '\n', t: '\t', W: ' ' };
const unescaped = (text: string): string => text.replace(/\\(.)/gs, (_, letter: string) => ESCAPES[letter] ?? letter);

/** Qualifiers in braces, as the end of a value: `{name="value", …}`. */
const QUALIFIER = /\s*([^\s=,{}"]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^\s,{}"]+))\s*,?/y;

/** A cross-reference, and what is said of it. */
export interface Xref {
  readonly id: string;
  readonly description?: string;
}

/** One line of an OBO file, `tag: value {qualifiers} ! comment`, whose value is taken piece by piece. */
export class Clause {
  readonly tag: string;
  /** Those that have a meaning are taken out. The others annotate the axiom. */
  qualifiers: (readonly [name: string, value: string])[] = [];
  private at: number;

  constructor(
    private readonly source: string,
    readonly line: number,
  ) {
    const tag = /^\s*([^\s:!]+)\s*:/.exec(source);
    if (!tag) throw new OxowlError('syntax', `expected "tag: value" or [Term] but found ${this.shown(0)}`);
    this.tag = tag[1];
    this.at = tag[0].length;
  }

  /** Whether another word of the value follows. */
  get hasWord(): boolean {
    return /^[^!{["]$/.test(this.peek());
  }

  /** The first word of the value, which is not taken. */
  get firstWord(): string {
    return /^\s*([^\s!{]*)/.exec(this.source.slice(this.at))?.[1] ?? '';
  }

  get hasQuoted(): boolean {
    return this.peek() === '"';
  }

  /** An identifier, or any other value without spaces. */
  word(stops = ''): string {
    if (!this.hasWord) throw this.unexpected('an identifier');
    return unescaped(this.until((character) => /[\s!{]/.test(character) || stops.includes(character)));
  }

  quoted(): string {
    if (!this.hasQuoted) throw this.unexpected('a string in double quotes');
    this.at++;
    const text = this.until((character) => character === '"');
    if (this.at++ >= this.source.length)
      throw new OxowlError('syntax', `the string of this ${this.tag} is never closed`);
    return unescaped(text);
  }

  /** The rest of the value, which needs no quotes. Braces that hold no qualifiers are part of it, as is a `!` within a word. */
  text(): string {
    const { source } = this;
    const isEnd = (character: string, at: number): boolean =>
      (character === '!' && /\s/.test(source[at - 1])) || (character === '{' && this.qualifiersAt(at) !== undefined);
    return unescaped(this.until(isEnd).trim());
  }

  /** The rest of the line, in which nothing is a comment or a qualifier. */
  everything(): string {
    return unescaped(this.until(() => false));
  }

  /** `[PMID:1, ISBN:2 "a book"]`, if that follows. */
  xrefs(): Xref[] {
    const xrefs: Xref[] = [];
    if (this.peek() !== '[') return xrefs;
    for (this.at++; this.peek() !== ']'; ) {
      if (this.peek() === '') throw this.unexpected('"]"');
      const id = unescaped(this.until((character) => ',]"{'.includes(character)).trim());
      const description = this.hasQuoted ? this.quoted() : undefined;
      if (id !== '') xrefs.push({ id, description });
      if (this.peek() === '{') this.at = this.qualifiersAt(this.at)?.end ?? this.at + 1;
      if (this.peek() === ',') this.at++;
    }
    this.at++;
    return xrefs;
  }

  /** Reads the qualifiers, and makes sure that nothing else is left. */
  finish(): void {
    const found = this.peek() === '{' ? this.qualifiersAt(this.at) : undefined;
    if (found) [this.qualifiers, this.at] = [found.qualifiers, found.end];
    if (this.peek() !== '' && this.peek() !== '!') throw this.unexpected('the end of the line');
  }

  /** Takes a qualifier out. */
  qualifier(name: string): string | undefined {
    const found = this.qualifiers.find(([each]) => each === name);
    this.qualifiers = this.qualifiers.filter(([each]) => each !== name);
    return found?.[1];
  }

  private peek(): string {
    while (/\s/.test(this.source[this.at] ?? '')) this.at++;
    return this.source[this.at] ?? '';
  }

  /** The text as far as the first character that ends it and is not escaped. */
  private until(isEnd: (character: string, at: number) => boolean): string {
    const { source, at: start } = this;
    while (this.at < source.length && !isEnd(source[this.at], this.at)) this.at += source[this.at] === '\\' ? 2 : 1;
    return source.slice(start, this.at);
  }

  private qualifiersAt(start: number): { qualifiers: Clause['qualifiers']; end: number } | undefined {
    const qualifiers: Clause['qualifiers'] = [];
    let end = start + 1;
    for (QUALIFIER.lastIndex = end; ; end = QUALIFIER.lastIndex) {
      const match = QUALIFIER.exec(this.source);
      if (!match) break;
      qualifiers.push([match[1], unescaped(match[2] ?? match[3])]);
    }
    const rest = /^\s*\}/.exec(this.source.slice(end, end + 64));
    return rest && qualifiers.length > 0 ? { qualifiers, end: end + rest[0].length } : undefined;
  }

  private shown(start: number): string {
    const rest = this.source.slice(start, start + 60).trim();
    return rest === '' ? 'the end of the line' : JSON.stringify(rest) + oddCharacterHint(rest);
  }

  private unexpected(expected: string): OxowlError {
    return new OxowlError('syntax', `${this.tag}: expected ${expected} but found ${this.shown(this.at)}`);
  }
}
