import { Readable } from 'node:stream';
import { setImmediate as breathe } from 'node:timers/promises';
import type * as RDF from '@rdfjs/types';
import type { FastifyReply, FastifyRequest } from 'fastify';
import Negotiator from 'negotiator';
import { OxowlError } from '../base/errors.js';
import { Dataset } from '../rdf/dataset.js';
import type { Format } from '../rdf/write/formats.js';
import { writeQuads } from '../rdf/write/write.js';
import { RESULT_FORMATS, type Solutions, standardCsv } from '../sparql/result-formats.js';
import { Refusal } from './refusals.js';

const CHARACTERS_PER_WRITE = 1 << 16;
const TRIPLES_PER_BREATH = 1 << 14;

/** In each table, the order settles what `Accept` leaves open. */
const SOLUTION_TYPES: Readonly<Record<string, (result: Solutions) => Iterable<string>>> = {
  'application/sparql-results+json': RESULT_FORMATS.json,
  'application/sparql-results+xml': RESULT_FORMATS.xml,
  'text/csv': standardCsv,
  'text/tab-separated-values': RESULT_FORMATS.tsv,
  'application/json': RESULT_FORMATS.json,
  'application/xml': RESULT_FORMATS.xml,
};
const GRAPH_TYPES: Readonly<Record<string, Format>> = {
  'text/turtle': 'ttl',
  'application/n-triples': 'nt',
  'application/ld+json': 'jsonld',
  'application/rdf+xml': 'rdfxml',
  'application/n-quads': 'nq',
  'application/trig': 'trig',
  'application/json': 'jsonld',
};

/** The offered type that the client likes best. */
function negotiate({ headers }: FastifyRequest, offered: readonly string[]): string {
  // Parameters such as a charset or a profile would make a type match nothing.
  const accept = headers.accept?.replace(/;\s*(?!q=)[\w-]+=(?:"[^"]*"|[^;,]*)/gi, '') || '*/*';
  const type = new Negotiator({ headers: { accept } }).mediaType([...offered]);
  if (!type) throw new Refusal(406, `this result comes as ${offered.join(', ')}`);
  return type;
}

/** Refuses, before any work is done, a client that would take no result at all. */
export function checkAccept(request: FastifyRequest): void {
  negotiate(request, Object.keys({ ...SOLUTION_TYPES, ...GRAPH_TYPES }));
}

/** Few large writes, between which other requests are heard. */
async function* chunksOf(pieces: Iterable<string | Uint8Array>): AsyncGenerator<string | Uint8Array> {
  let text = '';
  for (const piece of pieces) {
    if (typeof piece === 'string') {
      text += piece;
      if (text.length < CHARACTERS_PER_WRITE) continue;
    }
    yield typeof piece === 'string' ? text : piece;
    text = '';
    await breathe();
  }
  if (text) yield text;
}

export function send(reply: FastifyReply, type: string, pieces: Iterable<string | Uint8Array>): FastifyReply {
  const stream = Readable.from(chunksOf(pieces), { objectMode: false });
  return reply.type(type.startsWith('text/') ? `${type}; charset=utf-8` : type).send(stream);
}

export function sendSolutions(reply: FastifyReply, result: Solutions): FastifyReply {
  const type = negotiate(reply.request, Object.keys(SOLUTION_TYPES));
  return send(reply, type, SOLUTION_TYPES[type](result));
}

export async function sendGraph(
  reply: FastifyReply,
  quads: readonly RDF.Quad[],
  prefixes: ReadonlyMap<string, string>,
): Promise<FastifyReply> {
  const types = Object.keys(GRAPH_TYPES);
  const type = negotiate(reply.request, types);
  const dataset = new Dataset();
  for (const [prefix, iri] of prefixes) dataset.prefixes.set(prefix, iri);
  const { terms } = dataset;
  for (const [at, { subject, predicate, object }] of quads.entries()) {
    dataset.quads.add(terms.intern(subject), terms.intern(predicate), terms.intern(object));
    if ((at + 1) % TRIPLES_PER_BREATH === 0) await breathe();
  }
  const write = (as: string): Iterable<Uint8Array> => writeQuads(dataset, [dataset.quads], GRAPH_TYPES[as]);
  try {
    return send(reply, type, write(type));
  } catch (error) {
    // RDF/XML cannot hold every graph, and the client may take another syntax.
    if (GRAPH_TYPES[type] !== 'rdfxml' || !(error instanceof OxowlError)) throw error;
    const other = negotiate(reply.request, types.toSpliced(types.indexOf(type), 1));
    return send(reply, other, write(other));
  }
}
