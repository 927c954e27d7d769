import type { QuadTable, Row } from '../rdf/quad-table.js';
import { type Position, RowIndex } from '../rdf/row-index.js';
import type { TermId } from '../rdf/term-id.js';

/** New rows are sorted apart from the old ones, until they are this many beside this share of the table. */
const FEW_ROWS = 4096;
const SMALL_SHARE = 1 / 16;

/** Some consecutive rows, sorted by a position and then by predicate. Each order is made when it is first needed. */
export class SortedRun {
  private readonly indexes: Partial<Record<Position, RowIndex>> = {};
  private termCount = 0;

  constructor(
    private readonly table: QuadTable,
    readonly first: Row,
    readonly end: Row,
  ) {}

  /** The rows with a term at a position, and with the predicate if one is given. */
  rowsWith(position: Position, term: TermId, predicate?: TermId): Int32Array {
    const index = this.indexes[position] ?? this.sortBy(position);
    const [start, end] = [index.start(term), index.end(term)];
    if (predicate === undefined || start === end) return index.rows.subarray(start, end);
    const from = this.firstFrom(index.rows, start, end, predicate);
    return index.rows.subarray(from, this.firstFrom(index.rows, from, end, predicate + 1));
  }

  /** The terms that some row has at a position. */
  termsAt(position: Position): TermId[] {
    const index = this.indexes[position] ?? this.sortBy(position);
    const terms: TermId[] = [];
    for (let at = 0; at < index.rows.length; at = index.end(terms[terms.length - 1])) {
      terms.push(this.table[position](index.rows[at]));
    }
    return terms;
  }

  private firstFrom(rows: Int32Array, start: number, end: number, predicate: number): number {
    let [low, high] = [start, end];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.table.predicate(rows[middle]) < predicate) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private sortBy(position: Position): RowIndex {
    const rows =
      position === 'predicate' ? this.ascending() : (this.indexes.predicate ?? this.sortBy('predicate')).rows;
    this.termCount ||= this.table.highestTerm(this.first) + 1;
    const index = new RowIndex(this.table, position, this.termCount, rows);
    this.indexes[position] = index;
    return index;
  }

  private ascending(): Int32Array {
    const rows = new Int32Array(this.end - this.first);
    for (let at = 0; at < rows.length; at++) rows[at] = this.first + at;
    return rows;
  }
}

/** The sorted orders of a table that only grows. A few new rows cost a sort of those alone. */
export class SortedIndexes {
  private runs: readonly SortedRun[] = [];

  constructor(private readonly table: QuadTable) {}

  /** Runs that hold at least the rows before `end`. They never change. */
  runsUpTo(end: Row): readonly SortedRun[] {
    const { table, runs } = this;
    if (end <= (runs.at(-1)?.end ?? 0)) return runs;
    const isFew = runs.length > 0 && table.size - runs[0].end <= FEW_ROWS + table.size * SMALL_SHARE;
    const frozen = table.frozen();
    this.runs = isFew
      ? [runs[0], new SortedRun(frozen, runs[0].end, frozen.size)]
      : [new SortedRun(frozen, 0, frozen.size)];
    return this.runs;
  }
}
