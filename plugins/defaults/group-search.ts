import type { Pace } from '../../src/base/pace.js';
import type { Surveyor } from '../../src/reasoner/gap/survey.js';
import { type Individual, type Target, targetLiteral } from '../../src/reasoner/saturation/individuals.js';
import { Flag, Kind } from '../../src/reasoner/tableau/graph.js';
import type { State } from '../../src/reasoner/tableau/state.js';
import { type Choice, NO_CROWDS } from './choice.js';
import { CrowdSearch } from './crowd-search.js';
import type { Footprint, Footprints } from './footprint.js';
import type { Premises } from './influence.js';
import type { Likeness } from './likeness.js';
import { isForKey } from './likeness.js';
import type { OpenChoices } from './open-choices.js';
import { MAX_PARTIAL_EXTENSIONS, type Scope, Search, type Setting } from './search.js';
import type { Step, Steps } from './step.js';
import { MIN_TWINS, TwinFinder } from './twins.js';
import { withUncontested } from './uncontested.js';

/** Up to this many partial extensions are tried as they come, before anything is done to have fewer. */
const FEW_PARTIAL_EXTENSIONS = 256;
/** In a larger group, even one question about all members can cost more than the whole search by twins. */
const MANY_MEMBERS = 12;
/** How often twins are looked for anew because their search reached further than was foreseen. */
const MAX_ATTEMPTS = 4;
/** Stating that more twins than this take a course would leave the reasoner a pigeonhole problem. */
const MAX_COUNTED = 3;

/** What the searches of one stage share. */
export interface Workshop {
  readonly setting: Setting;
  readonly surveyor: Surveyor;
  readonly choices: OpenChoices;
  readonly footprints: Footprints;
  readonly likeness: Likeness;
  premises(): Premises;
  isOpen(individual: Individual): boolean;
  /** Whether the survey's model has its own say about an individual. */
  isCovered(individual: Individual): boolean;
  /** Whether an individual is one of the data's, and a member of no group. */
  isFree(individual: Individual): boolean;
  /** What an individual's applications depend on, beside the data. */
  traits(individual: Individual): string;
}

/** Finds the extensions for individuals that affect each other, and notes what part of the data that takes. */
export class GroupSearch {
  readonly used: Footprint;
  readonly undermined = new Set<Step>();
  private readonly scope: Scope;

  constructor(
    private readonly workshop: Workshop,
    private readonly members: readonly Individual[],
    private readonly pace: Pace,
  ) {
    const own = new Set(members);
    this.used = { owned: new Set(members), shared: new Map(), tuples: new Map() };
    this.scope = {
      members,
      undermined: this.undermined,
      concerned: new Set(),
      mayDecide: (individual) => own.has(individual) || workshop.isFree(individual),
      solve: async (question) => {
        const model = await workshop.surveyor.solve(question, pace);
        if (model) workshop.footprints.record(model, this.used);
        return model;
      },
    };
  }

  /** Nothing if there are too many ways to try. */
  async extensions(): Promise<Choice | undefined> {
    const search = new Search(this.workshop.setting, this.scope);
    const oneByOne = async (limit: number): Promise<Choice | undefined> => {
      const starts: Steps[] | undefined = this.workshop.choices
        .starts(this.members, [], limit)
        ?.map(({ steps }) => steps);
      if (!starts) return undefined;
      if (limit > FEW_PARTIAL_EXTENSIONS && starts.length <= FEW_PARTIAL_EXTENSIONS)
        for (const [at, steps] of starts.entries()) starts[at] = await withUncontested(search, steps, this.pace);
      const alternatives = await search.extensions(starts, limit);
      return alternatives && { alternatives, crowds: NO_CROWDS };
    };
    const { length } = this.members;
    const isLarge = length > MANY_MEMBERS;
    const quickly = (isLarge ? await this.byTwins() : undefined) ?? (await oneByOne(FEW_PARTIAL_EXTENSIONS));
    if (quickly) return quickly;
    const mayHaveTwins = !isLarge || this.scope.concerned.size > length;
    return (mayHaveTwins ? await this.byTwins() : undefined) ?? oneByOne(MAX_PARTIAL_EXTENSIONS);
  }

  /**
   * Twins may have different neighbours of one type, as long as the search derives nothing about those. Where it does,
   * they are named and the search starts again. In the last attempt, all neighbours are, and all values that occur twice.
   */
  private async byTwins(): Promise<Choice | undefined> {
    const { workshop, used, scope } = this;
    const { setting, surveyor, choices } = workshop;
    const { tableau, saturation } = surveyor;
    const { observer } = tableau;
    const reached = new Set(scope.concerned);
    const leaves = new Set<Individual>();
    for (let attempt = 1; attempt <= MAX_ATTEMPTS; attempt++) {
      const isExact = attempt === MAX_ATTEMPTS;
      const known = new Set([...this.members, ...reached]);
      const isNamed = (target: Target): boolean =>
        (isExact && (target >= 0 || !workshop.likeness.isUnique(targetLiteral(target)))) ||
        (target >= 0 && (known.has(target) || workshop.isCovered(target) || setting.objections.reach(target)));
      const finder = new TwinFinder(saturation, { ...workshop, premises: workshop.premises(), isNamed });
      const sets = finder.among([...known].filter((each) => scope.mayDecide(each) && !setting.objections.reach(each)));
      const allTwins = sets.map((members) => ({ members, many: this.manyOf(members[0], finder) }));
      if (sets.some(([first]) => finder.counted(first) > MAX_COUNTED)) return undefined;
      const twins = new Set(sets.flat());
      const unnamed = new Set([...twins].flatMap((twin) => finder.unnamedNeighbours(twin)));
      let needsValues = false;
      const reach = (individual: Individual): void => {
        const isIdle = workshop.isFree(individual) && !scope.concerned.has(individual);
        if (isIdle && unnamed.has(individual) && finder.isLeaf(individual)) leaves.add(individual);
        else if (!known.has(individual)) reached.add(individual);
      };
      tableau.observer = (state) => {
        observer?.(state);
        needsValues ||= !isExact && watch(state, (each) => twins.has(each) || unnamed.has(each), reach);
      };
      const holds = (): boolean => {
        if (isExact) return true;
        for (const individual of [...used.owned, ...used.shared.keys(), ...scope.concerned]) reach(individual);
        const news = [...reached].filter((individual) => !known.has(individual));
        return !needsValues && news.length < MIN_TWINS && !news.some((individual) => unnamed.has(individual));
      };
      const starts = choices.starts(this.members, allTwins, MAX_PARTIAL_EXTENSIONS);
      const search = new CrowdSearch(setting, scope, allTwins);
      const choice = starts && sets.length > 0 ? await search.extensions(starts, holds) : undefined;
      tableau.observer = observer;
      if (choice) {
        for (const twin of twins) used.owned.add(twin);
        if (leaves.size > 0) for (const neighbour of unnamed) if (finder.isLeaf(neighbour)) used.owned.add(neighbour);
        return choice;
      }
      if (holds()) return undefined;
      if (needsValues) attempt = MAX_ATTEMPTS - 1;
    }
    return undefined;
  }

  /** One more than can be singled out. Under an order, the first twin to take a course may also be the only one. */
  private manyOf(twin: Individual, finder: TwinFinder): number {
    const { setting, choices } = this.workshop;
    const { rules } = setting.stage;
    const isOrdered = rules.some(({ id }) => rules.some((other) => setting.priorities.goesBefore[id].has(other.id)));
    return Math.max(finder.counted(twin) + (isOrdered ? 2 : 1), choices.countsUpTo(twin));
  }
}

/**
 * Visits the individuals that a graph has new facts about. Tells whether one that was `compared` by type is merged or
 * gains something for a key, so that its very values and neighbours count.
 */
function watch(
  state: State,
  isCompared: (individual: Individual) => boolean,
  visit: (individual: Individual) => void,
): boolean {
  const { graph } = state;
  for (let fact = 1; fact < graph.size; fact++) {
    const [kind, operand, owner] = [graph.kind(fact), graph.operand(fact), graph.individual(graph.node(fact))];
    if (owner < 0 || graph.is(fact, Flag.Given)) continue;
    visit(owner);
    const other = kind === Kind.Equal ? graph.individual(operand) : -1;
    if (other >= 0 && other !== owner && (isCompared(owner) || isCompared(other))) return true;
    if (isForKey(state, fact) && isCompared(owner)) return true;
  }
  return false;
}
