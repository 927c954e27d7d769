import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { type Literal, loadBuiltIn, UnusableArgument } from '../../../plugins/rules/built-ins/index.js';
import { SIGNATURES } from '../../../plugins/rules/built-ins/names.js';
import { OWL, RDF, XSD } from '../../../src/datatypes/family.js';

/** A JavaScript number stands for an integer or a decimal, a string for a string, and `_` for an unbound argument. */
type Argument = Literal | string | number | boolean | undefined;
type Row = readonly [name: string, ...args: Argument[]];

const _ = undefined;
const typed =
  (name: string) =>
  (lexical: string): Literal => ({ lexical, datatype: XSD + name });
const [integer, decimal, double, float, uri] = ['integer', 'decimal', 'double', 'float', 'anyURI'].map(typed);
const [date, time, dateTime, duration] = ['date', 'time', 'dateTime', 'duration'].map(typed);
const rational = (lexical: string): Literal => ({ lexical, datatype: `${OWL}rational` });
const tagged = (lexical: string, language: string): Literal => ({ lexical, datatype: `${RDF}langString`, language });

function literal(argument: Argument): Literal | undefined {
  if (typeof argument === 'number') return (Number.isInteger(argument) ? integer : decimal)(String(argument));
  if (typeof argument === 'string' || typeof argument === 'boolean') return typed(typeof argument)(String(argument));
  return argument;
}

async function solve(...[name, ...args]: Row): Promise<(readonly Literal[])[]> {
  return [...(await loadBuiltIn(name))(args.map(literal))];
}

const spelled = (argument: Argument): string => JSON.stringify(literal(argument)?.lexical.slice(0, 40)) ?? '_';
const title = ([name, ...args]: Row): string => `${name}(${args.map(spelled).join(', ')})`;

/** The first argument is what the others give, in that very spelling, and it passes as a test too. */
function gives(...rows: Row[]): void {
  for (const row of rows) {
    test(`${title(row)} binds its first argument`, async () => {
      const [name, ...args] = row;
      expect(await solve(name, _, ...args.slice(1))).toEqual([args.map(literal)]);
      expect(await solve(...row)).toEqual([args.map(literal)]);
    });
  }
}

/** The first argument gives the others, and they give it. */
function isMadeOf(...rows: Row[]): void {
  gives(...rows);
  for (const row of rows) {
    test(`${title(row)} binds its parts`, async () => {
      const [name, whole, ...parts] = row;
      expect(await solve(name, whole, ...parts.map(() => _))).toEqual([[whole, ...parts].map(literal)]);
    });
  }
}

function holds(...rows: Row[]): void {
  for (const row of rows) test(`${title(row)} holds`, async () => expect(await solve(...row)).toHaveLength(1));
}

function fails(...rows: Row[]): void {
  for (const row of rows) test(`${title(row)} is false`, async () => expect(await solve(...row)).toEqual([]));
}

function refuses(message: string, ...row: Row): void {
  test(`${title(row)} is refused`, async () => {
    await expect(solve(...row)).rejects.toThrow(UnusableArgument);
    await expect(solve(...row)).rejects.toThrow(message);
  });
}

function exceedsLimit(...rows: Row[]): void {
  for (const row of rows) {
    test(`${title(row)} exceeds a limit`, () => expect(solve(...row)).rejects.toMatchObject({ code: 'limit' }));
  }
}

test('every built-in with a signature can be loaded, and no other', async () => {
  for (const name of SIGNATURES.keys()) expect(await loadBuiltIn(name), name).toBeTypeOf('function');
  await expect(loadBuiltIn('toString')).rejects.toThrow('not a known built-in');
});

describe('comparison', () => {
  holds(
    ['equal', 1, decimal('1.0')],
    ['equal', typed('byte')('+01'), double('1e0')],
    ['equal', 0.1, float('0.1')],
    ['equal', double('0'), double('-0')],
    ['equal', double('INF'), float('INF')],
    ['equal', tagged('a', 'EN'), tagged('a', 'en')],
    ['equal', uri('urn:a'), 'urn:a'],
    ['equal', dateTime('2020-01-01T01:00:00+01:00'), dateTime('2020-01-01T00:00:00')],
    ['equal', duration('PT36H'), typed('dayTimeDuration')('P1DT12H')],
    ['equal', typed('hexBinary')('ab'), typed('hexBinary')('AB')],
    ['notEqual', 1, '1'],
    ['notEqual', 'a', tagged('a', 'en')],
    ['notEqual', float('0.1'), double('0.1')],
    ['notEqual', double('NaN'), double('NaN')],
    ['notEqual', duration('P1M'), duration('P30D')],
    ['lessThan', 2, 10],
    ['lessThan', '10', '2'],
    ['lessThan', 'a', 'ab'],
    ['lessThan', '\uff21', '😀'],
    ['lessThan', false, true],
    ['lessThan', integer('9007199254740992'), integer('9007199254740993')],
    ['lessThan', 0.333, rational('1/3')],
    ['lessThan', duration('P11M'), duration('P1Y')],
    ['greaterThan', time('23:00:00-05:00'), time('23:30:00Z')],
    ['greaterThan', date('10000-01-01'), date('9999-12-31')],
    ['lessThanOrEqual', 2, 2],
    ['greaterThanOrEqual', 2, double('2')],
  );
  fails(
    ['equal', double('NaN'), double('NaN')],
    ['notEqual', 2, decimal('2.00')],
    ['lessThan', 2, 2],
    ['greaterThan', 2, 2],
    ['lessThanOrEqual', double('NaN'), 1],
    ['greaterThanOrEqual', double('NaN'), 1],
  );
  isMadeOf(['equal', 'a', 'a'], ['booleanNot', true, false], ['unaryMinus', -2.5, 2.5], ['unaryPlus', 3, 3]);
  refuses('"1"^^xsd:integer cannot be compared with "2"', 'lessThan', 1, '2');
  refuses('cannot be compared', 'lessThan', date('2020-01-01'), dateTime('2021-01-01T00:00:00'));
  refuses('cannot be compared', 'lessThan', duration('P1M'), duration('P30D'));
  refuses('is not a boolean', 'booleanNot', _, 1);
});

describe('mathematics', () => {
  gives(
    ['add', 6, 1, 2, 3],
    ['add', 0.3, 0.1, 0.2],
    ['add', 1, 0.25, 0.75],
    ['add', integer('9007199254740993'), 9007199254740991, 2],
    ['add', double('0.30000000000000004'), double('0.1'), 0.2],
    ['add', float('0.3'), float('0.1'), 0.2],
    ['add', rational('5/6'), rational('1/3'), 0.5],
    ['add', double('NaN'), double('INF'), double('-INF')],
    ['subtract', -0.9, 0.1, 1],
    ['multiply', 0, -3, 0],
    ['multiply', double('0'), -3, 0, double('1')],
    ['multiply', integer('9999999800000001'), 99999999, 99999999],
    ['divide', 2, 6, 3],
    ['divide', -0.125, 1, -8],
    ['divide', decimal(`0.${'6'.repeat(33)}7`), 2, 3],
    ['divide', decimal(`33.${'3'.repeat(32)}`), 100, 3],
    ['divide', rational('1/6'), rational('1/3'), 2],
    ['divide', double('-INF'), double('-1'), 0],
    ['integerDivide', -3, -7, 2],
    ['integerDivide', 5, 3.5, 0.7],
    ['integerDivide', 3, double('7.5'), 2],
    ['mod', -1, -7, 2],
    ['mod', 1, 7, -2],
    ['mod', 0.9, 4.5, 1.2],
    ['mod', double('NaN'), double('1'), 0],
    ['pow', integer('18446744073709551616'), 2, 64],
    ['pow', 0.125, 2, -3],
    ['pow', 1.21, 1.1, 2],
    ['pow', 1, 0, 0],
    ['pow', -1, -1, integer('100000000000000000001')],
    ['pow', double('3'), 9, 0.5],
    ['pow', double('1'), -1, double('INF')],
    ['unaryMinus', double('-0'), double('0')],
    ['abs', 1.5, -1.5],
    ['ceiling', -1, -1.5],
    ['floor', -2, -1.5],
    ['floor', float('2'), float('2.7')],
    ['round', 3, 2.5],
    ['round', -2, -2.5],
    ['round', double('-0'), double('-0.4')],
    ['roundHalfToEven', 2, 2.5],
    ['roundHalfToEven', -4, -3.5],
    ['roundHalfToEven', 1200, 1250, -2],
    ['roundHalfToEven', 1.5, 1.5, 1000000000],
    ['roundHalfToEven', double('0.12'), double('0.125'), 2],
    ['roundHalfToEven', double('2.67'), double('2.675'), 2],
    ['sin', double('1'), double(String(Math.PI / 2))],
    ['cos', double('1'), 0],
    ['tan', double('0'), float('0')],
  );
  holds(['add', decimal('3.0'), 1, 2], ['add', double('3'), 1, 2]);
  fails(
    ['add', 4, 1, 2],
    ['add', '3', 1, 2],
    ['divide', _, 1, 0],
    ['mod', _, 1.5, 0],
    ['integerDivide', _, 1, 0],
    ['integerDivide', _, double('INF'), 2],
    ['pow', _, 0, -1],
  );
  refuses('"2" is not a number', 'add', _, 1, '2');
  refuses('is not a number', 'abs', _, typed('byte')('300'));
  refuses('is not an integer', 'roundHalfToEven', _, 1, 0.5);
  exceedsLimit(['pow', _, 3, 1e15], ['pow', _, 0.1, 1e9], ['pow', _, 10, 2000], ['pow', _, 2, -1e9]);

  test('integer arithmetic agrees with bigint on both sides of 2^53', async () => {
    const integers = fc.oneof(...[9n, 2n ** 27n, 2n ** 54n].map((max) => fc.bigInt(-max, max)));
    await fc.assert(
      fc.asyncProperty(integers, integers, async (a, b) => {
        const results = {
          add: a + b,
          subtract: a - b,
          multiply: a * b,
          ...(b && { integerDivide: a / b, mod: a % b }),
        };
        for (const [name, result] of Object.entries(results)) {
          expect((await solve(name, _, integer(`${a}`), integer(`${b}`)))[0][0]).toEqual(integer(`${result}`));
        }
      }),
      { seed: 1, numRuns: 500 },
    );
  });
});

describe('strings', () => {
  gives(
    ['stringConcat', ''],
    ['stringConcat', 'no. 7 true 1.5', tagged('no. ', 'en'), integer('007'), ' ', true, ' ', decimal('1.50')],
    ['stringLength', 3, 'a😀b'],
    ['substring', '😀b', 'a😀bc', 2, 2],
    ['substring', 'bcd', 'abcde', 1.5, 2.6],
    ['substring', 'a', 'abcde', -3, 5],
    ['substring', 'de', 'abcde', 4],
    ['substring', '', 'abcde', 2, -3],
    ['substring', '', 'abcde', double('-INF'), double('INF')],
    ['substringBefore', 'a', 'a-b-c', '-'],
    ['substringBefore', '', 'abc', '-'],
    ['substringAfter', 'b-c', 'a-b-c', '-'],
    ['substringAfter', 'abc', 'abc', ''],
    ['substringAfter', '', 'abc', '-'],
    ['normalizeSpace', 'a b\u00a0', '\n a \t b\u00a0 '],
    ['upperCase', 'STRASSE', 'Straße'],
    ['lowerCase', 'élan', 'ÉLAN'],
    ['translate', 'x😀x', 'a-ba', 'aba-', 'x😀y'],
  );
  holds(
    ['stringEqualIgnoreCase', 'Straße', 'STRASSE'],
    ['containsIgnoreCase', 'ΟΔΟΣΑ', 'ος'],
    ['contains', 'abc', ''],
    ['startsWith', uri('urn:a'), 'urn:'],
    ['endsWith', tagged('chat', 'fr'), 'at'],
  );
  fails(['contains', 'abc', 'B'], ['startsWith', 'abc', 'b'], ['endsWith', 'abc', 'b']);
  refuses('is not a string', 'stringLength', _, 12);
  exceedsLimit(['stringConcat', _, 'a'.repeat(600_000), 'a'.repeat(600_000)]);
});

describe('regular expressions', () => {
  holds(
    ['matches', 'abc', 'b'],
    ['matches', 'ABC', '^a[a-c]+$', 'i'],
    ['matches', 'a\nb', '^b$', 'm'],
    ['matches', 'a\nb', 'a.b', 's'],
    ['matches', 'ab c', 'a b [ ] c', 'x'],
    ['matches', 'a(b', 'A(', 'qi'],
    ['matches', '😀', '^.$'],
    ['matches', 'é٣', '^\\w\\d$'],
    ['matches', 'xs:b-1', '^\\i\\c*$'],
    ['matches', 'λ', '\\p{IsGreek}'],
    ['matches', 'bcd', '^[a-z-[aeiou]]{2,3}$'],
    ['matches', '$/].', '^\\$\\/[\\]][\\$\\.]$'],
  );
  fails(
    ['matches', 'a\nb', '^b$'],
    ['matches', 'a\n', 'a$'],
    ['matches', 'a\rb', 'a.b'],
    ['matches', 'ab', 'a.', 'q'],
    ['matches', 'e', '[a-z-[aeiou]]'],
    ['matches', 'a', '[a-[a]]'],
    ['matches', 'Q', '[^q]', 'i'],
    ['matches', 'a', '\\p{Lu}', 'i'],
    ['matches', `${'a'.repeat(5000)}!`, '^(a+)+$'],
    ['tokenize', _, '', ','],
    ['tokenize', 'a,b', 'a,b', ','],
  );
  gives(
    ['replace', 'b-a d-c', 'ab cd', '(\\w)(\\w)', '$2-$1'],
    ['replace', '<a><a>', 'aa', 'a+?', '<$0>'],
    ['replace', '$\\', 'a', 'a', '\\$\\\\'],
    ['replace', 'a0', 'a', '(?:(a)|(b))', '$10$2$7'],
    ['replace', 'a$1b', 'a.b', '.', '$1', 'q'],
    ['replace', 'xaa', 'aaa', '^a', 'x'],
    ['replace', '😀-😀', '😀A😀', 'a', '-', 'i'],
  );
  holds(['tokenize', 'b', 'a, b', ',\\s*']);
  test('tokenize gives each token once, empty ones included', async () => {
    expect((await solve('tokenize', _, 'a,b,a,', ',')).map(([token]) => token.lexical)).toEqual(['a', 'b', '']);
  });
  refuses('back-reference', 'matches', 'aa', '(a)\\1');
  refuses('look-around', 'matches', 'a', '(?=a)');
  refuses('is invalid', 'matches', 'a', '(a');
  refuses('is invalid', 'matches', 'a', '\\b');
  refuses('is invalid', 'matches', 'a', 'a\\');
  refuses('is invalid', 'matches', 'a', 'a{1001}');
  refuses('closing ]', 'matches', 'a', '[a');
  refuses('flag', 'matches', 'a', 'a', 'g');
  refuses('matches the empty string', 'tokenize', _, 'a', 'b*');
  refuses('needs \\$', 'replace', _, 'a', 'a', '$');
  exceedsLimit(
    ['replace', _, 'a'.repeat(2000), 'a', 'b'.repeat(2000)],
    ['matches', 'a'.repeat(500_000), '[ab]{1000}c'],
    ['matches', 'a', 'a'.repeat(10_001)],
    ['matches', 'a', '\\w'.repeat(1000)],
  );
});

describe('durations', () => {
  isMadeOf(
    ['yearMonthDuration', duration('P2Y3M'), 2, 3],
    ['yearMonthDuration', duration('-P1Y1M'), -1, -1],
    ['dayTimeDuration', duration('P1DT2H3M4.5S'), 1, 2, 3, 4.5],
    ['dayTimeDuration', duration('-PT0.5S'), 0, 0, 0, -0.5],
    ['dayTimeDuration', duration('PT0S'), 0, 0, 0, 0],
  );
  gives(
    ['yearMonthDuration', duration('P1Y2M'), 0, 14],
    ['dayTimeDuration', duration('P2D'), 0, 48, 0, 0],
    ['addYearMonthDurations', duration('P2Y'), duration('P1Y'), duration('P7M'), typed('yearMonthDuration')('P5M')],
    ['subtractYearMonthDurations', duration('-P2M'), duration('P10M'), duration('P1Y')],
    ['multiplyYearMonthDuration', duration('P8M'), duration('P5M'), 1.5],
    ['divideYearMonthDurations', duration('P4M'), duration('P1Y'), 3],
    ['divideYearMonthDuration', 1.5, duration('P1Y'), duration('P8M')],
    ['addDayTimeDurations', duration('P1DT1H'), duration('PT20H'), duration('PT300M')],
    ['subtractDayTimeDurations', duration('PT23H59M59.9S'), duration('P1D'), duration('PT0.1S')],
    ['multiplyDayTimeDurations', duration('PT1H6M'), duration('PT1H'), double('1.1')],
    ['divideDayTimeDuration', duration(`PT0.${'3'.repeat(34)}S`), duration('PT1S'), 3],
  );
  fails(['divideDayTimeDuration', _, duration('P1D'), 0], ['yearMonthDuration', duration('P1Y'), 2, _]);
  refuses('is not a duration of years and months', 'addYearMonthDurations', _, duration('P1D'));
  refuses('is not a duration of days and time', 'addDayTimeDurations', _, duration('P1DT'));
  refuses('is not a duration', 'addYearMonthDurations', _, typed('dayTimeDuration')('P1M'));
  refuses('is not a finite number', 'multiplyDayTimeDuration', _, duration('P1D'), double('INF'));
});

describe('dates and times', () => {
  isMadeOf(
    ['date', date('2024-02-29'), 2024, 2, 29],
    ['date', date('2024-02-29'), 2024, 2, 29, ''],
    ['date', date('-0044-03-15Z'), -44, 3, 15, 'Z'],
    ['time', time('07:05:09.25-03:30'), 7, 5, 9.25, '-03:30'],
    ['dateTime', dateTime('1999-12-31T23:59:59+14:00'), 1999, 12, 31, 23, 59, 59, '+14:00'],
  );
  gives(
    ['time', time('00:00:00Z'), 0, 0, 0, '+00:00'],
    ['subtractDates', duration('P2D'), date('2024-03-01'), date('2024-02-28')],
    ['subtractDates', duration('-PT2H'), date('2024-03-01+02:00'), date('2024-03-01Z')],
    ['subtractTimes', duration('PT30M'), time('12:00:00+01:00'), time('10:30:00Z')],
    ['addYearMonthDurationToDate', date('2023-02-28'), date('2023-01-31'), duration('P1M')],
    ['subtractYearMonthDurationFromDate', date('2023-02-28Z'), date('2024-02-29Z'), duration('P1Y')],
    ['addDayTimeDurationToDate', date('2024-01-01'), date('2023-12-31'), duration('PT47H')],
    ['subtractDayTimeDurationFromDate', date('2023-12-31'), date('2024-01-01'), duration('PT1S')],
    ['addDayTimeDurationToTime', time('01:00:00+02:00'), time('23:00:00+02:00'), duration('P3DT2H')],
    ['subtractDayTimeDurationFromTime', time('23:59:59.75'), time('00:00:00'), duration('PT0.25S')],
  );
  const [january, february] = [dateTime('2024-01-31T12:00:00Z'), dateTime('2024-02-29T12:00:00Z')];
  gives(
    ['addYearMonthDurationToDateTime', february, january, duration('P1M')],
    ['subtractYearMonthDurationFromDateTime', dateTime('2023-12-31T12:00:00Z'), january, duration('P1M')],
    ['addDayTimeDurationToDateTime', february, january, duration('P29D')],
    ['subtractDayTimeDurationFromDateTime', january, february, duration('P29D')],
    ['subtractDateTimesYieldingDayTimeDuration', duration('-P29D'), january, february],
    ['subtractDateTimesYieldingYearMonthDuration', duration('-P1M'), january, february],
    ['subtractDateTimesYieldingYearMonthDuration', duration('P11M'), dateTime('2025-01-31T12:30:00+01:00'), january],
  );
  holds(['date', january, 2024, _, _], ['time', january, 12, 0, decimal('0.0')]);
  fails(
    ['date', _, 2023, 2, 29],
    ['date', _, 2023, 13, 1],
    ['time', _, 12, 60, 0],
    ['date', date('2024-02-29'), _, 3, _],
    ['date', date('2024-02-29'), _, _, _, 'Z'],
  );
  refuses('is not a time zone', 'date', _, 2024, 1, 1, 'CET');
  refuses('is not an xsd:date', 'subtractDates', _, '2024-01-01', date('2024-01-01'));
});

describe('URIs', () => {
  gives(
    ['resolveURI', 'http://example.org/a/d?q', '../d?q', 'http://example.org/a/b/c'],
    ['resolveURI', uri('http://example.org/a#b'), '#b', uri('http://example.org/a')],
    ['resolveURI', 'http://example.org/terms#Cat', 'Cat', 'http://example.org/terms#'],
    ['resolveURI', 'urn:a', 'urn:a', 'http://example.org/terms#'],
    ['anyURI', 'http://example.org:80/a?q#f', 'http:', '//example.org', 80, 'a', '?q', '#f'],
  );
  isMadeOf(
    ['anyURI', 'https://example.org:8443/a/b?q=1#f', 'https', 'example.org', '8443', '/a/b', 'q=1', 'f'],
    ['anyURI', 'http://[::1]', 'http', '[::1]', '', '', '', ''],
    ['anyURI', 'mailto:ann@example.org', 'mailto', '', '', 'ann@example.org', '', ''],
  );
  holds(['anyURI', uri('http://example.org:80/'), _, _, 80, _, _, _]);
  fails(['anyURI', uri('http://example.org/'), 'https', _, _, _, _, _]);
  refuses('is not an absolute URI', 'resolveURI', _, 'a', 'b/c');
});
