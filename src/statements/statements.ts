import type { Warning } from '../base/warning.js';
import { Dataset } from '../rdf/dataset.js';
import type { Dictionary } from '../rdf/dictionary.js';
import { QuadTable, type Row } from '../rdf/quad-table.js';
import type { TermId } from '../rdf/term-id.js';
import { type Difference, QuadSet } from './quad-set.js';
import type { Settings } from './settings.js';
import type { Snapshot } from './snapshot.js';
import { repeatsIn, termsIn } from './tables.js';

/**
 * The sets of quads that a knowledge base has. All but the first are results of reasoning:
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

/** What is kept beside the quads. It is plain JSON. */
export interface Notes {
  readonly prefixes: readonly (readonly [prefix: string, iri: string])[];
  /** Each holds as long as a statement from its source does. */
  readonly readingWarnings: readonly (Warning & { readonly source: string })[];
  /** Whether asserted statements changed after the last reasoning. */
  readonly waiting: boolean;
  /** When a store directory last committed a state with all its inferences, in ISO 8601. */
  readonly materialized?: string;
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

/** One step from a state to the next. */
export interface Change {
  readonly layers: Record<Layer, Difference>;
  /** Where the added asserted quads came from. */
  readonly sources: readonly SourceRun[];
  /** The notes that changed. */
  readonly notes: Partial<Notes>;
}

/** Small stores would otherwise be compacted all the time. */
const LEAST_GARBAGE = 20_000;

/**
 * The asserted and inferred statements of a knowledge base, with their sources, whether they came from files, a store or
 * an update. They change in transactions.
 */
export class Statements {
  readonly terms: Dictionary;
  notes: Notes;
  /**
   * Kept only for a user's own store under canonical names, where the input stays as it is: what to add to the input, in
   * place of the `inferred` layer.
   */
  additions: QuadSet | undefined;
  /** The IRIs of the graphs that an update has created or cleared. No store keeps them. */
  emptyGraphs = new Set<string>();
  private committedEmptyGraphs = new Set<string>();
  private committedNotes: Notes;
  private sets: Record<Layer, QuadSet> | undefined;
  /** What was in use when garbage was last collected, or first counted. */
  private baseline: { terms: number; bytes: number } | undefined;
  /** Its table is that of the asserted layer, deleted rows included. */
  private readonly origins: Dataset;

  /** Starts with what was read, which is neither copied nor changed. */
  constructor(read = new Dataset()) {
    const origins = new Dataset(read.terms, read.quads.frozen());
    for (const source of read.sources) origins.sources.push(source);
    this.origins = origins;
    this.terms = read.terms;
    this.notes = { prefixes: [...read.prefixes], readingWarnings: [], waiting: false, reasoning: null };
    this.committedNotes = this.notes;
  }

  /** Documents may repeat a statement. Reasoning does not mind, so the repeats are found only when it matters. */
  get layers(): Record<Layer, QuadSet> {
    const { quads } = this.origins;
    this.sets ??= byLayer((layer) =>
      layer === 'asserted' ? new QuadSet(quads, repeatsIn(quads, 'quads', this.terms.size)) : new QuadSet(),
    );
    return this.sets;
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

  /** Each layer as it is now. */
  snapshots(): Record<Layer, Snapshot> {
    return byLayer((layer) => this.layers[layer].snapshot());
  }

  /** The asserted statements of one time, as the reasoner takes them. It shares the dictionary. */
  dataset(asserted: Snapshot): Dataset {
    const dataset = new Dataset(this.terms, asserted.quads());
    for (const [prefix, iri] of this.notes.prefixes) dataset.prefixes.set(prefix, iri);
    let firstRow = 0;
    for (const [name, count] of this.runs(asserted)) {
      dataset.sources.push({ name, firstRow });
      firstRow += count;
    }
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
      sources: this.runs(this.asserted.snapshot(), this.asserted.firstUncommitted),
      notes: Object.fromEntries(Object.entries(this.notes).filter(isNew)),
    };
  }

  /** The change that leads here from the empty state. */
  whole(): Change {
    return {
      layers: byLayer((layer) => ({ added: this.layers[layer].copy(), removed: new QuadTable() })),
      sources: this.runs(this.asserted.snapshot()),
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
    for (const set of [...Object.values(this.sets ?? {}), this.additions]) set?.commit();
    this.committedEmptyGraphs = new Set(this.emptyGraphs);
    this.committedNotes = this.notes;
  }

  rollBack(): void {
    for (const set of [...Object.values(this.sets ?? {}), this.additions]) set?.rollBack();
    this.emptyGraphs = new Set(this.committedEmptyGraphs);
    this.notes = this.committedNotes;
  }

  /** Whether deleted rows, or terms that may no longer be used, take about as much room as the rest. */
  isWasteful(): boolean {
    const sets = Object.values(this.layers);
    const present = sets.reduce((sum, { size }) => sum + size, 0);
    const gone = sets.reduce((sum, { table }) => sum + table.size, 0) - present;
    const counted = { terms: this.terms.size, bytes: this.terms.byteCount };
    this.baseline ??= counted;
    return (
      gone > Math.max(LEAST_GARBAGE, present / 2) ||
      counted.terms > 2 * this.baseline.terms + LEAST_GARBAGE ||
      counted.bytes > 2 * this.baseline.bytes + LEAST_GARBAGE * 500
    );
  }

  /** The same state with a dictionary of its own, and without garbage. */
  compacted(): Statements {
    const { terms } = this;
    const { layers, sources, notes } = this.whole();
    const compact = new Statements();
    compact.emptyGraphs = this.emptyGraphs;
    const ids = new Int32Array(terms.size);
    const id = (term: TermId): TermId => ids[term] as TermId;
    const additions = this.additions?.copy();
    const tables = [...LAYERS.map((layer) => layers[layer].added), ...(additions ? [additions] : [])];
    for (const term of termsIn(terms, tables)) ids[term] = compact.terms.intern(terms.term(term));
    const renumbered = (old: QuadTable): QuadTable => {
      const table = new QuadTable();
      for (let row = 0; row < old.size; row++) {
        table.add(id(old.subject(row)), id(old.predicate(row)), id(old.object(row)), id(old.graph(row)));
      }
      return table;
    };
    compact.replay({
      layers: byLayer((layer) => ({ added: renumbered(layers[layer].added), removed: new QuadTable() })),
      sources,
      notes,
    });
    compact.additions = additions && new QuadSet(renumbered(additions));
    return compact;
  }

  /** Where the present asserted rows came from, starting at one of them. */
  private runs(asserted: Snapshot, from: Row = 0): SourceRun[] {
    const { sources } = this.origins;
    const runs: SourceRun[] = [];
    const first = sources.findLastIndex(({ firstRow }) => firstRow <= from);
    for (let at = Math.max(first, 0); at < sources.length; at++) {
      const { name, firstRow } = sources[at];
      const count = asserted.countBetween(Math.max(from, firstRow), sources[at + 1]?.firstRow ?? Infinity);
      const last = runs.at(-1);
      if (last?.[0] === name) last[1] += count;
      else if (count > 0) runs.push([name, count]);
    }
    return runs;
  }
}
