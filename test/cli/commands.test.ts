import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { PREFIXES, pigeonholes } from '../library/turtle.js';
import { folderWith, oxowl, PACKAGE, SHOP } from './oxowl.js';

/** Runs a command on Turtle that comes from standard input. */
const on = (turtle: string, command: string, ...args: string[]) =>
  oxowl([command, '-', ...args], '.', PREFIXES + turtle);

describe('the examples', () => {
  test('npm start finds the wine buyer, through a key and by cases', async () => {
    const args = PACKAGE.scripts.start.split(' ').slice(2);
    const { stdout, stderr } = await oxowl(args);
    expect(stdout).toBe('name         wine\n-----------  -------------\n"Ada Byrne"  "Côte Rousse"\n');
    expect(stderr).toMatch(/^1 row in [\d.]+ s\n$/);
    expect((await oxowl([...args, '--no-keys'])).stderr).toMatch(/^0 rows/);
  });

  test('the merged records are listed', async () => {
    const { stdout } = await oxowl(['query', ...SHOP, '-f', 'queries/merged-records.rq']);
    expect(stdout.split('\n').slice(2)).toEqual(['web:u901  crm:c17', 'web:u902  crm:c18', '']);
  });
});

describe('query', () => {
  test('it may use the prefixes of the files, and its own win', async () => {
    expect((await on(':x a :A .', 'query', '-q', 'ASK { :x a :A }')).stdout).toBe('true\n');
    expect((await on(':x a :A .', 'query', '-q', 'PREFIX : <urn:other:> ASK { :x a :A }')).stdout).toBe('false\n');
  });

  test('control characters in the data do not reach the terminal', async () => {
    const { stdout } = await on(String.raw`:x :p "\u001B[2J\u009B\u202E" .`, 'query', '-q', 'SELECT ?o { ?s ?p ?o }');
    expect(stdout.split('\n')[2]).toBe(String.raw`"\u001B[2J\u009B\u202E"`);
  });

  test('a graph is written in an RDF syntax, and rows are not', async () => {
    const construct = ['-q', 'CONSTRUCT WHERE { ?s ?p ?o }'];
    expect((await on(':x a :A .', 'query', ...construct)).stdout).toContain(':x a :A');
    expect((await on('<a:s> <a:p> <a:o> .', 'query', ...construct, '--format', 'nt')).stdout).toBe(
      '<a:s> <a:p> <a:o> .\n',
    );
    expect(await on('', 'query', '-q', 'SELECT * {}', '--format', 'nt')).toMatchObject({ code: 2, stdout: '' });
  });

  test('a query file may be UTF-16, and its faults have a file and a line', async () => {
    const folder = folderWith({ 'q.rq': Buffer.from('\ufeffSELECT *\r\n{\r\n ?s }', 'utf16le') });
    expect(await oxowl(['query', ...SHOP, '-f', 'q.rq'], folder)).toMatchObject({
      code: 2,
      stderr: 'error: q.rq:3: the query does not parse: unexpected "}"\n  ?s }\n     ^\n',
    });
  });
});

describe('materialize', () => {
  test('the name of the output tells its format', async () => {
    const folder = folderWith({});
    await oxowl(['materialize', ...SHOP, '-o', 'out.NQ.gz'], folder);
    expect(gunzipSync(readFileSync(join(folder, 'out.NQ.gz'))).toString()).toContain('#Wine> <urn:oxowl:inferred> .\n');
  });

  test('what was left out is named, and fails only under --strict', async () => {
    const turtle = ':o owl:imports :absent . :A rdfs:subClassOf :B . :x a :A .';
    const tolerant = await on(turtle, 'materialize');
    expect(tolerant).toMatchObject({ code: 0, stdout: expect.stringContaining('/B>') });
    expect(tolerant.stderr).toMatch(/^warning: .*absent.*\n1 triple inferred from 3 statements in .*incomplete/);
    expect(await on(turtle, 'materialize', '--strict')).toMatchObject({ code: 3, stdout: '' });
  });

  test('many warnings of one kind are counted', async () => {
    const imports = Array.from({ length: 30 }, (_, i) => `:absent${i}`);
    const { stderr } = await on(`:o owl:imports ${imports} .`, 'materialize');
    expect(stderr).toContain('and 10 more of this kind (missing-import)');
  });
});

describe('check', () => {
  test.each([
    [':x a :A .', 0, /^consistent\n$/],
    [':U rdfs:subClassOf :A, :B . :A owl:disjointWith :B .', 0, /^consistent\nunsatisfiable class: :U\n$/],
    [':A owl:disjointWith :B . :x a :A, :B .', 1, /^inconsistent\n.*:x/s],
    [':o owl:imports :absent .', 3, /^unknown\n.*left out/],
    [':o owl:imports :absent . :x a owl:Nothing .', 1, /^inconsistent\n/],
  ])('%s ends with %i', async (turtle, code, stdout) => {
    expect(await on(turtle, 'check')).toMatchObject({ code, stdout: expect.stringMatching(stdout) });
  });

  test('out of time, the answer is unknown', async () => {
    expect(await on(pigeonholes(14), 'check', '--timeout', '1')).toMatchObject({
      code: 3,
      stdout: expect.stringMatching(
        /^unknown\nno answer within the time limit of 1 s\nthe search stood at the individual :x\n/,
      ),
    });
  });

  test('a class that is too hard to test does not spoil the answer', async () => {
    expect(await on(pigeonholes(14, ':Hard rdfs:subClassOf'), 'check', '--timeout', '5')).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/^consistent\nnot every class was tested/),
    });
  });
});

test('entails answers for a file or a triple', async () => {
  const folder = folderWith({ 'c.ttl': '[] a <https://shop.example/terms#WineBuyer> .' });
  expect(await oxowl(['entails', '--conclusion', 'c.ttl', ...SHOP], folder)).toMatchObject({
    code: 0,
    stdout: 'entailed\n',
  });
  expect(await oxowl(['entails', ...SHOP, '--triple', 'stock:b2 a :Wine'])).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/^not entailed\n/),
  });
});

describe('classify', () => {
  test('a subtree is shown once, and unsatisfiable classes last', async () => {
    const turtle =
      ':C rdfs:subClassOf :A, :B . :D rdfs:subClassOf :C . :E owl:equivalentClass :D . :U rdfs:subClassOf owl:Nothing . :x a :D, :A .';
    expect((await on(turtle, 'classify', '--instances')).stdout.split('\n')).toEqual([
      'owl:Thing',
      '  :A',
      '    :C',
      '      :D = :E',
      '        - :x',
      '  :B',
      '    :C (see above)',
      'owl:Nothing',
      '  :U',
      '',
    ]);
  });

  test('properties have trees of their own', async () => {
    const { stdout } = await on(
      ':p a owl:ObjectProperty ; rdfs:subPropertyOf :q . :q a owl:ObjectProperty .',
      'classify',
      '--properties',
    );
    expect(stdout).toBe('owl:topObjectProperty\n  :q\n    :p\nowl:topDataProperty\n');
  });
});

test('instances tells an empty class from a misspelt one', async () => {
  expect((await on(':A a owl:Class .', 'instances', '--of', ':A')).stderr).toMatch(/^0 instances/);
  expect((await on(':A a owl:Class .', 'instances', '--of', ':a')).stderr).toMatch(/^warning: .*no class called :a/);
});

test('instances takes a class expression', async () => {
  const { stdout } = await oxowl(['instances', ...SHOP, '--of', '[ owl:complementOf :Juice ]']);
  expect(stdout).toBe('stock:b1\n');
});

test.each(['query', 'materialize', 'check', 'entails', 'classify', 'instances'])(
  'the help of %s has an example',
  async (command) => {
    expect(await oxowl([command, '--help'])).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(new RegExp(`Examples?:\n  oxowl ${command} `)),
    });
  },
);

describe('help for ontologists', () => {
  const ZOO = `:A rdfs:subClassOf :B, <urn:zoo:C> ; rdfs:label "Kuh"@de, "cow"@en-gb .
    :B rdfs:label "two\\nlines\\u009b"@en ; owl:disjointWith <urn:zoo:C> . <urn:zoo:C> rdfs:label "c"@en, "plain" .`;

  test('a label is the plain one or else the English one, and stays on its line', async () => {
    const { stdout } = await on(ZOO, 'classify', '--labels');
    expect(stdout).toMatch(
      /^owl:Thing\n {2}:B "two\\nlines\\u009b"\n {2}<urn:zoo:C> "plain"\nowl:Nothing\n {2}:A "cow"\n$/i,
    );
  });

  test('an unsatisfiable class comes with the way to its explanation', async () => {
    expect((await on(ZOO, 'check')).stderr).toContain(`explain FILES --triple 'CLASS rdfs:subClassOf owl:Nothing'`);
  });

  test('a class under the wrong prefix is pointed out', async () => {
    expect((await on(ZOO, 'instances', '--of', ':C')).stderr).toContain('no class called :C; it has <urn:zoo:C>');
  });
});
