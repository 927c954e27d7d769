import type * as RDF from '@rdfjs/types';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { Pace } from '../base/pace.js';
import type { KnowledgeBase } from '../library/knowledge-base.js';
import { defaultGraph, namedNode } from '../rdf/data-factory.js';
import type { Syntax } from '../rdf/read/syntax.js';
import type { Endpoint } from './endpoint.js';
import { Refusal, UPLOAD } from './refusals.js';
import { addressOf, checkedIri, mediaTypeOf, Parameters, textOf } from './requests.js';
import { checkAccept, sendGraph } from './responses.js';
import { tellOf } from './sparql-protocol.js';

const SYNTAX_OF_TYPE = new Map<string, Syntax>([
  ['text/turtle', 'ttl'],
  ['application/n-triples', 'nt'],
  ['application/ld+json', 'jsonld'],
  ['application/rdf+xml', 'rdfxml'],
  ['application/owl+xml', 'owx'],
  ['text/owl-functional', 'ofn'],
  ['text/owl-manchester', 'omn'],
  ['text/obo', 'obo'],
]);

/** The IRI of the graph that a request is about, or undefined for the default graph. */
function graphOf(request: FastifyRequest): string | undefined {
  const parameters = Parameters.of(request);
  const graph = parameters.one('graph');
  if ((graph === undefined) === (parameters.one('default') === undefined)) {
    throw new Refusal(400, 'name one graph, with ?graph=IRI or ?default');
  }
  return graph === undefined ? undefined : checkedIri(graph, 'graph');
}

const noSuchGraph = (graph?: string): Refusal => new Refusal(404, `nothing is asserted in the graph <${graph}>`);

function assertedIn(kb: KnowledgeBase, graph: string | undefined): AsyncIterable<RDF.Quad> {
  return kb.match(null, null, null, graph === undefined ? defaultGraph() : namedNode(graph), { infer: false });
}

/** The default graph always exists, and a named one while it holds a statement. */
async function exists(kb: KnowledgeBase, graph: string | undefined): Promise<boolean> {
  if (graph === undefined) return true;
  for await (const _ of assertedIn(kb, graph)) return true;
  return false;
}

/** The SPARQL 1.1 Graph Store HTTP Protocol, over the asserted statements. */
export function addGraphStore(app: FastifyInstance, endpoint: Endpoint): void {
  app.get('/store', async (request, reply) => {
    const graph = graphOf(request);
    checkAccept(request);
    const { quads, prefixes } = await endpoint.read(reply, async (kb, call) => {
      const pace = new Pace(call);
      const found: RDF.Quad[] = [];
      for await (const quad of assertedIn(kb, graph)) {
        endpoint.checkSize(found.push(quad));
        if (pace.due(16)) await pace.breathe();
      }
      endpoint.hold(reply, found.length);
      return { quads: found, prefixes: kb.prefixes };
    });
    if (graph !== undefined && quads.length === 0) throw noSuchGraph(graph);
    return sendGraph(reply, quads, prefixes);
  });

  app.route({
    method: ['PUT', 'POST'],
    url: '/store',
    async onRequest(request) {
      endpoint.guard.admitWrite(request.raw);
      if (SYNTAX_OF_TYPE.has(mediaTypeOf(request))) return;
      throw new Refusal(415, `the Content-Type must be one of ${[...SYNTAX_OF_TYPE.keys()].join(', ')}`);
    },
    async handler(request, reply) {
      const graph = graphOf(request);
      const document = {
        text: textOf(request),
        name: UPLOAD,
        syntax: SYNTAX_OF_TYPE.get(mediaTypeOf(request)),
        base: graph ?? addressOf(request, '/store'),
      };
      const isCreated = await endpoint.write(reply, async (kb, call) => {
        const existed = await exists(kb, graph);
        const replacing = request.method === 'PUT' && { replace: true, maxShrink: endpoint.settings.maxShrink };
        const { warnings } = await kb.load({ ...document, graph: graph ?? 'default', ...replacing }, call);
        tellOf(
          warnings.filter(({ code }) => code === 'mostly-replaced'),
          reply,
        );
        return !existed && exists(kb, graph);
      });
      return reply.code(isCreated ? 201 : 204).send();
    },
  });

  app.delete('/store', async (request, reply) => {
    const graph = graphOf(request);
    await endpoint.write(reply, async (kb, call) => {
      if (!(await exists(kb, graph))) throw noSuchGraph(graph);
      await kb.load({ text: '', syntax: 'nt', graph: graph ?? 'default', replace: true }, call);
    });
    return reply.code(204).send();
  });
}
