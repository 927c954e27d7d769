import { expect, test } from 'vitest';
import { checkCapacity } from '../../src/oxigraph/capacity.js';

test('more statements than Oxigraph can address are refused before it traps', () => {
  expect(() => checkCapacity(10_000_000, 0, 'store')).not.toThrow();
  expect(() => checkCapacity(14_000_000, 0, 'store')).toThrow(/14,000,000 statements do not fit/);
});
