import { grown, IntList } from '../../../src/base/int-list.js';
import type { Pace } from '../../../src/base/pace.js';
import type { TermId } from '../../../src/rdf/term-id.js';
import type { Atom } from '../../../src/reasoner/clauses/clause-set.js';
import { inverse, type Role } from '../../../src/reasoner/clauses/roles.js';
import { supposedIn } from '../../../src/reasoner/entailment/extension.js';
import type { ConceptType } from '../../../src/reasoner/saturation/concept-type.js';
import {
  type Individual,
  literalTarget,
  NO_EDGE,
  type Target,
  targetLiteral,
} from '../../../src/reasoner/saturation/individuals.js';
import type { Saturation } from '../../../src/reasoner/saturation/saturation.js';
import type { Predicate } from './relation.js';
import { Relation, Status } from './relation.js';

/** Mirrors the facts of a saturation that rules read or write, as relations that can be joined. */
export class Relations {
  readonly byAtom = new Map<Atom, Relation>();
  readonly byRole = new Map<Role, Relation>();
  /** Those that a question made up, and the hub of the top property. */
  private readonly outsiders: ReadonlySet<Individual>;
  private readonly ofType = new Map<ConceptType, Relation[]>();
  private readonly ofRole: Relation[][] = [];
  private readonly visited = new IntList();
  private taken = 0;
  private isVisited: Int32Array;
  /** For each individual, the newest edge that was taken in. Older ones follow it in the list. */
  private newestEdges: Int32Array;

  constructor(private readonly saturation: Saturation) {
    const { individuals, program } = saturation;
    const names = [...supposedIn(program.axioms), ...(program.hub === undefined ? [] : [program.hub])];
    this.outsiders = new Set(names.map((name) => individuals.lookup(name)));
    this.isVisited = new Int32Array(individuals.count);
    this.newestEdges = new Int32Array(individuals.count).fill(NO_EDGE);
  }

  get all(): Relation[] {
    return [...this.byAtom.values(), ...this.byRole.values()];
  }

  /** Ask for all relations before the first fact comes in. */
  of(predicate: Predicate): Relation {
    const [table, key] = 'atom' in predicate ? [this.byAtom, predicate.atom] : [this.byRole, predicate.role];
    if (!table.has(key)) table.set(key, new Relation(predicate));
    return table.get(key) as Relation;
  }

  /** The relations that an edge with this role is in. */
  above(role: Role): readonly Relation[] {
    this.ofRole[role] ??= this.saturation.clauses.roles.above(role).flatMap((sup) => this.byRole.get(sup) ?? []);
    return this.ofRole[role];
  }

  /** Whether a variable can stand for a representative. */
  isInData(individual: Individual): boolean {
    const { outsiders } = this;
    return outsiders.size === 0 || !outsiders.has(individual) || !outsiders.has(this.insider(individual));
  }

  /** The name of an individual of the data, or the literal. */
  termOf(target: Target): TermId {
    return target < 0 ? targetLiteral(target) : this.saturation.individuals.term(this.insider(target));
  }

  visit(individual: Individual): void {
    if (individual >= this.isVisited.length) {
      this.isVisited = grown(this.isVisited, individual + 1);
      this.newestEdges = grown(this.newestEdges, individual + 1, NO_EDGE);
    }
    if (this.isVisited[individual] === 0) this.visited.push(individual);
    this.isVisited[individual] = 1;
  }

  forget(individual: Individual): void {
    for (const relation of this.byAtom.values()) relation.forget(individual);
    for (const relation of this.byRole.values()) relation.forget(individual);
  }

  /** Takes in the facts of the individuals that were visited. Returns false if it stopped to let the caller breathe. */
  catchUp(pace: Pace): boolean {
    const { individuals } = this.saturation;
    // In the order of the visits, which is mostly that of the edges in memory.
    while (this.taken < this.visited.length) {
      const individual = this.visited.items[this.taken++];
      this.isVisited[individual] = 0;
      if (individuals.find(individual) === individual && this.isInData(individual)) this.takeIn(individual);
      if (pace.due(1 + individuals.degree(individual))) return false;
    }
    this.visited.length = this.taken = 0;
    return true;
  }

  private takeIn(individual: Individual): void {
    const { individuals, program } = this.saturation;
    const type = this.saturation.typeOf(individual);
    if (type.label.length === 0) return;
    for (const relation of this.classesOf(type)) relation.add(individual, 0, 0, Status.Known, 0);
    // The other end of an edge is not visited when this one is merged.
    const hasEquals = individuals.hasEquals(individual);
    // A merge splices lists of edges, and an update takes edges out of them.
    const end = hasEquals || this.saturation.watcher ? NO_EDGE : this.newestEdges[individual];
    this.newestEdges[individual] = individuals.firstEdge(individual);
    let forwards: readonly Relation[] = [];
    for (let edge = individuals.firstEdge(individual), lastRole = -1; edge !== end; edge = individuals.nextEdge(edge)) {
      const role = individuals.role(edge);
      if (role !== lastRole) forwards = this.above(role);
      lastRole = role;
      if (forwards.length === 0 && !hasEquals) continue;
      const target = individuals.target(edge);
      if (target >= 0 && !this.isInData(target)) continue;
      for (let at = 0; at < forwards.length; at++) {
        const object = target < 0 ? literalTarget(program.literals.canonical(targetLiteral(target))) : target;
        forwards[at].add(individual, object, target, Status.Known, 0);
      }
      if (hasEquals && target >= 0)
        for (const relation of this.above(inverse(role))) relation.add(target, individual, individual, Status.Known, 0);
    }
  }

  private classesOf(type: ConceptType): Relation[] {
    let found = this.ofType.get(type);
    if (!found) {
      found = [...this.byAtom].flatMap(([atom, relation]) => (type.has(atom) ? relation : []));
      this.ofType.set(type, found);
    }
    return found;
  }

  private insider(individual: Individual): Individual {
    const { outsiders } = this;
    if (!outsiders.has(individual)) return individual;
    return this.saturation.individuals.equalsOf(individual).find((each) => !outsiders.has(each)) ?? individual;
  }
}
