import type * as RDF from '@rdfjs/types';
import { wrap } from 'asynciterator';
import type { Pace } from '../base/pace.js';
import type { Warning } from '../base/warning.js';
import { Dataset } from '../rdf/dataset.js';
import type { QuadTable } from '../rdf/quad-table.js';
import { DEFAULTS_GRAPH_IRI, OWL } from '../rdf/vocabulary.js';
import { QueryEngine } from '../sparql/query-engine.js';
import { QueryText } from '../sparql/query-text.js';
import type { QueryResult } from '../sparql/results.js';
import { QuadMatcher } from '../store/quad-matcher.js';
import {
  type ClassDescription,
  type Conclusion,
  type Consistency,
  completenessOf,
  type DefaultsReport,
  type Entailment,
  type Explanations,
  type InputStatement,
  type Materialization,
  type Realization,
  type Taxonomy,
  type ValidationReport,
} from './answers.js';
import { CallQueue } from './call-queue.js';
import { ClassServices } from './class-services.js';
import { type Destination, type Format, formatFor } from './formats.js';
import { type CallOptions, checkReasoningOptions, demand, type OpenOptions, startPace } from './options.js';
import { writeTables } from './output.js';
import { prefixesOf, Questions } from './questions.js';
import { readInput } from './read-input.js';
import type { Reasoning } from './reasoning.js';
import { sortedIris, taxonomyOf } from './taxonomy.js';
import { check, reportOnDefaults, validate } from './verdicts.js';
import { Division, Viewpoint } from './viewpoint.js';

export interface QueryOptions extends CallOptions {
  /** What errors call the query, such as the name of its file. */
  readonly name?: string;
}

export interface MaterializeOptions extends CallOptions {
  /** Gives the asserted statements too. */
  readonly all?: boolean;
  /** Gives only the triples that rest on a default, in the graph `urn:oxowl:defaults` or that of their context. */
  readonly onlyDefaults?: boolean;
}

export interface EntailsOptions extends CallOptions {
  /** Applies the defaults, and reads `C rdfs:subClassOf D` as "a fresh instance of C is a D". */
  readonly typically?: boolean;
}

export interface ExplainOptions extends CallOptions {
  /** How many different explanations to look for. By default, one. */
  readonly max?: number;
}

export interface WriteOptions extends MaterializeOptions {
  /** By default the file's extension tells, or else it is N-Triples, or N-Quads if there are contexts. */
  readonly format?: Format;
}

/**
 * Statements, and everything that follows from them. Reasoning happens when a call first needs it, and is remembered.
 * Calls may overlap: they take turns. All but `check`, `entails`, `validate` and `explain()` reject if the input is
 * inconsistent.
 */
export class KnowledgeBase implements RDF.Source {
  readonly #viewpoint: Viewpoint;
  readonly #engine: QueryEngine;
  readonly #input: Pick<OpenOptions, 'base' | 'allowHosts'>;
  readonly #queue: CallQueue;
  #matcher: QuadMatcher | undefined;

  private constructor(viewpoint: Viewpoint, { base, allowHosts }: OpenOptions, queue = new CallQueue()) {
    this.#viewpoint = viewpoint;
    this.#engine = new QueryEngine((pace) => viewpoint.graphs(pace));
    this.#input = { base, allowHosts };
    this.#queue = queue;
  }

  static async open(options: OpenOptions): Promise<KnowledgeBase> {
    demand(typeof options === 'object' && options, 'open takes { files }, { store } or { quads }');
    checkReasoningOptions(options);
    const pace = startPace(options);
    const dataset = new Dataset();
    const warnings = await readInput(dataset, options, pace);
    return new KnowledgeBase(new Viewpoint(new Division(dataset, warnings, options)), options);
  }

  /** How many statements were read. */
  get size(): number {
    return this.#viewpoint.dataset.quads.size;
  }

  /** The prefixes that queries and Turtle snippets may use without declaring them. */
  get prefixes(): ReadonlyMap<string, string> {
    return prefixesOf(this.#viewpoint.dataset);
  }

  /** What was noticed so far. Reasoning may add to it, so read it after the call that it is about. */
  get warnings(): readonly Warning[] {
    return completenessOf(this.#viewpoint.warnings).warnings;
  }

  /** False if something had to be left out: what was found still holds, but more may follow. */
  get complete(): boolean {
    return completenessOf(this.#viewpoint.warnings).complete;
  }

  /** With `keepGoing`, the statements that are not reasoned from. Read it after the call that it is about. */
  get setAside(): readonly InputStatement[] {
    return this.#viewpoint.setAside;
  }

  /** The named graphs that are contexts. */
  get contexts(): readonly (RDF.NamedNode | RDF.BlankNode)[] {
    const { dataset, contexts } = this.#viewpoint;
    return contexts.map((name) => dataset.terms.term(name) as RDF.NamedNode | RDF.BlankNode);
  }

  /** The knowledge base of one context, with what bridges bring to it. The two share their reasoning. */
  inContext(name: RDF.NamedNode | RDF.BlankNode | string): Promise<KnowledgeBase> {
    return this.#inTurn({}, async (pace) => {
      const context = await this.#questions(this.#viewpoint.division.rest).individual(name, pace, 'context');
      return new KnowledgeBase(this.#viewpoint.focusOn(context), this.#input, this.#queue);
    });
  }

  /** Answers a SPARQL query over the asserted and inferred triples. */
  query(query: string, options: QueryOptions = {}): Promise<QueryResult> {
    return this.#inTurn(options, (pace) => {
      demand(typeof query === 'string', 'the query must be a string');
      const text = new QueryText(query, options.name ?? 'query', this.#input.base, this.prefixes);
      return this.#engine.run(text, options.signal !== undefined || options.timeout !== undefined, pace);
    });
  }

  /** The quads that a query sees: in the default graph, in the input's named graphs, and in the inferred graph. */
  match(
    subject?: RDF.Term | null,
    predicate?: RDF.Term | null,
    object?: RDF.Term | null,
    graph?: RDF.Term | null,
  ): RDF.Stream & AsyncIterable<RDF.Quad> {
    const quads = this.#inTurn({}, async (pace) => {
      const graphs = await this.#viewpoint.graphs(pace);
      const { terms } = graphs.dataset;
      this.#matcher ??= new QuadMatcher(terms, [
        ...(await graphs.defaultGraph(pace)),
        ...(await graphs.namedGraphs(pace)),
      ]);
      if (graph?.termType === 'NamedNode' && graph.value === DEFAULTS_GRAPH_IRI) {
        return new QuadMatcher(terms, [await graphs.defaultsGraph(pace)]).match([subject, predicate, object]);
      }
      return this.#matcher.match([subject, predicate, object, graph]);
    });
    return wrap(quads);
  }

  /** The inferred triples, in the graph `urn:oxowl:inferred` or that of their context. */
  materialize(options: MaterializeOptions = {}): Promise<Materialization & { readonly quads: Iterable<RDF.Quad> }> {
    return this.#inTurn(options, async (pace) => {
      const tables = await this.#output(options, 'quads', pace);
      const quads = { [Symbol.iterator]: () => new QuadMatcher(this.#viewpoint.dataset.terms, tables).match() };
      return { ...this.#viewpoint.report(tables[tables.length - 1]), quads };
    });
  }

  /** Writes the inferred triples. If it fails, an existing file stays as it was. */
  write(destination: Destination, options: WriteOptions = {}): Promise<Materialization> {
    return this.#inTurn(options, async (pace) => {
      const viewpoint = this.#viewpoint;
      const hasContexts = viewpoint.contexts.length > 0;
      const format = formatFor(destination, options.format, hasContexts ? 'nq' : 'nt');
      const as = format === 'nt' || format === 'ttl' ? 'triples' : 'quads';
      const tables = await this.#output(options, as, pace);
      await writeTables(viewpoint.dataset, tables, format, destination, pace);
      const message = `${format} has no graphs, so what the contexts conclude is mixed; write nq or trig, or choose one with --context`;
      const mixed = hasContexts && as === 'triples' ? [{ code: 'mixed-contexts', message, incomplete: false }] : [];
      return viewpoint.report(tables[tables.length - 1], mixed);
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
      const { entailsIn } = await import('./entailment.js');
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
      const { explainContradictions, explainTriple } = await import('./explain.js');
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
      const name = await this.#queue.run(pace, () => this.#viewpoint.whenConsistent(pace, findNext));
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

  /** Frees the memory and the thread that queries took. A later query takes them again. */
  close(): Promise<void> {
    return this.#inTurn({}, async () => this.#engine.close());
  }

  async #inTurn<T>(options: CallOptions | undefined, call: (pace: Pace) => Promise<T>): Promise<T> {
    const pace = startPace(options);
    return this.#queue.run(pace, () => call(pace));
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
    return new Questions(reasoning, this.#input);
  }

  async #output({ all, onlyDefaults }: MaterializeOptions, as: 'quads' | 'triples', pace: Pace): Promise<QuadTable[]> {
    demand(!(all && onlyDefaults), 'all and onlyDefaults exclude each other');
    return (await this.#viewpoint.graphs(pace)).output(all ? 'all' : onlyDefaults ? 'defaults' : 'inferred', as, pace);
  }
}
