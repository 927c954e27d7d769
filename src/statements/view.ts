import type { Dictionary } from '../rdf/dictionary.js';
import { QuadTable, type Row } from '../rdf/quad-table.js';
import type { Position } from '../rdf/row-index.js';
import { DEFAULT_GRAPH, type TermId } from '../rdf/term-id.js';
import { LEDGER_PREFIX, MARKER_IRI } from '../rdf/vocabulary.js';
import { contextsIn } from './inferences.js';
import type { Snapshot, Wanted } from './snapshot.js';
import type { Layer } from './statements.js';
import { concatenated, selectRows } from './tables.js';

/** A statement's number in a view. The layers are numbered one after the other. */
export type Entry = number;

/** The graphs that a query reads, as its default graph and as named ones. What is left out stays as it is. */
export interface Graphs {
  readonly default?: ReadonlySet<TermId>;
  readonly named?: ReadonlySet<TermId>;
}

/** Without the layers of reasoning, a view shows what is asserted, as it is written. */
export type Layers = Pick<Record<Layer, Snapshot>, 'asserted' | 'contexts'> &
  Partial<Record<Layer, Snapshot>> & {
    /** Copies of triples of the default graph, in named graphs of oxowl's own. */
    readonly copies?: readonly Snapshot[];
  };

interface Shown {
  readonly rows: Snapshot;
  readonly first: Entry;
  readonly isCopy: boolean;
  readonly hidden: Snapshot | undefined;
}

const always = (): boolean => true;

/**
 * The statements at one time, as queries see them: in named graphs, and in a default graph that is the union of all
 * graphs but the contexts. In a pattern, `DEFAULT_GRAPH` is that union, and no graph is any named one.
 */
export class View {
  /** One more than the highest entry. */
  readonly size: number = 0;
  private readonly shown: Shown[] = [];
  private knownOutside: Set<TermId> | undefined;
  private knownRepeats: boolean | undefined;

  constructor(
    readonly terms: Dictionary,
    readonly layers: Layers,
    private readonly graphs: Graphs = {},
  ) {
    const { asserted, moved, inferred, hidden, copies = [] } = layers;
    for (const rows of [asserted, moved, inferred, ...copies]) {
      if (!rows || rows.size === 0) continue;
      const hides = rows === asserted && hidden !== undefined && hidden.size > 0;
      this.shown.push({ rows, first: this.size, isCopy: copies.includes(rows), hidden: hides ? hidden : undefined });
      this.size += rows.table.size;
    }
  }

  /** The same statements, of which only some graphs are read. */
  reading(graphs: Graphs): View {
    return new View(this.terms, this.layers, graphs);
  }

  /** With more named graphs, whose triples the default graph has already. */
  with(copies: Snapshot): View {
    return new View(this.terms, { ...this.layers, copies: [...(this.layers.copies ?? []), copies] }, this.graphs);
  }

  /** A text that is the same for two views of the same layers just if they read the same graphs. */
  get graphsRead(): string {
    return JSON.stringify([this.graphs.default, this.graphs.named].map((graphs) => graphs && [...graphs]));
  }

  /** Whether statements stand under canonical names anywhere. */
  get isRenamed(): boolean {
    return (this.layers.aliases?.size ?? 0) > 0;
  }

  /** The name under which the facts of an individual stand in a graph. Each context merges in its own way. */
  canonical(name: TermId, graph: TermId = DEFAULT_GRAPH): TermId {
    const { aliases } = this.layers;
    let canonical = name;
    aliases?.some(name, undefined, undefined, this.outside.has(graph) ? graph : DEFAULT_GRAPH, (row) => {
      canonical = aliases.table.object(row);
      return true;
    });
    return canonical;
  }

  /** The subject, predicate, object or graph of a statement, by the number of that position. */
  term(entry: Entry, position: number): TermId {
    const { shown } = this;
    let at = shown.length - 1;
    while (shown[at].first > entry) at--;
    return shown[at].rows.table.term(entry - shown[at].first, position);
  }

  /** At least as many as match. */
  estimate(subject: Wanted, predicate: Wanted, object: Wanted, graph: Wanted): number {
    let count = 0;
    for (const { rows } of this.shown) {
      for (const stored of this.storedFor(graph)) count += rows.estimate(subject, predicate, object, stored);
    }
    return count;
  }

  /** Whether a matching statement passes the test. The default graph has a triple once for each graph that holds it. */
  some(subject: Wanted, predicate: Wanted, object: Wanted, graph: Wanted, test: (entry: Entry) => boolean): boolean {
    const { named, default: merged } = this.graphs;
    const outside = graph === DEFAULT_GRAPH && !merged && this.outside.size > 0 ? this.outside : undefined;
    for (const { rows, first, isCopy, hidden } of this.shown) {
      if (isCopy && graph === DEFAULT_GRAPH && !merged) continue;
      const { table } = rows;
      const testRow = (row: Row): boolean => {
        const stored = table.graph(row);
        if (graph === undefined ? stored === DEFAULT_GRAPH || named?.has(stored) === false : outside?.has(stored))
          return false;
        return (
          !hidden?.some(table.subject(row), table.predicate(row), table.object(row), stored, always) &&
          test(first + row)
        );
      };
      for (const stored of this.storedFor(graph))
        if (rows.some(subject, predicate, object, stored, testRow)) return true;
    }
    return false;
  }

  has(subject: Wanted, predicate: Wanted, object: Wanted, graph: Wanted): boolean {
    return this.some(subject, predicate, object, graph, always);
  }

  /** Whether the default graph may get a triple from more than one graph. No inferred triple is asserted too. */
  get mayRepeat(): boolean {
    if (this.graphs.default) return this.graphs.default.size > 1;
    const { asserted, moved } = this.layers;
    this.knownRepeats ??= new Set([asserted, moved].flatMap((rows) => rows?.termsAt('graph') ?? [])).size > 1;
    return this.knownRepeats;
  }

  /** The terms that statements have at a position, and perhaps a few more. */
  termsAt(position: Position): TermId[] {
    return [...new Set(this.shown.flatMap(({ rows }) => rows.termsAt(position)))];
  }

  /** A named graph exists as long as it has a statement, or if it is asked for. */
  hasGraph(graph: TermId): boolean {
    return (
      this.graphs.named?.has(graph) ?? (graph !== DEFAULT_GRAPH && this.has(undefined, undefined, undefined, graph))
    );
  }

  namedGraphs(): TermId[] {
    return [...(this.graphs.named ?? this.termsAt('graph').filter((graph) => this.hasGraph(graph)))];
  }

  /** The asserted statements as queries see them, each in its graph. */
  asserted(): QuadTable {
    const { asserted, hidden, moved } = this.layers;
    const table = asserted.quads();
    if (!hidden || !moved || hidden.size === 0) return table;
    const isShown = (row: Row): boolean =>
      !hidden.some(table.subject(row), table.predicate(row), table.object(row), table.graph(row), always);
    return concatenated([selectRows(table, isShown), moved.quads()]);
  }

  inferred(): QuadTable {
    return this.layers.inferred?.quads() ?? new QuadTable();
  }

  /** The graphs to look in for the graph of a pattern. Nothing in the list stands for all. */
  private storedFor(graph: Wanted): Iterable<Wanted> {
    const { named, default: merged } = this.graphs;
    if (graph === DEFAULT_GRAPH) return merged ?? EVERY_GRAPH;
    return graph === undefined ? (named ?? EVERY_GRAPH) : named?.has(graph) === false ? [] : [graph];
  }

  /** The graphs that stay out of the default one: the contexts, and their ledgers in the dump of a user's store. */
  private get outside(): ReadonlySet<TermId> {
    if (this.knownOutside) return this.knownOutside;
    const { terms } = this;
    const contexts = contextsIn(this.layers.contexts);
    const { asserted } = this.layers;
    const outside = new Set(contexts);
    const marker = terms.findIri(MARKER_IRI);
    for (const context of marker === undefined ? [] : contexts) {
      asserted.some(undefined, marker, undefined, context, (row) => {
        if (terms.value(asserted.table.object(row)).startsWith(LEDGER_PREFIX)) outside.add(asserted.table.object(row));
        return false;
      });
    }
    this.knownOutside = outside;
    return outside;
  }
}

const EVERY_GRAPH: readonly Wanted[] = [undefined];
