import type { Statement } from '../../src/owl/axioms.js';
import { Dependencies } from './dependencies.js';
import type { Precedence, Reason, Rule } from './outcome.js';
import { closureOf, type RuleGraph } from './rules.js';

/** The strongest first. */
const RANKS: readonly Reason[] = ['overrides', 'specificity', 'exceptions-first'];

/** The "goes before" relation, and the reasons that gave way. `isNarrower` compares the rules' prerequisites. */
export function orderOf(
  axioms: readonly Statement[],
  rules: readonly Rule[],
  isNarrower: (first: Rule, second: Rule) => boolean,
): { order: Precedence[]; dropped: Precedence[] } {
  const overrides = (first: Rule, second: Rule): boolean =>
    !first.isException && first.origin.overrides.includes(second.origin.name);
  const dependencies = rules.some(({ blockers }) => blockers.length > 0) ? new Dependencies(axioms, rules) : undefined;
  const blockerNames = rules.map(({ blockers }) => dependencies?.namesIn(blockers) ?? []);
  const pairs = rules.flatMap((before) => {
    const reached = dependencies?.reachedFrom(before.conclusion);
    return rules.flatMap((after) => {
      const holds: Record<Reason, boolean> = {
        overrides: overrides(before, after),
        specificity: isNarrower(before, after),
        'exceptions-first': blockerNames[after.id].some((name) => reached?.has(name)),
      };
      const reasons = before === after ? [] : RANKS.filter((rank) => holds[rank]);
      return reasons.length > 0 ? [{ before, after, reasons, lost: [] as Reason[] }] : [];
    });
  });
  const kept = new Set<Precedence>();
  for (const rank of RANKS) {
    const ranked = pairs.filter((pair) => pair.reasons.includes(rank) && !kept.has(pair));
    const edges = new Set(ranked.filter(({ before, after }) => rank !== 'specificity' || !overrides(after, before)));
    const leadsTo = closureOf(graphOf(rules, [...kept, ...edges]));
    for (const pair of ranked) {
      if (edges.has(pair) && !leadsTo[pair.after.id].has(pair.before.id)) kept.add(pair);
      else pair.lost.push(rank);
    }
  }
  const listed = (isLost: boolean): Precedence[] =>
    pairs
      .map(({ before, after, reasons, lost }) => ({
        before,
        after,
        reasons: reasons.filter((reason) => lost.includes(reason) === isLost),
      }))
      .filter(({ reasons }) => reasons.length > 0);
  return { order: listed(false), dropped: listed(true) };
}

/** Whether the pair is ordered only for the individuals that the later rule's blockers threaten. */
export function isConditional({ reasons }: Precedence): boolean {
  return reasons[0] === 'exceptions-first';
}

function graphOf(rules: readonly Rule[], pairs: readonly Precedence[]): Set<number>[] {
  const graph = rules.map(() => new Set<number>());
  for (const { before, after } of pairs) graph[before.id].add(after.id);
  return graph;
}

/** The order between the ids of rules. */
export class Priorities {
  /** For at least some individuals. */
  readonly goesBefore: RuleGraph;
  /** For every individual. */
  readonly alwaysBefore: RuleGraph;

  constructor(rules: readonly Rule[], order: readonly Precedence[]) {
    this.goesBefore = graphOf(rules, order);
    this.alwaysBefore = graphOf(
      rules,
      order.filter((pair) => !isConditional(pair)),
    );
  }

  /** Whether whatever waits for `second` also waits for `first`, among the applications of `later`. */
  covers(first: number, second: number, later: number): boolean {
    return (this.alwaysBefore[second].has(later) ? this.alwaysBefore : this.goesBefore)[first].has(later);
  }

  /** Whether one of the rules goes before a second and that before a third, but the first not before the third. */
  hasGap(rules: readonly Rule[]): boolean {
    const after = (id: number): Rule[] => rules.filter((other) => this.goesBefore[id].has(other.id));
    return rules.some((first) =>
      after(first.id).some((second) => after(second.id).some((third) => !this.covers(first.id, second.id, third.id))),
    );
  }
}
