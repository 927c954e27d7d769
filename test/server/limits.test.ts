import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { RequestQueue } from '../../src/server/request-queue.js';
import { PETS, PREFIXES, RUNAWAY, serveData } from './serving.js';

const CATS = 'SELECT ?x { ?x a :Cat }';
const EVENTUALLY = { timeout: 60_000 };

test('a runaway query gets 504, and the server goes on with its updates kept', async () => {
  const { query, update, values } = await serveData(PETS, '--timeout', '2', '--allow-update');
  expect((await update('INSERT DATA { :kit a :Cat }')).status).toBe(200);
  expect(await query(RUNAWAY)).toMatchObject({ status: 504, text: 'no answer within the time limit of 2 s\n' });
  expect(await values(CATS)).toEqual(['kit', 'tom']);
});

test('health answers beside running queries, a full queue gets 503, and clients that leave cancel their queries', async () => {
  const { query, values, health } = await serveData(PETS, '--timeout', '3600', '--max-queue', '1');
  const clients = new AbortController();
  const pending = async () => health().then(({ running, waiting }) => running + waiting);
  for (let count = 1; (await health()).waiting === 0; count++) {
    query(RUNAWAY, {}, '', clients.signal).catch(() => {});
    await expect.poll(pending, EVENTUALLY).toBe(count);
  }
  expect(await query(CATS)).toMatchObject({ status: 503, headers: { 'retry-after': '1' } });
  clients.abort();
  await expect.poll(pending, EVENTUALLY).toBe(0);
  expect(await values(CATS)).toEqual(['tom']);
});

test('a small query is answered beside more runaway queries than there are workers', async () => {
  const { query, values, health } = await serveData(PETS, '--timeout', '3600');
  const clients = new AbortController();
  onTestFinished(() => clients.abort());
  for (let count = 0; count < 8; count++) query(RUNAWAY, {}, '', clients.signal).catch(() => {});
  const pending = async () => health().then(({ running, waiting }) => running + waiting);
  await expect.poll(pending, EVENTUALLY).toBe(8);
  expect(await values(CATS)).toEqual(['tom']);
  expect(await pending()).toBe(8);
});

test('a query is answered while a LOAD is fetching, and sees its triples only afterwards', async () => {
  const site = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => void site.close().closeAllConnections());
  await once(site, 'listening');
  const host = `127.0.0.1:${site.address().port}`;
  const { update, values } = await serveData(PETS, '--allow-update', '--allow-host', host);
  const loaded = update(`LOAD <http://${host}/kit.ttl>`);
  const [, response] = await once(site, 'request');
  expect(await values(CATS)).toEqual(['tom']);
  response.writeHead(200, { 'content-type': 'text/turtle' }).end(`${PREFIXES} :kit a :Cat .`);
  expect((await loaded).status).toBe(200);
  expect(await values(CATS)).toEqual(['kit', 'tom']);
});

test('a hint comes in a header, and what only reasoning leaves out does not concern a query without it', async () => {
  const { query } = await serveData(`${PETS} [] a <http://www.w3.org/2003/11/swrl#Imp> .`);
  const { headers } = await query('SELECT ?x { ?x a :Catt }');
  expect(decodeURIComponent(headers['oxowl-warnings'])).toMatch(/did you mean .*Cat\b/);
  expect(headers['oxowl-complete']).toBe('false');
  expect((await query(CATS, {}, '&infer=false')).headers['oxowl-complete']).not.toBe('false');
});

test('a body or a result past its limit is refused, and never cut short', async () => {
  const { send, query, values } = await serveData(PETS, '--max-body', '1', '--max-rows', '3');
  const headers = { 'content-type': 'application/sparql-query', 'content-length': 2 ** 20 + 1 };
  expect((await send('POST', '/sparql', headers, 'ASK {}')).status).toBe(413);
  expect(await values('SELECT ?x { VALUES ?x { 1 2 3 } }')).toEqual(['1', '2', '3']);
  for (const text of [
    'SELECT ?x { VALUES ?x { 1 2 3 4 } }',
    'SELECT * { ?s ?p ?o } LIMIT 100',
    'CONSTRUCT WHERE { ?s ?p ?o }',
    RUNAWAY.replace('(COUNT(*) AS ?n)', '*'),
  ]) {
    expect(await query(text), text).toMatchObject({ status: 503, text: expect.stringContaining('more than 3') });
  }
  expect((await send('GET', '/store?default')).status).toBe(503);
});

test('no further work starts while large results are still on their way out', async () => {
  const turns = new RequestQueue({ timeout: 60, maxQueue: 1 });
  const sent = [turns.hold(600_000), turns.hold(600_000)];
  const answer = turns.take(new AbortController().signal, async () => 'done');
  expect(turns.load).toEqual({ running: 0, waiting: 1 });
  sent[0]();
  expect(await answer).toBe('done');
});
