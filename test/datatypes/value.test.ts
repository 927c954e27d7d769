import { describe, expect, test } from 'vitest';
import { isKnownDatatype, isValidLiteral, literalOf, parseValue } from '../../src/datatypes/value.js';
import { iri, literal, range, value } from './notation.js';

// The literals of one row denote one value, and no two rows the same. The first of a row is canonical.
const ROWS = [
  ['7^^integer', '007^^int', '+7.0^^decimal', '7.^^decimal', '14/2^^owl:rational', '\n 7\t^^unsignedByte'],
  ['0^^integer', '-0^^integer', '-.0^^decimal', '-0/5^^owl:rational', '-0^^nonNegativeInteger'],
  ['-0.125^^decimal', '-.12500^^decimal', '-1/8^^owl:rational'],
  ['1/3^^owl:rational', '+2/06^^owl:rational'],
  ['0.3333333333333333333333^^decimal'],
  ['9007199254740992^^integer'],
  ['9007199254740993^^integer', '9007199254740993^^long'],
  ['18446744073709551615^^integer', '18446744073709551615^^unsignedLong'],
  ['7^^double', '0.7E1^^double'],
  ['7^^float', '7.0000001^^float'],
  ['0^^float', '1e-999999999^^float', '+0.0^^float'],
  ['-0^^float', '-1e-60^^float'],
  ['0.1^^float', '0.100000001490116^^float'],
  ['NaN^^float'],
  ['NaN^^double'],
  ['INF^^double', '+INF^^double', '1e999999999^^double'],
  // Each of these rounds to a double that lies midway between two floats.
  ['1^^float', '1.000000059604644775390625^^float', '1.00000005960464477539062499999^^float'],
  ['1.0000001^^float', '1.00000005960464477539062500001^^float', '100000017881393432617187499e-26^^float'],
  ['3.4028235e+38^^float', '340282356779733661637539395458142568447^^float'],
  ['INF^^float', '340282356779733661637539395458142568448^^float'],
  ['7', '7^^token', '7^^NMTOKEN', '7@^^rdf:PlainLiteral'],
  [' 7'],
  ['7^^anyURI'],
  ['chat@fr-be', 'chat@FR-be', 'chat@fr-BE^^rdf:PlainLiteral'],
  ['chat@fr'],
  ['true^^boolean', '1^^boolean'],
  ['false^^boolean', ' 0 ^^boolean'],
  ['0A^^hexBinary', '0a^^hexBinary'],
  ['Cg==^^base64Binary', 'C g = =^^base64Binary'],
  ['^^hexBinary'],
  ['^^base64Binary'],
  ['2001-01-01T00:00:00Z^^dateTime', '2000-12-31T24:00:00-00:00^^dateTime', '2001-01-01T00:00:00.00Z^^dateTimeStamp'],
  ['2001-01-01T01:00:00+01:00^^dateTime'],
  ['2001-01-01T00:00:00^^dateTime'],
  ['0000-01-01T00:00:00^^dateTime', '-0001-12-31T24:00:00.0^^dateTime'],
  ['2000-02-29^^date'],
  ['2000-02-29Z^^date', '2000-02-29+00:00^^date'],
  ['00:00:00^^time', '24:00:00^^time'],
  ['10:00:00.5-05:30^^time', '10:00:00.50-05:30^^time'],
  ['12001-05:00^^gYear'],
  ['<a x="1" y="&quot;"></a>&gt;^^rdf:XMLLiteral', `<a y='"'\n x="1" xmlns:n="urn:n"/><![CDATA[>]]>^^rdf:XMLLiteral`],
  [
    '<a><n:b xmlns:n="urn:n"><n:c></n:c></n:b></a>^^rdf:XMLLiteral',
    '<a xmlns:n="urn:n"><n:b><n:c xmlns:n="urn:n"/></n:b></a>^^rdf:XMLLiteral',
  ],
  ['<a xmlns="urn:n"><b xmlns=""><!--c--></b></a>^^rdf:XMLLiteral'],
  ['7^^ex:code'],
  ['07^^ex:code'],
  ['7^^ex:other'],
];

const INVALID = [
  ...['1.0^^integer', '^^integer', '128^^byte', '-1^^unsignedInt', '0^^positiveInteger', '9223372036854775808^^long'],
  ...['.^^decimal', '1e3^^decimal', '1 2^^decimal', '1/0^^owl:rational', '1/-2^^owl:rational', '1^^owl:real'],
  ...['Infinity^^double', '-NaN^^float', '0x10^^double', '^^double', '1e^^float', 'True^^boolean', '\u00a01^^int'],
  ...['a\tb^^normalizedString', 'a  b^^token', ' a^^token', '1a^^Name', 'a:b^^NCName', '^^NMTOKEN', 'en_GB^^language'],
  ...['a\0', '\ud800', 'a@1x', 'a^^rdf:PlainLiteral', 'a^^rdf:langString', 'A^^hexBinary', 'Ch==^^base64Binary'],
  ...['1900-02-29^^date', '2001-04-31^^date', '01999^^gYear', '24:00:01^^time', '10:00:00+14:01^^time'],
  ...['2001-01-01T00:00:00^^dateTimeStamp', '2001-01-01^^dateTime', '2001-01-01T00:00:60^^dateTime'],
  ...['<a>^^rdf:XMLLiteral', '<n:a/>^^rdf:XMLLiteral', '</content><content>^^rdf:XMLLiteral'],
];

describe('values', () => {
  test.each(ROWS.map((row) => [row[0], row]))('%j is the canonical form of its equals', (canonical, row) => {
    for (const text of row) {
      expect(isValidLiteral(literal(text)), text).toBe(true);
      expect(value(text).key, text).toBe(value(canonical).key);
      expect(literalOf(value(text))).toEqual(literal(canonical));
      expect(value(text).opaque).toBe(text.includes('^^ex:'));
    }
  });

  test('different values have different keys', () => {
    const texts = [...ROWS.map((row) => row[0]), ...INVALID];
    expect(new Set(texts.map((text) => value(text).key)).size).toBe(texts.length);
  });

  test.each(INVALID)('%j is invalid, and denotes an opaque value outside its datatype', (text) => {
    expect(isValidLiteral(literal(text))).toBe(false);
    expect(value(text).opaque).toBe(true);
    expect(range(text.split('^^')[1] ?? 'rdf:PlainLiteral').has(value(text))).toBe(false);
    expect(range('rdfs:Literal').has(value(text))).toBe(true);
  });

  test('a string with a direction is not the string without it', () => {
    expect(parseValue({ lexical: 'a', datatype: iri('rdf:dirLangString'), language: 'ar' }).opaque).toBe(true);
  });

  test('the datatype map has rdfs:Literal and xsd:date, but not xsd:duration', () => {
    expect(['rdfs:Literal', 'date', 'duration'].map((name) => isKnownDatatype(iri(name)))).toEqual([true, true, false]);
  });

  test('a megabyte of digits is read exactly', () => {
    const zeros = '0'.repeat(1_000_000);
    expect(value(`${zeros}7.${zeros}^^decimal`).key).toBe(value('7^^int').key);
    expect(range('decimal', { minExclusive: 0 }).has(value(`0.${zeros}1^^decimal`))).toBe(true);
    expect(range('long').has(value(`1${zeros}^^integer`))).toBe(false);
    expect(value(`1${zeros}^^long`).opaque).toBe(true);
    expect(value(`1.000000059604644775390625${zeros}1^^float`).key).toBe(value('1.0000001^^float').key);
    expect(value(`1${zeros}-02-29^^date`).opaque).toBe(false);
    for (const type of ['decimal', 'double', 'owl:rational', 'dateTime', 'base64Binary']) {
      expect(value(`1${zeros}!^^${type}`).opaque).toBe(true);
    }
  });

  test('a fraction too long to reduce is refused', () => {
    expect(() => value(`1/${'7'.repeat(10_001)}^^owl:rational`)).toThrow(expect.objectContaining({ code: 'limit' }));
  });
});
