import { IntList } from '../base/int-list.js';
import { QuadTable } from '../rdf/quad-table.js';
import { RowIndex } from '../rdf/row-index.js';
import type { TermId } from '../rdf/term-id.js';
import { StatementSet } from './statement-set.js';

const INSERTION_SORT_LIMIT = 24;

/** Collects triples one subject at a time, and keeps those that are new, ordered by predicate and object. */
export class SubjectWriter {
  readonly table = new QuadTable();
  private readonly bySubject: RowIndex;
  private readonly seen = new StatementSet();
  private readonly predicates = new IntList();
  private readonly objects = new IntList();

  constructor(
    private readonly known: QuadTable,
    termCount: number,
    private readonly graph: TermId,
  ) {
    this.bySubject = new RowIndex(known, 'subject', termCount);
  }

  begin(subject: TermId): void {
    const { known, seen, bySubject } = this;
    seen.clear();
    this.predicates.length = 0;
    this.objects.length = 0;
    for (let i = bySubject.start(subject), end = bySubject.end(subject); i < end; i++) {
      const row = bySubject.rows[i];
      seen.add(known.predicate(row), known.object(row));
    }
  }

  add(predicate: TermId, object: TermId): void {
    if (!this.seen.add(predicate, object)) return;
    this.predicates.push(predicate);
    this.objects.push(object);
  }

  /** Writes what was added since `begin`, and returns how many triples that was. */
  end(subject: TermId): number {
    const { length, items: predicates } = this.predicates;
    const objects = this.objects.items;
    if (length > INSERTION_SORT_LIMIT) {
      const order = Array.from({ length }, (_, i) => i);
      order.sort((a, b) => predicates[a] - predicates[b] || objects[a] - objects[b]);
      for (const i of order) this.table.add(subject, predicates[i] as TermId, objects[i] as TermId, this.graph);
      return length;
    }
    for (let i = 1; i < length; i++) {
      const predicate = predicates[i];
      const object = objects[i];
      let j = i;
      for (; j > 0 && (predicates[j - 1] - predicate || objects[j - 1] - object) > 0; j--) {
        predicates[j] = predicates[j - 1];
        objects[j] = objects[j - 1];
      }
      predicates[j] = predicate;
      objects[j] = object;
    }
    for (let i = 0; i < length; i++) this.table.add(subject, predicates[i] as TermId, objects[i] as TermId, this.graph);
    return length;
  }
}
