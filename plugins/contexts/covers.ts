import { type ClassExpression, intersectionOf, unionOf } from '../../src/owl/expressions.js';
import type { TermId } from '../../src/rdf/term-id.js';
import type { Hierarchy } from '../../src/reasoner/results.js';
import { findConflicts } from './conflicts.js';
import type { Denials, OpenFact } from './denials.js';
import type { ClassBridge, LinkBridge } from './network.js';
import type { Deliver, Outlet } from './source.js';
import type { Uncertainty } from './uncertainty.js';

function endOf(bridge: ClassBridge | LinkBridge, end: 'from' | 'to'): ClassExpression {
  return bridge.kind === 'link' ? { type: 'Self', property: bridge[end] } : bridge[end];
}

/**
 * onto A→G, into Bk→Hk, A ⊑ B1 ⊔ … ⊔ Bn ⟹ G ⊑ H1 ⊔ … ⊔ Hn, where the hierarchy does not already show it. A link bridge
 * p→q is also an into rule ∃p.Self→∃q.Self.
 */
export class Covers {
  /** The satisfiable classes that onto rules start from, subclasses first. */
  readonly starts: readonly TermId[];
  /** What a cover can be made of: classes, superclasses first, and the properties that can loop. */
  private readonly classes: readonly TermId[];
  private readonly loops: readonly TermId[];
  /** For a class that is bridged both into and onto one class, the covers that the target has been told. */
  private readonly told = new Map<TermId, readonly (readonly TermId[])[]>();

  constructor(
    private readonly outlet: Outlet,
    private readonly hierarchy: Hierarchy,
    uncertainty: Uncertainty,
  ) {
    const { above } = hierarchy;
    const byDepth = (names: Iterable<TermId>): TermId[] =>
      [...names].filter((name) => above.has(name)).sort((a, b) => this.above(a).length - this.above(b).length);
    this.starts = byDepth(outlet.onto.keys()).reverse();
    this.classes = byDepth(outlet.into.keys()).filter((name) => uncertainty.has(name));
    this.loops = uncertainty.loops ? [...outlet.links.keys()] : [];
  }

  get areOpen(): boolean {
    return this.classes.length + this.loops.length > 0;
  }

  /** Delivers the covers of one of the `starts`, and says whether those were all. */
  async deliver(start: TermId, denials: Denials, deliver: Deliver): Promise<boolean> {
    const { channel, into, onto, links } = this.outlet;
    const certain = new Set([start, ...this.above(start)]);
    const classes = this.classes.filter((name) => !certain.has(name));
    const open: OpenFact[] = [
      ...classes.map((name) => ({ individual: start, name })),
      ...this.loops.map((name) => ({ individual: start, name, value: start })),
    ];
    // The target can put a cover in place of its class by itself. Nested covers would otherwise multiply.
    let positions: Map<TermId, number> | undefined;
    const entailedBy = (item: number): number[][] => {
      positions ??= new Map(classes.map((name, at) => [name, at]));
      const sets = (this.told.get(classes[item]) ?? []).map((set) => set.map((name) => positions?.get(name) ?? -1));
      return sets.filter((set) => !set.includes(-1));
    };
    const refute = denials.refuterFor(await denials.typeOfClass(start), open);
    const { sets, isComplete } = await findConflicts(open.length, refute, { entailedBy });

    const rules = onto.get(start) ?? [];
    for (const set of sets) {
      const ways = set.map((at) => (at < classes.length ? into : links).get(open[at].name) ?? []);
      const here = unionOf(ways.map(([first]) => endOf(first, 'from')));
      const there = unionOf(ways.map((way) => intersectionOf(way.map((each) => endOf(each, 'to')))));
      for (const rule of rules) {
        deliver(channel, {
          statement: { type: 'SubClassOf', sub: rule.to, sup: there },
          premise: { type: 'SubClassOf', sub: rule.from, sup: here },
          bridges: [rule, ...ways.flat()],
        });
      }
    }
    if (into.get(start)?.some(({ to }) => rules.some((rule) => JSON.stringify(rule.to) === JSON.stringify(to)))) {
      const ofClasses = sets.filter((set) => set.every((at) => at < classes.length));
      this.told.set(start, [
        ...this.above(start).map((name) => [name]),
        ...ofClasses.map((set) => set.map((at) => classes[at])),
      ]);
    }
    return isComplete;
  }

  private above(name: TermId): readonly TermId[] {
    return this.hierarchy.above.get(name) ?? [];
  }
}
