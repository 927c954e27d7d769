import { appendTo } from '../../src/base/multimap.js';
import type { Individual } from '../../src/reasoner/saturation/individuals.js';
import { type Census, countsWithin, courseOf, type Tally, type Twins } from './census.js';
import type { Choice, Course, Crowd, Range } from './choice.js';
import { extend, individualOf, moved, ruleOf, type Steps, stepOf } from './step.js';
import type { Theory } from './theory.js';

/** Each way to take one item of each list, or nothing if there are more than `limit`. */
function product<Item>(lists: readonly (readonly Item[])[], limit: number): Item[][] | undefined {
  if (lists.reduce((size, { length }) => size * length, 1) > limit) return undefined;
  return lists.reduce<Item[][]>((ways, list) => ways.flatMap((way) => list.map((item) => [...way, item])), [[]]);
}

/** The choices that earlier stages left open. A search starts from each way of making those of its individuals. */
export class OpenChoices {
  /** For each choice, the individuals that take part. */
  readonly parties: Individual[][] = [];
  /** The courses between which one individual chooses by itself, or as a member of a crowd. */
  private readonly own = new Map<Individual, (readonly Course[])[]>();
  /** The choices about several individuals, by the first. */
  private readonly joint = new Map<Individual, Choice[]>();
  /** What tells an individual from others that have the same courses: the joint choices and crowds that it is in. */
  private readonly roles = new Map<Individual, string[]>();
  private readonly crowdsOf = new Map<Individual, Crowd[]>();

  constructor(
    private readonly theory: Theory,
    choices: readonly Choice[],
  ) {
    const { rules, saturation } = theory;
    const find = (individual: Individual): Individual => saturation.individuals.find(individual);
    const current = (steps: Steps): Steps =>
      extend([], [...new Set(steps.flatMap((step) => moved([step], find(individualOf(step, rules)), rules)))]);
    for (const [number, choice] of choices.entries()) {
      const alternatives = choice.alternatives.map(current);
      const crowds = choice.crowds.map((crowd) => ({ ...crowd, members: crowd.members.map(find) }));
      const named = [...new Set(alternatives.flat().map((step) => individualOf(step, rules)))];
      const party = [...named, ...crowds.flatMap(({ members }) => members)];
      this.parties.push(party);
      if (party.length === 1) {
        const courses = alternatives.map((steps) => steps.map((step) => ruleOf(step, rules).id));
        appendTo(this.own, party[0], courses);
        continue;
      }
      appendTo(this.joint, party[0], { alternatives, crowds });
      for (const individual of named) appendTo(this.roles, individual, `#${individual}`);
      for (const [at, crowd] of crowds.entries()) {
        for (const member of new Set(crowd.members)) appendTo(this.own, member, crowd.courses);
        for (const member of crowd.members) {
          appendTo(this.roles, member, `${number}.${at}`);
          appendTo(this.crowdsOf, member, crowd);
        }
      }
    }
  }

  /** The same for individuals that have the same choices. */
  signature(individual: Individual): string {
    return this.own.size + this.roles.size === 0
      ? ''
      : `${this.own.get(individual)?.map((courses) => courses.join(';')) ?? ''} ${this.roles.get(individual) ?? ''}`;
  }

  /** How far the twins of an individual must be counted to tell whether the counts of its crowds are met. */
  countsUpTo(individual: Individual): number {
    const ranges = this.crowdsOf.get(individual)?.flatMap(({ counts }) => counts.flat()) ?? [];
    return ranges.reduce((far, [least, most]) => Math.max(far, most === Infinity ? least : most + 1), 0);
  }

  /** The ways to make the choices of some members, or nothing if there are more than `limit`. */
  starts(members: readonly Individual[], allTwins: readonly Twins[], limit: number): Tally[] | undefined {
    const { rules } = this.theory;
    const isTwin = new Set(allTwins.flatMap((twins) => twins.members));
    const singles = members.filter((member) => this.own.has(member) && !isTwin.has(member));
    const everyone = [...allTwins, ...singles.map((member) => ({ members: [member], many: 1 }))];
    const joint = members.flatMap((member) => this.joint.get(member) ?? []);
    const censuses = everyone.map((twins) => this.censusesOf(twins, limit));
    const ways = censuses.includes(undefined) ? undefined : product(censuses as Census[][], limit);
    const picks = product(
      joint.map(({ alternatives }) => [...alternatives.keys()]),
      limit,
    );
    if (!ways || !picks) return undefined;
    const starts: Tally[] = [];
    for (const way of ways) {
      const ofSingles = singles.flatMap((member, at) =>
        [...way[allTwins.length + at].keys()].flatMap(courseOf).map((id) => stepOf(member, id, rules)),
      );
      for (const pick of picks) {
        const fits = joint.every(({ crowds }, at) =>
          crowds.every((crowd) => this.fits(crowd, crowd.counts[pick[at]], everyone, way)),
        );
        const steps = joint.flatMap(({ alternatives }, at) => alternatives[pick[at]]);
        if (fits) starts.push({ steps: extend(steps, ofSingles), censuses: way.slice(0, allTwins.length) });
      }
      if (starts.length > limit) return undefined;
    }
    return starts;
  }

  private censusesOf(twins: Twins, limit: number): Census[] | undefined {
    const courses = product(this.own.get(twins.members[0]) ?? [], limit);
    if (!courses) return undefined;
    const keys = [...new Set(courses.map((parts) => extend([], [...new Set(parts.flat())]).join()))];
    if (twins.members.length === 1) return keys.map((key) => new Map([[key, 1]]));
    if ((twins.many + 1) ** keys.length > limit) return undefined;
    const ranges = keys.map((): Range => [0, Infinity]);
    return Array.from(
      countsWithin(twins, ranges),
      (counts) => new Map(keys.map((key, at) => [key, counts[at]] as const).filter(([, count]) => count > 0)),
    );
  }

  private fits(crowd: Crowd, ranges: readonly Range[], everyone: readonly Twins[], way: readonly Census[]): boolean {
    const ids = new Set(crowd.courses.flat());
    const totals = new Map<string, number>();
    for (const [at, { members }] of everyone.entries()) {
      // Members that were merged since count once for each name.
      const names = this.crowdsOf.get(members[0])?.filter((own) => own === crowd).length ?? 0;
      for (const [key, count] of way[at]) {
        const part = courseOf(key)
          .filter((id) => ids.has(id))
          .join();
        totals.set(part, (totals.get(part) ?? 0) + count * names);
      }
    }
    return ranges.every(([least, most], at) => {
      const total = totals.get(crowd.courses[at].join()) ?? 0;
      return least <= total && total <= most;
    });
  }
}
