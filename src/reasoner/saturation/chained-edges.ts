import type { Pace } from '../../base/pace.js';
import type { Automaton } from '../clauses/automaton.js';
import type { Role } from '../clauses/roles.js';
import { inverse } from '../clauses/roles.js';
import type { FactStore } from './edge-constraints.js';
import { NO_EDGE } from './individuals.js';
import type { Outline } from './outline.js';
import { alphabetOf, type PathGraph, PathSearch } from './paths.js';

/** The individuals and their edges, with the witnesses of their types hanging off them. */
export function knownGraph(store: FactStore): PathGraph {
  const { individuals } = store;
  return {
    size: individuals.count,
    outlineOf: (individual) => store.typeOf(individual),
    forEachEdge(isRead, visit) {
      for (let source = 0; source < individuals.count; source++) {
        for (let edge = individuals.firstEdge(source); edge !== NO_EDGE; edge = individuals.nextEdge(edge)) {
          if (!isRead[individuals.role(edge)]) continue;
          const target = individuals.target(edge);
          if (target >= 0) visit(source, individuals.role(edge), target);
        }
      }
    },
  };
}

/**
 * Stores as edges the links that no automaton can stand in for: those of irregular chains, and those that a key or a
 * rule reads through a transitive or chained property.
 */
export class ChainedEdges {
  /** Whether there may be a path that the last search did not meet. */
  isStale = true;
  private readonly rules: readonly { readonly automaton: Automaton; readonly role: Role }[];
  private readonly isRead: Uint8Array;
  private readonly detours = new Map<Outline, boolean>();

  constructor(private readonly facts: FactStore) {
    const { clauses } = facts.program;
    const { chains, keys, roles } = clauses;
    const ofKeys = keys.flatMap((key) => key.properties.flat()).filter((role) => !chains.isSimple(role));
    const read = new Set([...ofKeys, ...clauses.chainedRolesInRules()]);
    this.rules = [
      ...chains.irregular.map((chain) => ({ automaton: chains.sequence(chain.roles), role: chain.sup })),
      ...[...read].map((role) => ({ automaton: chains.automaton(role), role })),
    ];
    this.isRead = alphabetOf(
      roles,
      this.rules.map(({ automaton }) => automaton),
    );
  }

  noteEdge(role: Role): void {
    this.isStale ||= this.isRead[role] + this.isRead[inverse(role)] > 0;
  }

  noteType(type: Outline): void {
    this.isStale ||= this.rules.length > 0 && this.hasDetours(type);
  }

  async store(pace: Pace): Promise<void> {
    const { facts, rules } = this;
    if (rules.length === 0 || !this.isStale) return;
    const { roles, chains } = facts.program.clauses;
    const { revision } = facts;
    const search = new PathSearch(
      roles,
      knownGraph(facts),
      rules.map(({ automaton }) => automaton),
    );
    for (const source of facts.individuals.representatives()) {
      if (!search.hasEdges(source) && !this.hasDetours(facts.typeOf(source))) continue;
      for (const { automaton, role } of rules)
        search.forEachTarget(automaton, source, (target) => facts.addEdge(source, role, target));
      if (pace.due(16 * rules.length)) await pace.breathe();
    }
    // An automaton has already followed what its own edges stand for. An irregular chain has not.
    this.isStale = chains.irregular.length > 0 && facts.revision !== revision;
  }

  /** Whether a path can go down into one of a type's witnesses. */
  private hasDetours(type: Outline): boolean {
    if (!this.detours.has(type))
      this.detours.set(
        type,
        type.links.some((link) => link.roles.some((role) => this.isRead[role])),
      );
    return this.detours.get(type) as boolean;
  }
}
