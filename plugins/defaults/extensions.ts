import { OxowlError } from '../../src/base/errors.js';
import { groupBy } from '../../src/base/multimap.js';
import type { Pace } from '../../src/base/pace.js';
import type { Warning } from '../../src/base/warning.js';
import { counted } from '../../src/base/wording.js';
import { shortName } from '../../src/rdf/short-names.js';
import type { TermId } from '../../src/rdf/term-id.js';
import { requireGrounded } from '../../src/reasoner/regrounding.js';
import type { Individual } from '../../src/reasoner/saturation/individuals.js';
import { type Choice, factor, stepsIn } from './choice.js';
import { defaultName } from './derivations.js';
import type { Group } from './groups.js';
import type { Priorities } from './order.js';
import type { Rule, SetAside } from './outcome.js';
import { MAX_PARTIAL_EXTENSIONS } from './search.js';
import { StageSolver } from './stage-solver.js';
import type { Stage } from './stages.js';
import { individualOf, ruleOf, type Step, stepOf } from './step.js';
import { nameOf, type Theory } from './theory.js';

const MAX_NAMES = 5;

/** The admitted extensions: each has the certain applications, and fits an alternative of each choice. */
export interface Extensions {
  readonly certain: Step[];
  readonly choices: Choice[];
  /** The applications that a set-aside statement blocked. */
  readonly objected: Map<Step, SetAside>;
  readonly warnings: Warning[];
}

/** For a rule's id, the individuals whose applications of it "exceptions first" orders. */
export type Threats = ReadonlyMap<number, readonly TermId[]>;

/** Decides the stages in turn. Without `threats`, "exceptions first" orders every application. */
export async function extensionsOf(
  theory: Theory,
  stages: readonly Stage[],
  priorities: Priorities,
  threats: Threats | undefined,
  pace: Pace,
): Promise<Extensions> {
  const { rules, saturation } = theory;
  const { individuals } = saturation;
  const result: Extensions = { certain: [], choices: [], objected: new Map(), warnings: [] };
  let open: Choice[] = [];
  for (const [at, stage] of stages.entries()) {
    await saturation.run(pace);
    const stepsOf = ({ id }: Rule): Step[] =>
      threats?.get(id)?.map((name) => stepOf(individuals.find(individuals.lookup(name)), id, rules)) ?? [];
    const threatened = threats && new Set(stage.rules.flatMap(stepsOf));
    const solver = new StageSolver(theory, stage, { priorities, threatened }, (members) => {
      const ways = `more than ${counted(MAX_PARTIAL_EXTENSIONS, 'way')} to apply ${namesOfRules(theory, stage.rules)}`;
      throw new OxowlError(
        'limit',
        `there are ${ways} to ${namesOfIndividuals(theory, members)}, which affect each other. Settle their ties with ox:overrides or ox:unless`,
      );
    });
    const inputs = open.filter((choice) => hasRuleOf(stage.inputs, choice, rules));
    const { groups, objected, areExclusive } = await solver.solve(inputs, pace);
    open = open.filter((choice) => !hasRuleOf(stage.inputs, choice, rules));
    const [certainBefore, choicesBefore] = [result.certain.length, open.length];
    const own = new Set(stage.rules.map(({ id }) => id));
    const wanted = new Set(stages.slice(at + 1).flatMap((later) => [...later.inputs]));
    const isLeaf = threats !== undefined && ![...own].some((id) => wanted.has(id));
    const inputsAt = groupBy(isLeaf ? inputs : [], (choice) =>
      individuals.find(individualOf(stepsIn(choice, rules)[0], rules)),
    );
    if (solver.meetsUserRules) await requireGrounded(saturation, pace);
    for (const group of groups) {
      if (group.alternatives.length === 0) throw noExtension(theory, group);
      const choices = factor(group, rules, result.certain);
      const joined = inputsAt.size > 1 ? group.members.flatMap((member) => inputsAt.get(member) ?? []) : [];
      // Ties that this stage only reads stay apart for the next, where any model tells which way each of them went.
      const staysApart =
        joined.length > 1 &&
        [...group.undermined].length === 0 &&
        joined.some((choice) => hasRuleOf(wanted, choice, rules)) &&
        (await areExclusive(joined));
      for (const choice of staysApart ? joined : choices) open.push(choice);
      if (staysApart) for (const choice of choices) if (hasRuleOf(own, choice, rules)) result.choices.push(choice);
    }
    if (solver.meetsUserRules) await requireGrounded(saturation, pace);
    for (const step of result.certain.slice(certainBefore))
      saturation.addAtom(individualOf(step, rules), ruleOf(step, rules).conclusionAtom);
    for (const [step, statement] of objected) result.objected.set(step, statement);
    if (groups.length > 1 && open.length > choicesBefore && priorities.hasGap(stage.rules)) {
      const message = `the order of ${namesOfRules(theory, stage.rules)} is not transitive, and was not used to break ties between individuals that do not affect each other. State the missing ox:overrides`;
      result.warnings.push({ code: 'order-gap', message, incomplete: true });
    }
  }
  return { ...result, choices: open.concat(result.choices) };
}

function hasRuleOf(ids: ReadonlySet<number>, { alternatives, crowds }: Choice, rules: readonly Rule[]): boolean {
  return (
    alternatives.some((steps) => steps.some((step) => ids.has(ruleOf(step, rules).id))) ||
    crowds.some(({ courses }) => courses.flat().some((id) => ids.has(id)))
  );
}

function noExtension(theory: Theory, { undermined }: Group): OxowlError {
  const steps = [...undermined];
  const rules = steps.map((step) => ruleOf(step, theory.rules));
  const individuals = steps.map((step) => individualOf(step, theory.rules));
  return new OxowlError(
    'no-extension',
    `the defaults have no extension: for ${namesOfIndividuals(theory, individuals)}, whatever is applied of ${namesOfRules(theory, rules, Infinity)} leads to something that blocks it. Break this cycle`,
  );
}

export function namesOfRules({ saturation }: Theory, rules: readonly Rule[], limit = MAX_NAMES): string {
  const { dataset } = saturation.program.ontology;
  return cutAfter(limit, [...new Set(rules.map(({ origin }) => origin))], (origin) => defaultName(dataset, origin));
}

function namesOfIndividuals(theory: Theory, individuals: readonly Individual[]): string {
  const { dataset } = theory.saturation.program.ontology;
  return cutAfter(MAX_NAMES, [...new Set(individuals)], (each) => shortName(dataset, nameOf(theory, each) as TermId));
}

function cutAfter<Item>(limit: number, items: readonly Item[], show: (item: Item) => string): string {
  const rest = items.length > limit ? ` and ${counted(items.length - limit, 'more', 'more')}` : '';
  return items.slice(0, limit).map(show).join(', ') + rest;
}
