import { createServer } from 'node:http';
import { Store } from 'oxigraph';
import { onTestFinished } from 'vitest';
import { KnowledgeBase } from '../../src/index.js';
import { PATIENCE } from '../../src/remote/endpoint.js';
import { PREFIXES } from '../server/serving.js';

Object.assign(PATIENCE, { retryMilliseconds: 1, beatMilliseconds: 30 });

export const EX = 'http://example.org/';
export const INFERRED = 'urn:oxowl:inferred';
export const SPARQL_PREFIXES = PREFIXES.replaceAll('@prefix', 'PREFIX').replaceAll(' .\n', '\n');

/** So many cats, each of which is inferred to be an animal. */
export const cats = (count: number): string =>
  `:Cat rdfs:subClassOf :Animal . ${Array.from({ length: count }, (_, n) => `:cat${n} a :Cat .`).join(' ')}`;

export const lines = (quads): string[] =>
  Array.from(quads, ({ subject, predicate, object }) =>
    [subject, predicate, object].map(({ value }) => value.replace(/^http.*[/#]/, '')).join(' '),
  ).sort();

interface Faults {
  /** The default graph is the union of all graphs. */
  union?: boolean;
  /** Results are cut short at this many rows, with no sign of it. */
  maxRows?: number;
  /** A longer form is refused. */
  maxForm?: number;
  /** Blank nodes are numbered anew in each response. */
  relabels?: boolean;
  /** Sees each request first. If it returns true, it has answered. `serve` does what the store would. */
  intercept?(call: { text: string; isUpdate: boolean; request; response; serve(text?: string): string }): unknown;
}

/** A SPARQL endpoint on loopback, for the length of the test. Its faults may be changed while it runs. */
export async function mockStore(trig: string, faults: Faults = {}) {
  const store = new Store();
  store.load(PREFIXES + trig, { format: 'application/trig' });
  const requests: { text: string; headers: object }[] = [];
  const answer = (query: string): string => {
    const options = { results_format: 'application/sparql-results+json', use_default_graph_as_union: faults.union };
    const result = JSON.parse(store.query(query, options));
    result.results.bindings = result.results.bindings.slice(0, faults.maxRows);
    const labels = new Map();
    for (const term of faults.relabels ? result.results.bindings.flatMap(Object.values) : []) {
      if (term.type !== 'bnode') continue;
      if (!labels.has(term.value)) labels.set(term.value, `b${labels.size}`);
      term.value = labels.get(term.value);
    }
    return JSON.stringify(result);
  };
  const server = createServer(async (request, response) => {
    const sent = Buffer.concat(await request.toArray().catch(() => [])).toString();
    const operation = /sparql-(query|update)/.exec(request.headers['content-type'] ?? '')?.[1];
    if (!operation && sent.length > (faults.maxForm ?? Infinity)) return response.writeHead(400).end('form too large');
    const form = new URLSearchParams(operation ? { [operation]: sent } : sent);
    const isUpdate = form.has('update');
    const text = form.get('update') ?? form.get('query') ?? '';
    requests.push({ text, headers: request.headers });
    const serve = (sparql = text): string => (isUpdate ? (store.update(sparql) ?? '') : answer(sparql));
    try {
      if (await faults.intercept?.({ text, isUpdate, request, response, serve })) return;
      const body = serve();
      response.writeHead(200, { 'content-type': 'application/sparql-results+json' }).end(body);
    } catch (error) {
      response.writeHead(400).end(String(error));
    }
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const stop = (): void => void server.close().closeAllConnections();
  onTestFinished(stop);
  const url = `http://127.0.0.1:${server.address().port}/sparql`;
  return {
    url,
    store,
    faults,
    requests,
    stop,
    update: (text: string) => store.update(SPARQL_PREFIXES + text),
    ask: (pattern: string) => store.query(`${SPARQL_PREFIXES} ASK { ${pattern} }`),
    graph: (name = INFERRED) => lines(store.match().filter(({ graph }) => graph.value === name)),
    graphs: () => [...new Set(store.match().map(({ graph }) => graph.value))].filter(Boolean).sort(),
    open: (endpoint = {}, options = {}) => KnowledgeBase.open({ endpoint: { url, ...endpoint }, ...options }),
    /** Reads the store, and publishes to it. */
    async materialize(options = {}, call = {}) {
      return (await this.open({}, options)).publish({ url }, call);
    },
  };
}

export async function asserted(kb: KnowledgeBase): Promise<string[]> {
  return lines(await kb.match(null, null, null, null, { infer: false }).toArray());
}
