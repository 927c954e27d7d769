import { OxowlError } from '../../base/errors.js';
import { grown, IntList } from '../../base/int-list.js';
import type { TermId } from '../../rdf/term-id.js';
import { type Atom, BOTTOM, TOP } from '../clauses/clause-set.js';
import { inverse, type Role } from '../clauses/roles.js';
import type { Individual } from '../saturation/individuals.js';

export type Node = number;
/** A fact's position on the trail. A fact's reasons come before it. */
export type Fact = number;

export const NO_FACT: Fact = -1;
export const NO_NODE: Node = -1;
/** Stands for all that is known of particular individuals and values. Nothing derived from it is a general law. */
export const WORLD: Fact = 0;

/** A fact is a node, an operand and a kind. For an edge, the operand is the role and the kind is the far node. */
export const Kind = {
  /** The node has the atom. */
  Positive: -1,
  /** The node must not get the atom. */
  Negative: -2,
  /** The node differs from every other node in the group. */
  Group: -3,
  /** The premises of the disjunction hold of the node. */
  Pending: -4,
  /** Bookkeeping that backtracking must undo. */
  Mark: -5,
  /** The node has a child for this data value. */
  Constant: -6,
  /** The node must be merged with the other node. */
  Equal: -7,
  /** The node was merged into the other node. */
  Merged: -8,
  Pruned: -9,
  /** The node became a root. */
  Promoted: -10,
  /** The node is a proxy with a new weight. The operand is the fact that gave it the last one. */
  Weighted: -11,
  /** The node has a neighbour with the traits that are derived from this fact. */
  Inhabited: -12,
  /** A neighbour that matches the pattern was assumed. */
  Tried: -13,
  /** No neighbour of the node matches the pattern. */
  Uninhabited: -14,
} as const;

const FIRST_UNLINKED = -15;

/** The kind of the fact that a node must get no edge with this role to the operand. */
export function unlinked(role: Role): number {
  return FIRST_UNLINKED - role;
}

export function roleOfUnlinked(kind: number): Role {
  return FIRST_UNLINKED - kind;
}

/** Whether the operand of such a fact is a node. */
export function relatesNodes(kind: number): boolean {
  return kind === Kind.Equal || kind === Kind.Merged || kind <= FIRST_UNLINKED;
}

export const Flag = {
  /** It rests on a decision. */
  Uncertain: 1,
  Decision: 2,
  /** It has no reasons: it comes from the saturation or from the question. */
  Given: 4,
  /** The saturation has drawn its consequences. */
  Closed: 8,
  /** It reached the node from another one. */
  Imported: 16,
} as const;

/** The lists that a node's facts are threaded on, newest first. */
export const List = { Edges: 0, Positive: 1, Negative: 2, Groups: 3, Pending: 4, Other: 5 } as const;

const [NODE, OPERAND, KIND, NEXT_IN_BUCKET, NEXT_IN_LIST, FLAGS, REASONS_END, PAYLOAD] = [0, 1, 2, 3, 4, 5, 6, 7];
// A node's fields follow the heads of its six lists.
const [PARENT, INDIVIDUAL, CONSTANT, SORT, DEATH, LABEL_SIZE, ORIGIN, WEIGHING] = [6, 7, 8, 9, 10, 11, 12, 13];
const [FACT_SIZE, NODE_SIZE] = [8, 14];
const [ROOT, DATA] = [1, 2];

const MAX_FACTS = 2 ** 25;
/** No restriction asks for more. */
const MAX_WEIGHT = 2 ** 31 - 1;

/** The completion graph, as a trail of facts that remember their reasons. Backtracking cuts the trail short. */
export class Graph {
  size = 1;
  nodeCount = 0;
  groupCount = 0;
  /** The facts that contradict each other, once some do. Nothing is added after that. */
  clash: readonly Fact[] | undefined;
  /** Changes whenever facts are undone. */
  epoch = 0;
  private facts: Int32Array = new Int32Array(FACT_SIZE * 256);
  private nodes: Int32Array = new Int32Array(NODE_SIZE * 16);
  private buckets = new Int32Array(512).fill(NO_FACT);
  private mask = this.buckets.length - 1;
  private readonly reasons = new IntList();

  constructor() {
    this.facts.set([NO_NODE, 0, Kind.Mark, NO_FACT, NO_FACT, Flag.Given]);
  }

  node(fact: Fact): Node {
    return this.facts[fact * FACT_SIZE + NODE];
  }

  operand(fact: Fact): number {
    return this.facts[fact * FACT_SIZE + OPERAND];
  }

  kind(fact: Fact): number {
    return this.facts[fact * FACT_SIZE + KIND];
  }

  /** The far node of an edge. */
  target(edge: Fact): Node {
    return this.facts[edge * FACT_SIZE + KIND];
  }

  is(fact: Fact, flag: number): boolean {
    return (this.facts[fact * FACT_SIZE + FLAGS] & flag) !== 0;
  }

  reasonsOf(fact: Fact): Int32Array {
    const at = fact * FACT_SIZE + REASONS_END;
    return this.reasons.items.subarray(this.facts[at - FACT_SIZE], this.facts[at]);
  }

  first(node: Node, list: number): Fact {
    return this.nodes[node * NODE_SIZE + list];
  }

  next(fact: Fact): Fact {
    return this.facts[fact * FACT_SIZE + NEXT_IN_LIST];
  }

  list(node: Node, list: number): Fact[] {
    const facts: Fact[] = [];
    for (let fact = this.first(node, list); fact !== NO_FACT; fact = this.next(fact)) facts.push(fact);
    return facts;
  }

  /** The node that made this one, even if it has become a root since. */
  parent(node: Node): Node {
    return this.nodes[node * NODE_SIZE + PARENT];
  }

  /** The individual that the node was loaded for, or -1. */
  individual(node: Node): Individual {
    return this.nodes[node * NODE_SIZE + INDIVIDUAL];
  }

  /** The canonical literal of a data node whose value is known, or 0. */
  constant(node: Node): TermId {
    return this.nodes[node * NODE_SIZE + CONSTANT] as TermId;
  }

  /** The filler of the restriction that the node was made for. */
  origin(node: Node): Atom {
    return this.nodes[node * NODE_SIZE + ORIGIN];
  }

  labelSize(node: Node): number {
    return this.nodes[node * NODE_SIZE + LABEL_SIZE];
  }

  /** A root stands for exactly one element. Other nodes form trees, which the model may repeat. */
  isRoot(node: Node): boolean {
    return (this.nodes[node * NODE_SIZE + SORT] & ROOT) !== 0;
  }

  isData(node: Node): boolean {
    return (this.nodes[node * NODE_SIZE + SORT] & DATA) !== 0;
  }

  isChild(node: Node, parent: Node): boolean {
    return this.parent(node) === parent && !this.isRoot(node);
  }

  /** The nearest node of an individual at or above the node, or `NO_NODE`. */
  individualAbove(start: Node): Node {
    let node = start;
    while (node !== NO_NODE && this.individual(node) < 0) node = this.parent(node);
    return node;
  }

  isProxy(node: Node): boolean {
    return this.nodes[node * NODE_SIZE + WEIGHING] !== NO_FACT && !this.isRoot(node) && this.isAlive(node);
  }

  isFormerProxy(node: Node): boolean {
    return this.nodes[node * NODE_SIZE + WEIGHING] !== NO_FACT && !this.isProxy(node);
  }

  /** Whether the far end of the edge is a proxy of the near one. */
  leadsToProxy(edge: Fact): boolean {
    return this.isProxy(this.target(edge)) && this.parent(this.target(edge)) === this.node(edge);
  }

  /** How many neighbours the far end of the edge stands for. */
  weight(edge: Fact): number {
    return this.leadsToProxy(edge) ? this.weightOf(this.target(edge)) : 1;
  }

  /** How many neighbours of its parent the node stands for. */
  weightOf(node: Node): number {
    return this.isProxy(node) ? this.facts[this.nodes[node * NODE_SIZE + WEIGHING] * FACT_SIZE + PAYLOAD] : 1;
  }

  /** Has a child stand for so many neighbours of its parent. */
  weigh(child: Node, weight: number): void {
    const at = child * NODE_SIZE + WEIGHING;
    const fact = this.add(child, this.nodes[at], Kind.Weighted, Flag.Given);
    if (fact === NO_FACT) return;
    this.facts[fact * FACT_SIZE + PAYLOAD] = Math.min(weight, MAX_WEIGHT);
    this.nodes[at] = fact;
  }

  /** The `Merged` or `Pruned` fact that removed the node. */
  death(node: Node): Fact {
    return this.nodes[node * NODE_SIZE + DEATH];
  }

  isAlive(node: Node): boolean {
    return this.death(node) === NO_FACT;
  }

  /** What became of a node, or `NO_NODE` if it was pruned. The merges on the way are appended to `reasons`. */
  survivor(node: Node, reasons?: Fact[]): Node {
    let at = node;
    for (let death = this.death(at); death !== NO_FACT; death = this.death(at)) {
      if (this.kind(death) === Kind.Pruned) return NO_NODE;
      reasons?.push(death);
      at = this.operand(death);
    }
    return at;
  }

  find(node: Node, operand: number, kind: number): Fact {
    const { facts } = this;
    let fact = this.buckets[this.bucket(node, operand, kind)];
    while (fact !== NO_FACT) {
      const at = fact * FACT_SIZE;
      if (facts[at + OPERAND] === operand && facts[at + NODE] === node && facts[at + KIND] === kind) return fact;
      fact = facts[at + NEXT_IN_BUCKET];
    }
    return NO_FACT;
  }

  has(node: Node, atom: Atom): boolean {
    return atom === TOP || this.find(node, atom, Kind.Positive) !== NO_FACT;
  }

  /** Appends the fact that the node has the atom. Every node has `TOP`, for no reason. */
  cite(node: Node, atom: Atom, reasons: Fact[]): void {
    if (atom !== TOP) reasons.push(this.find(node, atom, Kind.Positive));
  }

  createRoot(individual: Individual): Node {
    return this.createNode(NO_NODE, ROOT, INDIVIDUAL, individual);
  }

  createChild(parent: Node, isData: boolean, origin: Atom): Node {
    return this.createNode(parent, isData ? DATA : 0, ORIGIN, origin);
  }

  /** The node's one child for a data value. */
  constantChild(parent: Node, value: TermId): Node {
    const known = this.find(parent, value, Kind.Constant);
    if (known !== NO_FACT) return this.facts[known * FACT_SIZE + PAYLOAD];
    const child = this.createNode(parent, DATA, CONSTANT, value);
    const fact = this.add(parent, value, Kind.Constant, Flag.Given);
    if (fact !== NO_FACT) this.facts[fact * FACT_SIZE + PAYLOAD] = child;
    return child;
  }

  /** Adds a fact with up to two reasons. Returns it if it is new, and `NO_FACT` if not. */
  add(node: Node, operand: number, kind: number, flags: number, first = NO_FACT, second = NO_FACT): Fact {
    if (this.clash || this.find(node, operand, kind) !== NO_FACT) return NO_FACT;
    const start = this.reasons.length;
    if (first !== NO_FACT) this.reasons.push(first);
    if (second !== NO_FACT) this.reasons.push(second);
    return this.commit(node, operand, kind, flags, start);
  }

  derive(node: Node, operand: number, kind: number, flags: number, reasons: readonly Fact[]): Fact {
    if (this.clash || this.find(node, operand, kind) !== NO_FACT) return NO_FACT;
    const start = this.reasons.length;
    for (let at = 0; at < reasons.length; at++) this.reasons.push(reasons[at]);
    return this.commit(node, operand, kind, flags, start);
  }

  /** Gives a node that has no facts yet its atoms. */
  label(node: Node, atoms: Int32Array, flags: number): void {
    if (this.clash) return;
    while ((this.size + atoms.length) * FACT_SIZE > this.facts.length) this.grow();
    const { facts, buckets } = this;
    let previous = NO_FACT;
    for (let next = 0; next < atoms.length; next++) {
      const at = this.size * FACT_SIZE;
      const bucket = this.bucket(node, atoms[next], Kind.Positive);
      facts[at + NODE] = node;
      facts[at + OPERAND] = atoms[next];
      facts[at + KIND] = Kind.Positive;
      facts[at + FLAGS] = flags;
      facts[at + REASONS_END] = this.reasons.length;
      facts[at + NEXT_IN_BUCKET] = buckets[bucket];
      facts[at + NEXT_IN_LIST] = previous;
      previous = buckets[bucket] = this.size++;
      if (atoms[next] === BOTTOM) this.clash = [previous];
    }
    this.nodes[node * NODE_SIZE + List.Positive] = previous;
    this.nodes[node * NODE_SIZE + LABEL_SIZE] = atoms.length;
  }

  /** Adds an edge, which is a fact at each end. */
  connect(source: Node, role: Role, target: Node, flags: number, reasons: readonly Fact[]): void {
    const edge = this.derive(source, role, target, flags, reasons);
    if (edge !== NO_FACT) this.add(target, inverse(role), source, flags, flags & Flag.Given ? NO_FACT : edge);
  }

  /** Sets a mark, and tells whether it is new. */
  mark(node: Node, tag: number): boolean {
    return this.add(node, tag, Kind.Mark, Flag.Given) !== NO_FACT;
  }

  isMarked(node: Node, tag: number): boolean {
    return this.find(node, tag, Kind.Mark) !== NO_FACT;
  }

  contradict(reasons: readonly Fact[]): void {
    this.clash ??= reasons;
  }

  /** Undoes every fact from `size` on, and forgets the clash. */
  truncate(size: number): void {
    const { facts, nodes } = this;
    // Where all goes, the nodes go too.
    const isWiped = size === 1 && this.size * 64 > this.buckets.length;
    if (isWiped) this.buckets.fill(NO_FACT);
    for (let fact = isWiped ? 0 : this.size - 1; fact >= size; fact--) {
      const at = fact * FACT_SIZE;
      const kind = facts[at + KIND];
      const own = facts[at + NODE] * NODE_SIZE;
      this.buckets[this.bucket(facts[at + NODE], facts[at + OPERAND], kind)] = facts[at + NEXT_IN_BUCKET];
      nodes[own + listOf(kind)] = facts[at + NEXT_IN_LIST];
      if (kind === Kind.Positive) nodes[own + LABEL_SIZE]--;
      else if (kind === Kind.Merged || kind === Kind.Pruned) nodes[own + DEATH] = NO_FACT;
      else if (kind === Kind.Promoted) nodes[own + SORT] &= ~ROOT;
      else if (kind === Kind.Weighted) nodes[own + WEIGHING] = facts[at + OPERAND];
    }
    this.size = size;
    this.reasons.length = facts[(size - 1) * FACT_SIZE + REASONS_END];
    this.clash = undefined;
    this.epoch++;
  }

  private bucket(node: Node, operand: number, kind: number): number {
    // The atoms of one node lie side by side, so that a search stays in few cache lines.
    return ((Math.imul(node + Math.imul(kind, 0x2c1b3c6d), 0x9e3779b1) >> 4) + operand) & this.mask;
  }

  private createNode(parent: Node, sort: number, field: number, value: number): Node {
    const at = this.nodeCount * NODE_SIZE;
    if (at === this.nodes.length) this.nodes = grown(this.nodes, at + NODE_SIZE);
    const { nodes } = this;
    for (let offset = 0; offset < NODE_SIZE; offset++) nodes[at + offset] = -1;
    nodes[at + PARENT] = parent;
    nodes[at + SORT] = sort;
    nodes[at + CONSTANT] = 0;
    nodes[at + LABEL_SIZE] = 0;
    nodes[at + field] = value;
    return this.nodeCount++;
  }

  private commit(node: Node, operand: number, kind: number, flags: number, firstReason: number): Fact {
    if (this.size * FACT_SIZE === this.facts.length) this.grow();
    const { facts, nodes, reasons } = this;
    let uncertain = flags & Flag.Decision ? Flag.Uncertain : 0;
    for (let at = firstReason; at < reasons.length; at++)
      uncertain |= facts[reasons.items[at] * FACT_SIZE + FLAGS] & Flag.Uncertain;
    const fact = this.size++;
    const at = fact * FACT_SIZE;
    const own = node * NODE_SIZE;
    const bucket = this.bucket(node, operand, kind);
    const head = own + listOf(kind);
    facts[at + NODE] = node;
    facts[at + OPERAND] = operand;
    facts[at + KIND] = kind;
    facts[at + FLAGS] = flags | uncertain;
    facts[at + REASONS_END] = reasons.length;
    facts[at + NEXT_IN_BUCKET] = this.buckets[bucket];
    facts[at + NEXT_IN_LIST] = nodes[head];
    this.buckets[bucket] = fact;
    nodes[head] = fact;
    if (kind === Kind.Positive || kind === Kind.Negative) {
      if (kind === Kind.Positive) nodes[own + LABEL_SIZE]++;
      const opposite = this.find(node, operand, kind === Kind.Positive ? Kind.Negative : Kind.Positive);
      if (opposite !== NO_FACT) this.clash = [fact, opposite];
      else if (operand === BOTTOM && kind === Kind.Positive) this.clash = [fact];
    } else if (kind === Kind.Merged || kind === Kind.Pruned) nodes[own + DEATH] = fact;
    else if (kind === Kind.Promoted) nodes[own + SORT] |= ROOT;
    return fact;
  }

  private grow(): void {
    if (this.size >= MAX_FACTS)
      throw new OxowlError('limit', `the search for a model needs more than ${MAX_FACTS} facts`);
    this.facts = grown(this.facts, 0);
    this.buckets = new Int32Array(this.buckets.length * 2).fill(NO_FACT);
    this.mask = this.buckets.length - 1;
    for (let fact = 1; fact < this.size; fact++) {
      const bucket = this.bucket(this.node(fact), this.operand(fact), this.kind(fact));
      this.facts[fact * FACT_SIZE + NEXT_IN_BUCKET] = this.buckets[bucket];
      this.buckets[bucket] = fact;
    }
  }
}

function listOf(kind: number): number {
  return kind >= 0 ? List.Edges : Math.min(-kind, List.Other);
}
