/** An Oxigraph store of our own, on this thread or another. */
export interface Evaluator {
  /** Whether `close` ends a call that is under way. */
  readonly isInterruptible: boolean;
  call(method: 'load' | 'query' | 'update', input: string | readonly string[], options?: object): Promise<unknown>;
  close(): void;
}

async function onThisThread(): Promise<Evaluator> {
  const { Store } = await import('oxigraph');
  const store = new Store() as unknown as Record<string, (...args: unknown[]) => unknown>;
  return {
    isInterruptible: false,
    call: async (method, input, options) => store[method](input, options),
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
