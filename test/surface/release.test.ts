// What version 0.1.0 promised. These lists only ever grow. test/store opens its stores.
import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { EXIT_OF_ERROR } from '../../src/cli/exit-codes.js';
import * as library from '../../src/index.js';
import { helpPages } from '../cli/help.js';
import { PACKAGE } from '../cli/oxowl.js';
import { ScratchProject } from '../manual/scratch-project.js';
import { PETS, serveData } from '../server/serving.js';

const READING = '--store --base --timeout --allow-host -h --help';
const COMMON = `${READING} --strict --same-as --tautologies --no-keys --no-defaults --context --unique-names --keep-going`;
const FLAGS = {
  oxowl: '-V --version -h --help',
  query: `${COMMON} -q --query -f --file --no-infer --format`,
  materialize: `${COMMON} -o --output --diff --all --only-defaults --format`,
  validate: `${COMMON} --format --all`,
  check: COMMON,
  entails: `${COMMON} --conclusion --triple --typically`,
  explain: `${COMMON} --triple --max --format`,
  classify: `${COMMON} --properties --instances`,
  instances: `${COMMON} --of`,
  defaults: `${COMMON} --format --all`,
  load: `${READING} --graph --replace`,
  serve: `${COMMON} --port --host --allow-update --token-file --server-name --cors --max-body --max-rows --max-queue`,
};
const FORMATS = {
  query: 'table json xml csv tsv nt nq ttl trig jsonld',
  materialize: 'nt nq ttl trig jsonld',
  validate: 'text json csv shacl',
  explain: 'text json',
  defaults: 'text json',
};

test('the package has its entry points, and the library exports four values', () => {
  const { '.': main, './ox.ttl': vocabulary, './package.json': manifest } = PACKAGE.exports;
  const paths = [main.types, main.default, vocabulary, manifest, PACKAGE.bin.oxowl];
  expect(paths.filter((path) => !existsSync(path))).toEqual([]);
  expect(Object.keys(library).sort()).toEqual(['KnowledgeBase', 'OxowlError', 'attach', 'materialize']);
});

test('a program that uses every released type, method and option still compiles', async () => {
  const project = new ScratchProject({ 'program.ts': readFileSync('test/surface/released-program.ts', 'utf8') });
  const options = ['--noEmit', '--strict', '--skipLibCheck', '--module', 'nodenext', 'program.ts'];
  const outcome = await project.run(process.execPath, [resolve('node_modules/typescript/bin/tsc'), ...options]);
  expect(outcome).toEqual({ code: 0, stdout: '', stderr: '' });
});

test('each command keeps its flags and its formats', () => {
  const pages = new Map(helpPages().map((page) => [page.name, page]));
  for (const [name, flags] of Object.entries(FLAGS)) {
    expect(pages.get(name)?.flags, name).toEqual(expect.arrayContaining(flags.split(' ')));
  }
  for (const [name, formats] of Object.entries(FORMATS)) {
    const choices = /--format <[\s\S]*?choices:([^)]*)/.exec(pages.get(name).text)[1].match(/\w+/g);
    expect(choices, name).toEqual(expect.arrayContaining(formats.split(' ')));
  }
});

test('each error code keeps its exit code', () => {
  expect(EXIT_OF_ERROR).toMatchObject({
    ...{ inconsistent: 1, 'no-extension': 1 },
    ...{ usage: 2, io: 2, syntax: 2, malformed: 2, locked: 2, 'bad-store': 2 },
    ...{ incomplete: 3, limit: 3, timeout: 3, aborted: 3 },
  });
});

test('the server keeps its routes', async () => {
  const { send } = await serveData(PETS, '--allow-update');
  const [turtle, graph] = [{ 'content-type': 'text/turtle' }, '/store?graph=urn:g'];
  const requests = [
    [200, 'GET', '/'],
    [200, 'GET', '/health'],
    [200, 'GET', '/sparql?query=ASK%7B%7D'],
    [200, 'POST', '/sparql', { 'content-type': 'application/sparql-query' }, 'ASK {}'],
    [200, 'POST', '/sparql', { 'content-type': 'application/sparql-update' }, 'CLEAR NAMED'],
    [201, 'PUT', graph, turtle, '<urn:a> a <urn:A> .'],
    [204, 'POST', graph, turtle, '<urn:b> a <urn:A> .'],
    [200, 'HEAD', graph],
    [200, 'GET', '/store?default'],
    [204, 'DELETE', graph],
  ];
  for (const [status, ...request] of requests) expect((await send(...request)).status, `${request}`).toBe(status);
});
