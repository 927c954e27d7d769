import type { TermId } from '../../src/rdf/term-id.js';
import type { AtomRules, ClauseSet } from '../../src/reasoner/clauses/clause-set.js';
import { inverse, type Role } from '../../src/reasoner/clauses/roles.js';
import { type Individual, NO_EDGE, type Target, targetLiteral } from '../../src/reasoner/saturation/individuals.js';
import type { Saturation } from '../../src/reasoner/saturation/saturation.js';
import type { Fact } from '../../src/reasoner/tableau/graph.js';
import { Flag, Kind } from '../../src/reasoner/tableau/graph.js';
import type { State } from '../../src/reasoner/tableau/state.js';

type Range = Pick<AtomRules, 'values' | 'value' | 'excludes'>;

/**
 * A search that derives nothing about any individual but its own sees no more than that one's type, the types of its
 * neighbours, and which ranges its values lie in. Individuals that agree on these get the same answers.
 */
export class Likeness {
  private readonly saturation: Saturation;
  private readonly clauses: ClauseSet;
  /** The roles along which it matters how many neighbours there are, and which edges share one. */
  private readonly isCounted: Uint8Array;
  /** The roles of which some rule looks at the far end. */
  private readonly isRead: Uint8Array;
  private readonly ranges: Range[];
  /** The keys of the values that are a range by themselves. */
  private readonly singled: Set<string>;
  private uses: Map<TermId, number> | undefined;
  private readonly numbers = new Map<string, number>();

  constructor(saturation: Saturation, isRelevant: Uint8Array) {
    this.saturation = saturation;
    const { clauses } = saturation;
    const { roles } = clauses;
    this.clauses = clauses;
    this.isCounted = new Uint8Array(roles.count);
    this.isRead = new Uint8Array(roles.count);
    const [counted, read] = [new Set<Role>(), new Set<Role>()];
    const fillers = new Set<Range>();
    for (const { atLeast, universals, test } of clauses.atoms) {
      if (atLeast) (atLeast.count > 1 ? counted : read).add(atLeast.role);
      if (atLeast) fillers.add(clauses.atoms[atLeast.filler]);
      for (let at = 0; at < universals.length; at += 2) {
        if (isRelevant[universals[at + 1]] !== 0 || roles.isData(universals[at])) read.add(universals[at]);
        fillers.add(clauses.atoms[universals[at + 1]]);
      }
      if (test) fillers.add({ values: test.inside, value: undefined, excludes: [] });
    }
    for (const [role, { atMosts, disjoint }] of clauses.statedEdgeRules()) {
      if (atMosts.length + disjoint.length > 0) counted.add(role).add(inverse(role));
    }
    for (const role of counted) for (const sub of roles.below(role)) this.isCounted[sub] = this.isRead[sub] = 1;
    for (const role of read) for (const sub of roles.below(role)) this.isRead[sub] = 1;
    this.ranges = [...fillers].filter(({ values, value }) => values && !value);
    this.singled = new Set([...fillers].flatMap(({ value }) => value?.key ?? []));
  }

  /** Whether it matters how many neighbours there are along a role. */
  counts(role: Role): boolean {
    return this.isCounted[role] === 1;
  }

  signature(individual: Individual): string {
    const { saturation } = this;
    const { individuals } = saturation;
    const features: number[] = [];
    const counted: string[] = [];
    let rolesByTarget: Map<Target, Role[]> | undefined;
    for (let edge = individuals.firstEdge(individual); edge !== NO_EDGE; edge = individuals.nextEdge(edge)) {
      const role = individuals.role(edge);
      if (!this.isRead[role]) continue;
      let target = individuals.target(edge);
      if (this.isCounted[role]) {
        if (target < 0) target = ~saturation.program.literals.canonical(targetLiteral(target));
        rolesByTarget ??= new Map();
        rolesByTarget.set(target, [...(rolesByTarget.get(target) ?? []), role]);
      }
      const feature = this.describe(individual, target) * this.clauses.roles.count + role;
      if (!features.includes(feature)) features.push(feature);
    }
    for (const [target, own] of rolesByTarget ?? []) {
      counted.push(
        `${this.describe(individual, target)}:${[...new Set(own)].sort()}:${target < 0 ? '' : [...individuals.groupsOf(target)]}`,
      );
    }
    const groups = this.clauses.hasNominals || rolesByTarget ? [...individuals.groupsOf(individual)] : '';
    return `${saturation.typeOf(individual).closure} ${groups} ${features.sort((a, b) => a - b)} ${counted.sort().join(' ')}`;
  }

  /** Whether a graph has new facts only about this individual, unnamed elements and nominals, and none for a key. */
  staysLocal(state: State, individual: Individual): boolean {
    const { graph } = state;
    const { saturation } = this;
    for (let fact = 1; fact < graph.size; fact++) {
      if (graph.is(fact, Flag.Given)) continue;
      const [kind, operand, owner] = [graph.kind(fact), graph.operand(fact), graph.individual(graph.node(fact))];
      if (owner >= 0 && owner !== individual && saturation.typeOf(owner).nominals.length === 0) return false;
      if (kind === Kind.Equal && owner >= 0 && graph.individual(operand) >= 0) return false;
      if (isForKey(state, fact)) return false;
    }
    return true;
  }

  private describe(individual: Individual, target: Target): number {
    if (target === individual) return 0;
    return target >= 0
      ? this.saturation.typeOf(target).closure * 2 + 2
      : this.describeValue(targetLiteral(target)) * 2 + 1;
  }

  /** Whether the data has a value, which is given in its canonical spelling, only once. */
  isUnique(value: TermId): boolean {
    if (!this.uses) {
      const { individuals, program } = this.saturation;
      this.uses = new Map();
      for (const individual of individuals.representatives()) {
        for (let edge = individuals.firstEdge(individual); edge !== NO_EDGE; edge = individuals.nextEdge(edge)) {
          if (individuals.target(edge) >= 0) continue;
          const own = program.literals.canonical(targetLiteral(individuals.target(edge)));
          this.uses.set(own, (this.uses.get(own) ?? 0) + 1);
        }
      }
    }
    return this.uses.get(value) === 1;
  }

  /** The same number for literals that lie in the same ranges. */
  describeValue(literal: TermId): number {
    const { ranges, singled, numbers } = this;
    if (ranges.length + singled.size === 0 && !this.clauses.hasAtMosts) return 0;
    const value = this.saturation.program.literals.value(literal);
    const memberships = ranges.map(
      ({ values, excludes }) => Number(values?.has(value)) + 2 * Number(excludes.includes(value.key)),
    );
    const description = `${value.opaque}${memberships.join('')} ${singled.has(value.key) ? value.key : ''}`;
    if (!numbers.has(description)) numbers.set(description, numbers.size);
    return numbers.get(description) as number;
  }
}

/** Whether the fact is an edge that a key compares, or the class that a key is for. */
export function isForKey({ graph, clauses }: State, fact: Fact): boolean {
  const [kind, operand] = [graph.kind(fact), graph.operand(fact)];
  if (kind >= 0) return clauses.onEdge(operand).keys.length > 0;
  return kind === Kind.Positive && clauses.keys.some(({ guard }) => guard === operand);
}
