import type { ClauseSet, KeyRule, Restriction } from '../clauses/clause-set.js';
import { inverse } from '../clauses/roles.js';
import type { ConceptType } from './concept-type.js';
import type { Link, Outline } from './outline.js';

/** How many concept types a chain is followed through. */
const MAX_CHAIN = 8;

/** How many elements the concept type can have, by its own enumerations, ranges and keys, or `enough`. */
export function roomOf(clauses: ClauseSet, conceptType: ConceptType, enough: number): number {
  return Math.min(
    countMembers(clauses, conceptType, enough),
    ...clauses.keys.map((key) => countKeyValues(clauses, conceptType, key)),
    ...(clauses.hasNominals ? conceptType.links.map((link) => countOwners(clauses, conceptType, link)) : []),
  );
}

function countMembers({ atoms }: ClauseSet, { nominals, values, undecided }: ConceptType, enough: number): number {
  if (nominals.length > 0) return 1;
  const enumerations = undecided.filter(({ head }) => head.every((atom) => atoms[atom].nominal !== undefined));
  return Math.min(values?.count(enough) ?? enough, ...enumerations.map(({ head }) => head.length));
}

/** No two instances of a key's class share a tuple. They may all share a placeholder. */
function countKeyValues(clauses: ClauseSet, conceptType: ConceptType, key: KeyRule): number {
  if (!conceptType.has(key.guard) || key.source.placeholders?.some((values) => values.length > 0)) return Infinity;
  const choices = key.properties.map((alternatives) => {
    const links = conceptType.links.filter((link) =>
      alternatives.some((role) => clauses.roles.anySub(link.roles, role)),
    );
    // A key on named individuals passes over a member of an enumeration that has no name.
    const compared = links.filter(({ target }) => target.values || !key.source.namedOnly);
    return Math.min(...compared.map(({ target }) => countMembers(clauses, target as ConceptType, Infinity)));
  });
  return choices.includes(0) ? 0 : choices.reduce((product, count) => product * count, 1);
}

/** B ⊑ ≤m R⁻.A, A ⊑ ∃R.B ⟹ |A| ≤ m·|B|, where B is an enumeration. A key on one object property is such a limit. */
function countOwners(clauses: ClauseSet, conceptType: ConceptType, { roles, target }: Link): number {
  if (target.values) return Infinity;
  const limits = roles
    .flatMap((role) => clauses.onEdge(inverse(role)).atMosts)
    .filter(({ guard, filler }) => target.has(guard) && conceptType.has(filler));
  const each = Math.min(...limits.map(({ count }) => count));
  return each > 0 && each < Infinity ? each * countMembers(clauses, target as ConceptType, Infinity) : Infinity;
}

/**
 * W ⊑ ∃R.W, W ⊑ ≤1 R⁻, W is finite, R(x, y), W(y) ⟹ W(x). The chain from x must come back to one of its elements,
 * and since none has two predecessors, it comes back to x. If that holds of the link's owner, this is its W.
 */
export function closeChain(clauses: ClauseSet, owner: Pick<Outline, 'has'>, link: Link): ConceptType | undefined {
  for (const role of link.roles) {
    for (const limit of clauses.onEdge(inverse(role)).atMosts) {
      const found = limit.count === 1 && owner.has(limit.filler) ? followChain(clauses, link, limit) : undefined;
      if (found) return found;
    }
  }
  return undefined;
}

/** Where several concept types take turns, the chain comes back after a whole number of rounds. */
function followChain(clauses: ClauseSet, first: Link, limit: Restriction): ConceptType | undefined {
  const goesOn = ({ roles, target }: Link): boolean =>
    target.has(limit.guard) && target.has(limit.filler) && clauses.roles.anySub(roles, inverse(limit.role));
  if (!goesOn(first)) return undefined;
  for (const chain = [first.target as ConceptType]; chain.length <= MAX_CHAIN; ) {
    const onward = chain[chain.length - 1].links.filter(goesOn).map(({ target }) => target as ConceptType);
    if (onward.length === 0) return undefined;
    const start = chain.findLastIndex((earlier) => onward.includes(earlier));
    if (start < 0) {
      chain.push(onward[0]);
      continue;
    }
    const round = chain.slice(start);
    if (round.every((member) => roomOf(clauses, member, Infinity) === Infinity)) return undefined;
    return round.find((_, at) => (start + at + 1) % round.length === 0);
  }
  return undefined;
}
