import type { ClauseSet, Restriction } from '../clauses/clause-set.js';
import { inverse, type Role } from '../clauses/roles.js';
import { type Individual, NO_EDGE, type Target, targetLiteral } from '../saturation/individuals.js';
import type { Link, Outline } from '../saturation/outline.js';
import type { Saturation } from '../saturation/saturation.js';

/** What an outline's atoms, beyond those of the type, mean for a neighbour. */
const Effect = { None: 1, SendsMore: 2, IsCounted: 3 } as const;

/**
 * Tells whether an outline, worked out for an individual's type alone, is also a solution for the individual among
 * its known edges, whatever happens elsewhere. A witness whose job a known neighbour does is left out.
 */
export class Fit {
  private readonly saturation: Saturation;
  private readonly clauses: ClauseSet;
  /** For each outline, which belongs to one type, its `Effect` along each role, or 0 if that is not known yet. */
  private readonly effects = new Map<Outline, Uint8Array>();
  /** Without such at-most restrictions, the saturation keeps known edges within all limits. */
  private readonly countsPastOne: boolean;
  private readonly doubtful = new Map<Outline, Link[]>();

  constructor(saturation: Saturation) {
    this.saturation = saturation;
    this.clauses = saturation.clauses;
    this.countsPastOne = [...this.clauses.statedEdgeRules().values()].some(({ atMosts }) =>
      atMosts.some(({ count }) => count > 1),
    );
  }

  /** The outline's label must contain the type's. */
  holds(individual: Individual, outline: Outline): boolean {
    const type = this.saturation.typeOf(individual);
    if (outline.label.length > type.label.length && !this.leavesNeighboursAlone(individual, type, outline))
      return false;
    for (const link of this.doubtfulLinks(outline)) if (!this.isRedundant(individual, link)) return false;
    if (outline === type && type.links.length === 0 && !this.countsPastOne) return true;
    return !this.clauses.hasAtMosts || this.staysWithinLimits(individual, outline);
  }

  /** The links that are unsolved, or whose values a key might match. */
  private doubtfulLinks(outline: Outline): Link[] {
    let links = this.doubtful.get(outline);
    if (!links) {
      const isKeyed = (role: Role): boolean => this.clauses.onEdge(role).keys.some((key) => outline.has(key.guard));
      links = outline.links.filter((link) => link.open || (!link.fresh && link.roles.some(isKeyed)));
      this.doubtful.set(outline, links);
    }
    return links;
  }

  private leavesNeighboursAlone(individual: Individual, type: Outline, outline: Outline): boolean {
    const { clauses, saturation } = this;
    const { individuals } = saturation;
    const effects = this.effects.get(outline) ?? new Uint8Array(clauses.roles.count);
    this.effects.set(outline, effects);
    for (const { guard } of clauses.keys) if (outline.has(guard) && !type.has(guard)) return false;
    for (let edge = individuals.firstEdge(individual); edge !== NO_EDGE; edge = individuals.nextEdge(edge)) {
      const role = individuals.role(edge);
      effects[role] ||= this.effectAlong(role, type, outline);
      if (effects[role] === Effect.None) continue;
      if (effects[role] === Effect.IsCounted) return false;
      const [sent, target] = [outline.transfer(clauses, role), individuals.target(edge)];
      if (
        target < 0
          ? saturation.data.violates(targetLiteral(target), sent)
          : !sent.every((atom) => saturation.typeOf(target).has(atom))
      )
        return false;
    }
    return true;
  }

  private effectAlong(role: Role, type: Outline, outline: Outline): number {
    const { clauses } = this;
    if (clauses.onEdge(inverse(role)).atMosts.some(({ filler }) => outline.has(filler) && !type.has(filler)))
      return Effect.IsCounted;
    return outline.transfer(clauses, role).length > type.transfer(clauses, role).length
      ? Effect.SendsMore
      : Effect.None;
  }

  private isRedundant(individual: Individual, link: Link): boolean {
    return link.serves.every(
      (restriction) => this.count(individual, restriction, restriction.count) >= restriction.count,
    );
  }

  private staysWithinLimits(individual: Individual, outline: Outline): boolean {
    const { individuals } = this.saturation;
    let checked: Restriction[] | undefined;
    for (let edge = individuals.firstEdge(individual); edge !== NO_EDGE; edge = individuals.nextEdge(edge)) {
      for (const limit of this.clauses.onEdge(individuals.role(edge)).atMosts) {
        if (checked?.includes(limit) || !outline.has(limit.guard)) continue;
        checked ??= [];
        checked.push(limit);
        let count = this.count(individual, limit, limit.count + 1);
        if (count === 0) continue;
        for (const link of outline.links)
          if (link.limits.includes(limit) && !this.isRedundant(individual, link)) count += link.count;
        if (count > limit.count) return false;
      }
    }
    return true;
  }

  /** How many known neighbours the restriction counts. Counting may stop at `enough`. */
  private count(individual: Individual, { role, filler }: Restriction, enough: number): number {
    const { saturation } = this;
    const { individuals } = saturation;
    let first: Target | undefined;
    let all: Set<Target> | undefined;
    for (let edge = individuals.firstEdge(individual); edge !== NO_EDGE; edge = individuals.nextEdge(edge)) {
      const own = individuals.role(edge);
      if (!this.clauses.roles.isSub(own, role)) continue;
      const target = individuals.target(edge);
      if (
        !(target < 0
          ? saturation.data.qualifies(own, targetLiteral(target), filler)
          : saturation.typeOf(target).has(filler))
      )
        continue;
      if (enough === 1) return 1;
      first ??= target;
      if (target === first) continue;
      all = (all ?? new Set([first])).add(target);
      if (target >= 0 && all.size >= enough) break;
    }
    if (first === undefined || !all) return first === undefined ? 0 : 1;
    return first < 0 ? saturation.data.countDistinct([...all].map(targetLiteral)) : all.size;
  }
}
