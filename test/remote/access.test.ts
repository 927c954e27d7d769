import { createHash } from 'node:crypto';
import { inspect } from 'node:util';
import { expect, onTestFinished, test, vi } from 'vitest';
import { KnowledgeBase } from '../../src/index.js';
import { folderWith, oxowl } from '../cli/oxowl.js';
import { PETS, PREFIXES, serve, serveData } from '../server/serving.js';
import { cats, EX, mockStore } from './mock-store.js';

const [user, password] = ['zoë', 's3cret:é'];
const BASIC = `Basic ${Buffer.from(`${user}:${password}`).toString('base64')}`;
const demanding = (header: string, challenge: string) => ({
  intercept: ({ request, response }) =>
    request.headers.authorization !== header && response.writeHead(401, { 'www-authenticate': challenge }).end(),
});
const failure = (work: Promise<unknown>): Promise<string> =>
  work.then(
    () => 'no error',
    (error) => inspect(error, { depth: 9 }),
  );

test('Basic credentials come from the options or the URL, and a token is a Bearer token', async () => {
  const basic = await mockStore(cats(1), demanding(BASIC, 'Basic realm="x"'));
  expect((await basic.open({ user, password })).size).toBe(2);
  expect((await basic.open({ url: basic.url.replace('//', `//${user}:${encodeURIComponent(password)}@`) })).size).toBe(
    2,
  );
  await expect(basic.open()).rejects.toThrow('wants credentials, and none were given');
  await expect(basic.open({ user, password: 'wrong' })).rejects.toThrow('does not accept the credentials');
  expect((await (await mockStore(cats(1), demanding('Bearer abc', 'Bearer'))).open({ token: 'abc' })).size).toBe(2);
});

test.each([
  ['MD5', 'md5'],
  ['SHA-256', 'sha256'],
])('Digest with %s follows a changing nonce, and never sends the password', async (algorithm, name) => {
  const hash = (text: string): string => createHash(name).update(text).digest('hex');
  let served = 0;
  const mock = await mockStore(cats(1), {
    intercept({ request, response }) {
      const nonce = `n${Math.floor(served / 3)}`;
      const field = (key: string) => new RegExp(` ${key}="?([^",]*)`).exec(request.headers.authorization ?? '')?.[1];
      const proof = hash(
        [
          hash(`${user}:a, b:${password}`),
          nonce,
          field('nc'),
          field('cnonce'),
          'auth',
          hash(`POST:${request.url}`),
        ].join(':'),
      );
      if (field('response') === proof) return void served++;
      const challenge = `Basic realm="other", Digest realm="a, b", nonce="${nonce}", qop="auth,auth-int", algorithm=${algorithm}`;
      return response.writeHead(401, { 'www-authenticate': challenge }).end();
    },
  });
  expect((await mock.open({ user, password })).size).toBe(2);
  expect(JSON.stringify(mock.requests)).not.toContain('Basic');
});

test('no error shows a secret, even if the store repeats it', async () => {
  const mock = await mockStore('', {
    intercept: ({ request, response }) =>
      response.writeHead(400).end(`bad ${request.headers.authorization} at ${request.url}`),
  });
  const errors = [
    await failure(mock.open({ token: 's3cret', url: `${mock.url}?key=s3cret2` })),
    await failure(mock.open({ token: 's3cret\n' })),
    await failure(mock.open({ url: 'me:s3cret@nowhere/sparql' })),
  ];
  mock.stop();
  errors.push(await failure(mock.open({ url: mock.url.replace('//', '//me:s3cret@') })));
  expect(errors.join()).toMatch(/answered 400.*token with a space.*must be a URL.*cannot be reached/s);
  expect(errors.join()).not.toContain('s3cret');
});

test('a redirect is followed only without credentials', async () => {
  const there = await mockStore(cats(1));
  const here = await mockStore('', {
    intercept: ({ response }) => response.writeHead(307, { location: there.url }).end(),
  });
  await expect(here.open({ token: 'abc' })).rejects.toThrow(`it redirects to ${there.url}`);
  expect(there.requests).toEqual([]);
  expect((await here.open()).size).toBe(2);
});

test('a web page is not taken for an empty store', async () => {
  const mock = await mockStore('', {
    intercept: ({ response }) => response.writeHead(200, { 'content-type': 'text/html' }).end('<html>'),
  });
  await expect(mock.open()).rejects.toThrow(`${mock.url}: it answers with text/html, not with SPARQL results`);
  expect(mock.requests).toHaveLength(1);
});

test('the time limit holds while the store is silent', async () => {
  const mock = await mockStore('', { intercept: () => true });
  await expect(mock.open({}, { timeout: 0.1 })).rejects.toMatchObject({ code: 'timeout' });
});

test('oxowl serve gives what is asserted, and unless it is told not to, what its contexts conclude', async () => {
  const { endpoint } = await serveData(
    `${PETS} :one a <urn:oxowl:Context> . :one { :Fox rdfs:subClassOf :Wild . :reynard a :Fox }`,
  );
  const sizeAt = async (url: string) => (await KnowledgeBase.open({ endpoint: { url } })).size;
  expect([await sizeAt(`${endpoint}?infer=false`), await sizeAt(endpoint)]).toEqual([11, 12]);
});

test('the command reads from oxowl serve and publishes to it, with a token from the environment', async () => {
  const token = 'a-token-of-some-length';
  const folder = folderWith({
    'schema.ttl': `${PREFIXES} :Cat rdfs:subClassOf :Animal .`,
    'data.ttl': `${PREFIXES} :tom a :Cat . :ann :has [ a :Cat ] .`,
    token,
  });
  const { endpoint, values } = await serve(['data.ttl', '--allow-update', '--token-file', 'token'], folder);
  const args = ['materialize', 'schema.ttl', '--from', endpoint, '--inferred-graph', `${EX}out`];
  expect(await oxowl([...args, '--to', endpoint], folder)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('wants credentials'),
  });
  vi.stubEnv('OXOWL_TO_TOKEN', token);
  onTestFinished(() => void vi.unstubAllEnvs());
  const summary = expect.stringMatching(/^2 triples inferred from 4 statements and published/);
  expect(await oxowl([...args, '--to', endpoint], folder)).toMatchObject({ code: 0, stdout: '', stderr: summary });
  expect(await values('SELECT ?who { ?who :has ?pet GRAPH :out { ?pet a :Animal } }')).toEqual(['ann']);
  expect((await oxowl(args, folder)).stdout.match(/Animal> \.$/gm)).toHaveLength(2);
});
