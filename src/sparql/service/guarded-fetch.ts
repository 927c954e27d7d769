import { OxowlError } from '../../base/errors.js';
import { isAllowed } from '../../rdf/read/remote.js';

const MAX_REDIRECTS = 10;

export interface FetchLimits {
  readonly allowHosts: readonly string[];
  /** The size of a response, once it is unpacked. */
  readonly maxBytes: number;
  /** How long a server may say nothing. */
  readonly silenceSeconds: number;
}

/** Throws unless the address is HTTP on an allowed host. `subject` is what the message calls it. */
export function checkHost(url: URL, allowHosts: readonly string[], subject: string): void {
  if (isAllowed(url, allowHosts)) return;
  const fault = /^https?:$/.test(url.protocol)
    ? `is only asked with --allow-host ${url.host}`
    : 'is not an HTTP address';
  throw new OxowlError('usage', `${subject} ${fault}`);
}

/**
 * A `fetch` that asks only allowed hosts at every step. It reads a response to its end before giving it out, so that a
 * broken one cannot pass for a short one.
 */
export function guardedFetch(limits: FetchLimits, stop: AbortSignal): typeof fetch {
  return async (input, init) => {
    const request = new Request(input, init);
    const controller = new AbortController();
    const abort = (): void => controller.abort();
    const signals = [stop, request.signal];
    for (const signal of signals) signal.addEventListener('abort', abort);
    const wait = <T>(promise: Promise<T>): Promise<T> => {
      const silence = new Error(`the server was silent for ${limits.silenceSeconds} s`);
      const timer = setTimeout(() => controller.abort(silence), limits.silenceSeconds * 1000);
      return promise.finally(() => clearTimeout(timer));
    };
    try {
      for (const signal of signals) signal.throwIfAborted();
      const response = await wait(follow(request, limits.allowHosts, controller.signal));
      const chunks: Uint8Array[] = [];
      const reader = response.body?.getReader();
      for (let size = 0; reader; ) {
        const { value } = await wait(reader.read());
        if (!value) break;
        size += value.length;
        if (size > limits.maxBytes) {
          throw new OxowlError(
            'limit',
            `the response is larger than ${limits.maxBytes / 2 ** 20} MiB. Narrow the pattern`,
          );
        }
        chunks.push(value);
      }
      return new Response(reader ? new Blob(chunks as Uint8Array<ArrayBuffer>[]) : null, response);
    } finally {
      for (const signal of signals) signal.removeEventListener('abort', abort);
      abort();
    }
  };
}

async function follow(request: Request, allowHosts: readonly string[], signal: AbortSignal): Promise<Response> {
  let url = new URL(request.url);
  let { method } = request;
  let body = request.body ? await request.arrayBuffer() : undefined;
  const headers = new Headers(request.headers);
  for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
    checkHost(url, allowHosts, redirects > 0 ? `it redirects to ${url.href}, which` : url.href);
    const response = await fetch(url, { method, headers, body, redirect: 'manual', signal });
    const location = response.status >= 300 && response.status < 400 && response.headers.get('location');
    if (!location) return response;
    await response.body?.cancel();
    const next = new URL(location, url);
    if (next.origin !== url.origin) for (const name of ['authorization', 'cookie']) headers.delete(name);
    // A browser would drop the body after 301 and 302 too, and the query with it.
    if (response.status === 303) {
      [method, body] = ['GET', undefined];
      for (const name of ['content-type', 'content-length']) headers.delete(name);
    }
    url = next;
  }
  throw new Error(`it redirects more than ${MAX_REDIRECTS} times`);
}
