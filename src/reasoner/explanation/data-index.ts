import { appendTo } from '../../base/multimap.js';
import { PairMap } from '../../base/pair-map.js';
import type { PropertyExpression } from '../../owl/expressions.js';
import { constantsIn } from '../../owl/parts.js';
import { ToldProperties } from '../../owl/told-properties.js';
import type { Row } from '../../rdf/quad-table.js';
import { RowIndex } from '../../rdf/row-index.js';
import { DEFAULT_GRAPH, type TermId, TermKind } from '../../rdf/term-id.js';
import { RDF } from '../../rdf/vocabulary.js';
import { Literals } from '../clauses/literals.js';
import type { Unit, Units } from './units.js';

const NO_UNITS: readonly Unit[] = [];

/** The data statements by the terms in them. Each index is built when it is first needed. */
export class DataIndex {
  readonly literals: Literals;
  readonly told: ToldProperties;
  /** The properties whose literals can join two individuals. */
  readonly keyProperties: ReadonlySet<TermId>;
  private readonly units: Units;
  private readonly axiomsByTerm = new Map<TermId, Unit[]>();
  private readonly pairs = new PairMap();
  private bySubject: RowIndex | undefined;
  private byObject: RowIndex | undefined;
  private byValue: RowIndex | undefined;

  constructor(units: Units) {
    this.units = units;
    const { axioms, dataset } = units.ontology;
    this.literals = new Literals(dataset.terms);
    this.told = new ToldProperties(axioms);
    const properties = axioms.flatMap((axiom): readonly PropertyExpression[] =>
      axiom.type === 'Key' ? axiom.properties : [],
    );
    this.keyProperties = new Set(properties.flatMap((property) => this.told.below(property)).map(({ iri }) => iri));
    for (const unit of units.dataAxioms) {
      const terms = constantsIn(units.statement(unit)).map((term) => this.valueOf(term));
      for (const term of new Set(terms)) appendTo(this.axiomsByTerm, term, unit);
    }
  }

  /** An individual's name as it is, and one literal for all of a value. */
  valueOf(term: TermId): TermId {
    return this.isLiteral(term) ? this.literals.canonical(term) : term;
  }

  from(individual: TermId): Int32Array {
    const { dataset, assertions } = this.units.ontology;
    this.bySubject ??= new RowIndex(dataset.quads, 'subject', dataset.terms.size, assertions);
    return this.bySubject.rowsOf(individual);
  }

  /** The rows that link to an individual, or that have a literal's value for a key property. */
  to(term: TermId): Int32Array {
    const { quads } = this.units.ontology.dataset;
    if (this.isLiteral(term)) {
      this.byValue ??= this.indexBy((row) =>
        this.isLiteral(quads.object(row)) && this.keyProperties.has(quads.predicate(row))
          ? this.literals.canonical(quads.object(row))
          : DEFAULT_GRAPH,
      );
      return this.byValue.rowsOf(this.literals.canonical(term));
    }
    this.byObject ??= this.indexBy((row) =>
      this.isLiteral(quads.object(row)) || quads.predicate(row) === RDF.type ? DEFAULT_GRAPH : quads.object(row),
    );
    return this.byObject.rowsOf(term);
  }

  /** The axioms that are statements about an individual, or about a value. */
  axiomsAbout(term: TermId): readonly Unit[] {
    return this.axiomsByTerm.size === 0 ? NO_UNITS : (this.axiomsByTerm.get(this.valueOf(term)) ?? NO_UNITS);
  }

  about(individual: TermId): Unit[] {
    return [...this.from(individual), ...this.axiomsAbout(individual), ...this.to(individual)];
  }

  degree(individual: TermId): number {
    return this.from(individual).length + this.to(individual).length;
  }

  /** The statements, and every other row that states one of them again. */
  withCopies(units: readonly Unit[]): Unit[] {
    const { quads } = this.units.ontology.dataset;
    const bySubject = new Map<TermId, Row[]>();
    for (const unit of units) if (unit >= 0) appendTo(bySubject, quads.subject(unit), unit);
    const all = units.filter((unit) => unit < 0);
    const pairs = this.pairs;
    for (const [subject, rows] of bySubject) {
      pairs.clear();
      for (const row of rows) pairs.add(quads.predicate(row), quads.object(row));
      for (const row of this.from(subject)) if (pairs.get(quads.predicate(row), quads.object(row)) >= 0) all.push(row);
    }
    return all;
  }

  private isLiteral(term: TermId): boolean {
    return this.units.ontology.dataset.terms.kind(term) === TermKind.Literal;
  }

  private indexBy(termOf: (row: Row) => TermId): RowIndex {
    const { dataset, assertions } = this.units.ontology;
    return new RowIndex(dataset.quads, termOf, dataset.terms.size, assertions);
  }
}
