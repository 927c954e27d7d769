import { UnionFind } from '../../src/base/union-find.js';
import type { TermId } from '../../src/rdf/term-id.js';

/** Disjoint sets over a few names. */
export class NameSets {
  private readonly positions: Map<TermId, number>;
  private readonly sets: UnionFind;

  constructor(names: readonly TermId[]) {
    this.positions = new Map(names.map((name, at) => [name, at]));
    this.sets = new UnionFind(names.length);
  }

  find(name: TermId): number {
    return this.sets.find(this.positions.get(name) as number);
  }

  join(names: readonly TermId[]): void {
    for (const name of names) this.sets.join(this.find(names[0]), this.find(name));
  }
}
