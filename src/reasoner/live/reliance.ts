import type { AtomSet } from '../saturation/atom-sets.js';
import type { Individual } from '../saturation/individuals.js';
import type { Saturation } from '../saturation/saturation.js';
import { Flag, Kind, List } from '../tableau/graph.js';
import { Mark } from '../tableau/marks.js';
import type { State } from '../tableau/state.js';

/** Watches tableau runs about classes and types, to tell for how long their answers hold while the data changes. */
export class Reliance {
  /** Whether a run depended on more of the data than the types of some individuals. */
  isOnData = false;
  private readonly saturation: Saturation;
  private readonly types = new Map<Individual, AtomSet>();

  constructor(saturation: Saturation) {
    this.saturation = saturation;
  }

  observe({ graph, clauses }: State): void {
    for (let node = 0; node < graph.nodeCount && !this.isOnData; node++) {
      const individual = graph.individual(node);
      if (individual < 0) {
        this.isOnData = graph.isMarked(node, Mark.compared);
        continue;
      }
      this.types.set(individual, this.saturation.typeOf(individual).closure);
      this.isOnData =
        !graph.isAlive(node) ||
        graph.list(node, List.Positive).some((fact) => !graph.is(fact, Flag.Given)) ||
        graph.list(node, List.Other).some((fact) => graph.kind(fact) === Kind.Equal) ||
        graph
          .list(node, List.Edges)
          .some((edge) => !graph.is(edge, Flag.Given) && clauses.isConstrained(graph.operand(edge)));
    }
  }

  /** Whether the individual is one whose type, or whose difference from others, a run may have read. */
  includes(individual: Individual): boolean {
    const { individuals } = this.saturation;
    return [...this.types.keys()].some((other) => individuals.find(other) === individuals.find(individual));
  }

  stillHolds(): boolean {
    const { saturation } = this;
    return (
      !this.isOnData &&
      [...this.types].every(
        ([individual, type]) => saturation.typeOf(saturation.individuals.find(individual)).closure === type,
      )
    );
  }
}
