import { expect, test } from 'vitest';
import { open } from '../library/turtle.js';
import { Random } from '../oracle/random.js';

// A decimal here is a whole number of 10⁻¹⁸.
const ONE = 10n ** 18n;
const LARGEST = 2n ** 127n - 1n;
const abs = (number: bigint) => (number < 0n ? -number : number);

function textOf(number: bigint): string {
  const places = String(abs(number) % ONE)
    .padStart(18, '0')
    .replace(/0+$/, '');
  return `${number < 0n ? '-' : ''}${abs(number) / ONE}${places && `.${places}`}`;
}

function decimal(random: Random): bigint {
  const digits = (count: number) => Array.from({ length: count }, () => random.pick([...'01234567890099'])).join('');
  const [whole, places] = [
    random.pick([0, 0, 1, 1, 3, 4, 7, 10, 13, 19]),
    random.pick([0, 1, 2, 8, 9, 10, 17, 18, 18]),
  ];
  const zeros = random.chance(0.2) ? random.between(0, places) : 0;
  return BigInt(
    `${random.pick(['', '-'])}0${digits(whole)}${('0'.repeat(zeros) + digits(places - zeros)).padEnd(18, '0')}`,
  );
}

test('products and quotients of decimals are exact to the 18th place, and have no value only where none fits', async () => {
  const random = new Random('decimals');
  const pairs = Array.from({ length: 6000 }, () => [decimal(random), decimal(random)]);
  const rows = pairs.map(([a, b], at) => `(${at} "${textOf(a)}"^^xsd:decimal "${textOf(b)}"^^xsd:decimal)`);
  const result = await (await open('')).query(
    `SELECT ?at (?a * ?b AS ?product) (?a / ?b AS ?quotient) { VALUES (?at ?a ?b) { ${rows.join(' ')} } }`,
  );
  expect(result.rows).toHaveLength(pairs.length);
  const fitting = (number: bigint) => (abs(number) <= LARGEST ? textOf(number) : undefined);
  for (const row of result.rows) {
    const [a, b] = pairs[row.get('at').value];
    const story = `${textOf(a)} and ${textOf(b)}`;
    expect(row.get('product')?.value, story).toBe(fitting((a * b) / ONE));
    const quotient = row.get('quotient')?.value;
    if (abs(b) < 10n ** 11n * ONE) expect(quotient, story).toBe(b === 0n ? undefined : fitting((a * ONE) / b));
    else {
      // Such a divisor has more digits than the working has room for, so 19 of them count.
      const [whole, places = ''] = quotient.split('.');
      const exact = (a * ONE) / b;
      expect(abs(BigInt(whole + places.padEnd(18, '0')) - exact), story).toBeLessThanOrEqual(
        1n + abs(exact) / 10n ** 19n,
      );
    }
  }
});
