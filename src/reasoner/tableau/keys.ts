import { type KeyRule, NAMED } from '../clauses/clause-set.js';
import type { Role } from '../clauses/roles.js';
import { literalTarget, type Target } from '../saturation/individuals.js';
import { countTuples, forEachTuple, hashTuple } from '../saturation/key-index.js';
import { MAX_TUPLES } from '../saturation/key-join.js';
import type { Outline } from '../saturation/outline.js';
import type { DataValues } from './data-values.js';
import { type Fact, Flag, Kind, List, NO_NODE, type Node, WORLD } from './graph.js';
import { Mark } from './marks.js';
import type { State } from './state.js';

/** For one property of a key, the edge to each value. A value is a node, or below zero a canonical literal. */
type Column = Map<number, Fact>;

/** How many unnamed instances of a key, each below three others, are compared before the key is given up for them. */
const MAX_NESTED_INSTANCES = 500;

/** The rule K(x), K(y), R₁(x, v₁), R₁(y, v₁), …, Rₙ(x, vₙ), Rₙ(y, vₙ) ⟹ x ≈ y. */
export class Keys {
  /** The keys that are no longer applied to unnamed elements, since the search would not end. */
  readonly abandoned = new Set<KeyRule>();
  private readonly state: State;
  private readonly data: DataValues;
  /** The nodes that had a tuple with some hash at some time in this run. What they have now is checked. */
  private readonly buckets = new Map<number | string, Set<Node>>();
  private readonly nested = new Set<Node>();

  constructor(state: State, data: DataValues) {
    this.state = state;
    this.data = data;
  }

  reset(): void {
    this.buckets.clear();
    this.nested.clear();
  }

  /** Takes one step towards meeting the keys at a node, and tells whether there was one to take. */
  enforce(node: Node): boolean {
    const { graph, clauses } = this.state;
    const before = graph.size;
    for (const key of clauses.keys) {
      if (!graph.has(node, key.guard) || (graph.individual(node) < 0 && this.abandoned.has(key))) continue;
      this.enforceKey(node, key);
      if (graph.size > before) return true;
    }
    return false;
  }

  private enforceKey(node: Node, key: KeyRule): void {
    const { graph } = this.state;
    const columns = this.columnsOf(node, key);
    const unknown = columns.map((column) => [...column.keys()].filter((value) => value >= 0 && graph.isData(value)));
    if (columns.some((column) => column.size === 0)) return;
    const [undetermined] = unknown.flat();
    if (undetermined !== undefined) {
      this.data.narrow(undetermined);
      return;
    }
    const isShared = (value: number): boolean => value < 0 || !graph.isChild(value, node);
    const isExposed = !graph.isRoot(node) && columns.every((column) => [...column.keys()].some(isShared));
    if (isExposed) this.watchNesting(node, key);
    // With values that are the same in every copy, there can be no copies.
    const isFixed = (value: number): boolean => value < 0 || graph.isRoot(value);
    if (isExposed && (graph.isProxy(node) || columns.every((column) => [...column.keys()].some(isFixed)))) {
      graph.add(node, 0, Kind.Promoted, Flag.Given);
      return;
    }
    if (graph.isRoot(node)) graph.mark(node, Mark.compared);
    for (const other of this.rivalsOf(node, key, columns)) {
      if (other === node || other >= graph.nodeCount || !graph.isAlive(other) || !graph.has(other, key.guard)) continue;
      const reasons = this.citeSharedValues(key, columns, this.columnsOf(other, key));
      if (!reasons) continue;
      graph.cite(node, key.guard, reasons);
      graph.cite(other, key.guard, reasons);
      graph.derive(node, other, Kind.Equal, 0, reasons);
    }
  }

  /** Whether a copy of the outline can hang in the node's place without a key equating it, or a child of it, with another. */
  admits(node: Node, upwards: readonly Role[], outline: Outline): boolean {
    const { graph, clauses } = this.state;
    const parent = graph.parent(node);
    return clauses.keys.every((key) => {
      if (key.source.namedOnly || this.abandoned.has(key)) return true;
      if (outline.isExposedTo(clauses, key, upwards) && !this.hasOnlyPlaceholders(outline, key, upwards)) return false;
      if (!graph.has(parent, key.guard) || !outline.isKeyValueBelow(clauses, key)) return true;
      // The parent and a grandchild can only share the node itself, and what all copies share.
      const isShared = (value: number): boolean =>
        value < 0 || value === node || graph.isRoot(value) || graph.isData(value);
      const columns = this.loadedColumnsOf(parent, key).map((column) => [...column.keys()]);
      if (
        !columns.some((values) => values.includes(node)) ||
        (graph.individual(parent) < 0 && !columns.every((values) => values.some(isShared)))
      )
        return true;
      this.watchNesting(parent, key);
      return false;
    });
  }

  /** Whether for some property of the key, the only values that copies of the outline share are placeholders. */
  private hasOnlyPlaceholders({ links, loops }: Outline, key: KeyRule, upwards: readonly Role[]): boolean {
    const { roles, literals, known } = this.state;
    if (!key.source.placeholders) return false;
    return key.properties.some((alternatives, column) => {
      const isInColumn = (own: readonly Role[]): boolean => alternatives.some((role) => roles.anySub(own, role));
      const isPlaceholder = ({ values }: Outline): boolean =>
        values?.count(2) === 1 &&
        known.saturation.keys.isPlaceholder(key, column, literalTarget(literals.canonicalOf(values.sample(1)[0])));
      return (
        !isInColumn([...upwards, ...loops]) &&
        links.every((link) => link.fresh || !isInColumn(link.roles) || isPlaceholder(link.target))
      );
    });
  }

  /** Notes that the node keeps itself or a child from being blocked. */
  private watchNesting(node: Node, key: KeyRule): void {
    const { graph } = this.state;
    let above = 0;
    for (let at = graph.parent(node); at !== NO_NODE && above < 3; at = graph.parent(at))
      if (graph.has(at, key.guard)) above++;
    if (above === 3 && this.nested.add(node).size > MAX_NESTED_INSTANCES) this.abandoned.add(key);
  }

  private columnsOf(node: Node, key: KeyRule): Column[] {
    const { graph, clauses, known } = this.state;
    if (graph.individual(node) >= 0 && graph.mark(node, Mark.key(key)))
      known.loadEdges(node, (role) => clauses.onEdge(role).keys.includes(key));
    return this.loadedColumnsOf(node, key);
  }

  /** Data nodes that can always take a new value match nothing, and are left out. */
  private loadedColumnsOf(node: Node, key: KeyRule): Column[] {
    const { graph, clauses, roles, known } = this.state;
    const columns = key.properties.map((): Column => new Map());
    for (const edge of graph.list(node, List.Edges)) {
      const role = graph.operand(edge);
      const target = graph.target(edge);
      if (!graph.isAlive(target) || !clauses.onEdge(role).keys.includes(key)) continue;
      const constant = graph.constant(target);
      if (
        graph.isData(target)
          ? constant === 0 && this.data.isFresh(target)
          : key.source.namedOnly && !graph.has(target, NAMED)
      )
        continue;
      const inData = constant === 0 ? graph.individual(target) : literalTarget(constant);
      key.properties.forEach((alternatives, at) => {
        if ((constant !== 0 || inData >= 0) && known.saturation.keys.isPlaceholder(key, at, inData)) return;
        if (alternatives.some((sup) => roles.isSub(role, sup)))
          columns[at].set(constant === 0 ? target : literalTarget(constant), edge);
      });
    }
    return columns;
  }

  /** The nodes that may share values with this one, those of the data included. Enters the node for later ones. */
  private rivalsOf(node: Node, key: KeyRule, columns: readonly Column[]): Set<Node> {
    const { graph, known } = this.state;
    const bucket = (name: number | string): Set<Node> => {
      const nodes = this.buckets.get(name) ?? new Set();
      this.buckets.set(name, nodes);
      return nodes;
    };
    const values = columns.map((column) => [...column.keys()]);
    const [all, crowded] = [bucket(`all ${key.id}`).add(node), bucket(`crowded ${key.id}`)];
    const isCrowded = countTuples(values) > MAX_TUPLES;
    const rivals = new Set(isCrowded ? all : crowded);
    if (isCrowded) crowded.add(node);
    else {
      forEachTuple(values, (tuple) => {
        for (const other of bucket(hashTuple(tuple) ^ key.id).add(node)) rivals.add(other);
      });
    }
    const inData = (value: number): Target[] =>
      value < 0 ? [value] : graph.individual(value) >= 0 ? [graph.individual(value)] : [];
    for (const holder of known.saturation.keys.holders(
      key,
      values.map((column) => column.flatMap(inData)),
    ))
      rivals.add(known.load(holder));
    return rivals;
  }

  private citeSharedValues(key: KeyRule, first: readonly Column[], second: readonly Column[]): Fact[] | undefined {
    const reasons = [WORLD];
    for (const [at, column] of first.entries()) {
      const value = [...column.keys()].find((candidate) => second[at].has(candidate));
      if (value === undefined) return undefined;
      reasons.push(column.get(value) as Fact, second[at].get(value) as Fact);
      if (value >= 0 && key.source.namedOnly) this.state.graph.cite(value, NAMED, reasons);
    }
    return reasons;
  }
}
