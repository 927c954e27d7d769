import type * as RDF from '@rdfjs/types';
import { TermKind } from '../../rdf/term-id.js';
import { NAMESPACES } from '../../rdf/vocabulary.js';
import { type Expression, isTerm, isVariable } from '../syntax/tree.js';
import { isVolatile, mentionedIn, nodesOf } from '../syntax/walk.js';

/** `=` holds for these only with the term itself. */
function equalsOnlyItself(term: Expression): term is RDF.Term {
  if (!isTerm(term)) return false;
  return (
    term.termType === 'NamedNode' ||
    (term.termType === 'Literal' && (term.language !== '' || term.datatype.value === `${NAMESPACES.xsd}string`))
  );
}

/** The parts of a filter that must all hold. */
export function conjunctsOf(expression: Expression): readonly Expression[] {
  return 'operator' in expression && expression.operator === '&&' ? expression.args.flatMap(conjunctsOf) : [expression];
}

/** The variable that a filter holds to a few constants, and those. */
export function allowedConstants(expression: Expression): { name: string; constants: RDF.Term[] } | undefined {
  if (!('operator' in expression)) return undefined;
  const { operator, args } = expression;
  if (operator === '||') {
    const choices = args.map(allowedConstants);
    const name = choices[0]?.name;
    const isOfOne = name !== undefined && choices.every((choice) => choice?.name === name);
    return isOfOne ? { name, constants: choices.flatMap((choice) => choice?.constants ?? []) } : undefined;
  }
  if (!/^(=|sameterm|in)$/.test(operator)) return undefined;
  const [first, ...others] = operator !== 'in' && isVariable(args[1]) ? args.toReversed() : args;
  return isVariable(first) && others.every(equalsOnlyItself) ? { name: first.value, constants: others } : undefined;
}

/** The one variable on which a filter depends, if it depends on nothing else. */
export function soleVariableOf(expression: Expression): string | undefined {
  const nodes = nodesOf(expression);
  if (nodes.some(({ type }) => type && !/^(operation|call|exists|bind|filter)$/.test(type)) || isVolatile(expression))
    return undefined;
  const own = nodes.flatMap(({ type, variable }) => (type === 'bind' ? variable.value : []));
  const names = new Set(mentionedIn(expression).filter((name) => !own.includes(name)));
  return names.size === 1 ? [...names][0] : undefined;
}

const KINDS: Readonly<Record<string, TermKind>> = {
  isiri: TermKind.Iri,
  isuri: TermKind.Iri,
  isblank: TermKind.Blank,
  isliteral: TermKind.Literal,
};

/** For a filter of one variable that asks only what kind of term it is, whether a kind passes. */
export function kindTestOf(expression: Expression): ((kind: TermKind) => boolean) | undefined {
  if (!('operator' in expression)) return undefined;
  const { operator, args } = expression;
  if (operator in KINDS) return isVariable(args[0]) ? (kind) => kind === KINDS[operator] : undefined;
  const inner = operator === '!' ? kindTestOf(args[0]) : undefined;
  return inner && ((kind) => !inner(kind));
}
