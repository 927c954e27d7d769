import { appendTo } from '../../base/multimap.js';
import type { Atom, Restriction } from '../clauses/clause-set.js';
import { type Link, NO_ITEMS, Outline } from '../saturation/outline.js';
import { limitsOn } from '../saturation/witnesses.js';
import type { DataValues } from './data-values.js';
import type { Existentials } from './existentials.js';
import { type Fact, List, NO_NODE, type Node } from './graph.js';
import type { State } from './state.js';

export interface NodeLink extends Link {
  readonly node: Node;
}

/** The outline of a node of the graph. It leaves out the edge to the parent. */
export class NodeOutline extends Outline {
  declare links: readonly NodeLink[];
  /** The at-least restrictions that the node meets only with its parent's help. */
  needs: readonly Restriction[] = NO_ITEMS;
}

const BARE = new Outline(new Int32Array(0));

/** Describes nodes as outlines. A link's target is only a stand-in, with its label where keys need that. */
export class Outlines {
  private readonly state: State;
  private readonly existentials: Existentials;
  private readonly data: DataValues;

  constructor(state: State, existentials: Existentials, data: DataValues) {
    this.state = state;
    this.existentials = existentials;
    this.data = data;
  }

  labelOf(node: Node): Int32Array {
    const { graph } = this.state;
    const label = new Int32Array(graph.labelSize(node));
    for (let fact = graph.first(node, List.Positive), at = 0; at < label.length; fact = graph.next(fact))
      label[at++] = graph.operand(fact);
    return label.sort();
  }

  of(node: Node): NodeOutline {
    const { graph, clauses } = this.state;
    const { existentials } = this;
    const outline = new NodeOutline(this.labelOf(node));
    const atLeasts: Restriction[] = [];
    for (const atom of outline.label) if (clauses.atoms[atom].atLeast) atLeasts.push(clauses.atoms[atom].atLeast);
    const servedBy = (edges: readonly Fact[]): Restriction[] =>
      atLeasts.filter((atLeast) => edges.some((edge) => existentials.serves(edge, atLeast)));
    const edgesByTarget = new Map<Node, Fact[]>();
    for (const edge of graph.list(node, List.Edges))
      if (graph.isAlive(graph.target(edge))) appendTo(edgesByTarget, graph.target(edge), edge);
    const parent = graph.isRoot(node) ? NO_NODE : graph.parent(node);
    const links: NodeLink[] = [];
    for (const [target, edges] of edgesByTarget) {
      const roles = edges.map((edge) => graph.operand(edge));
      if (target === node) outline.loops = roles;
      else if (target === parent)
        outline.needs = servedBy(edges).filter((atLeast) => !existentials.isMet(node, atLeast, parent));
      else if (graph.weight(edges[0]) > 0) {
        const limits = limitsOn(clauses, outline, roles, { has: (atom: Atom) => graph.has(target, atom) });
        links.push({
          node: target,
          roles,
          count: graph.weight(edges[0]),
          serves: servedBy(edges),
          limits,
          ...this.describe(target, roles, edgesByTarget.size),
        });
      }
    }
    outline.links = links;
    return outline;
  }

  private describe(
    node: Node,
    roles: readonly number[],
    siblingCount: number,
  ): Pick<Link, 'target' | 'fresh' | 'open'> {
    const { graph, clauses } = this.state;
    if (!graph.isData(node)) {
      const target = clauses.keys.length > 0 ? new Outline(this.labelOf(node)) : BARE;
      return { target, fresh: !graph.isRoot(node), open: graph.isRoot(node) };
    }
    const target = new Outline(this.labelOf(node));
    target.values = this.data.valuesOf(node);
    const isTight = this.data.isTight(node, siblingCount);
    const fresh = this.data.isFresh(node);
    const isContested = roles.some((role) => clauses.onEdge(role).disjoint.length > 0);
    return { target, fresh, open: isTight || (isContested && target.values.count(Infinity) < Infinity) };
  }
}
