import { IntList } from '../../../src/base/int-list.js';
import { PairMap } from '../../../src/base/pair-map.js';
import type { ClassExpression } from '../../../src/owl/expressions.js';
import type { TermId } from '../../../src/rdf/term-id.js';
import type { Atom } from '../../../src/reasoner/clauses/clause-set.js';
import type { Role } from '../../../src/reasoner/clauses/roles.js';
import type { Individual, Target } from '../../../src/reasoner/saturation/individuals.js';
import { ChainHeads } from './chain-heads.js';

/** A tuple's position in its relation. Later ones have greater numbers. */
export type Tuple = number;
export const NO_TUPLE: Tuple = -1;

export const Status = {
  /** An end was merged away or built anew, or a surer tuple took its place. */
  Past: 0,
  /** Some model has it, and the saturation does not. */
  Doubted: 1,
  /** The saturation has it. */
  Known: 2,
} as const;

/** What the tuples of a relation say of their subjects. */
export type Predicate =
  | { readonly atom: Atom; readonly filler: ClassExpression }
  | { readonly role: Role; readonly property: TermId; readonly isData: boolean };

const [SUBJECT, OBJECT, SPELLING, STATE, SAME_SUBJECT, FIELDS] = [0, 1, 2, 3, 4, 5];
const STATUS_BITS = 2;
/** This many of a subject's latest tuples are searched one by one. The earlier ones are hashed. */
const SHORT_CHAIN = 6;

/**
 * The members of a class, or the links of a property, in the order in which they became known. An object is an
 * individual, or the complement of a canonical literal, or 0 for a class.
 */
export class Relation {
  size = 0;
  /** The known tuples below this one follow from the ontology alone. */
  strictEnd = 0;
  private readonly cells = new IntList();
  private readonly bySubject = new ChainHeads();
  private readonly byObject = new ChainHeads();
  /** For each tuple that is in `byObject`, the one before it with the same object. */
  private readonly sameObject = new IntList();
  private readonly early = new PairMap();

  constructor(readonly predicate: Predicate) {}

  get subjectCount(): number {
    return this.bySubject.size;
  }

  get objectCount(): number {
    this.indexObjects();
    return this.byObject.size;
  }

  subject(tuple: Tuple): Individual {
    return this.cells.items[tuple * FIELDS + SUBJECT];
  }

  object(tuple: Tuple): Target {
    return this.cells.items[tuple * FIELDS + OBJECT];
  }

  /** The object as it was written. */
  spelling(tuple: Tuple): Target {
    return this.cells.items[tuple * FIELDS + SPELLING];
  }

  status(tuple: Tuple): number {
    return this.cells.items[tuple * FIELDS + STATE] & ((1 << STATUS_BITS) - 1);
  }

  /** How many rules in a row computed the value. */
  generation(tuple: Tuple): number {
    return this.cells.items[tuple * FIELDS + STATE] >> STATUS_BITS;
  }

  lastOfSubject(subject: Individual): Tuple {
    return this.bySubject.get(subject);
  }

  previousOfSubject(tuple: Tuple): Tuple {
    return this.cells.items[tuple * FIELDS + SAME_SUBJECT];
  }

  lastOfObject(object: Target): Tuple {
    this.indexObjects();
    return this.byObject.get(object < 0 ? ~object : object);
  }

  previousOfObject(tuple: Tuple): Tuple {
    return this.sameObject.items[tuple];
  }

  /** The tuple with these ends, unless it is past. */
  find(subject: Individual, object: Target): Tuple {
    let tuple = this.bySubject.get(subject);
    for (let depth = 0; depth < SHORT_CHAIN && tuple !== NO_TUPLE; depth++) {
      if (this.object(tuple) === object && this.status(tuple) !== Status.Past) return tuple;
      tuple = this.previousOfSubject(tuple);
    }
    if (tuple !== NO_TUPLE) tuple = this.early.get(subject, object);
    return tuple !== NO_TUPLE && this.status(tuple) !== Status.Past ? tuple : NO_TUPLE;
  }

  /** Enters a tuple, and tells whether there was none as sure. */
  add(subject: Individual, object: Target, spelling: Target, status: number, generation: number): boolean {
    const present = this.find(subject, object);
    if (present !== NO_TUPLE) {
      if (this.status(present) >= status) return false;
      this.retire(present);
    }
    const at = this.cells.extend(FIELDS);
    const { items } = this.cells;
    let older = this.bySubject.get(subject);
    items[at + SUBJECT] = subject;
    items[at + OBJECT] = object;
    items[at + SPELLING] = spelling;
    items[at + STATE] = (generation << STATUS_BITS) | status;
    items[at + SAME_SUBJECT] = older;
    this.bySubject.set(subject, this.size++);
    for (let depth = 1; depth < SHORT_CHAIN && older !== NO_TUPLE; depth++) older = this.previousOfSubject(older);
    if (older !== NO_TUPLE && this.status(older) !== Status.Past) this.early.set(subject, this.object(older), older);
    return true;
  }

  /** Visits the tuples that have the individual at either end, past ones too. */
  forEachAt(individual: Individual, visit: (tuple: Tuple) => void): void {
    for (let tuple = this.lastOfSubject(individual); tuple !== NO_TUPLE; tuple = this.previousOfSubject(tuple))
      visit(tuple);
    if ('atom' in this.predicate || this.predicate.isData) return;
    for (let tuple = this.lastOfObject(individual); tuple !== NO_TUPLE; tuple = this.previousOfObject(tuple))
      visit(tuple);
  }

  forget(individual: Individual): void {
    this.forEachAt(individual, (tuple) => this.retire(tuple));
    this.bySubject.clear(individual);
    if ('role' in this.predicate && !this.predicate.isData) this.byObject.clear(individual);
  }

  private retire(tuple: Tuple): void {
    this.cells.items[tuple * FIELDS + STATE] = Status.Past;
  }

  /** Many relations are never read backwards, so this index catches up on demand. */
  private indexObjects(): void {
    for (let tuple = this.sameObject.length; tuple < this.size; tuple++) {
      const object = this.object(tuple);
      const key = object < 0 ? ~object : object;
      this.sameObject.push(this.byObject.get(key));
      this.byObject.set(key, tuple);
    }
  }
}
