import jsonld from 'jsonld';
import type { Document, Parser } from '../document.js';
import { ContextLoader } from './contexts.js';
import { type Expanded, ExpandedReader, isObject } from './expanded.js';
import { parseJson } from './json.js';
import { PlainExpander } from './plain.js';

/** A JSON document is held whole, as text and as objects. */
const MAX_LENGTH = 2 ** 28;
/** Expansion cannot be interrupted, so it gets this many top-level nodes at a time. */
const BATCH_SIZE = 1000;

/** The library's events that mean a loss, and how to say so. */
const LOSSES: Readonly<Record<string, string>> = {
  'invalid property': 'keys that the @context does not map to an IRI were left out:',
  'free-floating scalar': 'values that belong to no property were left out:',
  'object with only @value': 'values that belong to no property were left out:',
  'object with only @list': 'values that belong to no property were left out:',
  'reserved @id value': 'names that look like keywords were left out:',
  'reserved @reverse value': 'names that look like keywords were left out:',
  'reserved term': 'names that look like keywords were left out:',
};

interface JsonLdEvent {
  readonly code: string;
  readonly details: Readonly<Record<string, unknown>>;
}

export function jsonLdParser(document: Document): Parser {
  let text = '';
  return {
    write(piece) {
      text += piece;
      if (text.length <= MAX_LENGTH) return;
      throw document.error('a JSON-LD document may have 256 MiB; split it, or use N-Quads', undefined, 'limit');
    },
    async end() {
      if (text.trim() !== '') await readJsonLd(await parseJson(text, document), document);
    },
  };
}

async function readJsonLd(json: unknown, document: Document): Promise<void> {
  if (typeof json !== 'object' || json === null) throw document.error('JSON-LD is an object or an array', 1);
  const { base = '', pace } = document.options;
  const reader = new ExpandedReader(document);
  const contexts = new ContextLoader(document);
  /** The library wraps what a loader throws, and not always so that it can be found again. */
  let loaderError: unknown;
  const options = {
    base,
    documentLoader(url: string): Promise<unknown> {
      return contexts.load(url).catch((error) => {
        loaderError = error;
        throw error;
      });
    },
    eventHandler({ event }: { event: JsonLdEvent }): void {
      const { property, term, id, value, reverse } = event.details;
      const example = JSON.stringify(property ?? term ?? id ?? reverse ?? value ?? null).slice(0, 80);
      if (event.code in LOSSES) document.warn('dropped-statement', LOSSES[event.code], example, true);
    },
  };
  // The published types lack `eventHandler`.
  const expand = jsonld.expand as unknown as (input: unknown, options: unknown) => Promise<Expanded[]>;

  const refuse = (error: Error): never => {
    throw loaderError ?? document.error(`invalid JSON-LD: ${describe(error)}`);
  };

  const context = isObject(json) ? json['@context'] : undefined;
  declarePrefixes(context, document);
  const plain = await PlainExpander.under(context, options).catch(refuse);
  for (const batch of batchesOf(json)) {
    const nodes = plain.expand(batch) ?? (await expand(batch, options).catch(refuse));
    for (const node of nodes) reader.node(node);
    if (pace.due(BATCH_SIZE)) await pace.breathe();
  }
}

function* batchesOf(json: object): Iterable<object> {
  const isWrapper = isObject(json) && Object.keys(json).every((key) => key === '@context' || key === '@graph');
  const nodes = isWrapper ? json['@graph'] : json;
  if (!Array.isArray(nodes) || nodes.length <= BATCH_SIZE) yield json;
  else {
    for (let start = 0; start < nodes.length; start += BATCH_SIZE) {
      const batch = nodes.slice(start, start + BATCH_SIZE);
      yield isWrapper ? { ...json, '@graph': batch } : batch;
    }
  }
}

function describe(error: Error & { details?: Record<string, unknown> }): string {
  const { term, value, keyword } = error.details ?? {};
  const culprit = term ?? keyword ?? value;
  const message = error.message.replace(/^Invalid JSON-LD syntax; |\.$/g, '');
  return culprit === undefined ? message : `${message}: ${JSON.stringify(culprit).slice(0, 80)}`;
}

function declarePrefixes(context: unknown, document: Document): void {
  for (const definitions of [context].flat().filter(isObject)) {
    for (const [term, iri] of Object.entries(definitions)) {
      if (typeof iri !== 'string' || !/[#/:]$/.test(iri)) continue;
      if (term === '@vocab' || !term.startsWith('@')) document.declarePrefix(term === '@vocab' ? '' : term, iri);
    }
  }
}
