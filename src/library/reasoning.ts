import { OxowlError } from '../base/errors.js';
import type { Pace } from '../base/pace.js';
import type { Warning } from '../base/warning.js';
import type { Ontology } from '../owl/ontology.js';
import { readOntology } from '../owl/read-ontology.js';
import type { Dataset } from '../rdf/dataset.js';
import type { QuadTable } from '../rdf/quad-table.js';
import { NAMESPACES } from '../rdf/vocabulary.js';
import { Reasoner } from '../reasoner/reasoner.js';
import { Closure } from '../store/closure.js';
import { completenessOf, type Materialization } from './answers.js';
import { BUILT_IN_PLUGINS } from './built-in-plugins.js';
import { describeInconsistency } from './inconsistency.js';
import type { ReasoningOptions } from './options.js';

/** One dataset with its ontology and its reasoner: what the services share. Calls must come one at a time. */
export class Reasoning {
  readonly ontology: Ontology;
  readonly reasoner: Reasoner;
  private closed: Closure | undefined;

  constructor(
    readonly dataset: Dataset,
    readingWarnings: readonly Warning[],
    private readonly options: ReasoningOptions,
  ) {
    this.ontology = this.read(dataset, readingWarnings);
    this.reasoner = new Reasoner(this.ontology);
  }

  get warnings(): Warning[] {
    return [...this.ontology.warnings, ...this.reasoner.warnings];
  }

  /** The prefixes that the input declared, and the standard ones. */
  get prefixes(): Map<string, string> {
    return new Map([...Object.entries(NAMESPACES), ...this.dataset.prefixes]);
  }

  /** Reads a question that shares the dictionary, with the same plugins and the same meaning for each name. */
  readQuestion(question: Dataset, readingWarnings: readonly Warning[] = []): Ontology {
    return this.read(question, readingWarnings, this.ontology.signature);
  }

  /** Runs work that has no meaning for an inconsistent ontology, and that `strict` forbids for an incomplete one. */
  async whenConsistent<T>(pace: Pace, work: () => Promise<T>): Promise<T> {
    if (!(await this.reasoner.isConsistent(pace))) {
      const reason = describeInconsistency(this.dataset, this.reasoner);
      throw new OxowlError('inconsistent', `the input is inconsistent: ${reason}`);
    }
    this.checkStrictness();
    const result = await work();
    this.checkStrictness();
    return result;
  }

  closure(pace: Pace): Promise<Closure> {
    return this.whenConsistent(pace, async () => {
      this.closed ??= await Closure.of(this.ontology, this.reasoner, this.options, pace);
      return this.closed;
    });
  }

  report(inferred: QuadTable): Materialization {
    return { asserted: this.dataset.quads.size, inferred: inferred.size, ...completenessOf(this.warnings) };
  }

  private read(dataset: Dataset, warnings: readonly Warning[], signature?: Ontology['signature']): Ontology {
    const { plugins = [], keys } = this.options;
    const ontology = readOntology(dataset, { plugins: [...BUILT_IN_PLUGINS, ...plugins], keys, signature });
    return { ...ontology, warnings: [...warnings, ...ontology.warnings] };
  }

  private checkStrictness(): void {
    const gaps = this.options.strict ? this.warnings.filter(({ incomplete }) => incomplete) : [];
    if (gaps.length === 0) return;
    const rest = gaps.length > 1 ? ` (and ${gaps.length - 1} more)` : '';
    throw new OxowlError('incomplete', `a complete result was asked for, but: ${gaps[0].message}${rest}`);
  }
}
