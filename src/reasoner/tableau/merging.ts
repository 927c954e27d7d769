import { type Fact, Flag, Kind, List, NO_FACT, NO_NODE, type Node, WORLD } from './graph.js';
import type { State } from './state.js';

/** The facts that show two nodes to differ, if there are any. */
export function difference({ graph, literals }: State, first: Node, second: Node): Fact[] | undefined {
  const isKnown = (node: Node): boolean => graph.constant(node) !== 0 && !literals.value(graph.constant(node)).opaque;
  if (isKnown(first) && isKnown(second)) return [WORLD];
  for (let group = graph.first(first, List.Groups); group !== NO_FACT; group = graph.next(group)) {
    const shared = graph.find(second, graph.operand(group), Kind.Group);
    if (shared !== NO_FACT) return [group, shared];
  }
  return undefined;
}

/** Carries out an `Equal` fact: one node takes over what is said of the other, whose descendants are pruned. */
export function merge(state: State, equality: Fact): void {
  const { graph, agenda, known } = state;
  const reasons = [equality];
  const first = graph.survivor(graph.node(equality), reasons);
  const second = graph.survivor(graph.operand(equality), reasons);
  if (first === second || first === NO_NODE || second === NO_NODE) return;
  const apart = difference(state, first, second);
  if (apart) {
    graph.contradict([...reasons, ...apart]);
    return;
  }
  const [into, from] = outranks(state, first, second) ? [first, second] : [second, first];
  known.loadEdges(from, () => true);
  const merged = graph.derive(from, into, Kind.Merged, 0, reasons);
  if (merged === NO_FACT) return;
  for (const list of [List.Positive, List.Negative, List.Groups]) {
    for (const fact of graph.list(from, list).reverse())
      graph.add(into, graph.operand(fact), graph.kind(fact), Flag.Imported, fact, merged);
  }
  for (const edge of graph.list(from, List.Edges).reverse()) {
    let target = graph.target(edge);
    if (target === from) target = into;
    else if (!graph.isAlive(target)) continue;
    else if (graph.isChild(target, from) && graph.constant(target) !== 0)
      target = graph.constantChild(into, graph.constant(target));
    else if (graph.isChild(target, from)) continue;
    graph.connect(into, graph.operand(edge), target, 0, [edge, merged]);
    agenda.wake(target);
  }
  // What is new to an individual wakes it by itself, which spares one that many witnesses are merged into.
  if (graph.isRoot(from) || graph.individual(into) < 0) agenda.wake(into);
  pruneBelow(state, from);
}

/** Whether `first` is the one to keep. Keeping roots and older nodes keeps trees trees, and ends every run. */
function outranks({ graph, known }: State, first: Node, second: Node): boolean {
  const rank = (node: Node): number => {
    const individual = graph.individual(node);
    const { saturation } = known;
    // What is learned of a merge into a nominal then names no third individual.
    if (individual >= 0)
      return (saturation.typeOf(individual).nominals.length > 0 ? 64 : 2) + saturation.individuals.degree(individual);
    return graph.isRoot(node) || graph.constant(node) !== 0 ? 1 : 0;
  };
  return (rank(first) - rank(second) || second - first) > 0;
}

function pruneBelow({ graph }: State, top: Node): void {
  for (const stack = [top]; stack.length > 0; ) {
    const node = stack.pop() as Node;
    for (let edge = graph.first(node, List.Edges); edge !== NO_FACT; edge = graph.next(edge)) {
      const child = graph.target(edge);
      if (
        graph.isChild(child, node) &&
        graph.isAlive(child) &&
        graph.add(child, 0, Kind.Pruned, Flag.Given) !== NO_FACT
      )
        stack.push(child);
    }
  }
}
