import { appendTo } from '../../../base/multimap.js';
import { type Fact, type Graph, NO_FACT, NO_NODE, WORLD } from '../graph.js';
import {
  type GroundLiteral,
  type GroundLiterals,
  kindOf,
  NO_LITERAL,
  NO_TERM,
  opposite,
  type Term,
} from './ground-literals.js';

/** Literals that never hold together. The first two are watched: while neither holds, nothing follows. */
export type Nogood = GroundLiteral[];

const FIRST_CAPACITY = 4000;

/** The rule ¬(L₁ ∧ … ∧ Lₙ), L₁, …, Lₙ₋₁ ⟹ ¬Lₙ, for the nogoods that were learned. */
export class Nogoods {
  private readonly graph: Graph;
  private readonly literals: GroundLiterals;
  private all: Nogood[] = [];
  private capacity = FIRST_CAPACITY;
  private readonly watchers = new Map<GroundLiteral, Nogood[]>();
  /** Those of one literal, by its term. */
  private readonly units = new Map<Term, Nogood[]>();
  /** Those that may apply though no fact announces it. */
  private unchecked: Nogood[] = [];
  /** Those of them that did apply, with the graph's size then. Their premises may outlast their conclusions. */
  private readonly overdue: { readonly nogood: Nogood; readonly size: number }[] = [];
  private cursor: Fact = 1;
  private nodesSeen = 0;

  constructor(graph: Graph, literals: GroundLiterals) {
    this.graph = graph;
    this.literals = literals;
  }

  /** The latest literals must come first. */
  add(nogood: Nogood): void {
    this.all.push(nogood);
    this.unchecked.push(nogood);
    this.watch(nogood);
    if (nogood.length === 1) appendTo(this.units, this.literals.termOf(nogood[0]), nogood);
  }

  /** Follows the graph back to an earlier size. */
  truncate(size: number, nodeCount: number): void {
    this.cursor = Math.min(this.cursor, size);
    this.nodesSeen = Math.min(this.nodesSeen, nodeCount);
    this.literals.truncate(size);
    const { overdue } = this;
    while (overdue.length > 0 && overdue[overdue.length - 1].size > size)
      this.unchecked.push(overdue.pop()?.nogood as Nogood);
  }

  /** Drops the longer half of the nogoods if they have become many. */
  review(): void {
    if (this.all.length < this.capacity) return;
    this.capacity *= 1.1;
    this.all = this.all
      .reverse()
      .sort((a, b) => a.length - b.length)
      .filter((nogood, rank, all) => nogood.length <= 2 || 2 * rank < all.length);
    this.watchers.clear();
    for (const nogood of this.all) this.watch(nogood);
  }

  /** Catches up with the graph, and tells whether that changed it. */
  propagate(): boolean {
    const { graph, literals } = this;
    const size = graph.size;
    for (; this.nodesSeen < graph.nodeCount; this.nodesSeen++) this.greet(literals.termAt(this.nodesSeen));
    while (this.cursor < size && !graph.clash) {
      const fact = this.cursor++;
      if (graph.kind(fact) >= 0) this.greet(literals.christen(fact));
      else this.notify(literals.statedBy(fact, false));
    }
    while (this.unchecked.length > 0 && !graph.clash) {
      const nogood = this.unchecked.pop() as Nogood;
      const open = nogood.filter((literal) => literals.find(literal) === NO_FACT);
      if (open.length > 1 || (nogood.length === 1 && literals.nodeOf(nogood[0]) === NO_NODE)) continue;
      this.apply(nogood, open[0] ?? NO_LITERAL);
      this.overdue.push({ nogood, size: graph.size });
    }
    return graph.size > size || graph.clash !== undefined;
  }

  private watch(nogood: Nogood): void {
    for (const literal of nogood.slice(0, 2)) appendTo(this.watchers, literal, nogood);
  }

  private greet(term: Term): void {
    if (term !== NO_TERM) for (const unit of this.units.get(term) ?? []) this.unchecked.push(unit);
  }

  /** The literal has come to hold, so its watchers turn to another one, or apply. */
  private notify(literal: GroundLiteral): void {
    const { literals, graph } = this;
    const watchers = literal === NO_LITERAL ? undefined : this.watchers.get(literal);
    if (!watchers) return;
    let kept = 0;
    for (let at = 0; at < watchers.length; at++) {
      const nogood = watchers[at];
      const own = nogood[0] === literal ? 0 : 1;
      const other = nogood.length > 1 ? nogood[1 - own] : NO_LITERAL;
      if (!graph.clash && (other === NO_LITERAL || literals.find(opposite(other)) === NO_FACT)) {
        let next = 2;
        while (next < nogood.length && literals.find(nogood[next]) !== NO_FACT) next++;
        if (next < nogood.length) {
          nogood[own] = nogood[next];
          nogood[next] = literal;
          appendTo(this.watchers, nogood[own], nogood);
          continue;
        }
        this.apply(nogood, other !== NO_LITERAL && literals.find(other) === NO_FACT ? other : NO_LITERAL);
      }
      watchers[kept++] = nogood;
    }
    watchers.length = kept;
  }

  /** All of the nogood holds but the `open` literal, if there is one. */
  private apply(nogood: Nogood, open: GroundLiteral): void {
    const { graph, literals } = this;
    if (open !== NO_LITERAL && literals.load(open) === NO_NODE) return;
    const reasons = [WORLD];
    for (const literal of nogood) {
      if (!literals.citeTerm(literal, reasons)) return;
      if (literal !== open) reasons.push(literals.find(literal));
    }
    if (open === NO_LITERAL) {
      graph.contradict(reasons);
      return;
    }
    const node = graph.survivor(literals.nodeOf(open), reasons);
    if (node !== NO_NODE) graph.derive(node, literals.atomOf(open), kindOf(opposite(open)), 0, reasons);
  }
}
