import { appendTo } from '../../src/base/multimap.js';
import type { Pace } from '../../src/base/pace.js';
import { UnionFind } from '../../src/base/union-find.js';
import { type Survey, Surveyor } from '../../src/reasoner/gap/survey.js';
import type { ConceptType } from '../../src/reasoner/saturation/concept-type.js';
import type { Individual } from '../../src/reasoner/saturation/individuals.js';
import type { Saturation } from '../../src/reasoner/saturation/saturation.js';
import { type Footprint, Footprints } from './footprint.js';
import { collisions, type Group } from './groups.js';
import type { Influence } from './influence.js';
import { Likeness } from './likeness.js';
import { extend, MAX_PARTIAL_EXTENSIONS, Search, type Setting } from './search.js';
import { prerequisiteAtoms } from './stages.js';
import { individualOf, ruleOf, type Step, type Steps, stepOf } from './step.js';

/** Applications of earlier stages on which the extensions differ. */
export type Alternatives = readonly Steps[];

/** Up to this many individuals are decided together where the order could carry an effect between unrelated ones. */
const MAX_JOINT_INDIVIDUALS = 6;

/**
 * Decides the rules of one stage. Each individual starts as a problem of its own, and problems are joined only when
 * their searches turn out to use the same part of the data. Of individuals that look alike, one is searched.
 */
export class StageSolver {
  private readonly setting: Setting;
  private readonly saturation: Saturation;
  private readonly isRelevant: Uint8Array;
  private readonly surveyor: Surveyor;
  private readonly refuse: (members: readonly Individual[]) => never;
  private readonly isSeed: Uint8Array;
  private readonly tiesAt = new Map<Individual, Alternatives[]>();
  private readonly solved = new Map<string, Group>();

  /** `refuse` is called for a group that has too many partial extensions. */
  constructor(
    setting: Setting,
    saturation: Saturation,
    influence: Influence,
    refuse: (members: readonly Individual[]) => never,
  ) {
    this.setting = setting;
    this.saturation = saturation;
    this.refuse = refuse;
    // Atoms that the tableau makes up later count as relevant, by lying beyond the end.
    this.isRelevant = influence
      .relevance(prerequisiteAtoms(setting.stage.rules))
      .predicates.subarray(0, influence.atomCount);
    this.surveyor = new Surveyor(saturation, this.isRelevant);
    this.isSeed = new Uint8Array(saturation.individuals.count);
  }

  /** Whether one of the stage's rules goes before a second and that before a third, but the first not before the third. */
  get hasOrderGap(): boolean {
    const { stage, goesBefore } = this.setting;
    const ids = stage.rules.map(({ id }) => id);
    const after = (id: number): number[] => ids.filter((other) => goesBefore[id].has(other));
    return ids.some((first) =>
      after(first).some((second) => after(second).some((third) => !goesBefore[first].has(third))),
    );
  }

  /** `ties` are those of earlier stages that can bear on this one. The groups' extensions take their place. */
  async solve(ties: readonly Alternatives[], pace: Pace): Promise<Group[]> {
    const { saturation, setting } = this;
    const survey = (await this.surveyor.survey(undefined, pace)) as Survey;
    const hard = new Set(survey.hard);
    const isOpen = (individual: Individual): boolean =>
      hard.has(individual) || survey.lookAlikes.has(individual) || survey.components.covers(individual);
    const footprints = new Footprints(
      saturation.clauses,
      this.isRelevant,
      prerequisiteAtoms(setting.stage.rules),
      isOpen,
    );
    const likeness = new Likeness(saturation, this.isRelevant);
    const partition = new UnionFind(saturation.individuals.count);
    const seeds = this.findSeeds(ties, isOpen, partition);
    if (seeds.length <= MAX_JOINT_INDIVIDUALS && this.hasOrderGap)
      for (const seed of seeds) partition.join(seeds[0], seed);
    const known: (Group | undefined)[] = Array.from({ length: saturation.individuals.count }, () => undefined);
    for (;;) {
      const parts = new Map<Individual, Individual[]>();
      for (const seed of seeds) appendTo(parts, partition.find(seed), seed);
      const groups: Group[] = [];
      for (const members of parts.values()) {
        let group = known[members[0]];
        if (group?.members.length !== members.length) {
          const starts = this.startsOf(members);
          const isSingle = members.length === 1 && survey.components.isAlone(members[0]);
          const signature = isSingle
            ? `${likeness.signature(members[0])} ${starts.map((steps) => this.move(steps, 0)).join(';')}`
            : undefined;
          const twin = signature === undefined ? undefined : this.solved.get(signature);
          group = twin
            ? this.copy(twin, members)
            : await this.search(members, starts, signature, footprints, likeness, pace);
          known[members[0]] = group;
        }
        groups.push(group);
        if (!pace.due(16)) continue;
        pace.report('applying defaults', groups.length, parts.size);
        await pace.breathe();
      }
      const joined = await collisions(groups, saturation, footprints, pace);
      if (joined.length === 0) return groups;
      for (const leaders of joined) for (const leader of leaders) partition.join(leaders[0], leader);
    }
  }

  /** The individuals that could meet a prerequisite before any rule of the stage is applied. */
  private findSeeds(
    ties: readonly Alternatives[],
    isOpen: (individual: Individual) => boolean,
    partition: UnionFind,
  ): Individual[] {
    const { saturation, isSeed, setting } = this;
    const { individuals } = saturation;
    for (const tie of ties) {
      const current = tie.map((steps) =>
        extend(
          [],
          steps.map((step) => this.move([step], individuals.find(this.individualOf(step)))[0]),
        ),
      );
      const members = current.flat().map((step) => this.individualOf(step));
      appendTo(this.tiesAt, members[0], current);
      for (const member of members) {
        isSeed[member] = 1;
        partition.join(members[0], member);
      }
    }
    const isPromising = new Map<ConceptType, boolean>();
    return individuals.representatives().filter((individual) => {
      const type = saturation.typeOf(individual);
      if (!isPromising.has(type))
        isPromising.set(
          type,
          setting.stage.rules.some(({ test }) => type.has(test.necessary)),
        );
      if ((isPromising.get(type) || isOpen(individual)) && !this.isHub(individual)) isSeed[individual] = 1;
      return isSeed[individual] === 1;
    });
  }

  /** The helper behind `owl:topObjectProperty` is no individual of the data. */
  private isHub(individual: Individual): boolean {
    const { individuals, program } = this.saturation;
    return individuals.term(individual) === program.hub && !individuals.hasEquals(individual);
  }

  private individualOf(step: Step): Individual {
    return individualOf(step, this.setting.rules);
  }

  /** The same rules, applied to another individual. */
  private move(steps: Iterable<Step>, individual: Individual): Step[] {
    const { rules } = this.setting;
    return Array.from(steps, (step) => stepOf(individual, ruleOf(step, rules).id, rules));
  }

  private startsOf(members: readonly Individual[]): Steps[] {
    let starts: Steps[] = [[]];
    for (const member of members) {
      for (const tie of this.tiesAt.get(member) ?? []) {
        if (starts.length * tie.length > MAX_PARTIAL_EXTENSIONS) this.refuse(members);
        starts = starts.flatMap((steps) => tie.map((more) => extend(steps, more)));
      }
    }
    return starts;
  }

  private copy({ extensions, undermined, footprint }: Group, members: readonly Individual[]): Group {
    const [member] = members;
    return {
      members,
      extensions: extensions.map((steps) => this.move(steps, member)),
      undermined: extensions.length > 0 ? [] : this.move(undermined, member),
      footprint,
    };
  }

  private async search(
    members: readonly Individual[],
    starts: readonly Steps[],
    signature: string | undefined,
    footprints: Footprints,
    likeness: Likeness,
    pace: Pace,
  ): Promise<Group> {
    const { surveyor } = this;
    const own = new Set(members);
    const used: Footprint = { owned: new Set(members), shared: new Map(), tuples: new Map() };
    let isLocal = signature !== undefined;
    surveyor.tableau.observer = (state) => {
      isLocal &&= likeness.staysLocal(state, members[0]);
    };
    const mayDecide = (individual: Individual): boolean =>
      own.has(individual) || (this.isSeed[individual] === 0 && !this.isHub(individual));
    const search = new Search(this.setting, members, mayDecide, async (question) => {
      const model = await surveyor.solve(question, pace);
      if (model) footprints.record(model, used);
      return model;
    });
    const extensions = (await search.extensions(starts)) ?? this.refuse(members);
    for (const member of members) used.owned.delete(member);
    const footprint = used.owned.size + used.shared.size + used.tuples.size > 0 ? used : undefined;
    const group = { members, extensions, undermined: search.undermined, footprint };
    if (signature !== undefined && isLocal && used.owned.size + used.tuples.size === 0)
      this.solved.set(signature, group);
    return group;
  }
}
