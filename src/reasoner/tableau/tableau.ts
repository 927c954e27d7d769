import { IntList } from '../../base/int-list.js';
import type { Pace } from '../../base/pace.js';
import type { Atom, KeyRule, Restriction } from '../clauses/clause-set.js';
import { inverse } from '../clauses/roles.js';
import type { Topic } from '../effort.js';
import { rulesOf } from '../rule-engine.js';
import type { ConceptType } from '../saturation/concept-type.js';
import type { Individual } from '../saturation/individuals.js';
import type { Saturation } from '../saturation/saturation.js';
import { Blocking } from './blocking.js';
import { Branching } from './branching.js';
import { Conflicts } from './conflicts.js';
import { Cores } from './cores.js';
import { Counting } from './counting.js';
import { DataValues } from './data-values.js';
import { Existentials } from './existentials.js';
import { type Fact, Flag, Kind, NO_FACT, NO_NODE, type Node, unlinked } from './graph.js';
import { KeySupply } from './key-supply.js';
import { Keys } from './keys.js';
import { Headway } from './learning/headway.js';
import { Learning } from './learning/learning.js';
import { Lemmas } from './lemmas.js';
import { Model, ROOT, type Subject } from './model.js';
import { Capacity } from './numbers/capacity.js';
import { Census } from './numbers/census.js';
import { Differences } from './numbers/differences.js';
import { Pigeonholes } from './numbers/pigeonholes.js';
import { Plan } from './numbers/plan.js';
import { Populations } from './numbers/populations.js';
import { Sorts } from './numbers/sorts.js';
import { Outlines } from './outlines.js';
import { Propagation } from './propagation.js';
import { SAMPLE_SIZE, sample } from './sampling.js';
import { createState, type State } from './state.js';
import { Refutation } from './symmetry.js';
import { ValueSymmetry } from './value-symmetry.js';

/** That a subject has an atom, or lacks it. */
export interface Claim {
  readonly subject: Subject;
  readonly atom: Atom;
  readonly kind: typeof Kind.Positive | typeof Kind.Negative;
}

export interface Question {
  /** The type of an unnamed element that the model must have. */
  readonly root?: ConceptType;
  /** What must hold. */
  readonly givens?: readonly Claim[];
  /** What should hold if it can, earlier ones first. All but the first may be passed over. */
  readonly wishes?: readonly Claim[];
  /** Whether to leave individuals unsolved that only get an edge, and that the edge does not constrain. */
  readonly isIsolated?: boolean;
  /** An individual to which the root must have no edge. */
  readonly avoided?: Individual;
  /** Whether the givens rule out no model of the data, so that what the run learns holds without them. */
  readonly isConservative?: boolean;
  /** What to say that the run is about. By default it is the individual that the run is busy with. */
  readonly topic?: Topic;
}

export interface TableauOptions {
  /** Atoms for which this is 0 are not passed along known edges, so the models may lack them. */
  readonly isRelevant?: Uint8Array;
  /** How many concept types it may ask the saturation for. A search that meets ever new cores goes on without. */
  readonly conceptTypeBudget?: number;
}

/** How far everything was when a decision was made. */
interface ChoicePoint {
  readonly decision: Fact;
  readonly nodeCount: number;
  readonly groupCount: number;
  readonly propagated: Fact;
  readonly agendaLength: number;
  readonly agendaCursor: number;
  readonly skipped: number;
  readonly wishesTried: number;
  readonly visitsMade: number;
}

/**
 * Decides SROIQ(D) with keys on top of a saturation: it looks for a model of the individuals that it is told to
 * visit and of those that its conclusions reach. The saturation must be at rest, and not change during a run.
 */
export class Tableau {
  /** The individuals at which the last run that found no model met its last clash. */
  clashSite: Individual[] = [];
  /** How many of the individuals to visit the run has reached at some point. */
  furthestVisit = 0;
  /** Is shown the graph at every dead end and every model, which between them have all that the search derived. */
  observer: ((state: State) => void) | undefined;
  private readonly state: State;
  private readonly propagation: Propagation;
  private readonly conflicts: Conflicts;
  private readonly branching: Branching;
  private readonly cores: Cores;
  private readonly capacity: Capacity;
  private readonly pigeonholes: Pigeonholes;
  private readonly counting: Counting;
  private readonly existentials: Existentials;
  private readonly sorts: Sorts;
  private readonly census: Census;
  private readonly data: DataValues;
  private readonly keys: Keys;
  private readonly supplies: readonly KeySupply[];
  private readonly valueSymmetry: ValueSymmetry;
  private readonly outlines: Outlines;
  private readonly blocking: Blocking;
  /** How many atoms there were before any question. */
  private readonly atomCount: number;
  private choices: ChoicePoint[] = [];
  /** The nodes that were passed over as blocked. */
  private readonly skipped = new IntList();
  /** The type that an isolated run solves on behalf of its individuals. */
  private sharedType: ConceptType | undefined;
  private wishes: readonly Claim[] = [];
  private wishesTried = 0;
  /** The run's clashes, and the wishes that they undid. */
  private setbacks = 0;
  private visits: Individual[] = [];
  private visitsMade = 0;
  /** Makes the next of a series of like choices at the current node, without a look at the other rules in between. */
  private series: (() => boolean) | undefined;
  private nextValidation = 0;
  private topic: Topic | undefined;
  private readonly headway = new Headway();
  private learning: Learning | undefined;
  /** Whether the run asks for no more than a model of the data. What such runs learn serves them all. */
  private isPlain = false;
  private plainLearning: Learning | undefined;

  constructor(saturation: Saturation, { isRelevant, conceptTypeBudget }: TableauOptions = {}) {
    const state = createState(saturation, () => this.bookmark());
    const lemmas = new Lemmas();
    const decide = (node: Node, operand: number, kind: number): void => this.decide(node, operand, kind);
    this.state = state;
    this.atomCount = state.clauses.atoms.length;
    this.data = new DataValues(state);
    this.propagation = new Propagation(state, lemmas, this.data, isRelevant);
    this.conflicts = new Conflicts(state.graph, lemmas);
    this.branching = new Branching(state, decide, lemmas);
    this.cores = new Cores(state, conceptTypeBudget);
    const differences = new Differences(state);
    this.counting = new Counting(state, this.cores, differences);
    this.capacity = new Capacity(state, this.cores);
    this.pigeonholes = new Pigeonholes(state, this.capacity, differences);
    this.existentials = new Existentials(state, this.cores, this.capacity);
    this.sorts = new Sorts(state, this.cores, decide);
    this.census = new Census(state, this.cores, this.existentials, differences, this.sorts);
    this.keys = new Keys(state, this.data);
    this.supplies = KeySupply.forKeys(saturation);
    this.valueSymmetry = new ValueSymmetry(state, this.data);
    this.outlines = new Outlines(state, this.existentials, this.data);
    this.blocking = new Blocking(state, this.outlines, this.keys);
  }

  /** The keys that had to be given up for unnamed elements. */
  get abandonedKeys(): ReadonlySet<KeyRule> {
    return this.keys.abandoned;
  }

  /** The keys for which some model so far, or the saturation's, takes more values than a range may have. */
  get scarceKeys(): KeyRule[] {
    return this.supplies.filter((supply) => supply.mayRunOut()).map(({ key }) => key);
  }

  /** Whether an element of the type, or a witness below it, takes a key value from a range that could run out. */
  takesKeyValues(type: ConceptType): boolean {
    return this.supplies.some((supply) => supply.takesValues(type));
  }

  /** Begins a new run, which is to solve the individuals in `visits` from a position on. */
  start(
    { root, givens = [], wishes = [], isIsolated = false, avoided = -1, isConservative = false, topic }: Question,
    visits: Individual[] = [],
    firstVisit = 0,
  ): void {
    const { graph, known } = this.state;
    const groupCount = known.saturation.individuals.groupCount;
    this.restore({
      decision: 1,
      nodeCount: 0,
      groupCount,
      propagated: 1,
      agendaLength: 0,
      agendaCursor: 0,
      skipped: 0,
      wishesTried: 0,
      visitsMade: 0,
    });
    this.keys.reset();
    this.state.proxies.reset();
    this.choices = [];
    this.sharedType = isIsolated ? root : undefined;
    this.wishes = wishes;
    this.setbacks = 0;
    this.visits = visits;
    this.visitsMade = this.furthestVisit = firstVisit;
    this.nextValidation = 64;
    if (this.isPlain) this.plainLearning = this.learning;
    this.isPlain = !root && (isConservative || givens.length === 0);
    this.learning = this.isPlain ? this.plainLearning : undefined;
    this.learning?.resume();
    this.headway.reset();
    this.topic = topic;
    this.propagation.isIsolated = isIsolated;
    this.propagation.avoided = avoided;
    if (root) graph.createRoot(-1);
    for (const atom of root?.label ?? []) graph.add(0, atom, Kind.Positive, Flag.Given);
    for (const { subject, atom, kind } of givens) graph.add(this.nodeOf(subject), atom, kind, Flag.Given);
  }

  /** Has the run solve this individual too. */
  visit(individual: Individual): void {
    this.visits.push(individual);
  }

  /** Goes on with the run until it has a model, or shows that there is none. With a `stage`, it reports its visits. */
  async solve(pace: Pace, stage?: string): Promise<Model | undefined> {
    this.cores.pace = pace;
    for (;;) {
      const outcome = this.search(pace);
      if (outcome === 'paused') {
        if (stage) pace.report(stage, this.furthestVisit, this.visits.length);
        const { effort } = this.state.known.saturation;
        const latest = this.choices.slice(-SAMPLE_SIZE).map(({ decision }) => decision);
        sample(this.state, latest, this.topic, effort);
        await pace.breatheAt(effort);
      } else {
        if (!outcome) return undefined;
        this.observer?.(this.state);
        for (const supply of this.supplies) supply.audit(outcome, this.sharedType);
        const rules = rulesOf(this.state.known.saturation);
        if (rules) await rules.observe(outcome, pace);
        return outcome;
      }
    }
  }

  private search(pace: Pace): Model | undefined | 'paused' {
    const { graph, agenda, known } = this.state;
    const { propagation } = this;
    for (;;) {
      while (propagation.cursor < graph.size && !graph.clash) {
        if (pace.due()) return 'paused';
        propagation.step();
      }
      if (pace.due(16)) return 'paused';
      if (graph.clash) {
        if (!this.backjump(graph.clash)) return undefined;
      } else if (this.learning?.propagate()) {
        // The other rules go first again.
      } else if (this.wishesTried < this.wishes.length) {
        this.tryWish();
      } else if (this.learning?.branch()) {
        this.series = undefined;
      } else if (agenda.current !== NO_NODE) {
        if (!this.expand(agenda.current)) agenda.cursor++;
      } else if (this.visitsMade < this.visits.length) {
        agenda.wake(known.load(this.visits[this.visitsMade++]));
        this.furthestVisit = Math.max(this.furthestVisit, this.visitsMade);
      } else {
        const expanded = this.blocking.validate();
        if (this.resumeUnblocked(expanded)) continue;
        const model = new Model(this.state, this.blocking, this.outlines, this.data, expanded);
        if (!this.spellOutGuests(model, pace)) return model;
      }
    }
  }

  /** Has the nominal rule applied to the nodes that it passed over, if they have too many copies. Tells whether so. */
  private spellOutGuests(model: Model, pace: Pace): boolean {
    const { graph, agenda, proxies } = this.state;
    if (!proxies.hasGuests) return false;
    const populations = new Populations(model, this.outlines, this.existentials);
    if (populations.fit(pace)) return false;
    const above = [...populations.proxies];
    if (above.some((proxy) => this.capacity.recheck(graph.parent(proxy)))) return true;
    const { hosts } = populations;
    proxies.spellOut(
      [...hosts.values()].flatMap((limits) => [...limits]),
      above,
    );
    for (const host of hosts.keys()) if (host < graph.nodeCount) agenda.wake(host);
    return true;
  }

  private nodeOf(subject: Subject): Node {
    return subject === ROOT ? 0 : this.state.known.load(subject);
  }

  private tryWish(): void {
    const { graph, agenda } = this.state;
    const { subject, atom, kind } = this.wishes[this.wishesTried];
    const node = graph.survivor(this.nodeOf(subject));
    agenda.wake(node);
    const isSettled =
      graph.find(node, atom, Kind.Positive) !== NO_FACT || graph.find(node, atom, Kind.Negative) !== NO_FACT;
    if (!isSettled) this.decide(node, atom, kind);
    this.wishesTried++;
  }

  /** Applies one rule to the node, and tells whether there was one. */
  private expand(node: Node): boolean {
    const { graph } = this.state;
    if (graph.isAlive(node) && this.series?.()) return true;
    this.series = undefined;
    if (!graph.isAlive(node)) return false;
    if (!graph.isRoot(node)) {
      if (graph.nodeCount > this.nextValidation) {
        this.nextValidation = graph.nodeCount * 2;
        this.blocking.validate();
      }
      const isHidden = this.blocking.isHidden(graph.parent(node));
      if (!isHidden && this.saturate(node)) return true;
      if (isHidden || this.blocking.block(node)) {
        this.skipped.push(node);
        return false;
      }
    }
    return this.applyRules(node);
  }

  private applyRules(node: Node): boolean {
    if (this.state.proxies.review(node) || this.counting.enforce(node)) return true;
    if (this.begin(() => this.branching.branch(node))) return true;
    if (this.census.checkValues(node)) return true;
    const values = this.data.childrenOf(node);
    if (values.length > 0 && (this.data.check(node, values) || this.begin(() => this.branchOnValues(values))))
      return true;
    if (this.counting.exceeded) return this.makeRoom(node, this.counting.exceeded);
    return this.keys.enforce(node) || this.existentials.expand(node);
  }

  /** Chooses how to stay within a limit: by arithmetic where that helps, and otherwise by trying merges. */
  private makeRoom(node: Node, limit: Restriction): true {
    const { graph } = this.state;
    const before = graph.size;
    if (graph.isRoot(node) && (this.capacity.recheck(node) || graph.size > before)) return true;
    const outcome = this.census.take(node, limit) || this.counting.proposeMerges();
    if (outcome === true) return true;
    const plan = new Plan(this.state, (...choice) => this.decide(...choice), outcome);
    if (!this.begin(() => plan.advance())) throw new Error('a limit is exceeded, and there is nothing to choose');
    return true;
  }

  private begin(series: () => boolean): boolean {
    if (!series()) return false;
    this.series = series;
    return true;
  }

  /** Uses up the list. */
  private branchOnValues(values: Node[]): boolean {
    for (; values.length > 0; values.pop()) {
      const value = values[values.length - 1];
      if (this.state.graph.isAlive(value) && this.branching.branch(value)) return true;
    }
    return false;
  }

  /** Gives a tree node the Horn consequences of its core. Tells whether that changed anything or is unfinished. */
  private saturate(node: Node): boolean {
    const { graph } = this.state;
    const core = this.cores.factsOf(node);
    const conceptType = this.cores.conceptTypeOf(core);
    if (conceptType && !conceptType.done) return true;
    const before = graph.size;
    if (conceptType) this.cores.apply(node, conceptType, core);
    this.blocking.setConceptType(node, conceptType);
    return graph.size > before || graph.clash !== undefined;
  }

  /** Goes back to the nodes that were passed over and turn out not to be blocked. Tells whether one had work left. */
  private resumeUnblocked(expanded: Uint8Array): boolean {
    const { graph, agenda } = this.state;
    const unblocked = new Set(this.skipped.view().filter((node) => expanded[node] === 1));
    let hasWork = false;
    for (const node of unblocked) {
      // Woken first, so that a decision made here is taken up again if it fails.
      agenda.wake(node);
      if (hasWork) continue;
      const { epoch } = graph;
      hasWork = this.applyRules(node);
      if (graph.epoch !== epoch) break;
      if (!hasWork) agenda.cursor++;
    }
    return hasWork;
  }

  private decide(node: Node, operand: number, kind: number): void {
    const { graph } = this.state;
    this.choices.push(this.progress());
    const decision = graph.add(node, operand, kind, Flag.Decision);
    if (kind >= 0) graph.add(kind, inverse(operand), node, 0, decision);
  }

  private bookmark(): () => void {
    const [progress, depth] = [this.progress(), this.choices.length];
    return () => {
      this.choices.length = depth;
      this.restore(progress);
    };
  }

  private progress(): ChoicePoint {
    const { graph, agenda } = this.state;
    return {
      decision: graph.size,
      nodeCount: graph.nodeCount,
      groupCount: graph.groupCount,
      propagated: this.propagation.cursor,
      agendaLength: agenda.entries.length,
      agendaCursor: agenda.cursor,
      skipped: this.skipped.length,
      wishesTried: this.wishesTried,
      visitsMade: this.visitsMade,
    };
  }

  /** Undoes the latest decision that the clash rests on, and derives its opposite. Tells whether there was one. */
  private backjump(clash: readonly Fact[]): boolean {
    const { graph } = this.state;
    this.observer?.(this.state);
    const culprit = this.conflicts.analyze(clash);
    if (!culprit) {
      this.clashSite = this.individualsAround(clash);
      return false;
    }
    const { decision, reasons, traced } = culprit;
    const [node, kind] = [graph.node(decision), graph.kind(decision)];
    const operand = kind === Kind.Inhabited ? this.sorts.blame(decision, traced) : graph.operand(decision);
    this.learning?.learn(clash, decision);
    if (this.headway.isStuck(graph.size)) {
      const deeper = this.pigeonholes.clashAt(node);
      if (deeper) return this.backjump(deeper);
      if (this.startOver(decision)) return true;
    }
    let choice = this.choices.pop() as ChoicePoint;
    while (choice.decision > decision) choice = this.choices.pop() as ChoicePoint;
    // Wishes that clash with each other late are not tried again and again: the rest wait for another run.
    this.setbacks += 1 + this.wishesTried - choice.wishesTried;
    if (this.setbacks > 4 * this.wishes.length + 64 && choice.wishesTried < this.wishes.length)
      this.wishes = this.wishes.slice(0, choice.wishesTried + 1);
    this.restore(choice);
    this.refute(node, operand, kind, reasons);
    return true;
  }

  /** Starts learning, or undoes the decisions that the recent clashes involved. Tells whether it undid any. */
  private startOver(culprit: Fact): boolean {
    const { state, choices, learning } = this;
    this.learning ??= new Learning(state, (...choice) => this.decide(...choice), this.existentials, this.atomCount);
    const first = choices.findIndex(
      ({ decision, wishesTried }) =>
        wishesTried >= this.wishes.length && learning?.isInvolved(state.graph.node(decision)),
    );
    if (first < 0 || choices[first].decision > culprit) return false;
    this.restore(choices.splice(first)[0]);
    this.learning.startOver();
    return true;
  }

  private refute(node: Node, operand: number, kind: number, reasons: readonly Fact[]): void {
    const { state } = this;
    if (kind === Kind.Inhabited || kind >= 0) {
      if (kind >= 0) state.graph.derive(node, kind, unlinked(operand), 0, reasons);
      else state.graph.derive(node, operand, Kind.Uninhabited, 0, reasons);
      return;
    }
    const twins = Refutation.twinsOf(state, node);
    if (kind === Kind.Equal) {
      new Refutation(state, reasons).separate([node, operand], [twins, Refutation.twinsOf(state, operand)]);
      return;
    }
    const opposite = kind === Kind.Positive ? Kind.Negative : Kind.Positive;
    if (kind === Kind.Positive) this.branching.penalize(operand);
    state.graph.derive(node, operand, opposite, 0, reasons);
    if (kind === Kind.Positive) this.valueSymmetry.extend(node, operand, reasons);
    const alike = twins.length > 0 ? twins : Refutation.peersOf(state, node, reasons);
    if (alike.length > 0) new Refutation(state, reasons).extendLiteral(node, alike, operand, opposite);
  }

  private restore(choice: ChoicePoint): void {
    const { graph, agenda } = this.state;
    graph.truncate(choice.decision);
    graph.nodeCount = choice.nodeCount;
    graph.groupCount = choice.groupCount;
    this.blocking.truncate(choice.nodeCount);
    this.learning?.truncate(choice.decision, choice.nodeCount);
    this.propagation.cursor = choice.propagated;
    agenda.entries.length = choice.agendaLength;
    agenda.cursor = choice.agendaCursor;
    this.skipped.length = choice.skipped;
    this.wishesTried = choice.wishesTried;
    this.visitsMade = choice.visitsMade;
    this.series = undefined;
  }

  private individualsAround(facts: readonly Fact[]): Individual[] {
    const { graph } = this.state;
    const individuals = new Set<Individual>();
    for (const fact of facts) {
      const node = graph.individualAbove(graph.node(fact));
      if (node !== NO_NODE) individuals.add(graph.individual(node));
    }
    return [...individuals];
  }
}
