import { OxowlError } from '../base/errors.js';
import type { Pace } from '../base/pace.js';
import type { Warning } from '../base/warning.js';
import type { Network } from '../owl/contexts.js';
import type { Ontology } from '../owl/ontology.js';
import { readNetwork } from '../owl/read-network.js';
import type { Dataset } from '../rdf/dataset.js';
import { shortName } from '../rdf/short-names.js';
import type { TermId } from '../rdf/term-id.js';
import type { Bridging } from '../reasoner/contexts/bridge-contexts.js';
import { Reasoner } from '../reasoner/reasoner.js';
import { withUniqueNames } from '../reasoner/unique-names.js';
import type { Reasoned } from '../statements/inferences.js';
import type { InputStatement } from './answers.js';
import { demand, type ReasoningOptions } from './options.js';
import { inContext, Reasoning, readOptionsOf } from './reasoning.js';
import { derivationByBridge } from './reports/derivations.js';
import { runnerOf } from './runners.js';

/** The input, divided into its contexts and the rest. Bridges are followed when a context is first asked for. */
export class Division {
  readonly network: Network;
  readonly rest: Reasoning;
  bridged: { readonly bridging: Bridging; readonly contexts: readonly Reasoning[] } | undefined;

  constructor(
    readonly dataset: Dataset,
    readingWarnings: readonly Warning[],
    readonly options: ReasoningOptions,
  ) {
    this.network = readNetwork(dataset, readOptionsOf(options));
    const { rest } = this.network;
    const ontology = this.assume({ ...rest, warnings: [...readingWarnings, ...rest.warnings] });
    this.rest = new Reasoning({ ontology, reasoner: new Reasoner(ontology, runnerOf(options)) }, options);
  }

  /** The warnings of reading a context. */
  warningsOf(position: number): Warning[] {
    const { name, ontology } = this.network.contexts[position];
    return inContext(this.dataset, name, ontology.warnings);
  }

  async bridge(pace: Pace): Promise<void> {
    const { dataset, network } = this;
    if (this.bridged || network.contexts.length === 0) return;
    const { bridgeContexts } = await import('../reasoner/contexts/bridge-contexts.js');
    const derivationOf: Ontology['derivationOf'] = (axiom) => {
      const origin = this.bridged?.bridging.imports.get(axiom);
      return origin && derivationByBridge(dataset, network, axiom, origin);
    };
    const bridging = await bridgeContexts(network, pace, (ontology) => this.assume({ ...ontology, derivationOf }));
    const passedOn = bridging.contexts.map(({ name, isConsistent, reasoner, warnings }, position) =>
      isConsistent
        ? [...this.warningsOf(position), ...inContext(dataset, name, [...reasoner.warnings, ...warnings])]
        : [],
    );
    const ofDeclarations = network.rest.warnings.filter(({ code }) => code === 'unknown-bridge-end');
    const contexts = bridging.contexts.map(({ name, ontology, reasoner }, position) => {
      // What a source lacks, its targets may lack too.
      const sources = new Set(
        network.bridges.filter(({ target }) => bridging.reaches(target, position)).map(({ source }) => source),
      );
      const gaps = [...sources].flatMap((source) => passedOn[source]).filter(({ incomplete }) => incomplete);
      const warnings = [...ofDeclarations, ...this.warningsOf(position), ...gaps];
      return new Reasoning({ ontology: { ...ontology, warnings }, reasoner }, this.options, name);
    });
    this.bridged = { bridging, contexts };
  }

  private assume(ontology: Ontology): Ontology {
    return this.options.uniqueNames ? withUniqueNames(ontology) : ontology;
  }
}

/** The whole input, or one context of it, as a call sees it. Calls must come one at a time. */
export class Viewpoint {
  /** With `keepGoing`, the report on each inconsistent context. */
  private readonly broken = new Map<Reasoning, Warning>();
  private known: Reasoned[] | undefined;

  /** `focus` is a position among the contexts. */
  constructor(
    readonly division: Division,
    readonly focus?: number,
  ) {}

  get dataset(): Dataset {
    const { dataset, network } = this.division;
    return this.focus === undefined ? dataset : network.contexts[this.focus].ontology.dataset;
  }

  /** The names of the contexts that it has beside its default graph. */
  get contexts(): TermId[] {
    return this.focus === undefined ? this.division.network.contexts.map(({ name }) => name) : [];
  }

  get warnings(): Warning[] {
    const { division, focus } = this;
    const { bridged, network } = division;
    if (bridged || network.contexts.length === 0) {
      return [...this.shown.flatMap(({ warnings }) => warnings), ...this.broken.values()];
    }
    if (focus !== undefined) return division.warningsOf(focus);
    return [...division.rest.warnings, ...network.contexts.flatMap((_, position) => division.warningsOf(position))];
  }

  get setAside(): readonly InputStatement[] {
    return this.shown.flatMap(({ setAside }) => setAside);
  }

  /** The same input, as one of its contexts sees it. */
  focusOn(name: TermId): Viewpoint {
    const { dataset, network } = this.division;
    const position = network.contexts.findIndex((context) => context.name === name);
    const names = network.contexts.map((context) => shortName(dataset, context.name)).join(', ');
    demand(
      position >= 0,
      `${shortName(dataset, name)} is not a context; the input ${names ? `has ${names}` : 'declares none'}`,
    );
    return new Viewpoint(this.division, position);
  }

  /** What its results speak of: first what the default graph shows, then the contexts beside that. */
  async parts(pace: Pace): Promise<readonly Reasoning[]> {
    await this.division.bridge(pace);
    return this.shown;
  }

  /** The parts, and the contexts that they depend on. */
  async influences(pace: Pace): Promise<readonly Reasoning[]> {
    const parts = await this.parts(pace);
    const { focus, division } = this;
    if (focus === undefined || !division.bridged) return parts;
    const { contexts, bridging } = division.bridged;
    return [...parts, ...contexts.filter((_, source) => source !== focus && bridging.reaches(source, focus))];
  }

  /** What the default graph shows. Rejects if another context that matters is inconsistent, unless it is to keep going. */
  async main(pace: Pace): Promise<Reasoning> {
    const [main, ...others] = await this.influences(pace);
    for (const context of others) {
      if (this.broken.has(context) || (await context.whole.reasoner.isConsistent(pace))) continue;
      const { reason } = await context.whyInconsistent(pace);
      if (!this.division.options.keepGoing)
        throw new OxowlError('inconsistent', `${context.subject} is inconsistent: ${reason}`);
      const message = `${context.subject} is inconsistent, so its outgoing bridges are ignored: ${reason}`;
      this.broken.set(context, { code: 'inconsistent-context', message, incomplete: true });
    }
    return main;
  }

  /** What `main` has to say of the contexts that it went past. */
  get brokenContexts(): Warning[] {
    return [...this.broken.values()];
  }

  /** Runs work that has no meaning for inconsistent input, and that `strict` forbids for incomplete input. */
  async whenConsistent<T>(pace: Pace, work: (main: Reasoning) => Promise<T>): Promise<T> {
    const main = await this.main(pace);
    const result = await main.whenConsistent(pace, () => work(main));
    main.checkStrictness(this.warnings);
    return result;
  }

  /** The closure of each of its parts. */
  reasoned(pace: Pace): Promise<readonly Reasoned[]> {
    const { rest } = this.division;
    if (this.focus === undefined && !rest.hasDefaults) rest.reasoner.expectsFacts = true;
    return this.whenConsistent(pace, async () => {
      if (this.known) return this.known;
      const parts: Reasoned[] = [];
      for (const reasoning of this.shown) {
        const { context, dataset, hasDefaults } = reasoning;
        const closure = (await this.isUsable(reasoning, pace)) ? await reasoning.closure(pace) : undefined;
        parts.push({
          context,
          dataset,
          closure,
          strict: hasDefaults ? (later) => reasoning.strictClosure(later) : undefined,
        });
      }
      this.known = parts;
      return this.known;
    });
  }

  /** False for a context that `main` went past, and that stays inconsistent whatever data is set aside. */
  async isUsable(reasoning: Reasoning, pace: Pace): Promise<boolean> {
    if (!this.broken.has(reasoning)) return true;
    try {
      await reasoning.settle(pace);
      return true;
    } catch (error) {
      if (error instanceof OxowlError && error.code === 'inconsistent') return false;
      throw error;
    }
  }

  private get shown(): readonly Reasoning[] {
    const { rest, bridged } = this.division;
    const contexts = bridged?.contexts ?? [];
    return this.focus === undefined ? [rest, ...contexts] : contexts.slice(this.focus, this.focus + 1);
  }
}
