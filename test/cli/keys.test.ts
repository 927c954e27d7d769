import { Parser, Store } from 'n3';
import { describe, expect, test } from 'vitest';
import { PREFIXES } from '../library/turtle.js';
import { folderWith, oxowl } from './oxowl.js';

const CUSTOMERS = 'datasets/customers';
const KEY = ':key a owl:ICAssertion ; owl:onClass :P ; owl:byProperty :id .';
const SH = 'http://www.w3.org/ns/shacl#';

const on = (turtle: string, command: string, ...options: string[]) =>
  oxowl([command, 'in.ttl', ...options], folderWith({ 'in.ttl': PREFIXES + turtle }));

describe('validate', () => {
  test('the customers have one finding of each kind, with the files of their statements', async () => {
    const { code, stdout } = await oxowl(['validate', CUSTOMERS, '--format', 'json']);
    const { findings, ...rest } = JSON.parse(stdout);
    expect({ code, ...rest }).toMatchObject({ code: 1, conforms: false, consistent: false, complete: true });
    expect(findings.map(({ kind }) => kind)).toEqual([
      'inconsistency',
      'conflict',
      'missing-value',
      'multiple-values',
      'duplicate',
    ]);
    expect([...new Set(findings[4].statements.map(({ file }) => file))]).toEqual(
      ['billing', 'crm', 'webshop'].map((name) => `${CUSTOMERS}/${name}.ttl`),
    );
  });

  test('text is cut short unless all is asked for, and duplicates alone pass', async () => {
    const pairs = Array.from({ length: 24 }, (_, i) => `:p${i} a :P ; :id ${i % 12} .`).join('');
    const [short, long] = [await on(KEY + pairs, 'validate'), await on(KEY + pairs, 'validate', '--all')];
    expect(short).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/^conforms\n12 duplicates\n.*and 2 more.*--all/s),
    });
    expect([short, long].map(({ stdout }) => stdout.match(/are the same/g).length)).toEqual([10, 12]);
  });

  test('no cell of the CSV starts a formula, and no value commands the terminal', async () => {
    const folder = folderWith({
      '=sum.ttl': `${PREFIXES + KEY} :a a :P ; :id "=1,\\"\\u001b" . :b a :P ; :id "=1,\\"\\u001b" .`,
    });
    const { stdout } = await oxowl(['validate', '=sum.ttl', '--format', 'csv'], folder);
    const cells = stdout.split('\r\n')[1].match(/"(?:[^"]|"")*"|[^,]+/g);
    expect(cells).toHaveLength(7);
    expect(cells[4]).toBe(`'=sum.ttl`);
    expect((await oxowl(['validate', '=sum.ttl'], folder)).stdout).not.toContain('\u001b');
  });

  test('a huge group is whole in JSON, and cut to the size of a cell in CSV', async () => {
    const turtle = KEY + Array.from({ length: 2000 }, (_, i) => `:p${i} a :P ; :id 0 .`).join('\n');
    const { findings } = JSON.parse((await on(turtle, 'validate', '--format', 'json')).stdout);
    expect(findings).toMatchObject([{ individuals: { length: 2000 }, statements: { length: 2000 } }]);
    const { stdout } = await on(turtle, 'validate', '--format', 'csv');
    expect(stdout).toContain('cut short');
    expect(Math.max(...stdout.split(',').map(({ length }) => length))).toBeLessThan(32_767);
  });

  test('the SHACL report is Turtle, with one focus node for each finding', async () => {
    const store = new Store(new Parser().parse((await oxowl(['validate', CUSTOMERS, '--format', 'shacl'])).stdout));
    const objects = (name: string) => store.getQuads(null, SH + name, null, null).map(({ object }) => object.value);
    expect(objects('conforms')).toEqual(['false']);
    expect(objects('focusNode')).toHaveLength(5);
    expect(objects('resultSeverity').sort()).toEqual([`${SH}Info`, ...Array(4).fill(`${SH}Violation`)]);
  });

  test('with --strict, an incomplete input cannot pass', async () => {
    expect(await on(`${KEY} :o owl:imports :absent .`, 'validate', '--strict')).toMatchObject({ code: 3, stdout: '' });
  });
});

test.each([
  [['--triple', ':x a :B'], 0, /^entailed\n {2}:A SubClassOf: :B +# in.ttl\n {2}:x Types: :A +# in.ttl\n$/],
  [['--triple', ':x a :B', '--format', 'json'], 0, /"text": ":A SubClassOf: :B"/],
  [['--triple', ':x a :C'], 1, /^not entailed\n/],
  [[], 1, /^consistent\n/],
  [['--triple', ':x a'], 2, /^$/],
  [['--triple', ':x a :B', '--max', '0'], 2, /^$/],
])('explain %s ends with %i', async (options, code, stdout) => {
  const result = await on(':A rdfs:subClassOf :B . :x a :A .', 'explain', ...options);
  expect(result).toMatchObject({ code, stdout: expect.stringMatching(stdout) });
});

test('materialize explains its failure, and with --keep-going says what it set aside', async () => {
  const turtle = `${KEY} :a a :P ; :id 1 ; owl:differentFrom :b . :b a :P ; :id 1 .`;
  expect(await on(turtle, 'materialize')).toMatchObject({
    code: 1,
    stdout: '',
    stderr: expect.stringMatching(/:key.*:a DifferentFrom: :b/s),
  });
  const { code, stdout, stderr } = await on(turtle, 'materialize', '--keep-going', '--all');
  expect({ code, stderr }).toMatchObject({ code: 0, stderr: expect.stringContaining('set aside 2 statements') });
  expect(stdout).toContain('differentFrom');
  expect(stdout).not.toContain('sameAs');
});

test('the warning of a large group comes with the refusal to repeat its facts', async () => {
  const records = Array.from({ length: 4000 }, (_, i) => `:p${i} a :P ; :id "N/A" .`).join('\n');
  expect(await on(KEY + records, 'materialize')).toMatchObject({
    code: 3,
    stderr: expect.stringMatching(/4000 records share :id "N\/A".*--same-as canonical/s),
  });
});
