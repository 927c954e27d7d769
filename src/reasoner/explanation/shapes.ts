import { ValueSet } from '../../datatypes/value-set.js';
import { constantsIn, forEachPart } from '../../owl/parts.js';
import { atomsOf } from '../../owl/rules.js';
import { type TermId, TermKind } from '../../rdf/term-id.js';
import { RDF, XSD } from '../../rdf/vocabulary.js';
import type { DataIndex } from './data-index.js';
import type { Unit, Units } from './units.js';

/** Some statements with their individuals and values numbered. Reasoning cannot tell two of one `text` apart. */
export interface Shape {
  readonly text: string;
  /** The term that each number stands for. */
  readonly terms: readonly TermId[];
}

/** A thousand records with the same fault differ only in names and values that no axiom speaks of. */
export class Shapes {
  private readonly units: Units;
  private readonly index: DataIndex;
  /** The individuals of the schema, and the values of all axioms. */
  private readonly fixed = new Set<TermId>();
  private readonly ranges: ValueSet[];
  /** Whether a rule computes with values, and so can tell any two apart. */
  private readonly computes: boolean;

  constructor(units: Units, index: DataIndex) {
    this.units = units;
    this.index = index;
    const { terms } = units.ontology.dataset;
    this.computes = units.ontology.axioms.some(
      (axiom) => axiom.type === 'Rule' && atomsOf(axiom).some(({ type }) => type === 'BuiltInAtom'),
    );
    const ranges = new Map<string, ValueSet | undefined>();
    for (const unit of [...units.schema, ...units.dataAxioms]) {
      for (const axiom of units.longList(unit) ? [] : units.axioms(unit)) {
        for (const term of constantsIn(axiom)) {
          if (!units.isData(unit) || terms.kind(term) === TermKind.Literal) this.fixed.add(index.valueOf(term));
        }
        if (axiom.type === 'Key')
          for (const term of axiom.placeholders?.flat() ?? []) this.fixed.add(index.valueOf(term));
        forEachPart(axiom, (part) => {
          if (part.type !== 'Datatype' && part.type !== 'DatatypeRestriction') return;
          const [text, iri] = [JSON.stringify(part), terms.value(part.iri)];
          ranges.set(iri, ValueSet.ofDatatype(iri));
          if (part.type === 'Datatype' || ranges.has(text)) return;
          const facets = part.facets.map(({ facet, value }) => ({
            facet: terms.value(facet),
            value: index.literals.value(value),
          }));
          ranges.set(text, ValueSet.ofRestriction(iri, facets));
        });
      }
    }
    this.ranges = [...ranges.values()].filter((range) => range !== undefined);
  }

  /** `marked` are individuals that play a part of their own, and get the first numbers. */
  of(statements: readonly Unit[], marked: readonly TermId[] = []): Shape {
    const { units, index } = this;
    const { quads } = units.ontology.dataset;
    const numbers = new Map<TermId, number>();
    let text = `${marked.length}`;
    const write = (written: TermId): void => {
      const term = index.valueOf(written);
      const number = numbers.get(term);
      if (number === undefined) numbers.set(term, numbers.size);
      text += ` ${number ?? this.describe(term)}`;
    };
    marked.forEach(write);
    for (const unit of statements) {
      if (unit < 0) {
        text += `;${unit}`;
        if (units.isData(unit) && !units.longList(unit)) constantsIn(units.statement(unit)).forEach(write);
        continue;
      }
      const predicate = quads.predicate(unit);
      text += predicate === RDF.type ? `;a${quads.object(unit)}` : `;${predicate}`;
      write(quads.subject(unit));
      if (predicate !== RDF.type) write(quads.object(unit));
    }
    const terms = [...numbers.keys()];
    for (const unit of units.hasLongLists ? [...statements, units.uniqueNames ?? 0] : []) {
      const members = unit < 0 ? units.longList(unit) : undefined;
      if (members) text += `;${terms.map((term) => Number(members.has(term))).join('')}`;
    }
    return { text, terms };
  }

  /** All that the axioms can know about a term. */
  describe(term: TermId): string {
    const { terms } = this.units.ontology.dataset;
    if (this.fixed.has(term)) return `=${term}`;
    if (terms.kind(term) !== TermKind.Literal) return terms.kind(term) === TermKind.Iri ? 'i' : 'b';
    if (this.computes) return `=${term}`;
    if (this.ranges.length === 0 && terms.datatype(term) === XSD.string) return 's';
    const value = this.index.literals.value(term);
    return `${value.opaque ? `o${terms.datatype(term)}` : 'v'}:${this.ranges.map((range) => Number(range.has(value))).join('')}`;
  }
}
