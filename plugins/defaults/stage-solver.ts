import { appendTo } from '../../src/base/multimap.js';
import type { Pace } from '../../src/base/pace.js';
import { UnionFind } from '../../src/base/union-find.js';
import { ClassTests } from '../../src/reasoner/gap/class-tests.js';
import { type Survey, Surveyor } from '../../src/reasoner/gap/survey.js';
import type { ConceptType } from '../../src/reasoner/saturation/concept-type.js';
import type { Individual } from '../../src/reasoner/saturation/individuals.js';
import { Kind } from '../../src/reasoner/tableau/graph.js';
import type { Claim } from '../../src/reasoner/tableau/tableau.js';
import type { Choice } from './choice.js';
import { EarlyJoins } from './early-joins.js';
import { Footprints } from './footprint.js';
import { GroupSearch, type Workshop } from './group-search.js';
import { collisions, type Group } from './groups.js';
import type { Premises } from './influence.js';
import { Likeness } from './likeness.js';
import { Objections } from './objections.js';
import { OpenChoices } from './open-choices.js';
import type { Priorities } from './order.js';
import type { SetAside } from './outcome.js';
import { prerequisiteAtoms, type Stage } from './stages.js';
import { individualOf, moved, ruleOf, type Step, stepOf } from './step.js';
import { nameOf, type Theory } from './theory.js';

/** Up to this many individuals are decided together where the order could carry an effect between unrelated ones. */
const MAX_JOINT_INDIVIDUALS = 6;
const MAX_COMPARED_ALTERNATIVES = 16;

/** The order in which the rules of a stage are to be applied. */
export interface Ordering {
  readonly priorities: Priorities;
  /** The applications that "exceptions first" orders. Without it, that is all of them. */
  readonly threatened?: ReadonlySet<Step>;
}

/** What came of a stage. */
interface Solution {
  readonly groups: readonly Group[];
  /** The applications that a set-aside statement blocked. */
  readonly objected: ReadonlyMap<Step, SetAside>;
  /** Whether the alternatives of each choice contradict each other. It can be asked until the saturation changes. */
  areExclusive(choices: readonly Choice[]): Promise<boolean>;
}

/**
 * Decides the rules of one stage. Each individual starts as a problem of its own, and problems are joined only when
 * their searches turn out to use the same part of the data. Of individuals that look alike, one is searched.
 */
export class StageSolver {
  /** After `solve`: whether a SWRL rule can lead to a clash, a merge or a prerequisite. */
  meetsUserRules = false;
  private readonly isSeed: Uint8Array;
  private readonly solved = new Map<string, Group>();

  /** `refuse` is called for a group that has too many partial extensions. */
  constructor(
    private readonly theory: Theory,
    private readonly stage: Stage,
    private readonly ordering: Ordering,
    private readonly refuse: (members: readonly Individual[]) => never,
  ) {
    this.isSeed = new Uint8Array(theory.saturation.individuals.count);
  }

  /** `open` are the choices of earlier stages that can bear on this one. The groups' choices take their place. */
  async solve(open: readonly Choice[], pace: Pace): Promise<Solution> {
    const { saturation } = this.theory;
    const { workshop, survey } = await this.prepare(open, pace);
    const { footprints, setting } = workshop;
    const partition = new UnionFind(saturation.individuals.count);
    const seeds = this.findSeeds(workshop, partition);
    if (seeds.length <= MAX_JOINT_INDIVIDUALS && setting.priorities.hasGap(this.stage.rules))
      for (const seed of seeds) partition.join(seeds[0], seed);
    const known: (Group | undefined)[] = Array.from({ length: saturation.individuals.count }, () => undefined);
    for (;;) {
      const parts = new Map<Individual, Individual[]>();
      for (const seed of seeds) appendTo(parts, partition.find(seed), seed);
      const groups: Group[] = [];
      const joins = new EarlyJoins(saturation, partition, this.isSeed, (seed) => this.signature(seed, workshop));
      for (const members of parts.values()) {
        const [first] = members;
        let group = known[first];
        if (group?.members.length !== members.length) {
          if (joins.foresee(members)) continue;
          const isSingle =
            members.length === 1 && survey.components.isAlone(first) && !setting.objections.areNear(first);
          const signature = isSingle ? this.signature(first, workshop) : undefined;
          const twin = signature === undefined ? undefined : this.solved.get(signature);
          group = twin ? this.copy(twin, members) : await this.search(members, signature, workshop, pace);
          known[first] = group;
          if (!twin) joins.learn(group);
        }
        groups.push(group);
        if (!pace.due(16)) continue;
        pace.report('applying defaults', groups.length, parts.size);
        await pace.breathe();
      }
      if (joins.haveHappened) continue;
      const joined = await collisions(groups, saturation, footprints, pace);
      if (joined.length === 0) {
        const areExclusive = (choices: readonly Choice[]): Promise<boolean> =>
          this.areExclusive(choices, workshop.surveyor, pace);
        return { groups, objected: setting.objections.upheld, areExclusive };
      }
      for (const leaders of joined) for (const leader of leaders) partition.join(leaders[0], leader);
    }
  }

  private signature(individual: Individual, { likeness, traits }: Workshop): string {
    return `${likeness.signature(individual)} ${traits(individual)}`;
  }

  private async areExclusive(choices: readonly Choice[], surveyor: Surveyor, pace: Pace): Promise<boolean> {
    const { rules, saturation } = this.theory;
    const conclusionOf = (step: Step): Claim => ({
      subject: saturation.individuals.find(individualOf(step, rules)),
      atom: ruleOf(step, rules).conclusionAtom,
      kind: Kind.Positive,
    });
    for (const { alternatives, crowds } of choices) {
      if (crowds.length > 0 || alternatives.length > MAX_COMPARED_ALTERNATIVES) return false;
      for (const [at, first] of alternatives.entries()) {
        for (const second of alternatives.slice(0, at))
          if (await surveyor.solve({ givens: [...first, ...second].map(conclusionOf) }, pace)) return false;
      }
    }
    return true;
  }

  private async prepare(open: readonly Choice[], pace: Pace): Promise<{ workshop: Workshop; survey: Survey }> {
    const { theory, stage } = this;
    const { rules, saturation, influence } = theory;
    const { priorities, threatened } = this.ordering;
    const goals = prerequisiteAtoms(stage.rules);
    const relevance = influence.relevance(goals);
    this.meetsUserRules = influence.hasUserRule(relevance);
    // Atoms that the tableau makes up later count as relevant, by lying beyond the end.
    const isRelevant = relevance.predicates.subarray(0, influence.atomCount);
    const surveyor = new Surveyor(saturation, isRelevant);
    const survey = (await surveyor.survey(undefined, pace)) as Survey;
    const hard = new Set(survey.hard);
    const isCovered = (individual: Individual): boolean => hard.has(individual) || survey.components.covers(individual);
    const isOpen = (individual: Individual): boolean => isCovered(individual) || survey.lookAlikes.has(individual);
    const choices = new OpenChoices(theory, open);
    const isThreatened = (step: Step): boolean => threatened?.has(step) ?? true;
    const threats = (individual: Individual): string =>
      threatened?.size ? stage.rules.map(({ id }) => Number(isThreatened(stepOf(individual, id, rules)))).join('') : '';
    let premises: Premises | undefined;
    const workshop: Workshop = {
      setting: {
        rules,
        stage,
        priorities,
        isThreatened,
        prerequisites: new ClassTests(stage.rules.map(({ test }) => test)),
        objections: await Objections.of(theory, stage, surveyor, pace),
      },
      surveyor,
      choices,
      footprints: new Footprints(saturation.clauses, isRelevant, goals, isOpen),
      likeness: new Likeness(saturation, isRelevant),
      premises() {
        const causes = stage.rules.flatMap(({ justificationAtom, test }) => [
          justificationAtom,
          test.complement ?? justificationAtom,
        ]);
        const helps = [...stage.inputs].map((id) => rules[id].conclusionAtom);
        premises ??= influence.premisesOf(causes, relevance, goals, helps);
        return premises;
      },
      isOpen,
      isCovered,
      isFree: (individual) => this.isSeed[individual] === 0 && nameOf(theory, individual) !== undefined,
      // A rule can tell any two individuals apart.
      traits: (individual) =>
        this.meetsUserRules ? `#${individual}` : choices.signature(individual) + threats(individual),
    };
    return { workshop, survey };
  }

  /** The individuals that could meet a prerequisite before any rule of the stage is applied. */
  private findSeeds({ choices, isOpen }: Workshop, partition: UnionFind): Individual[] {
    const { theory, isSeed, stage } = this;
    const { saturation } = theory;
    for (const party of choices.parties) {
      for (const member of party) {
        isSeed[member] = 1;
        partition.join(party[0], member);
      }
    }
    const isPromising = new Map<ConceptType, boolean>();
    return saturation.individuals.representatives().filter((individual) => {
      const type = saturation.typeOf(individual);
      if (!isPromising.has(type))
        isPromising.set(
          type,
          stage.rules.some(({ test }) => type.has(test.necessary)),
        );
      if ((isPromising.get(type) || isOpen(individual)) && nameOf(theory, individual) !== undefined)
        isSeed[individual] = 1;
      return isSeed[individual] === 1;
    });
  }

  private copy({ alternatives, crowds, undermined, footprint }: Group, members: readonly Individual[]): Group {
    const { rules } = this.theory;
    const [member] = members;
    return {
      members,
      alternatives: alternatives.map((steps) => moved(steps, member, rules)),
      crowds,
      undermined: alternatives.length > 0 ? [] : moved(undermined, member, rules),
      footprint,
    };
  }

  private async search(
    members: readonly Individual[],
    signature: string | undefined,
    workshop: Workshop,
    pace: Pace,
  ): Promise<Group> {
    let isLocal = signature !== undefined;
    workshop.surveyor.tableau.observer = (state) => {
      isLocal &&= workshop.likeness.staysLocal(state, members[0]);
    };
    const search = new GroupSearch(workshop, members, pace);
    const { alternatives, crowds } = (await search.extensions()) ?? this.refuse(members);
    const { used, undermined } = search;
    for (const member of members) used.owned.delete(member);
    const footprint = used.owned.size + used.shared.size + used.tuples.size > 0 ? used : undefined;
    const group = { members, alternatives, crowds, undermined, footprint };
    if (signature !== undefined && isLocal && used.owned.size + used.tuples.size === 0)
      this.solved.set(signature, group);
    return group;
  }
}
