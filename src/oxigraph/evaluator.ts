import { OxowlError } from '../base/errors.js';
import { type Command, type OxigraphStore, perform } from './oxigraph-store.js';

/** Oxigraph stores of our own, on this thread or another. Each has a number, and is made when that is first used. */
export interface Evaluator {
  run(store: number, command: Command): Promise<unknown>;
  free(store: number): void;
}

export type OwnStore = OxigraphStore & { free(): void };

let starting: Promise<unknown> | undefined;

/** Why Oxigraph did not start, as an error for the user. */
export function startFailure(cause: unknown): unknown {
  if (!/memory|allocat/i.test(String((cause as Error)?.message))) return cause;
  return new OxowlError(
    'limit',
    'Oxigraph cannot reserve its memory: WebAssembly asks for 10 GB of address space, though it uses little of that. ' +
      'Raise the limit of ulimit -v, or set NODE_OPTIONS=--disable-wasm-trap-handler so that it asks for less',
    { cause },
  );
}

/** Gives a function that makes a store on this thread. */
export async function loadOxigraph(): Promise<() => OwnStore> {
  let oxigraph: typeof import('oxigraph');
  try {
    oxigraph = await import('oxigraph');
  } catch (cause) {
    throw startFailure(cause);
  }
  // The web build must first fetch its WebAssembly, unless the page has already had it do so.
  const start: unknown = (oxigraph as { default?: unknown }).default;
  try {
    if (typeof start === 'function') starting ??= start();
    await starting;
  } catch (cause) {
    starting = undefined;
    const remedy = 'serve oxigraph/web_bg.wasm beside the bundle, or first call its init with the address';
    throw new OxowlError('io', `Oxigraph's WebAssembly could not be loaded: ${remedy}`, { cause });
  }
  return () => new oxigraph.Store() as unknown as OwnStore;
}

export async function onThisThread(): Promise<Evaluator> {
  const newStore = await loadOxigraph();
  const stores = new Map<number, OwnStore>();
  return {
    async run(number, command) {
      const store = stores.get(number) ?? newStore();
      stores.set(number, store);
      return perform(store, command);
    },
    free(number) {
      try {
        stores.get(number)?.free();
      } catch {
        // After a trap the store is still borrowed, and cannot be freed.
      }
      stores.delete(number);
    },
  };
}
