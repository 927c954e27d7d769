import { TOP } from '../../src/reasoner/clauses/clause-set.js';
import { entailedAmong, isEntailedBy } from '../../src/reasoner/gap/candidates.js';
import type { ClassTests } from '../../src/reasoner/gap/class-tests.js';
import type { Individual } from '../../src/reasoner/saturation/individuals.js';
import { Kind } from '../../src/reasoner/tableau/graph.js';
import type { Model } from '../../src/reasoner/tableau/model.js';
import type { Claim, Question } from '../../src/reasoner/tableau/tableau.js';
import type { RuleGraph } from './rules.js';
import type { CompiledRule, Stage } from './stages.js';
import { individualOf, ruleOf, type Step, type Steps, stepOf } from './step.js';

/** How many partial extensions one group of applications that affect each other may have. */
export const MAX_PARTIAL_EXTENSIONS = 10_000;

/** What a search needs to know of its stage. */
export interface Setting {
  /** All rules, by id. */
  readonly rules: readonly CompiledRule[];
  readonly stage: Stage;
  readonly goesBefore: RuleGraph;
  readonly prerequisites: ClassTests;
}

/** The applications of the stage whose prerequisites follow from some steps, and those of them that are contradicted. */
interface Status {
  readonly enabled: Steps;
  readonly blocked: ReadonlySet<Step>;
}

/** Finds the admitted extensions for one group of individuals, by trying the orders in which rules can be applied. */
export class Search {
  /** The applications that were made and then contradicted, which is how a theory comes to have no extension. */
  readonly undermined = new Set<Step>();
  private readonly setting: Setting;
  private readonly members: readonly Individual[];
  private readonly mayDecide: (individual: Individual) => boolean;
  private readonly solve: (question: Question) => Promise<Model | undefined>;
  private readonly statuses = new Map<string, Status | undefined>();

  /** The search also applies rules to each individual that its conclusions reach, if it `mayDecide` that one. */
  constructor(
    setting: Setting,
    members: readonly Individual[],
    mayDecide: (individual: Individual) => boolean,
    solve: (question: Question) => Promise<Model | undefined>,
  ) {
    this.setting = setting;
    this.members = members;
    this.mayDecide = mayDecide;
    this.solve = solve;
  }

  /** The extensions that grow out of those of the earlier stages, or nothing if there are too many ways to try. */
  async extensions(starts: readonly Steps[]): Promise<Steps[] | undefined> {
    const { goesBefore } = this.setting;
    const found: Steps[] = [];
    const reached = new Map(starts.map((steps) => [steps.join(), steps]));
    const reach = (steps: Steps): unknown => reached.has(steps.join()) || reached.set(steps.join(), steps);
    for (const steps of reached.values()) {
      const status = await this.statusOf(steps);
      if (!status || this.hasFailed(steps, status)) continue;
      const applicable = this.applicable(steps, status);
      const waiting = [...new Set(applicable.map((step) => this.ruleOf(step).id))];
      const first = waiting.filter((id) => !waiting.some((other) => goesBefore[other].has(id)));
      const shortcut =
        applicable.length > 1 &&
        ((await this.runThrough(steps, status)) ??
          (first.length === 1 && (await this.runThrough(steps, status, first[0]))));
      if (applicable.length === 0) found.push(steps);
      else if (shortcut) reach(shortcut);
      else if (applicable.length > MAX_PARTIAL_EXTENSIONS) return undefined;
      else for (const step of applicable) if (first.includes(this.ruleOf(step).id)) reach(extend(steps, [step]));
      if (reached.size > MAX_PARTIAL_EXTENSIONS + this.members.length) return undefined;
    }
    return found;
  }

  private ruleOf(step: Step): CompiledRule {
    return ruleOf(step, this.setting.rules);
  }

  private claim(step: Step, part: 'conclusionAtom' | 'justificationAtom'): Claim {
    return {
      subject: individualOf(step, this.setting.rules),
      atom: this.ruleOf(step)[part],
      kind: Kind.Positive,
    };
  }

  private applicable(steps: Steps, { enabled, blocked }: Status): Step[] {
    const made = new Set(steps);
    return enabled.filter((step) => !made.has(step) && !blocked.has(step));
  }

  private hasFailed(steps: Steps, { blocked }: Status): boolean {
    const contradicted = steps.filter((step) => blocked.has(step));
    for (const step of contradicted) this.undermined.add(step);
    return contradicted.length > 0;
  }

  /**
   * Makes all applications that can be made, and those that they enable. If none of them ever blocks one, their order
   * makes no difference, and the result is returned. With `only`, it does so for one rule that all others wait for.
   */
  private async runThrough(start: Steps, startStatus: Status, only?: number): Promise<Steps | undefined> {
    const isIncluded = (step: Step): boolean =>
      only === undefined || !this.setting.goesBefore[only].has(this.ruleOf(step).id);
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

  private async statusOf(steps: Steps): Promise<Status | undefined> {
    const key = steps.join();
    if (this.statuses.has(key)) return this.statuses.get(key);
    const enabled = await this.enabledBy(steps);
    const status = enabled && { enabled, blocked: new Set(await this.blockedAmong(steps, enabled)) };
    this.statuses.set(key, status);
    return status;
  }

  private solverFor(steps: Steps): (question: Question) => Promise<Model> {
    const givens = steps.map((step) => this.claim(step, 'conclusionAtom'));
    return async ({ wishes }) => (await this.solve({ givens, wishes })) as Model;
  }

  /** The applications whose prerequisites follow, or nothing if the steps contradict each other. */
  private async enabledBy(steps: Steps): Promise<Step[] | undefined> {
    const { rules, stage, prerequisites } = this.setting;
    const solve = this.solverFor(steps);
    const model: Model | undefined = await solve({
      wishes: this.members.map((subject) => ({ subject, atom: TOP, kind: Kind.Positive })),
    });
    if (!model) return undefined;
    const enabled: Step[] = [];
    const doubtful = model
      .activeIndividuals()
      .filter(this.mayDecide)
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

  private async blockedAmong(steps: Steps, applications: Steps): Promise<Step[]> {
    const candidates = applications.map((step) => ({ step, wish: this.claim(step, 'justificationAtom') }));
    return (await entailedAmong(candidates, this.solverFor(steps))).map(({ step }) => step);
  }
}

export function extend(steps: Steps, more: Steps): Step[] {
  return [...steps, ...more].sort((a, b) => a - b);
}
