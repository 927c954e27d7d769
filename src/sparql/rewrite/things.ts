// Every individual is an owl:Thing, though that is not materialized. The regime answers `x a owl:Thing`, and this
// brings the other ways to ask for it into that form.
import { namedNode } from '../../rdf/data-factory.js';
import { NAMESPACES } from '../../rdf/vocabulary.js';
import {
  bgp,
  exists,
  filter,
  group,
  isIri,
  isTerm,
  isVariable,
  operation,
  type Pattern,
  type Select,
  type Table,
  type Triple,
  table,
  union,
} from '../syntax/tree.js';
import { isNullable, nodesOf, replaceMembers } from '../syntax/walk.js';

const THING = namedNode(`${NAMESPACES.owl}Thing`);
const TYPE = namedNode(`${NAMESPACES.rdf}type`);

const isThing = (node: unknown): boolean => isIri(node) && node.value === THING.value;

/** The variables that the query gives owl:Thing as a value, or compares with it. */
function askedToBeThing(query: Select): Set<string> {
  const isNegation = ({ operator }: { operator?: string }): boolean => operator === '!';
  const names = nodesOf(query, (node) => !isNegation(node)).flatMap((node): readonly string[] => {
    if (node.type === 'table')
      return (node as Table).variables.filter((_, at) => (node as Table).rows.some((row) => isThing(row[at])));
    if (node.type === 'bind') return isThing(node.expression) ? [node.variable.value] : [];
    const isComparison = /^(=|in|sameterm)$/.test(node.operator) && node.args.some(isThing);
    return isComparison ? node.args.filter(isVariable).map(({ value }: { value: string }) => value) : [];
  });
  return new Set(names);
}

/** Whether one step along `rdf:type` is a way through a path. */
function takesType(path: Triple['predicate']): boolean {
  if (isTerm(path)) return TYPE.equals(path);
  const { pathType, items } = path;
  if (pathType === '/') return items.some((item, at) => takesType(item) && items.toSpliced(at, 1).every(isNullable));
  return pathType !== '^' && pathType !== '!' && items.some(takesType);
}

export function spellOutThings(query: Select): Select {
  const asked = askedToBeThing(query);
  const isAsked = ({ predicate, object }: Triple): boolean =>
    (isVariable(object) ? asked.has(object.value) : isThing(object) && !isTerm(predicate)) && takesType(predicate);
  const withThings = (triple: Triple): Pattern => {
    const { subject, object } = triple;
    const naming = isVariable(object) ? [table([object.value], [[THING]])] : [];
    const isNew = filter(operation('!', exists([bgp([triple])])));
    return union([bgp([triple]), group([bgp([{ subject, predicate: TYPE, object: THING }]), ...naming, isNew])]);
  };
  return replaceMembers([query], (pattern) =>
    pattern.type === 'bgp' && pattern.triples.some(isAsked)
      ? [bgp(pattern.triples.filter((each) => !isAsked(each))), ...pattern.triples.filter(isAsked).map(withThings)]
      : pattern,
  )[0] as Select;
}
