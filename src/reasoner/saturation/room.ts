import type { ClauseSet, KeyRule, Restriction } from '../clauses/clause-set.js';
import { inverse } from '../clauses/roles.js';
import type { ConceptType } from './concept-type.js';
import type { Link, Outline } from './outline.js';

/** How many elements the concept type can have, by its own enumerations, ranges and keys, or `enough`. */
export function roomOf(clauses: ClauseSet, conceptType: ConceptType, enough: number): number {
  const { nominals, values, undecided } = conceptType;
  if (nominals.length > 0) return 1;
  const enumerations = undecided.filter(({ head }) => head.every((atom) => clauses.atoms[atom].nominal !== undefined));
  return Math.min(
    values?.count(enough) ?? enough,
    ...enumerations.map(({ head }) => head.length),
    ...clauses.keys.map((key) => countKeyValues(clauses, conceptType, key)),
  );
}

/** No two instances of a key's class share a tuple. They may all share a placeholder. */
function countKeyValues({ roles }: ClauseSet, conceptType: ConceptType, key: KeyRule): number {
  if (!conceptType.has(key.guard) || key.source.placeholders?.some((values) => values.length > 0)) return Infinity;
  const choices = key.properties.map((alternatives) => {
    const links = conceptType.links.filter((link) => alternatives.some((role) => roles.anySub(link.roles, role)));
    return Math.min(...links.map(({ target }) => target.values?.count(Infinity) ?? Infinity));
  });
  return choices.includes(0) ? 0 : choices.reduce((product, count) => product * count, 1);
}

/**
 * W ⊑ ∃R.W, W ⊑ ≤1 R⁻, W is finite, R(x, y), W(y) ⟹ W(x). The chain from x must come back to one of its elements,
 * and since none has two predecessors, it comes back to x. Tells whether that holds of the link's owner.
 */
export function closesChain(clauses: ClauseSet, owner: Pick<Outline, 'has'>, link: Link): boolean {
  const witness = link.target as ConceptType;
  const isBehind = ({ roles }: Link, limit: Restriction): boolean => clauses.roles.anySub(roles, inverse(limit.role));
  const isSingle = (limit: Restriction): boolean =>
    limit.count === 1 &&
    witness.has(limit.guard) &&
    witness.has(limit.filler) &&
    owner.has(limit.filler) &&
    witness.links.some((next) => next.target === witness && isBehind(next, limit));
  return (
    link.roles.some((role) => clauses.onEdge(inverse(role)).atMosts.some(isSingle)) &&
    roomOf(clauses, witness, Infinity) < Infinity
  );
}
