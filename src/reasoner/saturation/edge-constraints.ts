import { appendTo } from '../../base/multimap.js';
import type { TermId } from '../../rdf/term-id.js';
import { type Restriction, TOP } from '../clauses/clause-set.js';
import type { Program } from '../clauses/compile.js';
import type { Role } from '../clauses/roles.js';
import type { AtomSet } from './atom-sets.js';
import type { ConceptType } from './concept-type.js';
import type { DataRules } from './data-rules.js';
import {
  type Individual,
  type Individuals,
  literalTarget,
  NO_EDGE,
  type Target,
  targetLiteral,
} from './individuals.js';
import type { Link } from './outline.js';

/** The part of the saturation that these rules read and add to. */
export interface FactStore {
  readonly program: Program;
  readonly individuals: Individuals;
  readonly data: DataRules;
  readonly revision: number;
  typeOf(individual: Individual): ConceptType;
  addAtom(individual: Individual, atom: number): void;
  addAtoms(individual: Individual, atoms: AtomSet): void;
  addEdge(source: Individual, role: Role, target: Target): void;
  equate(first: Individual, second: Individual): void;
  clash(individual: Individual): void;
}

/** The Horn rules that look at several edges of one individual, or that turn a witness into an edge. */
export class EdgeConstraints {
  private readonly store: FactStore;
  /** For each role, whether an edge of it is subject to one of these rules. */
  private readonly constrained: boolean[];
  private readonly isAnyConstrained: boolean;
  private readonly pinnedLinks = new Map<ConceptType, Link[]>();
  // Scratch space: restrictions with the neighbours that they count, and in which inspection each last counted one.
  private readonly limits: Restriction[] = [];
  private readonly counted: Target[] = [];
  private readonly lastCounted: Int32Array;
  private inspections = 0;

  constructor(store: FactStore) {
    this.store = store;
    const { clauses } = store.program;
    this.constrained = Array.from({ length: clauses.roles.count }, (_, role) => {
      const { atMosts, disjoint, loopAtoms } = clauses.onEdge(role);
      return atMosts.length + disjoint.length + loopAtoms.length > 0;
    });
    this.lastCounted = new Int32Array(clauses.restrictionCount);
    this.isAnyConstrained = this.constrained.includes(true);
  }

  apply(individual: Individual, type: ConceptType): void {
    const { store } = this;
    for (const atom of type.nominals) store.equate(individual, this.nominal(atom));
    for (const role of type.loops) store.addEdge(individual, role, individual);
    if (type.links.length > 0) for (const link of this.pinnedLinksOf(type)) this.pin(individual, link);
    if (this.isAnyConstrained) this.inspectEdges(individual, type);
  }

  private nominal(atom: number): Individual {
    const { individuals, program } = this.store;
    return individuals.find(individuals.lookup(program.clauses.atoms[atom].nominal as TermId));
  }

  private pinnedLinksOf(type: ConceptType): Link[] {
    const links = this.pinnedLinks.get(type) ?? type.links.filter((link) => !link.fresh);
    this.pinnedLinks.set(type, links);
    return links;
  }

  /** A witness that can only be a certain individual, or certain values, is an edge to them. */
  private pin(individual: Individual, link: Link): void {
    const { clauses, literals } = this.store.program;
    const { nominals, values } = link.target as ConceptType;
    if (nominals.length > 0) this.identify(individual, link, this.nominal(nominals[0]));
    if (!values) return;
    for (const { role, filler } of link.serves) {
      const { value } = clauses.atoms[filler];
      if (value) this.store.addEdge(individual, role, literalTarget(literals.spell(value)));
    }
    if (values.count(link.count + 1) > link.count) return;
    for (const value of values.sample(link.count))
      this.identify(individual, link, literalTarget(literals.spell(value)));
  }

  /** The link's witness is the target. */
  private identify(individual: Individual, link: Link, target: Target): void {
    const { store } = this;
    const witness = link.target as ConceptType;
    if (target >= 0) store.addAtoms(target, witness.closure);
    else if (store.data.violates(targetLiteral(target), witness.label)) store.clash(individual);
    for (const role of link.roles) if (!this.hasEdge(individual, role, target)) store.addEdge(individual, role, target);
  }

  /** Spares the table of derived edges most of those that are there already. It gives up on a long list. */
  private hasEdge(individual: Individual, role: Role, target: Target): boolean {
    const { individuals, program } = this.store;
    const { clauses, literals } = program;
    if (individuals.degree(individual) > 64) return false;
    const valueAt = (end: Target): number => (end < 0 ? ~literals.canonical(targetLiteral(end)) : end);
    for (let edge = individuals.firstEdge(individual); edge !== NO_EDGE; edge = individuals.nextEdge(edge)) {
      if (clauses.roles.isSub(individuals.role(edge), role) && valueAt(individuals.target(edge)) === valueAt(target))
        return true;
    }
    return false;
  }

  private inspectEdges(individual: Individual, type: ConceptType): void {
    const { store } = this;
    const { individuals, data } = store;
    const { clauses, literals } = store.program;
    const { limits, counted } = this;
    let size = 0;
    let isRepeated = false;
    let rolesByTarget: Map<Target, Role[]> | undefined;
    this.inspections++;
    for (let edge = individuals.firstEdge(individual); edge !== NO_EDGE; edge = individuals.nextEdge(edge)) {
      const role = individuals.role(edge);
      if (!this.constrained[role]) continue;
      const target = individuals.target(edge);
      const { atMosts, disjoint, loopAtoms } = clauses.onEdge(role);
      if (target === individual) for (const atom of loopAtoms) store.addAtom(individual, atom);
      if (disjoint.length > 0) {
        rolesByTarget ??= new Map();
        appendTo(rolesByTarget, target < 0 ? ~literals.canonical(targetLiteral(target)) : target, role);
      }
      for (const limit of atMosts) {
        if ((target >= 0 && limit.count > 1) || !type.has(limit.guard)) continue;
        const { filler } = limit;
        if (
          filler === TOP ||
          (target < 0 ? data.qualifies(role, targetLiteral(target), filler) : store.typeOf(target).has(filler))
        ) {
          isRepeated ||= this.lastCounted[limit.id] === this.inspections;
          this.lastCounted[limit.id] = this.inspections;
          limits[size] = limit;
          counted[size++] = target;
        }
      }
    }
    if (rolesByTarget)
      for (const roles of rolesByTarget.values()) if (clauses.areDisjoint(roles)) store.clash(individual);
    if (size === 0 || (!isRepeated && type.links.length === 0)) return;
    const targets = new Map<Restriction, Target[]>();
    for (let at = 0; at < size; at++) appendTo(targets, limits[at], counted[at]);
    for (const [limit, own] of targets) this.enforce(individual, type, limit, own);
  }

  /** A ⊑ ≤1 R.C, A(x), R(x, y), R(x, z), C(y), C(z) ⟹ y ≈ z, where y is known and z known or a witness. */
  private enforce(individual: Individual, type: ConceptType, limit: Restriction, targets: readonly Target[]): void {
    const { store } = this;
    let [known] = targets;
    if (known >= 0) for (const target of targets) store.equate(known, target);
    else if (targets.length > 1) {
      if (store.data.countDistinct(targets.map(targetLiteral)) > limit.count) store.clash(individual);
      known = targets.find((target) => !store.program.literals.value(targetLiteral(target)).opaque) ?? known;
    }
    if (limit.count > 1) return;
    for (const link of type.links) if (link.limits.includes(limit)) this.identify(individual, link, known);
  }
}
