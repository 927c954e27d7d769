import { type Operation, type Value, XSD } from '../family.js';
import { lengthFacet } from '../numbers/real.js';
import { between, type IntegerRange, type Interval, integersIn, overlap } from '../sets/interval.js';
import { whole } from '../sets/rational.js';
import { Steps } from '../sets/steps.js';
import { Automaton } from './automaton.js';
import { characterCount } from './characters.js';
import { compile } from './compile.js';
import { countWords, eachWord } from './words.js';

const LENGTHS: Interval = between(0n, undefined);

/** A set of character sequences: an automaton for each range of lengths, so that no automaton has to count. */
export class Texts {
  static readonly ALL: Texts = Texts.matching(Automaton.EVERYTHING);
  static readonly NONE: Texts = Texts.matching(Automaton.NOTHING);

  private readonly byLength: Steps<Automaton>;

  private constructor(byLength: Steps<Automaton>) {
    this.byLength = byLength;
  }

  static matching(automaton: Automaton): Texts {
    return new Texts(Steps.constant(automaton));
  }

  /** The texts that a length or pattern facet allows. `string` is the facet's value, if that is a string. */
  static ofFacet(facet: string, value: Value, string: string | undefined): Texts | undefined {
    if (facet === `${XSD}pattern`) {
      const automaton = string === undefined ? undefined : compile(string);
      return automaton && Texts.matching(automaton);
    }
    const lengths = lengthFacet(facet, value);
    return lengths && new Texts(Steps.of(lengths, Automaton.EVERYTHING, Automaton.NOTHING));
  }

  combine(other: Texts, operation: Operation): Texts {
    const byLength = this.byLength.combine(other.byLength, (a, b) => a.combine(b, operation));
    if (byLength.uniform === Automaton.NOTHING) return Texts.NONE;
    return byLength.uniform === Automaton.EVERYTHING ? Texts.ALL : new Texts(byLength);
  }

  has(text: string): boolean {
    const automaton =
      this.byLength.uniform ?? this.byLength.at({ point: whole(BigInt(characterCount(text))), after: false });
    return automaton.accepts(text);
  }

  /** As `Region.count`. */
  count(limit: number): number {
    let total = 0;
    for (const [automaton, lengths] of this.pieces()) {
      total += countWords(automaton, lengths, limit - total);
      if (total >= limit) break;
    }
    return total;
  }

  *values(): Iterable<string> {
    for (const [automaton, lengths] of this.pieces()) yield* eachWord(automaton, lengths);
  }

  private pieces(): [Automaton, IntegerRange][] {
    return this.byLength.pieces().map(({ interval, level }) => [level, integersIn(overlap(interval, LENGTHS))]);
  }
}
