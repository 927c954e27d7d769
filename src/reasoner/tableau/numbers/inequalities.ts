import type { Bound, Conflict, Exclusion, Pattern, Problem } from '../../arithmetic/problem.js';
import { type Restriction, TOP } from '../../clauses/clause-set.js';
import { type Fact, Kind, type Node } from '../graph.js';
import type { State } from '../state.js';
import { patternOf } from './traits.js';

/** Lists the facts that something rests on. Most are never asked for. */
export type Grounds = () => readonly Fact[];

/** A problem of arithmetic about the neighbours of a node, each part of which knows the facts that it comes from. */
export class Inequalities implements Problem {
  readonly bounds: Bound[] = [];
  readonly exclusions: Exclusion[] = [];
  private readonly groundsOfBounds: Grounds[] = [];
  private readonly groundsOfExclusions: (Grounds | undefined)[] = [];

  /** The same for problems that have the same answer. */
  get key(): string {
    const bounds = this.bounds.map(({ pattern, isUpper, count }) => `${pattern}${isUpper ? '<' : '>'}${count}`);
    const exclusions = this.exclusions.map(({ pattern, isLaw }) => `${pattern}${isLaw ? '!' : '?'}`);
    return `${bounds.join(' ')};${exclusions.join(' ')}`;
  }

  bound(bound: Bound, grounds: Grounds): void {
    this.bounds.push(bound);
    this.groundsOfBounds.push(grounds);
  }

  /** One of the node's restrictions, for what is left of it once `taken` neighbours are counted. */
  restrict({ graph }: State, node: Node, restriction: Restriction, isUpper: boolean, taken: number): void {
    const { guard, count } = restriction;
    this.bound({ pattern: patternOf(restriction), isUpper, count: Math.max(0, count - taken) }, () =>
      guard === TOP ? [] : [graph.find(node, guard, Kind.Positive)],
    );
  }

  /** Without grounds, it is a law. */
  exclude(pattern: Pattern, grounds?: Grounds): void {
    this.exclusions.push({ pattern, isLaw: !grounds });
    this.groundsOfExclusions.push(grounds);
  }

  cite({ bounds, exclusions }: Conflict): Fact[] {
    const grounds = [
      ...bounds.map((at) => this.groundsOfBounds[at]),
      ...exclusions.map((at) => this.groundsOfExclusions[at]),
    ];
    return [...new Set(grounds.flatMap((own) => own?.() ?? []))];
  }
}
