import { once } from 'node:events';
import { createServer } from 'node:tls';
import { expect, onTestFinished, test } from 'vitest';
import { KnowledgeBase } from '../../../src/index.js';

test('rediss:// sends the name of the server', async () => {
  const names = [];
  const SNICallback = (name, done) => {
    names.push(name);
    done(new Error('no certificate'));
  };
  const server = createServer({ SNICallback }).listen(0, 'localhost');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const redis = `rediss://localhost:${server.address().port}`;
  await expect(KnowledgeBase.open({ quads: [], redis })).rejects.toMatchObject({ code: 'io' });
  expect(names[0]).toBe('localhost');
});
