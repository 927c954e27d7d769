import { OxowlError } from '../base/errors.js';
import type { Pace } from '../base/pace.js';
import type { Warning } from '../base/warning.js';
import type { Ontology } from '../owl/ontology.js';
import { readOntology } from '../owl/read-ontology.js';
import type { Dataset } from '../rdf/dataset.js';
import type { QuadTable } from '../rdf/quad-table.js';
import { NAMESPACES } from '../rdf/vocabulary.js';
import { Reasoner } from '../reasoner/reasoner.js';
import { withUniqueNames } from '../reasoner/unique-names.js';
import { Closure } from '../store/closure.js';
import { LARGE_GROUP } from '../validation/large-groups.js';
import { completenessOf, type Materialization } from './answers.js';
import type { Audit, Remainder } from './audit.js';
import { BUILT_IN_PLUGINS } from './built-in-plugins.js';
import type { ReasoningOptions } from './options.js';

/** One dataset with its ontology and its reasoner: what the services share. Calls must come one at a time. */
export class Reasoning {
  /** All of the input, whatever is set aside. */
  readonly whole: { readonly ontology: Ontology; readonly reasoner: Reasoner };
  private remainder: Remainder | undefined;
  private readonly audits = new Map<Ontology, Audit>();
  private groupWarnings: readonly Warning[] = [];
  private closed: Closure | undefined;

  constructor(
    readonly dataset: Dataset,
    readingWarnings: readonly Warning[],
    private readonly options: ReasoningOptions,
  ) {
    const read = this.read(dataset, readingWarnings);
    const ontology = options.uniqueNames ? withUniqueNames(read) : read;
    this.whole = { ontology, reasoner: new Reasoner(ontology) };
  }

  /** What is reasoned from. It changes when `settle` sets statements aside. */
  get ontology(): Ontology {
    return (this.remainder ?? this.whole).ontology;
  }

  get reasoner(): Reasoner {
    return (this.remainder ?? this.whole).reasoner;
  }

  get setAside(): Remainder['setAside'] {
    return this.remainder?.setAside ?? [];
  }

  get setAsideWarnings(): readonly Warning[] {
    return this.remainder?.warnings ?? [];
  }

  get warnings(): Warning[] {
    const { ontology, reasoner, setAsideWarnings, groupWarnings } = this;
    return [...ontology.warnings, ...reasoner.warnings, ...setAsideWarnings, ...groupWarnings];
  }

  /** Most runs need no audit, and then do not load its code. */
  async audit(ontology: Ontology): Promise<Audit> {
    const audit = this.audits.get(ontology) ?? new (await import('./audit.js')).Audit(ontology);
    this.audits.set(ontology, audit);
    return audit;
  }

  /** With `keepGoing`, sets aside whatever makes the input inconsistent. */
  async settle(pace: Pace): Promise<void> {
    const { ontology, reasoner } = this.whole;
    if (!this.options.keepGoing || this.remainder || (await reasoner.isConsistent(pace))) return;
    this.remainder = await (await this.audit(ontology)).setAsideContradictions(reasoner, pace);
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
    await this.settle(pace);
    if (!(await this.reasoner.isConsistent(pace))) {
      const { reason } = await (await this.audit(this.ontology)).whyInconsistent(this.reasoner, pace);
      throw new OxowlError('inconsistent', `the input is inconsistent: ${reason}`);
    }
    this.checkStrictness();
    const result = await work();
    this.checkStrictness();
    return result;
  }

  closure(pace: Pace): Promise<Closure> {
    return this.whenConsistent(pace, async () => {
      if (this.closed) return this.closed;
      const { ontology, reasoner } = this;
      const closure = await Closure.of(ontology, reasoner, this.options, pace);
      if (closure.groups.some(({ length }) => length >= LARGE_GROUP)) {
        const facts = await reasoner.realize(pace);
        this.groupWarnings = (await this.audit(ontology)).warnOfLargeGroups(facts, closure.groups);
      }
      this.closed = closure;
      return closure;
    });
  }

  report(inferred: QuadTable): Materialization {
    const counts = { asserted: this.dataset.quads.size, inferred: inferred.size };
    return { ...counts, ...(this.options.keepGoing && { setAside: this.setAside }), ...completenessOf(this.warnings) };
  }

  private read(dataset: Dataset, warnings: readonly Warning[], signature?: Ontology['signature']): Ontology {
    const { plugins = [], keys } = this.options;
    const ontology = readOntology(dataset, { plugins: [...BUILT_IN_PLUGINS, ...plugins], keys, signature });
    return { ...ontology, warnings: [...warnings, ...ontology.warnings] };
  }

  checkStrictness(warnings?: readonly Warning[]): void {
    const gaps = this.options.strict ? (warnings ?? this.warnings).filter(({ incomplete }) => incomplete) : [];
    if (gaps.length === 0) return;
    const rest = gaps.length > 1 ? ` (and ${gaps.length - 1} more)` : '';
    throw new OxowlError('incomplete', `a complete result was asked for, but: ${gaps[0].message}${rest}`);
  }
}
