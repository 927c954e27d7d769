import { ValueSet } from '../../../datatypes/value-set.js';
import type { Pattern } from '../../arithmetic/problem.js';
import type { Atom, Restriction } from '../../clauses/clause-set.js';
import type { Role } from '../../clauses/roles.js';
import { type Fact, List, type Node } from '../graph.js';
import type { State } from '../state.js';
import { atLeastsOf, limitsOver } from '../state.js';
import { Inequalities } from './inequalities.js';
import { Traits } from './traits.js';

/** The ranges are cut into two to the power of this many cells. */
const MAX_RANGES = 6;

/**
 * The inequalities for the values of a node's data properties that one limit counts. A sort of value has no more
 * members than its ranges have in common. Nothing if there are too many ranges.
 */
export function valueInequalities(state: State, node: Node, limit: Restriction): Inequalities | undefined {
  const { graph, clauses, roles } = state;
  const facts = graph.list(node, List.Positive);
  const atLeasts = atLeastsOf(state, node).filter(({ role }) => roles.isSub(role, limit.role));
  const counted = [...new Set(atLeasts.map(({ role }) => role))];
  const limits = new Set(counted.flatMap((role) => limitsOver(state, node, role)));
  const inequalities = new Inequalities();
  const ranges = new Map<Atom, ValueSet>();
  const noteRange = (atom: Atom): boolean => {
    const { values } = clauses.atoms[atom];
    return values !== undefined && ranges.set(atom, values).has(atom);
  };
  for (const atLeast of atLeasts) {
    inequalities.restrict(state, node, atLeast, false, 0);
    noteRange(atLeast.filler);
  }
  for (const own of limits) {
    inequalities.restrict(state, node, own, true, 0);
    for (const atom of clauses.onEdge(own.role).range) {
      const { test } = clauses.atoms[atom];
      if (test?.answer === own.filler) ranges.set(own.filler, test.inside);
    }
  }
  for (const role of counted) {
    for (const sup of roles.above(role).slice(1)) inequalities.exclude([Traits.ofRole(role), ~Traits.ofRole(sup)]);
    for (const [atom, grounds] of rangesOf(state, role, facts))
      if (noteRange(atom)) inequalities.exclude([Traits.ofRole(role), ~Traits.ofAtom(atom)], () => grounds);
  }
  if (ranges.size > MAX_RANGES) return undefined;
  const asked = atLeasts.reduce((sum, { count }) => sum + count, 0);
  for (const [pattern, values] of cellsOf(ranges)) {
    const count = values.count(asked);
    if (count === 0) inequalities.exclude(pattern);
    else if (count < asked) inequalities.bound({ pattern, isUpper: true, count }, () => []);
  }
  return inequalities;
}

/** The atoms that every value of the role gets, each with the facts that give it. */
function* rangesOf({ graph, clauses, roles }: State, role: Role, facts: readonly Fact[]): Iterable<[Atom, Fact[]]> {
  for (const atom of clauses.onEdge(role).range) yield [atom, []];
  for (const fact of facts) {
    const { universals } = clauses.atoms[graph.operand(fact)];
    for (let at = 0; at < universals.length; at += 2)
      if (roles.isSub(role, universals[at])) yield [universals[at + 1], [fact]];
  }
}

/** The parts into which the ranges cut the data values. An empty one is not cut further. */
function cellsOf(ranges: ReadonlyMap<Atom, ValueSet>): [Pattern, ValueSet][] {
  let cells: [Pattern, ValueSet][] = [[[], ValueSet.ALL]];
  for (const [atom, range] of ranges) {
    cells = cells.flatMap(([pattern, values]): [Pattern, ValueSet][] =>
      values.isEmpty()
        ? [[pattern, values]]
        : [
            [[...pattern, Traits.ofAtom(atom)], values.intersect(range)],
            [[...pattern, ~Traits.ofAtom(atom)], values.intersect(range.complement())],
          ],
    );
  }
  return cells;
}
