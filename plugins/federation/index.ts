import type { QueryEngine } from '@comunica/query-sparql';
import type { Term } from '@rdfjs/types';
import { OxowlError } from '../../src/base/errors.js';
import { nodeOnly } from '../../src/base/node-only.js';
import type { Plugin, ServiceRequest } from '../../src/owl/plugin.js';
import { limitReached } from '../../src/remote/virtuoso.js';

/** Each request gets an engine of its own: one that was shared would remember an endpoint with another's `fetch`. */
async function newEngine(): Promise<QueryEngine> {
  try {
    return new (await nodeOnly('SERVICE', import('@comunica/query-sparql'))).QueryEngine();
  } catch (cause) {
    if (cause instanceof OxowlError) throw cause;
    const message = 'SERVICE needs Comunica, which could not be loaded: run npm install @comunica/query-sparql@4.5.0';
    throw new OxowlError('usage', message, { cause });
  }
}

/** An endpoint that runs out of time may just stop writing, and Comunica would take the rows so far for all. */
async function checkWhole(response: Response): Promise<Response> {
  const limit = limitReached(response);
  if (limit) throw new Error(`its response is cut short by its limit on ${limit}. Narrow the pattern`);
  const type = response.ok ? (response.headers.get('content-type') ?? '') : '';
  if (!/json|xml/.test(type)) return response;
  const text = await response.text();
  try {
    if (type.includes('json')) JSON.parse(text);
    else if (!/<\/(\w+:)?sparql\s*>/.test(text.slice(-1000))) throw new SyntaxError('no end tag');
  } catch {
    throw new Error('its response is cut short, or is no SPARQL result');
  }
  return new Response(text, response);
}

async function* rowsOf(engine: QueryEngine, request: ServiceRequest): AsyncIterable<ReadonlyMap<string, Term>> {
  const rows = await engine.queryBindings(request.query, {
    // Its own factory garbles a literal with a language.
    dataFactory: (await import('n3')).DataFactory,
    // With one source of a stated type, Comunica looks for no service description and follows no link.
    sources: [{ type: 'sparql', value: request.endpoint }],
    fetch: async (input, init) => checkWhole(await request.fetch(input, init)),
  });
  for await (const bindings of rows) yield new Map(Array.from(bindings, ([variable, term]) => [variable.value, term]));
}

/** Answers `SERVICE` clauses on HTTP endpoints through Comunica, which is loaded when the first one comes. */
export const federation: Plugin = {
  name: 'federation',
  service: async (request) => (/^https?:/i.test(request.endpoint) ? rowsOf(await newEngine(), request) : undefined),
};
