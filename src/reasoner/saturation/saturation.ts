import { grown, IntList } from '../../base/int-list.js';
import type { Pace } from '../../base/pace.js';
import { PairMap } from '../../base/pair-map.js';
import type { Axiom } from '../../owl/axioms.js';
import type { Rule } from '../../owl/rules.js';
import { TermKind } from '../../rdf/term-id.js';
import { type Atom, type ClauseSet, NAMED, TOP } from '../clauses/clause-set.js';
import type { Program } from '../clauses/compile.js';
import { inverse, type Role } from '../clauses/roles.js';
import { Effort } from '../effort.js';
import { type AtomSet, type AtomSets, EMPTY_SET } from './atom-sets.js';
import { ChainedEdges } from './chained-edges.js';
import type { ConceptType } from './concept-type.js';
import { ConceptTypes } from './concept-types.js';
import { DataRules } from './data-rules.js';
import { EdgeConstraints } from './edge-constraints.js';
import { type Individual, type Individuals, NO_EDGE, type Target, targetLiteral } from './individuals.js';
import { KeyJoin } from './key-join.js';
import { type AssertedFacts, loadFacts } from './loading.js';

// What an individual in the queue is there for.
const [QUEUED, RESEND, BROKEN] = [1, 2, 4];

/** Hears of each step, to tell what an update changed. It may also take facts away. */
export interface Watcher {
  /** The rules were applied to a representative. */
  onVisit(individual: Individual, hasGrown: boolean): void;
  onEdge(source: Individual, role: Role, target: Target): void;
  onMerge(winner: Individual): void;
}

/** The part of a `RuleEngine` that works inside the fixpoint. */
export interface RuleFiring {
  /** The individual may have new atoms or edges. */
  visit(individual: Individual): void;
  /** The individual was merged away, or lost all its facts. */
  forget(individual: Individual): void;
  /** Fires the rules on what is new. The saturation must be at rest. */
  run(pace: Pace): Promise<void>;
  /** What is known by now follows from the ontology alone, and not from anything that a caller takes for granted. */
  seal(): void;
}

/** A rule comes with the means to apply it, so that it works in any ontology that is made of axioms. */
export type RuleAxiom = Axiom & Rule & { readonly startEngine: (saturation: Saturation) => Promise<RuleFiring> };

/**
 * The Horn fixpoint over the data. An individual's whole state is its type, a concept type, so the schema is reasoned
 * about once for each type and an edge costs two table lookups. Facts may be added at any time; `run` catches up.
 */
export class Saturation {
  readonly program: Program;
  readonly clauses: ClauseSet;
  readonly conceptTypes: ConceptTypes;
  readonly individuals: Individuals;
  readonly data: DataRules;
  readonly keys: KeyJoin;
  readonly effort: Effort;
  /** Where contradictions showed. Nothing more follows from such an individual, and the rest goes on. */
  readonly clashes: Individual[] = [];
  /** Changes whenever something new is derived. */
  revision = 0;
  watcher: Watcher | undefined;
  /** Set if the ontology has rules. */
  rules: RuleFiring | undefined;
  private readonly sets: AtomSets;
  private readonly constraints: EdgeConstraints;
  /** For each representative: its label, what is still to be added to it, and its flags. */
  private labels: Int32Array;
  private pending: Int32Array;
  private flags: Int32Array;
  private readonly unnamed: AtomSet;
  private readonly named: AtomSet;
  private queue = new IntList();
  private wave = new IntList();
  private position = 0;
  private finishedRevision = -1;
  private readonly equalities = new IntList();
  private readonly chainedEdges: ChainedEdges;
  private readonly domains: AtomSet[] = [];
  private readonly derivedEdges = new Map<Role, PairMap>();
  private readonly singletons = new PairMap();
  private readonly transfers = new PairMap();
  private readonly additions = new PairMap();

  private constructor(program: Program, asserted: AssertedFacts) {
    this.effort = new Effort(program.ontology.dataset);
    const conceptTypes = new ConceptTypes(program.clauses, this.effort);
    this.program = program;
    this.clauses = program.clauses;
    this.conceptTypes = conceptTypes;
    this.sets = conceptTypes.sets;
    this.individuals = asserted.individuals;
    const { count } = this.individuals;
    this.labels = new Int32Array(count);
    this.pending = new Int32Array(count);
    this.flags = new Int32Array(count);
    this.unnamed = this.sets.of([TOP]);
    this.named = program.clauses.keys.some((key) => key.source.namedOnly) ? this.sets.of([TOP, NAMED]) : this.unnamed;
    this.data = new DataRules(program.clauses, program.literals);
    this.keys = new KeyJoin(
      program,
      this.individuals,
      (individual) => this.typeOf(individual),
      (first, second) => this.equate(first, second),
    );
    this.constraints = new EdgeConstraints(this);
    this.chainedEdges = new ChainedEdges(this);
    // The empty label, of an individual that was not yet looked at, needs a concept type too.
    conceptTypes.of(EMPTY_SET);
    this.seed(asserted);
  }

  /** The fixpoint of a program's asserted facts. */
  static async of(program: Program, pace: Pace): Promise<Saturation> {
    const saturation = new Saturation(program, await loadFacts(program, pace));
    saturation.rules = await (program.clauses.rules[0]?.source as RuleAxiom | undefined)?.startEngine(saturation);
    await saturation.run(pace);
    saturation.rules?.seal();
    return saturation;
  }

  /** The type of a representative. */
  typeOf(individual: Individual): ConceptType {
    return this.conceptTypes.find(this.labels[individual]) as ConceptType;
  }

  addAtom(individual: Individual, atom: Atom): void {
    let set = this.singletons.get(atom, 0);
    if (set < 0) {
      set = this.sets.of([atom]);
      this.singletons.add(atom, 0, set);
    }
    this.addAtoms(this.individuals.find(individual), set);
  }

  /** Adds atoms to a representative. */
  addAtoms(individual: Individual, atoms: AtomSet): void {
    if (atoms === EMPTY_SET) return;
    const label = this.labels[individual];
    let news = label === EMPTY_SET ? atoms : this.additions.get(label, atoms);
    if (news < 0) {
      const type = this.typeOf(individual);
      news = this.sets.of(this.sets.atoms(atoms).filter((atom) => !type.has(atom)));
      this.additions.add(label, atoms, news);
    }
    if (news === EMPTY_SET) return;
    this.pending[individual] = this.sets.union(this.pending[individual], news);
    this.enqueue(individual, 0);
  }

  /** Adds an edge between representatives, or to a literal. */
  addEdge(source: Individual, role: Role, target: Target): void {
    if (this.watcher ? this.individuals.hasEdge(source, role, target) : !this.noteEdge(source, role, target)) return;
    this.link(source, role, target);
    this.resend(source);
    if (target >= 0) this.resend(target);
  }

  /** The same for a user's rule, which knows that there is no such edge yet. Only this edge carries any news. */
  addNewEdge(source: Individual, role: Role, target: Target): void {
    this.link(source, role, target);
    this.sendAlongNew(source, role, target);
    if (target >= 0) this.sendAlongNew(target, inverse(role), source);
  }

  /** Has all rules applied to a representative again. */
  resend(individual: Individual): void {
    this.enqueue(individual, RESEND);
  }

  /** Empties the label of an individual that has no equals, which may be new. Only for a `watcher` to call. */
  forget(individual: Individual): void {
    if (individual >= this.labels.length) {
      this.labels = grown(this.labels, individual + 1);
      this.pending = grown(this.pending, individual + 1);
      this.flags = grown(this.flags, individual + 1);
    }
    this.labels[individual] = this.pending[individual] = EMPTY_SET;
    this.flags[individual] = 0;
    this.keys.mayBeStale = true;
    this.rules?.forget(individual);
  }

  /** The atoms that an individual has for being one. */
  atomsOfName(individual: Individual): AtomSet {
    const term = this.individuals.term(individual);
    return this.program.ontology.dataset.terms.kind(term) === TermKind.Iri && term !== this.program.hub
      ? this.named
      : this.unnamed;
  }

  equate(first: Individual, second: Individual): void {
    if (this.individuals.find(first) === this.individuals.find(second)) return;
    this.equalities.push(first);
    this.equalities.push(second);
  }

  /** Notes a contradiction at a representative. */
  clash(individual: Individual): void {
    if (!(this.flags[individual] & BROKEN)) this.clashes.push(individual);
    this.flags[individual] |= BROKEN;
  }

  get isAtRest(): boolean {
    return this.equalities.length + this.queue.length + this.wave.length - this.position === 0;
  }

  async run(pace: Pace): Promise<void> {
    while (this.finishedRevision !== this.revision || !this.isAtRest) {
      while (!this.work(pace)) {
        const individual = this.position < this.wave.length ? this.wave.items[this.position] : undefined;
        const name = individual === undefined ? undefined : this.individuals.term(individual);
        await this.conceptTypes.pause(name && { kind: 'individual', name }, pace);
      }
      this.keys.joinCrowded();
      if (this.isAtRest && this.rules) await this.rules.run(pace);
      if (this.isAtRest) await this.chainedEdges.store(pace);
      if (this.isAtRest) this.finishedRevision = this.revision;
    }
  }

  /** Gives each individual what follows without looking at any other, so that most are closed only once. */
  private seed({ members, same, selfDifferent }: AssertedFacts): void {
    const { individuals, clauses } = this;
    for (let individual = 0; individual < individuals.count; individual++) {
      this.addAtoms(individual, this.atomsOfName(individual));
      for (
        let edge = individuals.firstEdge(individual), last = -1;
        edge !== NO_EDGE;
        edge = individuals.nextEdge(edge)
      ) {
        const role = individuals.role(edge);
        if (role !== last) this.addAtoms(individual, this.domainOf(role));
        last = role;
        if (clauses.roles.isData(role)) this.testLiteral(individual, role, individuals.target(edge));
      }
    }
    for (let at = 0; at < members.length; at += 2) this.addAtom(members.items[at], members.items[at + 1]);
    for (let at = 0; at < same.length; at += 2) this.equate(same[at], same[at + 1]);
    for (const individual of selfDifferent) this.clash(individual);
  }

  private link(source: Individual, role: Role, target: Target): void {
    this.individuals.addEdge(source, role, target);
    this.watcher?.onEdge(source, role, target);
    this.chainedEdges.noteEdge(role);
    if (target >= 0) return;
    this.addAtoms(source, this.domainOf(role));
    this.testLiteral(source, role, target);
  }

  private domainOf(role: Role): AtomSet {
    this.domains[role] ??= this.sets.of(this.clauses.onEdge(inverse(role)).range);
    return this.domains[role];
  }

  private sendAlongNew(source: Individual, role: Role, target: Target): void {
    this.deliver(source, this.messageOf(this.typeOf(source), role), target);
    this.enqueue(source, 0);
    this.rules?.visit(source);
  }

  /** Tells whether the edge was not derived before. */
  private noteEdge(source: Individual, role: Role, target: Target): boolean {
    const derived = this.derivedEdges.get(role) ?? new PairMap();
    this.derivedEdges.set(role, derived);
    return derived.add(source, target);
  }

  private testLiteral(individual: Individual, role: Role, target: Target): void {
    for (const atom of this.data.recognizedBy(role, targetLiteral(target))) this.addAtom(individual, atom);
  }

  private enqueue(individual: Individual, purpose: number): void {
    if (!(this.flags[individual] & QUEUED)) this.queue.push(individual);
    this.flags[individual] |= QUEUED | purpose;
    this.revision++;
  }

  /** Returns false if it stopped to let the caller breathe. */
  private work(pace: Pace): boolean {
    const { conceptTypes, individuals, equalities, flags, labels, pending } = this;
    if (!conceptTypes.drain(pace)) return false;
    let hasWorked = false;
    while (!this.isAtRest) {
      while (equalities.length > 0) this.merge(individuals.find(equalities.pop()), individuals.find(equalities.pop()));
      if (this.position === this.wave.length) {
        [this.wave, this.queue] = [this.queue, this.wave];
        this.queue.length = this.position = 0;
        continue;
      }
      const individual = this.wave.items[this.position];
      if (individuals.find(individual) !== individual || flags[individual] & BROKEN) {
        this.position++;
        continue;
      }
      if (pace.due(1 + individuals.degree(individual)) && hasWorked) return false;
      hasWorked = true;
      const closed = conceptTypes.of(this.sets.union(labels[individual], pending[individual]));
      if (!closed.done && !conceptTypes.drain(pace)) return false;
      const mustSend = closed.closure !== labels[individual] || (flags[individual] & RESEND) !== 0;
      this.watcher?.onVisit(individual, closed.closure !== labels[individual]);
      this.position++;
      flags[individual] = 0;
      pending[individual] = EMPTY_SET;
      labels[individual] = closed.closure;
      const type = this.typeOf(individual);
      if (type.clash) this.clash(individual);
      else this.apply(individual, type, mustSend);
    }
    return true;
  }

  private apply(individual: Individual, type: ConceptType, mustSend: boolean): void {
    const { clauses } = this;
    if (mustSend) {
      this.send(individual, type);
      this.rules?.visit(individual);
      this.chainedEdges.noteType(type);
    }
    this.constraints.apply(individual, type);
    if (this.flags[individual] & BROKEN) return;
    for (const key of clauses.keys) {
      if (type.has(key.guard)) this.keys.enter(individual, key);
    }
  }

  /** A ⊑ ∀R.B, A(x), R(x, y) ⟹ B(y) */
  private send(individual: Individual, type: ConceptType): void {
    const { individuals } = this;
    let lastRole = -1;
    let message = 0;
    for (let edge = individuals.firstEdge(individual); edge !== NO_EDGE; edge = individuals.nextEdge(edge)) {
      const role = individuals.role(edge);
      if (role !== lastRole) message = this.messageOf(type, role);
      lastRole = role;
      if (message !== 0) this.deliver(individual, message, individuals.target(edge));
    }
  }

  private deliver(source: Individual, message: number, target: Target): void {
    if (target >= 0) {
      this.addAtoms(target, message >> 1);
      if (message & 1) this.enqueue(target, 0);
    } else if (message !== 0 && this.data.violates(targetLiteral(target), this.sets.atoms(message >> 1)))
      this.clash(source);
  }

  /** Twice the set that a type sends along a role, plus one if the neighbour's at-mosts or keys look at the type. */
  private messageOf(type: ConceptType, role: Role): number {
    let message = this.transfers.get(type.closure, role);
    if (message < 0) {
      const { clauses } = this;
      const { atMosts, keys } = clauses.onEdge(inverse(role));
      const isWatched =
        atMosts.some(({ filler }) => filler !== TOP && type.has(filler)) ||
        (type.has(NAMED) && keys.some((key) => key.source.namedOnly));
      message = this.sets.of([...type.transfer(clauses, role), ...clauses.onEdge(role).range]) * 2 + Number(isWatched);
      this.transfers.add(type.closure, role, message);
    }
    return message;
  }

  private merge(first: Individual, second: Individual): void {
    if (first === second) return;
    const { individuals, flags } = this;
    const [winner, loser] = individuals.degree(first) >= individuals.degree(second) ? [first, second] : [second, first];
    // Whoever has the loser as a key value now has another tuple.
    for (let edge = individuals.firstEdge(loser); edge !== NO_EDGE; edge = individuals.nextEdge(edge)) {
      if (this.clauses.onEdge(inverse(individuals.role(edge))).keys.length > 0)
        this.enqueue(individuals.target(edge), 0);
    }
    const mayBeEqual = individuals.merge(winner, loser);
    this.watcher?.onMerge(winner);
    this.rules?.forget(loser);
    this.chainedEdges.isStale = true;
    flags[winner] |= flags[loser] & BROKEN;
    if (!mayBeEqual) this.clash(winner);
    this.addAtoms(winner, this.sets.union(this.labels[loser], this.pending[loser]));
    this.enqueue(winner, RESEND);
  }
}
