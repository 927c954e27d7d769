import type { Statement } from '../../src/owl/axioms.js';
import { Dependencies } from './dependencies.js';
import type { Precedence, Rule } from './outcome.js';
import { closureOf } from './rules.js';

/** The "goes before" relation. `isNarrower` tells whether one rule's prerequisite is strictly below another's. */
export function orderOf(
  axioms: readonly Statement[],
  rules: readonly Rule[],
  isNarrower: (first: Rule, second: Rule) => boolean,
): Precedence[] {
  const overrides = (first: Rule, second: Rule): boolean =>
    !first.isException && !second.isException && first.origin.overrides.includes(second.origin.name);
  const dependencies = rules.some(({ blockers }) => blockers.length > 0) ? new Dependencies(axioms, rules) : undefined;
  const blockerNames = rules.map(({ blockers }) => dependencies?.namesIn(blockers) ?? []);
  const pairs = rules.flatMap((before) => {
    const reached = dependencies?.reachedFrom(before.conclusion);
    return rules.flatMap((after): Precedence[] => {
      const reasons: Precedence['reasons'][number][] = [];
      if (overrides(before, after)) reasons.push('overrides');
      if (isNarrower(before, after) && !overrides(after, before)) reasons.push('specificity');
      if (blockerNames[after.id].some((name) => reached?.has(name))) reasons.push('exceptions-first');
      return reasons.length > 0 ? [{ before, after, reasons }] : [];
    });
  });
  const leadsTo = closureOf(precedenceGraph(rules, pairs));
  return pairs.filter(({ before, after }) => !leadsTo[after.id].has(before.id));
}

/** For each rule's id, the ids of the rules that it goes before. */
export function precedenceGraph(rules: readonly Rule[], order: readonly Precedence[]): Set<number>[] {
  const graph = rules.map(() => new Set<number>());
  for (const { before, after } of order) graph[before.id].add(after.id);
  return graph;
}
