// Proxies beside nominals, and key values that are counted and not tried, only begin at sizes that the model finder
// can hardly check. Here they begin at once.
import { afterEach, expect, test, vi } from 'vitest';
import { campaign } from '../oracle/campaign.js';
import { failuresAmong } from '../oracle/comparison.js';
import { crowd, fewKeyValues, hall, pigeons } from '../oracle/crowds.js';
import { learnEagerly } from '../oracle/eager-learning.js';

vi.mock(import('../../src/reasoner/tableau/numbers/differences.js'), async (original) => ({
  ...(await original()),
  CROWD: 2,
}));
vi.mock(import('../../src/reasoner/saturation/outline.js'), async (original) => ({
  ...(await original()),
  FEW_VALUES: 1,
}));

const GENERATORS = Object.entries({ crowd, hall, fewKeyValues, pigeons });

afterEach(() => void vi.restoreAllMocks());

test.for(GENERATORS)(
  'with the shortcuts for large numbers taken at once (%s), what is claimed or not reported has no finite countermodel',
  { timeout: 0 },
  async ([name, generate]) => {
    expect(await failuresAmong(`early ${name}`, generate, campaign(15))).toEqual([]);
  },
);

test.for(GENERATORS)('nogoods and restarts change none of that (%s)', { timeout: 0 }, async ([name, generate]) => {
  learnEagerly();
  expect(await failuresAmong(`learning ${name}`, generate, campaign(15))).toEqual([]);
});
