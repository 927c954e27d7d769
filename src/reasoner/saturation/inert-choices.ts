import { type Atom, BOTTOM, type Clause, type ClauseSet } from '../clauses/clause-set.js';
import type { ConceptType } from './concept-type.js';

/** A choice with more consequences than this is not followed. */
const MAX_CONSEQUENCES = 32;

/**
 * Finds ways to decide a concept type's disjunctions that no other element could notice. Covering axioms mostly have
 * one: a class that implies nothing new.
 */
export class InertChoices {
  private readonly clauses: ClauseSet;
  /** The atoms that switch on an at-most restriction or a key. */
  private readonly guards = new Set<Atom>();

  constructor(clauses: ClauseSet) {
    this.clauses = clauses;
    for (const { guard } of clauses.keys) this.guards.add(guard);
    for (const { atMosts } of clauses.statedEdgeRules().values())
      for (const { guard } of atMosts) this.guards.add(guard);
  }

  /** Whether the label can be made to satisfy every clause with atoms that have no effect outside it. */
  canDecide(type: ConceptType): boolean {
    let chosen: ReadonlySet<Atom> | undefined = new Set<Atom>();
    for (const { head } of type.undecided) {
      const before: ReadonlySet<Atom> = chosen;
      if (head.some((atom) => before.has(atom))) continue;
      chosen = undefined;
      for (let at = 0; at < head.length && !chosen; at++) chosen = this.extended(type, before, head[at]);
      if (!chosen) return false;
    }
    return true;
  }

  /** The chosen atoms with one more and its consequences, unless one of those clashes, has an effect, or opens a choice. */
  private extended(type: ConceptType, chosen: ReadonlySet<Atom>, first: Atom): Set<Atom> | undefined {
    if (!this.isInert(first)) return undefined;
    const all = new Set(chosen).add(first);
    const holds = (atom: Atom): boolean => all.has(atom) || type.has(atom);
    const isBroken = ({ body, head }: Clause): boolean => body.every(holds) && !head.some(holds);
    const news = [first];
    const conclude = (atom: Atom): void => {
      if (holds(atom)) return;
      all.add(atom);
      news.push(atom);
    };
    for (const atom of news) {
      if (news.length > MAX_CONSEQUENCES || !this.isInert(atom)) return undefined;
      const { implies, inBody } = this.clauses.atoms[atom];
      for (const next of implies) conclude(next);
      for (const clause of inBody) if (isBroken(clause)) conclude(clause.head.length === 1 ? clause.head[0] : BOTTOM);
    }
    return all;
  }

  private isInert(atom: Atom): boolean {
    const { universals, atLeast, nominal, self, isCounted } = this.clauses.atoms[atom];
    const reachesOut = universals.length > 0 || atLeast !== undefined || nominal !== undefined || self !== undefined;
    return atom !== BOTTOM && !reachesOut && !isCounted && !this.guards.has(atom);
  }
}
