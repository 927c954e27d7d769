import { grown } from '../../base/int-list.js';
import type { Atom } from '../clauses/clause-set.js';
import { type Fact, Flag, type Graph, Kind, WORLD } from './graph.js';
import type { Lemmas } from './lemmas.js';

/** The latest decision that a clash rests on, and the earlier facts that rule it out. */
export interface Culprit {
  readonly decision: Fact;
  readonly reasons: readonly Fact[];
  /** Every fact on the way from those to the clash. */
  readonly traced: readonly Fact[];
}

/**
 * Traces a clash back through the reasons of its facts, latest first. The facts not yet traced always contradict
 * each other. Whenever they are atoms of a single node, that contradiction is a general law and is learned.
 */
export class Conflicts {
  private readonly graph: Graph;
  private readonly lemmas: Lemmas;
  private stamp = 0;
  private stamps: Int32Array = new Int32Array(0);
  private atomsAt: Int32Array = new Int32Array(0);
  private seen: Fact[] = [];
  private uncertain = 0;
  /** How many nodes the untraced atoms are about, plus two for each untraced fact of another kind. */
  private spread = 0;

  constructor(graph: Graph, lemmas: Lemmas) {
    this.graph = graph;
    this.lemmas = lemmas;
  }

  /** The decision to undo, or nothing if the clash rests on none. */
  analyze(clash: readonly Fact[]): Culprit | undefined {
    const { graph } = this;
    this.start();
    for (const fact of clash) this.include(fact);
    let culprit: Culprit | undefined;
    let wasLocal = this.spread === 1;
    let isLearned = wasLocal;
    for (let fact = graph.size - 1; this.uncertain > 0; fact--) {
      if (this.stamps[fact] !== this.stamp) continue;
      if (graph.is(fact, Flag.Decision)) {
        if (this.spread === 1 && !isLearned) this.learn(fact);
        culprit = { decision: fact, reasons: this.seen.filter((other) => other < fact), traced: this.seen };
        break;
      }
      this.count(fact, -1);
      if (graph.is(fact, Flag.Given)) this.include(WORLD);
      else for (const reason of graph.reasonsOf(fact)) this.include(reason);
      isLearned = this.spread === 1 && !wasLocal;
      if (isLearned) this.learn(fact - 1);
      wasLocal = this.spread === 1;
    }
    for (const fact of this.seen) if (fact !== WORLD) this.atomsAt[graph.node(fact)] = 0;
    return culprit;
  }

  private start(): void {
    const { graph } = this;
    if (this.stamps.length < graph.size) this.stamps = grown(this.stamps, graph.size);
    if (this.atomsAt.length < graph.nodeCount) this.atomsAt = grown(this.atomsAt, graph.nodeCount);
    this.stamp++;
    this.seen = [];
    this.uncertain = 0;
    this.spread = 0;
    this.lemmas.age();
  }

  private include(fact: Fact): void {
    if (this.stamps[fact] === this.stamp) return;
    this.stamps[fact] = this.stamp;
    this.seen.push(fact);
    this.count(fact, 1);
    if (this.isLiteral(fact) && this.graph.is(fact, Flag.Uncertain)) this.lemmas.contest(this.graph.operand(fact));
  }

  private count(fact: Fact, change: number): void {
    const { graph, atomsAt } = this;
    if (graph.is(fact, Flag.Uncertain)) this.uncertain += change;
    const node = graph.node(fact);
    if (!this.isLiteral(fact) || graph.isData(node)) {
      this.spread += 2 * change;
      return;
    }
    this.spread -= Math.sign(atomsAt[node]);
    atomsAt[node] += change;
    this.spread += Math.sign(atomsAt[node]);
  }

  private isLiteral(fact: Fact): boolean {
    const kind = this.graph.kind(fact);
    return kind === Kind.Positive || kind === Kind.Negative;
  }

  /** Learns that the untraced facts, those up to `last`, never hold together. */
  private learn(last: Fact): void {
    const { graph } = this;
    const body: Atom[] = [];
    const head: Atom[] = [];
    for (const fact of this.seen)
      if (fact <= last) (graph.kind(fact) === Kind.Positive ? body : head).push(graph.operand(fact));
    this.lemmas.learn(body, head);
  }
}
