import { grown } from '../base/int-list.js';
import { DEFAULT_GRAPH, type TermId } from './term-id.js';

/** A statement's position in a `QuadTable`. */
export type Row = number;

/** Statements as rows of integers, in the order in which they were added. The same statement may stand twice. */
export class QuadTable {
  private cells: Int32Array = new Int32Array(256);
  private rows = 0;

  get size(): number {
    return this.rows;
  }

  add(subject: TermId, predicate: TermId, object: TermId, graph: TermId = DEFAULT_GRAPH): Row {
    const at = this.rows * 4;
    if (at === this.cells.length) this.cells = grown(this.cells, at + 4);
    const { cells } = this;
    cells[at] = subject;
    cells[at + 1] = predicate;
    cells[at + 2] = object;
    cells[at + 3] = graph;
    return this.rows++;
  }

  addAll(other: QuadTable): void {
    const [at, length] = [this.rows * 4, other.rows * 4];
    if (at + length > this.cells.length) this.cells = grown(this.cells, at + length);
    this.cells.set(other.cells.subarray(0, length), at);
    this.rows += other.rows;
  }

  /** Makes room for so many rows in all. */
  reserve(rows: number): void {
    if (rows * 4 > this.cells.length) this.cells = grown(this.cells, Math.ceil(rows) * 4);
  }

  /** Like `addAll`, but an empty table shares the other's rows. Neither may be truncated afterwards. */
  adopt(other: QuadTable): void {
    if (this.rows > 0) this.addAll(other);
    else [this.cells, this.rows] = [other.view(), other.rows];
  }

  /** The rows so far, without copying. Neither table sees what is added to the other. */
  frozen(): QuadTable {
    const frozen = new QuadTable();
    frozen.adopt(this);
    return frozen;
  }

  /** Among the rows from `first` on. */
  highestTerm(first: Row = 0): number {
    const { cells } = this;
    let highest = 0;
    for (let at = this.rows * 4 - 1; at >= first * 4; at--) if (cells[at] > highest) highest = cells[at];
    return highest;
  }

  /** Takes back the rows from `size` on. */
  truncate(size: number): void {
    this.rows = Math.min(this.rows, size);
  }

  /** The rows without copying, four cells each: subject, predicate, object, graph. Do not hold it across an `add`. */
  view(): Int32Array {
    return this.cells.subarray(0, this.rows * 4);
  }

  /** The subject, predicate, object or graph, by the number of that position. */
  term(row: Row, position: number): TermId {
    return this.cells[row * 4 + position] as TermId;
  }

  subject(row: Row): TermId {
    return this.cells[row * 4] as TermId;
  }

  predicate(row: Row): TermId {
    return this.cells[row * 4 + 1] as TermId;
  }

  object(row: Row): TermId {
    return this.cells[row * 4 + 2] as TermId;
  }

  graph(row: Row): TermId {
    return this.cells[row * 4 + 3] as TermId;
  }
}
