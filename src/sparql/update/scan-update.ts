import { isAbsoluteIri, resolveIri } from '../../rdf/iri.js';
import { NAMESPACES } from '../../rdf/vocabulary.js';
import { TOKEN } from '../query-text.js';

const NUMBER = String.raw`[+-]?(?:\d+\.\d*[eE][+-]?\d+|\.?\d+[eE][+-]?\d+|\d*\.\d+|\d+)`;
const LABEL = String.raw`[\p{L}\p{N}_](?:[\p{L}\p{N}\p{M}_·-]|\.(?=[\p{L}\p{N}_]))*`;
const IRI = String.raw`<(?<iri>(?:[^<>"{}|^\x60\\\s]|\\[uU])*)>`;
const UPDATE_TOKEN = new RegExp(`(?<number>${NUMBER})|_:(?<label>${LABEL})|${IRI}|[}.]|${TOKEN.source}`, TOKEN.flags);
const ESCAPE_IN_NAME = /\\([-_~.!$&'()*+,;=/?#@%])/g;

/** What stands between the braces of `INSERT DATA` or `DELETE DATA`, as TriG that needs no prefixes. */
export interface DataBlock {
  readonly trig: string;
  /** The line of the update on which it starts. */
  readonly line: number;
}

function withCodePoints(iri: string): string {
  return iri.replace(/\\u([\da-fA-F]{4})|\\U([\da-fA-F]{8})/g, (written, short?: string, long?: string) => {
    const code = Number.parseInt(short ?? long ?? '', 16);
    const character = code > 0x10ffff ? ' ' : String.fromCodePoint(code);
    return /[\0- <>"{}|^`\\]/.test(character) ? written : character;
  });
}

function countLines(text: string): number {
  return text.split('\n').length - 1;
}

/** Follows an update's declarations and braces, token by token. */
class Scanner {
  readonly blocks: DataBlock[] = [];
  text = '';
  private data: string | undefined;
  private line = 1;
  private counted = 0;
  private depth = 0;
  private lastWord = '';
  private lastPrefix = '';
  private isTemplate = false;
  private isAfterGraph = false;

  constructor(
    private base: string | undefined,
    private readonly prefixes: Map<string, string>,
  ) {}

  write(piece: string): void {
    if (this.data === undefined) this.text += piece;
    else this.data += piece;
  }

  take(token: string, { number, label, iri, prefix, word }: Record<string, string | undefined>): void {
    const { isAfterGraph } = this;
    this.isAfterGraph &&= token[0] === '#';
    if (token === '{') this.open();
    else if (token === '}') this.close();
    else if (token === '.' && isAfterGraph) this.write(' ');
    else if (word) this.write(this.word(word));
    else if (iri !== undefined) this.write(this.iri(iri));
    else if (prefix !== undefined) this.write(this.name(prefix, token));
    else if (label) this.write(`_:b${label}`);
    else if (number && this.isTemplate && /[+E]/.test(number)) {
      const type = /e/i.test(number) ? 'double' : number.includes('.') ? 'decimal' : 'integer';
      this.write(`"${number}"^^<${NAMESPACES.xsd}${type}>`);
    } else this.write(token);
  }

  /** Keeps the lines of a block that was taken out, or never closed. */
  endBlock(): void {
    if (this.data === undefined) return;
    this.line += countLines(this.text.slice(this.counted));
    this.counted = this.text.length;
    this.blocks.push({ trig: `{${this.data}}`, line: this.line });
    this.text += '\n'.repeat(countLines(this.data));
    this.data = undefined;
  }

  private open(): void {
    this.write('{');
    if (this.depth++ === 0 && this.lastWord === 'DATA') this.data = '';
    this.lastWord = '';
  }

  private close(): void {
    if (--this.depth === 0) this.endBlock();
    this.isAfterGraph = this.data !== undefined;
    // TriG has the graphs side by side, and not inside the default graph.
    this.write(this.isAfterGraph ? '} {' : '}');
  }

  private word(word: string): string {
    // SPARQL needs no space between keywords.
    const keyword = word.toUpperCase().replace(/^(?:INSERT|DELETE)DATA$/, 'DATA');
    if (this.data !== undefined) {
      if (keyword === 'GRAPH' && this.depth === 1) return '} GRAPH';
      return keyword === 'TRUE' || keyword === 'FALSE' ? word.toLowerCase() : word;
    }
    if (this.depth > 0) return word;
    if (keyword === 'INSERT' || keyword === 'DELETE') this.isTemplate = true;
    else if (keyword === 'WHERE') this.isTemplate = this.lastWord === 'DELETE';
    this.lastWord = keyword;
    return word;
  }

  private iri(written: string): string {
    const reference = withCodePoints(written);
    const iri = isAbsoluteIri(reference) || this.base === undefined ? reference : resolveIri(reference, this.base);
    if (this.lastWord === 'BASE') this.base = iri;
    if (this.lastWord === 'PREFIX') this.prefixes.set(this.lastPrefix, iri);
    this.lastWord = '';
    return `<${iri}>`;
  }

  private name(prefix: string, token: string): string {
    this.lastPrefix = prefix;
    const namespace = this.prefixes.get(prefix);
    if (namespace === undefined || (this.data === undefined && !token.includes('\\'))) return token;
    const local = token.slice(prefix.length + 1).replace(ESCAPE_IN_NAME, '$1');
    return local.includes('\\') ? token : `<${namespace}${local}>`;
  }
}

/**
 * Prepares an update for sparqljs. Blocks of data are taken out, since it reads them slowly and cannot be interrupted.
 * And what it would misread is spelt out: it leaves dot segments in relative IRIs and backslashes in prefixed names,
 * takes `_:e_x` for `_:x`, and drops the plus sign and the capital E of a number. Lines keep their numbers.
 */
export function scanUpdate(
  update: string,
  base: string | undefined,
  prefixes: ReadonlyMap<string, string>,
): { text: string; blocks: DataBlock[] } {
  const scanner = new Scanner(base, new Map(prefixes));
  let end = 0;
  for (const match of update.matchAll(UPDATE_TOKEN)) {
    scanner.write(update.slice(end, match.index));
    scanner.take(match[0], match.groups ?? {});
    end = match.index + match[0].length;
  }
  scanner.write(update.slice(end));
  scanner.endBlock();
  return scanner;
}
