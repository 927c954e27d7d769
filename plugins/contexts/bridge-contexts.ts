import { appendTo } from '../../src/base/multimap.js';
import type { Pace } from '../../src/base/pace.js';
import type { Warning } from '../../src/base/warning.js';
import type { Axiom } from '../../src/owl/axioms.js';
import type { Ontology } from '../../src/owl/ontology.js';
import type { TermId } from '../../src/rdf/term-id.js';
import { isPlainFact, KnownFacts } from '../../src/reasoner/entailment/known-facts.js';
import { Reasoner } from '../../src/reasoner/reasoner.js';
import { carryByCases } from './by-cases.js';
import { deliverFacts, deliverSubsumptions } from './certain.js';
import { Channels } from './channels.js';
import type { Bridge, DefaultBridge, LocalOntology, Network } from './network.js';
import { type Deliver, type Delivery, sourceOf } from './source.js';

/** Why a context has an axiom that is not its own. */
export interface Import extends Omit<Delivery, 'statement' | 'bridges'> {
  readonly bridges: readonly (Bridge | DefaultBridge)[];
  /** The source as it was then. What it gained later is not in it, so no reason goes round in a circle. */
  readonly source: Ontology;
}

/** A context with what bridges bring. */
interface BridgedContext extends LocalOntology {
  readonly reasoner: Reasoner;
  /** If not, its outgoing bridges were ignored. */
  readonly isConsistent: boolean;
  /** Why its outgoing bridges may carry less than follows. */
  readonly warnings: readonly Warning[];
}

export interface Bridging {
  readonly contexts: readonly BridgedContext[];
  /** For each axiom that was added to some context. Those axioms have no rows. */
  readonly imports: ReadonlyMap<Axiom, Import>;
  /** Whether what one context concludes can depend on another. */
  reaches(source: number, target: number): boolean;
}

/**
 * Applies the bridge operator of distributed description logic until nothing new arrives. `assume` adds to an
 * ontology what is taken for granted in every context.
 */
export async function bridgeContexts(
  network: Network,
  pace: Pace,
  assume: (ontology: Ontology) => Ontology = (ontology) => ontology,
): Promise<Bridging> {
  const flow = new Flow(network, assume, pace);
  for (const group of flow.channels.cycles(network.contexts.length)) await flow.settle(group);
  const reaches = (source: number, target: number): boolean => flow.channels.reach(source, 'any').has(target);
  return { contexts: flow.contexts, imports: flow.imports, reaches };
}

class Flow {
  readonly channels: Channels;
  readonly contexts: BridgedContext[] = [];
  readonly imports = new Map<Axiom, Import>();
  /** What each context has received from the groups that are settled. */
  private readonly received: Axiom[][];
  private readonly pointer: TermId;

  constructor(
    private readonly network: Network,
    private readonly assume: (ontology: Ontology) => Ontology,
    private readonly pace: Pace,
  ) {
    this.channels = new Channels(network.bridges);
    this.received = network.contexts.map(() => []);
    this.pointer = network.rest.dataset.terms.helper();
  }

  /** Brings contexts that reach each other to rest, and passes their knowledge on. */
  async settle(group: readonly number[]): Promise<void> {
    // What a context sent before it turned out to be inconsistent is taken back, by starting again without it.
    const broken = new Set<number>();
    let sent: Map<number, Axiom[]> | undefined;
    while (!sent) sent = await this.circulate(group, broken);
    for (const [target, axioms] of sent) this.received[target] = this.received[target].concat(axioms);
  }

  /** Returns what leaves the group, by its target, or nothing if one more context has broken. */
  private async circulate(group: readonly number[], broken: Set<number>): Promise<Map<number, Axiom[]> | undefined> {
    const { contexts, pace } = this;
    const inside = new Map(group.map((member) => [member, new Map<string, Axiom>()]));
    const leaving = new Map<number, Map<number, Axiom[]>>();
    // All contexts of a round see the same state, so the order in which they were declared does not matter.
    for (let changed = group.filter((member) => !broken.has(member)); changed.length > 0; ) {
      for (const member of changed)
        contexts[member] = await this.open(member, [...(inside.get(member)?.values() ?? [])]);
      const failed = changed.filter((member) => !contexts[member].isConsistent);
      for (const member of failed) broken.add(member);
      if (failed.length > 0) return undefined;
      const grown = new Set<number>();
      for (const member of changed) {
        const sent = await this.send(member);
        leaving.set(member, sent);
        for (const [target, held] of inside) {
          const axioms = sent.get(target) ?? [];
          sent.delete(target);
          if (!broken.has(target) && (await this.admit(axioms, held, contexts[target]))) grown.add(target);
        }
        pace.check();
      }
      changed = group.filter((member) => grown.has(member));
    }
    const all = new Map<number, Axiom[]>();
    for (const sent of leaving.values()) {
      for (const [target, axioms] of sent) all.set(target, all.get(target)?.concat(axioms) ?? axioms);
    }
    return all;
  }

  /** Keeps the axioms that tell a context on a cycle something new, and says whether there were any. */
  private async admit(axioms: readonly Axiom[], held: Map<string, Axiom>, context: BridgedContext): Promise<boolean> {
    const { size } = held;
    const known = axioms.some(isPlainFact) ? new KnownFacts(await context.reasoner.realize(this.pace)) : undefined;
    for (const axiom of axioms) {
      if (this.pace.due(8)) await this.pace.breathe();
      const key = known?.has(axiom) ? undefined : JSON.stringify(axiom);
      if (key !== undefined && !held.has(key)) held.set(key, axiom);
      else this.imports.delete(axiom);
    }
    return held.size > size;
  }

  private async open(position: number, more: readonly Axiom[]): Promise<BridgedContext> {
    const local = this.network.contexts[position];
    const ontology = this.assume({
      ...local.ontology,
      axioms: local.ontology.axioms.concat(this.received[position], more),
    });
    const reasoner = new Reasoner(ontology);
    return { ...local, ontology, reasoner, isConsistent: await reasoner.isConsistent(this.pace), warnings: [] };
  }

  /** The axioms that a context's bridges give, by their target. */
  private async send(position: number): Promise<Map<number, Axiom[]>> {
    const { channels, pace, pointer } = this;
    const context = this.contexts[position];
    const sent = new Map<number, Axiom[]>();
    if (channels.from(position).length === 0) return sent;
    const deliver: Deliver = ({ target }, { statement, shown, premise, bridges }) => {
      const axiom = Object.assign(statement, { rows: [] });
      this.imports.set(axiom, { bridges, shown, premise, source: context.ontology });
      appendTo(sent, target, axiom);
    };
    const doubts = new Map<string, Warning>();
    const doubt = (kind: string, message: string): void => {
      if (!doubts.has(kind)) doubts.set(kind, { code: 'undecided-bridge', message, incomplete: true });
    };
    const source = await sourceOf(context, channels.from(position), pace);
    for (const outlet of source.outlets) {
      if (outlet.onto.size > 0) deliverSubsumptions(outlet, await source.reasoner.classify(pace), deliver);
      if (source.facts) await deliverFacts(outlet, source.facts, deliver, pace);
    }
    await carryByCases(source, { channels, pointer, deliver, doubt, pace });
    const warnings = [...doubts.values(), ...(source.reasoner === context.reasoner ? [] : source.reasoner.warnings)];
    this.contexts[position] = { ...context, warnings };
    return sent;
  }
}
