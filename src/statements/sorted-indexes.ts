import { IntList } from '../base/int-list.js';
import type { QuadTable, Row } from '../rdf/quad-table.js';
import { POSITIONS, type Position, RowIndex } from '../rdf/row-index.js';
import type { TermId } from '../rdf/term-id.js';

/** New rows are sorted apart from the old ones, until they are this many beside this share of the table. */
const FEW_ROWS = 4096;
const SMALL_SHARE = 1 / 16;
/** Sorting takes about as long as twenty passes over the rows, and one query may need only a few. */
const SCANS_BEFORE_SORTING = 6;

/** Some consecutive rows, sorted by a position and then by predicate. Each order is made when it is first needed. */
export class SortedRun {
  private readonly indexes: Partial<Record<Position, RowIndex>> = {};
  private readonly scans = new Map<string, Int32Array>();
  private knownTermCount: number | undefined;

  constructor(
    private readonly table: QuadTable,
    readonly first: Row,
    readonly end: Row,
  ) {}

  /** The rows with a term at a position, and with the predicate if one is given. */
  rowsWith(position: Position, term: TermId, predicate?: TermId): Int32Array {
    const scanned = this.indexes[position] ? undefined : this.scan(position, term, predicate);
    if (scanned) return scanned;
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

  /** The same rows as an order would give, for the first few patterns that are asked. */
  private scan(position: Position, term: TermId, predicate: TermId | undefined): Int32Array | undefined {
    const key = `${position} ${term} ${predicate}`;
    if (this.scans.has(key) || this.scans.size === SCANS_BEFORE_SORTING) return this.scans.get(key);
    const [cells, offset] = [this.table.view(), POSITIONS.indexOf(position)];
    const found = new IntList();
    for (let row = this.first; row < this.end; row++) {
      if (cells[row * 4 + offset] === term && (predicate === undefined || cells[row * 4 + 1] === predicate))
        found.push(row);
    }
    const isSorted = predicate !== undefined || position === 'predicate';
    const rows = isSorted ? found.view() : new RowIndex(this.table, 'predicate', this.termCount, found.view()).rows;
    this.scans.set(key, rows);
    return rows;
  }

  private get termCount(): number {
    this.knownTermCount ??= this.table.highestTerm(this.first) + 1;
    return this.knownTermCount;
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
    const index = new RowIndex(this.table, position, this.termCount, rows);
    this.indexes[position] = index;
    return index;
  }

  /** Its rows, unless they are all that the table has. */
  private ascending(): Int32Array | undefined {
    if (this.first === 0) return undefined;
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
