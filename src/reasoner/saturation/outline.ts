import type { ValueSet } from '../../datatypes/value-set.js';
import { type Atom, type ClauseSet, type KeyRule, type Restriction, TOP } from '../clauses/clause-set.js';
import type { Role } from '../clauses/roles.js';
import { contains } from './atom-sets.js';

/** The tableau tries the values of a range of up to this size. Those taken from a larger one are counted instead. */
export const FEW_VALUES = 4096;

/** The edge from an element to `count` like neighbours that exist because of at-least restrictions. */
export interface Link {
  readonly roles: readonly Role[];
  readonly count: number;
  target: Outline;
  /** The at-least restrictions that the neighbours satisfy. */
  readonly serves: readonly Restriction[];
  /** The element's at-most restrictions that count them. */
  readonly limits: readonly Restriction[];
  /** Whether each copy of the element can have neighbours of its own, not shared with anything else. */
  fresh: boolean;
  /** Whether it takes the tableau to tell what the neighbours look like. */
  open: boolean;
}

export const NO_ITEMS: readonly never[] = [];

/** What an element of a model looks like, with everything below it. Both engines produce these. */
export class Outline {
  /** Ascending. */
  label: Int32Array;
  links: readonly Link[] = NO_ITEMS;
  /** The roles of edges to itself, in both directions. */
  loops: readonly Role[] = NO_ITEMS;
  /** For a data value, those that it can be. */
  values: ValueSet | undefined = undefined;
  private transfers: Map<Role, readonly Atom[]> | undefined = undefined;

  constructor(label: Int32Array) {
    this.label = label;
  }

  has(atom: Atom): boolean {
    return atom === TOP || contains(this.label, atom);
  }

  relabel(label: Int32Array): void {
    this.label = label;
    this.transfers = undefined;
  }

  /** A ⊑ ∀S.B, A(x), R(x, y), R ⊑* S ⟹ B(y): every such B for one R, but for the ranges. */
  transfer(clauses: ClauseSet, role: Role): readonly Atom[] {
    let fillers = this.transfers?.get(role);
    if (fillers === undefined) {
      const { atoms, roles } = clauses;
      const found: Atom[] = [];
      const { label } = this;
      for (let member = 0; member < label.length; member++) {
        const { universals } = atoms[label[member]];
        for (let at = 0; at < universals.length; at += 2) {
          if (roles.isSub(role, universals[at])) found.push(universals[at + 1]);
        }
      }
      fillers = found.length > 0 ? found : NO_ITEMS;
      this.transfers ??= new Map();
      this.transfers.set(role, fillers);
    }
    return fillers;
  }

  /** How many neighbours one of its at-most restrictions counts, the element itself included. */
  countedBy(clauses: ClauseSet, limit: Restriction): number {
    let count = clauses.roles.anySub(this.loops, limit.role) && this.has(limit.filler) ? 1 : 0;
    const { links } = this;
    for (let at = 0; at < links.length; at++) if (links[at].limits.includes(limit)) count += links[at].count;
    return count;
  }

  /**
   * Whether an OWL-K key could equate an unnamed element like this one with another, so that it cannot be copied
   * freely: none of the key's properties has only fresh values. `upwards` are the roles of the edge to its parent.
   */
  isExposedTo(clauses: ClauseSet, key: KeyRule, upwards: readonly Role[]): boolean {
    if (key.source.namedOnly || !this.has(key.guard)) return false;
    const shared = [...upwards, ...this.loops, ...this.links.flatMap((link) => (link.fresh ? [] : link.roles))];
    return key.properties.every((alternatives) => alternatives.some((role) => clauses.roles.anySub(shared, role)));
  }

  /** Whether it, or a neighbour below it, is an instance of the key's class with this element as a value. */
  isKeyValueBelow(clauses: ClauseSet, key: KeyRule): boolean {
    const isValueOf = (roles: readonly Role[]): boolean =>
      roles.some((role) => clauses.onEdge(role ^ 1).keys.includes(key));
    if (isValueOf(this.loops) && this.has(key.guard)) return true;
    return this.links.some((link) => isValueOf(link.roles) && link.target.has(key.guard));
  }
}
