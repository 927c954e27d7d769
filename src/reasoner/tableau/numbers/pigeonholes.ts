import { type Fact, List, NO_NODE, type Node } from '../graph.js';
import type { State } from '../state.js';
import type { Capacity } from './capacity.js';
import type { Differences } from './differences.js';

/**
 * The rule |A| ≤ n, A(x₀), …, A(xₙ), xᵢ ≉ xⱼ ⟹ ⊥, for individuals. A search that puts nine pigeons into eight holes goes
 * through their permutations, whatever it learns.
 */
export class Pigeonholes {
  constructor(
    private readonly state: State,
    private readonly capacity: Capacity,
    private readonly differences: Differences,
  ) {}

  /** The facts that show too many individuals to share an atom with the one at or above the node, if there are any. */
  clashAt(start: Node): Fact[] | undefined {
    const { graph, clauses } = this.state;
    if (!clauses.hasNominals && clauses.keys.length === 0) return undefined;
    const node = graph.individualAbove(start);
    if (node === NO_NODE) return undefined;
    let loaded: Node[] | undefined;
    for (const atom of graph
      .list(node, List.Positive)
      .map((fact) => graph.operand(fact))
      .reverse()) {
      const ceiling = this.capacity.ceilingOfAtom(atom);
      // The search sees by itself that two are not one.
      if (ceiling.size < 2 || ceiling.size >= graph.nodeCount) continue;
      loaded ??= Array.from({ length: graph.nodeCount }, (_, each) => each).filter(
        (each) => graph.individual(each) >= 0,
      );
      const pigeons = this.differences.mostThatDiffer(loaded.filter((each) => graph.has(each, atom)));
      if (pigeons.size <= ceiling.size) continue;
      const reasons = [...ceiling.reasons];
      for (const [pigeon, apart] of [...pigeons].slice(0, ceiling.size + 1)) {
        reasons.push(...apart);
        graph.cite(pigeon, atom, reasons);
      }
      return reasons;
    }
    return undefined;
  }
}
