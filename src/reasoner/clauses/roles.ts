import type { Axiom } from '../../owl/axioms.js';
import type { TermId } from '../../rdf/term-id.js';

/** A property read in one direction: even numbers forwards, odd numbers backwards. */
export type Role = number;

export function inverse(role: Role): Role {
  return role ^ 1;
}

/** R₁ ∘ … ∘ Rₙ ⊑ S, with n ≥ 2. */
export interface Chain {
  readonly roles: readonly Role[];
  readonly sup: Role;
  readonly source: Axiom | undefined;
}

/** A bit for each pair of more roles than this would fill the memory, and most of them have few above them. */
const MAX_INDEXED_ROLES = 8192;
const FEW_ANCESTORS = 32;

/** The roles of an ontology and the inclusions between them. Add every inclusion before asking about any. */
export class Roles {
  private readonly objectRoles = new Map<TermId, Role>();
  private readonly dataRoles = new Map<TermId, Role>();
  private readonly names: (TermId | undefined)[] = [];
  private readonly data: boolean[] = [];
  private readonly parents: Role[][] = [];
  private readonly children: Role[][] = [];
  private readonly ancestors: (Role[] | undefined)[] = [];
  private readonly descendants: (Role[] | undefined)[] = [];
  /** The same as bits. */
  private readonly descendantBits: (Uint32Array | undefined)[] = [];
  private isIndexed = false;

  get count(): number {
    return this.parents.length;
  }

  ofObjectProperty(iri: TermId): Role {
    return this.objectRoles.get(iri) ?? this.create(iri, false);
  }

  ofDataProperty(iri: TermId): Role {
    return this.dataRoles.get(iri) ?? this.create(iri, true);
  }

  /** An object role without a name. */
  helper(): Role {
    return this.create(undefined, false);
  }

  /** Gives a new name an object role of its own, and as its data role that of another property. Returns the name. */
  shadow(name: TermId, original: Role): TermId {
    this.ofObjectProperty(name);
    const values =
      original % 2 === 0 ? this.ofDataProperty(this.nameOf(original) as TermId) : this.create(undefined, true);
    this.dataRoles.set(name, values);
    return name;
  }

  /** The property of which `role` is one of the two directions. */
  nameOf(role: Role): TermId | undefined {
    return this.names[role >> 1];
  }

  isData(role: Role): boolean {
    return this.data[role >> 1];
  }

  include(sub: Role, sup: Role): void {
    for (const flip of [0, 1]) {
      this.parents[sub ^ flip].push(sup ^ flip);
      this.children[sup ^ flip].push(sub ^ flip);
    }
  }

  /** Every S with `role` ⊑* S, starting with the role itself. */
  above(role: Role): readonly Role[] {
    this.ancestors[role] ??= reachable(role, this.parents);
    return this.ancestors[role];
  }

  directlyAbove(role: Role): readonly Role[] {
    return this.parents[role];
  }

  /** Every R with R ⊑* `role`, starting with the role itself. */
  below(role: Role): readonly Role[] {
    this.descendants[role] ??= reachable(role, this.children);
    return this.descendants[role];
  }

  /** Whether `sub` ⊑* `sup`. */
  isSub(sub: Role, sup: Role): boolean {
    const bits = this.descendantBits[sup];
    return bits ? (bits[sub >> 5] & (1 << (sub & 31))) !== 0 : this.isSubUnindexed(sub, sup);
  }

  /** Whether an edge with these roles is a `sup` edge. */
  anySub(roles: readonly Role[], sup: Role): boolean {
    for (let at = 0; at < roles.length; at++) if (this.isSub(roles[at], sup)) return true;
    return false;
  }

  private isSubUnindexed(sub: Role, sup: Role): boolean {
    if (this.count > MAX_INDEXED_ROLES && this.above(sub).length <= FEW_ANCESTORS) return this.above(sub).includes(sup);
    const bits = new Uint32Array((this.count >> 5) + 1);
    for (const role of this.below(sup)) bits[role >> 5] |= 1 << (role & 31);
    this.descendantBits[sup] = bits;
    this.isIndexed = true;
    return this.isSub(sub, sup);
  }

  private create(iri: TermId | undefined, isData: boolean): Role {
    const role = this.count;
    if (iri !== undefined) (isData ? this.dataRoles : this.objectRoles).set(iri, role);
    this.names.push(iri);
    this.data.push(isData);
    this.parents.push([], []);
    this.children.push([], []);
    this.ancestors.push(undefined, undefined);
    this.descendants.push(undefined, undefined);
    this.descendantBits.push(undefined, undefined);
    if (this.isIndexed) this.descendantBits.fill(undefined);
    this.isIndexed = false;
    return role;
  }
}

function reachable(start: Role, next: readonly (readonly Role[])[]): Role[] {
  const found = new Set([start]);
  for (const role of found) for (const other of next[role]) found.add(other);
  return [...found];
}
