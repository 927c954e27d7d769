import { appendTo } from '../../base/multimap.js';
import type { Atom } from '../clauses/clause-set.js';
import type { Individual } from '../saturation/individuals.js';
import type { Outline } from '../saturation/outline.js';
import type { Blocking } from './blocking.js';
import type { DataValues } from './data-values.js';
import { Flag, List, NO_FACT, NO_NODE, type Node } from './graph.js';
import { Mark } from './marks.js';
import type { NodeOutline, Outlines } from './outlines.js';
import type { State } from './state.js';

/** Whom a question is about: an individual, or the unnamed root of the run. */
export type Subject = Individual;
export const ROOT: Subject = -1;

/** A complete, clash-free graph, read as a model. It is valid until the tableau does anything else. */
export class Model {
  readonly state: State;
  readonly data: DataValues;
  private readonly blocking: Blocking;
  private readonly outlines: Outlines;
  private readonly expanded: Uint8Array;
  private readonly built = new Map<Node, NodeOutline>();
  private active: Individual[] | undefined;
  private merged: Set<Node> | undefined;
  private anchoredNodes: Set<Node> | undefined;

  constructor(state: State, blocking: Blocking, outlines: Outlines, data: DataValues, expanded: Uint8Array) {
    this.state = state;
    this.blocking = blocking;
    this.outlines = outlines;
    this.data = data;
    this.expanded = expanded;
  }

  /** The node that was made for a subject, or `NO_NODE` for an individual that the run did not reach. */
  nodeOf(subject: Subject): Node {
    return subject === ROOT ? 0 : this.state.known.nodeOf(subject);
  }

  /** Whether the run answers for the subject. It does for one that it merged away. */
  reaches(subject: Subject): boolean {
    const { graph } = this.state;
    const node = this.nodeOf(subject);
    return subject === ROOT || (node !== NO_NODE && (!graph.isAlive(node) || graph.isMarked(node, Mark.active)));
  }

  /** Whether a subject that the run reached has the atom. */
  has(subject: Subject, atom: Atom): boolean {
    const { graph } = this.state;
    return graph.has(graph.survivor(this.nodeOf(subject)), atom);
  }

  /** Whether the subject has the atom, or with `Kind.Negative` lacks it, whatever is chosen. */
  isCertain(subject: Subject, atom: Atom, kind: number): boolean {
    const { graph } = this.state;
    for (let node = this.nodeOf(subject); ; node = graph.operand(graph.death(node))) {
      const fact = graph.find(node, atom, kind);
      if (fact !== NO_FACT && !graph.is(fact, Flag.Uncertain)) return true;
      if (graph.isAlive(node) || graph.is(graph.death(node), Flag.Uncertain)) return false;
    }
  }

  /** The individuals that the run answers for, those that it merged away included. */
  activeIndividuals(): readonly Individual[] {
    if (this.active) return this.active;
    const { graph } = this.state;
    const active: Individual[] = [];
    for (let node = 0; node < graph.nodeCount; node++) {
      if (graph.individual(node) >= 0 && this.reaches(graph.individual(node))) active.push(graph.individual(node));
    }
    this.active = active;
    return active;
  }

  /** The atoms that a node has beyond those that it was given. */
  gainedAtoms(node: Node): Atom[] {
    const { graph } = this.state;
    return graph
      .list(node, List.Positive)
      .filter((fact) => !graph.is(fact, Flag.Given))
      .map((fact) => graph.operand(fact));
  }

  /** Whether the graph could depend on how individuals are solved: it has one, or a root that a key could equate with one. */
  touchesData(): boolean {
    const { graph } = this.state;
    for (let node = 0; node < graph.nodeCount; node++) {
      if (graph.individual(node) >= 0 || graph.isMarked(node, Mark.compared)) return true;
    }
    return false;
  }

  /** The nodes into which a root was merged. */
  mergedRoots(): ReadonlySet<Node> {
    const { graph } = this.state;
    if (!this.merged) {
      this.merged = new Set();
      for (let node = 0; node < graph.nodeCount; node++)
        if (graph.isRoot(node) && !graph.isAlive(node)) this.merged.add(graph.survivor(node));
    }
    return this.merged;
  }

  isExpanded(node: Node): boolean {
    return this.expanded[node] === 1;
  }

  /** The node whose expansion the model uses for this one, or `NO_NODE` if it uses an outline or leaves it out. */
  standIn(node: Node): Node {
    const { graph } = this.state;
    if (this.isExpanded(node)) return node;
    if (!graph.isAlive(node) || graph.isData(node) || !this.isExpanded(graph.parent(node))) return NO_NODE;
    const blocker = this.blocking.blockers[node];
    return typeof blocker === 'number' ? blocker : NO_NODE;
  }

  /** The outline that the model uses for a blocked node, if it uses one. */
  outlineInPlaceOf(node: Node): Outline | undefined {
    const blocker = this.blocking.blockers[node];
    return typeof blocker === 'object' && this.isExpanded(this.state.graph.parent(node)) ? blocker : undefined;
  }

  /** The expanded tree nodes from which, or from below which, an edge leads to a root other than the way up. */
  anchored(): ReadonlySet<Node> {
    if (this.anchoredNodes) return this.anchoredNodes;
    const { graph } = this.state;
    const anchored = new Set<Node>();
    const parents = new Map<Node, Node[]>();
    for (let node = 0; node < graph.nodeCount; node++) {
      if (graph.isRoot(node) || this.standIn(node) === NO_NODE) continue;
      appendTo(parents, this.standIn(node), graph.parent(node));
      if (!this.isExpanded(node)) continue;
      for (let edge = graph.first(node, List.Edges); edge !== NO_FACT; edge = graph.next(edge)) {
        const target = graph.target(edge);
        if (target !== graph.parent(node) && graph.isRoot(target) && graph.isAlive(target)) anchored.add(node);
      }
    }
    for (const node of anchored)
      for (const parent of parents.get(node) ?? []) if (!graph.isRoot(parent)) anchored.add(parent);
    this.anchoredNodes = anchored;
    return anchored;
  }

  /** The outline of an expanded node, with all that is below it. It stays valid when the tableau moves on. */
  outlineOf(node: Node): NodeOutline {
    const { graph } = this.state;
    const unlinked: [Node, NodeOutline][] = [];
    const shallow = (member: Node): NodeOutline => {
      let outline = this.built.get(member);
      if (!outline) {
        outline = this.outlines.of(member);
        this.built.set(member, outline);
        unlinked.push([member, outline]);
      }
      return outline;
    };
    const top = shallow(node);
    for (const [owner, outline] of unlinked) {
      for (const link of outline.links) {
        if (graph.isData(link.node) || !graph.isChild(link.node, owner)) continue;
        const standIn = this.standIn(link.node);
        link.target = standIn === NO_NODE ? (this.blocking.blockers[link.node] as Outline) : shallow(standIn);
      }
    }
    return top;
  }

  /** Keeps the finished trees that touch no root, to block nodes with in later runs. */
  saveTemplates(): void {
    const { graph } = this.state;
    for (let node = 0; node < graph.nodeCount; node++) {
      const conceptType = this.blocking.conceptTypes[node];
      if (!conceptType || !this.isExpanded(node) || graph.isRoot(node) || !this.blocking.wantsTemplate(conceptType))
        continue;
      if (!this.anchored().has(node)) this.blocking.addTemplate(conceptType, this.outlineOf(node));
    }
  }
}
