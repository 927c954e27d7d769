import type { AddressInfo } from 'node:net';
import Fastify, { type FastifyError, type FastifyInstance, type FastifyReply } from 'fastify';
import { OxowlError } from '../base/errors.js';
import type { KnowledgeBase } from '../library/knowledge-base.js';
import { Endpoint } from './endpoint.js';
import { addGraphStore } from './graph-store.js';
import { addPage } from './page-routes.js';
import { Refusal, refusalFor } from './refusals.js';
import { type Opener, ServedKnowledgeBase } from './served-knowledge-base.js';
import type { Log, Settings } from './settings.js';
import { addSparqlProtocol } from './sparql-protocol.js';

/** Clients send long queries with GET. */
const MAX_HEADER_BYTES = 128 * 1024;
const UPLOAD_MILLISECONDS = 300_000;
const STALL_MILLISECONDS = 60_000;
const DRAIN_MILLISECONDS = 5000;
const METHODS = ['GET', 'HEAD', 'POST', 'PUT', 'DELETE'] as const;

/** No response is to be framed, sniffed, embedded by another site, or run as a page. The page has its own policy. */
const HEADERS = {
  'content-security-policy': "default-src 'none'; frame-ancestors 'none'",
  'x-content-type-options': 'nosniff',
  'cross-origin-resource-policy': 'same-origin',
  'referrer-policy': 'same-origin',
  'cache-control': 'no-store',
  vary: 'Accept, Origin',
};

export interface Server {
  /** The address of the page, with the port that was taken. */
  readonly url: string;
  /** Resolves when the data is ready, or rejects if it cannot be served. Until then, requests wait. */
  ready(): Promise<KnowledgeBase>;
  /** Takes up each newer state of the store from now on. */
  follow(): void;
  close(): Promise<void>;
}

function refuse(reply: FastifyReply, { status, headers, message }: Refusal): FastifyReply {
  return reply
    .code(status)
    .headers({ ...HEADERS, ...headers })
    .type('text/plain; charset=utf-8')
    .send(`${message}\n`);
}

function createApp(endpoint: Endpoint, log: Log): FastifyInstance {
  const { maxBody } = endpoint.settings;
  const app = Fastify({
    bodyLimit: maxBody,
    requestTimeout: UPLOAD_MILLISECONDS,
    http: { maxHeaderSize: MAX_HEADER_BYTES },
    return503OnClosing: false,
    frameworkErrors: (_error, _request, reply) => void refuse(reply, new Refusal(400, 'the URL is not valid')),
  });
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', { parseAs: 'buffer' }, (_request, body, done) => done(null, body));

  app.addHook('onRequest', async (request, reply) => {
    reply.headers(HEADERS).headers(endpoint.guard.admit(request.raw));
  });
  app.addHook('onSend', async (_request, reply) => {
    // A client that stops reading would keep its result in memory.
    reply.raw.setTimeout(STALL_MILLISECONDS, () => reply.raw.destroy());
  });

  app.setErrorHandler((error: FastifyError, request, reply) => {
    if (error.statusCode === 413) return refuse(reply, new Refusal(413, `the body is larger than ${maxBody} bytes`));
    if (error.statusCode && error.statusCode < 500) return refuse(reply, new Refusal(error.statusCode, error.message));
    const refusal = refusalFor(error);
    if (refusal.status === 500 || refusal.status === 507) {
      const cause = error instanceof OxowlError ? error.message : error.stack;
      log(`error: ${request.method} ${request.routeOptions.url}: ${cause}`);
    }
    return refuse(reply, refusal);
  });

  app.setNotFoundHandler(async (request, reply) => {
    const url = request.url.split('?')[0];
    const allow = METHODS.filter((method) => app.hasRoute({ method, url })).join(', ');
    if (!allow) throw new Refusal(404, 'there is no such route; the SPARQL endpoint is /sparql');
    if (request.method !== 'OPTIONS') throw new Refusal(405, `${url} takes ${allow}`, { allow });
    const preflight = {
      'access-control-allow-methods': allow,
      'access-control-allow-headers': 'Accept, Authorization, Content-Type',
      'access-control-max-age': '600',
    };
    return reply
      .code(204)
      .headers({ allow, ...(request.headers.origin && preflight) })
      .send();
  });

  app.get('/health', async (_request, reply) => {
    const { current, changed, isBehind } = endpoint.served;
    if (!current) return reply.code(503).header('retry-after', '1').send({ status: 'starting' });
    const { size: statements, complete } = current;
    // A store that cannot be read shows as being behind.
    const store = await current.status().catch(() => ({ dataWaits: null, materialized: null }));
    return { status: isBehind ? 'behind' : 'ok', statements, complete, changed, ...store, ...endpoint.turns.load };
  });
  // A server that takes updates holds the store's lock, so no command could do this beside it.
  app.post('/compact', async (_request, reply) => {
    await endpoint.write(reply, (kb, call) => kb.compact(call));
    return reply.code(204).send();
  });
  addSparqlProtocol(app, endpoint);
  addGraphStore(app, endpoint);
  addPage(app, endpoint);
  return app;
}

function listenFailure(cause: NodeJS.ErrnoException, { host, port }: Settings): OxowlError {
  const reasons: Record<string, string> = {
    EADDRINUSE: 'the port is in use. Stop the program that has it, or choose another with --port',
    EACCES: 'this user may not take the port. Choose one above 1023 with --port',
    EADDRNOTAVAIL: 'this machine has no such address. Check --host',
    ENOTFOUND: 'there is no such host. Check --host',
  };
  const reason = reasons[cause.code ?? ''] ?? cause.message;
  return new OxowlError('io', `cannot listen on ${host} port ${port}: ${reason}`, { cause });
}

/** Listens at once, so that a busy port is known before any time is spent on the data. */
export async function startServer(open: Opener, settings: Settings, log: Log): Promise<Server> {
  const served = new ServedKnowledgeBase(open, log);
  const endpoint = new Endpoint(served, settings);
  const app = createApp(endpoint, log);
  await app.listen({ host: settings.host, port: settings.port }).catch((cause: NodeJS.ErrnoException) => {
    throw listenFailure(cause, settings);
  });
  const { address, family, port } = app.server.address() as AddressInfo;
  const isEverywhere = address === '0.0.0.0' || address === '::';
  return {
    url: `http://${isEverywhere ? 'localhost' : family === 'IPv6' ? `[${address}]` : address}:${port}/`,
    ready: () => served.get(),
    follow: () => void served.follow(),
    async close() {
      const closed = app.close();
      served.interrupt();
      endpoint.turns.close();
      // Connections become idle as their last answers go out.
      const sweep = setInterval(() => app.server.closeIdleConnections(), 20);
      const deadline = setTimeout(() => app.server.closeAllConnections(), DRAIN_MILLISECONDS);
      await closed;
      clearInterval(sweep);
      clearTimeout(deadline);
      await served.close();
    },
  };
}
