import { IntList } from '../../base/int-list.js';
import type { Dictionary } from '../../rdf/dictionary.js';
import { QuadTable } from '../../rdf/quad-table.js';
import { RowIndex } from '../../rdf/row-index.js';
import type { TermId } from '../../rdf/term-id.js';
import { StatementSet } from '../statement-set.js';

const INSERTION_SORT_LIMIT = 24;
/** Which half of a 64-bit number is the high one on this machine. */
const HIGH = new Int32Array(BigInt64Array.of(1n).buffer)[0];

/** Collects triples one subject at a time, and keeps those that are new, ordered by predicate and object. */
export class SubjectWriter {
  readonly table = new QuadTable();
  private readonly bySubject: RowIndex;
  private readonly seen = new StatementSet();
  private readonly predicates = new IntList();
  private readonly objects = new IntList();

  constructor(
    private readonly known: QuadTable,
    private readonly terms: Dictionary,
    /** The ids from this one on are not in the input. */
    private readonly firstMade: number,
    private readonly graph: TermId,
  ) {
    this.bySubject = new RowIndex(known, 'subject', terms.size);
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
    if (length > INSERTION_SORT_LIMIT) this.sortMany();
    for (let i = 1; i < length; i++) {
      const predicate = predicates[i];
      const object = objects[i];
      let j = i;
      for (; j > 0 && (predicates[j - 1] - predicate || this.compare(objects[j - 1], object)) > 0; j--) {
        predicates[j] = predicates[j - 1];
        objects[j] = objects[j - 1];
      }
      predicates[j] = predicate;
      objects[j] = object;
    }
    for (let i = 0; i < length; i++) this.table.add(subject, predicates[i] as TermId, objects[i] as TermId, this.graph);
    return length;
  }

  /** Literals that reasoning made have ids in the order in which it met them, which depends on how the work was split. */
  private compare(first: number, second: number): number {
    if (first < this.firstMade || second < this.firstMade) return first - second;
    return this.terms.text(first as TermId) < this.terms.text(second as TermId) ? -1 : 1;
  }

  /** By ids alone, which leaves the insertion sort only the few literals that reasoning made. */
  private sortMany(): void {
    const { length, items: predicates } = this.predicates;
    const objects = this.objects.items;
    // Each pair as one 64-bit number needs no comparing function.
    const halves = new Int32Array(length * 2);
    for (let i = 0; i < length; i++) {
      halves[i * 2 + HIGH] = predicates[i];
      halves[i * 2 + 1 - HIGH] = objects[i];
    }
    new BigInt64Array(halves.buffer).sort();
    for (let i = 0; i < length; i++) {
      predicates[i] = halves[i * 2 + HIGH];
      objects[i] = halves[i * 2 + 1 - HIGH];
    }
  }
}
