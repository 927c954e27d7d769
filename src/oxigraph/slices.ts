import type { Pace } from '../base/pace.js';
import { QuadTable } from '../rdf/quad-table.js';
import { DEFAULT_GRAPH } from '../rdf/term-id.js';
import type { Entry, Layers, View } from '../statements/view.js';
import { checkCapacity, textBytes } from './capacity.js';
import type { Evaluator } from './evaluator.js';
import { insertion } from './writing.js';

/** A smaller slice is loaded again sooner than it is looked for. */
const LEAST_KEPT = 2000;
/** What one evaluator keeps loaded, beside its latest slice. */
const MOST_KEPT_QUADS = 1_000_000;
const MOST_KEPT_SLICES = 16;
/** A query would be slow on a store that is more than this many times as large as its slice. */
const MOST_EXCESS = 4;

/** The statements of a view that one query can touch. */
export interface Slice {
  readonly view: View;
  /** Ascending. Each is the `placement` of an entry. */
  readonly placements: Int32Array;
  /** Further quads, which are no statements of the view. */
  readonly helpers: QuadTable;
}

/** An entry as it goes into the default graph, or into its own. */
export const placement = (entry: Entry, isNamed: boolean): number => entry * 2 + (isNamed ? 1 : 0);

export interface Request {
  readonly slice: Slice;
  readonly text: string;
  /** As Oxigraph's `query` takes them. */
  readonly options: object;
}

interface Kept {
  readonly store: number;
  /** Weak, so that an old state of the statements can be freed. */
  readonly layers: WeakRef<Layers>;
  readonly graphsRead: string;
  readonly placements: Int32Array;
}

function covers({ layers, graphsRead, placements: loaded }: Kept, { view, placements, helpers }: Slice): boolean {
  if (layers.deref() !== view.layers || graphsRead !== view.graphsRead || helpers.size > 0) return false;
  if (loaded.length < placements.length || loaded.length > placements.length * MOST_EXCESS) return false;
  for (let wanted = 0, at = 0; wanted < placements.length; wanted++) {
    while (at < loaded.length && loaded[at] < placements[wanted]) at++;
    if (loaded[at] !== placements[wanted]) return false;
  }
  return true;
}

function quadsOf({ view, placements, helpers }: Slice): QuadTable {
  const table = new QuadTable();
  table.reserve(placements.length + helpers.size);
  for (let at = 0; at < placements.length; at++) {
    const entry = placements[at] >> 1;
    const graph = placements[at] & 1 ? view.term(entry, 3) : DEFAULT_GRAPH;
    table.add(view.term(entry, 0), view.term(entry, 1), view.term(entry, 2), graph);
  }
  table.addAll(helpers);
  return table;
}

/**
 * Runs each query on a store that holds its slice, and keeps the latest large ones. A store is never added to: it is
 * filled in the order of the view, so that a query gives its rows in one order whatever was asked before.
 */
export class LoadedSlices {
  /** The latest comes last. */
  private kept: Kept[] = [];
  private stores = 0;

  constructor(private readonly evaluator: Evaluator) {}

  async query({ slice, text, options }: Request, pace: Pace): Promise<string> {
    const { evaluator } = this;
    const { view, placements, helpers } = slice;
    const found = this.kept.find((each) => covers(each, slice));
    const kept = found ?? {
      store: this.stores++,
      layers: new WeakRef(view.layers),
      graphsRead: view.graphsRead,
      placements,
    };
    this.kept = this.kept.filter((each) => each !== found);
    try {
      if (!found) await this.fill(kept.store, slice, pace);
      pace.report('querying', 0);
      const answer = (await evaluator.run(kept.store, { method: 'query', text, options })) as string;
      if (kept.placements.length < LEAST_KEPT || helpers.size > 0) evaluator.free(kept.store);
      else this.kept.push(kept);
      return answer;
    } catch (error) {
      evaluator.free(kept.store);
      throw error;
    }
  }

  /** Frees the oldest stores, until the rest hold at most so many quads. */
  trim(quads = 0): void {
    let total = this.kept.reduce((sum, { placements }) => sum + placements.length, 0);
    while (total > Math.max(0, quads) || this.kept.length >= MOST_KEPT_SLICES) {
      const { store, placements } = this.kept.shift() as Kept;
      total -= placements.length;
      this.evaluator.free(store);
    }
  }

  private async fill(store: number, slice: Slice, pace: Pace): Promise<void> {
    const { terms } = slice.view;
    const table = quadsOf(slice);
    checkCapacity(table.size, textBytes(terms, table), 'query');
    if (table.size >= LEAST_KEPT) this.trim(MOST_KEPT_QUADS - table.size);
    for (const command of insertion(terms, table)) {
      await this.evaluator.run(store, command);
      if (!pace.due(Infinity)) continue;
      pace.report('indexing', 0);
      await pace.breathe();
    }
  }
}
