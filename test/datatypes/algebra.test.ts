import fc from 'fast-check';
import { expect, test } from 'vitest';
import { calendarDay, dayNumber } from '../../src/datatypes/time/calendar.js';
import { literalOf, parseValue } from '../../src/datatypes/value.js';
import { ValueSet } from '../../src/datatypes/value-set.js';
import { minus, oneOf, range, size, value } from './notation.js';

const typed = (name: string, lexicals: string) => lexicals.split(' ').map((lexical) => `${lexical}^^${name}`);
const bounds = (names: string[], texts: string[]) =>
  names.flatMap((name) =>
    ['minInclusive', 'minExclusive', 'maxInclusive', 'maxExclusive'].flatMap((facet) =>
      texts.map((text) => range(name, { [facet]: text })),
    ),
  );
const lengths = (name: string) =>
  ['length', 'minLength', 'maxLength'].flatMap((facet) => [0, 1, 2].map((n) => range(name, { [facet]: n })));
const ordered = (names: string[], texts: string[]) => ({
  texts,
  atoms: [...names.map((name) => range(name)), ...bounds(names, texts)],
});

const THEMES = {
  reals: ordered(
    ['integer', 'byte', 'decimal', 'owl:rational', 'owl:real'],
    typed('owl:rational', '-2/1 -1/3 0/1 1/2 3/1'),
  ),
  floats: ordered(['float'], typed('float', '-INF -3e-45 -0 0 1e-45 3.4028235e38 INF NaN')),
  dateTimes: ordered(
    ['dateTime', 'dateTimeStamp'],
    typed('dateTime', '2000-01-01T00:00:00Z 2000-01-01T01:00:00+01:00 2000-01-01T14:00:00 1999-12-31T10:00:00.5'),
  ),
  dates: ordered(['date'], typed('date', '2000-02-28Z 2000-02-29 2000-03-01+14:00 2000-03-01')),
  times: ordered(['time'], typed('time', '00:00:00 00:00:00+14:00 14:00:00Z 23:59:59.5')),
  years: ordered(['gYear'], typed('gYear', '-0001 0000Z 0001-14:00')),
  strings: {
    texts: ['', 'a', 'ab', 'b b', 'a@en', '@en-gb', 'ab@de'],
    atoms: [
      ...['string', 'token', 'NCName', 'rdf:langString'].map((name) => range(name)),
      ...['a*', '[ab]{1,2}', '.*b'].flatMap((pattern) => [
        range('string', { pattern }),
        range('rdf:PlainLiteral', { pattern }),
      ]),
      ...['en', 'en-GB', '*'].map((tags) => range('rdf:PlainLiteral', { 'rdf:langRange': tags })),
      ...lengths('rdf:PlainLiteral'),
    ],
  },
  others: {
    texts: [
      'true^^boolean',
      '^^hexBinary',
      '00^^hexBinary',
      'AA==^^base64Binary',
      'a^^anyURI',
      '0^^ex:a',
      'x^^int',
      '0^^rdf:XMLLiteral',
    ],
    atoms: [
      ...['boolean', 'rdf:XMLLiteral', 'ex:a', 'ex:b', 'rdfs:Literal'].map((name) => range(name)),
      ...['hexBinary', 'base64Binary', 'anyURI'].flatMap(lengths),
    ],
  },
};

/** Sets built by the algebra, each with its membership worked out from that of its atoms. */
function expressions({ texts, atoms }) {
  const keys = (members) => members.map((text) => value(text).key);
  return fc.letrec((tie) => ({
    set: fc.oneof(
      { maxDepth: 4, depthSize: 'large' },
      fc.nat(atoms.length - 1).map((i) => ({ set: atoms[i], holds: (v) => atoms[i].has(v) })),
      fc.subarray(texts).map((members) => ({ set: oneOf(...members), holds: (v) => keys(members).includes(v.key) })),
      tie('set').map((a) => ({ set: a.set.complement(), holds: (v) => !a.holds(v) })),
      fc
        .tuple(tie('set'), tie('set'))
        .map(([a, b]) => ({ set: a.set.union(b.set), holds: (v) => a.holds(v) || b.holds(v) })),
      fc
        .tuple(tie('set'), tie('set'))
        .map(([a, b]) => ({ set: a.set.intersect(b.set), holds: (v) => a.holds(v) && b.holds(v) })),
    ),
  })).set;
}

test.each(Object.entries(THEMES))('on %s, the operations agree with membership, samples and counts', (_, theme) => {
  const probes = [...theme.texts.map(value), ...theme.atoms.flatMap((atom) => atom.sample(3))];
  const check = (a, b) => {
    const set = a.set.intersect(b.set);
    const sample = set.sample(20);
    const keys = new Set(sample.map((member) => member.key));
    expect(keys.size).toBe(sample.length);
    expect(set.count(20)).toBe(sample.length);
    expect(set.isEmpty()).toBe(sample.length === 0);
    expect(sample.every((member) => set.has(member) && a.holds(member) && b.holds(member))).toBe(true);
    expect(probes.filter((probe) => a.set.has(probe) !== a.holds(probe))).toEqual([]);
    if (sample.length < 20) expect(probes.filter((probe) => set.has(probe) !== keys.has(probe.key))).toEqual([]);
    expect(Math.min(set.count(1e7) + minus(a.set, b.set).count(1e7), 1e7)).toBe(a.set.count(1e7));
    expect(a.set.union(a.set.complement()).complement().isEmpty()).toBe(true);
    for (const member of sample) {
      if (!literalOf(member).datatype.endsWith('#real')) expect(parseValue(literalOf(member)).key).toBe(member.key);
    }
  };
  fc.assert(fc.property(expressions(theme), expressions(theme), check), { seed: 1, numRuns: 200 });
});

test('patterns match and count as regular expressions do', () => {
  const words = [''];
  for (const word of words) if (word.length < 5) words.push(`${word}a`, `${word}b`, `${word}c`);
  const { pattern } = fc.letrec((tie) => ({
    pattern: fc.oneof(
      { maxDepth: 4, depthSize: 'large' },
      fc.constantFrom('a', 'b', '[a-c]', '[bc]', ''),
      fc.tuple(tie('pattern'), tie('pattern')).map(([a, b]) => a + b),
      fc.tuple(tie('pattern'), tie('pattern')).map(([a, b]) => `(${a}|${b})`),
      fc
        .tuple(tie('pattern'), fc.constantFrom('*', '+', '?', '{2}', '{1,2}', '{2,}'))
        .map(([a, times]) => `(${a})${times}`),
    ),
  }));
  const check = (wanted, unwanted, minLength) => {
    const set = minus(
      range('string', { pattern: wanted, minLength, maxLength: 5 }),
      range('string', { pattern: unwanted }),
    );
    const [yes, no] = [wanted, unwanted].map((source) => new RegExp(`^(${source})$`));
    const expected = words.filter((word) => word.length >= minLength && yes.test(word) && !no.test(word));
    expect(set.sample(1000).map((member) => literalOf(member).lexical)).toEqual(expected);
    expect(words.filter((word) => set.has(value(word)))).toEqual(expected);
    expect(size(set)).toBe(expected.length);
    expect(size(minus(set, ValueSet.ofValues(expected.map(value))))).toBe(0);
  };
  fc.assert(fc.property(pattern, pattern, fc.nat(3), check), { seed: 1, numRuns: 300 });
});

test('the calendar is that of Date', () => {
  const epoch = dayNumber({ year: 1970n, month: 1, day: 1 });
  const check = (days) => {
    const date = new Date(days * 86_400_000);
    const day = { year: BigInt(date.getUTCFullYear()), month: date.getUTCMonth() + 1, day: date.getUTCDate() };
    expect(calendarDay(epoch + BigInt(days))).toEqual(day);
    expect(dayNumber(day)).toBe(epoch + BigInt(days));
  };
  fc.assert(fc.property(fc.integer({ min: -2e6, max: 2e6 }), check), { seed: 1, numRuns: 2000 });
});
