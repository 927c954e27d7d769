import { createServer } from 'node:http';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { Pace } from '../../src/base/pace.js';
import { missingImports } from '../../src/rdf/read/imports.js';
import { fetchDocument } from '../../src/rdf/read/remote.js';
import { datasetOf, EX, folderWith, PREFIXES, read, readSaved } from './documents.js';

const ontology = (name, ...imports) =>
  `${PREFIXES} :${name} a owl:Ontology ${imports.map((iri) => `; owl:imports ${iri}`).join('')} . :${name} :is :here .`;
const catalog = (entries) => `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">${entries}</catalog>`;
const here = ({ statements }) =>
  statements.filter((line) => line.endsWith(':is :here')).map((line) => line.split(' ')[0]);

/** A server on loopback. A route is a body, or a function that answers itself. */
async function serve(routes) {
  const requests = [];
  const server = createServer((request, response) => {
    requests.push(request.url);
    const route = routes[request.url];
    if (typeof route === 'function') route(response);
    else response.writeHead(route === undefined ? 404 : 200).end(route);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  const host = `127.0.0.1:${server.address().port}`;
  return { host, url: `http://${host}`, requests };
}
const redirect = (location) => (response) => response.writeHead(302, { location }).end();

test('given files meet imports by ontology IRI or version IRI', async () => {
  const files = {
    a: ontology('a', ':b', ':c1'),
    b: ontology('b', `<${EX}a#>`),
    c: `${ontology('c')} :c owl:versionIRI :c1 .`,
  };
  expect((await readSaved(files, { given: ['a', 'b', 'c'] })).warnings).toEqual([]);
});

test('the vocabularies of OWL, RDF, RDFS and DAML are built in', async () => {
  const iris = ['owl:', '<http://www.w3.org/2000/01/rdf-schema>', 'rdf:', '<http://www.daml.org/2001/03/daml+oil>'];
  expect(missingImports(await datasetOf(ontology('a', ...iris)))).toEqual([]);
});

test('a missing import makes the result incomplete, even if the importer calls it an ontology', async () => {
  const text = `${ontology('a', ':b')} :b a owl:Ontology . :a <http://www.daml.org/2001/03/daml+oil#imports> :c .`;
  const expected = ['b', 'c'].map((name) => ({
    code: 'missing-import',
    incomplete: true,
    message: expect.stringContaining(`<${EX}${name}>`),
  }));
  expect((await readSaved({ a: text })).warnings).toEqual(expected);
});

test('in a store, or in a file that merges both, an import is met by the header of the imported ontology', async () => {
  const stored = await datasetOf(`${ontology('a', ':b', ':c')} :b a owl:Ontology .`);
  expect(missingImports(stored)).toMatchObject([
    { code: 'missing-import', message: expect.stringContaining(`<${EX}c>`) },
  ]);
  expect((await readSaved({ a: ontology('a', ':b') + ontology('b') })).warnings).toEqual([]);
});

test('a catalog beside the importer meets imports, those of imported files and cycles included', async () => {
  const result = await readSaved({
    'a.ttl': ontology('a', ':b'),
    'catalog-v001.xml': catalog(
      `<group xml:base="lib/"><uri name="${EX}b" uri="b%20file.ttl"/></group><rewriteURI uriStartString="${EX}more/" rewritePrefix="./lib/"/>`,
    ),
    'lib/b file.ttl': ontology('otherName', ':a', `<${EX}more/c.ttl>`),
    'lib/c.ttl': ontology('c', ':b'),
  });
  expect([here(result), result.warnings]).toEqual([[':a', ':otherName', ':c'], []]);
});

test('nextCatalog is followed after the own entries, and may form a cycle', async () => {
  const result = await readSaved({
    'a.ttl': ontology('a', ':b', ':c'),
    'catalog-v001.xml': catalog(
      `<nextCatalog catalog="gone.xml"/><nextCatalog catalog="lib/next.xml"/><uri name="${EX}c" uri="c.ttl"/>`,
    ),
    'lib/next.xml': catalog(
      `<nextCatalog catalog="../catalog-v001.xml"/><uri name="${EX}b" uri="b.ttl"/><uri name="${EX}c" uri="b.ttl"/>`,
    ),
    'lib/b.ttl': ontology('b'),
    'c.ttl': ontology('c'),
  });
  expect([here(result).sort(), result.warnings]).toEqual([[':a', ':b', ':c'], []]);
});

test('a # in an abbreviated name of functional syntax is part of it, unless a space or the end of the name follows', async () => {
  const text = `Prefix(:=<${EX}>) Ontology(SubClassOf(:zoo#Cat :Pet# a comment\n) SubClassOf(:Dog :Pet)#another\n)`;
  const { statements } = await readSaved({ 'a.ofn': text });
  expect(statements.filter((line) => line.includes('subClassOf'))).toEqual([
    expect.stringMatching(/zoo#Cat.* :Pet$/),
    ':Dog rdfs:subClassOf :Pet',
  ]);
});

test('a catalog entry that leads nowhere is named', async () => {
  const { warnings } = await readSaved({
    a: ontology('a', ':b'),
    'catalog-v001.xml': catalog(`<uri name="${EX}b" uri="gone.ttl"/>`),
  });
  expect(warnings[0].message).toMatch(/there is no file at .*gone\.ttl/);
});

test('a local file may import its neighbour by a relative IRI', async () => {
  expect(here(await readSaved({ 'a.ttl': ontology('a', '<b.ttl>'), 'b.ttl': ontology('b', '<a.ttl>') }))).toEqual([
    ':a',
    ':b',
  ]);
});

test('imports are fetched only from allowed hosts, each once', async () => {
  const server = await serve({
    '/b': redirect('/v2/b'),
    '/v2/b': ontology('b', '<c>'),
    '/v2/c': ontology('c', '</b>'),
  });
  const files = { a: ontology('a', `<${server.url}/b>`) };
  expect((await readSaved(files)).warnings[0].message).toContain(`--allow-host ${server.host}`);
  expect(server.requests).toEqual([]);
  const result = await readSaved(files, { allowHosts: ['127.0.0.1'] });
  expect([here(result), result.warnings, server.requests]).toEqual([[':a', ':b', ':c'], [], ['/b', '/v2/b', '/v2/c']]);
});

test('a redirect to a host that is not allowed is not followed', async () => {
  const other = await serve({ '/b': ontology('b') });
  const server = await serve({ '/b': redirect(`${other.url}/b`) });
  const { warnings } = await readSaved({ a: ontology('a', `<${server.url}/b>`) }, { allowHosts: [server.host] });
  expect(warnings[0].message).toContain(`it redirects to ${other.url}/b`);
  expect(other.requests).toEqual([]);
});

test('a fetched document cannot import a local file', async () => {
  const local = `${pathToFileURL(folderWith({ 'c.ttl': ontology('c') }))}/c.ttl`;
  const server = await serve({ '/b': ontology('b', `<${local}>`) });
  const result = await readSaved({ a: ontology('a', `<${server.url}/b>`) }, { allowHosts: [server.host] });
  expect(here(result)).toEqual([':a', ':b']);
  expect(result.warnings[0].message).toContain('only a local file may import a local file');
});

test('an import that fails on the server is missing, with the reason, and none of it is kept', async () => {
  const server = await serve({ '/loop': redirect('/loop'), '/broken': `${ontology('b')} :x` });
  const imports = ['gone', 'loop', 'broken'].map((path) => `<${server.url}/${path}>`);
  const result = await readSaved({ a: ontology('a', ...imports) }, { allowHosts: [server.host] });
  expect(result.warnings.map(({ message }) => message)).toEqual(
    [/404/, /redirects more than/, /unreadable/].map((reason) => expect.stringMatching(reason)),
  );
  expect(here(result)).toEqual([':a']);
});

test('a server that stalls is given up on, at the latest at the time limit', async () => {
  const server = await serve({ '/b': (response) => response.write('#') });
  const fetchWith = (options) => fetchDocument(`${server.url}/b`, '*/*', { allowHosts: [server.host], ...options });
  await expect(fetchWith({ pace: new Pace(), silenceSeconds: 0.2 })).rejects.toThrow('silent for 0.2 s');
  await expect(fetchWith({ pace: new Pace({ timeout: 0.2 }) })).rejects.toMatchObject({ code: 'timeout' });
});

test('a JSON-LD context is fetched only from an allowed host, redirects included', async () => {
  const other = await serve({ '/c': JSON.stringify({ '@context': { '@vocab': EX } }) });
  const server = await serve({ '/c': redirect(`${other.url}/c`) });
  const text = JSON.stringify({ '@context': `${server.url}/c`, '@id': `${EX}a`, p: 1 });
  await expect(read(text)).rejects.toThrow(`--allow-host ${server.host}`);
  await expect(read(text, { allowHosts: [server.host] })).rejects.toThrow(`--allow-host ${other.host}`);
  expect([server.requests, other.requests]).toEqual([['/c'], []]);
  expect(await read(text, { allowHosts: [server.host, other.host] })).toEqual([':a :p 1']);
});
