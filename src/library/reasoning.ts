import { OxowlError } from '../base/errors.js';
import type { Pace } from '../base/pace.js';
import type { Warning } from '../base/warning.js';
import type { Ontology } from '../owl/ontology.js';
import { type ReadOptions, readOntology } from '../owl/read-ontology.js';
import type { Dataset } from '../rdf/dataset.js';
import { shortName } from '../rdf/short-names.js';
import type { TermId } from '../rdf/term-id.js';
import type { Outcome } from '../reasoner/defaults/outcome.js';
import { Reasoner } from '../reasoner/reasoner.js';
import { Closure } from '../statements/closure/closure.js';
import { LARGE_GROUP } from '../validation/large-groups.js';
import { BUILT_IN_PLUGINS } from './built-in-plugins.js';
import { demand, type ReasoningOptions } from './options.js';
import type { Audit, Remainder } from './reports/audit.js';
import { derivationByDefault } from './reports/derivations.js';
import type { Inconsistency } from './reports/inconsistency.js';
import { runnerOf } from './runners.js';

export interface Theory {
  readonly ontology: Ontology;
  readonly reasoner: Reasoner;
}

/** A theory with what its defaults conclude. Only its facts count: the hierarchies are those of the strict one. */
export interface TypicalTheory extends Theory {
  /** Absent if there are no defaults. */
  readonly outcome?: Outcome;
  readonly warnings: readonly Warning[];
}

export function readOptionsOf({ plugins = [], keys }: ReasoningOptions): ReadOptions {
  return { plugins: [...BUILT_IN_PLUGINS, ...plugins], keys };
}

export function inContext(dataset: Dataset, context: TermId, warnings: readonly Warning[]): Warning[] {
  return warnings.map((warning) => ({
    ...warning,
    message: `in the context ${shortName(dataset, context)}, ${warning.message}`,
  }));
}

/** Throws if something had to be left out. */
export function checkStrictness(warnings: readonly Warning[]): void {
  const gaps = warnings.filter(({ incomplete }) => incomplete);
  if (gaps.length === 0) return;
  const rest = gaps.length > 1 ? ` (and ${gaps.length - 1} more)` : '';
  throw new OxowlError('incomplete', `a complete result was asked for, but: ${gaps[0].message}${rest}`);
}

/** One ontology with its reasoner: a context, or all the other graphs. Calls must come one at a time. */
export class Reasoning {
  private remainder: Remainder | undefined;
  private readonly audits = new Map<Ontology, Audit>();
  private groupWarnings: readonly Warning[] = [];
  private extended: TypicalTheory | undefined;
  private closed: Closure | undefined;

  /** `whole` is all of its input, whatever is set aside. */
  constructor(
    readonly whole: Theory,
    private readonly options: ReasoningOptions,
    readonly context?: TermId,
  ) {}

  get dataset(): Dataset {
    return this.whole.ontology.dataset;
  }

  /** What messages call it. */
  get subject(): string {
    return this.context === undefined ? 'the input' : `the context ${shortName(this.dataset, this.context)}`;
  }

  /** The strict knowledge that is reasoned from. It changes when `settle` sets statements aside. */
  get ontology(): Ontology {
    return (this.remainder ?? this.whole).ontology;
  }

  get reasoner(): Reasoner {
    return (this.remainder ?? this.whole).reasoner;
  }

  get hasDefaults(): boolean {
    return this.options.defaults !== false && (this.ontology.defaults?.length ?? 0) > 0;
  }

  get setAside(): Remainder['setAside'] {
    return this.remainder?.setAside ?? [];
  }

  get setAsideWarnings(): readonly Warning[] {
    return this.placed(this.remainder?.warnings ?? []);
  }

  get warnings(): Warning[] {
    const { ontology, reasoner, extended, setAsideWarnings, groupWarnings } = this;
    const ofDefaults = extended ? [...(this.closed ? extended.reasoner.warnings : []), ...extended.warnings] : [];
    return [
      ...ontology.warnings,
      ...this.placed([...reasoner.warnings, ...ofDefaults]),
      ...setAsideWarnings,
      ...this.placed(groupWarnings),
    ];
  }

  /** The warnings, saying in which context they arose. */
  placed(warnings: readonly Warning[]): readonly Warning[] {
    return this.context === undefined ? warnings : inContext(this.dataset, this.context, warnings);
  }

  /** Most runs need no audit, and then do not load its code. */
  async audit(ontology: Ontology): Promise<Audit> {
    const audit = this.audits.get(ontology) ?? new (await import('./reports/audit.js')).Audit(ontology);
    this.audits.set(ontology, audit);
    return audit;
  }

  /** `whole` must have been found inconsistent. */
  async whyInconsistent(pace: Pace): Promise<Inconsistency> {
    return (await this.audit(this.whole.ontology)).whyInconsistent(this.whole.reasoner, pace);
  }

  /** With `keepGoing`, sets aside whatever makes the input inconsistent. */
  async settle(pace: Pace): Promise<void> {
    const { ontology, reasoner } = this.whole;
    if (!this.options.keepGoing || this.remainder || (await reasoner.isConsistent(pace))) return;
    this.remainder = await this.naming(
      'inconsistent',
      (await this.audit(ontology)).setAsideContradictions(reasoner, pace),
    );
  }

  /** Applies the defaults to the strict knowledge, which must be consistent. */
  async typical(pace: Pace): Promise<TypicalTheory> {
    const strict = this.ontology;
    if (!this.hasDefaults) return { ontology: strict, reasoner: this.reasoner, warnings: [] };
    if (this.extended) return this.extended;
    const { applyDefaults } = await import('../reasoner/defaults/apply-defaults.js');
    const { warnOfTies } = await import('./reports/defaults-report.js');
    const outcome = await this.naming('no-extension', applyDefaults(strict, strict.defaults ?? [], pace));
    const ontology: Ontology = {
      ...outcome.ontology,
      derivationOf: (axiom) => derivationByDefault(outcome, axiom) ?? strict.derivationOf?.(axiom),
    };
    const warnings = [...outcome.warnings, ...warnOfTies(outcome)];
    this.extended = { ontology, reasoner: new Reasoner(ontology, runnerOf(this.options)), outcome, warnings };
    return this.extended;
  }

  /** Reads a question that shares the dictionary, with the same plugins and the same meaning for each name. */
  readQuestion(question: Dataset, readingWarnings: readonly Warning[] = []): Ontology {
    const ontology = readOntology(question, { ...readOptionsOf(this.options), signature: this.ontology.signature });
    demand(!ontology.defaults?.length, 'a default cannot be asked about; test what it concludes with --typically');
    return { ...ontology, warnings: [...readingWarnings, ...ontology.warnings] };
  }

  /** Runs work that has no meaning for an inconsistent ontology, and that `strict` forbids for an incomplete one. */
  async whenConsistent<T>(pace: Pace, work: () => Promise<T>): Promise<T> {
    await this.settle(pace);
    if (!(await this.reasoner.isConsistent(pace))) {
      const { reason } = await this.whyInconsistent(pace);
      throw new OxowlError('inconsistent', `${this.subject} is inconsistent: ${reason}`);
    }
    this.checkStrictness();
    const result = await work();
    this.checkStrictness();
    return result;
  }

  /** The strict hierarchies, and the facts with defaults. */
  closure(pace: Pace): Promise<Closure> {
    return this.whenConsistent(pace, async () => {
      if (this.closed) return this.closed;
      const { ontology, reasoner } = this;
      const facts = await (await this.typical(pace)).reasoner.realize(pace);
      const closure = await Closure.of(ontology, reasoner, facts, this.options, pace);
      if (closure.groups.some(({ length }) => length >= LARGE_GROUP)) {
        this.groupWarnings = (await this.audit(ontology)).warnOfLargeGroups(facts, closure.groups);
      }
      this.closed = closure;
      return closure;
    });
  }

  async strictClosure(pace: Pace): Promise<Closure> {
    return Closure.of(this.ontology, this.reasoner, await this.reasoner.realize(pace), this.options, pace);
  }

  checkStrictness(warnings?: readonly Warning[]): void {
    if (this.options.strict) checkStrictness(warnings ?? this.warnings);
  }

  /** Has an error of one kind say in which context it arose. */
  private naming<T>(code: OxowlError['code'], work: Promise<T>): Promise<T> {
    return work.catch((cause: unknown) => {
      if (this.context === undefined || !(cause instanceof OxowlError) || cause.code !== code) throw cause;
      throw new OxowlError(code, `in ${this.subject}, ${cause.message}`, { cause });
    });
  }
}
