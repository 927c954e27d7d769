import { inspect } from 'node:util';
import { expect, test, vi } from 'vitest';
import { KnowledgeBase } from '../../../src/index.js';

// test/services runs the cluster on a real Redis.

vi.mock('bullmq', () => {
  throw new Error('not installed');
});

test('without BullMQ, a cluster says what to install, and nothing else needs it', async () => {
  await expect(KnowledgeBase.open({ quads: [], redis: 'redis://127.0.0.1:0' })).rejects.toMatchObject({
    code: 'usage',
    message: expect.stringContaining('npm install bullmq@6 ioredis@6'),
  });
  expect(await (await KnowledgeBase.open({ quads: [] })).check()).toMatchObject({ answer: 'consistent' });
});

test.each([
  'me:s3cret@127.0.0.1:0',
  'http://:s3cret@127.0.0.1:0',
  'redis://:s3cret%@127.0.0.1:0',
  'redis://:s3cret@127.0.0.1:0/one',
])('%s is refused as an address of Redis, and not repeated', async (redis) => {
  const error = await KnowledgeBase.open({ quads: [], redis }).catch((error) => error);
  expect(error).toMatchObject({ code: 'usage', message: expect.stringContaining('must be a URL such as') });
  expect(inspect(error)).not.toContain('s3cret');
});
