import type { ClassExpression } from '../../src/owl/expressions.js';
import type { Default } from './default.js';
import type { Application, Rule, Tie } from './outcome.js';

export function rulesOf(defaults: readonly Default[]): Rule[] {
  const rules = defaults.flatMap((origin): Omit<Rule, 'id'>[] => {
    const { prerequisite, conclusion, unless, exceptions, bridge } = origin;
    const opposite: ClassExpression = { type: 'Not', operand: conclusion };
    return [prerequisite, ...exceptions].map((premise, at) => ({
      origin,
      isException: at > 0,
      premise,
      prerequisite: bridge?.counterparts[at] ?? premise,
      conclusion: at > 0 ? opposite : conclusion,
      blockers: at > 0 || bridge ? [] : [...unless, ...exceptions],
    }));
  });
  return rules.map((rule, id) => ({ ...rule, id }));
}

/** The applications that take part. One member stands for each crowd. */
export function applicationsOf(origin: Application | Tie): readonly Application[] {
  if ('rule' in origin) return [origin];
  return [
    ...origin.alternatives.flat(),
    ...origin.crowds.flatMap(({ individuals: [individual], courses }) =>
      courses.flat().map((rule) => ({ rule, individual })),
    ),
  ];
}

/** False for a tie that only says how the ties of its crowds go together. */
export function hasApplications({ alternatives }: Tie): boolean {
  return alternatives.some(({ length }) => length > 0);
}

/** What must be consistent for the rule to apply. */
export function justificationOf({ conclusion, blockers }: Rule): ClassExpression {
  return {
    type: 'And',
    operands: [conclusion, ...blockers.map((operand): ClassExpression => ({ type: 'Not', operand }))],
  };
}

/** A relation between rules: for each rule's id, the ids that it leads to. */
export type RuleGraph = readonly ReadonlySet<number>[];

/** The reflexive and transitive closure. */
export function closureOf(graph: RuleGraph): Set<number>[] {
  return graph.map((_, start) => {
    const reached = new Set([start]);
    for (const id of reached) for (const next of graph[id]) reached.add(next);
    return reached;
  });
}
