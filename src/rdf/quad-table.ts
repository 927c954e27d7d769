import { IntList } from '../base/int-list.js';
import { DEFAULT_GRAPH, type TermId } from './term-id.js';

/** A statement's position in a `QuadTable`. */
export type Row = number;

/** Statements as rows of integers, in the order in which they were added. The same statement may stand twice. */
export class QuadTable {
  private readonly cells = new IntList(256);

  get size(): number {
    return this.cells.length >> 2;
  }

  add(subject: TermId, predicate: TermId, object: TermId, graph: TermId = DEFAULT_GRAPH): Row {
    const { cells } = this;
    cells.push(subject);
    cells.push(predicate);
    cells.push(object);
    cells.push(graph);
    return this.size - 1;
  }

  /** Takes back the rows from `size` on. */
  truncate(size: number): void {
    this.cells.length = Math.min(this.cells.length, size * 4);
  }

  subject(row: Row): TermId {
    return this.cells.items[row * 4] as TermId;
  }

  predicate(row: Row): TermId {
    return this.cells.items[row * 4 + 1] as TermId;
  }

  object(row: Row): TermId {
    return this.cells.items[row * 4 + 2] as TermId;
  }

  graph(row: Row): TermId {
    return this.cells.items[row * 4 + 3] as TermId;
  }
}
