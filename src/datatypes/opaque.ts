import type { Family, Literal, Operation, Region, Value } from './family.js';

interface Opaque extends Value {
  readonly literal: Literal;
}

export function opaqueValue({ lexical, datatype, language }: Literal): Opaque {
  const literal = { lexical, datatype, language: language.toLowerCase() };
  return { key: JSON.stringify([lexical, datatype, literal.language]), opaque: true, family: opaques, literal };
}

/** The opaque values of some datatypes, or of all but some. */
class ByDatatype implements Region<Opaque> {
  private readonly listed: ReadonlySet<string>;
  private readonly hasUnlisted: boolean;

  constructor(listed: ReadonlySet<string>, hasUnlisted: boolean) {
    this.listed = listed;
    this.hasUnlisted = hasUnlisted;
  }

  combine(other: this, operation: Operation): ByDatatype {
    const hasUnlisted = operation(this.hasUnlisted, other.hasUnlisted);
    const listed = [...this.listed, ...other.listed].filter(
      (datatype) => operation(this.covers(datatype), other.covers(datatype)) !== hasUnlisted,
    );
    return new ByDatatype(new Set(listed), hasUnlisted);
  }

  has(value: Opaque): boolean {
    return this.covers(value.literal.datatype);
  }

  count(): number {
    return this.hasUnlisted || this.listed.size > 0 ? Infinity : 0;
  }

  *values(): Iterable<Opaque> {
    if (this.count() === 0) return;
    let datatype = this.hasUnlisted ? 'urn:oxowl:value' : [...this.listed][0];
    while (!this.covers(datatype)) datatype += '_';
    for (let n = 0; ; n++) yield opaqueValue({ lexical: String(n), datatype, language: '' });
  }

  private covers(datatype: string): boolean {
    return this.listed.has(datatype) !== this.hasUnlisted;
  }
}

export function opaqueRegion(datatype: string): Region {
  return new ByDatatype(new Set([datatype]), false);
}

/** The infinitely many values outside every known datatype. Invalid literals and unknown datatypes denote these. */
export const opaques: Family<Opaque> = {
  all: new ByDatatype(new Set(), true),
  datatypes: [],
  facet: () => undefined,
  literal: (value) => value.literal,
};
