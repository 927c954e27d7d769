import { grown } from '../../base/int-list.js';
import type { TermId } from '../../rdf/term-id.js';
import { OWL, RDFS } from '../../rdf/vocabulary.js';
import type { Hierarchy, PropertyHierarchies } from '../../reasoner/results.js';

type Visit = (predicate: TermId, object: TermId) => void;

/** A hierarchy with the terms that RDF says it in. */
interface Ladder {
  readonly hierarchy: Hierarchy;
  readonly top: TermId;
  readonly bottom: TermId;
  /** For each name, how many are above it. */
  readonly depths: Int32Array;
}

function ladderOf(hierarchy: Hierarchy, top: TermId, bottom: TermId): Ladder {
  let depths: Int32Array = new Int32Array(0);
  hierarchy.above.forEach(({ length }, name) => {
    if (name >= depths.length) depths = grown(depths, name + 1);
    depths[name] = length;
  });
  return { hierarchy, top, bottom, depths };
}

function has({ hierarchy }: Ladder, name: TermId): boolean {
  return hierarchy.above.has(name) || hierarchy.empty.has(name);
}

/** Whether `sub` ⊑ `sup`, for two different names. */
function isBelow({ hierarchy }: Ladder, sub: TermId, sup: TermId): boolean {
  const above = hierarchy.above.get(sub);
  if (!above) return true;
  let [low, high] = [0, above.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (above[middle] < sup) low = middle + 1;
    else high = middle;
  }
  return above[low] === sup;
}

/**
 * The subsumptions between classes, or between properties, as triples. An IRI may be an object property and a data
 * property at once, and a triple about it speaks of both: it is given only if it holds on each of its ladders.
 */
export class HierarchyTriples {
  private constructor(
    private readonly ladders: readonly Ladder[],
    private readonly below: TermId,
    private readonly equivalent: TermId,
  ) {}

  static ofClasses(hierarchy: Hierarchy): HierarchyTriples {
    return new HierarchyTriples([ladderOf(hierarchy, OWL.Thing, OWL.Nothing)], RDFS.subClassOf, OWL.equivalentClass);
  }

  static ofProperties({ object, data }: PropertyHierarchies): HierarchyTriples {
    const ladders = [
      ladderOf(object, OWL.topObjectProperty, OWL.bottomObjectProperty),
      ladderOf(data, OWL.topDataProperty, OWL.bottomDataProperty),
    ];
    return new HierarchyTriples(ladders, RDFS.subPropertyOf, OWL.equivalentProperty);
  }

  /** Every term that can be the subject of one of the triples. */
  *subjects(): Iterable<TermId> {
    for (const { hierarchy, top, bottom } of this.ladders) {
      yield* [top, bottom];
      yield* hierarchy.above.keys();
      yield* hierarchy.empty;
    }
  }

  /** The other names that subsume a name. None for an empty one, which is only said to be empty. */
  above(name: TermId): readonly TermId[] {
    const [first, second] = this.ladders.filter(({ hierarchy }) => hierarchy.above.has(name));
    const above = first?.hierarchy.above.get(name) ?? [];
    return second ? above.filter((sup) => isBelow(second, name, sup)) : above;
  }

  /** Visits the triples about a subject, some of them more than once. */
  forEach(subject: TermId, tautologies: boolean, visit: Visit): void {
    const own = this.ladders.filter((ladder) => has(ladder, subject));
    const isEmpty = own.length > 0 && this.isEmpty(subject);
    const relate = (sup: TermId, isEquivalent: boolean): void => {
      visit(this.below, sup);
      if (isEquivalent) visit(this.equivalent, sup);
    };
    const sups = this.above(subject);
    // A name above another has fewer above it, unless the two are equivalent.
    const depths = own.length === 1 ? own[0].depths : undefined;
    for (let at = 0; at < sups.length; at++) {
      const sup = sups[at];
      relate(sup, (!depths || depths[sup] === sups.length) && this.isBelow(sup, subject));
    }
    for (const ladder of this.ladders) {
      const { hierarchy, top, bottom } = ladder;
      const isOwn = own.includes(ladder);
      if (subject === top) for (const name of hierarchy.universal) relate(name, true);
      if (hierarchy.universal.has(subject)) relate(top, true);
      if (isOwn && isEmpty) relate(bottom, tautologies);
      if (!tautologies || !(isOwn || subject === top || subject === bottom)) continue;
      relate(subject, true);
      if (own.length < 2) relate(top, false);
      if (subject === bottom || isEmpty) {
        for (const name of hierarchy.above.keys()) relate(name, false);
        for (const name of hierarchy.empty) relate(name, this.isEmpty(name));
      }
    }
  }

  private isBelow(sub: TermId, sup: TermId): boolean {
    return this.ladders.every((ladder) => !has(ladder, sub) || isBelow(ladder, sub, sup));
  }

  private isEmpty(name: TermId): boolean {
    return this.ladders.every(({ hierarchy }) => !hierarchy.above.has(name));
  }
}
