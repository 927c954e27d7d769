import { describe, expect, test } from 'vitest';
import { literalOf } from '../../src/datatypes/value.js';
import { ValueSet } from '../../src/datatypes/value-set.js';
import { minus, oneOf, range, size, value } from './notation.js';

const CHARACTERS = 0x10ffff - 0x800 - 2;
const lexicals = (set: ValueSet) => set.sample(100).map((member) => literalOf(member).lexical);
const closed = (name: string, low: string, high = low) =>
  range(name, { minInclusive: `${low}^^${name}`, maxInclusive: `${high}^^${name}` });
const LIMIT = expect.objectContaining({ code: 'limit' });

describe('numbers', () => {
  test('integer types are finite ranges of one line', () => {
    expect(size(range('byte').intersect(range('unsignedInt')))).toBe(128);
    expect(lexicals(range('nonNegativeInteger').intersect(range('nonPositiveInteger')))).toEqual(['0']);
    expect(range('long').count(Number.MAX_SAFE_INTEGER)).toBe(Number.MAX_SAFE_INTEGER);
    expect(lexicals(range('integer', { minExclusive: '-3/2^^owl:rational', maxExclusive: 1 }))).toEqual(['-1', '0']);
  });

  test('each of integer, decimal, rational and real has more than the one before, in any interval', () => {
    const narrow = range('owl:real', { minExclusive: 0, maxExclusive: `0.${'0'.repeat(50)}1^^decimal` });
    const names = ['integer', 'decimal', 'owl:rational', 'owl:real'];
    for (const [i, name] of names.slice(1).entries()) {
      const layer = minus(range(name), range(names[i])).intersect(narrow);
      expect(size(layer)).toBe(Infinity);
      expect(layer.sample(30).filter((member) => layer.has(member))).toHaveLength(30);
    }
  });

  test('a third is rational but not decimal', () => {
    const third = closed('owl:rational', '1/3');
    expect(lexicals(third)).toEqual(['1/3']);
    expect(third.intersect(range('decimal')).isEmpty()).toBe(true);
  });

  test('floats are discrete, with two zeros that no bound separates and one NaN that no bound admits', () => {
    expect(size(range('float', { minExclusive: '0^^float', maxExclusive: '1.4e-45^^float' }))).toBe(0);
    expect(lexicals(closed('double', '0'))).toEqual(['-0', '0']);
    expect(range('float', { minExclusive: '-0^^float' }).has(value('0^^float'))).toBe(false);
    expect(size(closed('float', '1', '2'))).toBe(2 ** 23 + 1);
    expect(size(range('float'))).toBe(2 ** 32 - 2 ** 24 + 3);
    expect(lexicals(minus(range('double'), closed('double', '-INF', 'INF')))).toEqual(['NaN']);
    expect(size(range('float', { maxInclusive: 'NaN^^float' }))).toBe(0);
  });
});

describe('strings', () => {
  test('length counts characters, not code units', () => {
    expect(range('string', { length: 1 }).has(value('😀'))).toBe(true);
    expect(size(range('string', { maxLength: 2 }))).toBe(1 + CHARACTERS + CHARACTERS ** 2);
  });

  test('the derived types form a chain', () => {
    const names = ['language', 'NCName', 'Name', 'NMTOKEN', 'token', 'normalizedString', 'string', 'rdf:PlainLiteral'];
    for (const [i, name] of names.slice(1).entries()) {
      expect(size(minus(range(names[i]), range(name)))).toBe(0);
      expect(size(minus(range(name), range(names[i])))).toBe(Infinity);
    }
  });

  test('a finite pattern can be used up', () => {
    const set = range('string', { pattern: 'x(y|z)|xy' });
    expect(lexicals(set)).toEqual(['xy', 'xz']);
    expect(minus(set, oneOf('xy', 'xz^^token')).isEmpty()).toBe(true);
  });

  test('huge length bounds are counted without unrolling', () => {
    expect(size(range('string', { pattern: '(abc)*', length: 1e12 }))).toBe(0);
    expect(size(range('string', { pattern: '(abc)*', minLength: 1e12, maxLength: 2e12 }))).toBe(333_333_333_333);
    expect(size(range('string', { pattern: 'a*b*', length: 1e12 }))).toBe(1e12 + 1);
    expect(range('token', { minLength: 1e15, maxLength: 1e15 }).count(1e9)).toBe(1e9);
    expect(() => range('string', { length: 1e12 }).sample(1)).toThrow(LIMIT);
  });

  test.each([
    ['^a$', ['^a$'], ['a']],
    ['.', ['😀', '\u2028'], ['\n', '\r', '']],
    ['[a-z-[aeiou]]+', ['xyz'], ['xaz']],
    ['[^a-c-[x]]', ['d'], ['a', 'x']],
    ['[-a][b-]', ['--', 'ab'], ['ba']],
    ['\\d{2,3}', ['12', '١٢٣'], ['1', '1234']],
    ['\\w\\W', ['é_', '+ '], ['_a']],
    ['\\p{Lu}\\P{Lu}*', ['Été'], ['ÉT']],
    ['\\p{IsGreek}\\p{IsBasicLatin}', ['αa'], ['aα']],
    ['(a|)\\.\\{\\t\\s', ['.{\t ', 'a.{\t\n'], ['ab{\t ']],
    ['(a*)*b{0}c{2,}', ['cc', 'aaccc'], ['ac', 'bcc']],
  ])('the pattern %s has the meaning that XML Schema gives it', (pattern, matches, others) => {
    const set = range('string', { pattern });
    expect([...matches, ...others].filter((text) => set.has(value(text)))).toEqual(matches);
  });

  test.each(['(a', 'a)', '[]', '[z-a]', 'a**', 'a+?', '(?:a)', '\\b', 'a{2,1}', '\\p{Xx}', '\\p{IsNowhere}', '\\'])(
    '%s is not a pattern',
    (pattern) => expect(range('string', { pattern })).toBeUndefined(),
  );

  test.each([
    '[ab]*a[ab]{40}',
    'a{999999999999}',
    '(){99999999999999999999}',
    `${'('.repeat(9999)}${')'.repeat(9999)}`,
  ])('a pattern that is too large is refused (%#)', (pattern) =>
    expect(() => range('string', { pattern })).toThrow(LIMIT),
  );

  test('a language range filters tags whatever their case', () => {
    const swiss = range('rdf:PlainLiteral', { 'rdf:langRange': 'DE-ch' });
    const texts = ['a@de-CH', 'a@de-Latn-CH-1996', 'a@de', 'a@de-x-ch', 'a@de-chx', 'a'];
    expect(texts.filter((text) => swiss.has(value(text)))).toEqual(texts.slice(0, 2));
    expect(size(minus(swiss, range('rdf:langString', { 'rdf:langRange': 'de' })))).toBe(0);
    expect(size(minus(range('rdf:langString'), range('rdf:PlainLiteral', { 'rdf:langRange': '*' })))).toBe(0);
    expect(size(range('rdf:langString', { length: 0 }))).toBe(Infinity);
  });
});

describe('times', () => {
  test('an instant has one value for each offset, and a local time just one', () => {
    const noon = closed('dateTime', '2020-01-01T12:00:00Z');
    expect(size(noon)).toBe(1681);
    expect(noon.has(value('2019-12-31T22:00:00-14:00^^dateTime'))).toBe(true);
    expect(size(closed('dateTime', '2020-01-01T12:00:00'))).toBe(1);
    expect(size(closed('dateTime', '2020-01-01T12:00:00', '2020-01-01T12:00:00.001'))).toBe(Infinity);
  });

  test('a local time is ordered against an instant only from more than 14 hours away', () => {
    const later = range('dateTime', { minInclusive: '2020-01-01T00:00:00Z^^dateTime' });
    expect(later.has(value('2020-01-01T14:00:00^^dateTime'))).toBe(false);
    expect(later.has(value('2020-01-01T14:00:00.001^^dateTime'))).toBe(true);
    const earlier = range('dateTime', { maxExclusive: '2020-01-01T00:00:00Z^^dateTime' });
    expect(minus(range('dateTimeStamp'), later.union(earlier)).isEmpty()).toBe(true);
    expect(minus(range('dateTime'), later.union(earlier)).isEmpty()).toBe(false);
  });

  test('dates and years are discrete', () => {
    expect(lexicals(closed('date', '2020-02-28', '2020-02-29'))).toEqual(['2020-02-28', '2020-02-29']);
    expect(lexicals(closed('date', '2020-03-01+12:00'))).toEqual(['2020-03-01+12:00', '2020-02-29-12:00']);
    expect(size(closed('gYear', '-0001', '0002'))).toBe(4 + 2 * 1681);
  });

  test('a time of day does not wrap around midnight', () => {
    expect(size(closed('time', '00:00:00Z'))).toBe(841);
    expect(size(range('time', { maxExclusive: '00:00:00^^time' }))).toBe(0);
  });
});

describe('the data domain', () => {
  const primitive = [
    ...['owl:real', 'float', 'double', 'rdf:PlainLiteral', 'boolean', 'hexBinary', 'base64Binary', 'anyURI'],
    ...['rdf:XMLLiteral', 'dateTime', 'date', 'time', 'gYear', 'ex:code', 'ex:other'],
  ].map((name) => range(name));

  test('the primitive datatypes are disjoint, and leave infinitely many values over', () => {
    for (const a of primitive) for (const b of primitive) expect(a.intersect(b).isEmpty()).toBe(a !== b);
    expect(size(primitive.reduce((a, b) => a.union(b)).complement())).toBe(Infinity);
  });

  test('binary lengths count octets', () => {
    expect(size(range('hexBinary', { maxLength: 2 }))).toBe(1 + 256 + 65_536);
    expect(range('base64Binary', { length: 2 }).has(value('AAA=^^base64Binary'))).toBe(true);
  });

  test('a facet needs a datatype that has it and a value of the right kind', () => {
    expect(range('integer', { length: 1 })).toBeUndefined();
    expect(range('double', { minInclusive: 1 })).toBeUndefined();
    expect(range('string', { minLength: -1 })).toBeUndefined();
    expect(range('string', { 'rdf:langRange': 'en' })).toBeUndefined();
    expect(range('date', { minInclusive: '2020^^gYear' })).toBeUndefined();
    expect(range('ex:code', { minInclusive: 1 })).toBeUndefined();
  });

  test('an enumeration may have many thousands of members', () => {
    const codes = (from: number) => ValueSet.ofValues(Array.from({ length: 50_000 }, (_, i) => value(`c${from + i}`)));
    expect(size(minus(codes(0), codes(3)))).toBe(3);
    expect(size(minus(range('string', { pattern: 'c[1-9][0-9]{4}' }), codes(0)))).toBe(50_000);
  });
});
