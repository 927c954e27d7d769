import type { Pattern, Trait, Work } from '../../arithmetic/problem.js';
import { type Atom, type Restriction, TOP } from '../../clauses/clause-set.js';
import type { ConceptType } from '../../saturation/concept-type.js';
import type { Decide } from '../branching.js';
import type { Cores } from '../cores.js';
import { type Fact, Flag, Kind, List, NO_FACT, type Node, roleOfUnlinked, unlinked } from '../graph.js';
import type { State } from '../state.js';
import { Traits } from './traits.js';

/**
 * Finds out which sorts of neighbour a node can have. That one exists is a choice, which makes a proxy. If the choice
 * fails, the traits that the clash rests on are ruled out together.
 */
export class Sorts {
  private readonly state: State;
  private readonly cores: Cores;
  private readonly decide: Decide;
  private readonly patterns: Pattern[] = [];
  private readonly numbers = new Map<string, number>();
  private readonly laws = new Map<string, Pattern[]>();

  constructor(state: State, cores: Cores, decide: Decide) {
    this.state = state;
    this.cores = cores;
    this.decide = decide;
  }

  /** Chooses that the node has a neighbour that matches the pattern, which has a role. Its proxy has no weight yet. */
  assume(node: Node, pattern: Pattern, purposes: readonly Restriction[]): void {
    const { graph, proxies } = this.state;
    const undo = proxies.bookmark();
    const decision = graph.size;
    this.decide(node, decision, Kind.Inhabited);
    const child = proxies.create(node, 0, purposes, undo);
    graph.add(node, this.numberOf(pattern), Kind.Tried, Flag.Given);
    graph.add(child, TOP, Kind.Positive, Flag.Imported, decision);
    for (const literal of pattern) {
      const operand = Traits.operand(literal);
      if (Traits.isAtom(literal))
        graph.add(child, operand, literal < 0 ? Kind.Negative : Kind.Positive, Flag.Imported, decision);
      else if (literal < 0) graph.add(node, child, unlinked(operand), 0, decision);
      else graph.connect(node, operand, child, 0, [decision]);
    }
  }

  isAssumed(node: Node, pattern: Pattern): boolean {
    return this.state.graph.find(node, this.numberOf(pattern), Kind.Tried) !== NO_FACT;
  }

  /** The operand of the `Uninhabited` fact for a failed choice. `traced` are the facts that the clash used. */
  blame(decision: Fact, traced: readonly Fact[]): number {
    const { graph } = this.state;
    const pattern = traced
      .filter((fact) => fact > decision && graph.reasonsOf(fact)[0] === decision)
      .flatMap((fact) => {
        const [operand, kind] = [graph.operand(fact), graph.kind(fact)];
        if (kind >= 0) return Traits.ofRole(operand);
        if (kind === Kind.Positive) return operand === TOP ? [] : Traits.ofAtom(operand);
        return kind === Kind.Negative ? ~Traits.ofAtom(operand) : ~Traits.ofRole(roleOfUnlinked(kind));
      });
    return this.numberOf(pattern);
  }

  /** The patterns that no neighbour of the node can match, each with the fact that says so, oldest first. */
  ruledOut(node: Node): [Pattern, Fact][] {
    const { graph } = this.state;
    return graph
      .list(node, List.Other)
      .filter((fact) => graph.kind(fact) === Kind.Uninhabited)
      .reverse()
      .map((fact) => [this.patterns[graph.operand(fact)], fact]);
  }

  /** The patterns of one or two traits that nothing can match, by the role hierarchy and Horn reasoning. */
  *lawsOf(traits: readonly Trait[]): Work<Pattern[]> {
    const { roles } = this.state;
    const known = this.laws.get(`${traits}`);
    if (known) return known;
    const laws: Pattern[] = [];
    for (const first of traits) {
      const own = yield* this.conceptTypeOf([first]);
      if (own?.clash) laws.push([first]);
      for (const second of own?.clash ? [] : traits) {
        if (second === first) continue;
        const isImplied = Traits.isAtom(second)
          ? own?.has(Traits.operand(second))
          : Traits.isRole(first) && roles.isSub(Traits.operand(first), Traits.operand(second));
        if (isImplied) laws.push([first, ~second]);
        else if (first < second && (yield* this.conceptTypeOf([first, second]))?.clash) laws.push([first, second]);
      }
    }
    this.laws.set(`${traits}`, laws);
    return laws;
  }

  private *conceptTypeOf(traits: readonly Trait[]): Work<ConceptType | undefined> {
    const atomsOf = (trait: Trait): readonly Atom[] =>
      Traits.isAtom(trait) ? [Traits.operand(trait)] : this.state.clauses.onEdge(Traits.operand(trait)).range;
    for (;;) {
      const conceptType = this.cores.conceptTypeOfAtoms([TOP, ...traits.flatMap(atomsOf)]);
      if (!conceptType || conceptType.done) return conceptType;
      yield;
    }
  }

  private numberOf(pattern: Pattern): number {
    const sorted = pattern.toSorted((a, b) => a - b);
    const key = `${sorted}`;
    if (!this.numbers.has(key)) this.numbers.set(key, this.patterns.push(sorted) - 1);
    return this.numbers.get(key) as number;
  }
}
