import { defineConfig } from 'vitest/config';

export default defineConfig({ test: { include: ['test/oracle/konclude.campaign.ts'], testTimeout: 0 } });
