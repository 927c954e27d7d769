import { type Atom, TOP } from '../clauses/clause-set.js';
import { inverse, type Role } from '../clauses/roles.js';
import type { AtomSet } from '../saturation/atom-sets.js';
import type { ConceptType } from '../saturation/concept-type.js';
import type { Outline } from '../saturation/outline.js';
import { type Fact, List, NO_FACT, NO_NODE, type Node } from './graph.js';
import type { Keys } from './keys.js';
import { NodeOutline, type Outlines } from './outlines.js';
import type { State } from './state.js';

/** What stands in for a blocked node: an earlier node, or an outline that is known to have a model. */
export type Blocker = Node | Outline;

const TEMPLATES_PER_CORE = 6;

/**
 * Anywhere blocking. A tree node need not be expanded if something that has at least its atoms can take its place
 * below its parent. That is pairwise blocking with only the conditions that the model construction needs: the two
 * parents must agree on what the stand-in's universals and number restrictions ask of them, and on nothing else.
 *
 * While the graph grows, a verdict may be out of date. `validate` makes all of them exact.
 */
export class Blocking {
  readonly blockers: (Blocker | undefined)[] = [];
  /** The concept type of each node's core, as last seen. */
  readonly conceptTypes: (ConceptType | undefined)[] = [];
  private readonly state: State;
  private readonly outlines: Outlines;
  private readonly keys: Keys;
  /** The nodes that were found unblocked, by the filler that they were made for. */
  private candidates = new Map<Atom, Set<Node>>();
  private readonly cached = new Map<Node, { label: Fact; edges: Fact; epoch: number; outline: NodeOutline }>();
  /** Finished nodes of earlier models, by the label of their concept type. */
  private readonly templates = new Map<AtomSet, NodeOutline[]>();

  constructor(state: State, outlines: Outlines, keys: Keys) {
    this.state = state;
    this.outlines = outlines;
    this.keys = keys;
  }

  /** Forgets the nodes from this one on, which backtracking removed. */
  truncate(nodeCount: number): void {
    this.blockers.length = Math.min(this.blockers.length, nodeCount);
    this.conceptTypes.length = Math.min(this.conceptTypes.length, nodeCount);
    if (nodeCount > 0) return;
    this.candidates.clear();
    this.cached.clear();
  }

  setConceptType(node: Node, conceptType: ConceptType | undefined): void {
    while (this.conceptTypes.length <= node) this.conceptTypes.push(undefined);
    this.conceptTypes[node] = conceptType;
  }

  wantsTemplate(conceptType: ConceptType): boolean {
    return (this.templates.get(conceptType.closure)?.length ?? 0) < TEMPLATES_PER_CORE;
  }

  addTemplate(conceptType: ConceptType, outline: NodeOutline): void {
    this.templates.set(conceptType.closure, [...(this.templates.get(conceptType.closure) ?? []), outline]);
  }

  /** Whether the node or one above it was blocked when last looked at. */
  isHidden(node: Node): boolean {
    const { graph } = this.state;
    for (let at = node; !graph.isRoot(at); at = graph.parent(at)) if (this.blockers[at] !== undefined) return true;
    return false;
  }

  /** Looks for a blocker of a tree node whose ancestors have none, and tells whether there is one. */
  block(node: Node): boolean {
    const blocker = this.findBlocker(node);
    while (this.blockers.length <= node) this.blockers.push(undefined);
    this.blockers[node] = blocker;
    const origin = this.state.graph.origin(node);
    const peers = this.candidates.get(origin) ?? new Set();
    this.candidates.set(origin, peers);
    if (blocker === undefined) peers.add(node);
    else peers.delete(node);
    return blocker !== undefined;
  }

  /** Decides afresh for every node. Returns, for each, whether it is part of the model as it stands. */
  validate(): Uint8Array {
    const { graph } = this.state;
    const isExpanded = new Uint8Array(graph.nodeCount);
    this.candidates = new Map();
    this.cached.clear();
    for (let node = 0; node < graph.nodeCount; node++) {
      if (!graph.isAlive(node) || graph.isData(node)) continue;
      if (graph.isRoot(node) || (isExpanded[graph.parent(node)] && !this.block(node))) isExpanded[node] = 1;
    }
    return isExpanded;
  }

  private findBlocker(node: Node): Blocker | undefined {
    const { graph } = this.state;
    const parent = graph.parent(node);
    const size = graph.labelSize(node);
    const upwards: Role[] = [];
    for (let edge = graph.first(node, List.Edges); edge !== NO_FACT; edge = graph.next(edge)) {
      if (graph.target(edge) === parent) upwards.push(graph.operand(edge));
    }
    const conceptType = this.conceptTypes[node];
    if (conceptType) {
      const fits = (outline: Outline): boolean =>
        outline.label.length >= size && this.isWithin(node, outline) && this.admits(node, upwards, outline);
      if (conceptType.viable && fits(conceptType)) return conceptType;
      const template = this.templates.get(conceptType.closure)?.find(fits);
      if (template) return template;
    }
    const peers = this.candidates.get(graph.origin(node));
    if (!peers) return undefined;
    const canBlock = (peer: Node): boolean =>
      peer < node &&
      graph.labelSize(peer) >= size &&
      graph.isAlive(peer) &&
      !graph.isRoot(peer) &&
      !graph.isData(peer) &&
      this.isBelow(node, peer) &&
      !this.isHidden(peer) &&
      this.admits(node, upwards, this.outlineOf(peer), parent);
    const previous = this.blockers[node];
    if (typeof previous === 'number' && peers.has(previous) && canBlock(previous)) return previous;
    for (const peer of peers) {
      if (peer >= graph.nodeCount || !graph.isAlive(peer)) peers.delete(peer);
      else if (canBlock(peer)) return peer;
    }
    return undefined;
  }

  private isWithin(node: Node, outline: Outline): boolean {
    const { graph } = this.state;
    for (let fact = graph.first(node, List.Positive); fact !== NO_FACT; fact = graph.next(fact))
      if (!outline.has(graph.operand(fact))) return false;
    return true;
  }

  private isBelow(node: Node, peer: Node): boolean {
    const { graph } = this.state;
    for (let fact = graph.first(node, List.Positive); fact !== NO_FACT; fact = graph.next(fact))
      if (!graph.has(peer, graph.operand(fact))) return false;
    return true;
  }

  private outlineOf(node: Node): NodeOutline {
    const { graph } = this.state;
    const [label, edges] = [graph.first(node, List.Positive), graph.first(node, List.Edges)];
    let entry = this.cached.get(node);
    if (!entry || entry.label !== label || entry.edges !== edges || entry.epoch !== graph.epoch) {
      entry = { label, edges, epoch: graph.epoch, outline: this.outlines.of(node) };
      this.cached.set(node, entry);
    }
    return entry.outline;
  }

  /** Whether a copy of the outline, hung below the node's parent, would break nothing. It must not touch `avoided`. */
  private admits(node: Node, upwards: readonly Role[], outline: Outline, avoided = NO_NODE): boolean {
    const { graph, clauses, roles } = this.state;
    const parent = graph.parent(node);
    for (const role of upwards) {
      for (const atom of outline.transfer(clauses, role)) if (!graph.has(parent, atom)) return false;
      for (const limit of clauses.onEdge(role).atMosts) {
        if (
          outline.has(limit.guard) &&
          graph.has(parent, limit.filler) &&
          outline.countedBy(clauses, limit) >= limit.count
        )
          return false;
      }
      for (const { guard, filler } of clauses.onEdge(inverse(role)).atMosts) {
        if (filler !== TOP && outline.has(filler) && !graph.has(node, filler) && graph.has(parent, guard)) return false;
      }
    }
    if (outline instanceof NodeOutline) {
      if (!outline.needs.every(({ role, filler }) => roles.anySub(upwards, role) && graph.has(parent, filler)))
        return false;
      if (graph.isRoot(parent) && outline.links.some((link) => link.node === avoided)) return false;
    }
    return this.keys.admits(node, upwards, outline);
  }
}
