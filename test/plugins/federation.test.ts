import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { gzipSync } from 'node:zlib';
import { DataFactory } from 'n3';
import { Store } from 'oxigraph';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import type { Plugin } from '../../src/index.js';
import { guardedFetch } from '../../src/sparql/service/guarded-fetch.js';
import { open, PREFIXES, select } from '../library/turtle.js';

const RESULTS = 'application/sparql-results+json';
const XML = 'application/sparql-results+xml';
const TEXT = String.raw`"Tom \" } \\u0022 \n #"`;
const LOCAL = ':Dog rdfs:subClassOf :Pet . :rex a :Dog . :fido a :Pet . _:stray a :Dog . :ann :owns :rex ; :age 40 .';
const remote = new Store();
remote.load(
  `${PREFIXES} :rex :name "Rex" . :tom :name ${TEXT} . :rex :vet _:v . :tom :vet _:v . :old :years 40 ; :says "ja"@de-AT .`,
  {
    format: 'ttl',
  },
);

interface Site {
  server: Server;
  host: string;
  url: string;
  requests: string[];
}
let allowed: Site;
let other: Site;
let onStall = (_: ServerResponse) => {};

async function respond(request: IncomingMessage, response: ServerResponse, { requests }: Site) {
  const url = new URL(request.url as string, 'http://localhost');
  let body = '';
  for await (const chunk of request) body += chunk;
  const query = url.searchParams.get('query') ?? new URLSearchParams(body).get('query') ?? '';
  requests.push(query);
  const send = (text: string | Buffer, headers = {}) =>
    response.writeHead(200, { 'content-type': RESULTS, ...headers }).end(text);
  const redirect = (location: string) => response.writeHead(302, { location }).end();
  const answer = () => remote.query(query, { results_format: RESULTS }) as string;
  const routes: Record<string, () => unknown> = {
    '/sparql': () => send(answer(), { link: `<${other.url}/sparql>; rel="next"` }),
    '/moved': () => redirect(`/sparql${url.search}`),
    '/xml': () => send(remote.query(query, { results_format: XML }) as string, { 'content-type': XML }),
    '/away': () => redirect(`${other.url}/sparql`),
    '/file': () => redirect('file:///no/such/oxowl-file'),
    '/loop': () => redirect('/loop'),
    '/broken': () => response.writeHead(500).end('out of order'),
    '/cut': () => send(answer().slice(0, -3)),
    '/capped': () => send(answer(), { 'x-sparql-maxrows': '2' }),
    '/page': () => send('<html></html>', { 'content-type': 'text/html' }),
    '/hostile': () => send('{"head":{"vars":["n"]},"results":{"bindings":[{"n":{"type":"uri","value":"a:b> } #"}}]}}'),
    '/bomb': () => send(gzipSync(Buffer.alloc(2 ** 21, ' ')), { 'content-encoding': 'gzip' }),
    '/stall': () => onStall(response),
  };
  routes[url.pathname]();
}

async function listen(): Promise<Site> {
  const server = createServer((request, response) => respond(request, response, site));
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  const site: Site = { server, host, url: `http://${host}`, requests: [] };
  return site;
}

beforeAll(async () => {
  [allowed, other] = [await listen(), await listen()];
  await import('@comunica/query-sparql');
}, 120_000);
afterAll(() => {
  for (const { server } of [allowed, other]) server.close().closeAllConnections();
});

/** `<@/path>` is on the allowed host. */
async function ask(query: string, data = LOCAL, options = {}) {
  const placed = (text: string) => text.replaceAll('<@', `<${allowed.url}`);
  return select(await open(placed(data), { allowHosts: [allowed.host] }), placed(query), options);
}

test.each([
  ['SELECT ?x ?n { ?x a :Pet SERVICE <@/sparql> { ?x :name ?n } }', [':rex "Rex"']],
  ['SELECT ?x ?n { SERVICE <@/moved> { ?x :name ?n } ?x a :Pet }', [':rex "Rex"']],
  ['SELECT ?x ?n { ?x a :Pet OPTIONAL { SERVICE <@/sparql> { ?x :name ?n } } }', [':fido', ':rex "Rex"', '_:stray']],
  ['SELECT ?x { ?x a :Pet FILTER NOT EXISTS { SERVICE <@/sparql> { ?x :name [] } } }', [':fido', '_:stray']],
  ['SELECT ?n { SERVICE <@/xml> { :rex :name ?n } }', ['"Rex"']],
  [`SELECT ?n { SERVICE <@/sparql> { :old :says ?n } FILTER(?n = "ja"@de-AT) }`, ['"ja"']],
  [`SELECT ?y { SERVICE <@/xml> { ?y :says "ja"@de-AT, ?n } FILTER langMatches(LANG(?n), "de") }`, [':old']],
  ['SELECT ?y { :ann :age ?n SERVICE <@/sparql> { ?y :years ?n } }', [':old']],
  [
    'SELECT (COUNT(DISTINCT ?v) AS ?n) (COUNT(*) AS ?rows) { SERVICE <@/sparql> { [] :vet ?v } FILTER isBlank(?v) }',
    ['"1" "2"'],
  ],
  ['SELECT ?n { SERVICE <@/sparql> { SELECT (COUNT(*) AS ?n) { ?s :name ?o } } }', ['"2"']],
  ['SELECT ?x { ?x :owns [] SERVICE <@/sparql> { :rex :name "Rex" } }', [':ann']],
  [
    'SELECT ?n { ?x a [ owl:onProperty [ owl:inverseOf :owns ] ; owl:minCardinality 1 ] SERVICE <@/sparql> { ?x :name ?n } }',
    ['"Rex"'],
  ],
  ['SELECT ?x ?n { ?x :owns [] SERVICE SILENT <@/broken> { ?x :name ?n } }', [':ann']],
])('%s joins the endpoint with the inferred graph', async (query, rows) => {
  expect(await ask(query)).toEqual(rows);
});

test('the endpoint is asked only about what the rest of the query binds', async () => {
  allowed.requests.length = 0;
  const data = `${Array.from({ length: 300 }, (_, i) => `:pet${i} a :Pet .`).join(' ')} ${LOCAL}`;
  expect(await ask('SELECT ?n { ?x a :Pet SERVICE <@/sparql> { ?x :name ?n } }', data)).toEqual(['"Rex"']);
  expect(allowed.requests.map((query) => query.match(/\/pet\d+>|\/rex>|\/fido>/g)?.length)).toEqual([200, 102]);
});

test('text stays text on the way there and back', async () => {
  const query = 'SELECT ?x ?n { :ann :calls ?n SERVICE <@/sparql> { ?x :name ?n } }';
  expect(await ask(query, `:ann :calls ${TEXT} .`)).toEqual([`:tom ${JSON.stringify('Tom " } \\u0022 \n #')}`]);
});

test('a variable endpoint is each of its values', async () => {
  const data = ':rex :at <@/sparql> . :tom :at <@/broken> .';
  const query = 'SELECT ?x ?n { ?x :at ?e SERVICE SILENT ?e { ?x :name ?n } }';
  expect(await ask(query, data)).toEqual([':rex "Rex"', ':tom']);
  await expect(ask('SELECT * { SERVICE ?e { ?s ?p ?o } }')).rejects.toThrow(/bind \?e/);
});

test('no other host is reached: not by name, variable, redirect or link', async () => {
  const elsewhere = `<${other.url}/sparql>`;
  const refusal = { code: 'usage', message: expect.stringContaining(`--allow-host ${other.host}`) };
  for (const start of [`SERVICE ${elsewhere}`, `BIND(${elsewhere} AS ?e) SERVICE ?e`, 'SERVICE <@/away>']) {
    await expect(ask(`SELECT * { ${start} { ?s :name ?n } }`)).rejects.toMatchObject(refusal);
  }
  expect(await ask(`SELECT * { SERVICE SILENT ${elsewhere} { ?s :name ?n } }`)).toEqual(['']);
  expect(await ask('SELECT ?s { SERVICE <@/sparql> { ?s :name ?n } }')).toEqual([':rex', ':tom']);
  await ask(`SELECT * { SERVICE SILENT <@/broken> { SERVICE ${elsewhere} { ?s ?p ?o } } }`);
  expect(other.requests).toEqual([]);
  await expect(select(await open(''), `ASK { SERVICE <${allowed.url}/sparql> {} }`)).rejects.toThrow(/--allow-host/);
});

test.each([
  ['<file:///no/such/oxowl-file>', 'usage', /not an HTTP address/],
  ['<@/file>', 'usage', /redirects to file:.* not an HTTP address/],
  ['<@/loop>', 'io', /redirects more than 10 times/],
  ['<@/broken>', 'io', /SERVICE .*500.*out of order/],
  ['<@/cut>', 'io', /cut short/],
  ['<@/capped>', 'io', /limit on rows/],
  ['<@/page>', 'io', /text\/html/],
  ['<@/hostile>', 'io', /not a valid RDF term/],
])('SERVICE %s fails with a reason', async (endpoint, code, message) => {
  await expect(ask(`SELECT * { SERVICE ${endpoint} { ?s :name ?n } }`)).rejects.toMatchObject({
    code,
    message: expect.stringMatching(message),
  });
});

test('stopping the query ends the request, even under SILENT', async () => {
  const controller = new AbortController();
  const closed = new Promise((resolve) => {
    onStall = (response) => {
      response.on('close', resolve);
      controller.abort();
    };
  });
  const query = 'SELECT * { SERVICE SILENT <@/stall> { ?s ?p ?o } }';
  await expect(ask(query, '', { signal: controller.signal })).rejects.toMatchObject({ code: 'aborted' });
  await closed;
  onStall = () => {};
  await expect(ask(query, '', { timeout: 0.5 })).rejects.toMatchObject({ code: 'timeout' });
});

test('a response is bounded in unpacked size and in silence', async () => {
  const fetchWithin = (silenceSeconds: number) =>
    guardedFetch({ allowHosts: [allowed.host], maxBytes: 2 ** 20, silenceSeconds }, new AbortController().signal);
  await expect(fetchWithin(60)(`${allowed.url}/bomb`)).rejects.toThrow(/larger than 1 MiB/);
  onStall = (response) => response.writeHead(200).write('{');
  await expect(fetchWithin(0.2)(`${allowed.url}/stall`)).rejects.toThrow(/silent for 0.2 s/);
});

test('a plugin answers for endpoints of its own, before the built-in one', async () => {
  const names: Plugin = {
    name: 'names',
    service({ endpoint }) {
      if (endpoint !== 'urn:example:names') return undefined;
      return (async function* () {
        yield new Map([['x', DataFactory.namedNode('http://example.org/rex')]]);
      })();
    },
  };
  const kb = await open(LOCAL, { plugins: [names] });
  expect(await select(kb, 'SELECT ?c { SERVICE <urn:example:names> { ?x ?p ?o } ?x a ?c }')).toEqual([':Dog', ':Pet']);
  await expect(select(kb, 'SELECT * { SERVICE <urn:example:else> {} }')).rejects.toThrow(/no plugin answers/);
});

test('a syntax error beside SERVICE has its line', async () => {
  await expect(ask('SELECT * {\n SERVICE <@/sparql> { ?s ?p } }')).rejects.toMatchObject({
    code: 'syntax',
    place: { line: 2 },
  });
});

test('without Comunica, SERVICE says what to install, even under SILENT', async () => {
  vi.resetModules();
  vi.doMock('@comunica/query-sparql', () => {
    throw new Error('not installed');
  });
  const { KnowledgeBase } = await import('../../src/index.js');
  const kb = await KnowledgeBase.open({ quads: [], allowHosts: [allowed.host] });
  await expect(kb.query(`ASK { SERVICE SILENT <${allowed.url}/sparql> {} }`)).rejects.toThrow(
    /npm install @comunica\/query-sparql/,
  );
  vi.doUnmock('@comunica/query-sparql');
});
