import type { Statement } from '../../src/owl/axioms.js';
import {
  type ClassExpression,
  complementOf,
  intersectionOf,
  type PropertyExpression,
  THING,
  unionOf,
} from '../../src/owl/expressions.js';
import type { Dictionary } from '../../src/rdf/dictionary.js';
import type { Range } from './choice.js';
import type { TiedCrowd } from './outcome.js';

/** The members from `start` up to `end`. What is said of a span is said of its first member. */
type Span = readonly [start: number, end: number];

const halvesOf = ([start, end]: Span): [Span, Span] => [
  [start, (start + end) >> 1],
  [(start + end) >> 1, end],
];

/**
 * Says in OWL how many of a crowd take each course. A cardinality would count things and not names, so helper classes
 * count the members by halves, and a question about one member reaches few others.
 */
export class HeadCounts {
  /** What gives the helper names their meaning. Any model becomes one of these too. */
  readonly definitions: Statement[] = [];
  /** From the first member of a span to that of its second half. */
  private readonly half: PropertyExpression;
  private readonly known = new Map<string, ClassExpression>();

  constructor(
    private readonly crowd: TiedCrowd,
    private readonly terms: Dictionary,
  ) {
    this.half = { iri: terms.helper(), inverse: false };
    this.link([0, crowd.individuals.length]);
  }

  /** The classes that the first member has if the counts lie in these ranges. */
  within(ranges: readonly Range[]): ClassExpression[] {
    const whole: Span = [0, this.crowd.individuals.length];
    const all = [...ranges.keys()];
    const limited = all.filter((course) => ranges[course][1] < Infinity);
    const atMost = (courses: readonly number[]): ClassExpression => {
      const most = courses.reduce((sum, course) => sum + ranges[course][1], 0);
      const others = all.filter((course) => !courses.includes(course) && ranges[course][1] > 0);
      return this.counting('fewer outside', most + 1, others, whole);
    };
    return [
      ...all.map((course) => this.counting('at least', ranges[course][0], [course], whole)),
      ...(limited.length > 0 ? [atMost(limited)] : []),
      ...(limited.length > 1
        ? limited.filter((course) => ranges[course][1] > 0).map((course) => atMost([course]))
        : []),
    ].filter((count) => count !== THING);
  }

  private link(span: Span): void {
    if (span[1] - span[0] < 2) return;
    const halves = halvesOf(span);
    const [subject, object] = halves.map(([start]) => this.crowd.individuals[start]);
    this.definitions.push({ type: 'PropertyAssertion', subject, property: this.half.iri, object });
    for (const half of halves) this.link(half);
  }

  // at least k in the courses:       Gₖ → ⊔ (Gᵢ of the first half ⊓ Gₖ₋ᵢ of the second)
  // fewer than k outside of them:    ¬Fₖ → ⊓ (¬Fᵢ of the first half ⊔ ¬Fₖ₋ᵢ of the second), which runs upwards from the members
  private counting(
    kind: 'at least' | 'fewer outside',
    count: number,
    courses: readonly number[],
    span: Span,
  ): ClassExpression {
    const [start, end] = span;
    const isLower = kind === 'at least';
    if (isLower ? count === 0 : count > end - start) return THING;
    const key = `${kind} ${count} ${courses} ${span}`;
    const known = this.known.get(key);
    if (known) return known;
    const helper: ClassExpression = { type: 'Class', iri: this.terms.helper() };
    const name = isLower ? helper : complementOf(helper);
    this.known.set(key, name);
    const define = (ways: readonly ClassExpression[]): unknown =>
      this.definitions.push({
        type: 'ClassAssertion',
        individual: this.crowd.individuals[start],
        filler: unionOf([complementOf(name), ...ways]),
      });
    if (end - start === 1) {
      define(courses.map((course) => intersectionOf(this.crowd.courses[course].map(({ conclusion }) => conclusion))));
      return name;
    }
    const [first, second] = halvesOf(span);
    const splits: ClassExpression[][] = [];
    for (let i = Math.max(0, count - (end - second[0])); i <= Math.min(count, first[1] - start); i++) {
      const parts = i > 0 ? [this.counting(kind, i, courses, first)] : [];
      if (i < count)
        parts.push({ type: 'All', property: this.half, filler: this.counting(kind, count - i, courses, second) });
      splits.push(parts);
    }
    if (isLower) define(splits.map(intersectionOf));
    else splits.forEach(define);
    return name;
  }
}
