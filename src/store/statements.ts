import type { Pace } from '../base/pace.js';
import { QuadTable, type Row } from '../rdf/quad-table.js';
import { RowIndex } from '../rdf/row-index.js';
import { DEFAULT_GRAPH, type TermId } from '../rdf/term-id.js';
import { StatementSet } from './statement-set.js';

/** The rows that pass a test. With `graph`, they are moved there. */
export function selectRows(table: QuadTable, test: (row: Row) => boolean, graph?: TermId): QuadTable {
  const selected = new QuadTable();
  for (let row = 0; row < table.size; row++) {
    if (test(row)) selected.add(table.subject(row), table.predicate(row), table.object(row), graph ?? table.graph(row));
  }
  return selected;
}

export function concatenated(tables: readonly QuadTable[]): QuadTable {
  if (tables.length === 1) return tables[0];
  const all = new QuadTable();
  for (const table of tables) all.addAll(table);
  return all;
}

/** Each statement once, where it first stands. As `triples`, all graphs become one default graph. */
export async function distinct(
  table: QuadTable,
  as: 'quads' | 'triples',
  termCount: number,
  pace: Pace,
): Promise<QuadTable> {
  const bySubject = new RowIndex(table, 'subject', termCount);
  const seen = new StatementSet();
  const isRepeat = new Uint8Array(table.size);
  let changes = false;
  let subject = DEFAULT_GRAPH;
  for (let i = 0; i < table.size; i++) {
    const row = bySubject.rows[i];
    if (table.subject(row) !== subject) {
      subject = table.subject(row);
      seen.clear();
    }
    const graph = as === 'quads' ? table.graph(row) : DEFAULT_GRAPH;
    if (!seen.add(table.predicate(row), table.object(row), graph)) isRepeat[row] = 1;
    changes ||= isRepeat[row] === 1 || graph !== table.graph(row);
    if (pace.due()) await pace.breathe();
  }
  return changes ? selectRows(table, (row) => !isRepeat[row], as === 'quads' ? undefined : DEFAULT_GRAPH) : table;
}

/** The rows of `table` whose triple is not in `other`, whatever its graph. */
export function withoutTriples(table: QuadTable, other: QuadTable, termCount: number): QuadTable {
  if (other.size === 0) return table;
  const [mine, theirs] = [table, other].map((rows) => new RowIndex(rows, 'subject', termCount));
  const seen = new StatementSet();
  const isNew = new Uint8Array(table.size);
  for (let subject = 0 as TermId; subject < termCount; subject++) {
    if (mine.start(subject) === mine.end(subject)) continue;
    seen.clear();
    for (const row of theirs.rowsOf(subject)) seen.add(other.predicate(row), other.object(row));
    for (const row of mine.rowsOf(subject)) isNew[row] = Number(seen.add(table.predicate(row), table.object(row)));
  }
  return selectRows(table, (row) => isNew[row] === 1);
}
