import type * as RDF from '@rdfjs/types';
import { OxowlError } from '../../base/errors.js';
import type { Pace } from '../../base/pace.js';
import { waitFor } from '../../base/waiting.js';
import type { Plugin } from '../../owl/plugin.js';
import { isValidIri } from '../../oxigraph/strict-terms.js';
import { blankNode } from '../../rdf/data-factory.js';
import { iriText, LANGUAGE_TAG, LONE_SURROGATE, termText } from '../../rdf/lexical.js';
import { NAMESPACES } from '../../rdf/vocabulary.js';
import { withSafeEscapes } from '../escapes.js';
import type { Solution } from '../results.js';
import type { Surroundings } from '../splicing/surroundings.js';
import { selectText } from '../syntax/print.js';
import {
  group,
  isVariable,
  isVisible,
  type Pattern,
  type ServicePattern,
  select,
  type Table,
  table,
} from '../syntax/tree.js';
import { variablesOf } from '../syntax/walk.js';
import { checkHost, guardedFetch } from './guarded-fetch.js';

const MAX_BYTES = 64 * 2 ** 20;
const SILENCE_SECONDS = 60;
/** For all the clauses of a query together. */
const MAX_ROWS = 500_000;
const MAX_CHARACTERS = 2 ** 27;
const MAX_ENDPOINTS = 100;
/** With more local solutions than this, the endpoint is asked for all of its own. */
const MAX_SENT = 10_000;
const SENT_PER_REQUEST = 200;

type Rows = Iterable<ReadonlyMap<string, RDF.Term>> | AsyncIterable<ReadonlyMap<string, RDF.Term>>;

/** Whether a term can stand in the text of a query as it is. */
function isWritable(term: RDF.Term): boolean {
  if (term.termType === 'NamedNode') return isValidIri(term.value);
  if (term.termType === 'Quad') return [term.subject, term.predicate, term.object].every(isWritable);
  if (term.termType !== 'Literal' || LONE_SURROGATE.test(term.value)) return false;
  return term.language ? LANGUAGE_TAG.test(term.language) : isWritable(term.datatype);
}

/** Oxigraph respells other literals, so the endpoint might not know them again. */
function isSendable(term: RDF.Term | undefined): boolean {
  if (term?.termType !== 'Literal') return term !== undefined && term.termType !== 'Quad';
  return term.language !== '' || term.datatype.value === `${NAMESPACES.xsd}string`;
}

/** The SERVICE clauses of one query, answered by plugins. */
export class Services {
  private rows = 0;
  private characters = 0;
  private blankNodes = 0;

  constructor(
    private readonly plugins: readonly Plugin[],
    private readonly allowHosts: readonly string[],
    private readonly pace: Pace,
    /** Runs the work that waits for an endpoint. */
    private readonly aside: <T>(work: () => Promise<T>) => Promise<T>,
  ) {}

  async answer(clause: ServicePattern, surroundings: Surroundings): Promise<Table> {
    const { name } = clause;
    const variables = [...new Set([...(isVariable(name) ? [name.value] : []), ...variablesOf([clause])])].filter(
      isVisible,
    );
    const endpoints = isVariable(name) ? await this.endpointsOf(name, surroundings) : [name];
    const solutions: Solution[][] = [];
    for (const endpoint of endpoints) {
      const own: Solution = new Map(isVariable(name) ? [[name.value, endpoint]] : []);
      const near = surroundings.with([{ type: 'table', variables: [...own.keys()], rows: [[...own.values()]] }]);
      const found = await this.solutionsAt(endpoint, clause, near);
      const fitting = found.filter((each) => [...own].every(([key, term]) => each.get(key)?.equals(term) ?? true));
      solutions.push(fitting.map((each) => new Map([...each, ...own])));
    }
    return { type: 'table', variables, rows: solutions.flat().map((each) => variables.map((key) => each.get(key))) };
  }

  private async endpointsOf({ value }: RDF.Variable, surroundings: Surroundings): Promise<RDF.Term[]> {
    const [values] = await surroundings.valuesOf([value], MAX_ENDPOINTS);
    if (values) return values.rows.map(([term]) => term as RDF.Term);
    const message = `SERVICE ?${value} needs the patterns before it to bind ?${value} always, and to at most ${MAX_ENDPOINTS} endpoints`;
    throw new OxowlError('usage', message);
  }

  private async solutionsAt(
    endpoint: RDF.Term,
    clause: ServicePattern,
    surroundings: Surroundings,
  ): Promise<Solution[]> {
    const failed = (cause: unknown): Solution[] => {
      this.pace.check();
      if (clause.silent) return [new Map()];
      const reason = [cause, (cause as Error)?.cause].findLast((each) => each instanceof Error) ?? cause;
      const { message = String(reason) } = (cause instanceof OxowlError ? cause : Object(reason)) as Error;
      const code = cause instanceof OxowlError ? cause.code : 'io';
      const line = message.replace(/[\s\p{Cc}]+/gu, ' ').slice(0, 400);
      throw new OxowlError(code, `SERVICE ${iriText(endpoint.value)} failed: ${line}`, { cause });
    };
    try {
      if (endpoint.termType !== 'NamedNode') throw new OxowlError('usage', 'an endpoint must be an IRI');
      if (/^https?:/i.test(endpoint.value)) checkHost(new URL(endpoint.value), this.allowHosts, 'it');
    } catch (cause) {
      return failed(cause);
    }
    const queries = (await this.queriesFor(clause, surroundings)).map(withSafeEscapes);
    return this.aside(() => this.receive(endpoint.value, queries, failed));
  }

  private async receive(
    endpoint: string,
    queries: readonly string[],
    failed: (cause: unknown) => Solution[],
  ): Promise<Solution[]> {
    const answers: Solution[][] = [];
    for (const query of queries) {
      const controller = new AbortController();
      try {
        const rows = await this.request(endpoint, query, controller.signal);
        try {
          if (!rows) throw new OxowlError('usage', 'it is not an HTTP address, and no plugin answers for it');
          answers.push(await waitFor(this.collect(rows, controller.signal), this.pace));
        } catch (cause) {
          return failed(cause);
        }
      } finally {
        controller.abort();
      }
    }
    return answers.flat();
  }

  /** Queries that together give each solution of the clause that the rest of the query can use, once. */
  private async queriesFor({ patterns, silent }: ServicePattern, surroundings: Surroundings): Promise<string[]> {
    const names = variablesOf(patterns).filter(isVisible);
    const write = (where: readonly Pattern[]): string => selectText(select(names, where));
    const certain = variablesOf(patterns.filter(({ type }) => type === 'bgp')).filter(isVisible);
    const [smallest] = (await surroundings.valuesOf(certain, MAX_SENT))
      .map(({ variables, rows }) => {
        const columns = [...variables.keys()].filter((at) => rows.every((row) => isSendable(row[at])));
        // A local blank node equals nothing that is remote.
        const sent = rows.map((row) => columns.map((at) => row[at] as RDF.Term)).filter((row) => row.every(isWritable));
        const distinct = [...new Map(sent.map((row) => [row.map(termText).join(' '), row])).values()];
        return { keys: columns.map((at) => variables[at]), rows: distinct };
      })
      .filter(({ keys }) => keys.length > 0)
      .sort((a, b) => a.rows.length - b.rows.length);
    if (!smallest) return [write(patterns)];
    const { keys, rows } = smallest;
    // Whether the endpoint fails makes a difference even so.
    if (rows.length === 0 && silent) return [selectText({ ...select(names, patterns), limit: 0 })];
    const queries: string[] = [];
    for (let start = 0; start < rows.length; start += SENT_PER_REQUEST) {
      queries.push(write([table(keys, rows.slice(start, start + SENT_PER_REQUEST)), group(patterns)]));
    }
    return queries;
  }

  private async request(endpoint: string, query: string, signal: AbortSignal): Promise<Rows | undefined> {
    const { allowHosts, pace } = this;
    const fetch = guardedFetch({ allowHosts, maxBytes: MAX_BYTES, silenceSeconds: SILENCE_SECONDS }, signal);
    for (const plugin of this.plugins) {
      const rows = await waitFor(Promise.resolve(plugin.service?.({ endpoint, query, signal, fetch })), pace);
      if (rows) return rows;
    }
    return undefined;
  }

  private async collect(rows: Rows, signal: AbortSignal): Promise<Solution[]> {
    // Labels mean something only within one response.
    const nodes = new Map<string, RDF.Term>();
    const local = (term: RDF.Term): RDF.Term => {
      this.characters += term.value.length;
      if (term.termType === 'BlankNode') {
        if (!nodes.has(term.value)) nodes.set(term.value, blankNode(`oxowl_service${this.blankNodes++}`));
        return nodes.get(term.value) as RDF.Term;
      }
      if (!isWritable(term)) throw new Error(`it gave ${JSON.stringify(term.value)}, which is not a valid RDF term`);
      return term;
    };
    const solutions: Solution[] = [];
    for await (const row of rows) {
      signal.throwIfAborted();
      solutions.push(new Map(Array.from(row, ([name, term]) => [name, local(term)])));
      if (++this.rows > MAX_ROWS || this.characters > MAX_CHARACTERS) {
        const limit =
          this.rows > MAX_ROWS ? `${MAX_ROWS.toLocaleString('en')} rows` : `${MAX_CHARACTERS / 2 ** 20} MiB`;
        throw new OxowlError('limit', `the endpoints of one query may give at most ${limit}. Narrow the pattern`);
      }
      if (this.pace.due(16)) await this.pace.breathe();
    }
    return solutions;
  }
}
