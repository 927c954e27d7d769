import type * as RDF from '@rdfjs/types';
import { demand } from '../base/errors.js';
import { nodeOnly } from '../base/node-only.js';
import type { Pace } from '../base/pace.js';
import { waitFor } from '../base/waiting.js';
import type { Warning } from '../base/warning.js';
import type { Dataset } from '../rdf/dataset.js';
import { isAbsoluteIri } from '../rdf/iri.js';
import { DEFAULT_GRAPH } from '../rdf/term-id.js';
import type { Origin } from '../remote/read/read-endpoint.js';
import { checkStore, type Input } from './options.js';

function addQuad({ terms, quads }: Dataset, quad: RDF.BaseQuad): void {
  const isQuad = quad?.subject?.termType && quad.predicate?.termType === 'NamedNode' && quad.object?.termType;
  demand(isQuad, `quads must hold RDF/JS quads, and number ${quads.size + 1} is not one`);
  const graph = quad.graph ? terms.intern(quad.graph) : DEFAULT_GRAPH;
  quads.add(terms.intern(quad.subject), terms.intern(quad.predicate), terms.intern(quad.object), graph);
}

async function readQuads(dataset: Dataset, quads: NonNullable<Input['quads']>, pace: Pace): Promise<void> {
  const isIterable = typeof quads === 'object' && (Symbol.iterator in quads || Symbol.asyncIterator in quads);
  demand(isIterable, 'quads must be an iterable or an async iterable');
  dataset.beginSource('the quads');
  for await (const quad of quads) {
    addQuad(dataset, quad);
    if (!pace.due(8)) continue;
    pace.report('reading', dataset.quads.size);
    await pace.breathe();
  }
}

/** Reads the input's external store, if it has one. */
export async function readOrigin(dataset: Dataset, { endpoint }: Input, pace: Pace): Promise<Origin | undefined> {
  if (endpoint === undefined) return undefined;
  demand(typeof endpoint === 'object' && endpoint, 'endpoint must be an object such as { url }');
  return (await import('../remote/read/read-endpoint.js')).readEndpoint(dataset, endpoint, pace);
}

/** Reads every other part of the input into the dataset. Returns the warnings, such as for imports that are not at hand. */
export async function readInput(dataset: Dataset, input: Input, pace: Pace): Promise<Warning[]> {
  const { files, store, endpoint, quads, base, allowHosts } = input;
  demand(files ?? store ?? endpoint ?? quads, 'give files, a store, an endpoint or quads to read');
  demand(base === undefined || isAbsoluteIri(base), `the base must be an absolute IRI, not "${base}"`);
  if (store) {
    checkStore(store);
    await (await import('../oxigraph/user-store.js')).readStore(dataset, store, pace);
  }
  // A stream may stall, and the time limit holds all the same.
  if (quads) await waitFor(readQuads(dataset, quads, pace), pace);
  if (!files) return (await import('../rdf/read/imports.js')).missingImports(dataset);
  demand(Array.isArray(files) && files.every((file) => typeof file === 'string'), 'files must be an array of paths');
  const { readFiles } = await nodeOnly('reading files', import('../rdf/read/files.js'));
  return readFiles(dataset, files, { base, allowHosts, pace });
}
