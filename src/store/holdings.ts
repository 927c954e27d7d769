import type { Warning } from '../base/warning.js';
import { Dataset } from '../rdf/dataset.js';
import { Dictionary } from '../rdf/dictionary.js';
import { QuadTable, type Row } from '../rdf/quad-table.js';
import { type TermId, TermKind } from '../rdf/term-id.js';
import { type Difference, QuadSet } from './quad-set.js';

/**
 * The sets of quads that a store holds. All but the first are results of reasoning:
 * - `inferred` is in the inferred graph, or in the graph of a context.
 * - Under canonical names, queries see `moved` in place of the asserted quads that are `hidden`.
 * - `aliases` has `name owl:sameAs canonical` for those names, in the default graph or that of a context.
 * - `contexts` has `graph a ox:Context`.
 */
export const LAYERS = ['asserted', 'inferred', 'hidden', 'moved', 'aliases', 'contexts'] as const;
export type Layer = (typeof LAYERS)[number];

export function byLayer<T>(make: (layer: Layer) => T): Record<Layer, T> {
  return Object.fromEntries(LAYERS.map((layer) => [layer, make(layer)])) as Record<Layer, T>;
}

/** The options that inferences depend on. */
export interface Settings {
  readonly sameAs: 'all' | 'canonical';
  readonly tautologies: boolean;
  readonly keys: boolean;
  readonly defaults: boolean;
  readonly uniqueNames: boolean;
  readonly keepGoing: boolean;
  /** The names of the user's own plugins. */
  readonly plugins: readonly string[];
}

/** What a store holds beside its quads. It is plain JSON. */
export interface Notes {
  readonly prefixes: readonly (readonly [prefix: string, iri: string])[];
  /** Each holds as long as a statement from its source does. */
  readonly readingWarnings: readonly (Warning & { readonly source: string })[];
  /** Whether asserted statements changed after the last reasoning. */
  readonly waiting: boolean;
  /** How the inferences came about, if there was any reasoning yet. */
  readonly reasoning: {
    readonly version: string;
    readonly settings: Settings;
    readonly warnings: readonly Warning[];
    readonly setAside: readonly {
      readonly text: string;
      readonly triples: readonly string[];
      readonly file: string | null;
    }[];
  } | null;
}

/** The source of the statements that SPARQL inserted. */
export const UPDATE_SOURCE = 'an update';

/** So many consecutive rows came from this document. */
export type SourceRun = [name: string, count: number];

/** One step from a state to the next. From the empty state, it is a snapshot. */
export interface Change {
  readonly layers: Record<Layer, Difference>;
  /** Where the added asserted quads came from. */
  readonly sources: readonly SourceRun[];
  /** The notes that changed. */
  readonly notes: Partial<Notes>;
}

/** Small stores would otherwise be compacted all the time. */
const LEAST_GARBAGE = 20_000;

/** The terms that the tables use, with their datatypes and parts, ascending. Those come before the terms made of them. */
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

/** Asserted and inferred statements that change in transactions. */
export class Holdings {
  readonly layers: Record<Layer, QuadSet>;
  notes: Notes = { prefixes: [], readingWarnings: [], waiting: false, reasoning: null };
  private committedNotes = this.notes;
  /** Its table is that of the asserted layer, deleted rows included. */
  private readonly origins: Dataset;
  /** What was in use when garbage was last collected, or first counted. */
  private baseline: { terms: number; bytes: number } | undefined;
  private counted = { terms: 0, bytes: 0 };

  constructor(readonly terms = new Dictionary()) {
    this.origins = new Dataset(terms);
    this.layers = byLayer((layer) => new QuadSet(layer === 'asserted' ? this.origins.quads : undefined));
  }

  get asserted(): QuadSet {
    return this.layers.asserted;
  }

  /** Marks the asserted quads that are added from now on as coming from the named document. */
  beginSource(name: string): void {
    const { sources, quads } = this.origins;
    if (sources.at(-1)?.firstRow === quads.size) sources.pop();
    if (sources.at(-1)?.name !== name) this.origins.beginSource(name);
  }

  sourceOf(row: Row): string {
    return this.origins.sourceOf(row)?.name ?? '';
  }

  /** A copy of the asserted statements. It shares the dictionary. */
  dataset(): Dataset {
    const dataset = new Dataset(this.terms);
    for (const [prefix, iri] of this.notes.prefixes) dataset.prefixes.set(prefix, iri);
    let firstRow = 0;
    for (const [name, count] of this.runsOf(this.asserted.rows())) {
      dataset.sources.push({ name, firstRow });
      firstRow += count;
    }
    dataset.quads.addAll(this.asserted.copy());
    return dataset;
  }

  /** What happened since the last commit. */
  change(): Change {
    const isNew = ([key, value]: [string, unknown]): boolean => {
      const old = this.committedNotes[key as keyof Notes];
      return value !== old && JSON.stringify(value) !== JSON.stringify(old);
    };
    return {
      layers: byLayer((layer) => this.layers[layer].difference()),
      sources: this.runsOf(this.asserted.changes().added),
      notes: Object.fromEntries(Object.entries(this.notes).filter(isNew)),
    };
  }

  snapshot(): Change {
    return {
      layers: byLayer((layer) => ({ added: this.layers[layer].copy(), removed: new QuadTable() })),
      sources: this.runsOf(this.asserted.rows()),
      notes: this.notes,
    };
  }

  /** Repeats a change that was made to the same state, and commits it. */
  replay({ layers, sources, notes }: Change): void {
    for (const layer of LAYERS) {
      const [set, { added, removed }] = [this.layers[layer], layers[layer]];
      for (let row = 0; row < removed.size; row++) {
        set.delete(removed.subject(row), removed.predicate(row), removed.object(row), removed.graph(row));
      }
      let firstRow = set.table.size;
      set.addNew(added);
      for (const [name, count] of layer === 'asserted' ? sources : []) {
        if (this.origins.sources.at(-1)?.name !== name) this.origins.sources.push({ name, firstRow });
        firstRow += count;
      }
    }
    this.notes = { ...this.notes, ...notes };
    this.commit();
  }

  commit(): void {
    for (const layer of LAYERS) this.layers[layer].commit();
    this.committedNotes = this.notes;
  }

  rollBack(): void {
    for (const layer of LAYERS) this.layers[layer].rollBack();
    this.notes = this.committedNotes;
  }

  /** Whether deleted rows, or terms that may no longer be used, take about as much room as the rest. */
  isWasteful(): boolean {
    const sets = Object.values(this.layers);
    const present = sets.reduce((sum, { size }) => sum + size, 0);
    const gone = sets.reduce((sum, { table }) => sum + table.size, 0) - present;
    const { counted, terms } = this;
    for (; counted.terms < terms.size; counted.terms++) counted.bytes += terms.byteLength(counted.terms as TermId);
    this.baseline ??= { ...counted };
    return (
      gone > Math.max(LEAST_GARBAGE, present / 2) ||
      counted.terms > 2 * this.baseline.terms + LEAST_GARBAGE ||
      counted.bytes > 2 * this.baseline.bytes + LEAST_GARBAGE * 500
    );
  }

  /** The same state with a dictionary of its own, and without garbage. */
  compacted(): Holdings {
    const { terms } = this;
    const { layers, sources, notes } = this.snapshot();
    const compact = new Holdings();
    const ids = new Int32Array(terms.size);
    const id = (term: TermId): TermId => ids[term] as TermId;
    for (const term of termsIn(
      terms,
      LAYERS.map((layer) => layers[layer].added),
    )) {
      ids[term] = compact.terms.intern(terms.term(term));
    }
    const renumbered = byLayer((layer) => {
      const [old, added] = [layers[layer].added, new QuadTable()];
      for (let row = 0; row < old.size; row++) {
        added.add(id(old.subject(row)), id(old.predicate(row)), id(old.object(row)), id(old.graph(row)));
      }
      return { added, removed: new QuadTable() };
    });
    compact.replay({ layers: renumbered, sources, notes });
    return compact;
  }

  /** The rows ascend. */
  private runsOf(rows: readonly Row[]): SourceRun[] {
    const runs: SourceRun[] = [];
    for (const row of rows) {
      const [name, last] = [this.sourceOf(row), runs[runs.length - 1]];
      if (last?.[0] === name) last[1]++;
      else runs.push([name, 1]);
    }
    return runs;
  }
}
