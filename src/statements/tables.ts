import type { Dictionary } from '../rdf/dictionary.js';
import { QuadTable, type Row } from '../rdf/quad-table.js';
import { RowIndex } from '../rdf/row-index.js';
import { DEFAULT_GRAPH, type TermId, TermKind } from '../rdf/term-id.js';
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

/** Marks each row whose statement an earlier row has. As `triples`, graphs make no difference. */
export function repeatsIn(table: QuadTable, as: 'quads' | 'triples', termCount: number): Uint8Array {
  const { rows } = new RowIndex(table, 'subject', termCount);
  const seen = new StatementSet();
  const isRepeat = new Uint8Array(table.size);
  let subject = DEFAULT_GRAPH;
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    if (table.subject(row) !== subject) {
      subject = table.subject(row);
      seen.clear();
    }
    const graph = as === 'quads' ? table.graph(row) : DEFAULT_GRAPH;
    if (!seen.add(table.predicate(row), table.object(row), graph)) isRepeat[row] = 1;
  }
  return isRepeat;
}

/** Each statement once, where it first stands. As `triples`, all graphs become one default graph. */
export function distinct(table: QuadTable, as: 'quads' | 'triples', termCount: number): QuadTable {
  const isRepeat = repeatsIn(table, as, termCount);
  if (as === 'quads' && !isRepeat.includes(1)) return table;
  return selectRows(table, (row) => !isRepeat[row], as === 'quads' ? undefined : DEFAULT_GRAPH);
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

/** The terms of the tables, with their datatypes and parts, ascending. Those come before the terms made of them. */
export function termsIn(terms: Dictionary, tables: Iterable<QuadTable>): TermId[] {
  const used = new Set<TermId>();
  const large = [...tables].filter(({ size }) => size > 0);
  const marks = large.some(({ size }) => size * 64 > terms.size) ? new Uint8Array(terms.size) : undefined;
  const mark = (term: TermId): void => {
    if (marks ? marks[term] : used.has(term)) return;
    if (marks) marks[term] = 1;
    else used.add(term);
    if (terms.kind(term) === TermKind.Literal) mark(terms.datatype(term));
    else if (terms.kind(term) === TermKind.Triple) for (const part of terms.parts(term)) mark(part);
  };
  for (const table of large) {
    for (let row = 0; row < table.size; row++) {
      mark(table.subject(row));
      mark(table.predicate(row));
      mark(table.object(row));
      mark(table.graph(row));
    }
  }
  if (!marks) return [...used].filter((term) => term !== 0).sort((a, b) => a - b);
  const ascending: TermId[] = [];
  for (let term = 1 as TermId; term < marks.length; term++) if (marks[term]) ascending.push(term);
  return ascending;
}
