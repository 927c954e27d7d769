import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Pace } from '../../src/base/pace.js';
import { Dataset } from '../../src/rdf/dataset.js';
import { decodeText } from '../../src/rdf/read/decode.js';
import { readFiles } from '../../src/rdf/read/files.js';
import { EX, folderWith, readSaved, statements } from './documents.js';

const FACT = ':a :p "Zoë €"';
const TURTLE = `@prefix : <${EX}> .\n${FACT} .\n`;
const XML = `<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="${EX}">
<rdf:Description rdf:about="${EX}a"><p>Zoë €</p></rdf:Description></rdf:RDF>`;
const SYNTAXES = {
  Turtle: TURTLE,
  TriG: `{ <${EX}a> <${EX}p> "Zoë €" }`,
  'N-Triples': `# ${'long '.repeat(50_000)}\n<${EX}a> <${EX}p> "Zoë €" .`,
  'RDF/XML': `<!-- <Ontology> -->\n${XML}`,
  'JSON-LD': `[\n{"@id": "${EX}a", "${EX}p": "Zoë €"}]`,
  'functional syntax': `# note\nOntology(DataPropertyAssertion(<${EX}p> <${EX}a> "Zoë €"))`,
  'OWL/XML': `<?xml version="1.0"?><!DOCTYPE Ontology [<!-- it's ] --><!ENTITY e "${EX}">]><Ontology xmlns="http://www.w3.org/2002/07/owl#">
    <DataPropertyAssertion><DataProperty IRI="&e;p"/><NamedIndividual IRI="&e;a"/><Literal>Zoë €</Literal></DataPropertyAssertion></Ontology>`,
};
const utf16 = (text) => Buffer.from(text, 'utf16le');
const SAVINGS = {
  'with a BOM and CRLF': (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`,
  'with CR alone': (text) => text.replaceAll('\n', '\r'),
  'in UTF-16LE': (text) => utf16(`\ufeff${text}`),
  'in UTF-16BE without a BOM': (text) => utf16(text).swap16(),
  gzipped: (text) => gzipSync(text),
};

test.each(Object.keys(SYNTAXES))('%s is told by its content, however it is named and saved', async (syntax) => {
  for (const name of ['no extension é', 'a.OWL', 'a.ttl', 'a.json', 'a.nq']) {
    expect((await readSaved({ [name]: SYNTAXES[syntax] })).statements, name).toContain(FACT);
  }
  for (const [how, save] of Object.entries(SAVINGS)) {
    expect((await readSaved({ a: save(SYNTAXES[syntax]) })).statements, how).toContain(FACT);
  }
});

test('a declared XML encoding is followed', async () => {
  const bytes = Buffer.from(`<?xml version="1.0" encoding="windows-1252"?>${XML.replace('€', '\x80')}`, 'latin1');
  expect((await readSaved({ 'a.rdf': bytes })).statements).toEqual([FACT]);
});

test.each([
  ['ISO8859_1', '\xeb'],
  ['latin-1', '\xeb'],
  ['MacRoman', '\x91'],
])('the encoding that Java or Python calls %s is known', async (name, letter) => {
  const text = `<?xml version='1.0' encoding='${name}'?>${XML.replace('ë €', letter)}`;
  expect(await readSaved({ a: Buffer.from(text, 'latin1') })).toMatchObject({
    statements: [':a :p "Zoë"'],
    warnings: [],
  });
});

test('UTF-8 under the declaration of another encoding gets a warning', async () => {
  const { warnings } = await readSaved({ a: `<?xml version="1.0" encoding="ISO-8859-1"?>${XML}` });
  expect(warnings).toMatchObject([{ code: 'doubtful-encoding' }]);
});

test.each([
  `@prefix : <${EX}> .\n:a :p """two\nlines""" .\n`,
  `Prefix(:=<${EX}>)\nOntology(DataPropertyAssertion(:p :a "two\nlines"))`,
])('a string that spans lines is the same whatever the file ends its lines with (%#)', async (text) => {
  for (const end of ['\r\n', '\r']) {
    expect((await readSaved({ a: text.replaceAll('\n', end) })).statements).toContain(':a :p "two\\nlines"');
  }
});

test('a return in a string stays if the lines of the file do not end so', async () => {
  const statement = `<${EX}a> <${EX}p> '''two\r\nlines''' .`;
  for (const text of [statement, `\n${statement}`, `\r\n${statement}\n`]) {
    expect((await readSaved({ a: text })).statements).toEqual([':a :p "two\\r\\nlines"']);
  }
});

test('a line end survives a cut between its characters', async () => {
  const pieces = ['#\r\n'.repeat(30_000), '#\r', '\n#\x1a', '\r\n\x1a'].map((text) => Buffer.from(text));
  let decoded = '';
  for await (const piece of decodeText(pieces, 'a')) decoded += piece;
  expect(decoded).toBe(`${'#\n'.repeat(30_001)}#\x1a\n`);
});

test('files that were joined with their byte-order marks are read', async () => {
  expect((await readSaved({ a: `\ufeff${TURTLE}\ufeff${TURTLE}` })).statements).toEqual([FACT, FACT]);
});

test('a catalog is read in a folder of any name', async () => {
  const folder = 'a b|^#%é';
  const { statements, warnings } = await readSaved({
    [`${folder}/a.ttl`]: '<urn:a> <http://www.w3.org/2002/07/owl#imports> <urn:b> .',
    [`${folder}/catalog-v001.xml`]: '<catalog><uri name="urn:b" uri="my%20é.ttl"/></catalog>',
    [`${folder}/my é.ttl`]: TURTLE,
  });
  expect([statements.at(-1), warnings]).toEqual([FACT, []]);
});

test('bytes that are not UTF-8 are an error with their line', async () => {
  const bytes = Buffer.concat([
    Buffer.from(`${TURTLE}${'# \ufffd\n'.repeat(100_000)}`),
    Buffer.from(':a :p "ë" .', 'latin1'),
  ]);
  await expect(readSaved({ 'a.ttl': bytes })).rejects.toThrow(
    /a\.ttl:100003: this line has bytes that are not valid UTF-8/,
  );
  await expect(readSaved({ 'a.ttl': Buffer.from(`${TURTLE}# €`).subarray(0, -1) })).rejects.toThrow(/a\.ttl:3: /);
});

test('characters survive a cut between their bytes', async () => {
  const text = 'é€😀\ufeff'.repeat(100);
  for (const bytes of [Buffer.from(text), utf16(`\ufeff${text}`)]) {
    let decoded = '';
    for await (const piece of decodeText(
      [...bytes].map((byte) => Uint8Array.of(byte)),
      'a',
    ))
      decoded += piece;
    expect(decoded).toBe(text);
  }
});

test.each(['', '\ufeff', ' \n', '# nothing'])(
  'a file with only %j has no statements, and a warning says so',
  async (text) => {
    for (const name of ['a.ttl', 'a.rdf', 'a.jsonld']) {
      expect(await readSaved({ [name]: text })).toMatchObject({
        statements: [],
        warnings: [{ code: 'empty-input', incomplete: false }],
      });
    }
  },
);

test('relative IRIs resolve against the base, or else the file', async () => {
  const files = { 'my é.ttl': '<#a> <p> <> .' };
  expect((await readSaved(files, { base: EX })).statements).toEqual([`<${EX}#a> :p :`]);
  const { folder, statements } = await readSaved(files);
  expect(statements[0]).toContain(`<${pathToFileURL(join(folder, 'my é.ttl'))}#a>`);
});

test('a folder is read in sorted order to any depth, each file once, without catalogs and hidden files', async () => {
  const names = ['b.ttl', 'a/z.NT.gz', 'a/.hidden.ttl', '.git/x.ttl', 'catalog-v001.xml', 'notes.txt', 'c.owl'];
  const folder = folderWith(Object.fromEntries(names.map((name) => [name, TURTLE])));
  symlinkSync(folder, join(folder, 'a', 'loop'));
  const dataset = new Dataset();
  await readFiles(dataset, [folder, join(folder, 'b.ttl')], { pace: new Pace() });
  expect(dataset.sources.map(({ name }) => name.slice(folder.length + 1))).toEqual(['a/z.NT.gz', 'b.ttl', 'c.owl']);
});

test.each([
  ['a missing file', {}, 'a', 'io', /a: cannot read it: there is no such file/],
  ['a folder without RDF', { 'a/notes.txt': '' }, 'a', 'io', /holds no file with an RDF or OWL extension/],
  ['gzip that is cut short', { a: gzipSync(TURTLE).subarray(0, -9) }, 'a', 'io', /cut short/],
  [
    'gzip of nothing but line ends',
    { a: gzipSync(Buffer.alloc(2 ** 28, 10)) },
    'a',
    'limit',
    /a: it unpacks to more than/,
  ],
  ['a web page', { a: '<!DOCTYPE html><html></html>' }, 'a', 'syntax', /an HTML page/],
  ['a zip archive', { a: 'PK\x03\x04' }, 'a', 'syntax', /zip archive/],
])('%s is refused by name', async (_, files, name, code, message) => {
  await expect(readSaved(files, { given: [name] })).rejects.toMatchObject({
    code,
    message: expect.stringMatching(message),
  });
});

function standardInput() {
  const stream = new PassThrough();
  const spy = vi.spyOn(process, 'stdin', 'get').mockReturnValue(stream);
  onTestFinished(() => spy.mockRestore());
  return stream;
}

test('standard input is read, gzipped too', async () => {
  standardInput().end(gzipSync(TURTLE));
  const dataset = new Dataset();
  await readFiles(dataset, ['-'], { pace: new Pace() });
  expect([statements(dataset), dataset.sources[0].name]).toEqual([[FACT], 'standard input']);
});

test.each([TURTLE, gzipSync(TURTLE).subarray(0, 20)])(
  'the time limit ends a wait on standard input (%#)',
  async (start) => {
    const stream = standardInput();
    stream.write(start);
    await expect(readFiles(new Dataset(), ['-'], { pace: new Pace({ timeout: 0.1 }) })).rejects.toMatchObject({
      code: 'timeout',
    });
    expect(stream.destroyed).toBe(true);
  },
);

test('progress has the size of the files, and an abort stops the reading', async () => {
  const controller = new AbortController();
  const seen = [];
  const onProgress = (progress) => {
    seen.push(progress);
    controller.abort();
  };
  const text = TURTLE.repeat(500_000);
  const pace = new Pace({ signal: controller.signal, onProgress });
  await expect(readSaved({ 'a.ttl': text }, { pace })).rejects.toMatchObject({ code: 'aborted' });
  expect(seen[0]).toEqual({ stage: 'reading', done: 0, total: Buffer.byteLength(text) });
});
