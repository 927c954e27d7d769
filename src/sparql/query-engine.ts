import type { Pace } from '../base/pace.js';
import type { TermId } from '../rdf/term-id.js';
import { waitFor } from '../rdf/waiting.js';
import type { Graphs } from '../store/graphs.js';
import { TSV } from '../store/oxigraph-store.js';
import { OxigraphTerms } from '../store/oxigraph-terms.js';
import { type Evaluator, openEvaluator } from './evaluator.js';
import { loadGraphs } from './load-graphs.js';
import { explainFailure } from './query-errors.js';
import type { QueryText } from './query-text.js';
import { readGraph, readRows } from './read-results.js';
import type { QueryResult } from './results.js';

type Call = Evaluator['call'];

/** A worker thread outlives the objects that refer to it, unless it is ended. */
const abandoned = new FinalizationRegistry<Evaluator>((evaluator) => evaluator.close());

/** Answers queries, one at a time, from an Oxigraph store that is filled when the first one comes. */
export class QueryEngine {
  private evaluator: Evaluator | undefined;
  private contents:
    | { readonly hasGraphs: boolean; readonly hasDefaults: boolean; readonly blankNodes: Map<string, TermId> }
    | undefined;

  /** `reason` gives the statements to query. */
  constructor(private readonly reason: (pace: Pace) => Promise<Graphs>) {}

  async run(query: QueryText, interruptible: boolean, pace: Pace): Promise<QueryResult> {
    // The graph of default conclusions is there only for a query that names it.
    const hasOtherGraphs =
      query.usesGraphs &&
      this.contents &&
      (!this.contents.hasGraphs || this.contents.hasDefaults !== query.namesDefaults);
    if (hasOtherGraphs || (interruptible && !this.evaluator?.isInterruptible)) this.close();
    const call = await this.connect(query, interruptible, pace);
    const options = { results_format: query.type === 'graph' ? 'application/n-triples' : TSV, base_iri: query.base };
    // On the empty store, a faulty query fails before any time is spent on reasoning.
    if (!this.contents) await call('query', query.text, options);
    const graphs = await this.reason(pace);
    this.contents ??= await this.load(call, graphs, query, pace);
    const { blankNodes } = this.contents;

    pace.report('querying', 0);
    const answer = (await (graphs.isRenamed || query.datasetClauses > 1
      ? (await import('./rewritten-query.js')).runRewritten(call, query, options, graphs)
      : call('query', query.text, options))) as string;
    if (query.type === 'ask') return { type: 'ask', answer: answer.trim() === 'true' };
    const reader = new OxigraphTerms((label) => {
      const id = blankNodes.get(label);
      return id === undefined ? label : graphs.dataset.terms.value(id);
    });
    return query.type === 'graph' ? readGraph(answer, reader, pace) : readRows(answer, query.columnOrder, reader, pace);
  }

  /** Frees the store. The next query fills a new one. */
  close(): void {
    abandoned.unregister(this);
    this.evaluator?.close();
    this.evaluator = undefined;
    this.contents = undefined;
  }

  private async connect(query: QueryText, interruptible: boolean, pace: Pace): Promise<Call> {
    if (!this.evaluator) {
      this.evaluator = await openEvaluator(interruptible);
      abandoned.register(this, this.evaluator, this);
    }
    const { evaluator } = this;
    return async (...args) => {
      try {
        return await waitFor(evaluator.call(...args), pace);
      } catch (cause) {
        const error = await explainFailure(cause, query);
        // Anything but a fault in the query leaves the store busy or broken.
        if (error.code !== 'syntax' && error.code !== 'usage') this.close();
        throw error;
      }
    };
  }

  private async load(
    call: Call,
    graphs: Graphs,
    { usesGraphs: hasGraphs, namesDefaults: hasDefaults }: QueryText,
    pace: Pace,
  ): Promise<NonNullable<QueryEngine['contents']>> {
    try {
      // Oxigraph's union of graphs is not a set, so the default graph holds its own copy of every triple.
      const tables = [...(await graphs.defaultGraph(pace)), ...(hasGraphs ? await graphs.namedGraphs(pace) : [])];
      if (hasDefaults) tables.push(await graphs.defaultsGraph(pace));
      return { hasGraphs, hasDefaults, blankNodes: await loadGraphs(call, graphs.dataset.terms, tables, pace) };
    } catch (error) {
      this.close();
      throw error;
    }
  }
}
