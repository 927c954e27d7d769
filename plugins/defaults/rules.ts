import type { ClassExpression } from '../../src/owl/expressions.js';
import type { Default } from './default.js';
import type { Rule } from './outcome.js';

export function rulesOf(defaults: readonly Default[]): Rule[] {
  const rules = defaults.flatMap((origin): Omit<Rule, 'id'>[] => {
    const { prerequisite, conclusion, unless, exceptions } = origin;
    const opposite: ClassExpression = { type: 'Not', operand: conclusion };
    return [
      { origin, isException: false, prerequisite, conclusion, blockers: [...unless, ...exceptions] },
      ...exceptions.map((exception) => ({
        origin,
        isException: true,
        prerequisite: exception,
        conclusion: opposite,
        blockers: [],
      })),
    ];
  });
  return rules.map((rule, id) => ({ ...rule, id }));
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
