import { appendTo } from '../../base/multimap.js';
import { UnionFind } from '../../base/union-find.js';
import type { Individual } from '../saturation/individuals.js';
import { List, NO_FACT, NO_NODE, type Node } from '../tableau/graph.js';
import type { Model } from '../tableau/model.js';
import { KeyHolders } from './key-holders.js';
import { Landmarks } from './landmarks.js';

/**
 * The parts of a model that do not depend on each other. Another solution for some of them, together with this
 * model's solution for the rest, is a model again.
 */
export class Components {
  private readonly componentOf = new Map<Individual, number>();
  private readonly sizes = new Map<number, number>();
  private readonly hardMembers = new Map<number, Individual[]>();
  private readonly keyHolders: KeyHolders;
  private readonly landmarks: Landmarks;
  /** For each landmark, the components that point at it. */
  private readonly guests = new Map<Individual, Set<number>>();
  /** For each component, the landmarks that have a witness in it. */
  private readonly dependants = new Map<number, Individual[]>();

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
    for (const component of this.componentOf.values()) this.sizes.set(component, (this.sizes.get(component) ?? 0) + 1);
    for (const individual of hard) appendTo(this.hardMembers, this.of(individual), individual);
    for (const [landmark, node] of visits)
      this.guests.set(landmark, (this.guests.get(landmark) ?? new Set<number>()).add(parts.find(node)));
    for (const [landmark, { witnesses }] of this.landmarks.all)
      for (const witness of witnesses) appendTo(this.dependants, parts.find(witness), landmark);
    this.keyHolders = new KeyHolders(model, (node) => parts.find(node));
  }

  /** An individual that the model did not reach is a component of its own. */
  of(individual: Individual): number {
    return this.componentOf.get(individual) ?? ~individual;
  }

  /** How many individuals the model solves together in a component. */
  sizeOf(component: number): number {
    return this.sizes.get(component) ?? 1;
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
    const { landmarks } = this;
    const active = new Set(model.activeIndividuals());
    const touched = new Set<number>();
    const followed = new Set<Individual>();
    const follow = (landmark: Individual): void => {
      if (followed.has(landmark)) return;
      followed.add(landmark);
      if (!active.has(landmark) || landmarks.canFollow(model, landmark)) return;
      for (const component of this.guests.get(landmark) ?? []) touched.add(component);
    };
    for (const individual of active) {
      if (!landmarks.has(individual)) touched.add(this.of(individual));
      else if (asked.has(individual) || !landmarks.isKeptBy(model, individual)) follow(individual);
    }
    this.keyHolders.collectRivals(model, touched);
    for (const component of touched) for (const landmark of this.dependants.get(component) ?? []) follow(landmark);
    const members = [...touched].flatMap((component) => this.hardMembers.get(component) ?? []);
    return [...members, ...followed].filter((member) => !active.has(member));
  }
}
