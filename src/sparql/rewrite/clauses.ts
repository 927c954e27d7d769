// Spells out the clauses of each SELECT as the algebra has them. Expressions then stand only in BIND and FILTER, and a
// SELECT either groups, by variables and with aggregates of variables, or projects, orders and cuts.
import type * as RDF from '@rdfjs/types';
import { literal } from '../../rdf/data-factory.js';
import {
  type Aggregate,
  type Bind,
  bind,
  type Column,
  columnsOf,
  type Expression,
  type Fresh,
  filter,
  group,
  isVariable,
  isVisible,
  operation,
  type Pattern,
  type Select,
  select,
  typed,
} from '../syntax/tree.js';
import { isGrouped, mapClauses, renamed, replaceMembers, variablesOf } from '../syntax/walk.js';

/** A variable for the value of an expression. If it is not one already, `binds` gains what binds it. */
export function named(expression: Expression, binds: Bind[], fresh: Fresh): RDF.Variable {
  if (isVariable(expression)) return expression;
  binds.push(bind(expression, fresh()));
  return binds[binds.length - 1].variable;
}

/** A filter holds for its whole group, and must not see what comes after it. */
const followedBy = (where: readonly Pattern[], more: readonly Pattern[]): readonly Pattern[] =>
  more.length > 0 ? [group(where), ...more] : where;

/** GROUP_CONCAT joins the texts of any terms. Oxigraph takes only strings, and DISTINCT must still tell terms apart. */
function textOf(term: RDF.Variable, isDistinct: boolean): Expression {
  const text = operation('str', term);
  if (!isDistinct) return text;
  const kind = operation(
    'coalesce',
    operation('concat', operation('lang', term), operation('str', operation('datatype', term))),
    literal(''),
  );
  const tag = operation('concat', literal('und-x-'), operation('substr', operation('md5', kind), ONE, EIGHT));
  return operation('strlang', text, tag);
}

const [ONE, EIGHT] = [1, 8].map((number) => typed(number, 'integer'));

/** The same query, over a subquery that does all its grouping. */
function overGroups(query: Select, fresh: Fresh): Select {
  const inScope = variablesOf(query.where);
  const before: Bind[] = [];
  const after: Bind[] = [];
  const keys = new Map<string, RDF.Variable>();
  for (const { expression, variable } of query.group ?? []) {
    const isFree = variable && !inScope.includes(variable.value);
    if (isFree) before.push(bind(expression, variable));
    const key = isFree ? variable : named(expression, before, fresh);
    if (variable && !variable.equals(key)) after.push(bind(key, variable));
    keys.set(key.value, key);
  }

  const aggregates: Column[] = [];
  let countsSolutions = false;
  const resultOf = (aggregate: Aggregate): Expression => {
    const { aggregation, distinct } = aggregate;
    const isText = aggregation === 'group_concat';
    let args = aggregate.args.map((each) => named(each, before, fresh));
    if (isText) args = [named(textOf(args[0], distinct), before, fresh)];
    countsSolutions ||= distinct && args.length === 0;
    const variable = fresh();
    aggregates.push({ variable, expression: { ...aggregate, args } });
    // Oxigraph would keep a language that all the texts have.
    return isText ? operation('str', variable) : variable;
  };
  const known = [
    ...keys.keys(),
    ...after.map(({ variable }) => variable.value),
    ...columnsOf(query),
    ...(query.values?.variables ?? []),
  ];
  const outside = (expression: Expression): Expression => {
    if (isVariable(expression) && inScope.includes(expression.value) && !known.includes(expression.value)) {
      return resultOf({ type: 'aggregate', aggregation: 'sample', args: [expression], distinct: false });
    }
    if (!('args' in expression) || (expression.type === 'operation' && expression.operator === 'bound'))
      return expression;
    return expression.type === 'aggregate'
      ? resultOf(expression)
      : { ...expression, args: expression.args.map(outside) };
  };
  const outer = mapClauses({ ...query, group: undefined }, outside);

  // Blank nodes and the steps of paths are no part of a solution.
  const solutions = countsSolutions ? [select(inScope.filter(isVisible), query.where)] : query.where;
  const grouping: Select = {
    type: 'query',
    columns: [...Array.from(keys.values(), (variable) => ({ variable })), ...aggregates],
    where: followedBy(solutions, before),
    group: Array.from(keys.values(), (expression) => ({ expression })),
  };
  return { ...outer, where: [withOwnVariables(grouping, fresh), ...after] };
}

/**
 * Gives the variables that a subquery does not project names that nothing else has. Oxigraph moves filters into a
 * subquery, where they would meet those.
 */
function withOwnVariables(query: Select, fresh: Fresh): Select {
  const names = new Map(columnsOf(query).map((name) => [name, name]));
  return renamed(query, (name) => {
    if (!names.has(name)) names.set(name, fresh().value);
    return names.get(name) as string;
  });
}

function spelt(written: Select, fresh: Fresh): Select {
  const {
    columns,
    where,
    having = [],
    values,
    order,
    distinct,
    limit,
    offset,
  } = isGrouped(written) ? overGroups(written, fresh) : written;
  const binds = columns.flatMap(({ expression, variable }) => (expression ? bind(expression, variable) : []));
  const keys = order?.map((key) => ({ ...key, expression: named(key.expression, binds, fresh) }));
  const query: Select = {
    type: 'query',
    columns: columns.map(({ variable }) => ({ variable })),
    where: followedBy([...where, ...having.map(filter)], [...(values ? [values] : []), ...binds]),
    ...{ order: keys, distinct, limit, offset },
  };
  return withOwnVariables(query, fresh);
}

export function spellOutClauses(query: Select, fresh: Fresh): Select {
  return replaceMembers([query], (pattern) =>
    pattern.type === 'query' ? spelt(pattern, fresh) : pattern,
  )[0] as Select;
}
