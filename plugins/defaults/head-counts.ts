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

/**
 * Says in OWL how many of a crowd take each course. A cardinality would count things and not names, so the members are
 * put in a row, and helper classes count along it.
 */
export class HeadCounts {
  /** What gives the helper names their meaning. Any model becomes one of these too. */
  readonly definitions: Statement[];
  private readonly next: PropertyExpression;
  private readonly known = new Map<string, ClassExpression>();

  constructor(
    private readonly crowd: TiedCrowd,
    private readonly terms: Dictionary,
  ) {
    const { individuals } = crowd;
    const property = terms.helper();
    this.next = { iri: property, inverse: false };
    this.definitions = individuals
      .slice(1)
      .map((object, at) => ({ type: 'PropertyAssertion', subject: individuals[at], property, object }));
  }

  /** The classes that the first member has if the counts lie in these ranges. */
  within(ranges: readonly Range[]): ClassExpression[] {
    const { length } = this.crowd.individuals;
    const all = [...ranges.keys()];
    const limited = all.filter((course) => ranges[course][1] < Infinity);
    const atMost = (courses: readonly number[]): ClassExpression =>
      this.atLeast(
        courses.reduce((rest, course) => rest - ranges[course][1], length),
        all.filter((course) => !courses.includes(course) && ranges[course][1] > 0),
      );
    return [
      ...all.map((course) => this.atLeast(ranges[course][0], [course])),
      ...(limited.length > 0 ? [atMost(limited)] : []),
      ...(limited.length > 1
        ? limited.filter((course) => ranges[course][1] > 0).map((course) => atMost([course]))
        : []),
    ].filter((count) => count !== THING);
  }

  // Gᵢₖ: at least k of the members from the i-th on are a C.          oᵢ : Gᵢₖ → (C ⊓ ∀next.Gᵢ₊₁ₖ₋₁) ⊔ ∀next.Gᵢ₊₁ₖ
  private atLeast(count: number, courses: readonly number[]): ClassExpression {
    const key = `${count} ${courses}`;
    const known = count <= 0 ? THING : this.known.get(key);
    if (known) return known;
    const { individuals } = this.crowd;
    const counted = unionOf(
      courses.map((course) => intersectionOf(this.crowd.courses[course].map(({ conclusion }) => conclusion))),
    );
    const fresh = (): ClassExpression => ({ type: 'Class', iri: this.terms.helper() });
    const first = fresh();
    let goals = new Map([[count, first]]);
    for (const [at, individual] of individuals.entries()) {
      const later = new Map<number, ClassExpression>();
      const ofRest = (wanted: number): ClassExpression => {
        if (wanted === 0) return THING;
        const filler = later.get(wanted) ?? fresh();
        later.set(wanted, filler);
        return { type: 'All', property: this.next, filler };
      };
      for (const [wanted, goal] of goals) {
        const ways = [complementOf(goal), intersectionOf([counted, ofRest(wanted - 1)])];
        if (wanted < individuals.length - at) ways.push(ofRest(wanted));
        this.definitions.push({ type: 'ClassAssertion', individual, filler: unionOf(ways) });
      }
      goals = later;
    }
    this.known.set(key, first);
    return first;
  }
}
