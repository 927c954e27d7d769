import { demand } from '../../base/errors.js';
import type { Pace } from '../../base/pace.js';
import { Dataset } from '../../rdf/dataset.js';
import { iriText, validIri } from '../../rdf/lexical.js';
import { missingImports } from '../../rdf/read/imports.js';
import type { Documents } from '../../statements/loading/documents.js';
import type { Statements } from '../../statements/statements.js';

const ACCEPT =
  'text/turtle, application/trig, application/n-triples, application/n-quads, application/rdf+xml, application/ld+json;q=0.8, */*;q=0.1';

/** Fetches a document for LOAD. Nothing local is ever read, and imports are not followed. */
async function fetchForLoad(
  { terms }: Statements,
  iri: string,
  allowHosts: readonly string[] | undefined,
  pace: Pace,
): Promise<Documents> {
  const { FetchFailure, fetchDocument } = await import('../../rdf/read/remote.js');
  const { decodeText } = await import('../../rdf/read/decode.js');
  const { parseDocument } = await import('../../rdf/read/parse.js');
  const { url, chunks } = await fetchDocument(iri, ACCEPT, { allowHosts, pace }).catch((error: unknown) => {
    demand(!(error instanceof FetchFailure), `cannot LOAD ${iriText(iri)}: ${(error as Error).message}`);
    throw error;
  });
  const dataset = new Dataset(terms);
  const text = decodeText(chunks, url);
  const warnings = await parseDocument(dataset, text, { name: url, base: validIri(url), allowHosts, pace });
  return { dataset, warnings: [...warnings, ...missingImports(dataset)] };
}

/** The documents of some LOADs. Each is settled, and one that failed rejects when its LOAD is reached. */
export async function fetchAll(
  statements: Statements,
  loads: readonly { source: { value: string }; silent: boolean }[],
  allowHosts: readonly string[] | undefined,
  pace: Pace,
): Promise<Promise<Documents>[]> {
  const all: Promise<Documents>[] = [];
  for (const { source, silent } of loads) {
    all.push(fetchForLoad(statements, source.value, allowHosts, pace));
    const [{ status }] = await Promise.allSettled(all.slice(-1));
    pace.check();
    if (status === 'rejected' && !silent) break;
  }
  return all;
}
