import type { Evaluator } from './evaluator.js';

async function onThisThread(): Promise<Evaluator> {
  const { Store } = await import('oxigraph');
  const store = new Store() as unknown as Record<string, (...args: unknown[]) => unknown>;
  return {
    isInterruptible: false,
    async call(method, input, options) {
      if (method !== 'each') return store[method](input, options);
      for (const quad of input) store[(options as { method: string }).method](quad);
      return undefined;
    },
    close() {
      try {
        store.free();
      } catch {
        // After a trap the store is still borrowed, and cannot be freed.
      }
    },
  };
}

/** Opens an empty store. One that must be interruptible goes on a worker thread, where the platform has them. */
export async function openEvaluator(interruptible: boolean): Promise<Evaluator> {
  if (!interruptible || !globalThis.process?.versions?.node) return onThisThread();
  const { onWorkerThread } = await import('./worker-evaluator.js');
  return onWorkerThread();
}
