import { appendTo } from '../../base/multimap.js';
import { type Fact, type Graph, Kind, List, NO_FACT, NO_NODE, type Node, relatesNodes, WORLD } from './graph.js';
import { Mark } from './marks.js';
import { difference } from './merging.js';
import type { State } from './state.js';

/** The facts, with each summary replaced by those that it stands for. */
export function withoutSummaries(graph: Graph, reasons: readonly Fact[]): Fact[] {
  const facts = new Set(reasons);
  for (const fact of facts)
    if (fact !== WORLD && graph.kind(fact) === Kind.Mark) for (const part of graph.reasonsOf(fact)) facts.add(part);
  return [...facts].filter((fact) => fact === WORLD || graph.kind(fact) !== Kind.Mark);
}

/**
 * The witnesses of one ≥n restriction start out interchangeable. When a choice for one of them has failed, the same
 * proof rules it out for each twin of which the same facts hold. That spares the search their permutations.
 */
export class Refutation {
  private readonly state: State;
  private readonly reasons: Fact[];
  private readonly byNode = new Map<Node, Fact[]>();
  private readonly membersOf = new Map<number, Node[]>();
  private summary = NO_FACT;

  /** `reasons` are the facts that contradict the failed choice. */
  constructor(state: State, reasons: readonly Fact[]) {
    this.state = state;
    const { graph } = state;
    this.reasons = withoutSummaries(graph, reasons);
    for (const fact of this.reasons) {
      const kind = graph.kind(fact);
      appendTo(this.byNode, graph.node(fact), fact);
      if (kind >= 0) appendTo(this.byNode, kind, fact);
      else if (relatesNodes(kind)) appendTo(this.byNode, graph.operand(fact), fact);
      else if (kind === Kind.Group) appendTo(this.membersOf, graph.operand(fact), graph.node(fact));
    }
  }

  /** The other witnesses that were made together with the node. */
  static twinsOf({ graph }: State, node: Node): Node[] {
    const parent = graph.parent(node);
    const own = graph.list(node, List.Groups).pop();
    if (parent === NO_NODE || own === undefined || graph.constant(node) !== 0) return [];
    const isTwin = (other: Node): boolean =>
      other !== node &&
      graph.parent(other) === parent &&
      graph.isAlive(other) &&
      graph.constant(other) === 0 &&
      graph.find(other, graph.operand(own), Kind.Group) !== NO_FACT;
    return [...new Set(graph.list(parent, List.Edges).map((edge) => graph.target(edge)))].filter(isTwin);
  }

  /** The individuals that a neighbour counts together with this one, if the proof uses nothing else of the data. */
  static peersOf({ graph }: State, node: Node, reasons: readonly Fact[]): Node[] {
    if (graph.individual(node) < 0 || graph.first(node, List.Groups) === NO_FACT) return [];
    const facts = withoutSummaries(graph, reasons);
    const membership = facts.find((fact) => graph.kind(fact) === Kind.Group && graph.node(fact) === node);
    const edge = facts.find((fact) => graph.target(fact) === node);
    if (membership === undefined || edge === undefined || facts.includes(WORLD)) return [];
    const isPeer = (other: Node): boolean =>
      other !== node && graph.isAlive(other) && graph.find(other, graph.operand(membership), Kind.Group) !== NO_FACT;
    return [...new Set(graph.list(graph.node(edge), List.Edges).map((each) => graph.target(each)))].filter(isPeer);
  }

  /** Derives for the twins what was derived for the node. */
  extendLiteral(node: Node, twins: readonly Node[], atom: number, kind: number): void {
    const { graph, agenda } = this.state;
    for (const twin of twins) {
      const reasons = graph.find(twin, atom, kind) === NO_FACT ? this.swapped(node, twin) : undefined;
      if (reasons && graph.derive(twin, atom, kind, 0, reasons) !== NO_FACT) agenda.wake(twin);
    }
  }

  /** Puts two nodes that cannot be merged into a new group, each with those of its twins that the proof does not mention. */
  separate(pair: readonly Node[], twins: readonly (readonly Node[])[]): void {
    const { graph } = this.state;
    const group = graph.groupCount++;
    const areLinked = this.byNode.get(pair[0])?.some((fact) => this.byNode.get(pair[1])?.includes(fact));
    const isOnOneSide =
      new Set(twins[0]).size + new Set(twins[1]).size === new Set([...twins.flat(), ...pair]).size - 2;
    for (const [side, node] of pair.entries()) {
      const own = areLinked || !isOnOneSide ? [] : twins[side].filter((twin) => !this.byNode.has(twin));
      // Being in the group also says that the twins differ from each other, which the group of their birth shows.
      const birth = own.length > 0 ? graph.operand(graph.list(node, List.Groups).pop() as Fact) : -1;
      const members = [[node, this.reasons] as const, ...own.map((twin) => [twin, this.swapped(node, twin)] as const)];
      for (const [member, reasons] of members) {
        if (reasons)
          graph.derive(
            member,
            group,
            Kind.Group,
            0,
            birth < 0 ? reasons : [...reasons, graph.find(member, birth, Kind.Group)],
          );
      }
    }
  }

  /** The reasons with the two nodes exchanged, if all of those hold. */
  private swapped(node: Node, twin: Node): Fact[] | undefined {
    const { graph } = this.state;
    const swap = (other: Node): Node => (other === node ? twin : other === twin ? node : other);
    const images: Fact[] = [];
    for (const fact of [...(this.byNode.get(node) ?? []), ...(this.byNode.get(twin) ?? [])]) {
      const [owner, operand, kind] = [graph.node(fact), graph.operand(fact), graph.kind(fact)];
      if (relatesNodes(kind)) return undefined;
      const image = graph.find(swap(owner), operand, kind >= 0 ? swap(kind) : kind);
      if (image !== NO_FACT) images.push(image);
      else if (kind !== Kind.Group) return undefined;
      else {
        for (const member of this.membersOf.get(operand) ?? []) {
          const apart = member === owner ? [] : difference(this.state, swap(owner), swap(member));
          if (!apart) return undefined;
          images.push(...apart);
        }
      }
    }
    // One fact stands for the rest of the reasons, so that a thousand twins do not each list a thousand.
    if (this.summary === NO_FACT)
      this.summary = graph.derive(node, Mark.summary(graph.size), Kind.Mark, 0, this.reasons);
    return this.summary === NO_FACT ? undefined : [this.summary, ...images];
  }
}
