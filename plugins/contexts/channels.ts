import { appendTo } from '../../src/base/multimap.js';
import type { Bridge, ClassBridge, Correspondence, LinkBridge } from './network.js';

/** The bridges from one context to another. They share one relation between the two domains. */
export interface Channel {
  readonly source: number;
  readonly target: number;
  readonly into: ClassBridge[];
  readonly onto: ClassBridge[];
  readonly link: LinkBridge[];
  readonly correspondence: Correspondence[];
}

/** The ways in which knowledge can flow between contexts, which are known by their positions. */
export class Channels {
  private readonly outgoing = new Map<number, Channel[]>();
  private readonly reached = new Map<string, ReadonlySet<number>>();

  constructor(bridges: readonly Bridge[]) {
    for (const bridge of bridges) {
      const { source, target } = bridge;
      let channel = this.from(source).find((each) => each.target === target);
      if (!channel) {
        channel = { source, target, into: [], onto: [], link: [], correspondence: [] };
        appendTo(this.outgoing, source, channel);
      }
      (channel[bridge.kind] as Bridge[]).push(bridge);
    }
  }

  from(source: number): readonly Channel[] {
    return this.outgoing.get(source) ?? [];
  }

  /** The context itself and those that it reaches: by `any` channels, or by those that carry `individuals`. */
  reach(start: number, by: 'any' | 'individuals'): ReadonlySet<number> {
    const known = this.reached.get(`${start} ${by}`);
    if (known) return known;
    // A set also visits what is added to it on the way.
    const reached = new Set([start]);
    for (const source of reached) {
      for (const channel of this.from(source)) if (by === 'any' || carriesFacts(channel)) reached.add(channel.target);
    }
    this.reached.set(`${start} ${by}`, reached);
    return reached;
  }

  /** The contexts in groups that reach each other, each group after all that reach it. */
  cycles(count: number): number[][] {
    const reach = (context: number): ReadonlySet<number> => this.reach(context, 'any');
    const order = Array.from({ length: count }, (_, context) => context).sort((a, b) => reach(b).size - reach(a).size);
    const groups = new Map<number, number[]>();
    for (const context of order) {
      const first = [...reach(context)].filter((other) => reach(other).has(context)).sort((a, b) => a - b)[0];
      appendTo(groups, first, context);
    }
    return [...groups.values()];
  }
}

export function carriesFacts({ correspondence, into, link }: Channel): boolean {
  return correspondence.length > 0 && into.length + link.length > 0;
}
