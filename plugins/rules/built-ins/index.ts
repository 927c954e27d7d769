import { BOOLEANS } from './booleans.js';
import type { BuiltIn, BuiltIns } from './built-in.js';
import { COMPARISON } from './comparison.js';
import { DATES } from './dates.js';
import { DURATIONS } from './durations.js';
import { MATHEMATICS } from './mathematics.js';
import { SIGNATURES } from './names.js';
import { STRINGS } from './strings.js';
import { URIS } from './uris.js';

export { type BuiltIn, type Literal, UnusableArgument, UnusableRegex } from './built-in.js';

const WITHOUT_REGEX: BuiltIns = {
  ...COMPARISON,
  ...MATHEMATICS,
  ...BOOLEANS,
  ...STRINGS,
  ...DATES,
  ...DURATIONS,
  ...URIS,
};

/** The built-in with a local name from `SIGNATURES`. The regular expression library is loaded only for its users. */
export async function loadBuiltIn(name: string): Promise<BuiltIn> {
  if (!SIGNATURES.has(name)) throw new RangeError(`swrlb:${name} is not a known built-in`);
  return WITHOUT_REGEX[name] ?? (await import('./regex.js')).REGEX[name];
}
