import { demand } from '../base/errors.js';
import { isHttp } from '../rdf/http.js';
import type { Credentials } from './endpoint.js';

/** A URL without its credentials, and those. */
export interface Address {
  readonly url: URL;
  readonly credentials: Credentials;
}

/** A URL for messages. Its parameters may hold a key. */
export const shownUrl = (url: URL): string => url.origin + url.pathname;

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** Credentials in the URL go before the given ones. No message repeats a bad URL, since it may hold a password. */
export function parseAddress(text: unknown, given: Credentials): Address {
  const url = typeof text === 'string' && URL.canParse(text) ? new URL(text) : undefined;
  demand(url && isHttp(url), 'the address of a SPARQL store must be a URL such as http://localhost:8890/sparql');
  const credentials = url.username ? { user: decoded(url.username), password: decoded(url.password) } : given;
  const { user, password, token }: Credentials = credentials;
  const fault =
    ([user, password, token].some((part) => part !== undefined && typeof part !== 'string') && 'must be strings') ||
    (token && user && 'are a user with a password, or a token, not both') ||
    (password && !user && 'have a password but no user') ||
    (token && !/^[!-~]+$/.test(token) && 'have a token with a space or a character beyond ASCII') ||
    (user && /\p{Cc}/u.test(user) && 'have a control character in the name of the user');
  demand(!fault, `the credentials for ${shownUrl(url)} ${fault}`);
  [url.username, url.password, url.hash] = ['', '', ''];
  return { url, credentials: { user, password, token } };
}

/** Virtuoso has a second door to the same store, for those who log in. */
export function isSameStore(one: URL, other: URL): boolean {
  const [a, b] = [one, other].map((url) => url.origin + url.pathname.replace(/(-auth)?\/?$/, ''));
  return a === b;
}
