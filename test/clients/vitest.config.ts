import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: { include: ['test/clients/*.clients.ts'], testTimeout: 120_000, expect: { poll: { timeout: 30_000 } } },
});
