import type { Pace } from '../base/pace.js';
import type { Dataset } from '../rdf/dataset.js';
import type { Dictionary } from '../rdf/dictionary.js';
import type { QuadTable } from '../rdf/quad-table.js';
import type { TermId } from '../rdf/term-id.js';
import { DEFAULTS_GRAPH_IRI } from '../rdf/vocabulary.js';
import type { Closure } from './closure.js';
import type { Contents } from './contents.js';
import type { MergedNames } from './merged-names.js';
import { concatenated, distinct, selectRows, withoutTriples } from './statements.js';

/** What is known from one point of view: that of a context, or of all other graphs together. */
export interface Part {
  readonly context: TermId | undefined;
  readonly dataset: Dataset;
  /** Absent for a context from which nothing could be inferred. */
  readonly closure: Closure | undefined;
  /** The closure without defaults, if the part has any. */
  readonly strict?: (pace: Pace) => Promise<Closure>;
}

const moved = (table: QuadTable, graph: TermId | undefined): QuadTable =>
  graph === undefined ? table : selectRows(table, () => true, graph);

/** The graphs that queries and output see. The default graph shows the first part, and each context has its own. */
export class Graphs implements Contents {
  private readonly main: Closure;
  private readonly resting = new Map<Part, QuadTable[]>();

  /** `dataset` lends its terms and prefixes. The first part has a closure. */
  constructor(
    readonly dataset: Dataset,
    private readonly parts: readonly Part[],
  ) {
    this.main = parts[0].closure as Closure;
  }

  get terms(): Dictionary {
    return this.dataset.terms;
  }

  get isRenamed(): boolean {
    return this.parts.some(({ closure }) => closure?.renamed);
  }

  /** The merged individuals whose canonical names a graph uses. Without a graph, those of the default graph. */
  renamedIn(graph?: TermId): MergedNames | undefined {
    return (this.parts.find(({ context }) => graph !== undefined && context === graph) ?? this.parts[0]).closure
      ?.renamed;
  }

  defaultGraph(pace: Pace): Promise<QuadTable[]> {
    return this.main.defaultGraph(pace);
  }

  /** The input's named graphs, the inferred graph and, with their inferences, the contexts. */
  async namedGraphs(pace: Pace): Promise<QuadTable[]> {
    const tables = await this.main.namedGraphs(pace);
    for (const [at, part] of this.parts.entries()) {
      if (at > 0) tables.push(await this.assertedIn(part, 'quads', pace));
      if (part.closure && part.context !== undefined)
        tables.push(moved(await part.closure.inferred(pace), part.context));
    }
    return tables;
  }

  /** The triples of the default graph that rest on a default, in a graph of their own. */
  async defaultsGraph(pace: Pace): Promise<QuadTable> {
    const graph = this.dataset.terms.iri(DEFAULTS_GRAPH_IRI);
    return moved(concatenated(await this.restingIn(this.parts[0], pace)), graph);
  }

  /** What to write: the asserted statements if `all` are wanted, and last the inferred ones. */
  async output(what: 'all' | 'inferred' | 'defaults', as: 'quads' | 'triples', pace: Pace): Promise<QuadTable[]> {
    const { terms } = this.dataset;
    const asserted: QuadTable[] = [];
    const inferred: QuadTable[] = [];
    for (const part of this.parts) {
      const { closure, context } = part;
      if (what === 'all') asserted.push(await this.assertedIn(part, as, pace));
      if (!closure) continue;
      if (what === 'defaults') {
        inferred.push(moved(concatenated(await this.restingIn(part, pace)), context ?? terms.iri(DEFAULTS_GRAPH_IRI)));
      } else inferred.push(moved(await (what === 'all' ? closure.inferred(pace) : closure.additions(pace)), context));
    }
    if (as === 'quads' || this.parts.length === 1) return [...asserted, concatenated(inferred)];
    // Without their graphs, the parts may repeat each other.
    const known = await distinct(concatenated(asserted), as, terms.size, pace);
    return [known, withoutTriples(await distinct(concatenated(inferred), as, terms.size, pace), known, terms.size)];
  }

  private assertedIn({ closure, dataset }: Part, as: 'quads' | 'triples', pace: Pace): Promise<QuadTable> {
    return closure?.asserted(as, pace) ?? distinct(dataset.quads, as, dataset.terms.size, pace);
  }

  /** The difference between the closure and the strict one. */
  private async restingIn(part: Part, pace: Pace): Promise<QuadTable[]> {
    const { closure, strict, dataset } = part;
    if (!closure || !strict) return [];
    let tables = this.resting.get(part);
    if (!tables) {
      const certain = await strict(pace);
      const known = [dataset.quads, ...(await certain.defaultGraph(pace))];
      // Under canonical names, a merge by default moves asserted facts too.
      const candidates = closure.renamed ? await closure.defaultGraph(pace) : [await closure.inferred(pace)];
      tables = candidates.map((table) =>
        known.reduce((rest, other) => withoutTriples(rest, other, dataset.terms.size), table),
      );
      this.resting.set(part, tables);
    }
    return tables;
  }
}
