import { OxowlError } from '../base/errors.js';

export function refusal(file: string, message: string): OxowlError {
  return new OxowlError('bad-store', message, { place: { file } });
}

export function damage(file: string, what: string): OxowlError {
  return refusal(
    file,
    `the store is damaged: ${what}. Restore it from a backup, or load the data into a new directory`,
  );
}
