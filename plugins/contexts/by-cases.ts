import type { Pace } from '../../src/base/pace.js';
import type { Statement } from '../../src/owl/axioms.js';
import { type ClassExpression, intersectionOf, unionOf } from '../../src/owl/expressions.js';
import { renderExpression } from '../../src/owl/manchester.js';
import type { Ontology } from '../../src/owl/ontology.js';
import { shortName } from '../../src/rdf/short-names.js';
import type { TermId } from '../../src/rdf/term-id.js';
import { OWL } from '../../src/rdf/vocabulary.js';
import { withGroundedRules } from '../../src/reasoner/regrounding.js';
import { type Channels, carriesFacts } from './channels.js';
import { Covers } from './covers.js';
import { Denials, type OpenFact } from './denials.js';
import { type Cluster, Disjunctions } from './disjunctions.js';
import type { Bridge } from './network.js';
import type { Deliver, Delivery, Outlet, Source } from './source.js';
import { withoutSpentKeys } from './spent-keys.js';
import { Uncertainty } from './uncertainty.js';

export interface Setting {
  readonly channels: Channels;
  /** A helper property by which an axiom about one individual can speak of another. */
  readonly pointer: TermId;
  readonly deliver: Deliver;
  /** Says why something may be missing. Only the first message of each kind is kept. */
  readonly doubt: (kind: string, message: string) => void;
  readonly pace: Pace;
}

/** A class, and the individual that it is said of. */
type Membership = readonly [individual: TermId, filler: ClassExpression];

/** Carries over what holds in a source only as a disjunction. */
export async function carryByCases(source: Source, setting: Setting): Promise<void> {
  const ontology = withoutSpentKeys(source);
  const uncertainty = new Uncertainty(ontology.axioms);
  const outcomes = await withGroundedRules(ontology, async (grounded) => {
    const held: (() => void)[] = [];
    await new ByCases(source, grounded, uncertainty, {
      ...setting,
      deliver: (...delivery) => void held.push(() => setting.deliver(...delivery)),
      doubt: (...doubt) => void held.push(() => setting.doubt(...doubt)),
    }).run();
    return held;
  });
  for (const announce of outcomes) announce();
}

class ByCases {
  private asked: Denials | undefined;

  constructor(
    private readonly source: Source,
    private readonly ontology: Ontology,
    private readonly uncertainty: Uncertainty,
    private readonly setting: Setting,
  ) {}

  async run(): Promise<void> {
    await this.carry();
    for (const { message } of (await this.asked?.confirm()) ?? []) this.setting.doubt('rule', message);
  }

  private async carry(): Promise<void> {
    const { source, uncertainty, setting } = this;
    for (const outlet of source.outlets) if (outlet.onto.size > 0) await this.cover(outlet);
    const isOpen = ({ counterparts, into, links }: Outlet): boolean =>
      counterparts.size > 0 &&
      ([...into.keys()].some((name) => uncertainty.has(name)) ||
        [...links.keys()].some((name) => uncertainty.hasOpenLinks(name)));
    if (!source.outlets.some(isOpen)) return;
    for await (const cluster of new Disjunctions(source, uncertainty, await this.denials(), setting.pace).clusters()) {
      for (const facts of cluster.disjunctions) {
        for (const outlet of source.outlets.filter((each) => facts.every((fact) => carries(each, fact)))) {
          setting.deliver(outlet.channel, disjunctionOver(outlet, facts, setting.pointer));
        }
      }
      this.doubtAbout(cluster, source.outlets.filter(isOpen));
    }
  }

  private async denials(): Promise<Denials> {
    this.asked ??= await Denials.of(this.ontology, this.setting.pace);
    return this.asked;
  }

  private async cover(outlet: Outlet): Promise<void> {
    const { source, uncertainty, setting } = this;
    const { channel, into, links, onto } = outlet;
    const hierarchy = await source.reasoner.classify(setting.pace);
    const covers = new Covers(outlet, hierarchy, uncertainty);
    for (const name of covers.starts) {
      const shown = (): string => renderExpression(source.ontology.dataset, (onto.get(name) ?? [])[0].from);
      if (into.size + links.size + channel.onto.length > 1 && uncertainty.reachesIndividuals([name])) {
        setting.doubt(
          'onto',
          `an instance of ${shown()} can bear on named individuals, by a nominal or a key, and its ox:Onto rule carries only subsumptions`,
        );
      }
      if (covers.areOpen && !(await covers.deliver(name, await this.denials(), setting.deliver))) {
        setting.doubt('covers', `too many unions of bridged classes cover ${shown()} to carry them all over`);
      }
    }
  }

  /** Each channel tells its target which cases there are, but not which one the other channels are in. */
  private doubtAbout({ correspondents, disjunctions, isComplete }: Cluster, outlets: readonly Outlet[]): void {
    const { channels, doubt } = this.setting;
    const shown = (name: TermId): string => shortName(this.source.ontology.dataset, name);
    const reach = ({ channel }: Outlet): ReadonlySet<number> => channels.reach(channel.target, 'individuals');
    const about = (name: TermId): string => `what holds of ${shown(name)} only by cases`;
    if (!isComplete) {
      doubt('size', `${about(correspondents[0])} depends on too many other choices to be carried over in full`);
    }
    for (const outlet of outlets.filter((each) => reach(each).has(each.channel.source))) {
      const traveller = correspondents.find((name) => outlet.counterparts.has(name));
      if (traveller !== undefined)
        doubt('cycle', `${about(traveller)} is not followed case by case round a cycle of bridges`);
    }
    for (const facts of outlets.length > 1 ? disjunctions : []) {
      const carriers = outlets.filter(
        (outlet) => carriesFacts(outlet.channel) && facts.some((fact) => carries(outlet, fact)),
      );
      for (const context of new Set(carriers.flatMap((outlet) => [...reach(outlet)]))) {
        const ways = carriers.filter((outlet) => reach(outlet).has(context));
        if (ways.length > 1 && facts.every((fact) => ways.some((outlet) => carries(outlet, fact)))) {
          doubt(
            'paths',
            `${about(facts[0].individual)} is not followed case by case along paths of bridges that meet again`,
          );
        }
      }
    }
  }
}

function carries({ counterparts, into, links }: Outlet, { individual, name, value }: OpenFact): boolean {
  if (!counterparts.has(individual)) return false;
  return value === undefined ? into.has(name) : links.has(name) && counterparts.has(value);
}

function disjunctionOver({ counterparts, into, links }: Outlet, facts: readonly OpenFact[], pointer: TermId): Delivery {
  const bridges = new Set<Bridge>();
  const here: Membership[][] = [];
  const there: Membership[][] = [];
  for (const { individual, name, value } of facts) {
    const starts = counterparts.get(individual) ?? [];
    const ends = value === undefined ? [] : (counterparts.get(value) ?? []);
    const classRules = value === undefined ? (into.get(name) ?? []) : [];
    const linkRules = value === undefined ? [] : (links.get(name) ?? []);
    for (const bridge of [...classRules, ...linkRules, ...starts, ...ends]) bridges.add(bridge);
    const fillers = [
      ...classRules.map(({ to }) => to),
      ...linkRules.flatMap(({ from, to }) => ends.map((end) => hasValue(to.iri, from.inverse !== to.inverse, end.to))),
    ];
    here.push([[starts[0].from, value === undefined ? classRules[0].from : hasValue(name, false, ends[0].from)]]);
    there.push(starts.map(({ to }) => [to, intersectionOf(fillers)]));
  }
  return {
    statement: oneOf(there, pointer),
    shown: oneOf(there, OWL.topObjectProperty),
    premise: oneOf(here, OWL.topObjectProperty),
    bridges: [...bridges],
  };
}

function hasValue(iri: TermId, inverse: boolean, individual: TermId): ClassExpression {
  return { type: 'HasValue', property: { iri, inverse }, individual };
}

// C(a) ∨ D(b) is a : C ⊔ ∃pointer.({b} ⊓ D).
function oneOf(cases: readonly (readonly Membership[])[], pointer: TermId): Statement {
  const [[[anchor]]] = cases;
  const atAnchor = ([individual, filler]: Membership): ClassExpression =>
    individual === anchor
      ? filler
      : {
          type: 'Some',
          property: { iri: pointer, inverse: false },
          filler: intersectionOf([{ type: 'OneOf', individuals: [individual] }, filler]),
        };
  const filler = unionOf(cases.map((memberships) => intersectionOf(memberships.map(atAnchor))));
  return { type: 'ClassAssertion', individual: anchor, filler };
}
