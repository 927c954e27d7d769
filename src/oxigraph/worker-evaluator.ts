import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { Worker } from 'node:worker_threads';
import { type Evaluator, startFailure } from './evaluator.js';
import { perform } from './oxigraph-store.js';

/** The whole of the worker. It is text, so that it needs no file of its own beside a bundle. */
const WORKER = `
import('node:worker_threads').then(async ({ parentPort, workerData }) => {
  const oxigraph = await import(workerData);
  const Store = oxigraph.Store ?? oxigraph.default.Store;
  const perform = ${perform};
  const stores = new Map();
  parentPort.on('message', ({ number, command }) => {
    if (!command) {
      stores.get(number)?.free();
      return stores.delete(number);
    }
    try {
      if (!stores.has(number)) stores.set(number, new Store());
      parentPort.postMessage({ value: perform(stores.get(number), command) });
    } catch (error) {
      parentPort.postMessage({ failure: { name: error.name, message: String(error.message ?? error) } });
    }
  });
  parentPort.postMessage({});
});`;

interface Reply {
  readonly value?: unknown;
  readonly failure?: { readonly name: string; readonly message: string };
}

export interface WorkerEvaluator extends Evaluator {
  /** Ends the thread, and with it the command that is under way. */
  close(): void;
}

/** Oxigraph cannot be interrupted, but its thread can be ended. Commands are run one at a time. */
export async function onWorkerThread(): Promise<WorkerEvaluator> {
  const workerData = pathToFileURL(createRequire(import.meta.url).resolve('oxigraph')).href;
  const worker = new Worker(WORKER, { eval: true, workerData, execArgv: [] });
  let crash: Error | undefined;
  let settle: ((reply: Reply) => void) | undefined;
  const fail = (error: Error): void => {
    crash ??= error;
    settle?.({ failure: crash });
  };
  worker.on('message', (message: Reply) => settle?.(message));
  worker.on('error', fail);
  const reply = (): Promise<unknown> =>
    new Promise((resolve, reject) => {
      if (crash) throw crash;
      worker.ref();
      settle = ({ value, failure }) => {
        // An idle worker must not keep the process alive.
        worker.unref();
        if (failure) reject(Object.assign(new Error(failure.message), { name: failure.name }));
        else resolve(value);
      };
    });
  await reply().catch((cause: unknown) => {
    throw startFailure(cause);
  });
  return {
    run(number, command) {
      worker.postMessage({ number, command });
      return reply();
    },
    free: (number) => worker.postMessage({ number }),
    close() {
      fail(new Error('the worker is closed'));
      void worker.terminate();
    },
  };
}
