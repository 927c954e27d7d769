import { SaxesParser } from 'saxes';
import { expect, test } from 'vitest';
import { blankNode, literal, namedNode } from '../../src/rdf/data-factory.js';
import { RESULT_FORMATS } from '../../src/sparql/result-formats.js';

const TEXT = '<a> & "b",\tc\n';

function written(format, ...terms): string {
  const rows = terms.map((term) => new Map([['x', term]]));
  return [...RESULT_FORMATS[format]({ type: 'select', variables: ['x', 'y'], rows })].join('');
}

test('JSON tells the kinds of terms apart', () => {
  const text = written('json', namedNode('a:b'), blankNode('n'), literal(TEXT, 'en'), literal('1', namedNode('a:t')));
  expect(JSON.parse(text)).toEqual({
    head: { vars: ['x', 'y'] },
    results: {
      bindings: [
        { x: { type: 'uri', value: 'a:b' } },
        { x: { type: 'bnode', value: 'n' } },
        { x: { type: 'literal', value: TEXT, 'xml:lang': 'en' } },
        { x: { type: 'literal', value: '1', datatype: 'a:t' } },
      ],
    },
  });
});

test('markup in a value stays text in XML', () => {
  const parser = new SaxesParser();
  const texts: string[] = [];
  parser.on('text', (text) => text.trim() && texts.push(text));
  parser.write(written('xml', literal(`${TEXT}\r\u0001`), namedNode('a:b?c&d'))).close();
  expect(texts).toEqual([`${TEXT}\r\ufffd`, 'a:b?c&d']);
});

test('CSV quotes separators, and keeps a spreadsheet from running a value', () => {
  expect(written('csv', literal(TEXT), literal('=1+1'), literal('-1.5'))).toBe(
    `x,y\r\n"<a> & ""b"",\tc\n",\r\n'=1+1,\r\n-1.5,\r\n`,
  );
});

test('TSV has one line a row', () => {
  expect(written('tsv', literal(TEXT, 'en'))).toBe('?x\t?y\n"<a> & \\"b\\",\\tc\\n"@en\t\n');
});
