import type { FastifyRequest } from 'fastify';
import { appendTo } from '../base/multimap.js';
import { Refusal } from './refusals.js';

const UTF_8 = new TextDecoder('utf-8', { fatal: true });

/** The parameters of a URL or a form. A broken escape is refused, where `URLSearchParams` would change the text. */
export class Parameters {
  private readonly values = new Map<string, string[]>();

  constructor(...encoded: readonly string[]) {
    for (const pair of encoded.flatMap((text) => text.split('&')).filter(Boolean)) {
      const at = pair.includes('=') ? pair.indexOf('=') : pair.length;
      appendTo(this.values, decode(pair.slice(0, at)), decode(pair.slice(at + 1)));
    }
  }

  static of({ url }: FastifyRequest, form = ''): Parameters {
    return new Parameters(url.includes('?') ? url.slice(url.indexOf('?') + 1) : '', form);
  }

  all(name: string): string[] {
    return this.values.get(name) ?? [];
  }

  one(name: string): string | undefined {
    const [value, ...more] = this.all(name);
    if (more.length > 0) throw new Refusal(400, `the parameter ${name} is given more than once`);
    return value;
  }

  flag(name: string): boolean | undefined {
    const value = this.one(name);
    if (value === undefined) return undefined;
    if (value !== 'true' && value !== 'false') throw new Refusal(400, `the parameter ${name} must be true or false`);
    return value === 'true';
  }

  /** Undefined if there are none. Forms send an empty value for a field that was left blank. */
  iris(name: string): string[] | undefined {
    const values = this.all(name).filter(Boolean);
    return values.length > 0 ? values.map((value) => checkedIri(value, name)) : undefined;
  }
}

function decode(text: string): string {
  try {
    // A percent sign that starts no escape can only mean itself.
    return decodeURIComponent(text.replaceAll('+', ' ').replace(/%(?![\da-f]{2})/gi, '%25'));
  } catch {
    throw new Refusal(400, 'a parameter is not percent-encoded UTF-8');
  }
}

export function checkedIri(value: string, parameter: string): string {
  if (/^[a-z][a-z\d+.-]*:[^<>"{}|^`\\ \p{Cc}]*$/iu.test(value)) return value;
  throw new Refusal(400, `the parameter ${parameter} must be an absolute IRI, and ${JSON.stringify(value)} is not`);
}

/** The media type of the body, without its parameters. */
export function mediaTypeOf({ headers }: FastifyRequest): string {
  return (headers['content-type'] ?? '').split(';')[0].trim().toLowerCase();
}

export function textOf({ headers, body }: FastifyRequest): string {
  const charset = /;\s*charset="?([^";\s]+)/i.exec(headers['content-type'] ?? '')?.[1] ?? 'utf-8';
  if (!/^(utf-?8|us-ascii)$/i.test(charset)) throw new Refusal(415, `the body must be in UTF-8, not ${charset}`);
  const encoding = headers['content-encoding'] ?? 'identity';
  if (encoding !== 'identity') {
    throw new Refusal(415, `the body must not be encoded with ${encoding}`, { 'accept-encoding': 'identity' });
  }
  try {
    return UTF_8.decode(body as Buffer | undefined);
  } catch {
    throw new Refusal(400, 'the body is not valid UTF-8');
  }
}

/** The address of a route, as the client knows the server. The guard has checked the host. */
export function addressOf({ headers }: FastifyRequest, path: string): string {
  return `${headers['x-forwarded-proto'] === 'https' ? 'https' : 'http'}://${headers.host}${path}`;
}
