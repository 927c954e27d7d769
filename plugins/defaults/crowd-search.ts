import type { Individual } from '../../src/reasoner/saturation/individuals.js';
import { type Census, choiceOf, courseOf, isPossible, keyOf, type Tally, type Twins } from './census.js';
import type { Choice } from './choice.js';
import { MAX_PARTIAL_EXTENSIONS, type Scope, Search, type Setting } from './search.js';
import { extend, individualOf, ruleOf, type Step, type Steps, stepOf } from './step.js';

/** The few twins that stand for all: for each, the number of its set, and the course that it has taken. */
type Cast = Map<Individual, { readonly at: number; readonly course: string }>;

/**
 * Searches a group with many twins by counting how many take each course, and not which. A model of a few twins becomes
 * one of them all by copying, so the reasoner is asked about those few only.
 */
export class CrowdSearch {
  private readonly twinned: ReadonlySet<Individual>;
  private readonly others: readonly Individual[];

  constructor(
    private readonly setting: Setting,
    private readonly scope: Scope,
    private readonly allTwins: readonly Twins[],
  ) {
    this.twinned = new Set(allTwins.flatMap(({ members }) => members));
    this.others = scope.members.filter((member) => !this.twinned.has(member));
  }

  /** Nothing if there are too many ways to try, or if `holds` stops being true on the way. */
  async extensions(starts: readonly Tally[], holds: () => boolean): Promise<Choice | undefined> {
    const found: Tally[] = [];
    const reached = new Map(starts.map((tally) => [keyOf(tally), tally]));
    const reach = (tally: Tally): unknown => reached.has(keyOf(tally)) || reached.set(keyOf(tally), tally);
    for (const tally of reached.values()) {
      const cast = this.castFor(tally);
      const moves = await this.searchWith(cast).movesFrom(this.stepsOf(tally, cast));
      if (!holds() || reached.size > MAX_PARTIAL_EXTENSIONS) return undefined;
      if (!moves) continue;
      if ('shortcut' in moves) reach(this.tallyOf(moves.shortcut, cast));
      else if (moves.options.length === 0) found.push(tally);
      else for (const step of moves.options) this.after(tally, step, cast).forEach(reach);
    }
    return choiceOf(found, this.allTwins);
  }

  private castFor({ censuses }: Tally): Cast {
    const cast: Cast = new Map();
    for (const [at, census] of censuses.entries()) {
      const courses = [...census].flatMap(([course, count]) => Array.from({ length: count }, () => course));
      for (const [i, course] of courses.entries()) cast.set(this.allTwins[at].members[i], { at, course });
    }
    return cast;
  }

  private searchWith(cast: Cast): Search {
    const { scope, twinned } = this;
    return new Search(this.setting, {
      ...scope,
      members: [...this.others, ...cast.keys()],
      mayDecide: (individual) => (twinned.has(individual) ? cast.has(individual) : scope.mayDecide(individual)),
    });
  }

  private stepsOf({ steps }: Tally, cast: Cast): Steps {
    const { rules } = this.setting;
    return extend(
      steps,
      [...cast].flatMap(([twin, { course }]) => courseOf(course).map((id) => stepOf(twin, id, rules))),
    );
  }

  private tallyOf(steps: Steps, cast: Cast): Tally {
    const { rules } = this.setting;
    const censuses = this.allTwins.map(() => new Map<string, number>());
    for (const [twin, { at }] of cast) {
      const own = steps.filter((step) => individualOf(step, rules) === twin);
      this.addOne(censuses[at], own.map((step) => ruleOf(step, rules).id).join(), at);
    }
    return { steps: steps.filter((step) => !cast.has(individualOf(step, rules))), censuses };
  }

  private addOne(census: Map<string, number>, course: string, at: number): void {
    census.set(course, Math.min(this.allTwins[at].many, (census.get(course) ?? 0) + 1));
  }

  /** When one of many twins leaves a course, there may or may not be many left. */
  private after({ steps, censuses }: Tally, step: Step, cast: Cast): Tally[] {
    const { rules } = this.setting;
    const twin = cast.get(individualOf(step, rules));
    if (!twin) return [{ steps: extend(steps, [step]), censuses }];
    const { at, course } = twin;
    const count = censuses[at].get(course) as number;
    return (count === this.allTwins[at].many ? [count, count - 1] : [count - 1])
      .map((left): Census => {
        const census = new Map(censuses[at]);
        if (left > 0) census.set(course, left);
        else census.delete(course);
        this.addOne(census, extend(courseOf(course), [ruleOf(step, rules).id]).join(), at);
        return census;
      })
      .filter((census) => isPossible(this.allTwins[at], [...census.values()]))
      .map((census) => ({ steps, censuses: censuses.with(at, census) }));
  }
}
