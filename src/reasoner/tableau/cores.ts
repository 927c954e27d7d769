import type { Pace } from '../../base/pace.js';
import type { Atom } from '../clauses/clause-set.js';
import type { ConceptType } from '../saturation/concept-type.js';
import type { ConceptTypes } from '../saturation/concept-types.js';
import { type Fact, Flag, Kind, List, NO_FACT, type Node } from './graph.js';
import type { State } from './state.js';

/** Lends the saturation's concept types to the tableau. A node's core is what it was told by its parent. */
export class Cores {
  pace!: Pace;
  private readonly state: State;
  private readonly conceptTypes: ConceptTypes;
  /** How many more concept types may be made. */
  private budget: number;

  constructor(state: State, budget = 100_000 + 10 * state.clauses.atoms.length) {
    this.state = state;
    this.conceptTypes = state.known.saturation.conceptTypes;
    this.budget = budget;
  }

  /** The facts of the core. For a root, that is all that it has. */
  factsOf(node: Node): Fact[] {
    const { graph } = this.state;
    const isRoot = graph.isRoot(node);
    const facts: Fact[] = [];
    for (let fact = graph.first(node, List.Positive); fact !== NO_FACT; fact = graph.next(fact)) {
      if (isRoot || graph.is(fact, Flag.Imported)) facts.push(fact);
    }
    return facts;
  }

  /** The concept type of these facts' atoms. It is not `done` if it is time to breathe. */
  conceptTypeOf(facts: readonly Fact[]): ConceptType | undefined {
    return this.conceptTypeOfAtoms(facts.map((fact) => this.state.graph.operand(fact)));
  }

  conceptTypeOfAtoms(atoms: readonly Atom[]): ConceptType | undefined {
    if (this.budget <= 0) return undefined;
    const { conceptTypes } = this;
    const before = conceptTypes.size;
    const conceptType = conceptTypes.of(conceptTypes.sets.of(atoms));
    if (!conceptType.done) conceptTypes.drain(this.pace);
    this.budget -= conceptTypes.size - before;
    return conceptType;
  }

  /** Adds to a node all that Horn reasoning derives from its core, before any choice is made on it. */
  apply(node: Node, conceptType: ConceptType, core: readonly Fact[]): void {
    const { graph } = this.state;
    const { label } = conceptType;
    if (conceptType.clash) graph.contradict(core);
    else for (let at = 0; at < label.length; at++) graph.derive(node, label[at], Kind.Positive, 0, core);
  }
}
