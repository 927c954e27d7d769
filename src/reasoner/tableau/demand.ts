import { appendTo } from '../../base/multimap.js';
import type { ValueSet } from '../../datatypes/value-set.js';
import type { ClauseSet } from '../clauses/clause-set.js';
import { inverse } from '../clauses/roles.js';
import type { Link, Outline } from '../saturation/outline.js';
import { limitsOn } from '../saturation/witnesses.js';

/** The finite range from which a link of an outline takes key values that nothing else has, if it does. */
export type RangeOf = (owner: Outline, link: Link) => ValueSet | undefined;

/** Three copies of a shared witness keep edges from turning back, and so many again keep any two individuals apart. */
const COPIES_OF_SHARED = 9;

/**
 * Counts the key values that the elements below some outlines take from finite ranges. With `sharesWitnesses`, it
 * counts in a model where a witness serves all its parents, unless it counts them or a key compares them.
 */
export class Demand {
  readonly ranges = new Set<ValueSet>();
  /** The outlines that were reached. */
  readonly outlines: Set<Outline>;
  /** What the shared witnesses take. */
  readonly shared: number;
  private readonly totals = new Map<Link, number>();
  private readonly sharedLinks = new Set<Link>();

  constructor(
    clauses: ClauseSet,
    tops: Iterable<Outline>,
    rangeOf: RangeOf,
    sharesWitnesses: boolean,
    isHarmless: (outline: Outline) => boolean,
  ) {
    this.outlines = new Set(tops);
    const owners = new Map<Link, Outline>();
    for (const owner of this.outlines) {
      for (const link of owner.links) {
        const range = rangeOf(owner, link);
        if (range) {
          this.ranges.add(range);
          this.totals.set(link, link.count);
        } else if (link.fresh && !link.open && !link.target.values && !isHarmless(link.target)) {
          this.outlines.add(link.target);
          owners.set(link, owner);
          if (sharesWitnesses && canBeShared(clauses, owner, link)) this.sharedLinks.add(link);
        }
      }
    }
    if (this.ranges.size > 0) this.addUp(clauses, owners);
    this.shared = [...this.sharedLinks].reduce((sum, link) => sum + COPIES_OF_SHARED * (this.totals.get(link) ?? 0), 0);
  }

  /** What one element takes through these links of its outline, but for the shared witnesses. */
  of(links: readonly Link[]): number {
    return links.reduce((sum, link) => (this.sharedLinks.has(link) ? sum : sum + (this.totals.get(link) ?? 0)), 0);
  }

  /** Works upwards from the values. A link that is never finished lies on or above a cycle, and takes no end. */
  private addUp(clauses: ClauseSet, owners: ReadonlyMap<Link, Outline>): void {
    const { totals } = this;
    const below = new Map([...owners].map(([link, owner]) => [link, this.linksBelow(clauses, owner, link)]));
    const above = new Map<Link, Link[]>();
    for (const [link, parts] of below) for (const part of parts) appendTo(above, part, link);
    const finished = [...totals.keys()];
    for (const link of totals.keys()) for (const next of above.get(link) ?? []) totals.set(next, Infinity);
    const waiting = new Map([...below].map(([link, parts]) => [link, parts.filter((part) => totals.has(part)).length]));
    for (const link of finished) {
      for (const next of above.get(link) ?? []) {
        waiting.set(next, (waiting.get(next) as number) - 1);
        if (waiting.get(next) !== 0) continue;
        totals.set(next, next.count * this.of(below.get(next) as Link[]));
        finished.push(next);
      }
    }
  }

  /** A grandchild that an at-most-one equates with the owner is not an element of its own. */
  private linksBelow(clauses: ClauseSet, owner: Outline, { roles, target }: Link): Link[] {
    const single = limitsOn(clauses, target, roles.map(inverse), owner).filter(({ count }) => count === 1);
    return target.links.filter(
      (link) => !this.sharedLinks.has(link) && !link.limits.some((limit) => single.includes(limit)),
    );
  }
}

function canBeShared(clauses: ClauseSet, owner: Outline, { roles, target }: Link): boolean {
  const upwards = roles.map(inverse);
  const isCompared = [...roles, ...upwards].some((role) => clauses.onEdge(role).keys.length > 0);
  return !isCompared && limitsOn(clauses, target, upwards, owner).length === 0;
}
