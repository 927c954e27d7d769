import { grown, IntList } from '../base/int-list.js';
import { QuadTable, type Row } from '../rdf/quad-table.js';
import { DEFAULT_GRAPH, type TermId } from '../rdf/term-id.js';
import { Snapshot } from './snapshot.js';
import { SortedIndexes } from './sorted-indexes.js';
import { selectRows } from './tables.js';

export type Quad = readonly [subject: TermId, predicate: TermId, object: TermId, graph: TermId];

/** The net change to a set of quads. */
export interface Difference {
  readonly added: QuadTable;
  readonly removed: QuadTable;
}

export function quadAt(table: QuadTable, row: Row): Quad {
  return [table.subject(row), table.predicate(row), table.object(row), table.graph(row)];
}

export function* quadsOf(table: QuadTable): Generator<Quad> {
  for (let row = 0; row < table.size; row++) yield quadAt(table, row);
}

export function tableOf(table: QuadTable, rows: Iterable<Row>): QuadTable {
  const selected = new QuadTable();
  for (const row of rows) selected.add(table.subject(row), table.predicate(row), table.object(row), table.graph(row));
  return selected;
}

/** The rows of a table that a set lacks. */
export const withoutQuads = (table: QuadTable, others: QuadSet): QuadTable =>
  selectRows(table, (row) => others.find(...quadAt(table, row)) === undefined);

/**
 * A set of quads whose changes can be committed or taken back. A row keeps its number, and stays readable after it is
 * deleted. Each index is made when it is first needed, so a set that is only read has none.
 */
export class QuadSet {
  size: number;
  private committed: number;
  /** Ticks at each commit and each snapshot. */
  private time = 1;
  private committedAt = 0;
  /** For each row, the time of its deletion, or zero. */
  private deletedAt: Int32Array = new Int32Array(0);
  private readonly deleted = new IntList();
  private readonly sorted: SortedIndexes;
  /** Open addressing: one more than the latest row of each quad. At most half full. */
  private slots: Int32Array | undefined;
  /** The present rows of each subject as a doubly linked list, each row plus one. */
  private chains: { first: Int32Array; next: Int32Array; previous: Int32Array } | undefined;

  /** The table is the set's own from now on. It has no repeats, but for the rows that `repeats` marks. */
  constructor(
    readonly table = new QuadTable(),
    repeats?: Uint8Array,
  ) {
    this.size = table.size;
    this.committed = 0;
    this.sorted = new SortedIndexes(table);
    for (let row = repeats?.indexOf(1) ?? -1; repeats && row >= 0; row = repeats.indexOf(1, row + 1))
      this.deleteRow(row);
    this.commit();
  }

  /** The rows from this one on were added since the last commit. */
  get firstUncommitted(): Row {
    return this.committed;
  }

  isPresent(row: Row): boolean {
    return row >= this.deletedAt.length || this.deletedAt[row] === 0;
  }

  /** The set as it is now, without copying. One that is taken within a transaction holds only until the next change. */
  snapshot(): Snapshot {
    const [table, time] = [this.table.frozen(), this.time++];
    const { size } = table;
    const isPresent = (row: Row): boolean => {
      const { deletedAt } = this;
      return row < size && (row >= deletedAt.length || deletedAt[row] === 0 || deletedAt[row] > time);
    };
    return new Snapshot(table, this.size, isPresent, this.sorted);
  }

  find(subject: TermId, predicate: TermId, object: TermId, graph: TermId): Row | undefined {
    const slots = this.index();
    const row = slots[this.slotOf(slots, subject, predicate, object, graph)] - 1;
    return row >= 0 && this.isPresent(row) ? row : undefined;
  }

  /** Returns the quad's row, whether or not it was there before. */
  add(subject: TermId, predicate: TermId, object: TermId, graph: TermId): Row {
    const slots = this.index();
    const slot = this.slotOf(slots, subject, predicate, object, graph);
    let row = slots[slot] - 1;
    if (row >= 0 && this.isPresent(row)) return row;
    if (row >= 0 && this.isLeaving(row)) this.deletedAt[row] = 0;
    else {
      row = this.table.add(subject, predicate, object, graph);
      slots[slot] = row + 1;
    }
    this.enter(row);
    return row;
  }

  /** Adds quads that are known to be absent and different, which needs no index. */
  addNew(quads: QuadTable): void {
    if (this.slots || this.chains) for (const quad of quadsOf(quads)) this.add(...quad);
    else {
      this.table.adopt(quads);
      this.size += quads.size;
    }
  }

  delete(subject: TermId, predicate: TermId, object: TermId, graph: TermId): void {
    const row = this.find(subject, predicate, object, graph);
    if (row !== undefined) this.deleteRow(row);
  }

  deleteRow(row: Row): void {
    if (!this.isPresent(row)) return;
    if (row >= this.deletedAt.length) this.deletedAt = grown(this.deletedAt, this.table.size);
    this.deletedAt[row] = this.time;
    if (row < this.committed) this.deleted.push(row);
    this.size--;
    if (!this.chains) return;
    const { first, next, previous } = this.chains;
    if (previous[row] === 0) first[this.table.subject(row)] = next[row];
    else next[previous[row] - 1] = next[row];
    if (next[row] !== 0) previous[next[row] - 1] = previous[row];
  }

  /** Makes the set hold just these quads, among which there are no repeats. */
  replaceWith(quads: QuadTable): void {
    const before = this.table.size;
    if (before === 0) {
      this.addNew(quads);
      return;
    }
    const stays = new Uint8Array(before + quads.size);
    for (let row = 0; row < quads.size; row++) {
      stays[this.add(quads.subject(row), quads.predicate(row), quads.object(row), quads.graph(row))] = 1;
    }
    for (let row = 0; row < before; row++) if (!stays[row]) this.deleteRow(row);
  }

  /** The present rows with this subject, in no particular order. */
  about(subject: TermId): Row[] {
    if (!this.chains) {
      const { size } = this.table;
      const room = size + (size >> 3);
      this.chains = { first: new Int32Array(64), next: new Int32Array(room), previous: new Int32Array(room) };
      for (let row = 0; row < size; row++) if (this.isPresent(row)) this.link(row);
    }
    const { first, next } = this.chains;
    const rows: Row[] = [];
    for (let entry = first[subject] ?? 0; entry !== 0; entry = next[entry - 1]) rows.push(entry - 1);
    return rows;
  }

  /** Does ahead of time what the first change would have to do, and makes room for it. */
  makeIndexes(): void {
    this.table.reserve(this.table.size + 1);
    this.index();
    this.about(DEFAULT_GRAPH);
  }

  /** The present rows that pass a test, ascending. */
  rows(test: (row: Row) => boolean = () => true): Row[] {
    const rows: Row[] = [];
    for (let row = 0, { size } = this.table; row < size; row++) if (this.isPresent(row) && test(row)) rows.push(row);
    return rows;
  }

  /** A copy that later changes do not reach. */
  copy(): QuadTable {
    return selectRows(this.table, (row) => this.isPresent(row));
  }

  /** The rows that came and went since the last commit, ascending. */
  changes(): { added: Row[]; removed: Row[] } {
    const added: Row[] = [];
    for (let row = this.committed; row < this.table.size; row++) if (this.isPresent(row)) added.push(row);
    const removed = [...new Set(this.deleted.view())].filter((row) => !this.isPresent(row)).sort((a, b) => a - b);
    return { added, removed };
  }

  difference(): Difference {
    const { added, removed } = this.changes();
    return { added: tableOf(this.table, added), removed: tableOf(this.table, removed) };
  }

  commit(): void {
    this.committedAt = this.time++;
    this.deleted.length = 0;
    this.committed = this.table.size;
  }

  rollBack(): void {
    const { added, removed } = this.changes();
    for (const row of added) this.deleteRow(row);
    for (const row of removed) {
      this.deletedAt[row] = 0;
      this.enter(row);
    }
    this.commit();
  }

  /** Whether it is a committed row that was deleted since. */
  private isLeaving(row: Row): boolean {
    return row < this.committed && this.deletedAt[row] > this.committedAt;
  }

  private enter(row: Row): void {
    this.size++;
    if (this.chains) this.link(row);
  }

  private link(row: Row): void {
    const chains = this.chains as NonNullable<QuadSet['chains']>;
    const subject = this.table.subject(row);
    if (subject >= chains.first.length) chains.first = grown(chains.first, subject + 1);
    if (row >= chains.next.length) {
      chains.next = grown(chains.next, row + 1);
      chains.previous = grown(chains.previous, row + 1);
    }
    const { first, next, previous } = chains;
    next[row] = first[subject];
    previous[row] = 0;
    if (first[subject] !== 0) previous[first[subject] - 1] = row + 1;
    first[subject] = row + 1;
  }

  private index(): Int32Array {
    const { table } = this;
    if (this.slots && table.size * 2 < this.slots.length) return this.slots;
    const slots = new Int32Array(2 ** Math.ceil(Math.log2(table.size * 2.5 + 64)));
    for (let row = 0; row < table.size; row++) {
      if (!this.isPresent(row) && !this.isLeaving(row)) continue;
      slots[this.slotOf(slots, table.subject(row), table.predicate(row), table.object(row), table.graph(row))] =
        row + 1;
    }
    this.slots = slots;
    return slots;
  }

  /** The slot that holds the quad, or the free one where it belongs. */
  private slotOf(slots: Int32Array, subject: TermId, predicate: TermId, object: TermId, graph: TermId): number {
    const { table } = this;
    const mask = slots.length - 1;
    let hash = Math.imul(subject, 0x9e3779b1) ^ Math.imul(predicate, 0x85ebca6b) ^ Math.imul(graph, 0x27d4eb2f);
    hash = Math.imul((hash ^ (hash >>> 15)) + object, 0xc2b2ae35);
    for (let slot = (hash ^ (hash >>> 16)) & mask; ; slot = (slot + 1) & mask) {
      const row = slots[slot] - 1;
      if (row < 0) return slot;
      const isSame = table.object(row) === object && table.subject(row) === subject;
      if (isSame && table.predicate(row) === predicate && table.graph(row) === graph) return slot;
    }
  }
}
