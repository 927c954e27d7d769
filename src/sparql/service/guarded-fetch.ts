import { demand, OxowlError } from '../../base/errors.js';
import { exchange, isAllowed, isHttp } from '../../rdf/http.js';

export interface FetchLimits {
  readonly allowHosts: readonly string[];
  /** The size of a response, once it is unpacked. */
  readonly maxBytes: number;
  /** How long a server may say nothing. */
  readonly silenceSeconds: number;
}

/** Throws unless the address is HTTP on an allowed host. `subject` is what the message calls it. */
export function checkHost(url: URL, allowHosts: readonly string[], subject: string): void {
  const fault = isHttp(url) ? `is only asked with --allow-host ${url.host}` : 'is not an HTTP address';
  demand(isAllowed(url, allowHosts), `${subject} ${fault}`);
}

/** A `fetch` that asks only allowed hosts at every step, and gives out only whole responses. */
export function guardedFetch({ allowHosts, maxBytes, silenceSeconds }: FetchLimits, stop: AbortSignal): typeof fetch {
  return async (input, init) => {
    const request = new Request(input, init);
    const { method, headers } = request;
    const { response, chunks } = await exchange(
      { url: new URL(request.url), method, headers, body: request.body ? await request.arrayBuffer() : undefined },
      {
        admit: (url, isRedirect) =>
          checkHost(url, allowHosts, isRedirect ? `it redirects to ${url.href}, which` : url.href),
        maxBytes,
        tooLarge: () =>
          new OxowlError('limit', `the response is larger than ${maxBytes / 2 ** 20} MiB. Narrow the pattern`),
        silenceSeconds,
        signals: [stop, request.signal],
      },
    );
    return new Response(response.body && new Blob(chunks), response);
  };
}
