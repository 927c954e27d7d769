// From a tree to text. Every operation is in brackets, since Oxigraph reads `10 - 2 - 3` from the right.
import type * as RDF from '@rdfjs/types';
import { stringText, termText } from '../../rdf/lexical.js';
import {
  type Expression,
  HIDDEN,
  isTerm,
  type Path,
  type Pattern,
  type Select,
  type Table,
  type Triple,
} from './tree.js';

/** SPARQL has no empty projection. */
const NO_COLUMN = `?${HIDDEN}no_column`;
/** Oxigraph's 32 bits hold the sum of a limit and an offset. */
const MOST_ROWS = 2 ** 31 - 1;
const INFIX = /^(?:\|\||&&|[!<>]?=|[<>+\-*/])$/;
/** Oxigraph takes stack for each member of a chain, so a long one is cut in halves. */
const LONGEST_CHAIN = 32;

function pathText(path: RDF.Term | Path): string {
  if (isTerm(path)) return termText(path);
  const { pathType, items } = path;
  if (pathType === '!') {
    return `!(${items.map((item) => (isTerm(item) ? termText(item) : `^${pathText(item.items[0])}`)).join('|')})`;
  }
  const parts = items.map(pathText);
  if (pathType === '^') return `(^${parts[0]})`;
  return pathType === '/' || pathType === '|' ? `(${parts.join(pathType)})` : `(${parts[0]}${pathType})`;
}

const tripleText = ({ subject, predicate, object }: Triple): string =>
  `${termText(subject)} ${pathText(predicate)} ${termText(object)}`;

export const triplesText = (triples: readonly Triple[]): string =>
  triples.map((each) => `${tripleText(each)} .`).join('\n');

function chainText(parts: readonly string[], operator: string, [open, close]: string): string {
  if (parts.length <= LONGEST_CHAIN) return parts.join(operator);
  const halves = [parts.slice(0, parts.length >> 1), parts.slice(parts.length >> 1)];
  return halves.map((half) => open + chainText(half, operator, open + close) + close).join(operator);
}

function expressionText(expression: Expression): string {
  if (isTerm(expression)) return termText(expression);
  if (expression.type === 'exists') return `EXISTS ${groupText(expression.patterns)}`;
  const args = expression.args.map(expressionText);
  if (expression.type === 'operation') {
    const { operator } = expression;
    if (operator === 'in') return `(${args[0]} IN (${args.slice(1).join(', ')}))`;
    if (args.length === 1 && /^[!+-]$/.test(operator)) return `(${operator} ${args[0]})`;
    return INFIX.test(operator)
      ? `(${chainText(args, ` ${operator} `, '()')})`
      : `${operator.toUpperCase()}(${args.join(', ')})`;
  }
  const distinct = expression.distinct ? 'DISTINCT ' : '';
  if (expression.type === 'call') return `${termText(expression.function)}(${distinct}${args.join(', ')})`;
  const separator = expression.separator === undefined ? '' : `; SEPARATOR=${stringText(expression.separator)}`;
  return `${expression.aggregation.toUpperCase()}(${distinct}${args[0] ?? '*'}${separator})`;
}

function tableText({ variables, rows }: Table): string {
  const lines = rows.map((row) => `(${variables.map((_, at) => (row[at] ? termText(row[at]) : 'UNDEF')).join(' ')})`);
  return `VALUES (${variables.map((name) => `?${name}`).join(' ')}) {\n${lines.join('\n')} }`;
}

function patternText(pattern: Pattern): string {
  switch (pattern.type) {
    case 'bgp':
      return triplesText(pattern.triples);
    case 'filter':
      return `FILTER(${expressionText(pattern.expression)})`;
    case 'bind':
      return `BIND(${expressionText(pattern.expression)} AS ${termText(pattern.variable)})`;
    case 'table':
      return tableText(pattern);
    case 'query':
      return `{ ${selectText(pattern)} }`;
    case 'group':
      return groupText(pattern.patterns);
    case 'union':
      return chainText(pattern.patterns.map(patternText), ' UNION ', '{}');
    case 'graph':
      return `GRAPH ${termText(pattern.name)} ${groupText(pattern.patterns)}`;
    case 'service':
      return `SERVICE ${pattern.silent ? 'SILENT ' : ''}${termText(pattern.name)} ${groupText(pattern.patterns)}`;
    default:
      return `${pattern.type.toUpperCase()} ${groupText(pattern.patterns)}`;
  }
}

export function groupText(patterns: readonly Pattern[]): string {
  const [first] = patterns;
  return patterns.length === 1 && first.type === 'query'
    ? patternText(first)
    : `{ ${patterns.map(patternText).join('\n')} }`;
}

export function selectText({ columns, where, distinct, group, having, order, limit, offset, values }: Select): string {
  const named = ({ expression, variable }: { expression?: Expression; variable?: RDF.Variable }): string => {
    if (expression && variable) return `(${expressionText(expression)} AS ${termText(variable)})`;
    return expression && !isTerm(expression)
      ? `(${expressionText(expression)})`
      : termText((expression ?? variable) as RDF.Term);
  };
  const clauses = [
    `SELECT ${distinct ? 'DISTINCT ' : ''}${columns.map(named).join(' ') || `(0 AS ${NO_COLUMN})`}`,
    groupText(where),
    group?.length && `GROUP BY ${group.map(named).join(' ')}`,
    having?.length && `HAVING ${having.map((each) => `(${expressionText(each)})`).join(' ')}`,
    order?.length &&
      `ORDER BY ${order.map((key) => `${key.descending ? 'DESC' : 'ASC'}(${expressionText(key.expression)})`).join(' ')}`,
    limit !== undefined && `LIMIT ${Math.min(limit, MOST_ROWS)}`,
    offset && `OFFSET ${Math.min(offset, MOST_ROWS)}`,
    values && tableText(values),
  ];
  return clauses.filter(Boolean).join('\n');
}
