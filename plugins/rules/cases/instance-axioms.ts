import type { Statement } from '../../../src/owl/axioms.js';
import { type ClassExpression, complementOf, intersectionOf, NOTHING, unionOf } from '../../../src/owl/expressions.js';
import type { TermId } from '../../../src/rdf/term-id.js';
import type { Join } from '../match/join.js';
import type { AtomPattern, Identity, Slot } from '../match/normal-form.js';
import { Status } from '../match/relation.js';
import type { Relations } from '../match/relations.js';

const oneOf = (individual: TermId): ClassExpression => ({ type: 'OneOf', individuals: [individual] });

/**
 * A match in OWL: one of its individuals is in the class "a premise fails, or the head holds". Premises that follow from
 * the ontology alone are left out. That class reaches the other individuals along `link`, and the further statements
 * assert those links.
 */
export function instanceAxioms(match: Join, relations: Relations, link: TermId): Statement[] {
  const { rule, spellings, tuples } = match;
  const term = (slot: Slot): TermId => relations.termOf(spellings[slot]);
  const open = rule.patterns.filter(
    ({ relation }, at) => tuples[at] >= relation.strictEnd || relation.status(tuples[at]) !== Status.Known,
  );
  const premises = [...open, ...rule.differences];
  const anchor = term((premises[0] ?? rule.patterns[0]).slots[0]);
  const others = new Set<TermId>();
  const property = { iri: link, inverse: false };

  const classOf = (atom: AtomPattern | Identity): ClassExpression => {
    if (atom.kind !== 'tuple')
      return atom.kind === 'same' ? oneOf(term(atom.slots[1])) : complementOf(oneOf(term(atom.slots[1])));
    const { predicate } = atom.relation;
    if ('atom' in predicate) return predicate.filler;
    const value = term(atom.slots[1]);
    if (predicate.isData) return { type: 'DataHasValue', property: predicate.property, value };
    return { type: 'HasValue', property: { iri: predicate.property, inverse: false }, individual: value };
  };
  const at = (slot: Slot, filler: ClassExpression): ClassExpression => {
    if (term(slot) === anchor) return filler;
    others.add(term(slot));
    return { type: 'All', property, filler: unionOf([complementOf(oneOf(term(slot))), filler]) };
  };
  const conclusions = rule.head.flatMap((atom) => {
    if (atom.kind === 'call' || atom.kind === 'range') return match.passes(atom) ? [] : NOTHING;
    return at(atom.slots[0], classOf(atom));
  });
  const filler = unionOf([
    ...premises.map((atom) => at(atom.slots[0], complementOf(classOf(atom)))),
    ...(rule.head.length === 0 ? [] : [intersectionOf(conclusions)]),
  ]);
  return [
    { type: 'ClassAssertion', individual: anchor, filler },
    ...Array.from(
      others,
      (object): Statement => ({ type: 'PropertyAssertion', property: link, subject: anchor, object }),
    ),
  ];
}
