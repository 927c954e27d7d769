import { type Conflict, type Share, type Sort, type Trait, traitOf, type Work } from '../../arithmetic/problem.js';
import { solve } from '../../arithmetic/solve.js';
import { NAMED, type Restriction, TOP } from '../../clauses/clause-set.js';
import type { Cores } from '../cores.js';
import type { Existentials } from '../existentials.js';
import { List, NO_FACT, NO_NODE, type Node } from '../graph.js';
import type { State } from '../state.js';
import { limitsOver } from '../state.js';
import { type Batch, batchesOf, describeBatches } from './batches.js';
import { type Crowd, crowdAt } from './crowd.js';
import { CROWD, type Differences } from './differences.js';
import { Inequalities } from './inequalities.js';
import type { Step } from './plan.js';
import { stepsTowards } from './seating.js';
import type { Sorts } from './sorts.js';
import { denials, evidence, type Neighbour, patternOf, servedBy, shows, sparedBy, Traits } from './traits.js';
import { valueInequalities } from './value-inequalities.js';

/** Only the largest batches are counted. Each is a row of the simplex method. */
const MAX_BATCHES = 32;
const MAX_ANSWERS = 2000;

/** The choices to make, or whether anything else was done. */
type Outcome = readonly Step[] | boolean;

/**
 * Meets number restrictions by arithmetic, after Faddoul and Haarslev. Each restriction is an inequality over the
 * numbers of neighbours of each sort. If those have no solution, that is a clash, and a solution gives the proxies
 * their weights. So the work depends on how many restrictions there are, and not on the numbers in them.
 */
export class Census {
  private readonly state: State;
  private readonly cores: Cores;
  private readonly existentials: Existentials;
  private readonly differences: Differences;
  private readonly sorts: Sorts;
  /** The restrictions that ask for a crowd of data values. */
  private readonly manyValues: Restriction[] = [];
  private readonly answers = new Map<string, Share[] | Conflict>();
  /** For each task, the work that had to stop for breath, and the state of the graph that it belongs to. */
  private readonly unfinished = new Map<string, { readonly at: string; readonly work: Work<Outcome> }>();

  constructor(state: State, cores: Cores, existentials: Existentials, differences: Differences, sorts: Sorts) {
    this.state = state;
    this.cores = cores;
    this.existentials = existentials;
    this.differences = differences;
    this.sorts = sorts;
    for (const { atLeast } of state.clauses.atoms)
      if (atLeast && atLeast.count >= CROWD && state.roles.isData(atLeast.role)) this.manyValues.push(atLeast);
  }

  /** Takes one step for a limit that the node exceeds. If there is none, single neighbours exceed it by themselves. */
  take(node: Node, limit: Restriction): Outcome {
    return !this.state.roles.isData(limit.role) && this.resume('neighbours', node, this.count(node, limit));
  }

  /** Data values have no proxies, so arithmetic can only show that they do not fit. Tells whether it took a step. */
  checkValues(node: Node): boolean {
    const { graph } = this.state;
    if (this.manyValues.length === 0) return false;
    const roles = this.manyValues.filter(({ guard }) => graph.has(node, guard)).map(({ role }) => role);
    const limits = roles.flatMap((role) => limitsOver(this.state, node, role));
    return limits.length > 0 && this.resume('values', node, this.countValues(node, new Set(limits))) === true;
  }

  /** Does the work, or goes on with that which had to stop for breath if the graph is still the same. */
  private resume(task: string, node: Node, fresh: Work<Outcome>): Outcome {
    const { graph } = this.state;
    const at = `${node} ${graph.size} ${graph.epoch}`;
    const stopped = this.unfinished.get(task);
    const work = stopped?.at === at ? stopped.work : fresh;
    const { done, value } = work.next();
    if (done) this.unfinished.delete(task);
    else this.unfinished.set(task, { at, work });
    return done ? value : true;
  }

  private *countValues(node: Node, limits: Iterable<Restriction>): Work<boolean> {
    for (const limit of limits) {
      const inequalities = valueInequalities(this.state, node, limit);
      const shares = inequalities && (yield* this.answer(inequalities));
      if (!shares || Array.isArray(shares)) continue;
      this.state.graph.contradict(inequalities.cite(shares));
      return true;
    }
    return false;
  }

  private *count(node: Node, limit: Restriction): Work<Outcome> {
    const { graph, proxies } = this.state;
    const before = graph.size;
    const crowd = crowdAt(this.state, this.existentials, node, limit);
    if (crowd.proxies.length === 0 && !this.hasRivalGroups(crowd)) return graph.size > before;
    this.checkDenials(crowd);
    this.differences.separate(crowd.singles.map((single) => single.node));
    if (graph.clash || graph.size > before) return true;
    if (yield* this.fillUp(crowd)) return true;
    const outcome = yield* this.rearrange(crowd);
    if (outcome || this.isOverfull(crowd)) return outcome;
    proxies.spellOut(
      crowd.atLeasts,
      crowd.proxies.map((proxy) => proxy.node),
    );
    return true;
  }

  /** Whether there are many ways to merge the single neighbours that are all alike. */
  private hasRivalGroups({ singles }: Crowd): boolean {
    if (singles.length < CROWD || this.hasPromoted(singles)) return false;
    const batches = batchesOf(this.state, this.differences, singles, []);
    return batches.filter(({ group, members }) => group !== undefined && members.length > 1).length > 1;
  }

  /** Whether a nominal or a key has made roots of some. Room is then scarce, and a proxy on trial takes more. */
  private hasPromoted(singles: readonly Neighbour[]): boolean {
    const { graph } = this.state;
    return singles.some(({ node }) => graph.isRoot(node) && graph.parent(node) !== NO_NODE);
  }

  /** Clashes if a proxy has gained a role that its sort lacks. */
  private checkDenials({ limits, proxies }: Crowd): void {
    for (const proxy of proxies) {
      for (const { role } of limits) {
        const facts = [Traits.ofRole(role), ~Traits.ofRole(role)].map((each) => evidence(this.state, proxy, each));
        if (!facts.includes(NO_FACT)) this.state.graph.contradict(facts);
      }
    }
  }

  private countSingles({ singles }: Crowd, restriction: Restriction): number {
    const pattern = patternOf(restriction);
    return singles.filter((single) => shows(this.state, single, pattern)).length;
  }

  private isOverfull(crowd: Crowd): boolean {
    return crowd.limits.some((limit) => this.countSingles(crowd, limit) > limit.count);
  }

  /** Leaves the single neighbours as they are, and has proxies do the rest. Tells whether they can. */
  private *fillUp(crowd: Crowd): Work<boolean> {
    const { state } = this;
    if (this.isOverfull(crowd)) return false;
    const shares = yield* this.answer(yield* this.inequalitiesOf(crowd, (each) => this.countSingles(crowd, each)));
    if (!Array.isArray(shares)) return false;
    const open = crowd.atLeasts.filter((atLeast) => this.countSingles(crowd, atLeast) < atLeast.count);
    const weights = new Map<Neighbour, number>();
    for (const { sort, count } of shares) {
      const served = servedBy(sort, open);
      if (served.length === 0) continue;
      const spared = sparedBy(sort, crowd.limits);
      const proxy = crowd.proxies.find(
        (each) =>
          served.every((atLeast) => shows(state, each, patternOf(atLeast))) &&
          !spared.some((limit) => shows(state, each, patternOf(limit))),
      );
      if (!proxy) {
        this.sorts.assume(crowd.node, [...new Set([...served.flatMap(patternOf), ...denials(sort, spared)])], served);
        return true;
      }
      weights.set(proxy, (weights.get(proxy) ?? 0) + count);
    }
    for (const proxy of crowd.proxies) state.graph.weigh(proxy.node, weights.get(proxy) ?? 0);
    return true;
  }

  /** Lets the single neighbours be merged, and gain traits. Clashes if even that is not enough. */
  private *rearrange(crowd: Crowd): Work<Outcome> {
    const { state } = this;
    const inequalities = yield* this.inequalitiesOf(crowd, () => 0);
    const batches = batchesOf(state, this.differences, crowd.singles, this.traitsOf(crowd)).slice(0, MAX_BATCHES);
    describeBatches(state, this.differences, batches, inequalities);
    const shares = yield* this.answer(inequalities);
    if (!Array.isArray(shares)) {
      state.graph.contradict(inequalities.cite(shares));
      return true;
    }
    const hasPromoted = this.hasPromoted(crowd.singles);
    // The newest root must be merged first. If it outlives an older one, it grows the next, and so on for ever.
    if (hasPromoted && this.isOverfull(crowd)) return false;
    const mayTry = state.proxies.allowsTrials && !hasPromoted;
    if (mayTry && shares.some(({ sort }) => this.tryOut(crowd, batches, sort))) return true;
    const steps = stepsTowards(state, this.differences, shares, crowd, batches);
    return steps.length > 0 && steps;
  }

  /** Tries a sort on a proxy before single neighbours are given it. What fails there is ruled out for them all. */
  private tryOut({ node, atLeasts, limits }: Crowd, batches: readonly Batch[], sort: Sort): boolean {
    const { graph, clauses, agenda } = this.state;
    const own = batches.filter((_, at) => sort.has(Traits.ofBatch(at)));
    if (!own.some(({ members }) => members.length > 1)) return false;
    const samples = own.map(({ members }) => members[0]);
    const served = servedBy(sort, atLeasts);
    if (own.length === 1 && served.every((atLeast) => shows(this.state, samples[0], patternOf(atLeast)))) return false;
    const copied = samples.flatMap((sample) => [
      ...sample.edges.map((edge) => Traits.ofRole(graph.operand(edge))),
      ...graph
        .list(sample.node, List.Positive)
        .map((fact) => graph.operand(fact))
        .filter((atom) => atom !== TOP && atom !== NAMED && clauses.atoms[atom].nominal === undefined)
        .map(Traits.ofAtom),
    ]);
    const pattern = [...new Set([...copied, ...served.flatMap(patternOf), ...denials(sort, sparedBy(sort, limits))])];
    if (this.sorts.isAssumed(node, pattern)) return false;
    this.sorts.assume(node, pattern, []);
    agenda.postpone();
    return true;
  }

  private traitsOf({ node, limits, atLeasts }: Crowd): Trait[] {
    const patterns = [...[...limits, ...atLeasts].map(patternOf), ...this.sorts.ruledOut(node).map(([own]) => own)];
    return [...new Set(patterns.flat().map(traitOf))].sort((a, b) => a - b);
  }

  private *inequalitiesOf(crowd: Crowd, taken: (restriction: Restriction) => number): Work<Inequalities> {
    const { node, limits, atLeasts } = crowd;
    const inequalities = new Inequalities();
    for (const atLeast of atLeasts) inequalities.restrict(this.state, node, atLeast, false, taken(atLeast));
    for (const limit of limits) inequalities.restrict(this.state, node, limit, true, taken(limit));
    for (const law of yield* this.sorts.lawsOf(this.traitsOf(crowd))) inequalities.exclude(law);
    for (const [pattern, fact] of this.sorts.ruledOut(node)) inequalities.exclude(pattern, () => [fact]);
    return inequalities;
  }

  private *answer(inequalities: Inequalities): Work<Share[] | Conflict> {
    const { key } = inequalities;
    const answer = this.answers.get(key) ?? (yield* solve(inequalities, this.cores.pace));
    if (this.answers.size >= MAX_ANSWERS) this.answers.clear();
    this.answers.set(key, answer);
    return answer;
  }
}
