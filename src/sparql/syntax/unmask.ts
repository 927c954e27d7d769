// From the tree of sparqljs to ours, without the disguises of `terminals.ts`.
import type * as RDF from '@rdfjs/types';
import type sparqljs from 'sparqljs';
import { literal, namedNode, quad, variable } from '../../rdf/data-factory.js';
import { NAMESPACES } from '../../rdf/vocabulary.js';
import { DISGUISE, TARGET } from './terminals.js';
import {
  BLANK,
  bgp,
  bind,
  type Column,
  type Expression,
  exists,
  filter,
  type GraphName,
  group,
  inGraph,
  isIri,
  isVisible,
  operation,
  type Path,
  type Pattern,
  type Select,
  type Table,
  type Triple,
  table,
  union,
} from './tree.js';
import { mentionedIn, variablesOf } from './walk.js';

const REIFIES = namedNode(`${NAMESPACES.rdf}reifies`);
const UNARY: Readonly<Record<string, string>> = { UPLUS: '+', UMINUS: '-' };

const is = (node: unknown, iri: string): boolean => isIri(node) && node.value === iri;

/** A reified triple that has not just a subject, a predicate and an object. */
export class MalformedReifier extends Error {}

function termOf(term: RDF.Term): RDF.Term {
  if (term.termType === 'Quad') return quad(termOf(term.subject), termOf(term.predicate), termOf(term.object));
  if (term.termType !== 'Literal' || !term.language.includes('--')) return term;
  const [language, direction] = term.language.split('--');
  return literal(term.value, { language, direction: direction as 'ltr' | 'rtl' });
}

function pathOf(path: RDF.Term | sparqljs.PropertyPath): RDF.Term | Path {
  if ('termType' in path) return path;
  const items = path.items.flat().map(pathOf) as Path['items'];
  const [first] = items;
  const isSet = path.pathType === '!' && first && 'type' in first && first.pathType === '|';
  return { type: 'path', pathType: path.pathType, items: isSet ? first.items : items };
}

/** Triples in which reified triples and annotations are spelt out with `rdf:reifies`. Blank nodes stay. */
export function triplesOf(written: readonly sparqljs.Triple[] = []): Triple[] {
  const triples = written
    .filter(({ predicate }) => !is(predicate, DISGUISE.filler))
    .map(
      ({ subject, predicate, object }): Triple => ({
        subject: termOf(subject),
        predicate: pathOf(predicate),
        object: termOf(object),
      }),
    );
  const isDisguise = ({ predicate, object }: Triple): boolean =>
    is(predicate, DISGUISE.reifier) || is(object, DISGUISE.reified);
  const disguises = triples.filter(isDisguise);
  if (disguises.length === 0) return triples;

  const about = (node: RDF.Term, name: string): Triple =>
    triples.find(({ subject, predicate }) => subject.equals(node) && is(predicate, NAMESPACES.rdf + name)) as Triple;
  const reifiers = new Map<string, RDF.Term>();
  const dropped = new Set(disguises);
  const reified: [RDF.Term, Triple][] = [];
  for (const { subject: node, predicate, object } of disguises) {
    if (is(predicate, DISGUISE.reifier)) {
      reifiers.set(node.value, object);
      continue;
    }
    const members: RDF.Term[] = [];
    for (let cell = node; cell.termType === 'BlankNode'; cell = about(cell, 'rest').object) {
      members.push(about(cell, 'first').object);
      dropped.add(about(cell, 'first')).add(about(cell, 'rest'));
    }
    if (members.length !== 5) throw new MalformedReifier();
    reifiers.set(node.value, members[4]);
    reified.push([members[4], { subject: members[1], predicate: members[2], object: members[3] }]);
  }
  const annotations = new Set(
    disguises.filter(({ predicate }) => is(predicate, DISGUISE.reifier)).map(({ subject }) => subject.value),
  );
  // The objects of one predicate come one after the other, and an annotation follows its own.
  let annotated = triples[0];
  for (const triple of triples) {
    if (triple.object.termType !== 'BlankNode' || !annotations.has(triple.object.value)) annotated = triple;
    else {
      reified.push([triple.object, annotated]);
      dropped.add(triple);
    }
  }
  const real = (term: RDF.Term): RDF.Term => (term.termType === 'BlankNode' && reifiers.get(term.value)) || term;
  return [
    ...triples
      .filter((triple) => !dropped.has(triple))
      .map((each) => ({ ...each, subject: real(each.subject), object: real(each.object) })),
    ...reified.map(([reifier, { subject, predicate, object }]) => {
      if (!('termType' in predicate) || !/NamedNode|Variable/.test(predicate.termType)) throw new MalformedReifier();
      return { subject: real(reifier), predicate: REIFIES, object: quad(real(subject), predicate, real(object)) };
    }),
  ];
}

/** The variable that a blank node is in a pattern. Patterns may then be split and repeated. */
function anonymous(term: RDF.Term): RDF.Term {
  if (term.termType === 'Quad') return quad(anonymous(term.subject), term.predicate, anonymous(term.object));
  if (term.termType !== 'BlankNode') return term;
  return variable(BLANK + term.value.replace(/[^a-z\d]/gi, (character) => `_${character.charCodeAt(0)}_`));
}

function tableOf(values: readonly sparqljs.ValuePatternRow[]): Table {
  const keys = Object.keys(values[0] ?? {});
  const rows = is(values[0]?.[keys[0]], DISGUISE.noRow) ? [] : values;
  return table(
    keys.map((key) => key.slice(1)),
    rows.map((row) => keys.map((key) => row[key] && termOf(row[key]))),
  );
}

/** The operands of a chain of one operator. It leans to the left, and may be too long for recursion. */
function chained(root: sparqljs.OperationExpression): sparqljs.Expression[] {
  const operands: unknown[] = [];
  let node = root;
  for (; node.operator === root.operator; node = node.args[0] as sparqljs.OperationExpression)
    operands.push(node.args[1]);
  return [node, ...operands.reverse()] as sparqljs.Expression[];
}

function operationOf(node: sparqljs.OperationExpression): Expression {
  const { operator } = node;
  if (operator === 'exists') return exists(membersOf(node.args[0] as sparqljs.Pattern));
  if (operator === 'notexists') return operation('!', operationOf({ ...node, operator: 'exists' }));
  if (operator === 'notin') return operation('!', operationOf({ ...node, operator: 'in' }));
  const args = (
    operator === '||' || operator === '&&' ? chained(node) : (node.args.flat() as sparqljs.Expression[])
  ).map(expressionOf);
  if (operator === '!!') return operation('!', operation('!', args[0]));
  return { type: 'operation', operator: UNARY[operator] ?? operator.toLowerCase(), args };
}

function expressionOf(written: sparqljs.Expression): Expression {
  const node = written as Exclude<
    sparqljs.Expression,
    sparqljs.Tuple | sparqljs.BgpPattern | sparqljs.GroupPattern | sparqljs.GraphPattern
  >;
  if ('termType' in node) return termOf(node);
  if (node.type === 'operation') return operationOf(node);
  if (node.type === 'functionCall') {
    return {
      type: 'call',
      function: node.function as RDF.NamedNode,
      args: node.args.map(expressionOf),
      distinct: node.distinct,
    };
  }
  const { aggregation, distinct = false, separator, expression } = node as sparqljs.AggregateExpression;
  const isAll = 'termType' in expression && expression.termType === 'Wildcard';
  return {
    type: 'aggregate',
    aggregation,
    distinct,
    separator,
    args: isAll ? [] : [expressionOf(expression as sparqljs.Expression)],
  };
}

/** sparqljs leaves out a group that has one member. */
const membersOf = (node: sparqljs.Pattern): Pattern[] => patternsOf(node.type === 'group' ? node.patterns : [node]);

const patternsOf = (written: readonly sparqljs.Pattern[] = []): Pattern[] => written.map(patternOf);

function patternOf(node: sparqljs.Pattern): Pattern {
  switch (node.type) {
    case 'bgp':
      return bgp(
        triplesOf(node.triples).map((each) => ({
          ...each,
          subject: anonymous(each.subject),
          object: anonymous(each.object),
        })),
      );
    case 'filter':
      return filter(expressionOf(node.expression));
    case 'bind':
      return bind(expressionOf(node.expression), variable(node.variable.value.replace(TARGET, '')));
    case 'values':
      return tableOf(node.values);
    case 'query':
      return selectOf(node);
    case 'union':
      return union(node.patterns.map((branch) => group(membersOf(branch))));
    case 'graph':
      return inGraph(node.name as GraphName, patternsOf(node.patterns));
    case 'service': {
      const patterns = patternsOf(node.patterns);
      return is(node.name, DISGUISE.lateral)
        ? { type: 'lateral', patterns }
        : { type: 'service', name: node.name, silent: node.silent, patterns };
    }
    default:
      return { type: node.type, patterns: patternsOf(node.patterns) };
  }
}

/** With `*`, or without a list of variables, it has every variable that is in scope. */
export function selectOf(written: Partial<sparqljs.SelectQuery>): Select {
  const { variables, distinct, group: keys, having, order, limit, offset } = written;
  const where = patternsOf(written.where);
  const values = written.values && tableOf(written.values);
  const isAll = !variables || (variables[0] as sparqljs.Wildcard)?.termType === 'Wildcard';
  const inScope = (): string[] => [...new Set([...variablesOf(where), ...mentionedIn(values)])].filter(isVisible);
  const columns: Column[] = isAll
    ? inScope().map((name) => ({ variable: variable(name) }))
    : (variables as sparqljs.Variable[]).map((each) =>
        'termType' in each
          ? { variable: each }
          : { variable: each.variable, expression: expressionOf(each.expression) },
      );
  return {
    type: 'query',
    ...{ columns, where, distinct, limit, offset, values },
    group: keys?.map((key) => ({ ...key, expression: expressionOf(key.expression) })),
    having: having?.map(expressionOf),
    order: order?.map((key) => ({ ...key, expression: expressionOf(key.expression) })),
  };
}
