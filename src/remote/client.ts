import { OxowlError } from '../base/errors.js';
import { Pace } from '../base/pace.js';
import { pause, waitFor } from '../base/waiting.js';
import { exchange, FetchFailure, isHttp, reasonOf } from '../rdf/http.js';
import { parseAddress, shownUrl } from './address.js';
import { type Endpoint, PATIENCE } from './endpoint.js';
import { Login } from './login.js';
import { type JsonSolution, parseSolutions } from './results.js';
import { limitReached, QUAD_MAP_GRAPH } from './virtuoso.js';

const MAX_BYTES = 256 * 2 ** 20;
/** Node's `fetch` waits no longer. */
const SILENCE_SECONDS = 300;
const RETRIES = 7;
/** Until the store has answered once, a failure is more likely a wrong address than a passing fault. */
const FIRST_SILENCE_SECONDS = 10;
const FIRST_RETRIES = 2;
/** Some stores answer 500 to a request that they will never take. */
const RETRIES_OF_500 = 3;
const MAX_RETRY_AFTER_SECONDS = 60;
const GRACE_SECONDS = 5;
const MAX_CHALLENGES = 2;
/** Jetty, and so many stores, take no larger form. */
export const MAX_FORM_BYTES = 200_000;
const FORM = 'application/x-www-form-urlencoded';
/** How servers refuse a form for its size. */
const TOO_LARGE_STATUSES = [400, 413, 500];
const PASSING_STATUSES = [408, 425, 429, 502, 503, 504];

type Operation = 'query' | 'update';

/** A request that did not succeed. Its message is a clause about the store. */
export class StoreFailure extends OxowlError {
  constructor(
    url: URL,
    readonly reason: string,
    readonly details: { readonly status?: number; readonly retries?: number; readonly waitSeconds?: number } = {},
  ) {
    super('io', reason, { place: { file: shownUrl(url) } });
  }
}

/** Sends queries and updates to one store, and again if they fail. Every update must be safe to repeat. */
export class SparqlClient {
  private readonly logins: Readonly<Record<Operation, Login>>;
  private server: string | undefined;

  constructor(endpoint: Endpoint) {
    const query = new Login(parseAddress(endpoint.url, endpoint));
    const { updateUrl } = endpoint;
    const isBeside = updateUrl !== undefined && parseAddress(updateUrl, {}).url.origin === query.address.url.origin;
    const update =
      updateUrl === undefined
        ? query
        : new Login(parseAddress(updateUrl, isBeside ? query.address.credentials : endpoint));
    this.logins = { query, update };
  }

  get url(): URL {
    return this.logins.query.address.url;
  }

  error(message: string, code: OxowlError['code'] = 'io'): OxowlError {
    return new OxowlError(code, message, { place: { file: shownUrl(this.url) } });
  }

  /** The first contact, which fails quickly. */
  async isVirtuoso(pace: Pace): Promise<boolean> {
    const hasQuadMap = await this.exists(`GRAPH <${QUAD_MAP_GRAPH}> { ?s ?p ?o }`, pace);
    return hasQuadMap || /^Virtuoso/.test(this.server ?? '');
  }

  /** The solutions, which bind all the variables. The store may omit some. A query may heed how often it failed. */
  select(
    query: string | ((failures: number) => string),
    variables: readonly string[],
    pace: Pace,
  ): Promise<JsonSolution[]> {
    return this.retrying(pace, async (failures) => {
      const { text, type } = await this.send('query', typeof query === 'string' ? query : query(failures), pace);
      const solutions = parseSolutions(text, variables);
      if (solutions) return solutions;
      if (/^\s*(\{|$)/.test(text))
        throw new StoreFailure(this.url, 'its result is cut short or malformed', { retries: RETRIES_OF_500 });
      throw new StoreFailure(
        this.url,
        `it answers with ${type}, not with SPARQL results in JSON. Is it the address for queries?`,
      );
    });
  }

  async count(pattern: string, pace: Pace): Promise<number> {
    const [row] = await this.select(`SELECT (COUNT(*) AS ?n) { ${pattern} }`, ['n'], pace);
    const count = Number(row?.n?.value);
    if (!Number.isInteger(count)) throw this.error('it gives no number when it is asked to count');
    return count;
  }

  /** How many triples a graph has. */
  size(graph: string, pace: Pace): Promise<number> {
    return this.count(`GRAPH <${graph}> { ?s ?p ?o }`, pace);
  }

  async exists(pattern: string, pace: Pace): Promise<boolean> {
    return (await this.select(`SELECT * { ${pattern} } LIMIT 1`, [], pace)).length > 0;
  }

  /** If the pace stops it, an update on its way gets a moment to arrive. Otherwise it could undo the tidying up. */
  async update(update: string, pace: Pace): Promise<void> {
    await this.retrying(pace, async () => {
      pace.check();
      const abandoned = new AbortController();
      const sending = this.send('update', update, new Pace({ signal: abandoned.signal }));
      try {
        await waitFor(sending, pace);
      } finally {
        await waitFor(sending, new Pace({ timeout: GRACE_SECONDS })).catch(() => abandoned.abort());
      }
    });
  }

  private async retrying<T>(pace: Pace, attempt: (failures: number) => Promise<T>): Promise<T> {
    for (let failures = 0; ; failures++) {
      try {
        return await attempt(failures);
      } catch (error) {
        if (!(error instanceof StoreFailure)) throw error;
        const { place, reason, details } = error;
        const { retries = 0, waitSeconds = 0 } = details;
        if (failures >= retries)
          throw failures
            ? new StoreFailure(new URL(place?.file as string), `${reason} (tried ${failures + 1} times)`, details)
            : error;
        const backOff = PATIENCE.retryMilliseconds * 2 ** failures * (0.75 + Math.random() / 2);
        await pause(Math.max(backOff, Math.min(waitSeconds, MAX_RETRY_AFTER_SECONDS) * 1000), pace);
      }
    }
  }

  /** Every store takes a form. One refused for its size goes again as the body itself, as the protocol allows too. */
  private async send(operation: Operation, request: string, pace: Pace): Promise<{ text: string; type: string }> {
    const form = `${operation}=${encodeURIComponent(request)}`;
    try {
      return await this.sendAs(FORM, form, operation, pace);
    } catch (error) {
      const status = error instanceof StoreFailure ? error.details.status : 0;
      if (form.length <= MAX_FORM_BYTES || (status !== undefined && !TOO_LARGE_STATUSES.includes(status))) throw error;
      return this.sendAs(`application/sparql-${operation}; charset=utf-8`, request, operation, pace).catch(() => {
        throw error;
      });
    }
  }

  private async sendAs(
    type: string,
    body: string,
    operation: Operation,
    pace: Pace,
  ): Promise<{ text: string; type: string }> {
    const login = this.logins[operation];
    for (let challenges = 0; ; challenges++) {
      const { response, text } = await this.post(login, type, body, pace);
      const { status, ok, headers } = response;
      if ((status === 401 || status === 403) && challenges < MAX_CHALLENGES && (await login.answer(response))) continue;
      if (!ok || limitReached(response) === 'time') throw refusal(login, operation, response, text);
      this.server ??= headers.get('server') ?? '';
      return { text, type: headers.get('content-type')?.split(';')[0] ?? 'text of no stated type' };
    }
  }

  private async post(
    login: Login,
    type: string,
    body: string,
    pace: Pace,
  ): Promise<{ response: Response; text: string }> {
    const { url } = login.address;
    const isFirst = this.server === undefined;
    const headers = {
      accept: 'application/sparql-results+json, */*;q=0.1',
      'content-type': type,
      ...login.headers(),
    };
    const admit = (next: URL, isRedirect: boolean): void => {
      if (!isRedirect || (isHttp(next) && next.hostname === url.hostname && !login.hasCredentials)) return;
      throw new StoreFailure(url, `it redirects to ${shownUrl(next)}. If that is the store, give that address`);
    };
    try {
      pace.check();
      const { response, chunks } = await exchange(
        { url, method: 'POST', headers, body },
        {
          admit,
          maxBytes: MAX_BYTES,
          tooLarge: () =>
            new StoreFailure(url, `a response is larger than ${MAX_BYTES / 2 ** 20} MiB`, { retries: RETRIES }),
          silenceSeconds: isFirst ? FIRST_SILENCE_SECONDS : SILENCE_SECONDS,
          pace,
        },
      );
      return { response, text: await new Blob(chunks).text() };
    } catch (error) {
      if (error instanceof OxowlError) throw error;
      const retries = !isFirst ? RETRIES : error instanceof FetchFailure ? 0 : FIRST_RETRIES;
      throw new StoreFailure(url, `the store cannot be reached: ${login.withoutSecrets(reasonOf(error))}`, { retries });
    }
  }
}

function refusal(login: Login, operation: Operation, response: Response, text: string): StoreFailure {
  const { url } = login.address;
  const { status, ok, headers } = response;
  if (ok)
    return new StoreFailure(url, `the store's own time limit cut the ${operation} short`, { retries: RETRIES_OF_500 });
  if (status === 401) {
    const reason = login.hasCredentials ? 'does not accept the credentials' : 'wants credentials, and none were given';
    return new StoreFailure(url, `the store ${reason} (401)`, { status });
  }
  // What follows an empty line is the request again, or a stack trace.
  const said = headers.get('content-type')?.includes('html') ? '' : text.trim().split(/\n\s*\n/)[0];
  const words = login
    .withoutSecrets(said)
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .slice(0, 300);
  return new StoreFailure(
    url,
    `the store answered ${status} to ${operation === 'query' ? 'a query' : 'an update'}${words && `: ${words}`}`,
    {
      status,
      retries: PASSING_STATUSES.includes(status) ? RETRIES : status === 500 ? RETRIES_OF_500 : 0,
      waitSeconds: Number(headers.get('retry-after')) || 0,
    },
  );
}
