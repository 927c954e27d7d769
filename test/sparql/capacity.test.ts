import { expect, test, vi } from 'vitest';
import { checkCapacity } from '../../src/oxigraph/capacity.js';
import { open, PREFIXES, select } from '../library/turtle.js';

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

test.each([
  ['one individual', 'SELECT * { :s3 ?p ?o }', 5],
  ['a join from one value', 'SELECT * { ?s :n 7 ; :next ?t . ?t :n ?m }', 5],
  ['a short path', 'SELECT * { :s19995 :next+ ?t }', 10],
  ['a count', 'SELECT ?p (COUNT(*) AS ?n) { ?s ?p ?o } GROUP BY ?p', 0],
  ['a first look', 'SELECT * { ?s ?p ?o } LIMIT 10', 100],
  ['an ASK', 'ASK { ?s :next ?t }', 100],
])('%s loads few of 40,000 statements', async (_, query, most) => {
  checkCapacity.mockReset();
  const kb = await open(Array.from({ length: 20_000 }, (_, i) => `:s${i} :n ${i} ; :next :s${i + 1} .`).join('\n'));
  const { rows, answer } = await kb.query(PREFIXES + query);
  expect(answer ?? rows.length > 0).toBe(true);
  expect(checkCapacity.mock.lastCall[0]).toBeLessThanOrEqual(most);
  await kb.close();
});
