// Proxies beside nominals, and key values that are counted and not tried, only begin at sizes that the model finder
// can hardly check. Here they begin at once.
import { expect, test, vi } from 'vitest';
import { campaign } from '../oracle/campaign.js';
import { failuresAmong } from '../oracle/comparison.js';
import { crowd, fewKeyValues, hall } from '../oracle/crowds.js';

vi.mock(import('../../src/reasoner/tableau/numbers/differences.js'), async (original) => ({
  ...(await original()),
  CROWD: 2,
}));
vi.mock(import('../../src/reasoner/saturation/outline.js'), async (original) => ({
  ...(await original()),
  FEW_VALUES: 1,
}));

test.for(Object.entries({ crowd, hall, fewKeyValues }))(
  'with the shortcuts for large numbers taken at once (%s), what is claimed or not reported has no finite countermodel',
  { timeout: 0 },
  async ([name, generate]) => {
    expect(await failuresAmong(`early ${name}`, generate, campaign(15))).toEqual([]);
  },
);
