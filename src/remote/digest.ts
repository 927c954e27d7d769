import { createHash, randomBytes } from 'node:crypto';

const HASHES: Readonly<Record<string, string>> = { MD5: 'md5', 'SHA-256': 'sha256', 'SHA-512-256': 'sha512-256' };

const quoted = (text: string): string => `"${text.replace(/["\\]/g, '\\$&')}"`;

/** The parameters of the first Digest challenge in a `WWW-Authenticate` header. */
function parametersOf(header: string): Map<string, string> {
  const parameters = new Map<string, string>();
  const challenge = header.slice(header.search(/\bDigest\s/i) + 'Digest'.length);
  for (const [, name, text, token] of challenge.matchAll(/[\s,]*([\w-]+)\s*=\s*(?:"((?:\\.|[^"\\])*)"|([^\s,]*))/gy)) {
    parameters.set(name.toLowerCase(), text?.replace(/\\(.)/g, '$1') ?? token);
  }
  return parameters;
}

/** Makes the `Authorization` header of each POST under one challenge, by RFC 7616. */
export function digestSigner(header: string, user: string, password: string): ((url: URL) => string) | undefined {
  const { realm = '', nonce = '', algorithm = 'MD5', qop, opaque } = Object.fromEntries(parametersOf(header));
  const hashName = HASHES[algorithm.toUpperCase().replace(/-SESS$/, '')];
  if (!hashName || (qop && !qop.split(/\s*,\s*/).includes('auth'))) return undefined;
  // A header is a string of bytes.
  const [name, secret] = [user, password].map((text) => Buffer.from(text).toString('latin1'));
  const hash = (...parts: string[]): string => createHash(hashName).update(parts.join(':'), 'latin1').digest('hex');
  const cnonce = randomBytes(16).toString('hex');
  const identity = hash(name, realm, secret);
  const key = /-sess$/i.test(algorithm) ? hash(identity, nonce, cnonce) : identity;
  let uses = 0;
  return ({ pathname, search }) => {
    const uri = pathname + search;
    const count = (++uses).toString(16).padStart(8, '0');
    const response = hash(key, nonce, ...(qop ? [count, cnonce, 'auth'] : []), hash('POST', uri));
    const fields = Object.entries({ username: name, realm, nonce, uri, response, opaque, cnonce: qop && cnonce })
      .filter(([, value]) => value !== undefined)
      .map(([field, value]) => `${field}=${quoted(value as string)}`);
    return `Digest ${[...fields, `algorithm=${algorithm}`, ...(qop ? ['qop=auth', `nc=${count}`] : [])].join(', ')}`;
  };
}
