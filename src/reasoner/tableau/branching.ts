import type { Atom, Clause } from '../clauses/clause-set.js';
import { type Fact, Kind, List, NO_FACT, NO_NODE, type Node } from './graph.js';
import type { Lemmas } from './lemmas.js';
import { citeClause } from './propagation.js';
import type { State } from './state.js';

/** Makes a fact true by choice. If that fails, its opposite is derived. */
export type Decide = (node: Node, operand: number, kind: number) => void;

/** How many of a node's undecided disjunctions are compared before one is picked. */
const LOOKAHEAD = 64;

/** Picks the next disjunct to try. */
export class Branching {
  private readonly state: State;
  private readonly decide: Decide;
  private readonly lemmas: Lemmas;
  private readonly penalties = new Map<Atom, number>();
  // The disjunctions of one node that may still be undecided, valid until the next backtrack.
  private node = NO_NODE;
  private epoch = -1;
  private newest: Fact = NO_FACT;
  private open: Clause[] = [];

  constructor(state: State, decide: Decide, lemmas: Lemmas) {
    this.state = state;
    this.decide = decide;
    this.lemmas = lemmas;
  }

  /** Has a disjunct that failed tried later from now on. */
  penalize(atom: Atom): void {
    this.penalties.set(atom, this.penalty(atom) + 1);
  }

  /** Settles one disjunction of the node, and tells whether there was one. */
  branch(node: Node): boolean {
    const { graph } = this.state;
    const clause = this.pick(node);
    if (!clause) return false;
    const options = clause.head.filter((atom) => graph.find(node, atom, Kind.Negative) === NO_FACT);
    if (options.length === 0) graph.contradict(citeClause(graph, clause, node));
    else if (options.length === 1) graph.derive(node, options[0], Kind.Positive, 0, citeClause(graph, clause, node));
    else
      this.decide(
        node,
        options.reduce((best, atom) => (this.penalty(atom) < this.penalty(best) ? atom : best)),
        Kind.Positive,
      );
    return true;
  }

  /** The undecided disjunction that was most involved in recent conflicts. */
  private pick(node: Node): Clause | undefined {
    const { graph, clauses } = this.state;
    if (node !== this.node || graph.epoch !== this.epoch)
      [this.node, this.epoch, this.newest, this.open] = [node, graph.epoch, NO_FACT, []];
    const { open } = this;
    for (let fact = graph.first(node, List.Pending); fact > this.newest; fact = graph.next(fact))
      open.push(clauses.clauses[graph.operand(fact)]);
    this.newest = graph.first(node, List.Pending);
    let best: Clause | undefined;
    let bestScore = -1;
    const lookahead = this.lemmas.hasConflicts ? LOOKAHEAD : 1;
    for (let at = open.length - 1, compared = 0; at >= 0 && compared < lookahead; at--) {
      const clause = open[at];
      let score = 0;
      for (let option = 0; option < clause.head.length && score >= 0; option++) {
        const atom = clause.head[option];
        score = graph.has(node, atom) ? -1 : score + this.lemmas.activityOf(atom);
      }
      if (score < 0) {
        open[at] = open[open.length - 1];
        open.pop();
        continue;
      }
      compared++;
      if (score > bestScore) [best, bestScore] = [clause, score];
    }
    return best;
  }

  private penalty(atom: Atom): number {
    let penalty = this.penalties.get(atom);
    if (penalty === undefined) {
      penalty = this.cost(atom);
      this.penalties.set(atom, penalty);
    }
    return penalty;
  }

  /** Disjuncts that make no nodes come first. */
  private cost(atom: Atom): number {
    const { atoms } = this.state.clauses;
    const implied = new Set([atom]);
    for (const member of implied) {
      if (atoms[member].atLeast || atoms[member].nominal !== undefined) return 2.5;
      if (implied.size < 64) for (const next of atoms[member].implies) implied.add(next);
    }
    return 0;
  }
}
