import { CallQueue } from '../base/call-queue.js';
import type { OxigraphStore } from '../oxigraph/oxigraph-store.js';
import { Dataset } from '../rdf/dataset.js';
import type { Materialization } from './answers.js';
import { warnOfMisspeltOptions } from './misspelt-options.js';
import { type CallOptions, checkReasoningOptions, checkStore, type ReasoningOptions, startPace } from './options.js';
import { Revision } from './revision.js';
import { outputOf, reportOn } from './services/output.js';

/** What `materialize` did to a store. */
export interface StoreMaterialization extends Materialization {
  /** How many triples the inferred graph and the contexts gained. */
  readonly added: number;
  /** How many they lost, because they no longer follow or are now asserted. */
  readonly removed: number;
}

const queues = new WeakMap<OxigraphStore, CallQueue>();

/**
 * Makes the graph `urn:oxowl:inferred` of an `oxigraph.Store` hold what follows from its other graphs, and each
 * context what follows in it. Call it again after the data changed, but do not change the store while it runs.
 * If it fails, the store is as it was.
 */
export async function materialize(
  store: OxigraphStore,
  options: ReasoningOptions & CallOptions = {},
): Promise<StoreMaterialization> {
  checkStore(store);
  const pace = startPace(options);
  checkReasoningOptions(options);
  const queue = queues.get(store) ?? new CallQueue();
  queues.set(store, queue);
  return queue.run(pace, async () => {
    const { readStore, writeInferences } = await import('../oxigraph/user-store.js');
    const { missingImports } = await import('../rdf/read/imports.js');
    const dataset = new Dataset();
    const before = await readStore(dataset, store, pace);
    const revision = Revision.read({ dataset, warnings: missingImports(dataset) }, options);
    const [after] = await outputOf(revision, {}, 'quads', pace);
    pace.report('writing', 0);
    await pace.breathe();
    return {
      ...reportOn(revision, [after], warnOfMisspeltOptions(options)),
      ...writeInferences(store, dataset.terms, before, after),
    };
  });
}
