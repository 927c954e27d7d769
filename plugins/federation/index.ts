import type { QueryEngine } from '@comunica/query-sparql';
import type { Term } from '@rdfjs/types';
import { OxowlError } from '../../src/base/errors.js';
import type { Plugin, ServiceRequest } from '../../src/owl/plugin.js';

let engine: QueryEngine | undefined;

async function loadComunica(): Promise<QueryEngine> {
  try {
    const { QueryEngine } = await import('@comunica/query-sparql');
    engine ??= new QueryEngine();
    return engine;
  } catch (cause) {
    const message = 'SERVICE needs Comunica, which could not be loaded: run npm install @comunica/query-sparql@4.5.0';
    throw new OxowlError('usage', message, { cause });
  }
}

async function* rowsOf(
  comunica: QueryEngine,
  { endpoint, query, fetch }: ServiceRequest,
): AsyncIterable<ReadonlyMap<string, Term>> {
  // With one source of a stated type, Comunica looks for no service description and follows no link.
  const sources = [{ type: 'sparql', value: endpoint }] as const;
  // A source that is remembered would keep the `fetch` of an earlier request.
  await comunica.invalidateHttpCache();
  for await (const bindings of await comunica.queryBindings(query, { sources: [...sources], fetch })) {
    yield new Map(Array.from(bindings, ([variable, term]) => [variable.value, term]));
  }
}

/** Answers `SERVICE` clauses on HTTP endpoints through Comunica, which is loaded when the first one comes. */
export const federation: Plugin = {
  name: 'federation',
  service: async (request) => (/^https?:/i.test(request.endpoint) ? rowsOf(await loadComunica(), request) : undefined),
};
