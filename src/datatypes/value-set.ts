import { DATATYPES, FAMILIES } from './datatype-map.js';
import { AND, type Family, MINUS, type Operation, OR, RDFS_LITERAL, type Region, type Value } from './family.js';
import { opaqueRegion, opaques } from './opaque.js';
import { Subset } from './sets/subset.js';

const WHOLE_FAMILIES: ReadonlyMap<Family, Subset> = new Map(FAMILIES.map((family) => [family, new Subset(family.all)]));

/**
 * An immutable set of data values. These sets are closed under the Boolean operations, and every answer is exact.
 * Where patterns would need too large an automaton, a method throws an `OxowlError` with the code `limit`.
 */
export class ValueSet {
  static readonly ALL: ValueSet = new ValueSet(WHOLE_FAMILIES);
  static readonly EMPTY: ValueSet = new ValueSet(new Map());

  /** A family that is missing contributes nothing. */
  private readonly parts: ReadonlyMap<Family, Subset>;
  private knownComplement: ValueSet | undefined;
  /** The last count, which is the cardinality if it is below its limit. */
  private counted = 0;
  private countLimit = 0;

  private constructor(parts: ReadonlyMap<Family, Subset>) {
    this.parts = parts;
  }

  /** For an unknown datatype, the infinitely many opaque values of the literals that carry it. */
  static ofDatatype(iri: string): ValueSet {
    if (iri === RDFS_LITERAL) return ValueSet.ALL;
    const known = DATATYPES.get(iri);
    return known
      ? ValueSet.ofRegion(known.family, known.datatype.region())
      : ValueSet.ofRegion(opaques, opaqueRegion(iri));
  }

  /** Undefined if the datatype does not have one of the facets, or not with that value. */
  static ofRestriction(iri: string, facets: readonly { facet: string; value: Value }[]): ValueSet | undefined {
    if (facets.length === 0) return ValueSet.ofDatatype(iri);
    const known = DATATYPES.get(iri);
    if (!known) return undefined;
    let region = known.datatype.region();
    for (const { facet, value } of facets) {
      const allowed = known.family.facet(facet, value, iri);
      if (!allowed) return undefined;
      region = region.combine(allowed, AND);
    }
    return ValueSet.ofRegion(known.family, region);
  }

  static ofValues(values: readonly Value[]): ValueSet {
    const members = new Map<Family, Map<string, Value>>();
    for (const value of values)
      members.set(value.family, (members.get(value.family) ?? new Map()).set(value.key, value));
    return new ValueSet(new Map([...members].map(([family, added]) => [family, new Subset(undefined, added)])));
  }

  private static ofRegion(family: Family, region: Region): ValueSet {
    return new ValueSet(
      new Map([[family, region === family.all ? (WHOLE_FAMILIES.get(family) as Subset) : new Subset(region)]]),
    );
  }

  intersect(other: ValueSet): ValueSet {
    return this === other || other === ValueSet.ALL ? this : this === ValueSet.ALL ? other : this.combine(other, AND);
  }

  union(other: ValueSet): ValueSet {
    return this === other || other === ValueSet.EMPTY
      ? this
      : this === ValueSet.EMPTY
        ? other
        : this.combine(other, OR);
  }

  /** The rest of the whole data domain. */
  complement(): ValueSet {
    if (!this.knownComplement) {
      this.knownComplement = this === ValueSet.EMPTY ? ValueSet.ALL : ValueSet.ALL.combine(this, MINUS);
      this.knownComplement.knownComplement ??= this;
    }
    return this.knownComplement;
  }

  has(value: Value): boolean {
    return this.parts.get(value.family)?.has(value) ?? false;
  }

  isEmpty(): boolean {
    return this.count(1) === 0;
  }

  /** The cardinality or `limit`, whichever is less. */
  count(limit: number): number {
    if (this.counted >= this.countLimit && limit > this.counted) {
      let total = 0;
      for (const part of this.parts.values()) if (total < limit) total += part.count(limit - total);
      this.counted = Math.min(total, limit);
      this.countLimit = limit;
    }
    return Math.min(this.counted, limit);
  }

  /** As many different members as there are, up to `count`, and always the same ones. */
  sample(count: number): Value[] {
    const members: Value[] = [];
    for (const part of count > 0 ? this.parts.values() : []) {
      for (const value of part.values()) if (members.push(value) >= count) return members;
    }
    return members;
  }

  private combine(other: ValueSet, operation: Operation): ValueSet {
    const parts = new Map<Family, Subset>();
    for (const [family, mine] of this.parts) {
      const theirs = other.parts.get(family);
      const whole = WHOLE_FAMILIES.get(family);
      let part: Subset | undefined;
      if (!theirs) part = operation === AND ? undefined : mine;
      else if (theirs === whole) part = operation === AND ? mine : operation === OR ? whole : undefined;
      else if (mine === whole && operation !== MINUS) part = operation === AND ? theirs : whole;
      else part = mine.combine(theirs, operation);
      if (part) parts.set(family, part);
    }
    if (operation === OR)
      for (const [family, theirs] of other.parts) if (!this.parts.has(family)) parts.set(family, theirs);
    return parts.size === 0 ? ValueSet.EMPTY : new ValueSet(parts);
  }
}
