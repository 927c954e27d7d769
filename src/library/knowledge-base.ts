import type * as RDF from '@rdfjs/types';
import { wrap } from 'asynciterator';
import type { Pace } from '../base/pace.js';
import type { Warning } from '../base/warning.js';
import { Dataset } from '../rdf/dataset.js';
import { OWL } from '../rdf/vocabulary.js';
import { QueryEngine } from '../sparql/query-engine.js';
import { QueryText } from '../sparql/query-text.js';
import type { QueryResult } from '../sparql/results.js';
import { QuadMatcher } from '../store/quad-matcher.js';
import {
  type ClassDescription,
  type Conclusion,
  type Consistency,
  completenessOf,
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
import { tablesFor, writeTables } from './output.js';
import { Questions } from './questions.js';
import { readInput } from './read-input.js';
import { Reasoning } from './reasoning.js';
import { sortedIris, taxonomyOf } from './taxonomy.js';

export interface QueryOptions extends CallOptions {
  /** What errors call the query, such as the name of its file. */
  readonly name?: string;
}

export interface MaterializeOptions extends CallOptions {
  /** Gives the asserted statements too. */
  readonly all?: boolean;
}

export interface ExplainOptions extends CallOptions {
  /** How many different explanations to look for. By default, one. */
  readonly max?: number;
}

export interface WriteOptions extends MaterializeOptions {
  /** By default the file's extension tells, or else it is N-Triples. */
  readonly format?: Format;
}

/**
 * Statements, and everything that follows from them. Reasoning happens when a call first needs it, and is remembered.
 * Calls may overlap: they take turns. All but `check`, `entails`, `validate` and `explain()` reject if the input is
 * inconsistent.
 */
export class KnowledgeBase implements RDF.Source {
  readonly #reasoning: Reasoning;
  readonly #questions: Questions;
  readonly #classes: ClassServices;
  readonly #engine: QueryEngine;
  readonly #base: string | undefined;
  readonly #queue = new CallQueue();
  #matcher: QuadMatcher | undefined;

  private constructor(reasoning: Reasoning, { base, allowHosts }: OpenOptions) {
    this.#reasoning = reasoning;
    this.#questions = new Questions(reasoning, { base, allowHosts });
    this.#classes = new ClassServices(reasoning, this.#questions);
    this.#engine = new QueryEngine((pace) => reasoning.closure(pace));
    this.#base = base;
  }

  static async open(options: OpenOptions): Promise<KnowledgeBase> {
    demand(typeof options === 'object' && options, 'open takes { files }, { store } or { quads }');
    checkReasoningOptions(options);
    const pace = startPace(options);
    const dataset = new Dataset();
    const warnings = await readInput(dataset, options, pace);
    return new KnowledgeBase(new Reasoning(dataset, warnings, options), options);
  }

  /** How many statements were read. */
  get size(): number {
    return this.#reasoning.dataset.quads.size;
  }

  /** The prefixes that queries and Turtle snippets may use without declaring them. */
  get prefixes(): ReadonlyMap<string, string> {
    return this.#reasoning.prefixes;
  }

  /** What was noticed so far. Reasoning may add to it, so read it after the call that it is about. */
  get warnings(): readonly Warning[] {
    return completenessOf(this.#reasoning.warnings).warnings;
  }

  /** False if something had to be left out: what was found still holds, but more may follow. */
  get complete(): boolean {
    return completenessOf(this.#reasoning.warnings).complete;
  }

  /** With `keepGoing`, the statements that are not reasoned from. Read it after the call that it is about. */
  get setAside(): readonly InputStatement[] {
    return this.#reasoning.setAside;
  }

  /** Answers a SPARQL query over the asserted and inferred triples. */
  query(query: string, options: QueryOptions = {}): Promise<QueryResult> {
    return this.#inTurn(options, (pace) => {
      demand(typeof query === 'string', 'the query must be a string');
      const text = new QueryText(query, options.name ?? 'query', this.#base, this.prefixes);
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
      const closure = await this.#reasoning.closure(pace);
      const tables = [...(await closure.defaultGraph(pace)), ...(await closure.namedGraphs(pace))];
      this.#matcher ??= new QuadMatcher(closure.dataset.terms, tables);
      return this.#matcher.match([subject, predicate, object, graph]);
    });
    return wrap(quads);
  }

  /** The inferred triples, in the graph `urn:oxowl:inferred`. */
  materialize(options: MaterializeOptions = {}): Promise<Materialization & { readonly quads: Iterable<RDF.Quad> }> {
    return this.#inTurn(options, async (pace) => {
      const closure = await this.#reasoning.closure(pace);
      const tables = await tablesFor(closure, options.all ?? false, true, pace);
      const quads = { [Symbol.iterator]: () => new QuadMatcher(closure.dataset.terms, tables).match() };
      return { ...this.#reasoning.report(tables[tables.length - 1]), quads };
    });
  }

  /** Writes the inferred triples. If it fails, an existing file stays as it was. */
  write(destination: Destination, options: WriteOptions = {}): Promise<Materialization> {
    return this.#inTurn(options, async (pace) => {
      const format = formatFor(destination, options.format);
      const closure = await this.#reasoning.closure(pace);
      const tables = await tablesFor(closure, options.all ?? false, format !== 'nt' && format !== 'ttl', pace);
      await writeTables(closure, tables, format, destination, pace);
      return this.#reasoning.report(tables[tables.length - 1]);
    });
  }

  /** Whether the input is consistent. */
  check(options?: CallOptions): Promise<Consistency> {
    return this.#inTurn(options, async (pace) => {
      const { reasoner, ontology } = this.#reasoning.whole;
      const isConsistent = await reasoner.isConsistent(pace);
      const rest = completenessOf(this.#reasoning.warnings);
      if (!isConsistent) {
        const why = await (await this.#reasoning.audit(ontology)).whyInconsistent(reasoner, pace);
        return { answer: 'inconsistent', ...why, ...rest };
      }
      if (rest.complete) return { answer: 'consistent', ...rest };
      return { answer: 'unknown', reason: 'no contradiction was found, but part of the input was left out', ...rest };
    });
  }

  /** Whether every statement of the conclusion follows. A blank node in it means "something". */
  entails(conclusion: Conclusion, options?: CallOptions): Promise<Entailment> {
    return this.#inTurn(options, async (pace) => {
      const { entails } = await import('../reasoner/entailment/entails.js');
      await this.#reasoning.settle(pace);
      const { ontology } = this.#reasoning;
      const question = await this.#questions.conclusion(conclusion, pace);
      const { answer, reason, warnings } = await entails(ontology, question, pace);
      const all = [...ontology.warnings, ...this.#reasoning.setAsideWarnings, ...question.warnings, ...warnings];
      return { answer, reason, ...completenessOf(all) };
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
      if (triple === undefined) return explainContradictions(this.#reasoning, max, pace);
      return explainTriple(this.#reasoning, await this.#questions.triple(triple, pace), max, pace);
    });
  }

  /** Every finding about the keys, and every contradiction. */
  validate(options?: CallOptions): Promise<ValidationReport> {
    return this.#inTurn(options, async (pace) => {
      const report = await (await this.#reasoning.audit(this.#reasoning.whole.ontology)).validate(pace);
      if (report.conforms) this.#reasoning.checkStrictness(report.warnings);
      return report;
    });
  }

  /** The hierarchy of the named classes. */
  classify(options?: CallOptions): Promise<Taxonomy> {
    const { dataset } = this.#reasoning;
    return this.#ask(options, async (pace) =>
      taxonomyOf(dataset.terms, await this.#reasoning.reasoner.classify(pace), OWL.Thing, pace),
    );
  }

  /** The hierarchies of the object properties and the data properties. */
  classifyProperties(options?: CallOptions): Promise<{ readonly object: Taxonomy; readonly data: Taxonomy }> {
    const { dataset } = this.#reasoning;
    return this.#ask(options, async (pace) => {
      const { object, data } = await this.#reasoning.reasoner.classifyProperties(pace);
      return {
        object: await taxonomyOf(dataset.terms, object, OWL.topObjectProperty, pace),
        data: await taxonomyOf(dataset.terms, data, OWL.topDataProperty, pace),
      };
    });
  }

  /** The named classes that can have no instance, each as soon as it is found. */
  async *unsatisfiableClasses(options?: CallOptions): AsyncIterable<RDF.NamedNode> {
    const pace = startPace(options);
    const { ontology, dataset } = this.#reasoning;
    const names = sortedIris(dataset.terms, ontology.signature.classes);
    let next = 0;
    const findNext = async (): Promise<RDF.NamedNode | undefined> => {
      while (next < names.length) {
        if (pace.due(64)) await pace.breathe();
        const name = names[next++];
        if (!(await this.#reasoning.reasoner.isSatisfiable(dataset.terms.iri(name.value), pace))) return name;
      }
      return undefined;
    };
    for (;;) {
      const name = await this.#queue.run(pace, () => this.#reasoning.whenConsistent(pace, findNext));
      if (!name) return;
      yield name;
    }
  }

  /** Whether a class can have an instance. */
  isSatisfiable(description: ClassDescription, options?: CallOptions): Promise<boolean> {
    return this.#ask(options, (pace) => this.#classes.isSatisfiable(description, pace));
  }

  isSubClassOf(subclass: ClassDescription, superclass: ClassDescription, options?: CallOptions): Promise<boolean> {
    return this.#ask(options, (pace) => this.#classes.isSubClassOf(subclass, superclass, pace));
  }

  isInstanceOf(
    individual: RDF.NamedNode | RDF.BlankNode | string,
    description: ClassDescription,
    options?: CallOptions,
  ): Promise<boolean> {
    return this.#ask(options, (pace) => this.#classes.isInstanceOf(individual, description, pace));
  }

  /** The individuals of the input that must belong to a class. */
  instancesOf(description: ClassDescription, options?: CallOptions): Promise<(RDF.NamedNode | RDF.BlankNode)[]> {
    return this.#ask(options, (pace) => this.#classes.instancesOf(description, pace));
  }

  /** Each individual, with its most specific classes. */
  realize(options?: CallOptions): Promise<Realization[]> {
    return this.#ask(options, (pace) => this.#classes.realize(pace));
  }

  /** Frees the memory and the thread that queries took. A later query takes them again. */
  close(): Promise<void> {
    return this.#inTurn({}, async () => this.#engine.close());
  }

  async #inTurn<T>(options: CallOptions | undefined, call: (pace: Pace) => Promise<T>): Promise<T> {
    const pace = startPace(options);
    return this.#queue.run(pace, () => call(pace));
  }

  #ask<T>(options: CallOptions | undefined, call: (pace: Pace) => Promise<T>): Promise<T> {
    return this.#inTurn(options, (pace) => this.#reasoning.whenConsistent(pace, () => call(pace)));
  }
}
