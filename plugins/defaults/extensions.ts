import { OxowlError } from '../../src/base/errors.js';
import type { Pace } from '../../src/base/pace.js';
import type { Warning } from '../../src/base/warning.js';
import { counted } from '../../src/base/wording.js';
import { shortName } from '../../src/rdf/short-names.js';
import type { TermId } from '../../src/rdf/term-id.js';
import type { Individual } from '../../src/reasoner/saturation/individuals.js';
import { type Choice, type Crowd, isUnbounded, NO_CROWDS } from './choice.js';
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

/** The admitted extensions: each has the certain applications, and makes each choice in one of its ways. */
export interface Extensions {
  readonly certain: Step[];
  choices: Choice[];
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
  for (const stage of stages) {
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
    const isInput = ({ alternatives, crowds }: Choice): boolean =>
      alternatives.some((steps) => steps.some((step) => stage.inputs.has(ruleOf(step, rules).id))) ||
      crowds.some(({ courses }) => courses.flat().some((id) => stage.inputs.has(id)));
    const { groups, objected } = await solver.solve(result.choices.filter(isInput), pace);
    result.choices = result.choices.filter((choice) => !isInput(choice));
    const [certainBefore, choicesBefore] = [result.certain.length, result.choices.length];
    for (const group of groups) {
      if (group.alternatives.length === 0) throw noExtension(theory, group);
      factorInto(result, group, rules);
    }
    for (const step of result.certain.slice(certainBefore))
      saturation.addAtom(individualOf(step, rules), ruleOf(step, rules).conclusionAtom);
    for (const [step, statement] of objected) result.objected.set(step, statement);
    if (groups.length > 1 && result.choices.length > choicesBefore && priorities.hasGap(stage.rules)) {
      const message = `the order of ${namesOfRules(theory, stage.rules)} is not transitive, and was not used to break ties between individuals that do not affect each other. State the missing ox:overrides`;
      result.warnings.push({ code: 'order-gap', message, incomplete: true });
    }
  }
  return result;
}

function commonTo([first, ...others]: readonly (readonly number[])[]): readonly number[] {
  return others.reduce((common, items) => common.filter((item) => items.includes(item)), first);
}

/** Takes a group's extensions apart: what all of them apply, the ties that each twin has by itself, and the rest. */
function factorInto({ certain, choices }: Extensions, group: Choice, rules: readonly Rule[]): void {
  const common = commonTo(group.alternatives);
  for (const step of common) certain.push(step);
  if (group.alternatives.length === 1 && group.crowds.length === 0) return;
  const crowds: Crowd[] = [];
  for (const { members, counts, courses: all } of group.crowds) {
    const shared = commonTo(all);
    const courses = all.map((course) => course.filter((id) => !shared.includes(id)));
    for (const member of members) for (const id of shared) certain.push(stepOf(member, id, rules));
    if (courses.length === 1) continue;
    if (!counts.flat().every(isUnbounded)) crowds.push({ members, courses, counts });
    else {
      for (const member of members) {
        const alternatives = courses.map((course) => course.map((id) => stepOf(member, id, rules)));
        choices.push({ alternatives, crowds: NO_CROWDS });
      }
    }
  }
  const alternatives = group.alternatives.map((steps) => steps.filter((step) => !common.includes(step)));
  if (alternatives.length > 1 || crowds.length > 0) choices.push({ alternatives, crowds });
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
