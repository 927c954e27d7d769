import { grown, IntList } from '../../base/int-list.js';
import { type Graph, NO_NODE, type Node } from './graph.js';
import { Mark } from './marks.js';

/** The nodes that may need a rule applied, first come first served. Entries stay, so backtracking resets two numbers. */
export class Agenda {
  readonly entries = new IntList();
  cursor = 0;
  private readonly graph: Graph;
  private positions: Int32Array = new Int32Array(16);

  constructor(graph: Graph) {
    this.graph = graph;
  }

  get current(): Node {
    return this.cursor < this.entries.length ? this.entries.items[this.cursor] : NO_NODE;
  }

  /** Lets the nodes that are waiting go before the current one. */
  postpone(): void {
    const node = this.current;
    this.cursor++;
    this.wake(node);
  }

  /** Has the node looked at again. A data node is looked at with its parent. */
  wake(changed: Node): void {
    const { graph, entries } = this;
    const node = graph.isData(changed) ? graph.parent(changed) : changed;
    if (node >= this.positions.length) this.positions = grown(this.positions, node + 1);
    const position = this.positions[node];
    if (position >= this.cursor && position < entries.length && entries.items[position] === node) return;
    this.positions[node] = entries.length;
    entries.push(node);
    if (graph.individual(node) >= 0) graph.mark(node, Mark.active);
  }
}
