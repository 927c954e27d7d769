import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import type { Warning } from '../base/warning.js';
import type { QueryResult } from '../sparql/results.js';
import type { Endpoint } from './endpoint.js';
import { Refusal } from './refusals.js';
import { addressOf, mediaTypeOf, Parameters, textOf } from './requests.js';
import { checkAccept, sendGraph, sendSolutions } from './responses.js';
import { DESCRIPTION_PREFIXES, describeService } from './service-description.js';

const FORM = 'application/x-www-form-urlencoded';
const QUERY = 'application/sparql-query';
const UPDATE = 'application/sparql-update';

/** Proxies refuse long headers. */
const MAX_WARNINGS = 5;
const MAX_WARNING_LENGTH = 300;

/** A header holds only ASCII, so each message is percent-encoded. */
export function tellOf(warnings: readonly Warning[], reply: FastifyReply): void {
  const messages = warnings.map(({ message }) =>
    encodeURIComponent([...message].slice(0, MAX_WARNING_LENGTH).join('')),
  );
  if (messages.length > 0) reply.header('oxowl-warnings', messages.slice(0, MAX_WARNINGS).join(', '));
}

/** Answers a query within the limits. `parameters` may hold a dataset, and `infer`. */
export function runQuery(
  endpoint: Endpoint,
  reply: FastifyReply,
  text: string,
  parameters: Parameters,
): Promise<{ result: QueryResult; prefixes: ReadonlyMap<string, string> }> {
  const { maxRows } = endpoint.settings;
  const options = {
    infer: parameters.flag('infer'),
    defaultGraphs: parameters.iris('default-graph-uri'),
    namedGraphs: parameters.iris('named-graph-uri'),
    maxRows,
    // No client has been told of an update that is still under way.
    waitForChanges: false,
  };
  return endpoint.read(reply, async (kb, call) => {
    const result = await kb.query(text, { ...options, ...call });
    const { warnings = [] } = result;
    const gaps = [...(options.infer === false ? kb.inputWarnings : kb.warnings), ...warnings];
    reply.header('oxowl-complete', String(!gaps.some(({ incomplete }) => incomplete)));
    tellOf(warnings, reply);
    if (result.type !== 'ask') endpoint.hold(reply, (result.type === 'graph' ? result.quads : result.rows).length);
    return { result, prefixes: kb.prefixes };
  });
}

async function query(endpoint: Endpoint, reply: FastifyReply, text: string, parameters: Parameters): Promise<unknown> {
  checkAccept(reply.request);
  const { result, prefixes } = await runQuery(endpoint, reply, text, parameters);
  return result.type === 'graph' ? sendGraph(reply, result.quads, prefixes) : sendSolutions(reply, result);
}

function update(endpoint: Endpoint, reply: FastifyReply, text: string, parameters: Parameters): Promise<unknown> {
  // Ignoring it would let a DELETE match more than the client meant.
  if (parameters.flag('infer') === false) throw new Refusal(400, 'infer=false is for queries, not for updates');
  const options = {
    defaultGraphs: parameters.iris('using-graph-uri'),
    namedGraphs: parameters.iris('using-named-graph-uri'),
    maxRows: endpoint.settings.maxRows,
  };
  return endpoint.write(reply, async (kb, call) => {
    const { inserted, deleted, complete } = await kb.update(text, { ...options, ...call });
    if (!complete) reply.header('oxowl-complete', 'false');
    return { inserted, deleted };
  });
}

/** The SPARQL 1.1 Protocol, for queries and updates. */
export function addSparqlProtocol(app: FastifyInstance, endpoint: Endpoint): void {
  app.get('/sparql', async (request, reply) => {
    const parameters = Parameters.of(request);
    if (parameters.all('update').length > 0) throw new Refusal(400, 'an update must be sent with POST');
    const text = parameters.one('query');
    if (text !== undefined) return query(endpoint, reply, text, parameters);
    const description = describeService(addressOf(request, '/sparql'), endpoint.settings.allowUpdate);
    return sendGraph(reply, description, DESCRIPTION_PREFIXES);
  });

  const beforeBody = async (request: FastifyRequest): Promise<void> => {
    const type = mediaTypeOf(request);
    if (type === UPDATE) endpoint.guard.admitWrite(request.raw);
    else if (type !== FORM && type !== QUERY) {
      throw new Refusal(415, `the Content-Type must be ${QUERY}, ${UPDATE} or ${FORM}`);
    }
  };
  app.post('/sparql', { onRequest: beforeBody }, async (request, reply) => {
    const type = mediaTypeOf(request);
    const body = textOf(request);
    const parameters = Parameters.of(request, type === FORM ? body : '');
    const queries = [...parameters.all('query'), ...(type === QUERY ? [body] : [])];
    const updates = [...parameters.all('update'), ...(type === UPDATE ? [body] : [])];
    if (queries.length + updates.length !== 1) throw new Refusal(400, 'a request must hold one query or one update');
    return queries.length > 0
      ? query(endpoint, reply, queries[0], parameters)
      : update(endpoint, reply, updates[0], parameters);
  });
}
