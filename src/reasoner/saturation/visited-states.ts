import { grown } from '../../base/int-list.js';
import { PairMap } from '../../base/pair-map.js';

const BITS = 32;

/** A set of pairs of a node and a state, which `clear` empties in constant time. The first states are bits of the node. */
export class VisitedStates {
  /** For each node, the generation that wrote its bits, and those. */
  private nodes: Int32Array = new Int32Array(0);
  private readonly others = new PairMap();
  private generation = 1;

  /** Tells whether the pair is new. */
  add(node: number, state: number): boolean {
    if (state >= BITS) return this.others.add(node, state);
    if (2 * node >= this.nodes.length) this.nodes = grown(this.nodes, 2 * node + 2);
    const { nodes, generation } = this;
    const bits = nodes[2 * node] === generation ? nodes[2 * node + 1] : 0;
    if (bits & (1 << state)) return false;
    nodes[2 * node] = generation;
    nodes[2 * node + 1] = bits | (1 << state);
    return true;
  }

  clear(): void {
    this.others.clear();
    if (++this.generation < 0x7fffffff) return;
    this.nodes.fill(0);
    this.generation = 1;
  }
}
