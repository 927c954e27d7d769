import { appendTo } from '../../base/multimap.js';
import type { Statement } from '../../owl/axioms.js';
import { constantsIn, forEachPart } from '../../owl/parts.js';
import { type TermId, TermKind } from '../../rdf/term-id.js';
import { RDF } from '../../rdf/vocabulary.js';
import type { DataIndex } from './data-index.js';
import type { Shapes } from './shapes.js';
import type { Unit, Units } from './units.js';

/**
 * Two individuals are twins in a set of statements if exchanging them, with the values that only they have, leaves the
 * set as it is. If it takes a statement about one to contradict `denial`, it takes the same statement about the other.
 */
export class Twins {
  private readonly units: Units;
  private readonly index: DataIndex;
  private readonly shapes: Shapes;
  private readonly rowsByTerm = new Map<TermId, Unit[]>();
  /** The lists of different individuals that each term is in. */
  private readonly lists = new Map<TermId, Unit[]>();
  /** The terms that some other axiom, or the denial, names. */
  private readonly fixed: Set<TermId>;
  /** Whether the denial may tell values apart that no axiom does. */
  private testsValues = false;

  constructor(
    units: Units,
    index: DataIndex,
    shapes: Shapes,
    statements: readonly Unit[],
    denial: readonly Statement[],
  ) {
    this.units = units;
    this.index = index;
    this.shapes = shapes;
    this.fixed = new Set(denial.flatMap(constantsIn).map((term) => index.valueOf(term)));
    for (const statement of denial) {
      forEachPart(statement, ({ type }) => {
        this.testsValues ||= type === 'Datatype' || type === 'DatatypeRestriction';
      });
    }
    for (const unit of statements) {
      if (unit >= 0) for (const term of this.termsOf(unit)) appendTo(this.rowsByTerm, term, unit);
      for (const axiom of units.axioms(unit)) {
        if (axiom.type === 'DifferentIndividuals')
          for (const term of axiom.individuals) appendTo(this.lists, term, unit);
        else for (const term of constantsIn(axiom)) this.fixed.add(index.valueOf(term));
      }
    }
  }

  /** The statements that say of twins what this one says of its subject, or of its object. */
  of(unit: Unit): Unit[] {
    const individuals = unit < 0 ? [] : this.termsOf(unit).filter((term) => this.isExchangeable(term));
    return individuals.flatMap((individual) => {
      const [likeness, text] = [this.likeness(individual), this.write(unit, individual)];
      const size = this.rowsAbout(individual).length;
      return [...this.rowsByTerm]
        .filter(
          ([other, rows]) => rows.length === size && this.isExchangeable(other) && this.likeness(other) === likeness,
        )
        .flatMap(([other, rows]) => rows.filter((row) => this.write(row, other) === text));
    });
  }

  private termsOf(row: Unit): TermId[] {
    const { quads } = this.units.ontology.dataset;
    const subject = quads.subject(row);
    return quads.predicate(row) === RDF.type ? [subject] : [subject, this.index.valueOf(quads.object(row))];
  }

  private rowsAbout(term: TermId): readonly Unit[] {
    return this.rowsByTerm.get(term) as Unit[];
  }

  private isLiteral(term: TermId): boolean {
    return this.units.ontology.dataset.terms.kind(term) === TermKind.Literal;
  }

  private isExchangeable(term: TermId): boolean {
    return !this.isLiteral(term) && !this.fixed.has(term);
  }

  private likeness(individual: TermId): string {
    const rows = this.rowsAbout(individual).map((row) => this.write(row, individual));
    return `${this.shapes.describe(individual)} ${this.lists.get(individual)} ${rows.sort()}`;
  }

  /** The row without the individual's name, and without a value that stands in no other row. */
  private write(row: Unit, individual: TermId): string {
    const { quads } = this.units.ontology.dataset;
    const isPrivate = (term: TermId): boolean =>
      this.isLiteral(term) && !this.testsValues && !this.fixed.has(term) && this.rowsAbout(term).length === 1;
    const [subject, object = quads.object(row)] = this.termsOf(row).map((term) =>
      term === individual ? '_' : isPrivate(term) ? `(${this.shapes.describe(term)})` : term,
    );
    return `${subject} ${quads.predicate(row)} ${object}`;
  }
}
