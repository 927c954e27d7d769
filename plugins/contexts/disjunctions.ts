import { appendTo } from '../../src/base/multimap.js';
import type { Pace } from '../../src/base/pace.js';
import { UnionFind } from '../../src/base/union-find.js';
import { type TermId, TermKind } from '../../src/rdf/term-id.js';
import type { Facts } from '../../src/reasoner/results.js';
import type { ConceptType } from '../../src/reasoner/saturation/concept-type.js';
import { type Conflicts, findConflicts } from './conflicts.js';
import type { Denials, OpenFact } from './denials.js';
import type { Outlet, Source } from './source.js';
import type { Uncertainty } from './uncertainty.js';

/** Individuals whose choices may bind each other, and what bridges would carry of them if it held. */
export interface Cluster {
  /** Those of them that have counterparts. */
  readonly correspondents: readonly TermId[];
  /** The minimal sets of facts of which one must hold, though none need. */
  readonly disjunctions: readonly (readonly OpenFact[])[];
  readonly isComplete: boolean;
}

/** The most facts among which disjunctions that span several individuals are sought. */
const MAX_JOINT_FACTS = 600;

/** Finds the disjunctions that hold of a source's individuals, in the classes and properties that it has bridges for. */
export class Disjunctions {
  private readonly facts: Facts;
  private readonly outlets: readonly Outlet[];
  private readonly byType = new Map<ConceptType, Map<string, Conflicts>>();

  constructor(
    private readonly source: Source,
    private readonly uncertainty: Uncertainty,
    private readonly denials: Denials,
    private readonly pace: Pace,
  ) {
    this.facts = source.facts as Facts;
    this.outlets = source.outlets.filter(({ counterparts }) => counterparts.size > 0);
  }

  /** The clusters in which something that a bridge carries may be a matter of choice. */
  async *clusters(): AsyncIterable<Cluster> {
    const { denials, facts } = this;
    for (const { members, isLinked } of await this.components()) {
      if (this.pace.due(members.length)) await this.pace.breathe();
      const correspondents = members.filter((member) => this.outletsOf(member).length > 0);
      const isOpen = (member: TermId): boolean => facts.names(member).some((name) => denials.isOpen(name));
      if (correspondents.length === 0 || !members.some(isOpen)) continue;
      const cluster = await this.solve(members, correspondents, isLinked);
      if (cluster) yield { correspondents, ...cluster };
    }
  }

  private async solve(
    members: readonly TermId[],
    correspondents: readonly TermId[],
    isLinked: boolean,
  ): Promise<Omit<Cluster, 'correspondents'> | undefined> {
    const { denials, uncertainty } = this;
    const properties = [...new Set(this.outlets.flatMap(({ links }) => [...links.keys()]))].filter((name) =>
      uncertainty.hasOpenLinks(name),
    );
    const hasFewPairs = correspondents.length ** 2 * properties.length <= MAX_JOINT_FACTS;
    const open: OpenFact[] = [];
    const known: number[][] = [];
    let isComplete = true;
    for (const individual of correspondents) {
      const own = this.openClasses(individual);
      if (hasFewPairs) own.push(...this.openLinks(individual, individual, properties));
      const conflicts = await this.ofType(individual, own);
      for (const set of conflicts.sets) known.push(set.map((at) => open.length + at));
      isComplete &&= conflicts.isComplete;
      open.push(...own);
    }
    for (const individual of hasFewPairs && properties.length > 0 ? correspondents : []) {
      for (const value of correspondents)
        if (value !== individual) open.push(...this.openLinks(individual, value, properties));
    }
    if (open.length === 0 && hasFewPairs) return undefined;

    const pick = (items: readonly number[]): OpenFact[] => items.map((at) => open[at]);
    const disjunctions = known.map(pick);
    if (!isComplete || (!isLinked && !denials.isHard(members[0]))) return { disjunctions, isComplete };
    if (!hasFewPairs) {
      isComplete =
        known.length === 0 && !uncertainty.isFarReaching && (await denials.canDenyWithLinks(open, members, properties));
      if (isComplete) return { disjunctions, isComplete };
    }
    if (open.length > MAX_JOINT_FACTS) {
      return { disjunctions, isComplete: isComplete && known.length === 0 && (await denials.canDeny(open)) };
    }
    const joint = await findConflicts(open.length, denials.refuter(open), { known });
    return { disjunctions: [...disjunctions, ...joint.sets.map(pick)], isComplete: isComplete && joint.isComplete };
  }

  /** What follows from an individual's type alone, which is worked out once for all that look alike. */
  private async ofType(individual: TermId, open: readonly OpenFact[]): Promise<Conflicts> {
    if (open.length === 0 || !this.denials.isOpen(individual)) return { sets: [], isComplete: true };
    const type = this.denials.typeOf(individual);
    const known = this.byType.get(type) ?? new Map<string, Conflicts>();
    const key = open.map(({ name, value }) => (value === undefined ? name : -name)).join();
    const conflicts = known.get(key) ?? (await findConflicts(open.length, this.denials.refuterFor(type, open)));
    this.byType.set(type, known.set(key, conflicts));
    return conflicts;
  }

  private outletsOf(individual: TermId): Outlet[] {
    return this.outlets.filter(({ counterparts }) => counterparts.has(individual));
  }

  private openClasses(individual: TermId): OpenFact[] {
    const types = this.facts.types(individual);
    const names = new Set(this.outletsOf(individual).flatMap(({ into }) => [...into.keys()]));
    return [...names]
      .filter((name) => this.uncertainty.has(name) && !types.includes(name))
      .map((name) => ({ individual, name }));
  }

  private openLinks(individual: TermId, value: TermId, properties: readonly TermId[]): OpenFact[] {
    if (properties.length === 0) return [];
    const outlets = this.outletsOf(individual).filter(({ counterparts }) => counterparts.has(value));
    const names = new Set(properties.filter((name) => outlets.some(({ links }) => links.has(name))));
    this.facts.forEachLink(individual, (property, other) => other === value && names.delete(property));
    return [...names].map((name) => ({ individual, name, value }));
  }

  /** The individuals in groups that cannot affect each other. One `isLinked` if a link or a value can bind its choices. */
  private async components(): Promise<Iterable<{ members: TermId[]; isLinked: boolean }>> {
    const { facts, uncertainty } = this;
    const individuals = Array.from(facts.individuals as Iterable<TermId>);
    if (uncertainty.isGlobal) return [{ members: individuals, isLinked: true }];
    const { terms } = this.source.ontology.dataset;
    const parts = new UnionFind(terms.size);
    const linked = new Set<TermId>();
    for (const individual of uncertainty.crossed.size > 0 ? individuals : []) {
      if (this.pace.due(16)) await this.pace.breathe();
      facts.forEachLink(individual, (property, value) => {
        if (!uncertainty.crossed.has(property)) return;
        linked.add(individual);
        if (terms.kind(value) !== TermKind.Literal) parts.join(individual, value);
      });
    }
    const groups = new Map<number, TermId[]>();
    for (const individual of individuals) appendTo(groups, parts.find(individual), individual);
    return Array.from(groups.values(), (members) => ({ members, isLinked: members.some((each) => linked.has(each)) }));
  }
}
