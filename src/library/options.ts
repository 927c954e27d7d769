import type * as RDF from '@rdfjs/types';
import { OxowlError } from '../base/errors.js';
import { Pace, type PaceOptions } from '../base/pace.js';
import type { Plugin } from '../owl/plugin.js';
import type { OxigraphStore } from '../store/oxigraph-store.js';

/** What a knowledge base is made from. Several of these may be given, and are then read together. */
export interface Input {
  /** Files or directories in any syntax that oxowl reads, gzipped or not. `-` is standard input. */
  readonly files?: readonly string[];
  /** An `oxigraph.Store`. It is copied as it is now, without what `materialize` put there. */
  readonly store?: OxigraphStore;
  readonly quads?: Iterable<RDF.BaseQuad> | AsyncIterable<RDF.BaseQuad>;
  /** What relative IRIs in the files, and in queries, are resolved against. */
  readonly base?: string;
  /** The hosts from which imports and JSON-LD contexts may be fetched. By default, none. */
  readonly allowHosts?: readonly string[];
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
  /** Takes different IRIs as different things, unless `owl:sameAs` is asserted. */
  readonly uniqueNames?: boolean;
  /** Sets the data statements of each contradiction aside, and reasons from the rest. Goes past inconsistent contexts. */
  readonly keepGoing?: boolean;
  /** Rejects with the code `incomplete` rather than give results that may lack something. */
  readonly strict?: boolean;
  /** Plugins to use beside the built-in ones. */
  readonly plugins?: readonly Plugin[];
}

/** What every long call takes. */
export type CallOptions = PaceOptions;

export type OpenOptions = Input & ReasoningOptions & CallOptions;

/** Throws a `usage` error unless the condition holds. JavaScript callers have no compiler to tell them. */
export function demand(condition: unknown, message: string): asserts condition {
  if (!condition) throw new OxowlError('usage', message);
}

export function startPace(options: CallOptions = {}): Pace {
  const { timeout = 0 } = options;
  demand(typeof timeout === 'number' && timeout >= 0, 'timeout must be a number of seconds');
  const pace = new Pace(options);
  pace.check();
  return pace;
}

export function checkReasoningOptions({ sameAs = 'all', plugins = [] }: ReasoningOptions): void {
  demand(sameAs === 'all' || sameAs === 'canonical', `sameAs must be 'all' or 'canonical'`);
  demand(Array.isArray(plugins), 'plugins must be an array');
}

export function checkStore(store: OxigraphStore | undefined): void {
  demand(typeof store?.query === 'function' && typeof store.load === 'function', 'store must be an oxigraph.Store');
}
