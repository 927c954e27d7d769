import { expect, test, vi } from 'vitest';
import { checkCapacity } from '../../src/oxigraph/capacity.js';
import { open, select } from '../library/turtle.js';

vi.mock('../../src/oxigraph/capacity.js', { spy: true });

test('the limit of Oxigraph holds for the slice of one query, and not for the data', async () => {
  const { checkCapacity: check } = await vi.importActual('../../src/oxigraph/capacity.js');
  // Each statement counts as a million.
  checkCapacity.mockImplementation((count, ...rest) => check(count * 1_000_000, ...rest));
  const kb = await open(Array.from({ length: 14 }, (_, i) => `:s${i} :p ${i} .`).join('\n'));
  await expect(select(kb, 'SELECT * { ?s ?p ?o }')).rejects.toMatchObject({
    code: 'limit',
    message: expect.stringMatching(/^14,000,000 statements do not fit.*Narrow it/),
  });
  expect(await select(kb, 'SELECT ?o { :s3 :p ?o }')).toEqual(['"3"']);
  await kb.close();
});
