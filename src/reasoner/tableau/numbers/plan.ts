import type { Decide } from '../branching.js';
import { Kind, NO_FACT, NO_NODE, type Node, unlinked } from '../graph.js';
import { difference } from '../merging.js';
import type { State } from '../state.js';

/** A fact to choose: an atom, its absence, an edge or an equality. */
export type Step = readonly [node: Node, operand: number, kind: number];

/** Choices that belong together, to be made one after the other. It is valid until the next backtrack. */
export class Plan {
  private readonly state: State;
  private readonly decide: Decide;
  private readonly steps: readonly Step[];
  private position = 0;

  constructor(state: State, decide: Decide, steps: readonly Step[]) {
    this.state = state;
    this.decide = decide;
    this.steps = steps;
  }

  /** Makes the next choice that is still open, and tells whether there was one. */
  advance(): boolean {
    const { graph } = this.state;
    while (this.position < this.steps.length) {
      const [planned, plannedOperand, plannedKind] = this.steps[this.position++];
      const node = graph.survivor(planned);
      const operand = plannedKind === Kind.Equal ? graph.survivor(plannedOperand) : plannedOperand;
      const kind = plannedKind >= 0 ? graph.survivor(plannedKind) : plannedKind;
      if (node === NO_NODE || operand === NO_NODE || (plannedKind >= 0 && kind === NO_NODE)) return false;
      if (!isOpen(this.state, [node, operand, kind])) continue;
      this.decide(node, operand, kind);
      return true;
    }
    return false;
  }
}

/** Whether the fact is neither known nor ruled out. */
export function isOpen(state: State, [node, operand, kind]: Step): boolean {
  const { graph } = state;
  if (graph.find(node, operand, kind) !== NO_FACT) return false;
  if (kind === Kind.Equal) return node !== operand && !difference(state, node, operand);
  if (kind >= 0) return graph.find(node, kind, unlinked(operand)) === NO_FACT;
  return graph.find(node, operand, kind === Kind.Positive ? Kind.Negative : Kind.Positive) === NO_FACT;
}
