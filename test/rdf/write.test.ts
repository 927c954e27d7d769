import { execFileSync } from 'node:child_process';
import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import fc from 'fast-check';
import { parse } from 'oxigraph';
import { describe, expect, test } from 'vitest';
import { Pace } from '../../src/base/pace.js';
import { blankNode, defaultGraph, literal, namedNode, quad } from '../../src/rdf/data-factory.js';
import { Dataset } from '../../src/rdf/dataset.js';
import { NAMESPACES } from '../../src/rdf/vocabulary.js';
import { writeFileAtomically } from '../../src/rdf/write/file.js';
import { writeQuads } from '../../src/rdf/write/write.js';
import { datasetOf, EX, folderWith, PREFIXES, statements } from './documents.js';

const written = (dataset, syntax, tables = [dataset.quads]) =>
  Buffer.concat([...writeQuads(dataset, tables, syntax)]).toString();

describe('writeQuads', () => {
  const iri = fc
    .constantFrom(
      ...['a', '', 'a.', '1', 'é', 'a/b', '-', '%20'].map((local) => EX + local),
      `${NAMESPACES.rdf}type`,
      'e:x',
    )
    .map(namedNode);
  const resource = fc.oneof(iri, fc.constantFrom('x', 'y.z').map(blankNode));
  const lexical = fc.oneof(fc.string({ unit: 'binary' }), fc.constantFrom('007', '1.', '.5', 'true', 'TRUE', '"\\\n'));
  const kind = fc.constantFrom(
    ...['string', 'integer', 'decimal', 'double', 'boolean'].map((name) => namedNode(NAMESPACES.xsd + name)),
    'en',
    { language: 'ar', direction: 'rtl' },
  );
  const value = fc.tuple(lexical, kind).map((parts) => literal(...parts));

  test.each([
    ['nt', 'application/n-triples'],
    ['nq', 'application/n-quads'],
    ['ttl', 'text/turtle'],
    ['trig', 'application/trig'],
    ['jsonld', 'application/ld+json'],
  ])('%s reads back as the same statements, and Oxigraph takes it', async (syntax, format) => {
    const object = fc.oneof(
      resource,
      value,
      ...(syntax === 'jsonld' ? [] : [fc.tuple(resource, iri, value).map((parts) => quad(...parts))]),
    );
    const graph = ['nt', 'ttl'].includes(syntax)
      ? fc.constant(defaultGraph())
      : fc.oneof(fc.constant(defaultGraph()), resource);
    await fc.assert(
      fc.asyncProperty(fc.array(fc.tuple(resource, iri, object, graph)), async (rows) => {
        const dataset = new Dataset();
        for (const prefix of ['not valid', 'e', 'rdf']) dataset.prefixes.set(prefix, prefix === 'rdf' ? `${EX}a` : EX);
        for (const row of rows) dataset.quads.add(...row.map((term) => dataset.terms.intern(term)));
        const text = written(dataset, syntax);
        expect(statements(await datasetOf(text, { keepBlankLabels: true })).sort()).toEqual(statements(dataset).sort());
        expect(parse(text, { format })).toHaveLength(rows.length);
      }),
      { seed: 1, numRuns: 150 },
    );
  });

  test('Turtle uses the prefixes, groups neighbours and drops graph names', async () => {
    const dataset = await datasetOf(`${PREFIXES} :a a :A, :B . :g { :a :p 1 . :b :p "x" }`);
    expect(written(dataset, 'ttl').replace(/^@prefix.*\n/gm, '')).toBe(
      '\n:a a :A,\n    :B ;\n  :p 1 .\n\n:b :p "x" .\n',
    );
    expect(written(dataset, 'nt')).not.toContain(`${EX}g`);
  });

  test('tables follow each other, in chunks that stay intact', async () => {
    const text = Array.from(
      { length: 20_000 },
      (_, i) => `<${EX}${i}> <${EX}p> "${'é'.repeat(i === 9 ? 1e6 : 1)}" .\n`,
    ).join('');
    const dataset = await datasetOf(text);
    expect(written(dataset, 'nt', [dataset.quads, new Dataset().quads, dataset.quads]) === text + text).toBe(true);
  });

  test('JSON-LD refuses a triple term before it writes anything', async () => {
    const dataset = await datasetOf(`${PREFIXES} :a :p <<( :b :c :d )>> .`);
    expect(() => written(dataset, 'jsonld')).toThrow('JSON-LD cannot hold the triple term <<( :b :c :d )>>');
  });
});

describe('writeFileAtomically', () => {
  const NEW = [Buffer.from('ne'), Buffer.from('w')];

  test('it replaces the file behind a link and keeps its permissions', async () => {
    const folder = folderWith({ 'data/out': 'old' });
    chmodSync(join(folder, 'data/out'), 0o600);
    symlinkSync('data/out', join(folder, 'link'));
    await writeFileAtomically(join(folder, 'link'), NEW, new Pace());
    expect(readFileSync(join(folder, 'data/out'), 'utf8')).toBe('new');
    expect(statSync(join(folder, 'data/out')).mode & 0o777).toBe(0o600);
    expect(lstatSync(join(folder, 'link')).isSymbolicLink()).toBe(true);
  });

  test('a name that ends in .gz is gzipped', async () => {
    const path = join(folderWith(), 'out.nt.gz');
    await writeFileAtomically(path, NEW, new Pace());
    expect(gunzipSync(readFileSync(path)).toString()).toBe('new');
  });

  test.each(['failure', 'abort'])('after a %s the old file is there, and nothing else', async (kind) => {
    const folder = folderWith({ out: 'old' });
    const controller = new AbortController();
    async function* chunks() {
      yield* NEW;
      if (kind === 'failure') throw new Error('the source broke');
      controller.abort();
      await new Promise(() => {});
    }
    const writing = writeFileAtomically(join(folder, 'out'), chunks(), new Pace({ signal: controller.signal }));
    await expect(writing).rejects.toThrow(kind === 'failure' ? 'the source broke' : 'stopped');
    expect([readdirSync(folder), readFileSync(join(folder, 'out'), 'utf8')]).toEqual([['out'], 'old']);
  });

  test('a missing folder, or a folder in the place of the file, is named', async () => {
    const folder = folderWith();
    await expect(writeFileAtomically(join(folder, 'no/out'), NEW, new Pace())).rejects.toThrow(
      `there is no folder ${folder}/no`,
    );
    await expect(writeFileAtomically(folder, NEW, new Pace())).rejects.toThrow('it is a folder');
  });

  test.skipIf(process.platform === 'win32')('a pipe is written to, not replaced', async () => {
    const path = join(folderWith(), 'pipe');
    execFileSync('mkfifo', [path]);
    const [text] = await Promise.all([readFile(path, 'utf8'), writeFileAtomically(path, NEW, new Pace())]);
    expect([text, statSync(path).isFIFO()]).toEqual(['new', true]);
  });
});
