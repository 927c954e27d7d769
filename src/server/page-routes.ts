import { readFile } from 'node:fs/promises';
import type * as RDF from '@rdfjs/types';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { DataFactory } from 'n3';
import type { KnowledgeBase } from '../library/knowledge-base.js';
import type { CallOptions } from '../library/options.js';
import { RESULT_FORMATS } from '../sparql/result-formats.js';
import type { Endpoint } from './endpoint.js';
import { examplesFor } from './example-queries.js';
import { addKeyRoutes } from './key-routes.js';
import type { Overview } from './page/contract.js';
import { classTree, describe, instances, why } from './page-data.js';
import { Refusal, withoutPaths } from './refusals.js';
import { checkedIri, Parameters, textOf } from './requests.js';
import { send } from './responses.js';
import { runQuery } from './sparql-protocol.js';

const MAX_WARNINGS = 50;
const POLICY =
  "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
  "base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
const ASSET_TYPES: Readonly<Record<string, string>> = {
  js: 'text/javascript; charset=utf-8',
  css: 'text/css; charset=utf-8',
  svg: 'image/svg+xml',
  txt: 'text/plain; charset=utf-8',
};

const asset = (name: string): Promise<Buffer> => readFile(new URL(`page/${name}`, import.meta.url));
const formOf = (request: FastifyRequest): Parameters => Parameters.of(request, textOf(request));

/** A term that the page sends as it got it. */
function termOf(form: Parameters, name: string): RDF.Term {
  let fields: Record<string, unknown> | undefined;
  try {
    fields = JSON.parse(form.one(name) ?? '');
  } catch {
    // It is refused below.
  }
  const { type, value, datatype, 'xml:lang': language } = fields ?? {};
  if (typeof value === 'string') {
    if (type === 'uri') return DataFactory.namedNode(checkedIri(value, name));
    if (type === 'bnode') return DataFactory.blankNode(value);
    if (type === 'literal' && typeof datatype === 'string') {
      return DataFactory.literal(value, DataFactory.namedNode(checkedIri(datatype, name)));
    }
    if (type === 'literal') return DataFactory.literal(value, typeof language === 'string' ? language : undefined);
  }
  throw new Refusal(400, `the ${name} must be an IRI, a blank node or a literal`);
}

/** The page at `/`, and under `/page/` what it needs beside the SPARQL endpoint. */
export function addPage(app: FastifyInstance, endpoint: Endpoint): void {
  app.get('/', async (_request, reply) =>
    reply
      .header('content-security-policy', POLICY)
      .type('text/html; charset=utf-8')
      .send(await asset('index.html')),
  );
  app.get<{ Params: { file: string } }>('/page/assets/:file', async ({ params: { file } }, reply) => {
    const extension = /^[a-z-]+\.(js|css|svg|txt)$/.exec(file)?.[1];
    const content = extension && (await asset(file).catch(() => undefined));
    if (!extension || !content) throw new Refusal(404, 'the page has no such file');
    return reply.type(ASSET_TYPES[extension]).send(content);
  });

  /** A route whose answer holds until the data changes. */
  const addReport = (url: string, make: (kb: KnowledgeBase, call: CallOptions) => Promise<object>): void => {
    const reports = new WeakMap<Date, object>();
    app.get(url, async (_request, reply) => {
      const { changed } = endpoint.served;
      const report = reports.get(changed) ?? (await endpoint.read(reply, make));
      reports.set(changed, report);
      return report;
    });
  };
  addReport('/page/classes', classTree);
  addKeyRoutes(app, endpoint);
  addReport('/page/overview', async (kb, call): Promise<Overview> => {
    const { allowUpdate, token } = endpoint.settings;
    return {
      statements: kb.size,
      updates: !allowUpdate ? 'no' : token === undefined ? 'yes' : 'with a token',
      complete: kb.complete,
      warnings: kb.warnings.slice(0, MAX_WARNINGS).map(({ message }) => withoutPaths(message)),
      prefixes: [...kb.prefixes],
      examples: await examplesFor(kb, call),
    };
  });

  app.post('/page/describe', async (request, reply) => {
    const subject = termOf(formOf(request), 'subject');
    return endpoint.read(reply, (kb) => describe(kb, subject));
  });
  app.post('/page/instances', async (request, reply) => {
    const expression = formOf(request).one('of') ?? '';
    return endpoint.read(reply, (kb, call) => instances(kb, expression, call));
  });
  app.post('/page/why', async (request, reply) => {
    const form = formOf(request);
    const [subject, predicate, object] = ['subject', 'predicate', 'object'].map((name) => termOf(form, name));
    const triple = DataFactory.quad(subject as RDF.Quad_Subject, predicate as RDF.NamedNode, object as RDF.Quad_Object);
    return endpoint.read(reply, (kb, call) => why(kb, triple, call));
  });
  // A download is opened in a spreadsheet, so here no cell may be a formula.
  app.post('/page/csv', async (request, reply) => {
    const form = formOf(request);
    const { result } = await runQuery(endpoint, reply, form.one('query') ?? '', form);
    if (result.type === 'graph') throw new Refusal(400, 'a graph is not a table');
    return send(reply, 'text/csv', RESULT_FORMATS.csv(result));
  });
}
