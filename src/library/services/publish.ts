import { demand } from '../../base/errors.js';
import type { Pace } from '../../base/pace.js';
import type { Warning } from '../../base/warning.js';
import type { QuadTable } from '../../rdf/quad-table.js';
import { DEFAULT_GRAPH, type TermId } from '../../rdf/term-id.js';
import type { Endpoint } from '../../remote/endpoint.js';
import { Publisher } from '../../remote/publish/publisher.js';
import type { Origin } from '../../remote/read/read-endpoint.js';
import { concatenated, distinct, selectRows } from '../../statements/tables.js';
import type { Materialization } from '../answers.js';
import { type CallOptions, type MaterializeOptions, startPace } from '../options.js';
import type { Revision } from '../revision.js';
import { checkStrictness } from '../warnings.js';
import { outputOf, reportOn } from './output.js';

/** Fails now if the store is out of reach or takes no updates, and not after the input was read. */
export function checkPublishing(endpoint: Endpoint, options: CallOptions): Promise<void> {
  return new Publisher(endpoint).check(false, startPace(options));
}

/** `origin` is the external store that the input was read from, if any. */
export async function publish(
  revision: Revision,
  origin: Origin | undefined,
  endpoint: Endpoint,
  options: MaterializeOptions,
  pace: Pace,
): Promise<Materialization> {
  demand(typeof endpoint === 'object' && endpoint, 'publish takes an endpoint such as { url }');
  const isWhole = Boolean(options.all);
  const publisher = new Publisher(endpoint, origin);
  await publisher.check(isWhole, pace);
  const tables = await outputOf(revision, options, 'quads', pace);
  const { terms } = revision;
  const quads = concatenated(tables);
  const triplesOf = (isIn: (graph: TermId) => boolean): QuadTable =>
    distinct(
      selectRows(quads, (row) => isIn(quads.graph(row)), DEFAULT_GRAPH),
      'triples',
      terms.size,
    );

  const contexts = new Set(revision.contexts);
  const graphs = new Map([[publisher.own.inferred, triplesOf((graph) => !contexts.has(graph))]]);
  for (const context of contexts) {
    graphs.set(
      publisher.own.ofContext(terms.value(context)),
      triplesOf((graph) => graph === context),
    );
  }
  const approve = (warnings: readonly Warning[]): void => checkStrictness(revision, warnings);
  return reportOn(revision, tables, await publisher.publish({ terms, graphs, isWhole, approve }, pace));
}
