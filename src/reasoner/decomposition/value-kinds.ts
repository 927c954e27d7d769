import { ValueSet } from '../../datatypes/value-set.js';
import { type TermId, TermKind } from '../../rdf/term-id.js';
import type { Program } from '../clauses/compile.js';

/** With more data ranges than this, sorting the values costs more than it saves. */
const MAX_RANGES = 256;
/** So many values are more than any restriction can use up. */
const ENDLESS = 2 ** 40;

/**
 * Sorts data values by the ranges of the ontology that they lie in. Exchanging two values of one kind turns models into
 * models. Only kinds that cannot be exhausted count, so that no axiom can force a particular value of one.
 */
export class ValueKinds {
  private readonly ranges: ValueSet[];
  private readonly placeholders: Set<TermId>;
  private readonly isEndless = new Map<string, boolean>();

  constructor(private readonly program: Program) {
    const { clauses, literals, ontology } = program;
    this.ranges = clauses.atoms.flatMap(({ values, test }) => values ?? test?.inside ?? []);
    const stated = clauses.keys.flatMap(({ source }) => source.placeholders?.flat() ?? []);
    this.placeholders = new Set(
      stated
        .filter((term) => ontology.dataset.terms.kind(term) === TermKind.Literal)
        .map((term) => literals.canonical(term)),
    );
  }

  /** The kind of a canonical literal, or nothing if no other value can take its place. */
  of(literal: TermId): string | undefined {
    const { ranges } = this;
    if (ranges.length > MAX_RANGES || this.placeholders.has(literal)) return undefined;
    const value = this.program.literals.value(literal);
    if (value.opaque) return undefined;
    const kind = ranges.map((range) => Number(range.has(value))).join('');
    if (!this.isEndless.has(kind)) {
      const sides = ranges.map((range, at) => (kind[at] === '1' ? range : range.complement()));
      const members = sides.reduce((common, side) => common.intersect(side), ValueSet.ALL);
      this.isEndless.set(kind, members.count(ENDLESS) === ENDLESS);
    }
    return this.isEndless.get(kind) ? kind : undefined;
  }
}
