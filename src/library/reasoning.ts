import { OxowlError } from '../base/errors.js';
import type { Pace } from '../base/pace.js';
import type { Warning } from '../base/warning.js';
import { Triples } from '../owl/mapping/triples.js';
import { type Ontology, subjectOf, within } from '../owl/ontology.js';
import { OntologyReader, type ReadOptions } from '../owl/read-ontology.js';
import type { Dataset } from '../rdf/dataset.js';
import type { Inconsistency } from '../reasoner/explanation/inconsistency.js';
import type { Conclusions, Contexts, Defeasible, Grounds, Remainder } from '../reasoner/extension-points.js';
import { Reasoner } from '../reasoner/reasoner.js';
import type { Facts } from '../reasoner/results.js';
import { withUniqueNames } from '../reasoner/unique-names.js';
import { Closure } from '../statements/closure/closure.js';
import { BUILT_IN_PLUGINS, firstAnswer } from './built-in-plugins.js';
import type { ReasoningOptions, RevisionOptions } from './options.js';

export function readOptionsOf({ plugins, keys, rules }: ReasoningOptions): ReadOptions {
  return { builtIn: BUILT_IN_PLUGINS, plugins, keys, rules };
}

/** What is known about one ontology: a context, or all the other graphs. Calls must come one at a time. */
export class Reasoning implements Grounds {
  /** The reasoner for all of its input, whatever is set aside. A context has one once its bridges were followed. */
  whole: Reasoner | undefined;
  /** The other contexts that it depends on. */
  sources: readonly Reasoning[] = [];
  /** With `keepGoing`, why this context is inconsistent. */
  contradiction: string | undefined;
  remainder: Remainder | undefined;
  /** What the defaults conclude, and a reasoner for that. */
  withDefaults: { readonly conclusions: Conclusions; readonly reasoner: Reasoner } | undefined;
  /** The closure, and the warnings about its merged individuals. */
  closed: { readonly closure: Closure; readonly warnings: readonly Warning[] } | undefined;

  constructor(
    readonly input: Ontology,
    readonly options: RevisionOptions,
  ) {
    if (input.context === undefined) this.whole = this.reasonerFor(input);
  }

  /** The reasoner for the strict knowledge. It changes when `settle` sets statements aside. */
  get reasoner(): Reasoner {
    return this.remainder?.reasoner ?? (this.whole as Reasoner);
  }

  get defeasible(): Defeasible | undefined {
    return firstAnswer((plugin) => plugin.defeasible?.(this.input, this.options));
  }

  /** With `keepGoing`, sets aside whatever makes the input inconsistent. */
  async settle(pace: Pace): Promise<void> {
    const { reasoner } = this;
    if (!this.options.keepGoing || this.remainder || (await reasoner.isConsistent(pace))) return;
    this.remainder = await firstAnswer((plugin) => plugin.setAside?.(reasoner, pace))?.catch((cause: unknown) => {
      if (this.input.context === undefined || !(cause instanceof OxowlError) || cause.code !== 'inconsistent')
        throw cause;
      throw new OxowlError('inconsistent', within(this.input, cause.message), { cause });
    });
  }

  /** Gives the reasoner for the strict knowledge, and rejects if that is inconsistent. */
  async strict(pace: Pace): Promise<Reasoner> {
    await this.settle(pace);
    if (await this.reasoner.isConsistent(pace)) return this.reasoner;
    throw new OxowlError(
      'inconsistent',
      `${subjectOf(this.input)} is inconsistent: ${(await this.whyInconsistent(pace)).reason}`,
    );
  }

  /** The input must have been found inconsistent. Most runs never load this code. */
  async whyInconsistent(pace: Pace): Promise<Inconsistency> {
    return (await import('../reasoner/explanation/inconsistency.js')).whyInconsistent(this.whole as Reasoner, pace);
  }

  /** The reasoner for the strict knowledge with what its defaults conclude. Only its facts count, not its hierarchies. */
  async typical(pace: Pace): Promise<Reasoner> {
    const strict = await this.strict(pace);
    return this.defeasible ? (await this.concluded(pace)).reasoner : strict;
  }

  /** There must be defaults, and the strict knowledge must be consistent. */
  async concluded(pace: Pace): ReturnType<Grounds['concluded']> {
    if (this.withDefaults) return this.withDefaults;
    const conclusions = await (this.defeasible as Defeasible).conclude(this, pace);
    this.withDefaults = { conclusions, reasoner: this.reasonerFor(conclusions.ontology) };
    return this.withDefaults;
  }

  /** Rejects if the defaults have no extension, even where `keepGoing` goes past that. */
  async requireExtension(pace: Pace): Promise<void> {
    await this.typical(pace);
    if (this.withDefaults?.conclusions.failure) throw this.withDefaults.conclusions.failure;
  }

  /** The strict hierarchies, and the facts with defaults. */
  async closure(pace: Pace): Promise<Closure> {
    if (this.closed) return this.closed.closure;
    const facts = await (await this.typical(pace)).realize(pace);
    const closure = await this.closureOf(facts, pace);
    const review = firstAnswer(({ groupReview }) => groupReview);
    const isUnusual = review && closure.groups.some(({ length }) => length >= review.least);
    const warnings = isUnusual ? await review.warn(this.reasoner.ontology, facts, closure.groups) : [];
    this.closed = { closure, warnings };
    return closure;
  }

  /** The closure without defaults. */
  async strictClosure(pace: Pace): Promise<Closure> {
    return this.closureOf(await this.reasoner.realize(pace), pace);
  }

  private closureOf(facts: Facts, pace: Pace): Promise<Closure> {
    return Closure.of(this.reasoner.ontology, this.reasoner, facts, this.options, pace);
  }

  private reasonerFor(ontology: Ontology): Reasoner {
    return new Reasoner(
      ontology,
      firstAnswer((plugin) => plugin.runner?.(this.options)),
    );
  }
}

/** Reads the input as OWL: first all that is outside the contexts, which gets the `warnings`, and then each context. */
export function readReasonings(
  dataset: Dataset,
  warnings: readonly Warning[],
  options: RevisionOptions,
): { dataset: Dataset; all: Reasoning[]; contexts?: Contexts } {
  const assume = (ontology: Ontology): Ontology => (options.uniqueNames ? withUniqueNames(ontology) : ontology);
  const reader = new OntologyReader(new Triples(dataset), readOptionsOf(options));
  const contexts = firstAnswer((plugin) => plugin.split?.(reader, assume));
  const rest = contexts?.rest ?? reader.read().ontology;
  const ontologies = [assume({ ...rest, warnings: [...warnings, ...rest.warnings] }), ...(contexts?.ontologies ?? [])];
  return { dataset, all: ontologies.map((ontology) => new Reasoning(ontology, options)), contexts };
}
