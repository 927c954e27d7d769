import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { QueryEngine } from '@comunica/query-sparql';
import { expect, test } from 'vitest';
import { KnowledgeBase } from '../../src/index.js';
import { folderWith } from '../cli/oxowl.js';
import { PETS, serveData } from '../server/serving.js';

const PREFIX = 'PREFIX : <http://example.org/> ';
const ANIMALS = `${PREFIX} SELECT ?x { ?x a :Animal } ORDER BY ?x`;
const INSERT = `${PREFIX} INSERT DATA { :kit a :Cat ; :name "Kït" }`;
const BOTH = ['http://example.org/kit', 'http://example.org/tom'];

const run = async (program: string, ...args: string[]) =>
  (await promisify(execFile)(program, args, { env: { ...process.env, no_proxy: '127.0.0.1' } })).stdout;

test('curl queries, updates with a token, and uses the graph store', async () => {
  const folder = folderWith({ token: 'a-token-for-this-test', 'rex.ttl': '<rex> a <Dog> .' });
  const { endpoint, origin } = await serveData(PETS, '--allow-update', '--token-file', `${folder}/token`);
  const curl = (...args: string[]) => run('curl', '--silent', '--fail', ...args);
  const bearer = ['--oauth2-bearer', 'a-token-for-this-test'];
  await expect(curl(endpoint, '--data-urlencode', `update=${INSERT}`)).rejects.toMatchObject({ code: 22 });
  await curl(endpoint, ...bearer, '--data-urlencode', `update=${INSERT}`);
  const csv = await curl(endpoint, '--get', '-H', 'Accept: text/csv', '--data-urlencode', `query=${ANIMALS}`);
  expect(csv).toBe(`x\r\n${BOTH.join('\r\n')}\r\n`);
  const graph = `${origin}/store?graph=http://example.org/dogs`;
  await curl(graph, ...bearer, '-H', 'Content-Type: text/turtle', '--upload-file', `${folder}/rex.ttl`);
  expect(await curl(graph)).toContain(':rex a :Dog');
});

test('SPARQLWrapper queries and updates', async () => {
  const { endpoint } = await serveData(PETS, '--allow-update');
  const script = `
import json, sys
from SPARQLWrapper import SPARQLWrapper, GET, POST, POSTDIRECTLY, URLENCODED, JSON, XML
from SPARQLWrapper.SPARQLExceptions import QueryBadFormed
endpoint, insert, animals = sys.argv[1:]

def ask(text, method=GET, how=URLENCODED, form=XML):
    client = SPARQLWrapper(endpoint, returnFormat=form)
    client.setMethod(method)
    client.setRequestMethod(how)
    client.setQuery(text)
    return client.query()

def column(result):
    return [row["x"]["value"] for row in result.convert()["results"]["bindings"]]

ask(insert, POST)
answers = {
    "get": column(ask(animals, form=JSON)),
    "form": column(ask(animals, POST, form=JSON)),
    "direct": column(ask(animals, POST, POSTDIRECTLY, JSON)),
    "xml": [node.firstChild.data for node in ask(animals).convert().getElementsByTagName("uri")],
    "graph": sorted(str(o) for _, _, o in ask("CONSTRUCT WHERE { ?x :name ?name }").convert()),
}
ask(insert.replace("INSERT", "DELETE"), POST, POSTDIRECTLY)
answers["deleted"] = column(ask(animals, form=JSON))
try:
    ask("SELECT {")
except QueryBadFormed:
    answers["bad"] = True
print(json.dumps(answers))`;
  const python = process.env.OXOWL_TEST_PYTHON ?? '/usr/bin/python3';
  expect(JSON.parse(await run(python, '-c', script, endpoint, INSERT, ANIMALS))).toEqual({
    get: BOTH,
    form: BOTH,
    direct: BOTH,
    xml: BOTH,
    graph: ['Kït', 'Tom'],
    deleted: [BOTH[1]],
    bad: true,
  });
});

test('Comunica finds the endpoint by its description, and queries and updates it', async () => {
  const { endpoint } = await serveData(PETS, '--allow-update');
  const engine = new QueryEngine();
  const column = async (query: string, sources) =>
    (await (await engine.queryBindings(query, { sources })).toArray()).map((row) => row.get('x').value);
  await engine.queryVoid(INSERT, { sources: [endpoint] });
  expect(await column(ANIMALS, [endpoint])).toEqual(BOTH);
  expect(await engine.queryBoolean(`${PREFIX} ASK { :kit a :Animal }`, { sources: [endpoint] })).toBe(true);
  const names = await engine.queryQuads(`${PREFIX} CONSTRUCT WHERE { :kit :name ?name }`, { sources: [endpoint] });
  expect((await names.toArray()).map(({ object }) => object.value)).toEqual(['Kït']);

  const folder = folderWith({ 'owners.ttl': `${PREFIX} :ada :owns :kit, :car .` });
  const owners = await KnowledgeBase.open({ files: [folder] });
  expect(await column(`${PREFIX} SELECT ?x { :ada :owns ?x . ?x a :Animal }`, [endpoint, owners])).toEqual([BOTH[0]]);
});
