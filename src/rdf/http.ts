import { OxowlError } from '../base/errors.js';
import type { Pace } from '../base/pace.js';
import { waitFor } from '../base/waiting.js';

const MAX_REDIRECTS = 10;

export interface HttpRequest {
  readonly url: URL;
  readonly method?: string;
  readonly headers: Headers | Record<string, string>;
  readonly body?: string | ArrayBuffer;
}

export interface HttpGuards {
  /** Throws unless the address may be asked. */
  admit(url: URL, isRedirect: boolean): void;
  /** Sees a response that is no redirect, before its body is read. It may throw, or name an address to go on to. */
  inspect?(response: Response): string | undefined;
  /** The size of a body, once it is unpacked. */
  readonly maxBytes: number;
  tooLarge(): Error;
  /** How long a server may say nothing. */
  readonly silenceSeconds: number;
  readonly pace?: Pace;
  readonly signals?: readonly AbortSignal[];
}

export interface HttpAnswer {
  /** Where the redirects ended. */
  readonly url: URL;
  /** Its body is in `chunks`. */
  readonly response: Response;
  readonly chunks: Uint8Array<ArrayBuffer>[];
}

/** Why something was not fetched, as a clause. */
export class FetchFailure extends Error {}

export const isHttp = (url: URL): boolean => url.protocol === 'http:' || url.protocol === 'https:';

/** Whether the URL is HTTP(S) on one of the hosts. `host` allows every port, and `host:port` only that one. */
export function isAllowed(url: URL, allowHosts: readonly string[] = []): boolean {
  const withPort = `${url.hostname}:${url.port || (url.protocol === 'http:' ? 80 : 443)}`;
  return isHttp(url) && allowHosts.some((host) => [url.hostname, withPort].includes(host.toLowerCase()));
}

/** What went wrong on the network. `fetch` itself only ever says "fetch failed". */
export function reasonOf(error: unknown): string {
  const { cause, message } = error as Error;
  if (error instanceof OxowlError || !(cause instanceof Error)) return message;
  return (cause instanceof AggregateError ? cause.errors[0]?.message : cause.message) || message;
}

function redirected({ url, method, headers: sent, body }: HttpRequest, location: string, status: number): HttpRequest {
  const next = new URL(location, url);
  const headers = new Headers(sent);
  if (next.origin !== url.origin) for (const name of ['authorization', 'cookie']) headers.delete(name);
  // A browser would drop the body after 301 and 302 too, and a query with it.
  if (status !== 303) return { url: next, method, headers, body };
  for (const name of ['content-type', 'content-length']) headers.delete(name);
  return { url: next, headers };
}

/**
 * Sends a request and follows its redirects, under guard at every step. It reads the response to its end, so that a
 * broken one cannot pass for a short one.
 */
export async function exchange(first: HttpRequest, guards: HttpGuards): Promise<HttpAnswer> {
  const { silenceSeconds, pace, signals = [] } = guards;
  const controller = new AbortController();
  const abort = (): void => controller.abort();
  const wait = <T>(promise: Promise<T>): Promise<T> => {
    const giveUp = (): void => controller.abort(new FetchFailure(`the server was silent for ${silenceSeconds} s`));
    const timer = setTimeout(giveUp, silenceSeconds * 1000);
    return (pace ? waitFor(promise, pace) : promise).finally(() => clearTimeout(timer));
  };
  const readBody = async ({ body }: Response): Promise<HttpAnswer['chunks']> => {
    const chunks: HttpAnswer['chunks'] = [];
    const reader = body?.getReader();
    for (let size = 0; reader; ) {
      const { value } = await wait(reader.read());
      if (!value) break;
      size += value.length;
      if (size > guards.maxBytes) throw guards.tooLarge();
      chunks.push(value);
    }
    return chunks;
  };

  for (const signal of signals) signal.addEventListener('abort', abort);
  try {
    for (const signal of signals) signal.throwIfAborted();
    for (let redirects = 0, request = first; redirects <= MAX_REDIRECTS; redirects++) {
      const { url, ...init } = request;
      guards.admit(url, redirects > 0);
      const response = await wait(fetch(url, { ...init, redirect: 'manual', signal: controller.signal }));
      const { status, headers } = response;
      const location = (status >= 300 && status < 400 && headers.get('location')) || guards.inspect?.(response);
      if (!location) return { url, response, chunks: await readBody(response) };
      await response.body?.cancel();
      request = redirected(request, location, status);
    }
    throw new FetchFailure(`it redirects more than ${MAX_REDIRECTS} times`);
  } finally {
    for (const signal of signals) signal.removeEventListener('abort', abort);
    abort();
  }
}
