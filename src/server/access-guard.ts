import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';
import { hostname } from 'node:os';
import { OxowlError } from '../base/errors.js';
import { Refusal } from './refusals.js';
import type { Settings } from './settings.js';

type Request = Pick<IncomingMessage, 'headers' | 'method' | 'url'>;

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
const isLoopback = (host: string): boolean =>
  host.toLowerCase() === 'localhost' || host === '::1' || (isIP(host) === 4 && host.startsWith('127.'));

/** Who may ask, and who may write. */
export class AccessGuard {
  private readonly names: ReadonlySet<string>;

  constructor(private readonly settings: Settings) {
    const { host, serverNames, allowUpdate, token } = settings;
    // A name on a loopback server means that a proxy passes on requests from elsewhere.
    if (allowUpdate && token === undefined && (!isLoopback(host) || serverNames.length > 0)) {
      throw new OxowlError(
        'usage',
        'other machines can reach this server, so --allow-update needs a token: give --token-file FILE or set OXOWL_TOKEN',
      );
    }
    const own = isLoopback(host) ? [] : [host, hostname()];
    this.names = new Set(['localhost', ...own, ...serverNames].map((name) => name.toLowerCase()));
  }

  /** Refuses what another web site makes a visitor's browser send. Returns the CORS headers for the rest. */
  admit(request: Request): Record<string, string> {
    this.checkHost(request);
    const { origin, 'sec-fetch-site': site, 'sec-fetch-dest': destination } = request.headers;
    if (origin === undefined) {
      // Images, scripts and links carry no Origin. A link may lead to the page, which runs nothing by itself.
      const opensPage = request.method === 'GET' && destination === 'document' && /^\/(\?|$)/.test(request.url ?? '');
      if (site === undefined || site === 'same-origin' || site === 'none' || opensPage) return {};
      throw new Refusal(403, 'other web sites may not use this server');
    }
    if (this.isOwn(request)) return {};
    const { cors } = this.settings;
    if (!cors.includes(origin) && !cors.includes('*')) {
      throw new Refusal(403, `pages of ${origin} may not use this server, unless it is started with --cors ${origin}`);
    }
    return {
      'access-control-allow-origin': cors.includes(origin) ? origin : '*',
      'access-control-expose-headers': 'Oxowl-Complete, Oxowl-Warnings, Retry-After',
    };
  }

  admitWrite(request: Request): void {
    const { allowUpdate, token, cors } = this.settings;
    if (!allowUpdate) throw new Refusal(403, 'this server is read-only: it was started without --allow-update');
    const { origin, authorization = '' } = request.headers;
    if (origin !== undefined && !this.isOwn(request) && !cors.includes(origin)) {
      throw new Refusal(403, `pages of ${origin} may only read, unless the server is started with --cors ${origin}`);
    }
    if (token === undefined) return;
    const given = /^Bearer +(\S+)$/i.exec(authorization)?.[1];
    // Digests have one length, so the time taken tells nothing of the token.
    if (given !== undefined && timingSafeEqual(digest(given), digest(token))) return;
    const message = given ? 'the token is wrong' : 'an update needs the header "Authorization: Bearer TOKEN"';
    throw new Refusal(401, message, { 'www-authenticate': 'Bearer realm="oxowl"' });
  }

  /** DNS rebinding points a stranger's name at this server. It cannot do that with an IP address. */
  private checkHost({ headers: { host = '' } }: Request): void {
    const [, address, name] = /^(?:\[([\da-f:.]+)\]|([\w.-]+?)\.?)(?::\d{1,5})?$/.exec(host.toLowerCase()) ?? [];
    if (!(address || name) || !URL.canParse(`http://${host}`)) throw new Refusal(400, 'the Host header is not valid');
    if (isIP(address ?? name) || this.names.has(name)) return;
    throw new Refusal(
      403,
      `this server does not go by the name ${name}, unless it is started with --server-name ${name}`,
    );
  }

  private isOwn({ headers: { origin = '', host = '' } }: Request): boolean {
    const authority = /^https?:\/\/(.+)$/.exec(origin)?.[1];
    // A proxy may have put its own Host in.
    return authority === host.toLowerCase() || this.settings.serverNames.some((name) => name === authority);
  }
}
