import type { Operation, Region, Value } from '../family.js';

/** The region of a family without facets: all of its values, or none. */
export class Whole<V extends Value> implements Region<V> {
  private readonly size: number;
  private readonly member: (index: number) => V;

  constructor(size: number, member: (index: number) => V) {
    this.size = size;
    this.member = member;
  }

  combine(other: this, operation: Operation): Whole<V> {
    return new Whole(operation(this.size > 0, other.size > 0) ? Math.max(this.size, other.size) : 0, this.member);
  }

  has(): boolean {
    return this.size > 0;
  }

  count(): number {
    return this.size;
  }

  *values(): Iterable<V> {
    for (let index = 0; index < this.size; index++) yield this.member(index);
  }
}
