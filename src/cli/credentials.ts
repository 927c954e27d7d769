import type { Credentials } from '../remote/endpoint.js';

// Secrets come from the environment, since other users of a machine can see a command's arguments.

function credentialsOf(side: 'FROM' | 'TO'): Credentials | undefined {
  const [user, password, token] = ['USER', 'PASSWORD', 'TOKEN'].map(
    (name) => process.env[`OXOWL_${side}_${name}`] || undefined,
  );
  return (user ?? password ?? token) ? { user, password, token } : undefined;
}

const originOf = (url: string | undefined): string | undefined =>
  url && URL.canParse(url) ? new URL(url).origin : undefined;

/** For the stores of `--from` and `--to`. If those are one server, the credentials of either serve for both. */
export function storeCredentials(
  from: string | undefined,
  to: string | undefined,
): Record<'from' | 'to', Credentials | undefined> {
  const own = { from: credentialsOf('FROM'), to: credentialsOf('TO') };
  return originOf(from) === originOf(to) ? { from: own.from ?? own.to, to: own.to ?? own.from } : own;
}

export function withRedisPassword(address: string): string {
  const password = process.env.OXOWL_REDIS_PASSWORD;
  if (!password || !URL.canParse(address)) return address;
  const url = new URL(address);
  url.password ||= encodeURIComponent(password);
  return url.href;
}
