import { demand } from '../../base/errors.js';
import type { Pace } from '../../base/pace.js';
import { pause } from '../../base/waiting.js';
import type { Warning } from '../../base/warning.js';
import type { Dataset } from '../../rdf/dataset.js';
import type { Dictionary } from '../../rdf/dictionary.js';
import { QuadTable } from '../../rdf/quad-table.js';
import { NAMESPACES } from '../../rdf/vocabulary.js';
import { shownUrl } from '../address.js';
import { SparqlClient } from '../client.js';
import { type Endpoint, PATIENCE } from '../endpoint.js';
import { checkGraphName, OwnGraphs } from '../own-graphs.js';
import { total } from './census.js';
import { Mismatch, Pager } from './pages.js';
import { Planner, type ReadingPlan } from './planner.js';
import { PortionReader } from './portion-reader.js';

const READINGS = 3;

/** What publishing must know of the store that the input came from. */
export interface Origin extends Omit<ReadingPlan, 'portions'> {
  readonly url: URL;
  readonly isVirtuoso: boolean;
  readonly terms: Dictionary;
  /** What stands before the store's label in that of a blank node. */
  readonly labelPrefix: string;
  /** The statements with blank nodes, by which those can be found again. */
  readonly blankRows: QuadTable;
  readonly warnings: readonly Warning[];
}

function checkChoice(graphs: Endpoint['graphs'], own: OwnGraphs): void {
  if (graphs === undefined) return;
  demand(Array.isArray(graphs) && graphs.length > 0, 'graphs must be an array of one or more IRIs');
  for (const iri of graphs) {
    if (iri === 'default') continue;
    checkGraphName(iri);
    demand(!own.includes(iri), `the graph <${iri}> is for inferences, and is never read`);
  }
}

/** Adds what is asserted in an external store to the dataset: all of it and each statement once, or else it throws. */
export async function readEndpoint(dataset: Dataset, endpoint: Endpoint, pace: Pace): Promise<Origin> {
  const { terms, quads } = dataset;
  const client = new SparqlClient(endpoint);
  const own = new OwnGraphs(endpoint.inferredGraph);
  checkChoice(endpoint.graphs, own);
  pace.report('reading the store', 0);
  const isVirtuoso = await client.isVirtuoso(pace);
  const pager = new Pager(client, pace);
  const planner = new Planner(pager, own, isVirtuoso, endpoint.graphs && [...new Set(endpoint.graphs)]);
  const name = shownUrl(client.url);
  const labelPrefix = `${terms.blankScope()}_`;
  const firstRow = quads.size;
  dataset.beginSource(name);

  const readOnce = async (): Promise<Origin> => {
    quads.truncate(firstRow);
    const { portions, ...found } = await planner.plan();
    const size = total(portions);
    let blankRows = new QuadTable();
    // The portion with blank nodes is the likeliest to fail.
    for (const portion of portions.toReversed()) {
      const report = (rows: number): void => pace.report('reading the store', quads.size - firstRow + rows, size);
      const rows = await new PortionReader(pager, portion, terms, labelPrefix, isVirtuoso, report).read();
      quads.addAll(rows);
      if (portion.hasBlanks) blankRows = rows;
    }
    const after = await planner.plan();
    // The patterns also depend on oxowl's own graphs, which another run may have changed.
    const counts = (of: ReadingPlan['portions']): string =>
      JSON.stringify(of.map(({ graph, predicate, count }) => [graph, predicate, count]));
    if (counts(after.portions) !== counts(portions) || String(after.graphs) !== String(found.graphs)) {
      throw new Mismatch('it changed while it was read');
    }
    const warnings: Warning[] = [];
    if (size === 0) warnings.push({ code: 'empty-input', message: `${name} holds no statements`, incomplete: false });
    // Other graphs are reasoned over together with the default graph, so there it does not matter which has a triple.
    if (found.defaultGraph === 'union' && terms.findIri(`${NAMESPACES.ox}Context`) !== undefined) {
      const message = `${name}: its default graph is a union, so a statement that it shares with a context is read for the context only`;
      warnings.push({ code: 'union-default-graph', message, incomplete: true });
    }
    return { ...found, url: client.url, isVirtuoso, terms, labelPrefix, blankRows, warnings };
  };

  for (let reading = 1; ; reading++) {
    try {
      return await readOnce();
    } catch (error) {
      if (!(error instanceof Mismatch)) throw error;
      if (reading === READINGS)
        throw client.error(`the store could not be read whole in ${READINGS} tries: ${error.message}`);
      await pause(PATIENCE.retryMilliseconds * 4 ** reading, pace);
    }
  }
}
