// Turns tokens into the terminals of the grammar of sparqljs. What that grammar lacks or gets wrong goes in disguise,
// as something that it reads well, and `unmask.ts` takes the disguise off.
import { NAMESPACES } from '../../rdf/vocabulary.js';
import { type DataBlock, readDataBlock } from './data-block.js';
import { TERMINALS } from './keywords.js';
import { unexpected } from './source.js';
import { checkIri, type Scanner, type Token } from './tokens.js';

/** These are no valid IRIs, so no query has them. */
export const DISGUISE = {
  /** `LATERAL { … }` goes as this service. */
  lateral: 'ox:^lateral',
  /** `<< s p o ~ r >>` goes as a collection of this, s, p, o and r. */
  reified: 'ox:^reified',
  /** `s p o ~ r {| … |}` goes as `s p o, [ this r ; … ]`. */
  reifier: 'ox:^reifier',
  /** The one row of a `VALUES` without any, which would lose its variables. */
  noRow: 'ox:^no-row',
  /** A `[ … ]` that stands alone needs a further property in a template, and gets this. */
  filler: 'ox:^filler',
} as const;

/** It ends the target of a BIND, since sparqljs takes variables for bound that are not. */
export const TARGET = '^';

export interface Terminal {
  readonly name: string;
  readonly text: string;
  /** Where it came from. */
  readonly token: Token;
}

const isMark = ({ kind, value }: Token, ...marks: string[]): boolean => kind === 'mark' && marks.includes(value);
const isKeyword = ({ kind, value }: Token, ...keywords: string[]): boolean =>
  kind === 'keyword' && keywords.includes(value);

/** An open bracket. */
interface Opening {
  readonly token: Token;
  /** The last keyword before it, not counting those in brackets that are closed. */
  readonly keyword: string;
  /** Whether it starts a triple. */
  readonly isSubject: boolean;
  hasReifier?: boolean;
}

export class Terminals {
  /** All tokens so far, but for those in blocks of data. */
  readonly tokens: Token[] = [];
  readonly dataBlocks: DataBlock[] = [];
  /** For each operation of an update, the base IRI that holds in it. */
  readonly bases: (string | undefined)[] = [];
  private readonly ready: Terminal[] = [];
  private readonly open: Opening[] = [];
  private ahead: Token | undefined;
  private token!: Token;
  private keyword = '';
  private columns = 0;
  private reifiers = 0;
  /** The reifier that was just named, to which an annotation belongs. */
  private reifier: Terminal[] | undefined;

  constructor(private readonly scanner: Scanner) {}

  next(): Terminal {
    while (this.ready.length === 0) this.translate(this.take());
    return this.ready.shift() as Terminal;
  }

  private peek(): Token {
    this.ahead ??= this.scanner.next();
    return this.ahead;
  }

  private take(): Token {
    this.token = this.peek();
    this.ahead = undefined;
    this.tokens.push(this.token);
    return this.token;
  }

  private emit(name: string, text = name): void {
    this.ready.push({ name, text, token: this.token });
  }

  private iri(iri: string): void {
    this.emit('IRIREF', `<${iri}>`);
  }

  private translate(token: Token): void {
    const { kind, value } = token;
    if (kind === 'keyword') this.word(value);
    else if (kind === 'mark') this.mark(token);
    else if (kind === 'number') this.number(token);
    else if (kind === 'string') this.emit('STRING_LITERAL2', `"${value.replaceAll('\\', '\\\\')}"`);
    else if (kind === 'language') this.emit('LANGTAG', `@${value}`);
    // It would take _:e_x for _:x.
    else if (kind === 'blank') this.emit('BLANK_NODE_LABEL', `_:b${value}`);
    else if (kind === 'variable') {
      this.columns++;
      const isTarget = this.open.at(-1)?.keyword === 'BIND' && isKeyword(this.tokens.at(-2) as Token, 'AS');
      this.emit('VAR', `?${value}${isTarget ? TARGET : ''}`);
    } else if (kind === 'iri') {
      checkIri(this.scanner.source, token);
      this.iri(value);
    } else {
      this.bases.push(token.base);
      this.emit('EOF', '');
    }
  }

  private word(word: string): void {
    const isPrologue =
      this.open.length === 0 && (this.tokens.length === 1 || /^(|BASE|PREFIX|VERSION)$/.test(this.keyword));
    if (word !== 'UNDEF' && TERMINALS.get(word) !== 'BOOLEAN') [this.keyword, this.columns] = [word, 0];
    if (word === 'PREFIX' || word === 'BASE' || word === 'VERSION') {
      if (isPrologue) this.declaration(word);
      else throw unexpected(this.scanner.source, this.token);
    } else if (word === 'LATERAL') {
      this.emit('SERVICE');
      this.iri(DISGUISE.lateral);
    } else if ((word === 'INSERT' || word === 'DELETE') && isKeyword(this.peek(), 'DATA')) {
      this.take();
      this.dataBlocks.push(readDataBlock(this.scanner));
      for (const name of [`${word}DATA`, '{', '}']) this.emit(name);
    } else if (word === 'DELETE' && isKeyword(this.peek(), 'WHERE')) {
      this.take();
      this.emit('DELETEWHERE');
    } else if (word === 'A' && this.open.at(-1)?.token.value === '<<') this.iri(`${NAMESPACES.rdf}type`);
    else this.emit(TERMINALS.get(word) as string, word);
  }

  /** The scanner follows declarations, so the parser needs only know that there was one. */
  private declaration(word: string): void {
    const { source } = this.scanner;
    const parts = word === 'PREFIX' ? [this.take(), this.take()] : [this.take()];
    const odd = parts.find(({ kind, start }, at) =>
      word === 'VERSION'
        ? kind !== 'string'
        : kind !== 'iri' || (source.text[start] === '<') !== (at === parts.length - 1),
    );
    if (odd) throw unexpected(source, odd);
    this.emit('PREFIX');
    this.emit('PNAME_NS', ':');
    this.iri(NAMESPACES.ox);
  }

  private number({ value, isInExpression }: Token): void {
    const type = /e/i.test(value) ? 'double' : value.includes('.') ? 'decimal' : 'integer';
    if (isInExpression) {
      this.emit(type.toUpperCase() + ({ '+': '_POSITIVE', '-': '_NEGATIVE' }[value[0]] ?? ''), value);
      return;
    }
    // It would drop a plus sign, and a capital E.
    this.emit('STRING_LITERAL2', `"${value}"`);
    this.emit('^^');
    this.iri(NAMESPACES.xsd + type);
  }

  private mark(token: Token): void {
    const { value } = token;
    if (value === '(' && isMark(this.peek(), ')')) this.pair('NIL');
    else if (value === '[' && isMark(this.peek(), ']')) this.pair('ANON');
    else if (value === '~') this.namedReifier();
    else if (/^(?:[({[]|<<)/.test(value)) this.opening(token);
    else if (/(?:[)}\]]|>>)$/.test(value)) this.closing(token);
    else if (value === '!' && token.isInExpression) this.negations();
    else {
      if (value === ';' && this.open.length === 0) {
        this.bases.push(token.base);
        this.keyword = '';
      }
      this.emit(value);
    }
  }

  private pair(name: string): void {
    this.take();
    this.emit(name);
  }

  /** SPARQL 1.2 has `!!x`, which goes as one operator. */
  private negations(): void {
    let count = 1;
    for (; isMark(this.peek(), '!'); count++) this.take();
    this.emit('!', count % 2 === 1 ? '!' : '!!');
  }

  private opening(token: Token): void {
    const { value } = token;
    const before = this.tokens.at(-2);
    const isSubject = before !== undefined && isMark(before, '{', '.', '}');
    const { keyword, columns } = this;
    this.open.push({ token, keyword, isSubject });
    if (value === '<<(') this.emit('<<');
    else if (value === '<<') {
      this.emit('(');
      this.iri(DISGUISE.reified);
    } else if (value === '{|') this.annotation(this.reifier ?? this.newReifier(), ';');
    else this.emit(value);
    this.reifier = undefined;
    if (value === '{' && keyword === 'VALUES' && columns > 0 && isMark(this.peek(), '}')) {
      const isList = isMark(before as Token, ')');
      if (isList) this.emit('(');
      for (let column = 0; column < columns; column++) this.iri(DISGUISE.noRow);
      if (isList) this.emit(')');
    }
  }

  private closing(token: Token): void {
    const opening = this.open.pop();
    const { value } = token;
    const expected = { '(': ')', '[': ']', '{': '}', '<<': '>>', '<<(': ')>>', '{|': '|}' }[opening?.token.value ?? ''];
    if (!opening || value !== expected) throw unexpected(this.scanner.source, token);
    // The variables of VALUES go on after their bracket.
    this.keyword = opening.keyword === 'VALUES' && value === '}' ? 'WHERE' : opening.keyword;
    if (value === '>>' && !opening.hasReifier) this.ready.push(...this.newReifier());
    this.emit({ '>>': ')', ')>>': '>>', '|}': ']' }[value] ?? value);
    const isAlone =
      opening.isSubject && !token.isInExpression && /^(?:[\])]|>>)$/.test(value) && opening.keyword !== 'VALUES';
    if (isAlone && (isMark(this.peek(), '.', '}') || isKeyword(this.peek(), 'GRAPH'))) {
      this.iri(DISGUISE.filler);
      this.iri(DISGUISE.filler);
    }
  }

  private newReifier(): Terminal[] {
    return [{ name: 'BLANK_NODE_LABEL', text: `_:r${this.reifiers++}`, token: this.token }];
  }

  private namedReifier(): void {
    const { kind } = this.peek();
    const before = this.ready.length;
    if (kind === 'iri' || kind === 'variable' || kind === 'blank') this.translate(this.take());
    else if (isMark(this.peek(), '[')) {
      this.take();
      if (!isMark(this.take(), ']')) throw unexpected(this.scanner.source, this.token);
    }
    const reifier = this.ready.length > before ? this.ready.splice(before) : this.newReifier();
    const opening = this.open.at(-1);
    if (opening?.token.value === '<<') {
      opening.hasReifier = true;
      this.ready.push(...reifier);
    } else if (isMark(this.peek(), '{|')) this.reifier = reifier;
    else this.annotation(reifier, ']');
  }

  private annotation(reifier: readonly Terminal[], end: string): void {
    this.emit(',');
    this.emit('[');
    this.iri(DISGUISE.reifier);
    this.ready.push(...reifier);
    this.emit(end);
  }
}
