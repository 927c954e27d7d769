import type { BuiltInPlugin } from '../../src/reasoner/extension-points.js';
import { declareKeys } from './declarations.js';
import { LARGE_GROUP } from './group-size.js';

/** Identity by keys: reading them, and what to do when they merge too much. The join itself is the reasoner's. */
export const keys: BuiltInPlugin = {
  name: 'keys',
  read: declareKeys,
  setAside: async (whole, pace) => (await import('./set-aside.js')).setAsideContradictions(whole, pace),
  groupReview: {
    least: LARGE_GROUP,
    warn: async (...merges) => (await import('./large-groups.js')).warnOfLargeMerges(...merges),
  },
};
