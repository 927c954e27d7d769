import type { Warning } from '../base/warning.js';
import type { OpenOptions } from './options.js';

const NAMES = [
  ...(['files', 'store', 'quads', 'base', 'allowHosts', 'directory', 'writable', 'create', 'lastComplete'] as const),
  ...(['sameAs', 'tautologies', 'keys', 'defaults', 'rules', 'uniqueNames', 'keepGoing', 'strict', 'plugins'] as const),
  ...(['endpoint', 'maxGroup', 'redis', 'threads', 'signal', 'timeout', 'onProgress'] as const),
] satisfies (keyof OpenOptions)[];

/** What is left of a name without its case, its dashes, its plural, and the `no` of a flag. */
const stemOf = (name: string): string => name.toLowerCase().replace(/^-*no|[-_]|s$/g, '');

/** Other unknown members pass in silence, since a caller may hand over an object that has more in it. */
export function warnOfMisspeltOptions(options: OpenOptions): Warning[] {
  return Object.keys(options).flatMap((given) => {
    const meant = NAMES.find((name) => stemOf(name) === stemOf(given));
    if (meant === undefined || meant in options) return [];
    const message = `the option ${given} is not known, and has no effect; did you mean ${meant}?`;
    return [{ code: 'unknown-option', message, incomplete: false }];
  });
}
