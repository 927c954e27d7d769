import fc from 'fast-check';
import { SaxesParser } from 'saxes';
import { expect, test } from 'vitest';
import { Sax } from '../../src/rdf/read/xml/sax.js';
import { campaign, mutated } from '../fuzz/mutations.js';
import { cut } from './documents.js';

/** The events with their lines, up to and including the first error. */
function record(parserFor, pieces) {
  const log = [];
  const note = (...event) => log.push([parser.line, ...event]);
  const parser = parserFor(note);
  (parser.entities ?? parser.ENTITIES).e = 'entity';
  try {
    for (const piece of [...pieces, null]) parser.write(piece);
  } catch (error) {
    log.push(error.message.replace(/^\d+:\d+: |\.$/g, ''));
  }
  return log;
}

const named = ({ name, prefix, local, uri, value }) => [name, prefix, local, uri, value];

const ours = (note) =>
  new Sax({
    open: (element) => note('open', named(element), element.attributes.map(named), element.declarations),
    text: (text) => note('text', text),
    close: (element) => note('close', element.name),
    fault: (message) => new Error(message),
  });

function theirs(note) {
  const parser = new SaxesParser({ xmlns: true });
  parser.on('opentag', (tag) => {
    const attributes = Object.values(tag.attributes).filter(({ name }) => !/^xmlns(:|$)/.test(name));
    note('open', named(tag), attributes.map(named), Object.entries(tag.ns));
  });
  parser.on('text', (text) => note('text', text));
  parser.on('cdata', (text) => note('text', text));
  parser.on('closetag', (tag) => note('close', tag.name));
  return parser;
}

const text = fc.constantFrom(
  '',
  '',
  ' ',
  '\n  ',
  '\r\n\t',
  '\r',
  'é😀>',
  'a]]b',
  '&e;&#10;',
  '<!--c-->',
  '<![CDATA[<]]>',
);
const value = fc.constantFrom('"v"', '"v"', '""', '"&e;&amp;x"', '"a\nb\t"', `'"'`, '"é>😀"');
const attribute = fc.oneof(
  { weight: 8, arbitrary: fc.tuple(fc.constantFrom('k', 'a:k', 'b:k', 'a:l', 'xml:lang'), value) },
  {
    weight: 1,
    arbitrary: fc.tuple(fc.constantFrom('xmlns', 'xmlns:a', 'xmlns:b'), fc.constantFrom('"urn:a"', '"urn:c"')),
  },
);
const { element } = fc.letrec((tie) => ({
  element: fc
    .tuple(
      fc.constantFrom('x', 'a:x', 'b:y'),
      fc.uniqueArray(attribute, { maxLength: 3, selector: ([name]) => name }),
      fc.constantFrom(' ', '\n', '\r\n '),
      fc.array(fc.oneof({ maxDepth: 4 }, text, tie('element')), { maxLength: 5 }),
    )
    .map(([name, attributes, gap, children]) => {
      const start = name + attributes.map((pair) => gap + pair.join('=')).join('');
      return children.length === 0 ? `<${start}/>` : `<${start}>${children.join('')}</${name}>`;
    }),
}));
const documents = fc
  .tuple(fc.constantFrom('', '', '<?xml version="1.1"?>'), fc.array(element, { minLength: 4, maxLength: 12 }))
  .map(([prolog, elements]) => `${prolog}<x xmlns:a="urn:a" xmlns:b="urn:b">${elements.join('\n')}</x>`);
const MARKS = ['<', '>', '/', '"', '&', ';', ']]>', ' k="v"', ' a:k="v"', '</x>', '\u0001', '\u0085', '\uffff', '\r'];

test('the quick way through XML gives the events, lines and errors of saxes alone', () => {
  const inputs = fc.oneof(documents, mutated(documents, MARKS));
  fc.assert(
    fc.property(inputs, fc.constantFrom([1e6], [97], [31, 7]), (document, lengths) => {
      const pieces = cut(document, lengths);
      expect(record(ours, pieces)).toEqual(record(theirs, pieces));
    }),
    campaign(400),
  );
});
