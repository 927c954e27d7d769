import type { Individual } from '../../src/reasoner/saturation/individuals.js';

/** The application of a rule to an individual, as one number. `rules` is always the list of all rules, by id. */
export type Step = number;
/** The applications made so far, ascending. */
export type Steps = readonly Step[];

export function stepOf(individual: Individual, ruleId: number, rules: readonly unknown[]): Step {
  return individual * rules.length + ruleId;
}

export function individualOf(step: Step, rules: readonly unknown[]): Individual {
  return Math.floor(step / rules.length);
}

export function ruleOf<Rule>(step: Step, rules: readonly Rule[]): Rule {
  return rules[step % rules.length];
}

export function extend(steps: Steps, more: Steps): Step[] {
  return [...steps, ...more].sort((a, b) => a - b);
}

/** The same rules, applied to another individual. */
export function moved(steps: Iterable<Step>, individual: Individual, rules: readonly unknown[]): Step[] {
  return Array.from(steps, (step) => stepOf(individual, step % rules.length, rules));
}
