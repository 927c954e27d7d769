import type * as RDF from '@rdfjs/types';
import { demand } from '../base/errors.js';
import { Pace, type PaceOptions } from '../base/pace.js';
import type { Plugin } from '../owl/plugin.js';
import type { OxigraphStore } from '../oxigraph/oxigraph-store.js';
import { isAbsoluteIri } from '../rdf/iri.js';
import { NOT_IN_IRI } from '../rdf/lexical.js';
import type { Syntax } from '../rdf/read/syntax.js';
import type { Format } from '../rdf/write/formats.js';
import type { Endpoint } from '../remote/endpoint.js';
import type { QueryDataset } from '../sparql/syntax/tree.js';
import { BUILT_IN_PLUGINS } from './built-in-plugins.js';

/** What a knowledge base is made from. Several of these may be given, and are then read together. */
export interface Input {
  /** Files or directories in any syntax that oxowl reads, gzipped or not. `-` is standard input. */
  readonly files?: readonly string[];
  /** An `oxigraph.Store`. It is copied as it is now, without what `materialize` put there. */
  readonly store?: OxigraphStore;
  /** An external SPARQL store. It is copied as it is now, without what `publish` put there. */
  readonly endpoint?: Endpoint;
  readonly quads?: Iterable<RDF.BaseQuad> | AsyncIterable<RDF.BaseQuad>;
  /** What relative IRIs in the files, and in queries, are resolved against. */
  readonly base?: string;
  /** The hosts from which imports and JSON-LD contexts may be fetched, and that SERVICE and LOAD may ask. By default, none. */
  readonly allowHosts?: readonly string[];
}

interface DirectoryOptions {
  /** A store directory, in place of other input. Reasoning options that are not given are those it was reasoned with. */
  readonly directory?: string;
  /** Takes the one writer's lock until `close`, so that changes can be made. */
  readonly writable?: boolean;
  /** With `writable`, `false` refuses to make a store where there is none. */
  readonly create?: boolean;
  /** Leaves out what was loaded with `defer` and still waits for `refresh`. */
  readonly lastComplete?: boolean;
}

/** What `load` reads: one of `text`, `files` and `quads`. */
export interface LoadInput extends Omit<Input, 'store' | 'endpoint'> {
  /** A document. Its imports are not followed. */
  readonly text?: string;
  /** The syntax of the text. By default its content tells. */
  readonly syntax?: Syntax;
  /** What messages call the text. */
  readonly name?: string;
  /** The IRI of the graph for the statements that name none. By default they go into the default graph. */
  readonly graph?: string;
  /** First empties each graph that is loaded into. */
  readonly replace?: boolean;
  /** With `replace`: rejects with the code `shrinkage` if a graph would shrink by more than this many percent. */
  readonly maxShrink?: number;
}

export interface ReasoningOptions {
  /** `all`, the default: every name of a merged individual has its facts. `canonical`: only its least IRI has. */
  readonly sameAs?: 'all' | 'canonical';
  /** Also gives the trivial truths, such as `a owl:Thing` and reflexive statements. */
  readonly tautologies?: boolean;
  /** `false` ignores `owl:hasKey` and `owl:ICAssertion`. */
  readonly keys?: boolean;
  /** `false` ignores every `ox:Default`. */
  readonly defaults?: boolean;
  /** `false` leaves SWRL rules out, and warns of each. */
  readonly rules?: boolean;
  /** Takes different IRIs as different things, unless `owl:sameAs` is asserted. */
  readonly uniqueNames?: boolean;
  /** Sets the data statements of each contradiction aside, and reasons from the rest. Goes past inconsistent contexts. */
  readonly keepGoing?: boolean;
  /** Rejects with the code `large-group` rather than merge more names than this into one. `Infinity` lifts a store's. */
  readonly maxGroup?: number;
  /** Rejects with the code `incomplete` rather than give results that may lack something. */
  readonly strict?: boolean;
  /** How many threads may reason, the calling one included. By default, one. The others start only for slow reasoning. */
  readonly threads?: number;
  /** The URL of a Redis server. Its `oxowl worker` processes then do the work of the threads. */
  readonly redis?: string;
  /** Plugins to use beside the built-in ones. */
  readonly plugins?: readonly Plugin[];
}

/** The options of opening that hold for every later call. */
export type RevisionOptions = ReasoningOptions & Pick<Input, 'base' | 'allowHosts'>;

/** What every long call takes. */
export type CallOptions = PaceOptions;

export type OpenOptions = Input & DirectoryOptions & ReasoningOptions & CallOptions;

export interface UpdateOptions extends CallOptions {
  /** What errors call the text, such as the name of its file. */
  readonly name?: string;
  /** What relative IRIs in the text are resolved against, in place of the `base` of the input. */
  readonly base?: string;
  /** The IRIs of the graphs to read, as the default graph and as named ones. They take the place of `FROM` clauses. */
  readonly defaultGraphs?: readonly string[];
  readonly namedGraphs?: readonly string[];
  /** Rejects with the code `limit` rather than give, or work on, more rows or triples than this. */
  readonly maxRows?: number;
}

export interface QueryOptions extends UpdateOptions {
  /** `false` sees only what is asserted, and needs no reasoning. */
  readonly infer?: boolean;
  /** `false` answers from the last committed state, rather than wait for changes that were asked for before. */
  readonly waitForChanges?: boolean;
}

export interface LoadOptions extends CallOptions, Pick<LoadInput, 'maxShrink'> {
  /** Does no reasoning now: the data waits for `refresh`, or for the next change. */
  readonly defer?: boolean;
}

export interface RefreshOptions extends CallOptions {
  /** A file for the inferred triples that came and went, as RDF Patch. */
  readonly diff?: string;
  /** The same, as one more transaction at the end of the file. */
  readonly diffAppend?: string;
}

export interface MaterializeOptions extends CallOptions {
  /** Gives the asserted statements too. */
  readonly all?: boolean;
  /** Gives only the triples that rest on a default, in the graph `urn:oxowl:defaults` or that of their context. */
  readonly onlyDefaults?: boolean;
}

export interface WriteOptions extends MaterializeOptions {
  /** By default the file's extension tells, or else it is N-Triples, or N-Quads if there are contexts. */
  readonly format?: Format;
}

export interface EntailsOptions extends CallOptions {
  /** Applies the defaults, and reads `C rdfs:subClassOf D` as "a fresh instance of C is a D". */
  readonly typically?: boolean;
}

export interface ValidateOptions extends CallOptions {
  /** Also reports the records that a key would merge if case, spaces, accents and language were ignored. */
  readonly similar?: boolean;
}

export interface DecomposeOptions extends CallOptions {
  /** The most parts to make of the schema, and of the data. By default, eight. */
  readonly parts?: number;
}

export interface ExplainOptions extends EntailsOptions {
  /** How many different explanations to look for. By default, one. */
  readonly max?: number;
}

export function startPace(options: CallOptions = {}): Pace {
  demand(options !== null, 'the options must be an object');
  const { timeout = 0, onProgress } = options;
  demand(
    onProgress === undefined || onProgress === null || typeof onProgress === 'function',
    'onProgress must be a function',
  );
  demand(typeof timeout === 'number' && timeout >= 0, 'timeout must be a number of seconds');
  const pace = new Pace(options);
  pace.check();
  return pace;
}

export function checkReasoningOptions({
  sameAs = 'all',
  plugins = [],
  threads = 1,
  maxGroup = Infinity,
}: ReasoningOptions): void {
  demand(
    maxGroup === Infinity || (Number.isInteger(maxGroup) && maxGroup > 0),
    'maxGroup must be a whole number above 0',
  );
  demand(sameAs === 'all' || sameAs === 'canonical', `sameAs must be 'all' or 'canonical'`);
  demand(Number.isInteger(threads) && threads > 0, 'threads must be a whole number above 0');
  demand(Array.isArray(plugins), 'plugins must be an array');
}

export function checkGraphIri(iri: unknown): asserts iri is string {
  const isValid = typeof iri === 'string' && isAbsoluteIri(iri) && iri.search(NOT_IN_IRI) < 0;
  demand(isValid, `a graph is named by an absolute IRI such as http://example.org/crm, not by ${JSON.stringify(iri)}`);
}

/** As in the SPARQL protocol, graphs of one kind leave none of the other. */
export function datasetOf({ defaultGraphs = [], namedGraphs = [] }: UpdateOptions): QueryDataset | undefined {
  demand(
    Array.isArray(defaultGraphs) && Array.isArray(namedGraphs),
    'defaultGraphs and namedGraphs must be arrays of IRIs',
  );
  const all = [...defaultGraphs, ...namedGraphs];
  for (const graph of all) checkGraphIri(graph);
  return all.length > 0 ? { default: defaultGraphs, named: namedGraphs } : undefined;
}

export function checkStore(store: OxigraphStore | undefined): void {
  demand(
    typeof store?.query === 'function' && typeof store.load === 'function',
    'store must be an oxigraph.Store; open any other RDF/JS store as a KnowledgeBase, with { quads: store.match() }',
  );
}

/** Fails before the input is read if a plugin cannot work with the options. */
export async function preparePlugins(options: ReasoningOptions, pace: Pace): Promise<void> {
  for (const plugin of BUILT_IN_PLUGINS) await plugin.prepare?.(options, pace);
}
