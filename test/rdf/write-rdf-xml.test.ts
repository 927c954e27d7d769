import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Store } from 'oxigraph';
import { expect, test } from 'vitest';
import { writeQuads } from '../../src/rdf/write/write.js';
import { folderWith, oxowl } from '../cli/oxowl.js';
import { datasetOf, PREFIXES, read, statements } from './documents.js';

test('RDF/XML reads back as the same statements, and Oxigraph takes it', async () => {
  const dataset = await datasetOf(String.raw`${PREFIXES} @prefix xmlish: <urn:x:> . @prefix ns1: <urn:taken#> .
    <http://example.org/a?b&c'> :p "<&>\"]]>", " two\r\n\tlines ", "", "é😀"@fr-ca, "007"^^xsd:int, "<b>"^^rdf:XMLLiteral .
    _:x xmlish:p _:x ; ns1:p :b ; <urn:other/1st> :b ; <urn:é/ü-1.x> :b ; a :C ; rdf:_1 :b .`);
  const text = Buffer.concat([...writeQuads(dataset, [dataset.quads], 'rdfxml')]).toString();
  const unlabelled = (lines: string[]) => lines.map((line) => line.replace(/_:\w+/g, '_'));
  expect(unlabelled(await read(text))).toEqual(unlabelled(statements(dataset)));
  const store = new Store();
  store.load(text, { format: 'application/rdf+xml' });
  expect(store.size).toBe(dataset.quads.size);
});

test.each([
  [':a <urn:p/1> :b', 'does not end in a name'],
  [':a rdf:li :b', 'does not end in a name'],
  [':a :p "\\u0001"', 'control character'],
  [':a :p "x"@ar--rtl', 'base direction'],
  [':a :p <<( :a :p :b )>>', 'triple term'],
])('%s is refused by name, and the old file stays', async (statement, cause) => {
  const cwd = folderWith({ 'in.ttl': `${PREFIXES} ${statement} .`, 'out.owl': 'old' });
  const result = await oxowl(['materialize', 'in.ttl', '--all', '-o', 'out.owl'], cwd);
  expect(result).toMatchObject({ code: 2, stderr: expect.stringMatching(`cannot hold the statement :a .*${cause}`) });
  expect(readFileSync(join(cwd, 'out.owl'), 'utf8')).toBe('old');
});
