import { groupBy } from '../../src/base/multimap.js';
import type { Pace } from '../../src/base/pace.js';
import type { Axiom, Statement } from '../../src/owl/axioms.js';
import { THING } from '../../src/owl/expressions.js';
import type { Ontology } from '../../src/owl/ontology.js';
import type { TermId } from '../../src/rdf/term-id.js';
import { Reasoner } from '../../src/reasoner/reasoner.js';
import type { Facts } from '../../src/reasoner/results.js';
import type { Channel } from './channels.js';
import type { Bridge, ClassBridge, Correspondence, LinkBridge } from './network.js';

/** Something that bridges carry from one context into another. */
export interface Delivery {
  /** What holds in the target. */
  readonly statement: Statement;
  /** The same without helper names, if it has any. */
  readonly shown?: Statement;
  /** What holds in the source. */
  readonly premise: Statement;
  readonly bridges: readonly Bridge[];
}

export type Deliver = (channel: Channel, delivery: Delivery) => void;

/** A channel's bridges, by the names that the source's reasoner has for their starts. */
export interface Outlet {
  readonly channel: Channel;
  readonly into: ReadonlyMap<TermId, readonly ClassBridge[]>;
  readonly onto: ReadonlyMap<TermId, readonly ClassBridge[]>;
  readonly links: ReadonlyMap<TermId, readonly LinkBridge[]>;
  /** By the individual, whichever of its names they use. */
  readonly counterparts: ReadonlyMap<TermId, readonly Correspondence[]>;
}

/** A consistent context, prepared for the questions that its outgoing bridges ask. */
export interface Source {
  /** The context, with a name for each class that a bridge starts from. */
  readonly ontology: Ontology;
  readonly reasoner: Reasoner;
  /** Absent if no correspondence starts here. */
  readonly facts: Facts | undefined;
  readonly outlets: readonly Outlet[];
}

/** Where bridges start from the context's own names, its own reasoner serves, and nothing is worked out twice. */
export async function sourceOf(
  context: { readonly ontology: Ontology; readonly reasoner: Reasoner; readonly strangers: readonly TermId[] },
  channels: readonly Channel[],
  pace: Pace,
): Promise<Source> {
  const { signature, dataset } = context.ontology;
  const added = context.strangers.map(
    (individual): Axiom => ({ type: 'ClassAssertion', individual, filler: THING, rows: [] }),
  );
  const helpers = new Map<string, TermId>();
  const nameOf = ({ kind, from }: ClassBridge): TermId => {
    if (from.type === 'Class' && signature.classes.has(from.iri)) return from.iri;
    const key = JSON.stringify([kind, from]);
    if (!helpers.has(key)) {
      const helper = { type: 'Class', iri: dataset.terms.helper() } as const;
      const [sub, sup] = kind === 'into' ? [from, helper] : [helper, from];
      added.push({ type: 'SubClassOf', sub, sup, rows: [] });
      helpers.set(key, helper.iri);
    }
    return helpers.get(key) as TermId;
  };
  const rules = channels.map(({ into, onto }) => ({ into: groupBy(into, nameOf), onto: groupBy(onto, nameOf) }));
  let { ontology, reasoner } = context;
  if (added.length > 0) {
    const classes = new Set([...signature.classes, ...helpers.values()]);
    ontology = { ...ontology, signature: { ...signature, classes }, axioms: [...ontology.axioms, ...added] };
    reasoner = new Reasoner(ontology);
  }
  const facts = channels.some(({ correspondence }) => correspondence.length > 0)
    ? await reasoner.realize(pace)
    : undefined;
  const outlets = channels.map((channel, at) => ({
    channel,
    ...rules[at],
    links: groupBy(
      channel.link.filter(({ from }) => signature.objectProperties.has(from.iri)),
      ({ from }) => from.iri,
    ),
    counterparts: groupBy(channel.correspondence, ({ from }) => facts?.representative(from) ?? from),
  }));
  return { ontology, reasoner, facts, outlets };
}
