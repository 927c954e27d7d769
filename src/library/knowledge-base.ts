import type * as RDF from '@rdfjs/types';
import { wrap } from 'asynciterator';
import { nodeOnly } from '../base/node-only.js';
import type { Pace } from '../base/pace.js';
import type { Warning } from '../base/warning.js';
import type { Endpoint } from '../endpoint/endpoint.js';
import type { Origin } from '../endpoint/read/read-endpoint.js';
import { Dataset } from '../rdf/dataset.js';
import type { QuadTable } from '../rdf/quad-table.js';
import { DEFAULT_GRAPH } from '../rdf/term-id.js';
import { DEFAULTS_GRAPH_IRI, OWL } from '../rdf/vocabulary.js';
import type { QueryResult } from '../sparql/results.js';
import { match, rdfQuads } from '../statements/match.js';
import {
  type ChangeReport,
  type ClassDescription,
  type Conclusion,
  type Consistency,
  completenessOf,
  type Decomposition,
  type DefaultsReport,
  type Entailment,
  type Explanations,
  type InputStatement,
  type Materialization,
  type Realization,
  type Taxonomy,
  type ValidationReport,
} from './answers.js';
import type { Turn } from './call-queue.js';
import type { Changes } from './changes/changes.js';
import { type Destination, formatFor, type WriteOptions } from './formats.js';
import { warnOfMisspeltOptions } from './misspelt-options.js';
import {
  type CallOptions,
  checkReasoningOptions,
  type DecomposeOptions,
  demand,
  type EntailsOptions,
  type ExplainOptions,
  type LoadInput,
  type LoadOptions,
  type MaterializeOptions,
  type OpenOptions,
  type QueryOptions,
  type RefreshOptions,
  startPace,
  type UpdateOptions,
} from './options.js';
import { outputOf, reportOn } from './output.js';
import { readInput, readOrigin } from './read-input.js';
import type { Reasoning } from './reasoning.js';
import { reachCluster } from './runners.js';
import { check } from './services/check.js';
import { ClassServices } from './services/class-services.js';
import { reportOnDefaults } from './services/defaults.js';
import { Questions } from './services/questions.js';
import { sortedIris, taxonomyOf } from './services/taxonomy.js';
import { validate } from './services/validate.js';
import { Revision } from './state/revision.js';
import { State } from './state/state.js';
import type { Viewpoint } from './viewpoint.js';
import { writeTables } from './write-tables.js';

/** For the ways to a knowledge base other than `open`. */
export let knowledgeBaseOf: (state: State) => KnowledgeBase;

/** The warnings of opening a store that are about reasoning alone. */
const ABOUT_REASONING = ['not-materialized', 'other-options'];

/**
 * Statements, and everything that follows from them. Reasoning happens when a call first needs it, and is remembered.
 * Calls may overlap: they take turns. All but `check`, `entails`, `validate` and `explain()` reject if the input is
 * inconsistent.
 */
export class KnowledgeBase implements RDF.Source {
  readonly #state: State;
  /** The external store that the input was read from. */
  readonly #origin: Origin | undefined;
  readonly #context: RDF.Term | undefined;
  #changes: Changes | undefined;

  private constructor(state: State, origin?: Origin, context?: RDF.Term) {
    demand(state instanceof State, 'a knowledge base is made with await KnowledgeBase.open({ … }), not with new');
    this.#state = state;
    this.#origin = origin;
    this.#context = context;
  }

  static {
    knowledgeBaseOf = (state) => new KnowledgeBase(state);
  }

  static async open(options: OpenOptions): Promise<KnowledgeBase> {
    demand(typeof options === 'object' && options, 'open takes { files }, { store }, { quads } or { directory }');
    checkReasoningOptions(options);
    const pace = startPace(options);
    await reachCluster(options, pace);
    if (options.directory !== undefined) {
      const { openDirectory } = await nodeOnly('a store directory', import('./state/open-directory.js'));
      return new KnowledgeBase(await openDirectory(options, pace));
    }
    const dataset = new Dataset();
    const origin = await readOrigin(dataset, options, pace);
    const warnings = [
      ...warnOfMisspeltOptions(options),
      ...(origin?.warnings ?? []),
      ...(await readInput(dataset, options, pace)),
    ];
    return new KnowledgeBase(new State(Revision.read({ dataset, warnings }, options), options), origin);
  }

  /** How many statements were read. A store, and input that has changed, count each statement once. */
  get size(): number {
    return this.#revision.size;
  }

  /** The prefixes that queries and Turtle snippets may use without declaring them. */
  get prefixes(): ReadonlyMap<string, string> {
    return this.#revision.prefixes;
  }

  /** What was noticed so far. Reasoning may add to it, so read it after the call that it is about. */
  get warnings(): readonly Warning[] {
    return completenessOf(this.#warnings).warnings;
  }

  /** The warnings that hold without reasoning too, such as for a missing import. Only they concern `infer: false`. */
  get inputWarnings(): readonly Warning[] {
    const ofHome = this.#state.home?.warnings?.filter(({ code }) => !ABOUT_REASONING.includes(code)) ?? [];
    return completenessOf([...ofHome, ...this.#revision.readingWarnings]).warnings;
  }

  /** False if something had to be left out: what was found still holds, but more may follow. */
  get complete(): boolean {
    return completenessOf(this.#warnings).complete;
  }

  /** With `keepGoing`, the statements that are not reasoned from. Read it after the call that it is about. */
  get setAside(): readonly InputStatement[] {
    return this.#revision.setAside;
  }

  /** The named graphs that are contexts. */
  get contexts(): readonly (RDF.NamedNode | RDF.BlankNode)[] {
    const { terms, contexts } = this.#revision;
    return contexts.map((name) => terms.term(name) as RDF.NamedNode | RDF.BlankNode);
  }

  /** The knowledge base of one context, with what bridges bring to it. The two share their reasoning and changes. */
  inContext(name: RDF.NamedNode | RDF.BlankNode | string): Promise<KnowledgeBase> {
    return this.#inTurn({}, async (pace) => {
      const context = await this.#questions(this.#viewpoint.division.rest).individual(name, pace, 'context');
      this.#viewpoint.focusOn(context);
      return new KnowledgeBase(this.#state, this.#origin, this.#revision.terms.term(context));
    });
  }

  /** Answers a SPARQL query over the asserted and inferred triples. */
  async query(query: string, options: QueryOptions = {}): Promise<QueryResult> {
    const pace = startPace(options);
    const state = this.#state;
    // Calls that only read cannot tell which of them came first.
    const early = options.waitForChanges === false || !state.queue.hasChanges ? this.#revision : undefined;
    return state.queue.reserve(pace, async (turn) =>
      (await import('./queries/querying.js')).query(query, state, early, () => this.#revision, options, pace, turn),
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
    const find = async (pace: Pace): Promise<Iterable<RDF.Quad>> => {
      const revision = this.#revision;
      const view = infer
        ? await revision.inferredView(pace, isDefaults)
        : revision.assertedView.reading({ default: new Set([DEFAULT_GRAPH]) });
      return match(view, [subject, predicate, object, graph]);
    };
    return wrap(this.#inTurn({}, find));
  }

  /** Runs a SPARQL update, all of it or nothing. In a store directory, it is on the disk when this resolves. */
  update(update: string, options: UpdateOptions = {}): Promise<ChangeReport> {
    return this.#change(options, (changes, pace, turn) => changes.update(update, options, pace, turn));
  }

  /** Adds documents or quads, or replaces graphs by them, with the guarantees of `update`. */
  load(input: LoadInput, options: LoadOptions = {}): Promise<ChangeReport> {
    return this.#change(options, (changes, pace) => changes.load(input, options, pace));
  }

  /**
   * Reasons again if data waits, or if the options or the version of oxowl are not those of the last time. An attached
   * store is first read again, for the changes that were made to it directly.
   */
  refresh(options: RefreshOptions = {}): Promise<ChangeReport> {
    return this.#change(options, (changes, pace) => changes.refresh(options, pace));
  }

  /** Whether opening its store directory again would give a newer state. */
  async isStale(): Promise<boolean> {
    return (await this.#state.home?.isStale?.()) ?? false;
  }

  /** The inferred triples, in the graph `urn:oxowl:inferred` or that of their context. */
  materialize(options: MaterializeOptions = {}): Promise<Materialization & { readonly quads: Iterable<RDF.Quad> }> {
    return this.#inTurn(options, async (pace) => {
      const { terms } = this.#revision;
      const tables = await outputOf(this.#revision, options, 'quads', pace);
      return { ...this.#report(tables), quads: { [Symbol.iterator]: () => rdfQuads(terms, tables) } };
    });
  }

  /** Writes the inferred triples. If it fails, an existing file stays as it was. */
  write(destination: Destination, options: WriteOptions = {}): Promise<Materialization> {
    return this.#inTurn(options, async (pace) => {
      const revision = this.#revision;
      const hasContexts = revision.contexts.length > 0;
      const format = formatFor(destination, options.format, hasContexts ? 'nq' : 'nt');
      const as = format === 'nt' || format === 'ttl' ? 'triples' : 'quads';
      const tables = await outputOf(revision, options, as, pace);
      await writeTables(
        { terms: revision.terms, prefixes: revision.notes.prefixes },
        tables,
        format,
        destination,
        pace,
      );
      const message = `${format} has no graphs, so what the contexts conclude is mixed; write nq or trig, or choose one with --context`;
      const mixed = hasContexts && as === 'triples' ? [{ code: 'mixed-contexts', message, incomplete: false }] : [];
      return this.#report(tables, mixed);
    });
  }

  /** Makes the inferred graph of an external store hold the inferred triples. If it fails, the old ones stay. */
  publish(endpoint: Endpoint, options: MaterializeOptions = {}): Promise<Materialization> {
    return this.#inTurn(options, async (pace) => {
      const { publish } = await import('./publishing.js');
      const { tables, warnings } = await publish(this.#revision, this.#origin, endpoint, options, pace);
      return this.#report(tables, warnings);
    });
  }

  /** Whether the input is consistent, each context included, and its defaults have an extension. */
  check(options?: CallOptions): Promise<Consistency> {
    return this.#inTurn(options, (pace) => check(this.#viewpoint, pace));
  }

  /**
   * Whether every statement of the conclusion follows. A blank node in it means "something". Statements in the graph
   * of a context are asked of that context.
   */
  entails(conclusion: Conclusion, options: EntailsOptions = {}): Promise<Entailment> {
    return this.#inTurn(options, async (pace) => {
      const { entailsIn } = await import('./services/entailment.js');
      const question = await this.#questions(this.#viewpoint.division.rest).conclusion(conclusion, pace);
      return entailsIn(this.#viewpoint, question, options.typically ?? false, pace);
    });
  }

  /**
   * Minimal sets of statements from which a triple follows. It is a quad, or Turtle in the input's prefixes. Without a
   * triple: minimal sets that contradict each other.
   */
  explain(triple?: RDF.BaseQuad | string, options: ExplainOptions = {}): Promise<Explanations> {
    return this.#inTurn(options, async (pace) => {
      const { max = 1 } = options;
      demand(Number.isInteger(max) && max > 0, 'max must be a whole number above 0');
      const { explainContradictions, explainTriple } = await import('./services/explain.js');
      const whole = this.#viewpoint;
      if (triple === undefined) return explainContradictions(whole, max, pace);
      const graph = typeof triple === 'string' || !triple?.graph ? undefined : whole.dataset.terms.find(triple.graph);
      const viewpoint = graph !== undefined && whole.contexts.includes(graph) ? whole.focusOn(graph) : whole;
      return explainTriple(viewpoint, (reasoning) => this.#questions(reasoning).triple(triple, pace), max, pace);
    });
  }

  /** Every finding about the keys, and every contradiction. It goes by strict knowledge. */
  validate(options?: CallOptions): Promise<ValidationReport> {
    return this.#inTurn(options, (pace) => validate(this.#viewpoint, pace));
  }

  /** The defaults, which go before which, and their ties. */
  defaults(options?: CallOptions): Promise<DefaultsReport> {
    return this.#inTurn(options, (pace) => reportOnDefaults(this.#viewpoint, pace));
  }

  /** The parts into which the schema and the data split. Each can be reasoned about by itself. */
  decompose(options: DecomposeOptions = {}): Promise<Decomposition> {
    return this.#inTurn(options, async (pace) => {
      const { parts = 8 } = options;
      demand(Number.isInteger(parts) && parts > 0, 'parts must be a whole number above 0');
      return (await import('./services/decompose.js')).decompose(this.#viewpoint, parts, pace);
    });
  }

  /** The hierarchy of the named classes. */
  classify(options?: CallOptions): Promise<Taxonomy> {
    return this.#ask(options, async ({ reasoner, dataset }, pace) =>
      taxonomyOf(dataset.terms, await reasoner.classify(pace), OWL.Thing, pace),
    );
  }

  /** The hierarchies of the object properties and the data properties. */
  classifyProperties(options?: CallOptions): Promise<{ readonly object: Taxonomy; readonly data: Taxonomy }> {
    return this.#ask(options, async ({ reasoner, dataset }, pace) => {
      const { object, data } = await reasoner.classifyProperties(pace);
      return {
        object: await taxonomyOf(dataset.terms, object, OWL.topObjectProperty, pace),
        data: await taxonomyOf(dataset.terms, data, OWL.topDataProperty, pace),
      };
    });
  }

  /** The named classes that can have no instance, each as soon as it is found. */
  async *unsatisfiableClasses(options?: CallOptions): AsyncIterable<RDF.NamedNode> {
    const pace = startPace(options);
    let names: RDF.NamedNode[] | undefined;
    let next = 0;
    const findNext = async ({ reasoner, ontology, dataset }: Reasoning): Promise<RDF.NamedNode | undefined> => {
      names ??= sortedIris(dataset.terms, ontology.signature.classes);
      while (next < names.length) {
        if (pace.due(64)) await pace.breathe();
        const name = names[next++];
        if (!(await reasoner.isSatisfiable(dataset.terms.iri(name.value), pace))) return name;
      }
      return undefined;
    };
    for (;;) {
      const name = await this.#state.queue.run(pace, () => this.#viewpoint.whenConsistent(pace, findNext));
      if (!name) return;
      yield name;
    }
  }

  /** Whether a class can have an instance. */
  isSatisfiable(description: ClassDescription, options?: CallOptions): Promise<boolean> {
    return this.#askClasses(options, (classes, pace) => classes.isSatisfiable(description, pace));
  }

  isSubClassOf(subclass: ClassDescription, superclass: ClassDescription, options?: CallOptions): Promise<boolean> {
    return this.#askClasses(options, (classes, pace) => classes.isSubClassOf(subclass, superclass, pace));
  }

  isInstanceOf(
    individual: RDF.NamedNode | RDF.BlankNode | string,
    description: ClassDescription,
    options?: CallOptions,
  ): Promise<boolean> {
    return this.#askClasses(options, (classes, pace) => classes.isInstanceOf(individual, description, pace));
  }

  /** The individuals of the input that belong to a class, strictly or by default. */
  instancesOf(description: ClassDescription, options?: CallOptions): Promise<(RDF.NamedNode | RDF.BlankNode)[]> {
    return this.#askClasses(options, (classes, pace) => classes.instancesOf(description, pace));
  }

  /** Each individual, with its most specific classes. */
  realize(options?: CallOptions): Promise<Realization[]> {
    return this.#askClasses(options, (classes, pace) => classes.realize(pace));
  }

  /** Gives up the writer's lock, and frees the memory and the threads that queries took. A later query takes those again. */
  close(): Promise<void> {
    const { queue, engine, home } = this.#state;
    return queue.change(startPace(), async () => {
      engine.close();
      if (!this.#context) await home?.close?.();
    });
  }

  get #revision(): Revision {
    const { revision } = this.#state;
    return this.#context ? revision.inContext(this.#context) : revision;
  }

  get #viewpoint(): Viewpoint {
    return this.#revision.viewpoint;
  }

  get #warnings(): Warning[] {
    return [...((!this.#context && this.#state.home?.warnings) || []), ...this.#revision.warnings];
  }

  #report(tables: readonly QuadTable[], more: readonly Warning[] = []): Materialization {
    return reportOn(this.#revision, tables, [...this.#warnings, ...more]);
  }

  async #inTurn<T>(options: CallOptions | undefined, call: (pace: Pace) => Promise<T>): Promise<T> {
    const pace = startPace(options);
    return this.#state.queue.run(pace, () => call(pace));
  }

  async #change(
    options: CallOptions,
    call: (changes: Changes, pace: Pace, turn: Turn) => Promise<ChangeReport>,
  ): Promise<ChangeReport> {
    const pace = startPace(options);
    demand(!this.#context, 'a context is changed through the whole knowledge base, with GRAPH');
    return this.#state.queue.change(pace, async (turn) => {
      this.#changes ??= new (await import('./changes/changes.js')).Changes(this.#state);
      return call(this.#changes, pace, turn);
    });
  }

  #ask<T>(options: CallOptions | undefined, call: (reasoning: Reasoning, pace: Pace) => Promise<T>): Promise<T> {
    return this.#inTurn(options, (pace) => this.#viewpoint.whenConsistent(pace, (main) => call(main, pace)));
  }

  #askClasses<T>(
    options: CallOptions | undefined,
    call: (classes: ClassServices, pace: Pace) => Promise<T>,
  ): Promise<T> {
    return this.#ask(options, (reasoning, pace) =>
      call(new ClassServices(reasoning, this.#questions(reasoning)), pace),
    );
  }

  #questions(reasoning: Reasoning): Questions {
    return new Questions(reasoning, this.#state.input);
  }
}
