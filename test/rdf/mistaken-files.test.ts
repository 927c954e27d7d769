import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { storeOf } from '../store/states.js';
import { EX, folderWith, read, readSaved } from './documents.js';

const PREFIX = `@prefix : <${EX}> .\n`;
const latin1 = (text) => Buffer.from(text, 'latin1');

test.each([
  ['id,email\n1,a@b.example', /a table \(CSV or TSV\)/],
  ['"id";"email"\r\n', /a table/],
  [',first name\n0,Ada', /a table/],
  ['id\temail\n', /a table/],
  [`PK\x03\x04${'\0'.repeat(26)}[Content_Types].xml`, /a spreadsheet/],
  [latin1('%PDF-1.4\n%\xe2\xe3'), /a PDF document/],
  [gzipSync(`${'a.ttl'.padEnd(257, '\0')}ustar`), /a tar archive/],
  [gzipSync(gzipSync(PREFIX)), /gzipped twice/],
  [latin1('BZh61AY&SY\xff'), /a bzip2 archive/],
  [[...PREFIX].join('\0\0\0'), /UTF-32/],
  ['<!-- saved from the web -->\n<!DOCTYPE html>', /an HTML page/],
  [`PREFIX : <${EX}>\nSELECT * {}`, /a SPARQL query/],
  [`{"${EX}a": {"${EX}p": [{"type": "uri", "value": "${EX}b"}]}}`, /RDF\/JSON/],
  [`\`\`\`turtle\n${PREFIX}\`\`\``, /Markdown/],
])('a file of another kind is refused by name (%#)', async (content, message) => {
  await expect(readSaved({ 'a.ttl': content })).rejects.toThrow(message);
});

test.each([
  'PREFIX\t: <a:>\n:a :p :b, :c .',
  '_:a\t<a:p>\t1, 2 .',
  'GRAPH\t<a:g> { <a:a> <a:p> 1, 2 }',
  'PREFIX select: <a:> select:a a select:b, select:c .',
])('%j is not taken for another kind of file', async (text) => expect(await read(text)).toHaveLength(2));

test.each([
  [`${PREFIX}:a\u00a0:p :b .`, /^text:2: .*no-break space/],
  [`${PREFIX}:a :p :b\u200b .`, /^text:2: .*U\+200B/],
  [`${PREFIX}:a :p “x” .`, /^text:2: .*straight quotes/],
  [`${PREFIX}:a :p :b .\n\0\0`, /^text:3: .*NUL bytes/],
  [`Prefix(:=<${EX}>)\n`, /ends before its Ontology/],
])('the cause of a fault that is hard to see is named (%#)', async (text, message) => {
  await expect(read(text)).rejects.toThrow(message);
});

test('a store is refused as a folder of files, and skipped inside one', async () => {
  const folder = folderWith({ 'a.ttl': `${PREFIX}:a :p :b .` });
  const store = await storeOf(':c :p :d .', {}, join(folder, 'db'));
  await expect(readSaved({}, { given: [store] })).rejects.toThrow(/this folder is a store/);
  expect(await readSaved({}, { given: [folder] })).toMatchObject({ statements: [':a :p :b'], warnings: [] });
});

test('ontologies in a folder that cannot be read are named', async () => {
  const files = { 'a.ttl': `${PREFIX}:a :p :b .`, 'b.hdt': '', 'c.nt.bz2': '', 'notes.txt': '' };
  expect((await readSaved(files, { given: ['.'] })).warnings).toMatchObject([
    { code: 'skipped-file', message: expect.stringMatching(/b\.hdt, .*c\.nt\.bz2$/) },
  ]);
});
