import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { Pace } from '../../src/base/pace.js';
import { writeTables } from '../../src/rdf/write/write-tables.js';
import { folderWith, oxowl } from '../cli/oxowl.js';
import { datasetOf } from '../rdf/documents.js';

const JARS = '/usr/share/java';
const NEEDED =
  /^(?:owlapi-(?:api|apibinding|impl|oboformat|parsers|rio|tools)|slf4j-(?:api|nop)|guava|caffeine|atinject-jsr330-api|commons-(?:io|rdf-api)|xz|hppcrt|rdf4j-[a-z-]+)\.jar$/;
const sample = (name: string) => readFileSync(`test/rdf/samples/${name}`);

/** The axioms that the OWL API finds in each file. It also saves each as Manchester syntax. */
function axiomsIn(cwd: string, ...names: string[]): string[][] {
  const jars = readdirSync(JARS)
    .filter((name) => NEEDED.test(name))
    .map((name) => join(JARS, name));
  execFileSync(
    'java',
    ['-Dfile.encoding=UTF-8', '-cp', jars.join(':'), resolve('test/services/OwlApi.java'), ...names],
    { cwd },
  );
  return names.map((name) =>
    readFileSync(join(cwd, `${name}.axioms`), 'utf8')
      .replace(/_:genid[\w-]+/g, '_')
      .replace(/(?<=InverseObjectProperties\().*(?=\))/g, (pair) => pair.split(' ').sort().join(' '))
      .replace(/Variable\(<[^>]*#(\w+)>\)/g, '?$1')
      .split('\n')
      .filter((line) => line && !line.startsWith('Declaration'))
      .sort(),
  );
}

/** Writes what oxowl reads in a file as RDF/XML, with no inferences. */
async function convert(cwd: string, name: string): Promise<string> {
  const dataset = await datasetOf(readFileSync(join(cwd, name), 'utf8'));
  await writeTables(dataset, [dataset.quads], 'rdfxml', join(cwd, `${name}.owl`), new Pace());
  return `${name}.owl`;
}

test('Manchester syntax means what it does to the OWL API, as people write it and as that writes it', async () => {
  const cwd = folderWith({ 'zoo.omn': sample('zoo.omn') });
  const [theirs, ours] = axiomsIn(cwd, 'zoo.omn', await convert(cwd, 'zoo.omn'));
  expect(theirs.length).toBeGreaterThan(50);
  expect(ours).toEqual(theirs);
  // The OWL API cannot read the built-in atoms that it writes, so its first reading stands for both.
  expect(axiomsIn(cwd, await convert(cwd, 'zoo.omn.omn'))[0]).toEqual(theirs);
});

test('an OBO file means what it does to the OWL API', async () => {
  // Version 5.1 ignores ID spaces and what is said of a reference, and takes a replacement for a string.
  const text = sample('body.obo')
    .toString()
    .replace(/^(?:idspace|replaced_by):.*| "a book"/gm, '');
  const cwd = folderWith({ 'body.obo': text });
  // It also gives a label to each annotation property of its own mapping.
  const isOwn = (line: string) => !/^AnnotationAssertion\(rdfs:label <\S+(?:oboInOwl#|IAO_)/.test(line);
  const [theirs, ours] = axiomsIn(cwd, 'body.obo', await convert(cwd, 'body.obo'));
  expect(theirs.length).toBeGreaterThan(50);
  expect(ours).toEqual(theirs.filter(isOwn));
});

test('the OWL API reads reasoned RDF/XML with the axioms of the input, and with the same as in Turtle', async () => {
  const cwd = folderWith({
    'shop.ttl': ['schema', 'data'].map((name) => readFileSync(`datasets/shop-${name}.ttl`)).join('\n'),
  });
  for (const output of ['reasoned.owl', 'reasoned.ttl'])
    await oxowl(['materialize', 'shop.ttl', '--all', '-o', output], cwd);
  const [input, xml, turtle] = axiomsIn(cwd, 'shop.ttl', 'reasoned.owl', 'reasoned.ttl');
  expect(xml).toEqual(turtle);
  expect(xml).toEqual(expect.arrayContaining([...input, expect.stringMatching(/ClassAssertion\(\S+#Wine> \S+b1>/)]));
});
