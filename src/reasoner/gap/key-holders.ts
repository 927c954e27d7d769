import { appendTo } from '../../base/multimap.js';
import type { KeyRule } from '../clauses/clause-set.js';
import { literalTarget, type Target } from '../saturation/individuals.js';
import { countTuples, forEachTuple, hashTuple } from '../saturation/key-index.js';
import { MAX_TUPLES } from '../saturation/key-join.js';
import { List, type Node } from '../tableau/graph.js';
import { Mark } from '../tableau/marks.js';
import type { Model } from '../tableau/model.js';

/** Hashes of the tuples of a key's instance, or nothing if they cannot be listed. */
type Tuples = number[] | undefined;

/** The components of a model by the tuples of their keys' instances, which another run can match from afar. */
export class KeyHolders {
  private readonly byTuple = new Map<number, number[]>();
  private readonly all = new Set<number>();
  /** Those with tuples that cannot be listed. */
  private readonly unlisted = new Set<number>();

  constructor(model: Model, componentOf: (node: Node) => number) {
    forEachInstance(model, (node, tuples) => {
      const component = componentOf(node);
      this.all.add(component);
      if (!tuples) this.unlisted.add(component);
      for (const tuple of tuples ?? []) appendTo(this.byTuple, tuple, component);
    });
  }

  /** Adds the components with an instance that may share a tuple with one in another run's model. */
  collectRivals(model: Model, rivals: Set<number>): void {
    if (this.all.size === 0) return;
    const lists = new Set<Iterable<number>>();
    forEachInstance(model, (_, tuples) => {
      lists.add(tuples ? this.unlisted : this.all);
      for (const tuple of tuples ?? []) lists.add(this.byTuple.get(tuple) ?? this.unlisted);
    });
    for (const list of lists) for (const component of list) rivals.add(component);
  }
}

/** Visits the roots that were looked up by a key, once for each key whose class they are in. */
function forEachInstance(model: Model, visit: (node: Node, tuples: Tuples) => void): void {
  const { graph, clauses } = model.state;
  if (clauses.keys.length === 0) return;
  for (let node = 0; node < graph.nodeCount; node++) {
    if (!graph.isAlive(node) || !graph.isMarked(node, Mark.compared)) continue;
    for (const key of clauses.keys) if (graph.has(node, key.guard)) visit(node, tuplesOf(model, node, key));
  }
}

/** Only literals and individuals can be values in two runs. */
function tuplesOf(model: Model, node: Node, key: KeyRule): Tuples {
  const { graph, roles, known } = model.state;
  const edges = graph.list(node, List.Edges).filter((edge) => graph.isAlive(graph.target(edge)));
  const columns: Target[][] = [];
  for (const [column, alternatives] of key.properties.entries()) {
    const values = new Set<Target>();
    for (const edge of edges) {
      if (!alternatives.some((sup) => roles.isSub(graph.operand(edge), sup))) continue;
      const target = graph.target(edge);
      if (graph.constant(target) !== 0) values.add(literalTarget(graph.constant(target)));
      else if (graph.individual(target) >= 0) values.add(graph.individual(target));
      else if (graph.isData(target) && !model.data.isFresh(target)) return undefined;
    }
    columns.push([...values].filter((value) => !known.saturation.keys.isPlaceholder(key, column, value)));
  }
  if (countTuples(columns) > MAX_TUPLES) return undefined;
  const hashes: number[] = [];
  forEachTuple(columns, (tuple) => hashes.push(hashTuple(tuple) ^ key.id));
  return hashes;
}
