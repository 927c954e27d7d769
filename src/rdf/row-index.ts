import type { QuadTable, Row } from './quad-table.js';
import type { TermId } from './term-id.js';

export const POSITIONS = ['subject', 'predicate', 'object', 'graph'] as const;
export type Position = (typeof POSITIONS)[number];

/** A position, or any other way to give each row a term. */
type Grouping = Position | ((row: Row) => TermId);

// One loop a function: each runs once, so the engine must optimize it while it runs.

function column(table: QuadTable, position: Grouping, only: Int32Array | undefined): Int32Array {
  const keys = new Int32Array(only ? only.length : table.size);
  if (typeof position === 'function') for (let i = 0; i < keys.length; i++) keys[i] = position(only ? only[i] : i);
  else {
    const [cells, offset] = [table.view(), POSITIONS.indexOf(position)];
    for (let i = 0; i < keys.length; i++) keys[i] = cells[(only ? only[i] : i) * 4 + offset];
  }
  return keys;
}

/** Where each term's group begins, one entry late. `distribute` moves the entries into place. */
function offsets(keys: Int32Array, termCount: number): Int32Array {
  const starts = new Int32Array(termCount + 2);
  for (let i = 0; i < keys.length; i++) starts[keys[i] + 2]++;
  for (let term = 2; term < starts.length; term++) starts[term] += starts[term - 1];
  return starts;
}

function distribute(keys: Int32Array, starts: Int32Array, only: Int32Array | undefined): Int32Array {
  const rows = new Int32Array(keys.length);
  for (let i = 0; i < keys.length; i++) rows[starts[keys[i] + 1]++] = only ? only[i] : i;
  return rows;
}

/** The rows of a table, grouped by the term at one position with a counting sort, which is stable. */
export class RowIndex {
  readonly rows: Int32Array;
  private readonly starts: Int32Array;

  /** `only` limits the index to some rows. Each group keeps their order, or else is ascending. */
  constructor(table: QuadTable, position: Grouping, termCount: number, only?: Int32Array) {
    const keys = column(table, position, only);
    this.starts = offsets(keys, termCount);
    this.rows = distribute(keys, this.starts, only);
  }

  /** Where a term's group begins in `rows`. It ends at `end(term)`. */
  start(term: TermId): number {
    return term < this.starts.length ? this.starts[term] : this.rows.length;
  }

  end(term: TermId): number {
    return this.start((term + 1) as TermId);
  }

  rowsOf(term: TermId): Int32Array {
    return this.rows.subarray(this.start(term), this.end(term));
  }
}
