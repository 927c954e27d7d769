import type * as RDF from '@rdfjs/types';
import type { Pace } from '../../base/pace.js';
import type { Warning } from '../../base/warning.js';
import type { Dataset } from '../../rdf/dataset.js';
import type { Dictionary } from '../../rdf/dictionary.js';
import type { QuadTable } from '../../rdf/quad-table.js';
import type { TermId } from '../../rdf/term-id.js';
import { INFERRED_GRAPH_IRI, NAMESPACES } from '../../rdf/vocabulary.js';
import { contextLayer, defaultConclusionsOf, type Inferences, inferencesOf } from '../../statements/inferences.js';
import { QuadSet } from '../../statements/quad-set.js';
import type { Snapshot } from '../../statements/snapshot.js';
import { type Layer, type Notes, type Settings, Statements } from '../../statements/statements.js';
import { selectRows } from '../../statements/tables.js';
import { View } from '../../statements/view.js';
import type { InputStatement } from '../answers.js';
import type { ReasoningOptions } from '../options.js';
import { prefixesOf } from '../prefixes.js';
import { checkStrictness } from '../reasoning.js';
import { Division, Viewpoint } from '../viewpoint.js';
import { keepWarnings, type Reading, readingWarningsOf } from './readings.js';
import { isSameSettings, settingsOf } from './settings.js';

const snapshotOf = (table: QuadTable): Snapshot => new QuadSet(table).snapshot();

/**
 * The statements at one time, as a whole or as one context sees them. It has their inferences if the statements do, and
 * otherwise reasons when it is first asked to.
 */
export class Revision {
  readonly settings: Settings;
  readonly options: ReasoningOptions;
  readonly notes: Notes;
  private snapshots: Record<Layer, Snapshot> | undefined;
  private known: Viewpoint | undefined;
  private inferred: Inferences | undefined;
  private readonly views: { asserted?: View; inferred?: View; withDefaults?: View } = {};
  private readonly inContexts = new Map<TermId, Revision>();

  /** `reading` is what the statements were read from, for as long as they are just that. */
  private constructor(
    readonly statements: Statements,
    options: ReasoningOptions,
    private readonly reading?: Reading,
  ) {
    this.notes = statements.notes;
    this.settings = settingsOf(options, statements.notes.reasoning?.settings);
    const { plugins, strict, threads, redis } = options;
    this.options = { ...this.settings, plugins, strict, threads, redis };
  }

  /** `viewpoint` is one of just these asserted statements, if there is any yet. */
  static of(statements: Statements, options: ReasoningOptions, viewpoint?: Viewpoint): Revision {
    const revision = new Revision(statements, options);
    revision.known = viewpoint;
    return revision.fixed();
  }

  /** A fault in a declaration is found at once. */
  static read(reading: Reading, options: ReasoningOptions, viewpoint?: Viewpoint): Revision {
    const statements = new Statements(reading.dataset);
    keepWarnings(statements, reading);
    statements.commit();
    const revision = new Revision(statements, options, reading);
    revision.known = viewpoint ?? revision.viewpoint;
    return revision;
  }

  /** Makes it stay what it is when the statements change. */
  fixed(): this {
    this.snapshots ??= this.statements.snapshots();
    return this;
  }

  /** The revision that follows when the statements have changed. */
  next(hasSameAssertions: boolean): Revision {
    return Revision.of(this.statements, this.options, hasSameAssertions ? this.known : undefined);
  }

  inContext(context: RDF.Term): Revision {
    const name = this.terms.intern(context);
    let revision = this.inContexts.get(name);
    if (!revision) {
      const viewpoint = this.viewpoint.focusOn(name);
      revision = Revision.read({ dataset: viewpoint.dataset, warnings: this.readingWarnings }, this.options, viewpoint);
      this.inContexts.set(name, revision);
    }
    return revision;
  }

  get terms(): Dictionary {
    return this.statements.terms;
  }

  get size(): number {
    return this.reading?.dataset.quads.size ?? this.layers.asserted.size;
  }

  get prefixes(): ReadonlyMap<string, string> {
    return prefixesOf(this.notes);
  }

  /** How the inferences of the statements came about, if they are those of these assertions and these options. */
  get stored(): NonNullable<Notes['reasoning']> | undefined {
    const { waiting, reasoning } = this.notes;
    return !waiting && reasoning && isSameSettings(this.settings, reasoning.settings) ? reasoning : undefined;
  }

  get viewpoint(): Viewpoint {
    if (!this.known) {
      const dataset = this.dataset();
      const warnings = this.reading?.warnings ?? [...readingWarningsOf(this.notes, dataset), ...this.missingPlugins];
      this.known = new Viewpoint(new Division(dataset, warnings, this.options));
    }
    return this.known;
  }

  get contexts(): TermId[] {
    if (this.stored) return this.assertedView.contexts;
    const mayHaveAny = this.options.plugins?.length || this.terms.findIri(`${NAMESPACES.ox}Context`) !== undefined;
    return mayHaveAny ? this.viewpoint.contexts : [];
  }

  get warnings(): Warning[] {
    return [...(this.stored?.warnings ?? []), ...(this.known?.warnings ?? [])];
  }

  /** Those that hold whether or not there is any reasoning. */
  get readingWarnings(): readonly Warning[] {
    return (
      this.reading?.warnings ??
      (this.stored?.warnings.length === 0 ? [] : readingWarningsOf(this.notes, this.dataset()))
    );
  }

  get setAside(): readonly InputStatement[] {
    return this.stored?.setAside ?? this.known?.setAside ?? [];
  }

  /** What queries see, if that needs no more reasoning. */
  readyView(infer: boolean): View | undefined {
    if (infer && this.options.strict && this.warnings.some(({ incomplete }) => incomplete)) return undefined;
    if (infer && this.stored) this.views.inferred ??= new View(this.terms, this.layers);
    return infer ? this.views.inferred : this.assertedView;
  }

  /** What queries see without inference. */
  get assertedView(): View {
    const { views, layers, terms } = this;
    views.asserted ??= new View(terms, {
      asserted: layers.asserted,
      contexts: this.stored ? layers.contexts : snapshotOf(contextLayer(terms, this.contexts)),
    });
    return views.asserted;
  }

  /** What queries see. `withDefaults` adds the graph of default conclusions. */
  async inferredView(pace: Pace, withDefaults = false): Promise<View> {
    const { views } = this;
    if (!this.stored) {
      const inferences = await this.inferences(pace);
      views.inferred ??= this.viewOf(inferences);
    } else if (this.options.strict) checkStrictness(this.warnings);
    const view = this.readyView(true) as View;
    if (!withDefaults) return view;
    const [main] = await this.viewpoint.reasoned(pace);
    views.withDefaults ??= view.with(snapshotOf(await defaultConclusionsOf([{ ...main, context: undefined }], pace)));
    return views.withDefaults;
  }

  /** What reasoning gives now, whatever the statements have. */
  async inferences(pace: Pace): Promise<Inferences> {
    const parts = await this.viewpoint.reasoned(pace);
    this.inferred ??= await inferencesOf(parts, pace);
    return this.inferred;
  }

  private get layers(): Record<Layer, Snapshot> {
    return this.fixed().snapshots as Record<Layer, Snapshot>;
  }

  private dataset(): Dataset {
    return this.reading?.dataset ?? this.statements.dataset(this.layers.asserted);
  }

  private viewOf({ inferred, hidden, moved, aliases, contexts }: Inferences): View {
    // A context by itself has its inferences in its own graph, and in the inferred graph too.
    const isContext = this.viewpoint.focus !== undefined;
    return new View(this.terms, {
      asserted: this.layers.asserted,
      inferred: snapshotOf(inferred),
      hidden: snapshotOf(hidden),
      moved: snapshotOf(moved),
      aliases: snapshotOf(aliases),
      contexts: snapshotOf(contexts),
      copies: isContext ? [snapshotOf(selectRows(inferred, () => true, this.terms.iri(INFERRED_GRAPH_IRI)))] : [],
    });
  }

  private get missingPlugins(): Warning[] {
    const names = this.options.plugins ? [] : this.settings.plugins;
    return names.map((name) => ({
      code: 'missing-plugin',
      message: `the store was materialized with the plugin ${name}, and is now reasoned about without it`,
      incomplete: true,
    }));
  }
}
