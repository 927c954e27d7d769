import type { QuadTable, Row } from '../rdf/quad-table.js';
import type { Position } from '../rdf/row-index.js';
import type { TermId } from '../rdf/term-id.js';
import type { SortedIndexes, SortedRun } from './sorted-indexes.js';
import { selectRows } from './tables.js';

/** In a pattern, a term or anything. */
export type Wanted = TermId | undefined;

/** A set of quads as it was at one time, in which patterns are matched on sorted indexes. */
export class Snapshot {
  private knownRuns: readonly SortedRun[] | undefined;

  /** `size` counts the rows of the table that are present. */
  constructor(
    readonly table: QuadTable,
    readonly size: number,
    private readonly isPresent: (row: Row) => boolean,
    private readonly indexes: SortedIndexes,
  ) {}

  /** At least as many as match. */
  estimate(subject: Wanted, predicate: Wanted, object: Wanted, graph: Wanted): number {
    if ((subject ?? predicate ?? object ?? graph) === undefined) return this.size;
    let count = 0;
    for (const run of this.runs) count += candidatesIn(run, subject, predicate, object, graph).length;
    return count;
  }

  /** Whether a matching row passes the test. It is put to them one by one, in the same order each time. */
  some(subject: Wanted, predicate: Wanted, object: Wanted, graph: Wanted, test: (row: Row) => boolean): boolean {
    const { table, isPresent } = this;
    if (this.size === 0) return false;
    if ((subject ?? predicate ?? object ?? graph) === undefined) {
      for (let row = 0; row < table.size; row++) if (isPresent(row) && test(row)) return true;
      return false;
    }
    for (const run of this.runs) {
      const rows = candidatesIn(run, subject, predicate, object, graph);
      for (let at = 0; at < rows.length; at++) {
        const row = rows[at];
        const isMatch =
          isPresent(row) &&
          (subject === undefined || table.subject(row) === subject) &&
          (object === undefined || table.object(row) === object) &&
          (graph === undefined || table.graph(row) === graph);
        if (isMatch && test(row)) return true;
      }
    }
    return false;
  }

  /** The terms that a row has at a position, and perhaps some that a deleted or a later one has. */
  termsAt(position: Position): TermId[] {
    return this.runs.flatMap((run) => run.termsAt(position));
  }

  /** How many rows are present from `start` up to `end`. */
  countBetween(start: Row, end: Row): number {
    const last = Math.min(end, this.table.size);
    if (this.size === this.table.size) return Math.max(0, last - start);
    let count = 0;
    for (let row = start; row < last; row++) if (this.isPresent(row)) count++;
    return count;
  }

  /** The rows that are present. Do not change it. */
  quads(): QuadTable {
    return this.size === this.table.size ? this.table : selectRows(this.table, this.isPresent);
  }

  private get runs(): readonly SortedRun[] {
    this.knownRuns ??= this.size === 0 ? [] : this.indexes.runsUpTo(this.table.size);
    return this.knownRuns;
  }
}

/** Below this many rows, looking at each costs less than another order would. */
const FEW = 64;

/** Rows with the predicate, among which are all that match. One of the terms is given. */
function candidatesIn(run: SortedRun, subject: Wanted, predicate: Wanted, object: Wanted, graph: Wanted): Int32Array {
  let rows = subject === undefined ? undefined : run.rowsWith('subject', subject, predicate);
  if (object !== undefined && (!rows || rows.length > FEW))
    rows = fewer(rows, run.rowsWith('object', object, predicate));
  if (graph !== undefined && (!rows || rows.length > FEW)) rows = fewer(rows, run.rowsWith('graph', graph, predicate));
  return rows ?? run.rowsWith('predicate', predicate as TermId);
}

const fewer = (rows: Int32Array | undefined, others: Int32Array): Int32Array =>
  rows && rows.length <= others.length ? rows : others;
