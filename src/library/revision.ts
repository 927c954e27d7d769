import { demand } from '../base/errors.js';
import type { Pace } from '../base/pace.js';
import type { Warning } from '../base/warning.js';
import type { Dataset } from '../rdf/dataset.js';
import type { Dictionary } from '../rdf/dictionary.js';
import { shortName } from '../rdf/short-names.js';
import type { TermId } from '../rdf/term-id.js';
import { NAMESPACES } from '../rdf/vocabulary.js';
import { contextsIn, type Inferences, type Reasoned } from '../statements/inferences.js';
import { type Documents, readingWarningsOf, statementsOf } from '../statements/loading/documents.js';
import { isSameSettings, type Settings, settingsOf } from '../statements/settings.js';
import type { Snapshot } from '../statements/snapshot.js';
import type { Layer, Notes, Statements } from '../statements/statements.js';
import type { View } from '../statements/view.js';
import type { BackingStore } from './backing-store.js';
import { BUILT_IN_PLUGINS } from './built-in-plugins.js';
import type { RevisionOptions } from './options.js';
import { type Reasoning, readReasonings } from './reasoning.js';

/**
 * The statements at one time and the options to reason with, as a whole or as one context sees them. It has inferences
 * if the statements do, and otherwise works out its reasoning and its closure when first asked.
 */
export class Revision {
  readonly settings: Settings;
  readonly options: RevisionOptions;
  readonly notes: Notes;
  /** What `closure.ts` has worked out. */
  readonly memo: {
    reasoned?: Reasoned[];
    inferences?: Inferences;
    asserted?: View;
    inferred?: View;
    withDefaults?: View;
  } = {};
  /** The input as OWL, once something needed that. A context shares it with the whole. */
  private owl: ReturnType<typeof readReasonings> | undefined;
  /** The context that it is the revision of. */
  private focus: Reasoning | undefined;
  private snapshots: Record<Layer, Snapshot> | undefined;
  private readonly ofContexts = new Map<TermId, Revision>();

  /** `documents` are what the statements were read from, for as long as they are just that. */
  private constructor(
    readonly statements: Statements,
    options: RevisionOptions,
    readonly backing?: BackingStore,
    private readonly documents?: Documents,
  ) {
    this.notes = statements.notes;
    this.settings = settingsOf(options, statements.notes.reasoning?.settings);
    const { plugins, strict, threads, redis, base, allowHosts } = options;
    this.options = {
      ...this.settings,
      maxGroup: this.settings.maxGroup ?? Infinity,
      plugins,
      strict,
      threads,
      redis,
      base,
      allowHosts,
    };
  }

  static of(statements: Statements, options: RevisionOptions, backing?: BackingStore): Revision {
    return new Revision(statements, options, backing).fixed();
  }

  /** A fault in a declaration is found at once. */
  static read(documents: Documents, options: RevisionOptions): Revision {
    const revision = new Revision(statementsOf(documents), options, undefined, documents);
    revision.readOwl();
    return revision;
  }

  /** Makes it stay what it is when the statements change. */
  fixed(): this {
    this.snapshots ??= this.statements.snapshots();
    return this;
  }

  /** The revision that follows when the statements have changed. */
  next(hasSameAssertions: boolean): Revision {
    const next = Revision.of(this.statements, this.options, this.backing);
    if (hasSameAssertions) [next.owl, next.memo.reasoned] = [this.owl, this.memo.reasoned];
    return next;
  }

  /** Gives up the memory of what was deleted, once that is much. */
  compacted(): Revision {
    return this.statements.isWasteful() ? Revision.of(this.statements.compacted(), this.options, this.backing) : this;
  }

  /** The same input, as one of its contexts sees it. */
  inContext(name: TermId): Revision {
    const known = this.ofContexts.get(name);
    if (known) return known;
    const [, ...contexts] = this.readOwl().all;
    const focus = contexts.find(({ input }) => input.context === name);
    const show = (context?: TermId): string => shortName(this.dataset, context as TermId);
    const names = contexts.map(({ input }) => show(input.context)).join(', ');
    demand(focus, `${show(name)} is not a context; the input ${names ? `has ${names}` : 'declares none'}`);
    const documents = { dataset: focus.input.dataset, warnings: this.readingWarnings };
    const revision = new Revision(statementsOf(documents), this.options, undefined, documents);
    [revision.owl, revision.focus] = [this.owl, focus];
    this.ofContexts.set(name, revision);
    return revision;
  }

  get isContext(): boolean {
    return this.focus !== undefined;
  }

  get terms(): Dictionary {
    return this.statements.terms;
  }

  get layers(): Record<Layer, Snapshot> {
    return this.fixed().snapshots as Record<Layer, Snapshot>;
  }

  /** The asserted statements. */
  get dataset(): Dataset {
    return this.documents?.dataset ?? this.owl?.dataset ?? this.statements.dataset(this.layers.asserted);
  }

  get size(): number {
    return this.documents?.dataset.quads.size ?? this.layers.asserted.size;
  }

  /** How the inferences of the statements came about, if they are those of these assertions and these options. */
  get stored(): NonNullable<Notes['reasoning']> | undefined {
    const { waiting, reasoning } = this.notes;
    return !waiting && reasoning && isSameSettings(this.settings, reasoning.settings, reasoning.warnings)
      ? reasoning
      : undefined;
  }

  /** Those that hold whether or not there is any reasoning. */
  get readingWarnings(): readonly Warning[] {
    return (
      this.documents?.warnings ??
      (this.stored?.warnings.length === 0 ? [] : readingWarningsOf(this.notes, this.dataset))
    );
  }

  /** The names of the contexts that it has beside its default graph. */
  get contexts(): TermId[] {
    if (this.stored) return contextsIn(this.layers.contexts);
    const isNamed = (term: string): boolean => this.terms.findIri(NAMESPACES.ox + term) !== undefined;
    const mayHaveAny =
      this.options.plugins?.length ||
      BUILT_IN_PLUGINS.some(({ split, vocabulary }) => split && vocabulary?.terms.some(isNamed));
    if (mayHaveAny) this.readOwl();
    return this.partsSoFar.slice(1).map(({ input }) => input.context as TermId);
  }

  /** What is outside the contexts. Questions are read in its prefixes. */
  get rest(): Reasoning {
    return this.readOwl().all[0];
  }

  /** The parts, as far as anything has asked for them: their bridges may not have been followed. */
  get partsSoFar(): readonly Reasoning[] {
    return this.focus ? [this.focus] : (this.owl?.all ?? []);
  }

  /** What its results speak of: first what the default graph shows, then the contexts beside that. */
  async parts(pace: Pace): Promise<readonly Reasoning[]> {
    const { all, contexts } = this.readOwl();
    const named = (name: TermId): Reasoning => all.find(({ input }) => input.context === name) as Reasoning;
    for (const [name, { reasoner, sources }] of (await contexts?.bridge(pace)) ?? []) {
      Object.assign(named(name), { whole: reasoner, sources: sources.map(named) });
    }
    return this.partsSoFar;
  }

  /** The parts, and the contexts that they depend on. */
  async influences(pace: Pace): Promise<readonly Reasoning[]> {
    return [...(await this.parts(pace)), ...(this.focus?.sources ?? [])];
  }

  /** The statements of a conclusion, by the context that they are asked of. */
  route(conclusion: Dataset): ReadonlyMap<TermId | undefined, Dataset> {
    return this.readOwl().contexts?.route(conclusion) ?? new Map([[undefined, conclusion]]);
  }

  private readOwl(): NonNullable<Revision['owl']> {
    if (this.owl) return this.owl;
    const { dataset, settings, options } = this;
    const missing = (options.plugins ? [] : settings.plugins).map((name) => ({
      code: 'missing-plugin',
      message: `the store was materialized with the plugin ${name}, and is now reasoned about without it`,
      incomplete: true,
    }));
    this.owl = readReasonings(
      dataset,
      this.documents?.warnings ?? [...readingWarningsOf(this.notes, dataset), ...missing],
      options,
    );
    return this.owl;
  }
}
