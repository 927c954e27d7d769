// The one place where the text of a query or an update is parsed.
import type * as RDF from '@rdfjs/types';
import sparqljs from 'sparqljs';
import { OxowlError } from '../../base/errors.js';
import { blankNode, literal, namedNode, quad, variable } from '../../rdf/data-factory.js';
import { scopeFault } from './scope.js';
import { lineAt, type SparqlSource, syntaxError, unexpected } from './source.js';
import { type Terminal, Terminals } from './terminals.js';
import { Scanner, type Token, withoutEscapes } from './tokens.js';
import { isIri, isVariable, type Query, type QueryDataset, type Select } from './tree.js';
import { MalformedReifier, selectOf, triplesOf } from './unmask.js';

const FACTORY = { namedNode, blankNode, literal, variable, quad } as unknown as RDF.DataFactory;
const UPDATE_KEYWORDS = /^(INSERT|DELETE|LOAD|CLEAR|DROP|CREATE|WITH|COPY|MOVE|ADD)$/;
const QUERY_KEYWORDS = /^(SELECT|ASK|CONSTRUCT|DESCRIBE)$/;

/** A text that sparqljs has read, with what was noted on the way. */
export class Parsed {
  readonly source: SparqlSource;
  readonly terminals: Terminals;
  readonly tree: sparqljs.SparqlQuery;

  constructor(given: SparqlSource) {
    const source = { ...given, text: withoutEscapes(given.text.replace(/^\uFEFF/, '')) };
    this.source = source;
    const terminals = new Terminals(new Scanner(source));
    this.terminals = terminals;
    let last: Terminal | undefined;
    let isStarted = false;
    // A parser that Jison made takes any scanner with these members.
    const lexer = {
      yytext: '',
      yylloc: {},
      setInput() {},
      lex(): string {
        last = terminals.next();
        if (!isStarted && !/^(PREFIX|PNAME_NS|IRIREF)$/.test(last.name)) {
          isStarted = true;
          checkKind(source, last);
        }
        this.yytext = last.text;
        return last.name;
      },
    };
    const parser = new sparqljs.Parser({ factory: FACTORY, sparqlStar: true, skipUngroupedVariableCheck: true });
    try {
      this.tree = Object.assign(parser, { lexer }).parse('');
    } catch (cause) {
      if (cause instanceof OxowlError) throw cause;
      const { token } = last as Terminal;
      const { message, hash } = cause as Error & { hash?: object };
      if (hash) throw unexpected(source, token, cause);
      // A rule is checked when the token after its last has been read.
      const before = this.terminals.tokens.findLast(({ start }) => start < token.start) ?? token;
      throw syntaxError(source, before, message[0].toLowerCase() + message.slice(1), cause);
    }
  }

  /** Makes our tree of a part of it, and checks the scope of its variables. */
  select(written: Partial<sparqljs.SelectQuery>): Select {
    const select = this.unmasking(() => selectOf(written));
    const fault = this.unmasking(() => scopeFault(select));
    if (!fault) return select;
    const { tokens } = this.terminals;
    const isAt = ({ kind, value }: Token, at: number): boolean =>
      fault.about === '_:'
        ? kind === 'blank'
        : value === fault.about && (!fault.isTarget || tokens[at - 1].value === 'AS');
    throw syntaxError(
      this.source,
      (fault.isTarget ? tokens.findLast(isAt) : tokens.find(isAt)) ?? tokens[0],
      fault.reason,
    );
  }

  unmasking<T>(work: () => T): T {
    const { source, terminals } = this;
    try {
      return work();
    } catch (cause) {
      if (cause instanceof RangeError) {
        throw new OxowlError('limit', `the ${source.kind} is nested too deep`, { place: { file: source.name }, cause });
      }
      if (!(cause instanceof MalformedReifier)) throw cause;
      const token = terminals.tokens.find(({ kind, value }) => kind === 'mark' && /^(<<|~|\{\|)$/.test(value)) as Token;
      throw syntaxError(
        source,
        token,
        'a reified triple has one subject, one predicate that is no path, and one object',
      );
    }
  }
}

function checkKind(source: SparqlSource, { name, token }: Terminal): void {
  const { kind, name: file, text } = source;
  const keyword = name.replace(/DATA|WHERE/, '');
  const place = { file, line: lineAt(text, token.start) };
  if (kind === 'query' && name === 'EOF') throw new OxowlError('syntax', 'the query is empty', { place: { file } });
  if (kind === 'query' && UPDATE_KEYWORDS.test(keyword)) {
    throw new OxowlError('usage', `${keyword} starts an update, and only queries are run`, { place });
  }
  if (kind === 'update' && QUERY_KEYWORDS.test(keyword)) {
    throw new OxowlError('usage', `${keyword} starts a query, and an update is expected`, { place });
  }
  if (name !== 'EOF' && !UPDATE_KEYWORDS.test(keyword) && !QUERY_KEYWORDS.test(keyword))
    throw unexpected(source, token);
}

export function queryDatasetOf(from: {
  default?: readonly RDF.NamedNode[];
  named?: readonly RDF.NamedNode[];
}): QueryDataset {
  const [merged, named] = [from.default, from.named].map((graphs = []) => graphs.map(({ value }) => value));
  return { default: merged, named };
}

export function parseQuery(source: SparqlSource): Query {
  const parsed = new Parsed(source);
  const tree = parsed.tree as sparqljs.Query;
  const { tokens, bases } = parsed.terminals;
  const common = { form: tree.queryType, from: tree.from && queryDatasetOf(tree.from), base: bases[0] };
  const written = tree as Partial<sparqljs.SelectQuery>;
  if (tree.queryType === 'ASK') return { ...common, select: parsed.select({ ...written, variables: [] }) };
  if (tree.queryType === 'CONSTRUCT') {
    return { ...common, select: parsed.select(written), template: parsed.unmasking(() => triplesOf(tree.template)) };
  }
  const listed: readonly unknown[] = tree.variables;
  if ((listed[0] as sparqljs.Wildcard).termType !== 'Wildcard') {
    if (tree.queryType === 'SELECT') return { ...common, select: parsed.select(written) };
    const variables = [...new Set(listed.filter(isVariable).map(({ value }) => value))].map(variable);
    return { ...common, select: parsed.select({ ...written, variables }), described: listed.filter(isIri) };
  }
  const select = parsed.select(written);
  // The columns of * are in the order of the text.
  const names = [...new Set(tokens.flatMap(({ kind, value }) => (kind === 'variable' ? value : [])))];
  const columns = select.columns.toSorted((a, b) => names.indexOf(a.variable.value) - names.indexOf(b.variable.value));
  return { ...common, select: { ...select, columns } };
}
