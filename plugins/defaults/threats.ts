import { appendTo } from '../../src/base/multimap.js';
import type { Pace } from '../../src/base/pace.js';
import { UnionFind } from '../../src/base/union-find.js';
import { THING, unionOf } from '../../src/owl/expressions.js';
import type { Ontology } from '../../src/owl/ontology.js';
import type { TermId } from '../../src/rdf/term-id.js';
import { stepsIn } from './choice.js';
import { extensionsOf, type Threats } from './extensions.js';
import { Priorities } from './order.js';
import type { Precedence, Rule, SetAside } from './outcome.js';
import { type Stage, stagesOf } from './stages.js';
import { individualOf, ruleOf } from './step.js';
import { compileTheory } from './theory.js';

/**
 * For each of the `targets`, the individuals that some extension puts in one or another of its blockers. The extensions
 * are those that `order` admits, which without an order are all of Reiter's.
 */
export async function threatsTo(
  targets: readonly Rule[],
  input: { readonly ontology: Ontology; readonly rules: readonly Rule[]; readonly setAside: readonly SetAside[] },
  order: readonly Precedence[],
  pace: Pace,
): Promise<Threats> {
  // U₁ ⊔ … ⊔ Uₙ : ⊤ / ⊤ changes no extension, and is applied in just those that have its prerequisite.
  const probes = targets.map(
    (target, at): Rule => ({
      ...target,
      id: input.rules.length + at,
      prerequisite: unionOf(target.blockers),
      conclusion: THING,
      blockers: [],
    }),
  );
  const theory = await compileTheory(input.ontology, [...input.rules, ...probes], input.setAside, pace);
  const { rules, saturation } = theory;
  const { individuals } = saturation;
  const priorities = new Priorities(rules, order);
  const stages = stagesOf(rules, priorities, theory.influence);
  const { certain, choices } = await extensionsOf(
    theory,
    neededFor(probes, stages, rules.length),
    priorities,
    undefined,
    pace,
  );
  await saturation.run(pace);
  const possible = choices.flatMap((choice) => stepsIn(choice, rules));
  const threats = new Map<number, TermId[]>();
  for (const step of new Set([...certain, ...possible])) {
    const target = targets[ruleOf(step, rules).id - input.rules.length];
    for (const equal of target ? individuals.equalsOf(individuals.find(individualOf(step, rules))) : [])
      if (!theory.strangers.has(individuals.term(equal))) appendTo(threats, target.id, individuals.term(equal));
  }
  return threats;
}

/** The stages of the probes, those that could leave a partial extension without a whole one, and all that they rest on. */
function neededFor(probes: readonly Rule[], stages: readonly Stage[], ruleCount: number): Stage[] {
  const related = new UnionFind(ruleCount);
  for (const { rules, inputs } of stages)
    for (const id of [...inputs, ...rules.map((rule) => rule.id)]) related.join(rules[0].id, id);
  const wanted = new Set(probes.map(({ id }) => id));
  const isNeeded = ({ rules, inputs }: Stage): boolean => {
    const mayFail = rules.some(({ blockers }) => blockers.length > 0) && rules.some(({ id }) => inputs.has(id));
    const isRelated = probes.some(({ id }) => related.find(id) === related.find(rules[0].id));
    if (!(mayFail && isRelated) && !rules.some(({ id }) => wanted.has(id))) return false;
    for (const id of inputs) wanted.add(id);
    return true;
  };
  return stages.toReversed().filter(isNeeded).reverse();
}
