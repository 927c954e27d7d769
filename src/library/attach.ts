import { demand, OxowlError } from '../base/errors.js';
import type { Pace } from '../base/pace.js';
import type { AttachedStore } from '../oxigraph/attached-store.js';
import type { AttachableStore } from '../oxigraph/oxigraph-store.js';
import { Dataset } from '../rdf/dataset.js';
import { missingImports } from '../rdf/read/imports.js';
import { take } from '../statements/loading/documents.js';
import { QuadSet, quadAt } from '../statements/quad-set.js';
import { Statements } from '../statements/statements.js';
import type { BackingStore } from './backing-store.js';
import { type KnowledgeBase, knowledgeBaseOf } from './knowledge-base.js';
import { warnOfMisspeltOptions } from './misspelt-options.js';
import {
  type CallOptions,
  checkReasoningOptions,
  checkStore,
  preparePlugins,
  type RevisionOptions,
  startPace,
} from './options.js';
import { Revision } from './revision.js';

export type AttachOptions = RevisionOptions & CallOptions;

/** Deletes the asserted statements that were not read, and gives those that are new. */
async function newIn({ terms, asserted }: Statements, read: Dataset, pace: Pace): Promise<Dataset> {
  if (asserted.size === 0) return read;
  const fresh = new Dataset(terms);
  fresh.beginSource(read.sources[0].name);
  const stays = new Uint8Array(asserted.table.size);
  for (let row = 0; row < read.quads.size; row++) {
    const [subject, predicate, object, graph] = quadAt(read.quads, row);
    const known = asserted.find(subject, predicate, object, graph);
    if (known === undefined) fresh.quads.add(subject, predicate, object, graph);
    else stays[known] = 1;
    if (pace.due(4)) await pace.breathe();
  }
  for (let row = 0; row < stays.length; row++) if (!stays[row]) asserted.deleteRow(row);
  return fresh;
}

function backedBy(store: AttachedStore, options: AttachOptions): BackingStore {
  return {
    warnings: warnOfMisspeltOptions(options),
    adopt: (statements) => store.adopt(statements),
    async write(statements, change, pace, last) {
      await last?.();
      pace.check();
      store.write(statements, change);
    },
    async catchUp(statements, pace) {
      const { dataset, earlier } = await store.read(statements.terms, pace);
      return {
        warnings: take(statements, {
          dataset: await newIn(statements, dataset, pace),
          warnings: missingImports(dataset),
        }),
        async write(_statements, _change, _pace, last) {
          await last?.();
          pace.check();
          store.writeAll(statements, earlier);
        },
      };
    },
  };
}

/**
 * Materializes an `oxigraph.Store`, and gives a knowledge base whose `update` and `load` write each change and its
 * inferences through to that store, wholly or not at all. After a change that was made to the store itself, call `refresh`.
 */
export async function attach(store: AttachableStore, options: AttachOptions = {}): Promise<KnowledgeBase> {
  checkStore(store);
  demand(typeof store.delete === 'function' && typeof store.has === 'function', 'store must be an oxigraph.Store');
  const pace = startPace(options);
  checkReasoningOptions(options);
  await preparePlugins(options, pace);
  const { AttachedStore } = await import('../oxigraph/attached-store.js');
  const statements = new Statements();
  if (options.sameAs === 'canonical') statements.additions = new QuadSet();
  const kb = knowledgeBaseOf(Revision.of(statements, options, backedBy(new AttachedStore(store), options)));
  const { signal, timeout, onProgress } = options;
  const start = performance.now();
  await kb.refresh({ signal, timeout, onProgress });
  // An empty update starts the incremental reasoner. The store is written by now, so being stopped here is no failure.
  const left = timeout === undefined ? undefined : Math.max(0, timeout - (performance.now() - start) / 1000);
  await kb.update('', { signal, timeout: left, onProgress }).catch((error: unknown) => {
    if (!(error instanceof OxowlError && (error.code === 'timeout' || error.code === 'aborted'))) throw error;
  });
  return kb;
}
