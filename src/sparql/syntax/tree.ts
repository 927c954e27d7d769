// The syntax tree of a query. It is that of sparqljs, with one shape for each thing.
import type * as RDF from '@rdfjs/types';
import { literal, namedNode, variable } from '../../rdf/data-factory.js';
import { NAMESPACES } from '../../rdf/vocabulary.js';

export interface Path {
  readonly type: 'path';
  /** The items of `!` are IRIs and their inverses. */
  readonly pathType: '/' | '|' | '^' | '*' | '+' | '?' | '!';
  readonly items: readonly (RDF.NamedNode | Path)[];
}

export interface Triple {
  readonly subject: RDF.Term;
  readonly predicate: RDF.Term | Path;
  readonly object: RDF.Term;
}

/** An operator, or a built-in function by its name in lower case. `in` has what is looked for as its first argument. */
export interface Operation {
  readonly type: 'operation';
  readonly operator: string;
  readonly args: readonly Expression[];
}

export interface Aggregate {
  readonly type: 'aggregate';
  readonly aggregation: string;
  /** Empty for `*`. */
  readonly args: readonly Expression[];
  readonly distinct: boolean;
  readonly separator?: string;
}

export type Expression =
  | RDF.Term
  | Operation
  | Aggregate
  | {
      readonly type: 'call';
      readonly function: RDF.NamedNode;
      readonly args: readonly Expression[];
      readonly distinct?: boolean;
    }
  | Nesting<'exists'>;

export type TableRow = readonly (RDF.Term | undefined)[];

/** Solutions that stand in a query: its `VALUES`, or answers that were found elsewhere. */
export interface Table {
  readonly type: 'table';
  readonly variables: readonly string[];
  readonly rows: readonly TableRow[];
}

export interface Nesting<Type extends string> {
  readonly type: Type;
  readonly patterns: readonly Pattern[];
}

export type GraphName = RDF.NamedNode | RDF.Variable;
export type Group = Nesting<'group'>;
export type Bgp = { readonly type: 'bgp'; readonly triples: readonly Triple[] };
export type GraphPattern = Nesting<'graph'> & { readonly name: GraphName };
export type ServicePattern = Nesting<'service'> & { readonly name: GraphName; readonly silent: boolean };
export type Bind = { readonly type: 'bind'; readonly variable: RDF.Variable; readonly expression: Expression };
export type Filter = { readonly type: 'filter'; readonly expression: Expression };

export interface Column {
  readonly variable: RDF.Variable;
  readonly expression?: Expression;
}

export interface Select {
  readonly type: 'query';
  readonly columns: readonly Column[];
  readonly where: readonly Pattern[];
  readonly distinct?: boolean;
  readonly group?: readonly { readonly expression: Expression; readonly variable?: RDF.Variable }[];
  readonly having?: readonly Expression[];
  readonly order?: readonly { readonly expression: Expression; readonly descending?: boolean }[];
  readonly limit?: number;
  readonly offset?: number;
  readonly values?: Table;
}

/** A member of a group. The members of a `union` are groups. */
export type Pattern =
  | Bgp
  | Group
  | Nesting<'union'>
  | Nesting<'optional'>
  | Nesting<'minus'>
  | Nesting<'lateral'>
  | GraphPattern
  | ServicePattern
  | Filter
  | Bind
  | Table
  | Select;

/** The IRIs of the graphs that a query is to read. What is left out stays as it is. */
export interface QueryDataset {
  readonly default?: readonly string[];
  readonly named?: readonly string[];
}

/** Each form is made from the solutions of its `select`. */
export interface Query {
  readonly form: 'SELECT' | 'ASK' | 'CONSTRUCT' | 'DESCRIBE';
  readonly select: Select;
  readonly template?: readonly Triple[];
  /** What DESCRIBE names beside the columns. */
  readonly described?: readonly RDF.NamedNode[];
  readonly from?: QueryDataset;
  /** What `IRI()` resolves against. */
  readonly base?: string;
}

/** How the names of the variables start that rewriting adds. No result shows them. */
export const HIDDEN = 'oxowl__';
/** How the name of a variable starts that was written as a blank node. */
export const BLANK = `${HIDDEN}blank_`;

/** Gives variables that no other has. */
export type Fresh = () => RDF.Variable;

export function freshVariables(purpose: string): Fresh {
  let count = 0;
  return () => variable(`${HIDDEN}${purpose}${count++}`);
}

export const isTerm = (node: Expression | Path): node is RDF.Term => 'termType' in node;
export const isVariable = (node: unknown): node is RDF.Variable => (node as RDF.Term)?.termType === 'Variable';
export const isIri = (node: unknown): node is RDF.NamedNode => (node as RDF.Term)?.termType === 'NamedNode';
/** Whether a term was written as a blank node. */
export const isAnonymous = (node: unknown): boolean => isVariable(node) && node.value.startsWith(BLANK);
export const isVisible = (name: string): boolean => !name.startsWith(HIDDEN);

export const typed = (value: string | number | boolean, datatype: string): RDF.Literal =>
  literal(String(value), namedNode(NAMESPACES.xsd + datatype));

export const group = (patterns: readonly Pattern[]): Group => ({ type: 'group', patterns });
export const bgp = (triples: readonly Triple[]): Bgp => ({ type: 'bgp', triples });
export const filter = (expression: Expression): Filter => ({ type: 'filter', expression });
export const bind = (expression: Expression, target: RDF.Variable): Bind => ({
  type: 'bind',
  variable: target,
  expression,
});
export const exists = (patterns: readonly Pattern[]): Expression => ({ type: 'exists', patterns });
export const inGraph = (name: GraphName, patterns: readonly Pattern[]): GraphPattern => ({
  type: 'graph',
  name,
  patterns,
});
export const table = (variables: readonly string[], rows: readonly TableRow[]): Table => ({
  type: 'table',
  variables,
  rows,
});
export const operation = (operator: string, ...args: Expression[]): Operation => ({
  type: 'operation',
  operator,
  args,
});

export function union(branches: readonly Pattern[]): Pattern {
  return { type: 'union', patterns: branches.map((branch) => (branch.type === 'group' ? branch : group([branch]))) };
}

export function select(names: readonly string[], where: readonly Pattern[], distinct = false): Select {
  return { type: 'query', columns: names.map((name) => ({ variable: variable(name) })), where, distinct };
}

export const columnsOf = ({ columns }: Select): string[] => columns.map((column) => column.variable.value);
