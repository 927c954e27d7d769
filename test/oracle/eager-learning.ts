import { vi } from 'vitest';
import { Headway } from '../../src/reasoner/tableau/learning/headway.js';

/** Has each run learn from its first clash on and start over often, until the mocks are restored. */
export function learnEagerly(): void {
  let clashes = 0;
  vi.spyOn(Headway.prototype, 'reset').mockImplementation(() => {
    clashes = 0;
  });
  vi.spyOn(Headway.prototype, 'isStuck').mockImplementation(() => Number.isInteger(Math.sqrt(clashes++)));
}
