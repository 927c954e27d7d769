import type * as RDF from '@rdfjs/types';
import sparqljs from 'sparqljs';
import { iriText } from '../../rdf/lexical.js';
import type { QueryText, Relabelling } from '../query-text.js';
import { NO_COLUMN } from '../results.js';
import { HIDDEN, type Table, tableText } from './table.js';

export type Triple = sparqljs.Triple;
export type Select = sparqljs.SelectQuery;
/** A graph pattern as sparqljs gives it, or answers that were found elsewhere. */
export type Pattern = sparqljs.Pattern | Table;

const BLANK = `${HIDDEN}blank_`;

export const variable = (value: string): RDF.Variable => ({
  termType: 'Variable',
  value,
  equals: (other) => other?.termType === 'Variable' && other.value === value,
});

export const isVariable = (node: unknown): node is RDF.Variable => (node as RDF.Term)?.termType === 'Variable';
export const isIri = (node: unknown): node is RDF.NamedNode => (node as RDF.Term)?.termType === 'NamedNode';
/** Whether a term was written as a blank node. */
export const isAnonymous = (node: unknown): boolean => isVariable(node) && node.value.startsWith(BLANK);
export const isVisible = (name: string): boolean => !name.startsWith(HIDDEN) && name !== NO_COLUMN;

export const group = (patterns: readonly Pattern[]): sparqljs.GroupPattern => ({
  type: 'group',
  patterns: patterns as sparqljs.Pattern[],
});
export const bgp = (triples: readonly Triple[]): sparqljs.BgpPattern => ({ type: 'bgp', triples: [...triples] });
export const union = (patterns: readonly Pattern[]): sparqljs.UnionPattern => ({ ...group(patterns), type: 'union' });
export const filter = (expression: sparqljs.Expression): Pattern => ({ type: 'filter', expression });
export const operation = (operator: string, ...args: unknown[]): sparqljs.OperationExpression => ({
  type: 'operation',
  operator,
  args: args as sparqljs.Expression[],
});

export function select(names: readonly string[], patterns: readonly Pattern[], distinct = false): Select {
  // SPARQL has no empty projection.
  const variables = (names.length > 0 ? names : [NO_COLUMN]).map(variable);
  return { type: 'query', queryType: 'SELECT', prefixes: {}, distinct, variables, where: group(patterns).patterns };
}

/** Every object in a syntax tree, but for the inside of tables and of whatever `enters` refuses. */
// biome-ignore lint/suspicious/noExplicitAny: the nodes of sparqljs have no common type
export function* nodesOf(node: unknown, enters = (_: any): boolean => true): Generator<any> {
  if (typeof node !== 'object' || node === null) return;
  yield node;
  if ((node as Pattern).type === 'table' || !enters(node)) return;
  for (const child of Object.values(node)) yield* nodesOf(child, enters);
}

/** The variables that the solutions of some patterns may bind, in the order in which they are written. */
export function variablesOf(patterns: readonly Pattern[]): string[] {
  return [...new Set(patterns.flatMap(inScope))];
}

const namesIn = (node: unknown): string[] => [...nodesOf(node)].filter(isVariable).map(({ value }) => value);
const columnsOf = (rows: readonly object[] = []): string[] => Object.keys(rows[0] ?? {}).map((key) => key.slice(1));

function inScope(pattern: Pattern): readonly string[] {
  switch (pattern.type) {
    case 'table':
      return pattern.variables;
    case 'bgp':
      return namesIn(pattern.triples);
    case 'bind':
      return [pattern.variable.value];
    case 'values':
      return columnsOf(pattern.values);
    case 'filter':
    case 'minus':
      return [];
    case 'query':
      return pattern.variables.map((each) => ('variable' in each ? each.variable : each).value);
    case 'graph':
      return [...namesIn(pattern.name), ...variablesOf(pattern.patterns)];
    default:
      return variablesOf(pattern.patterns);
  }
}

/** The query as a mended tree, or undefined if sparqljs cannot read it. */
export function parseQuery({ text, base }: QueryText): sparqljs.Query | undefined {
  let tree: sparqljs.Query;
  try {
    tree = new sparqljs.Parser({ baseIRI: base, sparqlStar: true, skipUngroupedVariableCheck: true }).parse(
      text,
    ) as sparqljs.Query;
  } catch {
    return undefined;
  }
  return mended(tree, /<(?:[^\s:<>]*\/)?\.\.?[/>]/.test(text));
}

/**
 * Makes a tree from sparqljs fit for `writeQuery`. Blank nodes in patterns become hidden variables, and `SELECT *`
 * lists the others, so that patterns may be split and repeated.
 */
export function mended(tree: sparqljs.Query, hasDotSegments = false): sparqljs.Query {
  for (const node of [...nodesOf(tree)].reverse()) {
    // sparqljs leaves the escapes of local names, and the dot segments of relative IRIs.
    if (isIri(node)) {
      const iri = node.value.replace(/\\(.)/g, '$1');
      Object.assign(node, { value: hasDotSegments ? withoutDotSegments(iri) : iri });
    }
    // It would write several conditions into one pair of brackets.
    if (node.having) node.having = [node.having.reduce((all: unknown, next: unknown) => operation('&&', all, next))];
    if (node.type === 'bgp') node.triples = node.triples.map(withoutBlankNodes);
    if (node.queryType === 'SELECT' && node.variables[0].termType === 'Wildcard') {
      const names = new Set([...variablesOf(node.where ?? []), ...columnsOf(node.values)].filter(isVisible));
      node.variables = select([...names], []).variables;
    }
  }
  if (tree.queryType === 'CONSTRUCT') tree.template ??= [];
  if (tree.queryType === 'DESCRIBE' && tree.variables[0].termType === 'Wildcard') {
    tree.variables = select(variablesOf(tree.where ?? []).filter(isVisible), []).variables as RDF.Variable[];
  }
  return tree;
}

function withoutBlankNodes(triple: Triple): Triple {
  const convert = (term: RDF.Term): unknown => {
    if (term.termType === 'BlankNode') return variable(BLANK + term.value.replace(/[^a-z\d]/gi, codeOf));
    if (term.termType !== 'Quad') return term;
    return { ...term, termType: 'Quad', subject: convert(term.subject), object: convert(term.object) };
  };
  return { ...triple, subject: convert(triple.subject), object: convert(triple.object) } as Triple;
}

const codeOf = (character: string): string => `_${character.charCodeAt(0)}_`;

function withoutDotSegments(iri: string): string {
  const shorter = iri.replace(/^([^/]*\/\/[^/]*(?:\/[^/?#]*)*?)(?:\/\.|(?:\/[^/?#]*)?\/\.\.)(?:\/|(?=[?#]|$))/, '$1/');
  return shorter === iri ? iri : withoutDotSegments(shorter);
}

interface Writer {
  toQuery(query: sparqljs.Query): string;
  toExpression(expression: unknown): string;
  encodeIRI(iri: string): string;
  table(table: Table): string;
}

export function writeQuery(tree: sparqljs.Query, labelOf: Relabelling = () => undefined): string {
  const plain = new sparqljs.Generator({ sparqlStar: true, indent: '' }).createGenerator() as unknown as Writer;
  const writer: Writer = Object.create(plain);
  writer.encodeIRI = iriText;
  writer.table = (table) => tableText(table, labelOf);
  // sparqljs puts no brackets around the left side of IN.
  writer.toExpression = (expression) => {
    const { operator, args } = expression as sparqljs.OperationExpression;
    const isMembership = (operator === 'in' || operator === 'notin') && !('termType' in args[0]);
    return plain.toExpression.call(
      writer,
      isMembership ? operation(operator, operation('', args[0]), args[1]) : expression,
    );
  };
  return writer.toQuery({ ...tree, prefixes: {} });
}
