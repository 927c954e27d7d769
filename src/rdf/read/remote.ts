import { OxowlError } from '../../base/errors.js';
import type { Pace } from '../../base/pace.js';
import { waitFor } from '../waiting.js';

const MAX_REDIRECTS = 10;
const SILENCE_SECONDS = 30;
const MAX_BYTES = 2 ** 30;

export interface RemoteOptions {
  readonly allowHosts?: readonly string[];
  readonly pace: Pace;
  /** How long a server may say nothing. */
  readonly silenceSeconds?: number;
}

/** Whether the URL is HTTP(S) on one of the hosts. `host` allows every port, and `host:port` only that one. */
export function isAllowed(url: URL, allowHosts: readonly string[] = []): boolean {
  if (url.protocol !== 'http:' && url.protocol !== 'https:') return false;
  const withPort = `${url.hostname}:${url.port || (url.protocol === 'http:' ? 80 : 443)}`;
  return allowHosts.some((host) => [url.hostname, withPort].includes(host.toLowerCase()));
}

/** Why a document was not fetched, as a clause. */
export class FetchFailure extends Error {}

/** Fetches a document, asking only allowed hosts at every step. `url` is where the redirects ended. */
export async function fetchDocument(
  iri: string,
  accept: string,
  options: RemoteOptions,
): Promise<{ url: string; chunks: Uint8Array[] }> {
  const { allowHosts, pace, silenceSeconds = SILENCE_SECONDS } = options;
  const controller = new AbortController();
  const wait = async <T>(promise: Promise<T>): Promise<T> => {
    const silence = new FetchFailure(`the server was silent for ${silenceSeconds} s`);
    const timer = setTimeout(() => controller.abort(silence), silenceSeconds * 1000);
    return waitFor(promise, pace).finally(() => clearTimeout(timer));
  };
  try {
    let url = new URL(iri);
    for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      if (!isAllowed(url, allowHosts)) throw new FetchFailure(refusal(url, redirects > 0));
      const response = await wait(fetch(url, { headers: { accept }, redirect: 'manual', signal: controller.signal }));
      const next =
        response.status >= 300 && response.status < 400
          ? response.headers.get('location')
          : alternate(response, accept);
      if (next) {
        await response.body?.cancel();
        url = new URL(next, url);
        continue;
      }
      if (!response.ok) throw new FetchFailure(`the server answered ${response.status}`);
      const chunks: Uint8Array[] = [];
      const reader = response.body?.getReader();
      for (let size = 0; reader; ) {
        const { value } = await wait(reader.read());
        if (!value) break;
        size += value.length;
        if (size > MAX_BYTES) throw new FetchFailure('it is larger than 1 GiB; download it and give it as a file');
        chunks.push(value);
      }
      return { url: url.href, chunks };
    }
    throw new FetchFailure(`it redirects more than ${MAX_REDIRECTS} times`);
  } catch (error) {
    if (error instanceof OxowlError || error instanceof FetchFailure) throw error;
    const { cause, message } = error as Error;
    throw new FetchFailure(`fetching it failed (${(cause instanceof Error && cause.message) || message})`);
  } finally {
    controller.abort();
  }
}

function refusal(url: URL, isRedirect: boolean): string {
  const start = isRedirect ? `it redirects to ${url.href}, which` : 'it';
  if (!/^https?:$/.test(url.protocol)) return `${start} is not an HTTP address`;
  return `${start} is only fetched with --allow-host ${url.host}`;
}

/** A web page may point to its data with a Link header, as schema.org does to its JSON-LD context. */
function alternate(response: Response, accept: string): string | undefined {
  if (!response.headers.get('content-type')?.includes('html')) return undefined;
  for (const [, target, parameters] of response.headers.get('link')?.matchAll(/<([^>]*)>([^<]*)/g) ?? []) {
    const type = /type="([^"]+)"/.exec(parameters)?.[1];
    if (type && accept.includes(type) && /rel="?alternate/.test(parameters)) return target;
  }
  return undefined;
}
