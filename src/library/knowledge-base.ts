import type * as RDF from '@rdfjs/types';
import { wrap } from 'asynciterator';
import { CallQueue, type Turn } from '../base/call-queue.js';
import { demand } from '../base/errors.js';
import { nodeOnly } from '../base/node-only.js';
import type { Pace } from '../base/pace.js';
import { completenessOf, type Warning } from '../base/warning.js';
import { type ClassDescription, readName } from '../owl/questions/read-question.js';
import { Engine } from '../oxigraph/engine.js';
import { Dataset } from '../rdf/dataset.js';
import { prefixesOf } from '../rdf/short-names.js';
import { DEFAULT_GRAPH } from '../rdf/term-id.js';
import { DEFAULTS_GRAPH_IRI } from '../rdf/vocabulary.js';
import type { Destination } from '../rdf/write/formats.js';
import type { InputStatement } from '../reasoner/explanation/explanation.js';
import { sortedIris, type Taxonomy } from '../reasoner/taxonomy.js';
import type { Endpoint } from '../remote/endpoint.js';
import type { Origin } from '../remote/read/read-endpoint.js';
import type { QueryResult } from '../sparql/results.js';
import { match, rdfQuads } from '../statements/match.js';
import type {
  ChangeReport,
  Conclusion,
  Consistency,
  Decomposition,
  Entailment,
  Explanations,
  Materialization,
  Realization,
  StoreStatus,
} from './answers.js';
import type { DefaultsReport, ValidationReport } from './built-in-plugins.js';
import type { Edit } from './changes/transaction.js';
import { assertedView, inferredView } from './closure.js';
import { whenConsistent } from './consistency.js';
import { warnOfMisspeltOptions } from './misspelt-options.js';
import {
  type CallOptions,
  checkReasoningOptions,
  type DecomposeOptions,
  type EntailsOptions,
  type ExplainOptions,
  type LoadInput,
  type LoadOptions,
  type MaterializeOptions,
  type OpenOptions,
  preparePlugins,
  type QueryOptions,
  type RefreshOptions,
  startPace,
  type UpdateOptions,
  type ValidateOptions,
  type WriteOptions,
} from './options.js';
import { readInput, readOrigin } from './read-input.js';
import type { Reasoning } from './reasoning.js';
import { Revision } from './revision.js';
import * as classes from './services/classes.js';
import { outputOf, reportOn, write } from './services/output.js';
import { check, reportOnDefaults, validate } from './services/reports.js';
import { inputWarningsOf, setAsideIn, warningsOf } from './warnings.js';

/** For the ways to a knowledge base other than `open`. */
export let knowledgeBaseOf: (revision: Revision) => KnowledgeBase;

/**
 * Statements, and everything that follows from them. Reasoning happens when a call first needs it, and is remembered.
 * Calls may overlap: they take turns. All but `check`, `entails`, `validate` and `explain()` reject if the input is
 * inconsistent.
 */
export class KnowledgeBase implements RDF.Source {
  /** The knowledge base that it is a context of, or itself. Only that one's `#latest` counts. */
  readonly #whole: KnowledgeBase;
  readonly #context: RDF.Term | undefined;
  readonly #queue: CallQueue;
  readonly #engine: Engine;
  /** The remote store that the input was read from. */
  readonly #origin: Origin | undefined;
  /** The last revision that was committed. */
  #latest: Revision;

  private constructor(revision: Revision, origin?: Origin, whole?: KnowledgeBase, context?: RDF.Term) {
    demand(revision instanceof Revision, 'a knowledge base is made with await KnowledgeBase.open({ … }), not with new');
    this.#latest = revision;
    this.#origin = origin;
    this.#whole = whole ?? this;
    this.#context = context;
    this.#queue = whole ? whole.#queue : new CallQueue();
    this.#engine = whole ? whole.#engine : new Engine();
  }

  static {
    knowledgeBaseOf = (revision) => new KnowledgeBase(revision);
  }

  static async open(options: OpenOptions): Promise<KnowledgeBase> {
    demand(typeof options === 'object' && options, 'open takes { files }, { store }, { quads } or { directory }');
    checkReasoningOptions(options);
    const pace = startPace(options);
    await preparePlugins(options, pace);
    if (options.directory !== undefined) {
      const { openDirectory } = await nodeOnly('a store directory', import('./open-store.js'));
      return new KnowledgeBase(await openDirectory(options, pace));
    }
    const dataset = new Dataset();
    const origin = await readOrigin(dataset, options, pace);
    const warnings = [
      ...warnOfMisspeltOptions(options),
      ...(origin?.warnings ?? []),
      ...(await readInput(dataset, options, pace)),
    ];
    return new KnowledgeBase(Revision.read({ dataset, warnings }, options), origin);
  }

  /** How many statements were read. A store, and input that has changed, count each statement once. */
  get size(): number {
    return this.#revision.size;
  }

  /** The prefixes that queries and Turtle snippets may use without declaring them. */
  get prefixes(): ReadonlyMap<string, string> {
    return prefixesOf(this.#revision.notes);
  }

  /** What was noticed so far. Reasoning may add to it, so read it after the call that it is about. */
  get warnings(): readonly Warning[] {
    return completenessOf(warningsOf(this.#revision)).warnings;
  }

  /** The warnings that hold without reasoning too, such as for a missing import. Only they concern `infer: false`. */
  get inputWarnings(): readonly Warning[] {
    return completenessOf(inputWarningsOf(this.#revision)).warnings;
  }

  /** False if something had to be left out: what was found still holds, but more may follow. */
  get complete(): boolean {
    return completenessOf(warningsOf(this.#revision)).complete;
  }

  /** With `keepGoing`, the statements that are not reasoned from. Read it after the call that it is about. */
  get setAside(): readonly InputStatement[] {
    return setAsideIn(this.#revision);
  }

  /** The named graphs that are contexts. */
  get contexts(): readonly (RDF.NamedNode | RDF.BlankNode)[] {
    const { terms, contexts } = this.#revision;
    return contexts.map((name) => terms.term(name) as RDF.NamedNode | RDF.BlankNode);
  }

  /** The knowledge base of one context, with what bridges bring to it. The two share their reasoning and changes. */
  inContext(name: RDF.NamedNode | RDF.BlankNode | string): Promise<KnowledgeBase> {
    return this.#inTurn({}, async ({ rest, terms, options: { base } }, pace) => {
      const context = await readName(rest.input.dataset, name, { base, what: 'context' }, pace);
      const whole = this.#whole;
      return new KnowledgeBase(whole.#latest.inContext(context), this.#origin, whole, terms.term(context));
    });
  }

  /** Answers a SPARQL query over the asserted and inferred triples. */
  async query(query: string, options: QueryOptions = {}): Promise<QueryResult> {
    const pace = startPace(options);
    // Calls that only read cannot tell which of them came first.
    const early = options.waitForChanges === false || !this.#queue.hasChanges ? this.#revision : undefined;
    return this.#queue.reserve(pace, async (turn) =>
      (await import('./services/query.js')).query(
        query,
        this.#engine,
        early,
        () => this.#revision,
        options,
        pace,
        turn,
      ),
    );
  }

  /**
   * The quads that a query sees: in the default graph, in the input's named graphs, and in the inferred graph. With
   * `infer: false`, each asserted statement in its own graph only.
   */
  match(
    subject?: RDF.Term | null,
    predicate?: RDF.Term | null,
    object?: RDF.Term | null,
    graph?: RDF.Term | null,
    { infer = true }: Pick<QueryOptions, 'infer'> = {},
  ): RDF.Stream & AsyncIterable<RDF.Quad> {
    const isDefaults = graph?.termType === 'NamedNode' && graph.value === DEFAULTS_GRAPH_IRI;
    const find = async (revision: Revision, pace: Pace): Promise<Iterable<RDF.Quad>> => {
      const view = infer
        ? await inferredView(revision, pace, isDefaults)
        : assertedView(revision).reading({ default: new Set([DEFAULT_GRAPH]) });
      return match(view, [subject, predicate, object, graph]);
    };
    return wrap(this.#inTurn({}, find));
  }

  /** Runs a SPARQL update, all of it or nothing. In a store directory, it is on the disk when this resolves. */
  update(update: string, options: UpdateOptions = {}): Promise<ChangeReport> {
    return this.#change(options, async (revision, pace, turn) =>
      (await import('./changes/update.js')).updateOf(revision, update, this.#engine, options, pace, turn),
    );
  }

  /** Adds documents or quads, or replaces graphs by them, with the guarantees of `update`. */
  load(input: LoadInput, options: LoadOptions = {}): Promise<ChangeReport> {
    return this.#change(options, async (revision, pace) =>
      (await import('./changes/load.js')).loadOf(revision, input, options, pace),
    );
  }

  /**
   * Reasons again if data waits, or if the options or the version of oxowl are not those of the last time. An attached
   * store is first read again, for the changes that were made to it directly.
   */
  refresh(options: RefreshOptions = {}): Promise<ChangeReport> {
    return this.#change(options, async (revision, pace) =>
      (await import('./changes/refresh.js')).refreshOf(revision, options, pace),
    );
  }

  /** Whether opening its store directory again would give a newer state. */
  async isStale(): Promise<boolean> {
    return (await this.#whole.#latest.backing?.isStale?.()) ?? false;
  }

  /** Whether loaded data waits in its store directory now, and when that was last materialized. */
  async status(): Promise<StoreStatus> {
    const { backing, notes } = this.#whole.#latest;
    const materialized = notes.materialized === undefined ? null : new Date(notes.materialized);
    return { dataWaits: (await backing?.dataWaits?.()) ?? notes.waiting, materialized };
  }

  /** Rewrites its store directory, so that no removed statement or term can be read in the files. */
  async compact(options?: CallOptions): Promise<void> {
    const pace = startPace(options);
    return this.#queue.change(pace, async () => {
      const { backing, statements } = this.#latest;
      backing?.checkWritable?.();
      demand(backing?.compact, 'only the whole of a store directory can be compacted');
      await backing.compact(statements, pace);
    });
  }

  /** The inferred triples, in the graph `urn:oxowl:inferred` or that of their context. */
  materialize(options: MaterializeOptions = {}): Promise<Materialization & { readonly quads: Iterable<RDF.Quad> }> {
    return this.#inTurn(options, async (revision, pace) => {
      const tables = await outputOf(revision, options, 'quads', pace);
      return { ...reportOn(revision, tables), quads: { [Symbol.iterator]: () => rdfQuads(revision.terms, tables) } };
    });
  }

  /** Writes the inferred triples. If it fails, an existing file stays as it was. */
  write(destination: Destination, options: WriteOptions = {}): Promise<Materialization> {
    return this.#inTurn(options, (revision, pace) => write(revision, destination, options, pace));
  }

  /** Makes the inferred graph of an external store hold the inferred triples. If it fails, the old ones stay. */
  publish(endpoint: Endpoint, options: MaterializeOptions = {}): Promise<Materialization> {
    return this.#inTurn(options, async (revision, pace) =>
      (await import('./services/publish.js')).publish(revision, this.#origin, endpoint, options, pace),
    );
  }

  /** Whether the input is consistent, each context included, and its defaults have an extension. */
  check(options?: CallOptions): Promise<Consistency> {
    return this.#inTurn(options, check);
  }

  /**
   * Whether every statement of the conclusion follows. A blank node in it means "something". Statements in the graph
   * of a context are asked of that context.
   */
  entails(conclusion: Conclusion, options: EntailsOptions = {}): Promise<Entailment> {
    return this.#inTurn(options, async (revision, pace) =>
      (await import('./services/entails.js')).entails(revision, conclusion, options, pace),
    );
  }

  /**
   * Minimal sets of statements from which a triple follows. It is a quad, or Turtle in the input's prefixes. Without a
   * triple: minimal sets that contradict each other.
   */
  explain(triple?: RDF.BaseQuad | string, options: ExplainOptions = {}): Promise<Explanations> {
    return this.#inTurn(options, async (revision, pace) =>
      (await import('./services/explain.js')).explain(revision, triple, options, pace),
    );
  }

  /** Every finding about the keys, and every contradiction. It goes by strict knowledge. */
  validate(options: ValidateOptions = {}): Promise<ValidationReport> {
    return this.#inTurn(options, (revision, pace) => validate(revision, options, pace));
  }

  /** The defaults, which go before which, and their ties. */
  defaults(options?: CallOptions): Promise<DefaultsReport> {
    return this.#inTurn(options, reportOnDefaults);
  }

  /** The parts into which the schema and the data split. Each can be reasoned about by itself. */
  decompose(options: DecomposeOptions = {}): Promise<Decomposition> {
    return this.#inTurn(options, async (revision, pace) =>
      (await import('./services/decompose.js')).decompose(revision, options, pace),
    );
  }

  /** The hierarchy of the named classes. */
  classify(options?: CallOptions): Promise<Taxonomy> {
    return this.#ask(options, classes.classify);
  }

  /** The hierarchies of the object properties and the data properties. */
  classifyProperties(options?: CallOptions): Promise<{ readonly object: Taxonomy; readonly data: Taxonomy }> {
    return this.#ask(options, classes.classifyProperties);
  }

  /** The named classes that can have no instance, each as soon as it is found. */
  async *unsatisfiableClasses(options?: CallOptions): AsyncIterable<RDF.NamedNode> {
    const pace = startPace(options);
    let names: RDF.NamedNode[] | undefined;
    let next = 0;
    const findNext = async ({ reasoner }: Reasoning): Promise<RDF.NamedNode | undefined> => {
      const { dataset, signature } = reasoner.ontology;
      names ??= sortedIris(dataset.terms, signature.classes);
      while (next < names.length) {
        if (pace.due(64)) await pace.breathe();
        const name = names[next++];
        if (!(await reasoner.isSatisfiable(dataset.terms.iri(name.value), pace))) return name;
      }
      return undefined;
    };
    for (;;) {
      const name = await this.#queue.run(pace, () => whenConsistent(this.#revision, pace, findNext));
      if (!name) return;
      yield name;
    }
  }

  /** Whether a class can have an instance. */
  isSatisfiable(description: ClassDescription, options?: CallOptions): Promise<boolean> {
    return this.#ask(options, (main, pace) => classes.isSatisfiable(main, description, pace));
  }

  isSubClassOf(subclass: ClassDescription, superclass: ClassDescription, options?: CallOptions): Promise<boolean> {
    return this.#ask(options, (main, pace) => classes.isSubClassOf(main, subclass, superclass, pace));
  }

  isInstanceOf(
    individual: RDF.NamedNode | RDF.BlankNode | string,
    description: ClassDescription,
    options?: CallOptions,
  ): Promise<boolean> {
    return this.#ask(options, (main, pace) => classes.isInstanceOf(main, individual, description, pace));
  }

  /** The individuals of the input that belong to a class, strictly or by default. */
  instancesOf(description: ClassDescription, options?: CallOptions): Promise<(RDF.NamedNode | RDF.BlankNode)[]> {
    return this.#ask(options, (main, pace) => classes.instancesOf(main, description, pace));
  }

  /** Each individual, with its most specific classes. */
  realize(options?: CallOptions): Promise<Realization[]> {
    return this.#ask(options, (main, pace) => classes.realize(main, pace));
  }

  /** Gives up the writer's lock, and frees the memory and the threads that queries took. A later query takes those again. */
  close(): Promise<void> {
    return this.#queue.change(startPace(), async () => {
      this.#engine.close();
      await this.#latest.backing?.close?.();
    });
  }

  get #revision(): Revision {
    const latest = this.#whole.#latest;
    return this.#context ? latest.inContext(latest.terms.intern(this.#context)) : latest;
  }

  async #inTurn<T>(options: CallOptions | undefined, call: (revision: Revision, pace: Pace) => Promise<T>): Promise<T> {
    const pace = startPace(options);
    return this.#queue.run(pace, () => call(this.#revision, pace));
  }

  #ask<T>(options: CallOptions | undefined, call: (main: Reasoning, pace: Pace) => Promise<T>): Promise<T> {
    return this.#inTurn(options, (revision, pace) => whenConsistent(revision, pace, (main) => call(main, pace)));
  }

  async #change(
    options: CallOptions,
    editOf: (revision: Revision, pace: Pace, turn: Turn) => Promise<Edit>,
  ): Promise<ChangeReport> {
    const pace = startPace(options);
    demand(!this.#context, 'a context is changed through the whole knowledge base, with GRAPH');
    return this.#queue.change(pace, async (turn) => {
      const { transact } = await import('./changes/transaction.js');
      this.#latest = this.#latest.compacted();
      const edit = await editOf(this.#latest, pace, turn);
      const { revision, report } = await transact(this.#latest, edit, pace);
      this.#latest = revision;
      return report;
    });
  }
}
