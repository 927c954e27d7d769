/** Disjoint sets over the numbers below a fixed bound. */
export class UnionFind {
  private readonly parents: Int32Array;

  constructor(size: number) {
    this.parents = new Int32Array(size);
    for (let member = 0; member < size; member++) this.parents[member] = member;
  }

  find(member: number): number {
    const { parents } = this;
    let at = member;
    while (parents[at] !== at) {
      parents[at] = parents[parents[at]];
      at = parents[at];
    }
    return at;
  }

  /** Joins two sets. The root of `winner`'s stays the root. */
  join(winner: number, loser: number): void {
    this.parents[this.find(loser)] = this.find(winner);
  }
}
