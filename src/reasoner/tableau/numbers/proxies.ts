import { type Restriction, TOP } from '../../clauses/clause-set.js';
import { type Graph, List, NO_FACT, type Node } from '../graph.js';

/** Notes how far the run is, and gives a way to come back there. */
export type Bookmark = () => () => void;

interface Appointment {
  /** The at-least restrictions that the proxy was made for. */
  readonly purposes: readonly Restriction[];
  readonly undo: () => void;
}

/**
 * A proxy is a child that stands for any number of like neighbours: the model repeats it, with all that is below it,
 * as often as its weight says. If it turns out to be a single element, the run goes back and does without it.
 */
export class Proxies {
  /** Whether a proxy may be made only to see if its sort can exist. */
  allowsTrials = true;
  /** Whether the nominal rule has passed over a node in this run. */
  hasGuests = false;
  readonly bookmark: Bookmark;
  private readonly graph: Graph;
  private readonly appointments = new Map<Node, Appointment>();
  private readonly spelledOut = new Set<Restriction>();

  constructor(graph: Graph, bookmark: Bookmark) {
    this.graph = graph;
    this.bookmark = bookmark;
  }

  reset(): void {
    this.appointments.clear();
    this.spelledOut.clear();
    this.allowsTrials = true;
    this.hasGuests = false;
  }

  /** Makes a proxy that has no edge yet. */
  create(parent: Node, weight: number, purposes: readonly Restriction[], undo = this.bookmark()): Node {
    const child = this.graph.createChild(parent, false, purposes[0]?.filler ?? TOP);
    this.appointments.set(child, { purposes, undo });
    this.graph.weigh(child, weight);
    return child;
  }

  /** The proxies among a node and those above it, up to the nearest root. */
  above(node: Node): Node[] {
    const { graph } = this;
    const found: Node[] = [];
    for (let at = node; !graph.isRoot(at); at = graph.parent(at)) if (graph.isProxy(at)) found.push(at);
    return found;
  }

  /** Whether, for the rest of the run, the restriction has a node for each element that it asks for or counts. */
  isSpelledOut(restriction: Restriction): boolean {
    return this.spelledOut.has(restriction);
  }

  /** Spells out the restrictions, and takes the run back to before the first of the proxies was made. */
  spellOut(restrictions: Iterable<Restriction>, proxies: readonly Node[]): void {
    for (const restriction of restrictions) this.spelledOut.add(restriction);
    if (proxies.length > 0) this.appointments.get(proxies.reduce((a, b) => Math.min(a, b)))?.undo();
  }

  /**
   * If one of the node's proxies has become a root or was merged away, spells out the least restriction that it was
   * made for, and tells so. No proxy is made for that restriction again, so the run does not go back for ever.
   */
  review(node: Node): boolean {
    const { graph } = this;
    if (this.appointments.size === 0) return false;
    for (let edge = graph.first(node, List.Edges); edge !== NO_FACT; edge = graph.next(edge)) {
      const child = graph.target(edge);
      if (!graph.isFormerProxy(child) || graph.parent(child) !== node) continue;
      const { purposes } = this.appointments.get(child) as Appointment;
      const isOutdated = purposes.some((purpose) => this.isSpelledOut(purpose));
      if (purposes.length === 0) this.allowsTrials = false;
      this.spellOut(isOutdated ? [] : purposes.toSorted((a, b) => a.count - b.count).slice(0, 1), [child]);
      return true;
    }
    return false;
  }
}
