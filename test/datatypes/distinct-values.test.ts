import fc from 'fast-check';
import { expect, test } from 'vitest';
import { canBeDistinct } from '../../src/datatypes/distinct-values.js';
import { ValueSet } from '../../src/datatypes/value-set.js';
import { oneOf, range } from './notation.js';

const upTo = (count: number, first = 0) => Array.from({ length: count }, (_, i) => first + i);
const integers = (minInclusive: number, maxInclusive: number) => range('integer', { minInclusive, maxInclusive });
const copies = (count: number, set: ValueSet) => upTo(count).map(() => set);

test('an empty set, or a variable that must differ from itself, has no solution', () => {
  expect(canBeDistinct([ValueSet.EMPTY], [])).toBe(false);
  expect(canBeDistinct([ValueSet.ALL], [[0, 0]])).toBe(false);
});

test('booleans colour an even ring but not an odd one', () => {
  const ring = (n: number) =>
    canBeDistinct(
      copies(n, range('boolean')),
      upTo(n).map((i) => [i, (i + 1) % n]),
    );
  expect([ring(2000), ring(2001)]).toEqual([true, false]);
});

test('a thousand variables need a thousand values', () => {
  const group = [upTo(1000)];
  expect(canBeDistinct(copies(1000, range('string')), group)).toBe(true);
  expect(canBeDistinct(copies(1000, integers(1, 1000)), group)).toBe(true);
  expect(canBeDistinct(copies(1000, integers(1, 999)), group)).toBe(false);
  expect(canBeDistinct([...copies(500, integers(1, 999)), ...copies(500, integers(1, 500))], group)).toBe(false);
  expect(canBeDistinct([...copies(500, integers(1, 999)), ...copies(500, integers(0, 499))], group)).toBe(true);
});

test('a clique is recognized when it is given pair by pair', () => {
  const pairs = upTo(257).flatMap((a) => upTo(a).map((b) => [a, b]));
  expect(canBeDistinct(copies(257, range('byte')), pairs)).toBe(false);
});

test('large groups that overlap compete for values', () => {
  // The first and the last hundred use up 1 to 100 and 101 to 200, and the middle must avoid both.
  const sets = (middle: ValueSet) => [
    ...copies(100, integers(1, 100)),
    ...copies(100, middle),
    ...copies(100, integers(101, 200)),
  ];
  const groups = [upTo(200), upTo(200, 100)];
  expect(canBeDistinct(sets(integers(1, 299)), groups)).toBe(false);
  expect(canBeDistinct(sets(integers(1, 300)), groups)).toBe(true);
});

test('the answer is that of trying every assignment', () => {
  const solvable = (domains, groups, chosen) =>
    chosen.length === domains.length ||
    domains[chosen.length].some(
      (candidate) =>
        !groups.some((group) => group.includes(chosen.length) && group.some((other) => chosen[other] === candidate)) &&
        solvable(domains, groups, [...chosen, candidate]),
    );
  const answers = new Set();
  const check = (domains, groups) => {
    const expected = solvable(domains, groups, []);
    answers.add(expected);
    expect(
      canBeDistinct(
        domains.map((domain) => oneOf(...domain)),
        groups,
      ),
    ).toBe(expected);
  };
  const domains = fc.array(fc.subarray([...'abcd'], { minLength: 1 }), { minLength: 8, maxLength: 8 });
  const groups = fc.array(fc.subarray(upTo(8), { minLength: 2, maxLength: 4 }), { maxLength: 10 });
  fc.assert(fc.property(domains, groups, check), { seed: 1, numRuns: 4000 });
  expect(answers.size).toBe(2);
});
