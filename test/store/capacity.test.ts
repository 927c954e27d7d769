import { expect, test } from 'vitest';
import { Dictionary } from '../../src/rdf/dictionary.js';
import { checkCapacity } from '../../src/store/bulk-text.js';

test('more statements than Oxigraph can address are refused before it traps', () => {
  expect(() => checkCapacity(10_000_000, new Dictionary())).not.toThrow();
  expect(() => checkCapacity(14_000_000, new Dictionary())).toThrow(/14,000,000 statements do not fit/);
});
