import fc from 'fast-check';
import { DataFactory, Parser } from 'n3';
import { expect, test } from 'vitest';
import { blankNode, literal, namedNode, quad } from '../../src/rdf/data-factory.js';
import { Dataset } from '../../src/rdf/dataset.js';
import { Dictionary } from '../../src/rdf/dictionary.js';
import { resolveIri } from '../../src/rdf/iri.js';
import { shortName } from '../../src/rdf/short-names.js';
import { TermKind } from '../../src/rdf/term-id.js';
import { RDF, XSD } from '../../src/rdf/vocabulary.js';
import { datasetOf, EX, PREFIXES, statements } from './documents.js';

const text = fc.oneof(
  fc.string({ unit: 'binary' }),
  fc.string({ unit: fc.constantFrom(...'"\\\n@^<>u0\u02ff\ufeff.-') }),
);
const atom = fc.oneof(
  text.map(namedNode),
  text.map(blankNode),
  text.map((value) => literal(value)),
  fc.tuple(text, text).map(([value, type]) => literal(value, namedNode(type))),
  fc
    .tuple(text, fc.constantFrom('', 'ltr', 'rtl'))
    .map(([value, direction]) => literal(value, { language: 'en-gb', direction })),
);

test('every term comes back as it went in, and only equal terms share an id', () => {
  const term = fc.oneof(
    atom,
    fc.tuple(atom, atom, atom).map((parts) => quad(...parts)),
  );
  fc.assert(
    fc.property(term, term, (a, b) => {
      const terms = new Dictionary();
      expect(terms.find(a)).toBeUndefined();
      const id = terms.intern(a);
      expect(terms.intern(b) === id).toBe(a.equals(b));
      expect(terms.term(id)).toEqual(a);
      expect(terms.find(a)).toBe(id);
    }),
    { seed: 1, numRuns: 500 },
  );
});

test('any string and any blank node label is valid N-Triples', () => {
  fc.assert(
    fc.property(text, text, (label, value) => {
      const terms = new Dictionary();
      const line = `${terms.text(terms.blank(label))} <${EX}p> ${terms.text(terms.literal(value))} .`;
      expect(new Parser({ format: 'N-Triples' }).parse(line)[0].object.value).toBe(value);
    }),
    { seed: 2, numRuns: 300 },
  );
});

test('ids stay dense and right while the tables grow, around a term larger than a chunk', () => {
  const terms = new Dictionary();
  const first = terms.size;
  const names = Array.from({ length: 200_000 }, (_, i) => (i === 1000 ? 'é'.repeat(1e6) : `${EX}${i}`));
  expect(names.every((name, i) => terms.iri(name) === first + i)).toBe(true);
  expect(names.every((name, i) => terms.findIri(name) === first + i && terms.value(first + i) === name)).toBe(true);
});

test('literals keep their spelling, and language tags have no case', () => {
  const terms = new Dictionary();
  expect(terms.literal('07', XSD.integer)).not.toBe(terms.literal('7', XSD.integer));
  const id = terms.literal('a', XSD.string, 'en-GB');
  expect(terms.find(DataFactory.literal('a', 'en-gb'))).toBe(id);
  expect([terms.kind(id), terms.datatype(id), terms.language(id)]).toEqual([TermKind.Literal, RDF.langString, 'en-gb']);
});

test('what no syntax can hold is refused', () => {
  const terms = new Dictionary();
  expect(() => terms.literal('\ud800')).toThrow(/surrogate/);
  expect(() => terms.literal('a', XSD.string, 'en . <x')).toThrow(/not a language tag/);
  expect(() => terms.intern(DataFactory.variable('x'))).toThrow(/Variable/);
});

test('a new document does not take the blank nodes that were kept from another run', async () => {
  const dataset = await datasetOf(`_:d1_x <${EX}p> _:d2n0 .`, { keepBlankLabels: true });
  expect(statements(dataset)).toEqual(['_:d1_x :p _:d2n0']);
  expect(dataset.terms.blankScope()).toBe('d3');
});

test('a row belongs to the last source that began at or before it', () => {
  const dataset = new Dataset();
  for (const [name, rows] of Object.entries({ a: 2, empty: 0, b: 1 })) {
    dataset.beginSource(name);
    for (let i = 0; i < rows; i++) dataset.quads.add(RDF.nil, RDF.type, RDF.List);
  }
  expect([0, 1, 2].map((row) => dataset.sourceOf(row).name)).toEqual(['a', 'a', 'b']);
  expect(new Dataset().sourceOf(0)).toBeUndefined();
});

test('short names use the longest prefix that gives valid Turtle', async () => {
  const dataset = await datasetOf(`${PREFIXES} @prefix deep: <${EX}deep/> .
    :s :p deep:x, <${EX}a/b>, <${EX}end.>, "1"^^xsd:int, "01"^^xsd:integer, "x"^^xsd:integer, <<( :a :b "c"@en )>> .`);
  const names = Array.from({ length: 7 }, (_, row) => shortName(dataset, dataset.quads.object(row)));
  expect(names).toEqual([
    'deep:x',
    `<${EX}a/b>`,
    `<${EX}end.>`,
    '"1"^^xsd:int',
    '01',
    '"x"^^xsd:integer',
    '<<( :a :b "c"@en )>>',
  ]);
});

test('references resolve as URLs do, where URLs rewrite nothing', () => {
  const reference = fc.array(fc.constantFrom('a', 'b/', '../', './'), { maxLength: 5 });
  const base = fc.constantFrom('http://h', 'http://h/', 'http://h/x/y?q#f', 'http://h/x/y/');
  fc.assert(
    fc.property(
      fc.constantFrom('', '/', '//k/'),
      reference,
      fc.constantFrom('', '?r', '#g/../h'),
      base,
      (start, parts, end, iri) => {
        const text = start + parts.join('') + end;
        fc.pre(iri !== 'http://h' || start + parts.join('') !== '');
        expect(resolveIri(text, iri)).toBe(new URL(text, iri).href);
      },
    ),
    { seed: 3, numRuns: 500 },
  );
});
