import { OxowlError } from '../../base/errors.js';
import { AND, MINUS, OR } from '../family.js';
import { block } from './blocks.js';
import { ALPHABET, type Characters, category, combineCharacters, span } from './characters.js';

export type Pattern =
  | { readonly type: 'characters'; readonly characters: Characters }
  | { readonly type: 'sequence' | 'choice'; readonly parts: readonly Pattern[] }
  | { readonly type: 'repeat'; readonly part: Pattern; readonly min: number; readonly max: number };

const MAX_NESTING = 200;

const code = (character: string): number => character.codePointAt(0) as number;
const union = (sets: readonly Characters[]): Characters => sets.reduce((a, b) => combineCharacters(a, b, OR), []);
const allBut = (characters: Characters): Characters => combineCharacters(ALPHABET, characters, MINUS);
const oneOf = (characters: string): Characters => union([...characters].map((character) => span(code(character))));

// NameStartChar and NameChar of XML.
const nameStart = (): Characters =>
  union([
    oneOf(':_'),
    ...[span(0x41, 0x5a), span(0x61, 0x7a), span(0xc0, 0xd6), span(0xd8, 0xf6), span(0xf8, 0x2ff), span(0x370, 0x37d)],
    ...[span(0x37f, 0x1fff), span(0x200c, 0x200d), span(0x2070, 0x218f), span(0x2c00, 0x2fef), span(0x3001, 0xd7ff)],
    ...[span(0xf900, 0xfdcf), span(0xfdf0, 0xfffd), span(0x10000, 0xeffff)],
  ]);
const nameRest = (): Characters =>
  union([nameStart(), oneOf('-.0123456789\xb7'), span(0x300, 0x36f), span(0x203f, 0x2040)]);

/** The capital letter stands for the complement. */
const CLASS_ESCAPES: Readonly<Record<string, (() => Characters) | undefined>> = {
  s: () => oneOf(' \t\n\r'),
  i: nameStart,
  c: nameRest,
  d: () => category('Nd') as Characters,
  w: () => allBut(union(['P', 'Z', 'C'].map((name) => category(name) as Characters))),
};
const CONTROL_ESCAPES: Readonly<Record<string, number | undefined>> = { n: 0xa, r: 0xd, t: 0x9 };

/** Recursive descent over the grammar in appendix G of XML Schema 1.1, part 2. */
class Parser {
  private readonly input: readonly string[];
  private position = 0;

  constructor(source: string) {
    this.input = [...source];
  }

  whole(): Pattern {
    const pattern = this.choice(0);
    if (this.position < this.input.length) throw new SyntaxError();
    return pattern;
  }

  private peek(ahead = 0): string | undefined {
    return this.input[this.position + ahead];
  }

  private next(): string {
    if (this.position === this.input.length) throw new SyntaxError();
    return this.input[this.position++];
  }

  private take(character: string): boolean {
    if (this.peek() !== character) return false;
    this.position++;
    return true;
  }

  private expect(character: string): void {
    if (!this.take(character)) throw new SyntaxError();
  }

  /** What stands before the next closing brace. */
  private braced(): string {
    let text = '';
    while (!this.take('}')) text += this.next();
    return text;
  }

  private deeper(depth: number): number {
    if (depth < MAX_NESTING) return depth + 1;
    throw new OxowlError('limit', `an xsd:pattern nests more than ${MAX_NESTING} deep`);
  }

  private choice(depth: number): Pattern {
    const branches: Pattern[] = [];
    do {
      const parts: Pattern[] = [];
      while (!'|)'.includes(this.peek() ?? ')')) parts.push(this.quantified(this.atom(depth)));
      branches.push({ type: 'sequence', parts });
    } while (this.take('|'));
    return { type: 'choice', parts: branches };
  }

  private quantified(part: Pattern): Pattern {
    if (this.take('?')) return { type: 'repeat', part, min: 0, max: 1 };
    if (this.take('*')) return { type: 'repeat', part, min: 0, max: Infinity };
    if (this.take('+')) return { type: 'repeat', part, min: 1, max: Infinity };
    if (!this.take('{')) return part;
    const match = /^(\d+)(?:,(\d*))?$/.exec(this.braced());
    if (!match) throw new SyntaxError();
    const min = Number(match[1]);
    const max = match[2] === '' ? Infinity : Math.min(Number(match[2] ?? min), Number.MAX_VALUE);
    if (max < min) throw new SyntaxError();
    return { type: 'repeat', part, min, max };
  }

  private atom(depth: number): Pattern {
    const character = this.next();
    if (character === '(') {
      const group = this.choice(this.deeper(depth));
      this.expect(')');
      return group;
    }
    if ('?*+{}]'.includes(character)) throw new SyntaxError();
    const found =
      character === '[' ? this.group(depth) : character === '.' ? allBut(oneOf('\n\r')) : this.single(character);
    const characters = combineCharacters(typeof found === 'number' ? span(found) : found, ALPHABET, AND);
    return { type: 'characters', characters };
  }

  /** A character group, after its opening bracket. */
  private group(depth: number): Characters {
    const isNegated = this.take('^');
    const parts: Characters[] = [];
    const atSubtraction = (ahead: number): boolean => this.peek(ahead) === '-' && this.peek(ahead + 1) === '[';
    do {
      const first = this.groupMember();
      const isRange = this.peek() === '-' && this.peek(1) !== ']' && !atSubtraction(0) && !atSubtraction(1);
      if (typeof first !== 'number') parts.push(first);
      else if (!isRange) parts.push(span(first));
      else {
        this.expect('-');
        const last = this.groupMember();
        if (typeof last !== 'number' || last < first) throw new SyntaxError();
        parts.push(span(first, last));
      }
    } while (this.peek() !== ']' && !atSubtraction(0));
    let characters = isNegated ? allBut(union(parts)) : union(parts);
    if (this.take('-')) {
      this.expect('[');
      characters = combineCharacters(characters, this.group(this.deeper(depth)), MINUS);
    }
    this.expect(']');
    return characters;
  }

  private groupMember(): number | Characters {
    const character = this.next();
    if (character === '[' || character === ']') throw new SyntaxError();
    return this.single(character);
  }

  /** The code point or class that starts with a character that was just read. */
  private single(character: string): number | Characters {
    if (character !== '\\') return code(character);
    const letter = this.next();
    if ('\\|.?*+(){}-[]^'.includes(letter)) return code(letter);
    const control = CONTROL_ESCAPES[letter];
    if (control !== undefined) return control;
    const lower = /[A-Z]/.test(letter) ? letter.toLowerCase() : letter;
    const characters = lower === 'p' ? this.property() : CLASS_ESCAPES[lower]?.();
    if (!characters) throw new SyntaxError();
    return letter === lower ? characters : allBut(characters);
  }

  private property(): Characters | undefined {
    this.expect('{');
    const name = this.braced();
    return /^Is[\w-]+$/.test(name) ? block(name.slice(2)) : category(name);
  }
}

/** Reads a regular expression of XML Schema, which always matches the whole string, if it is one. */
export function parsePattern(source: string): Pattern | undefined {
  try {
    return new Parser(source).whole();
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}
