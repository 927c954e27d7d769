import { grown } from '../../../base/int-list.js';
import type { Atom } from '../../clauses/clause-set.js';
import type { Individual } from '../../saturation/individuals.js';
import type { Decide } from '../branching.js';
import type { Existentials } from '../existentials.js';
import { type Fact, Flag, Kind, NO_FACT, NO_NODE, type Node } from '../graph.js';
import type { State } from '../state.js';
import { type GroundLiteral, GroundLiterals, NO_LITERAL, negative, opposite, type Term } from './ground-literals.js';
import { type Nogood, Nogoods } from './nogoods.js';

/** How many of the literals of recent conflicts are candidates for a decision. */
const MEMORY = 4096;

/**
 * Conflict-driven search among individuals, for a run that is stuck. Each clash teaches a nogood about particular
 * individuals, the next decisions are on the literals of the latest clashes, and now and then the search starts over.
 */
export class Learning {
  private readonly state: State;
  private readonly decide: Decide;
  private readonly existentials: Existentials;
  /** Later atoms are the markers of questions. To rule one out is to wish that two individuals differ or have no link. */
  private readonly firstMarker: Atom;
  private readonly literals: GroundLiterals;
  private readonly nogoods: Nogoods;
  /** The negative literals that this run's clashes involved, in the order in which they last did. */
  private involved = new Set<GroundLiteral>();
  private readonly involvedTerms = new Set<Term>();
  /** Those that are still to be decided, valid until the next backtrack. */
  private undecided: GroundLiteral[] | undefined;
  /** The individuals that are to get their witnesses before the next decision, so that those stay. */
  private unexpanded: Individual[] = [];
  private stamp = 0;
  private stamps: Int32Array = new Int32Array(0);

  constructor(state: State, decide: Decide, existentials: Existentials, firstMarker: Atom) {
    this.firstMarker = firstMarker;
    this.existentials = existentials;
    this.state = state;
    this.decide = decide;
    this.literals = new GroundLiterals(state);
    this.nogoods = new Nogoods(state.graph, this.literals);
  }

  /** Begins another run, in which the nogoods still hold. */
  resume(): void {
    this.truncate(1, 0);
    this.unexpanded = [];
    this.involved.clear();
    this.involvedTerms.clear();
    this.nogoods.review();
  }

  truncate(size: number, nodeCount: number): void {
    this.nogoods.truncate(size, nodeCount);
    this.undecided = undefined;
  }

  /** Applies the nogoods, and tells whether the graph changed. */
  propagate(): boolean {
    return this.nogoods.propagate();
  }

  /** Rules out an atom of a recent clash, which asks nothing of the model. Tells whether there was one. */
  branch(): boolean {
    const { literals } = this;
    const { graph, known } = this.state;
    while (this.unexpanded.length > 0) {
      const node = known.load(this.unexpanded.pop() as Individual);
      if (graph.isAlive(node) && this.existentials.expand(node)) return true;
    }
    if (this.involved.size > 2 * MEMORY) this.involved = new Set([...this.involved].slice(-MEMORY));
    this.undecided ??= [...this.involved];
    for (let literal = this.undecided.pop(); literal !== undefined; literal = this.undecided.pop()) {
      const node = literals.load(literal);
      if (node === NO_NODE || !graph.isAlive(node)) continue;
      if (literals.find(literal) !== NO_FACT || literals.find(opposite(literal)) !== NO_FACT) continue;
      this.decide(node, literals.atomOf(literal), Kind.Negative);
      return true;
    }
    return false;
  }

  /** Learns from a clash, given the latest decision that it rests on. */
  learn(clash: readonly Fact[], decision: Fact): void {
    const nogood = this.cut(clash, decision);
    if (nogood && nogood.length > 0) this.nogoods.add(nogood);
  }

  /** Whether starting over should undo a decision at this node. */
  isInvolved(node: Node): boolean {
    return this.involvedTerms.has(this.literals.termAt(node));
  }

  startOver(): void {
    this.unexpanded = [...this.involvedTerms].filter((term) => term % 2 === 0).map((term) => term / 2);
    this.nogoods.review();
  }

  /**
   * Traces the clash back to ground literals, of which at most one is as late as the decision: the first unique
   * implication point. Nothing if it rests on a decision that is not ground.
   */
  private cut(clash: readonly Fact[], decision: Fact): Nogood | undefined {
    const { graph } = this.state;
    if (this.stamps.length < graph.size) this.stamps = grown(this.stamps, graph.size);
    const { stamps } = this;
    const stamp = ++this.stamp;
    let [untraced, late] = [0, 0];
    const include = (fact: Fact): void => {
      if (stamps[fact] === stamp || !graph.is(fact, Flag.Uncertain)) return;
      stamps[fact] = stamp;
      untraced++;
      if (fact >= decision) late++;
    };
    for (const fact of clash) include(fact);
    const nogood: Nogood = [];
    const traced: GroundLiteral[] = [];
    for (let fact = graph.size - 1; untraced > 0; fact--) {
      if (stamps[fact] !== stamp) continue;
      untraced--;
      // The fact that completed the clash would only restate it.
      const isLastOfLate = fact >= decision && --late === 0 && (fact === decision || !clash.includes(fact));
      const literal = this.literals.statedBy(fact, true);
      if (literal !== NO_LITERAL) traced.push(literal);
      if (literal !== NO_LITERAL && (fact < decision || isLastOfLate)) nogood.push(literal);
      else if (graph.is(fact, Flag.Decision)) return undefined;
      else for (const reason of graph.reasonsOf(fact)) include(reason);
    }
    for (const literal of traced.reverse()) {
      this.involvedTerms.add(this.literals.termOf(literal));
      if (this.literals.atomOf(literal) >= this.firstMarker) continue;
      this.involved.delete(negative(literal));
      this.involved.add(negative(literal));
    }
    return nogood;
  }
}
