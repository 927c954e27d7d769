import type * as RDF from '@rdfjs/types';
import { IntList } from '../../base/int-list.js';
import type { Pace } from '../../base/pace.js';
import { placement } from '../../oxigraph/slices.js';
import { Spellings } from '../../oxigraph/spellings.js';
import type { TermId } from '../../rdf/term-id.js';
import type { View } from '../../statements/view.js';
import type { Expression, Select } from '../syntax/tree.js';
import { mentionedIn } from '../syntax/walk.js';
import { type TermDomains, TermSet } from './term-set.js';

/** What slices are made from. */
export interface SliceInput {
  readonly view: View;
  readonly pace: Pace;
  /** A slice of at most this many statements is not worth narrowing further. */
  readonly small: number;
  /** Of some values for its one variable, those that a filter passes. */
  passing(expression: Expression, name: string, values: TermSet): Promise<TermSet>;
}

/** Values of a variable that every solution binds. */
export interface Seeds {
  readonly variable: string;
  /** So many different ones, or all there are. They come in the same order each time. */
  first(count: number): Promise<readonly TermId[]>;
}

/**
 * A part of a query as the slicer sees it. Domains come only from what every solution must match, so a solution on a
 * slice keeps to them too, and whatever decides its OPTIONAL, MINUS and EXISTS is then in the slice.
 */
export interface QueryPart {
  /** All that it mentions. */
  readonly variables: readonly string[];
  /** About how many statements `narrow` would look at. */
  cost(domains: TermDomains): number;
  /**
   * Drops the matches that fall outside the domains, which only ever shrink. Gives the domains of variables that it is
   * sure to bind, or nothing if it has no solution.
   */
  narrow(domains: TermDomains): Promise<TermDomains | undefined>;
  /** Puts what it needs into the slice. `narrow` has found that it may have a solution. */
  collect(): Promise<void>;
  /** Where it can give seeds without being narrowed first. */
  seeds?(domains: TermDomains): Promise<Seeds | undefined>;
}

/** Thrown when a slice proves larger than was allowed. */
export class TooLarge extends Error {}

/** What the parts of one query share while its slice is found. */
export class Slicing {
  readonly spellings: Spellings;
  private readonly placements = new IntList();
  private readonly mentions = new Map<string, number>();
  private readonly termCount: number;
  private spent = 0;

  /** `budget` is how many statements may be looked at. */
  constructor(
    readonly input: SliceInput,
    patterns: Select['where'],
    private readonly budget = Infinity,
  ) {
    this.spellings = Spellings.of(input.view.terms);
    this.termCount = input.view.terms.size;
    for (const name of mentionedIn(patterns)) this.mentions.set(name, (this.mentions.get(name) ?? 0) + 1);
  }

  /** Whether a domain for the variable could narrow anything. */
  isShared(name: string): boolean {
    return (this.mentions.get(name) ?? 0) > 1;
  }

  newSet(): TermSet {
    return new TermSet(this.termCount);
  }

  /** Throws unless so many more statements may be looked at. */
  afford(count: number): void {
    if (this.spent + count > this.budget) throw new TooLarge();
  }

  async spend(count: number): Promise<void> {
    const { pace } = this.input;
    this.afford(count);
    this.spent += count;
    if (pace.due(count + 1)) await pace.breathe();
  }

  /** Adds the other spellings of its terms to a set, since Oxigraph joins on values. */
  async withSpellings(set: TermSet): Promise<TermSet> {
    const { spellings } = this;
    const { terms } = set;
    let at = 0;
    while (at < terms.length && !spellings.mayVary(terms[at])) at++;
    if (at < terms.length) await spellings.learn(this.input.pace);
    if (spellings.areAny) for (; at < terms.length; at++) for (const term of spellings.all(terms[at])) set.add(term);
    return set;
  }

  /** The terms that some constants match, or nothing if one is a triple term with a variable. */
  async setOf(constants: readonly RDF.Term[]): Promise<TermSet | undefined> {
    if (constants.some((term) => term.termType === 'Quad' && mentionedIn(term).length > 0)) return undefined;
    const set = this.newSet();
    for (const terms of await this.spellings.matching(constants, this.input.pace)) {
      set.hasUnknown ||= terms.length === 0;
      for (const term of terms) set.add(term);
    }
    return set;
  }

  take(entries: IntList, isNamed: boolean): void {
    const start = this.placements.extend(entries.length);
    const { items } = this.placements;
    for (let at = 0; at < entries.length; at++) items[start + at] = placement(entries.items[at], isNamed);
  }

  /** What was taken, ascending and each once. */
  taken(): Int32Array {
    const all = this.placements.view().sort();
    let count = 0;
    for (let at = 0; at < all.length; at++) if (at === 0 || all[at] !== all[at - 1]) all[count++] = all[at];
    return all.slice(0, count);
  }
}
