import { OxowlError } from '../../src/base/errors.js';
import type { Pace } from '../../src/base/pace.js';
import type { Warning } from '../../src/base/warning.js';
import type { Ontology } from '../../src/owl/ontology.js';
import type { TermId } from '../../src/rdf/term-id.js';
import { classify } from '../../src/reasoner/classification.js';
import { compile } from '../../src/reasoner/clauses/compile.js';
import { ClassTests } from '../../src/reasoner/gap/class-tests.js';
import { Surveyor } from '../../src/reasoner/gap/survey.js';
import { requireGrounded, undecidedRules, withGroundedRules } from '../../src/reasoner/regrounding.js';
import { type Choice, choicesOfMembers } from './choice.js';
import type { Default } from './default.js';
import { extendOntology } from './extended-ontology.js';
import { type Extensions, extensionsOf, namesOfRules } from './extensions.js';
import { isConditional, orderOf, Priorities } from './order.js';
import type { Application, Outcome, Precedence, Rule, SetAside, Tie } from './outcome.js';
import { rulesOf } from './rules.js';
import { stagesOf } from './stages.js';
import { individualOf, ruleOf, type Step } from './step.js';
import { compileTheory, nameOf, type Theory } from './theory.js';
import { threatsTo } from './threats.js';

/** Works out the admitted extensions of a consistent ontology with defaults. */
export async function applyDefaults(
  ontology: Ontology,
  defaults: readonly Default[],
  pace: Pace,
  setAside: readonly SetAside[] = [],
): Promise<Outcome> {
  const rules = rulesOf(defaults);
  const { theory, order, dropped, certain, choices, objected, warnings } = await withGroundedRules(
    ontology,
    async (grounded) => {
      const theory = await compileTheory(grounded, rules, setAside, pace);
      const { order, dropped } = orderOf(ontology.axioms, rules, await specificity(theory, pace));
      return {
        theory,
        order,
        dropped,
        ...(await admitted(theory, { ontology: grounded, rules, setAside }, order, pace)),
      };
    },
  );
  warnings.push(...undecidedRules(theory.saturation));
  const application = (step: Step): Application => applicationOf(theory, rules, step);
  const ties = tiesOf(theory, rules, choices);
  // The same gaps show in the strict reasoning, unless they lie in a default's own classes.
  const { program } = theory.saturation;
  const strictGaps = new Set(
    program.warnings.length > 0 ? compile(ontology).warnings.map(({ message }) => message) : [],
  );
  warnings.push(...program.warnings.filter(({ message }) => !strictGaps.has(message)));
  const objections = Array.from(objected, ([step, statement]) => ({ ...application(step), statement }));
  const extended = extendOntology(ontology, certain.map(application), ties);
  return { ...extended, rules, order, dropped, ties, objections, warnings };
}

/** Whether one rule's prerequisite is strictly below another's. Those of two bridges are compared in their source. */
async function specificity({ saturation, rules }: Theory, pace: Pace): Promise<(first: Rule, second: Rule) => boolean> {
  const { above } = await classify(new Surveyor(saturation), new ClassTests(saturation.program.classTests), pace);
  await requireGrounded(saturation, pace);
  const isWithin = (first: Rule, second: Rule): boolean =>
    first === second || (above.get(rules[first.id].test.name)?.includes(rules[second.id].test.name) ?? true);
  const isNarrowerBridge = ({ origin, premise }: Rule, second: Rule): boolean =>
    origin !== second.origin && origin.bridge?.wider.get(premise)?.includes(second.premise) === true;
  return (first, second) => (isWithin(first, second) && !isWithin(second, first)) || isNarrowerBridge(first, second);
}

/** It takes Reiter's extensions to tell whom "exceptions first" orders. That matters only between rules of one stage. */
async function admitted(
  theory: Theory,
  input: Parameters<typeof threatsTo>[1],
  order: readonly Precedence[],
  pace: Pace,
): Promise<Extensions> {
  const { rules, influence } = theory;
  const conditional = order.filter(isConditional);
  const stages = conditional.length > 0 ? stagesOf(rules, new Priorities(rules, order), influence) : [];
  const stageOf = new Map(stages.flatMap((stage) => stage.rules.map(({ id }) => [id, stage])));
  const inner = conditional.filter(({ before, after }) => stageOf.get(before.id) === stageOf.get(after.id));
  const targets = [...new Set(inner.map(({ after }) => after))];
  const doubts: Warning[] = [];
  const threats =
    targets.length === 0
      ? new Map<number, TermId[]>()
      : await threatsTo(targets, input, [], pace).catch((error: unknown) => {
          if (!(error instanceof OxowlError && error.code === 'limit')) throw error;
          // The order admits fewer extensions. So fewer threats are found, and at worst a tie is left that one would break.
          const message = `there are too many ways to apply the defaults to tell whom the exceptions of ${namesOfRules(theory, targets)} may concern, so a tie may have been left unbroken. State ox:overrides where you mean it`;
          doubts.push({ code: 'undecided-order', message, incomplete: true });
          return threatsTo(targets, input, order, pace);
        });
  const priorities = new Priorities(
    rules,
    order.filter((pair) => !isConditional(pair) || threats.has(pair.after.id)),
  );
  const extensions = await extensionsOf(theory, stagesOf(rules, priorities, influence), priorities, threats, pace);
  if (extensions.choices.length > 0) extensions.warnings.push(...doubts);
  return extensions;
}

function applicationOf(theory: Theory, rules: readonly Rule[], step: Step): Application {
  return { rule: ruleOf(step, rules), individual: nameOf(theory, individualOf(step, rules)) as TermId };
}

/** The choices in the user's names. Each member of a crowd has a tie of its own as well. */
function tiesOf(theory: Theory, rules: readonly Rule[], choices: readonly Choice[]): Tie[] {
  const own = choices.flatMap(({ crowds }) => crowds.flatMap((crowd) => choicesOfMembers(crowd, rules)));
  const keyOf = ({ alternatives }: Choice): string => alternatives.map(String).sort().join(';');
  const missing = new Map(own.map((choice) => [keyOf(choice), choice]));
  for (const choice of own.length > 0 ? choices : []) missing.delete(keyOf(choice));
  return [...missing.values(), ...choices].map(({ alternatives, crowds }) => ({
    alternatives: alternatives.map((steps) => steps.map((step) => applicationOf(theory, rules, step))),
    crowds: crowds.map(({ members, courses, counts }) => ({
      individuals: members.map((member) => nameOf(theory, member) as TermId),
      courses: courses.map((course) => course.map((id) => rules[id])),
      counts,
    })),
  }));
}
