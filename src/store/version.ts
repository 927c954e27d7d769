import { createRequire } from 'node:module';

/** The version of oxowl. Another one may infer more. */
export const VERSION = (createRequire(import.meta.url)('oxowl/package.json') as { version: string }).version;
