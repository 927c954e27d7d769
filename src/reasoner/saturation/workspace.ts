import { grown, IntList } from '../../base/int-list.js';
import { type Atom, BOTTOM, type Clause, type ClauseSet, type Restriction, TOP } from '../clauses/clause-set.js';
import { inverse, type Role } from '../clauses/roles.js';
import { NO_ITEMS } from './outline.js';

/** The label that is being closed under the clauses, laid out for constant-time lookups. */
export class Workspace {
  readonly members = new IntList();
  atLeasts: Restriction[] = [];
  loops: Role[] = [];
  nominals: Atom[] = [];
  /** The clauses whose rarest premise holds, and that neither fired nor are satisfied. */
  private waiting: Clause[] = [];
  private readonly clauses: ClauseSet;
  private stamp = 0;
  private atomStamps: Int32Array = new Int32Array(0);
  private processed = 0;
  // For each role, a linked list of the fillers of the label's universals.
  private readonly roleStamps: Int32Array;
  private readonly firstFiller: Int32Array;
  private readonly fillers = new IntList();

  constructor(clauses: ClauseSet) {
    this.clauses = clauses;
    this.roleStamps = new Int32Array(clauses.roles.count);
    this.firstFiller = new Int32Array(clauses.roles.count);
  }

  load(label: Int32Array): void {
    const count = this.clauses.atoms.length;
    if (this.atomStamps.length < count) this.atomStamps = grown(this.atomStamps, count);
    this.stamp++;
    this.members.length = 0;
    this.fillers.length = 0;
    this.processed = 0;
    this.atLeasts = [];
    this.loops = [];
    this.nominals = [];
    this.waiting = [];
    for (let at = 0; at < label.length; at++) this.add(label[at]);
  }

  has(atom: Atom): boolean {
    return this.atomStamps[atom] === this.stamp;
  }

  add(atom: Atom): void {
    if (this.atomStamps[atom] === this.stamp) return;
    this.atomStamps[atom] = this.stamp;
    this.members.push(atom);
  }

  addAll(atoms: ArrayLike<Atom>): void {
    for (let at = 0; at < atoms.length; at++) this.add(atoms[at]);
  }

  /** Whether atoms were added since `close`. */
  get hasNews(): boolean {
    return this.processed < this.members.length;
  }

  close(): void {
    while (this.hasNews && !this.has(BOTTOM)) {
      while (this.hasNews) this.take(this.members.items[this.processed++]);
      this.fireClauses();
      if (this.loops.length > 0) this.followLoops();
    }
  }

  /** The disjunctions whose premises hold and none of whose conclusions does. */
  undecided(): Clause[] {
    return this.waiting.filter(
      (clause) => clause.head.length > 1 && this.hasAll(clause.body) && !this.satisfies(clause),
    );
  }

  /** Looks from the shorter side: each member of a long enumeration has its disjunction. */
  private satisfies(clause: Clause): boolean {
    if (clause.head.length <= this.members.length) return clause.head.some((atom) => this.has(atom));
    return this.members.view().some((atom) => this.clauses.atoms[atom].inHead.includes(clause));
  }

  /** Appends what the label's universals say of any `role` neighbour. */
  collectTransfer(role: Role, into: Atom[]): void {
    const { items } = this.fillers;
    const above = this.fillers.length > 0 ? this.clauses.roles.above(role) : NO_ITEMS;
    for (let next = 0; next < above.length; next++) {
      const sup = above[next];
      if (this.roleStamps[sup] !== this.stamp) continue;
      for (let at = this.firstFiller[sup]; at >= 0; at = items[at + 1]) into.push(items[at]);
    }
  }

  private hasAll(atoms: readonly Atom[]): boolean {
    for (let at = 0; at < atoms.length; at++) if (!this.has(atoms[at])) return false;
    return true;
  }

  private take(atom: Atom): void {
    const rules = this.clauses.atoms[atom];
    const { implies, watched, universals } = rules;
    for (let at = 0; at < implies.length; at++) this.add(implies[at]);
    for (let at = 0; at < watched.length; at++) this.waiting.push(watched[at]);
    for (let at = 0; at < universals.length; at += 2) {
      const role = universals[at];
      const next = this.roleStamps[role] === this.stamp ? this.firstFiller[role] : -1;
      this.roleStamps[role] = this.stamp;
      this.firstFiller[role] = this.fillers.length;
      this.fillers.push(universals[at + 1]);
      this.fillers.push(next);
    }
    if (rules.atLeast) this.atLeasts.push(rules.atLeast);
    if (rules.nominal !== undefined) this.nominals.push(atom);
    if (rules.self !== undefined) this.loops.push(rules.self, inverse(rules.self));
  }

  /** A₁ ⊓ … ⊓ Aₙ ⊑ B, A₁(x), …, Aₙ(x) ⟹ B(x) */
  private fireClauses(): void {
    const { waiting } = this;
    let kept = 0;
    for (let at = 0; at < waiting.length; at++) {
      const clause = waiting[at];
      if (clause.head.length > 1 || !this.hasAll(clause.body)) waiting[kept++] = clause;
      else this.add(clause.head.length === 0 ? BOTTOM : clause.head[0]);
    }
    waiting.length = kept;
  }

  /** A ⊑ ∃R.Self makes the element its own neighbour. */
  private followLoops(): void {
    const { clauses, loops } = this;
    const received: Atom[] = [];
    for (const role of loops) {
      this.collectTransfer(role, received);
      this.addAll(clauses.onEdge(role).range);
      this.addAll(clauses.onEdge(role).loopAtoms);
    }
    this.addAll(received);
    this.add(clauses.areDisjoint(loops) ? BOTTOM : TOP);
  }
}
