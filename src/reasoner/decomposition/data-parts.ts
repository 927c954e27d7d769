import { PairMap } from '../../base/pair-map.js';
import { UnionFind } from '../../base/union-find.js';
import { TermKind } from '../../rdf/term-id.js';
import type { Atom } from '../clauses/clause-set.js';
import { chainedRoles, type Program } from '../clauses/compile.js';
import { inverse, type Role } from '../clauses/roles.js';
import type { ConceptType } from '../saturation/concept-type.js';
import { type Individual, NO_EDGE, type Target, targetLiteral } from '../saturation/individuals.js';
import { alphabetOf } from '../saturation/paths.js';
import type { Saturation } from '../saturation/saturation.js';
import { farReachingAtoms, firstDataRole } from './far-reach.js';

/** For each role, whether an edge of it can tell one end anything but a domain or a range, or be part of a path. */
function tellingRoles(program: Program): Uint8Array {
  const { clauses } = program;
  const { roles, chains } = clauses;
  const isTelling = alphabetOf(roles, [
    ...chainedRoles(program).map((role) => chains.automaton(role)),
    ...chains.irregular.map((chain) => chains.sequence(chain.roles)),
  ]);
  const quantified = new Set<Role>();
  for (const { universals } of clauses.atoms)
    for (let at = 0; at < universals.length; at += 2) quantified.add(universals[at]);
  for (const sup of quantified) for (const role of roles.below(sup)) isTelling[role] = 1;
  for (let role = 0; role < roles.count; role++)
    if (isTelling[role] || clauses.isConstrained(role)) isTelling[role] = isTelling[inverse(role)] = 1;
  return isTelling;
}

/**
 * The individuals, split into parts that cannot affect each other: models of the parts, side by side, are a model of the
 * whole. An edge that tells nothing may run between two parts, and then belongs to both.
 */
export class DataParts {
  /** Parts are numbered in the order of their first individuals. */
  readonly count: number;
  readonly farReaching: ReadonlySet<Atom>;
  /** The part of all that can reach a nominal, or match a key from afar. Such classes depend on it too. */
  readonly farPart: number | undefined;
  private readonly numbers: Int32Array;
  private readonly joined: UnionFind;

  constructor(private readonly saturation: Saturation) {
    const { individuals, program } = saturation;
    const representatives = individuals.representatives();
    const isTelling = tellingRoles(program);
    this.joined = new UnionFind(individuals.count);
    this.farReaching = farReachingAtoms(program);
    this.forEachEdge(representatives, (source, role, target) => {
      if (target >= 0 && isTelling[role]) this.joined.join(source, target);
    });
    // A rule can join any two.
    if (program.clauses.rules.length > 0)
      for (const each of representatives) this.joined.join(representatives[0], each);
    this.joinByKeyValues(representatives);
    const far = this.joinFarReaching(representatives);
    this.joinMergeableEnds(representatives, far);

    let count = 0;
    this.numbers = new Int32Array(individuals.count).fill(-1);
    for (const individual of representatives) {
      const root = this.joined.find(individual);
      if (this.numbers[root] < 0) this.numbers[root] = count++;
    }
    this.count = count;
    this.farPart = far === undefined ? undefined : this.of(far);
  }

  of(individual: Individual): number {
    return this.numbers[this.joined.find(this.saturation.individuals.find(individual))];
  }

  private forEachEdge(
    sources: readonly Individual[],
    visit: (source: Individual, role: Role, target: Target) => void,
  ): void {
    const { individuals } = this.saturation;
    for (const source of sources) {
      for (let edge = individuals.firstEdge(source); edge !== NO_EDGE; edge = individuals.nextEdge(edge))
        visit(source, individuals.role(edge), individuals.target(edge));
    }
  }

  private joinByKeyValues(representatives: readonly Individual[]): void {
    const { clauses, program } = this.saturation;
    if (clauses.keys.length === 0) return;
    const firstOwners = new PairMap();
    this.forEachEdge(representatives, (source, role, target) => {
      for (const key of target < 0 ? clauses.onEdge(role).keys : []) {
        const compared = firstDataRole(program, key);
        if (compared === undefined || !clauses.roles.isSub(role, compared)) continue;
        const value = program.literals.canonical(targetLiteral(target));
        if (!firstOwners.add(key.id, value, source)) this.joined.join(firstOwners.get(key.id, value), source);
      }
    });
  }

  /** Returns one of them. */
  private joinFarReaching(representatives: readonly Individual[]): Individual | undefined {
    const reaches = new Map<ConceptType, boolean>();
    let first: Individual | undefined;
    for (const individual of representatives) {
      const type = this.saturation.typeOf(individual);
      if (!reaches.has(type))
        reaches.set(
          type,
          type.label.some((atom) => this.farReaching.has(atom)),
        );
      if (!reaches.get(type)) continue;
      first ??= individual;
      this.joined.join(first, individual);
    }
    return first;
  }

  /** If both ends of an edge can have other names, a link may follow from what two parts know together. */
  private joinMergeableEnds(representatives: readonly Individual[], far: Individual | undefined): void {
    const { individuals, clauses, program } = this.saturation;
    const { terms } = program.ontology.dataset;
    const { joined } = this;
    const mayMerge = new Uint8Array(individuals.count);
    for (const individual of representatives) {
      const isFar = far !== undefined && joined.find(individual) === joined.find(far);
      if (isFar || individuals.hasEquals(individual)) mayMerge[individual] = 1;
    }
    this.forEachEdge(representatives, (source, role, target) => {
      const { keys } = clauses.onEdge(role);
      if (keys.length > 0 || (target >= 0 && (clauses.isConstrained(role) || clauses.isConstrained(inverse(role)))))
        mayMerge[source] = 1;
    });
    // A blank node cannot be shared between documents.
    const isUnnamed = (individual: Individual): boolean => terms.kind(individuals.term(individual)) !== TermKind.Iri;
    const hasUnnamed = (individual: Individual): boolean =>
      individuals.hasEquals(individual) ? individuals.equalsOf(individual).some(isUnnamed) : isUnnamed(individual);
    const unnamed = new Set(representatives.filter(hasUnnamed));
    this.forEachEdge(representatives, (source, _, target) => {
      if (target >= 0 && ((mayMerge[source] && mayMerge[target]) || unnamed.has(source))) joined.join(source, target);
    });
  }
}
