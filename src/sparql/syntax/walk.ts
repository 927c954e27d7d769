// Ways through a syntax tree.
import type * as RDF from '@rdfjs/types';
import { quad, variable } from '../../rdf/data-factory.js';
import {
  bgp,
  columnsOf,
  type Expression,
  isTerm,
  isVariable,
  type Path,
  type Pattern,
  type Select,
  type Table,
  type Triple,
} from './tree.js';

/** Every object in a syntax tree, but for the inside of tables, of literals, and of whatever `enters` refuses. */
// biome-ignore lint/suspicious/noExplicitAny: callers look for one kind of node by its fields
export function nodesOf(root: unknown, enters = (_: any): boolean => true): any[] {
  const nodes: object[] = [];
  const visit = (node: unknown): void => {
    if (typeof node !== 'object' || node === null) return;
    nodes.push(node);
    const { type, termType } = node as { type?: string; termType?: string };
    if (type === 'table' || (termType && termType !== 'Quad') || !enters(node)) return;
    for (const child of Object.values(node)) visit(child);
  };
  visit(root);
  return nodes;
}

/** The triple patterns in a tree, but for those inside whatever `enters` refuses. */
export const triplesIn = (root: unknown, enters?: (node: { type?: string }) => boolean): Triple[] =>
  nodesOf(root, enters).flatMap((node) => (node.type === 'bgp' ? node.triples : []));

/** The variables that are written anywhere in a node, each as often as it is. */
export function mentionedIn(node: unknown): string[] {
  return nodesOf(node).flatMap((each) => (isVariable(each) ? each.value : each.type === 'table' ? each.variables : []));
}

/** The variables that the solutions of some patterns may bind, in the order in which they are written. */
export function variablesOf(patterns: readonly Pattern[]): string[] {
  return [...new Set(patterns.flatMap(inScope))];
}

function inScope(pattern: Pattern): readonly string[] {
  switch (pattern.type) {
    case 'table':
    case 'bgp':
      return mentionedIn(pattern);
    case 'bind':
      return [pattern.variable.value];
    case 'filter':
    case 'minus':
      return [];
    case 'query':
      return columnsOf(pattern);
    case 'graph':
      return [...mentionedIn(pattern.name), ...variablesOf(pattern.patterns)];
    default:
      return variablesOf(pattern.patterns);
  }
}

/** Variables that every solution of some patterns binds. */
export function certainIn(patterns: readonly Pattern[]): Set<string> {
  return new Set(patterns.flatMap(certainly));
}

function certainly(pattern: Pattern): readonly string[] {
  switch (pattern.type) {
    case 'bgp':
      return mentionedIn(pattern);
    case 'table':
      return pattern.variables.filter((_, column) => pattern.rows.every((row) => row[column]));
    case 'graph':
      return [...mentionedIn(pattern.name), ...certainIn(pattern.patterns)];
    case 'bind':
      return isTerm(pattern.expression) && mentionedIn(pattern.expression).length === 0 ? [pattern.variable.value] : [];
    case 'group':
    case 'lateral':
      return [...certainIn(pattern.patterns)];
    case 'union': {
      const [first, ...others] = pattern.patterns.map((branch) => certainIn([branch]));
      return [...first].filter((name) => others.every((names) => names.has(name)));
    }
    case 'query': {
      const inner = certainIn(pattern.where);
      return pattern.columns.flatMap(({ variable: { value }, expression }) =>
        !expression && inner.has(value) ? value : [],
      );
    }
    default:
      return [];
  }
}

/** Whether a member works on all that is to its left in the group, rather than being joined with it. */
export const isOneSided = ({ type }: Pattern): boolean => /^(optional|minus|bind|lateral)$/.test(type);

export function isGrouped({ group, columns, having, order }: Select): boolean {
  const nodes = (): { type?: string }[] => nodesOf([columns, having, order], ({ type }) => type !== 'exists');
  return group !== undefined || nodes().some(({ type }) => type === 'aggregate');
}

const VOLATILE = /^(rand|uuid|struuid|now|bnode|sample)$/;

/** Whether it may give something else when it is evaluated again. */
export function isVolatile(node: unknown): boolean {
  return nodesOf(node).some((each) => VOLATILE.test(each.operator ?? each.aggregation));
}

/** Whether a path matches with no step at all. */
export function isNullable(path: RDF.Term | Path): boolean {
  if (isTerm(path) || path.pathType === '!') return false;
  if (path.pathType === '*' || path.pathType === '?') return true;
  return path.pathType === '/' ? path.items.every(isNullable) : path.items.some(isNullable);
}

/** Changes each part of an expression, the innermost first. It does not enter the patterns of EXISTS. */
export function mapExpression(expression: Expression, change: (part: Expression) => Expression): Expression {
  if (!('args' in expression)) return change(expression);
  return change({ ...expression, args: expression.args.map((each) => mapExpression(each, change)) });
}

/** Changes the expressions that a SELECT has outside its WHERE. */
export function mapClauses(select: Select, change: (expression: Expression) => Expression): Select {
  const changed = <Item extends { readonly expression?: Expression }>(item: Item): Item =>
    item.expression ? { ...item, expression: change(item.expression) } : item;
  const { columns, group, having, order } = select;
  return {
    ...select,
    columns: columns.map(changed),
    group: group?.map(changed),
    having: having?.map(change),
    order: order?.map(changed),
  };
}

type ChangeMembers = (patterns: readonly Pattern[]) => readonly Pattern[];

/** Changes each list of members that stands directly in a pattern, in its EXISTS too. */
export function mapMembers<Node extends Pattern>(node: Node, change: ChangeMembers): Node {
  const pattern: Pattern = node;
  const inExists = (expression: Expression): Expression =>
    mapExpression(expression, (part) => ('patterns' in part ? { ...part, patterns: change(part.patterns) } : part));
  switch (pattern.type) {
    case 'bgp':
    case 'table':
      return node;
    case 'filter':
    case 'bind':
      return { ...node, expression: inExists(pattern.expression) };
    case 'query':
      return { ...mapClauses(pattern, inExists), where: change(pattern.where) } as Node;
    case 'union':
      return { ...node, patterns: pattern.patterns.map((branch) => mapMembers(branch, change)) };
    default:
      return { ...node, patterns: change(pattern.patterns) };
  }
}

/** Puts members in the place of each member, the innermost first. What a SERVICE holds is the endpoint's. */
export function replaceMembers(
  patterns: readonly Pattern[],
  replace: (pattern: Pattern) => Pattern | readonly Pattern[],
): Pattern[] {
  return patterns.flatMap((pattern) =>
    pattern.type === 'service' ? pattern : replace(mapMembers(pattern, (members) => replaceMembers(members, replace))),
  );
}

/** A copy with other names for its variables. */
export function renamed<Node>(node: Node, nameFor: (name: string) => string): Node {
  const copy = (each: unknown): unknown => {
    if (typeof each !== 'object' || each === null) return each;
    if (Array.isArray(each)) return each.map(copy);
    if (isVariable(each)) return variable(nameFor(each.value));
    if ('termType' in each) {
      const { termType, subject, predicate, object } = each as RDF.Quad;
      return termType === 'Quad'
        ? quad(...([subject, predicate, object].map(copy) as [RDF.Term, RDF.Term, RDF.Term]))
        : each;
    }
    if ((each as Pattern).type === 'table') return { ...each, variables: (each as Table).variables.map(nameFor) };
    return Object.fromEntries(Object.entries(each).map(([key, value]) => [key, copy(value)]));
  };
  return copy(node) as Node;
}

/** A group without its filters, which do not end a basic graph pattern. */
export function withAdjacentTriples(patterns: readonly Pattern[]): Pattern[] {
  const merged: Pattern[] = [];
  for (const pattern of patterns) {
    const last = merged.at(-1);
    if (pattern.type === 'bgp' && last?.type === 'bgp')
      merged.splice(-1, 1, bgp([...last.triples, ...pattern.triples]));
    else if (pattern.type !== 'filter') merged.push(pattern);
  }
  return merged;
}
