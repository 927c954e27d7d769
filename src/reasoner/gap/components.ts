import { appendTo } from '../../base/multimap.js';
import { UnionFind } from '../../base/union-find.js';
import type { Individual } from '../saturation/individuals.js';
import { List, NO_FACT, NO_NODE, type Node } from '../tableau/graph.js';
import { Mark } from '../tableau/marks.js';
import type { Model } from '../tableau/model.js';
import { Landmarks } from './landmarks.js';

/**
 * The parts of a model that do not depend on each other. Another solution for some of them, together with this
 * model's solution for the rest, is a model again.
 */
export class Components {
  private readonly componentOf = new Map<Individual, number>();
  private readonly hardMembers = new Map<number, Individual[]>();
  /** The components with an instance of a key's class, which another such instance can match from afar. */
  private readonly keyed = new Set<number>();
  private readonly landmarks: Landmarks;
  /** For each landmark, the components that point at it. */
  private readonly guests = new Map<Individual, Set<number>>();

  constructor(model: Model, hard: readonly Individual[]) {
    const { graph, known } = model.state;
    const parts = new UnionFind(graph.nodeCount);
    this.landmarks = new Landmarks(model, new Set(hard));
    const active = new Set(model.activeIndividuals().filter((individual) => !this.landmarks.has(individual)));
    const takesPart = (node: Node): boolean => graph.individual(node) < 0 || active.has(graph.individual(node));
    const visits: [Individual, Node][] = [];
    const join = (other: Node, node: Node): void => {
      if (other === NO_NODE) return;
      if (takesPart(other)) parts.join(other, node);
      else if (this.landmarks.has(graph.individual(other))) visits.push([graph.individual(other), node]);
    };
    for (let node = 0; node < graph.nodeCount; node++) {
      if (!takesPart(node)) continue;
      join(graph.parent(node), node);
      join(graph.survivor(node), node);
      const standIn = graph.isRoot(node) ? NO_NODE : model.standIn(node);
      if (standIn !== NO_NODE && model.anchored().has(standIn)) join(standIn, node);
      for (let edge = graph.first(node, List.Edges); edge !== NO_FACT; edge = graph.next(edge))
        join(graph.target(edge), node);
      known.forEachEdge(node, (_, target) => target >= 0 && join(known.nodeOf(target), node));
    }
    for (const individual of active) this.componentOf.set(individual, parts.find(known.nodeOf(individual)));
    for (const individual of hard) appendTo(this.hardMembers, this.of(individual), individual);
    for (const [landmark, node] of visits)
      this.guests.set(landmark, (this.guests.get(landmark) ?? new Set<number>()).add(parts.find(node)));
    for (const node of keyedNodes(model)) this.keyed.add(parts.find(node));
  }

  /** An individual that the model did not reach is a component of its own. */
  of(individual: Individual): number {
    return this.componentOf.get(individual) ?? ~individual;
  }

  /** Whether the model has its own say about the individual. */
  covers(individual: Individual): boolean {
    return this.componentOf.has(individual) || this.landmarks.has(individual);
  }

  /** Whether solving the individual again calls for no other. */
  isAlone(individual: Individual): boolean {
    return (
      !this.landmarks.has(individual) &&
      (this.hardMembers.get(this.of(individual))?.every((member) => member === individual) ?? true)
    );
  }

  /**
   * The individuals that another run must solve too, before its graph can be joined with the rest of this model.
   * `asked` are those of which the run is to tell the label.
   */
  missingFrom(model: Model, asked: ReadonlySet<Individual>): Individual[] {
    const active = new Set(model.activeIndividuals());
    const touched = new Set<number>();
    for (const individual of active) {
      if (!this.landmarks.has(individual)) touched.add(this.of(individual));
      else if (asked.has(individual) || !this.landmarks.isKeptBy(model, individual)) {
        for (const component of this.guests.get(individual) ?? []) touched.add(component);
      }
    }
    if (keyedNodes(model).length > 0) for (const component of this.keyed) touched.add(component);
    return [...touched]
      .flatMap((component) => this.hardMembers.get(component) ?? [])
      .filter((member) => !active.has(member));
  }
}

/** The roots that were looked up by a key. */
function keyedNodes({ state: { graph, clauses } }: Model): Node[] {
  const nodes: Node[] = [];
  if (clauses.keys.length === 0) return nodes;
  for (let node = 0; node < graph.nodeCount; node++) if (graph.isMarked(node, Mark.compared)) nodes.push(node);
  return nodes;
}
