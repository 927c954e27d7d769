import type { Warning } from '../base/warning.js';

/** The options that inferences depend on. */
export interface Settings {
  readonly sameAs: 'all' | 'canonical';
  readonly tautologies: boolean;
  readonly keys: boolean;
  readonly defaults: boolean;
  /** Absent in a store of oxowl 0.2, which left rules out without being told to. */
  readonly rules?: boolean;
  readonly uniqueNames: boolean;
  readonly keepGoing: boolean;
  /** The most names that one individual may have. */
  readonly maxGroup?: number;
  /** The names of the user's own plugins. */
  readonly plugins: readonly string[];
}

type Given = Partial<Omit<Settings, 'plugins'>> & { readonly plugins?: readonly { readonly name: string }[] };

/** The options that are given, and for the others what a store was last reasoned with, or else their defaults. */
export function settingsOf(options: Given, stored?: Settings): Settings {
  const maxGroup = options.maxGroup ?? stored?.maxGroup;
  return {
    sameAs: options.sameAs ?? stored?.sameAs ?? 'all',
    tautologies: Boolean(options.tautologies ?? stored?.tautologies),
    keys: (options.keys ?? stored?.keys) !== false,
    defaults: (options.defaults ?? stored?.defaults) !== false,
    rules: (options.rules ?? stored?.rules) !== false,
    uniqueNames: Boolean(options.uniqueNames ?? stored?.uniqueNames),
    keepGoing: Boolean(options.keepGoing ?? stored?.keepGoing),
    maxGroup: maxGroup === Infinity ? undefined : maxGroup,
    plugins: options.plugins?.map(({ name }) => name) ?? stored?.plugins ?? [],
  };
}

/** Whether what was reasoned with the `stored` settings, and gave these warnings, is what `now` would give. */
export function isSameSettings(now: Settings, stored: Settings, warnings: readonly Warning[]): boolean {
  const rules = stored.rules ?? (now.rules && !warnings.some(({ code }) => code === 'swrl-rule'));
  const before = { ...stored, rules };
  return Object.entries(now).every(
    ([key, value]) => JSON.stringify(value) === JSON.stringify(before[key as keyof Settings]),
  );
}

function flagsOf({ sameAs, tautologies, keys, defaults, rules, uniqueNames, keepGoing, maxGroup }: Settings): string[] {
  return Object.entries({
    '--same-as canonical': sameAs === 'canonical',
    '--tautologies': tautologies,
    '--no-keys': !keys,
    '--no-defaults': !defaults,
    '--no-rules': rules === false,
    '--unique-names': uniqueNames,
    '--keep-going': keepGoing,
    '--max-group': maxGroup !== undefined,
  }).flatMap(([flag, isSet]) => (isSet ? [flag] : []));
}

/** What a store was reasoned with and no longer is, as the command line spells it. */
export function droppedFlags(before: Settings | undefined, now: Settings): string[] {
  return before ? flagsOf(before).filter((flag) => !flagsOf(now).includes(flag)) : [];
}
