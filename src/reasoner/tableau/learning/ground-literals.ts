import { PairMap } from '../../../base/pair-map.js';
import type { Atom } from '../../clauses/clause-set.js';
import type { Individual } from '../../saturation/individuals.js';
import { type Fact, Kind, NO_FACT, NO_NODE, type Node } from '../graph.js';
import type { State } from '../state.js';

/** An element that can be found again after backtracking: twice an individual, or an odd number for a witness of one. */
export type Term = number;
/** That a term has an atom, or if the number is odd, that it lacks it. */
export type GroundLiteral = number;

export const NO_TERM: Term = -1;
export const NO_LITERAL: GroundLiteral = -1;

export function opposite(literal: GroundLiteral): GroundLiteral {
  return literal ^ 1;
}

export function negative(literal: GroundLiteral): GroundLiteral {
  return literal | 1;
}

export function kindOf(literal: GroundLiteral): number {
  return literal & 1 ? Kind.Negative : Kind.Positive;
}

/**
 * Numbers what the graph says of individuals and of their witnesses, in a way that outlasts the nodes. The witness of
 * an individual for ∃R.B is a Skolem term: what is learned of it holds of any R-neighbour in B.
 */
export class GroundLiterals {
  private readonly state: State;
  private readonly numbers = new PairMap();
  private readonly terms: Term[] = [];
  private readonly atoms: Atom[] = [];
  private readonly witnessNumbers = new PairMap();
  /** For each witness, the edge that made its node, or `NO_FACT`. */
  private readonly births: Fact[] = [];
  /** The witnesses that have a node, oldest first. */
  private readonly born: number[] = [];
  private readonly witnessAt = new Map<Node, number>();
  private readonly nodes: Node[] = [];

  constructor(state: State) {
    this.state = state;
  }

  /** If the edge made a witness of an individual, returns the term by which that is known from now on. */
  christen(edge: Fact): Term {
    const { graph, clauses } = this.state;
    const [parent, child] = [graph.node(edge), graph.target(edge)];
    const individual = graph.individual(parent);
    if (individual < 0 || graph.parent(child) !== parent || graph.isData(child) || this.witnessAt.has(child))
      return NO_TERM;
    const reasons = graph.reasonsOf(edge);
    if (reasons.length !== 1 || graph.kind(reasons[0]) !== Kind.Positive || graph.node(reasons[0]) !== parent)
      return NO_TERM;
    const { atLeast } = clauses.atoms[graph.operand(reasons[0])];
    if (atLeast?.count !== 1 || atLeast.role !== graph.operand(edge) || atLeast.filler !== graph.origin(child))
      return NO_TERM;
    if (this.witnessNumbers.add(individual, atLeast.id, this.births.length)) {
      this.births.push(NO_FACT);
      this.nodes.push(NO_NODE);
    }
    const witness = this.witnessNumbers.get(individual, atLeast.id);
    if (this.births[witness] !== NO_FACT) return NO_TERM;
    this.births[witness] = edge;
    this.nodes[witness] = child;
    this.born.push(witness);
    this.witnessAt.set(child, witness);
    return 2 * witness + 1;
  }

  /** Forgets the nodes of the witnesses that were made from this fact on. */
  truncate(size: number): void {
    const { born, births, nodes } = this;
    while (born.length > 0 && births[born[born.length - 1]] >= size) {
      const witness = born.pop() as number;
      this.witnessAt.delete(nodes[witness]);
      births[witness] = NO_FACT;
      nodes[witness] = NO_NODE;
    }
  }

  termAt(node: Node): Term {
    const individual = this.state.graph.individual(node);
    return individual >= 0 ? 2 * individual : 2 * (this.witnessAt.get(node) ?? -1) + 1;
  }

  termOf(literal: GroundLiteral): Term {
    return this.terms[literal >> 1];
  }

  atomOf(literal: GroundLiteral): Atom {
    return this.atoms[literal >> 1];
  }

  /** The node of the literal's term, if it has one. It may have been merged into another since. */
  nodeOf(literal: GroundLiteral): Node {
    const term = this.terms[literal >> 1];
    return term & 1 ? this.nodes[term >> 1] : this.state.known.nodeOf(this.individualOf(term));
  }

  /** The same, but an individual is loaded if need be. */
  load(literal: GroundLiteral): Node {
    const term = this.terms[literal >> 1];
    return term & 1 ? this.nodes[term >> 1] : this.state.known.load(this.individualOf(term));
  }

  /** The literal that a fact states, if it is ground. Unless it `mayBeNew`, only one that has a number already. */
  statedBy(fact: Fact, mayBeNew: boolean): GroundLiteral {
    const { graph } = this.state;
    const kind = graph.kind(fact);
    const term = kind === Kind.Positive || kind === Kind.Negative ? this.termAt(graph.node(fact)) : NO_TERM;
    if (term === NO_TERM) return NO_LITERAL;
    const atom = graph.operand(fact);
    if (mayBeNew && this.numbers.add(term, atom, this.terms.length)) {
      this.terms.push(term);
      this.atoms.push(atom);
    }
    const number = this.numbers.get(term, atom);
    return number < 0 ? NO_LITERAL : 2 * number + Number(kind === Kind.Negative);
  }

  /** The fact that states the literal, or `NO_FACT`. */
  find(literal: GroundLiteral): Fact {
    const node = this.nodeOf(literal);
    return node === NO_NODE ? NO_FACT : this.state.graph.find(node, this.atoms[literal >> 1], kindOf(literal));
  }

  /** Appends the facts that make a witness's node one. Tells whether they are all there. */
  citeTerm(literal: GroundLiteral, reasons: Fact[]): boolean {
    const term = this.terms[literal >> 1];
    if (term % 2 === 0) return true;
    const { graph } = this.state;
    const node = this.nodes[term >> 1];
    if (!graph.has(node, graph.origin(node))) return false;
    reasons.push(this.births[term >> 1]);
    graph.cite(node, graph.origin(node), reasons);
    return true;
  }

  /** The saturation may have merged it since the term was made. */
  private individualOf(term: Term): Individual {
    return this.state.known.saturation.individuals.find(term >> 1);
  }
}
