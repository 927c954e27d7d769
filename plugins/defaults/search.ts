import { TOP } from '../../src/reasoner/clauses/clause-set.js';
import { entailedAmong, isEntailedBy } from '../../src/reasoner/gap/candidates.js';
import type { ClassTests } from '../../src/reasoner/gap/class-tests.js';
import type { Individual } from '../../src/reasoner/saturation/individuals.js';
import { Kind } from '../../src/reasoner/tableau/graph.js';
import type { Model } from '../../src/reasoner/tableau/model.js';
import type { Claim, Question } from '../../src/reasoner/tableau/tableau.js';
import type { Objections } from './objections.js';
import type { Priorities } from './order.js';
import type { Stage } from './stages.js';
import { extend, individualOf, ruleOf, type Step, type Steps, stepOf } from './step.js';
import type { CompiledRule } from './theory.js';

/** How many partial extensions one group of applications that affect each other may have. */
export const MAX_PARTIAL_EXTENSIONS = 10_000;

/** What a search needs to know of its stage. */
export interface Setting {
  /** All rules, by id. */
  readonly rules: readonly CompiledRule[];
  readonly stage: Stage;
  readonly priorities: Priorities;
  /** Whether "exceptions first" orders an application. */
  isThreatened(step: Step): boolean;
  readonly prerequisites: ClassTests;
  readonly objections: Objections;
}

/** Whom a search is about, and how it asks. */
export interface Scope {
  readonly members: readonly Individual[];
  /** The search also applies rules to each individual that its conclusions reach, if it may decide that one. */
  mayDecide(individual: Individual): boolean;
  solve(question: Question): Promise<Model | undefined>;
  /** Gets the applications that were made and then contradicted, which is how a theory comes to have no extension. */
  readonly undermined: Set<Step>;
  /** Gets the individuals that met a prerequisite. */
  readonly concerned: Set<Individual>;
}

/** The applications of the stage whose prerequisites follow from some steps, and those of them that are contradicted. */
interface Status {
  readonly enabled: Steps;
  readonly blocked: ReadonlySet<Step>;
}

/** How a partial extension goes on: to one that it is bound to reach, or by one of some applications, if any are left. */
type Moves = { readonly shortcut: Steps } | { readonly options: Steps };

/** Finds the admitted extensions for one group of individuals, by trying the orders in which rules can be applied. */
export class Search {
  private readonly statuses = new Map<string, Status | undefined>();

  constructor(
    readonly setting: Setting,
    private readonly scope: Scope,
  ) {}

  /** The extensions that grow out of some partial ones, or nothing if there are more than `limit` ways to try. */
  async extensions(starts: readonly Steps[], limit: number): Promise<Steps[] | undefined> {
    const found: Steps[] = [];
    const reached = new Map(starts.map((steps) => [steps.join(), steps]));
    const reach = (steps: Steps): unknown => reached.has(steps.join()) || reached.set(steps.join(), steps);
    for (const steps of reached.values()) {
      const moves = await this.movesFrom(steps);
      if (!moves) continue;
      if ('shortcut' in moves) reach(moves.shortcut);
      else if (moves.options.length === 0) found.push(steps);
      else if (moves.options.length > limit) return undefined;
      else for (const step of moves.options) reach(extend(steps, [step]));
      if (reached.size > limit + this.scope.members.length) return undefined;
      // A search that is only a first try also counts the shortcuts that failed.
      if (limit < MAX_PARTIAL_EXTENSIONS && reached.size > starts.length + 1 && this.statuses.size > 2 * limit)
        return undefined;
    }
    return found;
  }

  /** Nothing if the steps lead to no extension. */
  async movesFrom(steps: Steps): Promise<Moves | undefined> {
    const status = await this.statusOf(steps);
    if (!status || this.hasFailed(steps, status)) return undefined;
    const applicable = this.applicable(steps, status);
    const options = this.foremost(applicable);
    const [only, ...others] = new Set(options.map((step) => this.ruleOf(step).id));
    const shortcut =
      applicable.length > 1 &&
      ((await this.runThrough(steps, status)) ?? (others.length === 0 && (await this.runThrough(steps, status, only))));
    return shortcut ? { shortcut } : { options };
  }

  async statusOf(steps: Steps): Promise<Status | undefined> {
    const key = steps.join();
    if (this.statuses.has(key)) return this.statuses.get(key);
    const enabled = await this.enabledBy(steps);
    for (const step of enabled ?? []) this.scope.concerned.add(individualOf(step, this.setting.rules));
    const status = enabled && { enabled, blocked: new Set(await this.blockedAmong(steps, enabled)) };
    this.statuses.set(key, status);
    return status;
  }

  applicable(steps: Steps, { enabled, blocked }: Status): Step[] {
    const made = new Set(steps);
    return enabled.filter((step) => !made.has(step) && !blocked.has(step));
  }

  /** The applications that none of the others goes before. */
  foremost(applicable: Steps): Steps {
    const ids = [...new Set(applicable.map((step) => this.ruleOf(step).id))];
    return applicable.filter((step) => !ids.some((id) => this.waitsFor(step, id)));
  }

  async isConsistent(steps: Steps): Promise<boolean> {
    return (await this.scope.solve({ givens: this.conclusionsOf(steps) })) !== undefined;
  }

  /** The applications whose justifications the steps contradict, by themselves or with a set-aside statement. */
  async blockedAmong(steps: Steps, applications: Steps): Promise<Step[]> {
    const { objections } = this.setting;
    const reached = new Set<Individual>();
    const contradicted = async (givens: readonly Claim[], among: Steps): Promise<Step[]> => {
      const candidates = among.map((step) => ({ step, wish: this.claim(step, 'justificationAtom') }));
      const entailed = await entailedAmong(candidates, async ({ wishes }) => {
        const model = (await this.scope.solve({ givens, wishes })) as Model;
        if (!objections.isEmpty) for (const individual of model.activeIndividuals()) reached.add(individual);
        return model;
      });
      return entailed.map(({ step }) => step);
    };
    const conclusions = this.conclusionsOf(steps);
    const blocked = await contradicted(conclusions, applications);
    for (const objection of objections.at(reached)) {
      const known = new Set(blocked);
      const open = applications.filter((step) => !known.has(step));
      const givens = [...conclusions, objection];
      if (open.length === 0 || !(await this.scope.solve({ givens }))) return [...applications];
      for (const step of await contradicted(givens, open)) {
        blocked.push(step);
        objections.upheld.set(step, objection.statement);
      }
    }
    return blocked;
  }

  private ruleOf(step: Step): CompiledRule {
    return ruleOf(step, this.setting.rules);
  }

  private waitsFor(step: Step, ruleId: number): boolean {
    const { goesBefore, alwaysBefore } = this.setting.priorities;
    const { id } = this.ruleOf(step);
    return goesBefore[ruleId].has(id) && (alwaysBefore[ruleId].has(id) || this.setting.isThreatened(step));
  }

  private claim(step: Step, part: 'conclusionAtom' | 'justificationAtom'): Claim {
    return {
      subject: individualOf(step, this.setting.rules),
      atom: this.ruleOf(step)[part],
      kind: Kind.Positive,
    };
  }

  private conclusionsOf(steps: Steps): Claim[] {
    return steps.map((step) => this.claim(step, 'conclusionAtom'));
  }

  private hasFailed(steps: Steps, { blocked }: Status): boolean {
    const contradicted = steps.filter((step) => blocked.has(step));
    for (const step of contradicted) this.scope.undermined.add(step);
    return contradicted.length > 0;
  }

  /**
   * Makes all applications that can be made, and those that they enable. If none of them ever blocks one, their order
   * makes no difference, and the result is returned. With `only`, it does so for one rule that all others wait for.
   */
  private async runThrough(start: Steps, startStatus: Status, only?: number): Promise<Steps | undefined> {
    const isIncluded = (step: Step): boolean => only === undefined || !this.waitsFor(step, only);
    const hopeless = new Set(startStatus.blocked);
    for (let steps = start, status: Status | undefined = startStatus; status; status = await this.statusOf(steps)) {
      const newlyBlocked = [...status.blocked].filter((step) => isIncluded(step) && !hopeless.has(step));
      if (newlyBlocked.length > 0 && (await this.blockedAmong(start, newlyBlocked)).length < newlyBlocked.length)
        return undefined;
      for (const step of newlyBlocked) hopeless.add(step);
      const next = this.applicable(steps, status).filter(isIncluded);
      if (next.length === 0) return steps;
      if (only !== undefined && next.some((step) => this.ruleOf(step).id !== only)) return undefined;
      steps = extend(steps, next);
    }
    return undefined;
  }

  /** The applications whose prerequisites follow, or nothing if the steps contradict each other. */
  private async enabledBy(steps: Steps): Promise<Step[] | undefined> {
    const { rules, stage, prerequisites } = this.setting;
    const { members, mayDecide } = this.scope;
    const givens = this.conclusionsOf(steps);
    const solve = async ({ wishes }: Question): Promise<Model> => (await this.scope.solve({ givens, wishes })) as Model;
    const model: Model | undefined = await solve({
      wishes: members.map((subject) => ({ subject, atom: TOP, kind: Kind.Positive })),
    });
    if (!model) return undefined;
    const enabled: Step[] = [];
    const doubtful = model
      .activeIndividuals()
      .filter(mayDecide)
      .flatMap((individual) => {
        const type = model.state.known.saturation.typeOf(individual);
        const candidates = prerequisites.candidates(model, individual, type);
        return stage.rules.flatMap((rule) => {
          const step = stepOf(individual, rule.id, rules);
          const candidate = candidates.find(({ test }) => test === rule.test);
          if (type.has(rule.test.sufficient) || (candidate && isEntailedBy(model, candidate))) enabled.push(step);
          else if (candidate) return [{ ...candidate, step }];
          return [];
        });
      });
    return extend(
      enabled,
      (await entailedAmong(doubtful, solve)).map(({ step }) => step),
    );
  }
}
