import { AND, MINUS, type Operation, type Region, type Value } from '../family.js';

const NO_VALUES: ReadonlyMap<string, Value> = new Map();

/** Any describable set of values of one family: a region, with finitely many values added and removed. */
export class Subset {
  /** Absent in a mere enumeration, which so costs nothing but its members. */
  private readonly region: Region | undefined;
  /** By key. None of them is in the region. */
  private readonly added: ReadonlyMap<string, Value>;
  /** By key. All of them are in the region. */
  private readonly removed: ReadonlyMap<string, Value>;

  constructor(region: Region | undefined, added = NO_VALUES, removed = NO_VALUES) {
    this.region = region;
    this.added = added;
    this.removed = removed;
  }

  has(value: Value): boolean {
    if (this.added.has(value.key)) return true;
    return this.region !== undefined && !this.removed.has(value.key) && this.region.has(value);
  }

  /** The result, or nothing where it is plainly empty. */
  combine(other: Subset, operation: Operation): Subset | undefined {
    if (operation === AND && !other.region && (this.region || other.added.size < this.added.size)) {
      return other.filter((value) => this.has(value));
    }
    if (!this.region && (operation === AND || operation === MINUS)) {
      return this.filter((value) => operation(true, other.has(value)));
    }
    const region =
      this.region && other.region ? this.region.combine(other.region, operation) : (this.region ?? other.region);
    const added = new Map<string, Value>();
    const removed = new Map<string, Value>();
    for (const exceptions of [this.added, this.removed, other.added, other.removed]) {
      for (const [key, value] of exceptions) {
        const isMember = operation(this.has(value), other.has(value));
        if (isMember !== (region?.has(value) ?? false)) (isMember ? added : removed).set(key, value);
      }
    }
    return new Subset(region, added, removed);
  }

  /** As `Region.count`. */
  count(limit: number): number {
    if (!this.region || this.added.size >= limit) return this.added.size;
    const enough = limit + this.removed.size;
    const inRegion = this.region.count(enough);
    return inRegion >= enough ? limit : inRegion - this.removed.size + this.added.size;
  }

  *values(): Iterable<Value> {
    yield* this.added.values();
    for (const value of this.region?.values() ?? []) if (!this.removed.has(value.key)) yield value;
  }

  private filter(keeps: (value: Value) => boolean): Subset | undefined {
    const kept = new Map<string, Value>();
    for (const [key, value] of this.added) if (keeps(value)) kept.set(key, value);
    return kept.size === this.added.size ? this : kept.size === 0 ? undefined : new Subset(undefined, kept);
  }
}
