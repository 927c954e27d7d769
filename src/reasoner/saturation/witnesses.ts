import { type Atom, BOTTOM, type ClauseSet, type Restriction, TOP } from '../clauses/clause-set.js';
import { inverse, type Role } from '../clauses/roles.js';
import type { AtomSet, AtomSets } from './atom-sets.js';
import type { ConceptType } from './concept-type.js';
import { type Link, NO_ITEMS, type Outline } from './outline.js';
import { closeChain, roomOf } from './room.js';
import type { Workspace } from './workspace.js';

interface Draft {
  readonly roles: Role[];
  readonly serves: Restriction[];
  count: number;
  target: ConceptType | undefined;
}

/** The at-most restrictions of `owner` that count a neighbour reached by `roles`. */
export function limitsOn(
  clauses: ClauseSet,
  owner: Pick<Outline, 'has'>,
  roles: readonly Role[],
  neighbour: Pick<Outline, 'has'>,
): readonly Restriction[] {
  let limits: Restriction[] | undefined;
  for (let next = 0; next < roles.length; next++) {
    const { atMosts } = clauses.onEdge(roles[next]);
    for (let at = 0; at < atMosts.length; at++) {
      const limit = atMosts[at];
      if (!owner.has(limit.guard) || !neighbour.has(limit.filler) || limits?.includes(limit)) continue;
      limits ??= [];
      limits.push(limit);
    }
  }
  return limits ?? NO_ITEMS;
}

/**
 * Works out the witnesses of the at-least restrictions in a workspace. A witness is the concept type of everything
 * that the label says of it. Concept types are shared, so none is ever changed on behalf of one parent: two witnesses
 * that must be equal are replaced by the concept type of both cores.
 *
 * With inverses, what a witness sends up makes the label send more down, and each step would leave a tree of concept
 * types behind. So a *plain* witness, which is told only its filler and its ranges, is heard out first.
 */
export class Witnesses {
  /** Whether the last result could change with its targets' labels. */
  sensitive = false;
  /** Whether the last result has a plain witness that lacks something which the label sends it. */
  isProvisional = false;
  /** Whether one of those has not been visited yet. */
  isEarly = false;
  private staysPlain = false;
  private readonly clauses: ClauseSet;
  private readonly sets: AtomSets;
  private readonly label: Workspace;
  private readonly conceptTypeOf: (core: AtomSet) => ConceptType;

  constructor(clauses: ClauseSet, sets: AtomSets, label: Workspace, conceptTypeOf: (core: AtomSet) => ConceptType) {
    this.clauses = clauses;
    this.sets = sets;
    this.label = label;
    this.conceptTypeOf = conceptTypeOf;
  }

  /**
   * The links of the workspace's element. What they imply for it is added to the workspace. Merges among the `earlier`
   * links are kept: concept types that depend on each other could otherwise take them back and make them again for ever.
   */
  links(earlier: readonly Link[], staysPlain: boolean): Link[] {
    const { clauses, label } = this;
    this.staysPlain = staysPlain;
    this.isProvisional = this.isEarly = false;
    const { atLeasts } = label;
    const drafts: Draft[] = [];
    let served: Restriction[] | undefined;
    for (let at = 0; at < earlier.length; at++) {
      const { roles, serves, count } = earlier[at];
      if (roles.length + serves.length <= 2) continue;
      drafts.push({ roles: roles.slice(), serves: serves.slice(), count, target: undefined });
      served = served ? served.concat(serves) : serves.slice();
    }
    this.sensitive = false;
    for (let at = 0; at < atLeasts.length; at++) {
      const atLeast = atLeasts[at];
      const { role, count } = atLeast;
      this.sensitive ||= clauses.onEdge(role).atMosts.length + clauses.onEdge(inverse(role)).atMosts.length > 0;
      if (!served?.includes(atLeast)) drafts.push({ roles: [role], serves: [atLeast], count, target: undefined });
    }
    if (this.sensitive) {
      do while (this.mergeSiblings(drafts));
      while (drafts.some((draft) => this.absorbGrandchildren(draft)));
    }
    const links: Link[] = [];
    for (let at = 0; at < drafts.length; at++) links.push(this.link(drafts[at]));
    return links;
  }

  private target(draft: Draft): ConceptType {
    draft.target ??= this.witnessOf(draft);
    return draft.target;
  }

  private witnessOf({ serves, roles }: Draft): ConceptType {
    const { clauses, sets } = this;
    const isData = clauses.roles.isData(roles[0]);
    const core = isData ? [] : [TOP];
    const sent: Atom[] = isData ? core : [];
    for (let at = 0; at < serves.length; at++) if (serves[at].filler !== TOP) core.push(serves[at].filler);
    for (let at = 0; at < roles.length; at++) {
      const { range } = clauses.onEdge(roles[at]);
      for (let each = 0; each < range.length; each++) core.push(range[each]);
      this.label.collectTransfer(roles[at], sent);
    }
    const plain = this.conceptTypeOf(sets.of(core));
    if (isData || sent.length === 0) return plain;
    const news = sent.filter((atom) => !plain.has(atom));
    if (news.length === 0) return plain;
    if (!this.staysPlain && plain.visited) return this.conceptTypeOf(sets.union(plain.closure, sets.of(news)));
    this.isProvisional = true;
    this.isEarly ||= !plain.visited;
    return plain;
  }

  /** A ⊑ ≤1 S.C, A(x), S(x, y), S(x, z), C(y), C(z) ⟹ y ≈ z, for two witnesses. */
  private mergeSiblings(drafts: Draft[]): boolean {
    if (drafts.length < 2) return false;
    const counted = new Map<Restriction, Draft>();
    let kept = 0;
    for (let at = 0; at < drafts.length; at++) {
      const draft = drafts[at];
      const twin = this.twinOf(draft, counted);
      if (!twin) {
        drafts[kept++] = draft;
        continue;
      }
      for (const role of draft.roles) if (!twin.roles.includes(role)) twin.roles.push(role);
      twin.serves.push(...draft.serves);
      twin.count = Math.max(twin.count, draft.count);
      twin.target = undefined;
    }
    const merged = kept < drafts.length;
    drafts.length = kept;
    return merged;
  }

  private twinOf(draft: Draft, counted: Map<Restriction, Draft>): Draft | undefined {
    const limits: Restriction[] = [];
    for (let next = 0; next < draft.roles.length; next++) {
      const { atMosts } = this.clauses.onEdge(draft.roles[next]);
      for (let at = 0; at < atMosts.length; at++) {
        const limit = atMosts[at];
        if (limit.count !== 1 || !this.label.has(limit.guard)) continue;
        if (limit.filler !== TOP && !this.target(draft).has(limit.filler)) continue;
        if (counted.has(limit)) return counted.get(limit);
        limits.push(limit);
      }
    }
    for (let at = 0; at < limits.length; at++) counted.set(limits[at], draft);
    return undefined;
  }

  /** The same rule one step down, where y is the element itself and z a witness of its witness. */
  private absorbGrandchildren(draft: Draft): boolean {
    const { clauses, label } = this;
    if (draft.roles.length === 1 && clauses.onEdge(inverse(draft.roles[0])).atMosts.length === 0) return false;
    const upwards = draft.roles.map(inverse);
    if (upwards.every((role) => clauses.onEdge(role).atMosts.length === 0)) return false;
    const witness = this.target(draft);
    const before = draft.roles.length;
    for (const limit of limitsOn(clauses, witness, upwards, label)) {
      if (limit.count !== 1) continue;
      for (const link of witness.links) {
        if (!link.limits.includes(limit)) continue;
        label.addAll(link.target.label);
        for (const role of link.roles)
          if (!clauses.roles.anySub(draft.roles, inverse(role))) draft.roles.push(inverse(role));
      }
    }
    if (draft.roles.length === before) return false;
    draft.target = undefined;
    return true;
  }

  private link(draft: Draft): Link {
    const { clauses, label } = this;
    const { roles, count, serves } = draft;
    const target = this.target(draft);
    const limits = this.sensitive ? limitsOn(clauses, label, roles, target) : NO_ITEMS;
    for (let at = 0; at < roles.length; at++) {
      label.addAll(target.transfer(clauses, inverse(roles[at])));
      label.addAll(clauses.onEdge(inverse(roles[at])).range);
    }
    const room = count > 1 ? roomOf(clauses, target, count) : 1;
    if (
      target.clash ||
      room < count ||
      (count > 1 && limits.some((limit) => limit.count < count)) ||
      clauses.areDisjoint(roles)
    ) {
      label.add(BOTTOM);
    }
    const link = { roles, count, target, serves, limits, fresh: true, open: false };
    const closing = this.sensitive ? closeChain(clauses, label, link) : undefined;
    if (closing) label.addAll(closing.label);
    return link;
  }
}
