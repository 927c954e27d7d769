import { appendTo } from '../../base/multimap.js';
import { type Axiom, assertionOf, isAssertion, type Statement } from '../../owl/axioms.js';
import type { Ontology, Signature } from '../../owl/ontology.js';
import { constantsIn } from '../../owl/parts.js';
import type { Row } from '../../rdf/quad-table.js';
import { type TermId, TermKind } from '../../rdf/term-id.js';
import { RDF } from '../../rdf/vocabulary.js';
import { isUniqueNames } from '../unique-names.js';

/** One statement of the input: a data row or, below zero, an axiom. */
export type Unit = number;

/** A longer list of different individuals is cut down to those that a subset speaks of. */
const LONG_LIST = 32;
const NO_NAMES: ReadonlySet<TermId> = new Set();
const NO_ROWS = new Int32Array(0);

const isByDefault = (axiom: Axiom): boolean => axiom.type === 'ClassAssertion' && 'origin' in axiom;

function contentOf(axiom: Axiom): object {
  return axiom.type === 'ClassAssertion' ? [axiom.individual, axiom.filler] : { ...axiom, rows: undefined };
}

/** An ontology as the statements that its author wrote, from which smaller ontologies are made. */
export class Units {
  readonly ontology: Ontology;
  readonly schema: Unit[] = [];
  /** The axioms that are statements about individuals. */
  readonly dataAxioms: Unit[] = [];
  /** The assumption that names differ, if it is made. It counts as schema. */
  readonly uniqueNames: Unit | undefined;
  private readonly groups: Axiom[][] = [];
  private readonly unitOfAxiom = new Map<Axiom, Unit>();
  private readonly longLists = new Map<Unit, ReadonlySet<TermId>>();
  private readonly signature: Signature;

  constructor(ontology: Ontology) {
    this.ontology = ontology;
    this.signature = { ...ontology.signature, classes: NO_NAMES, objectProperties: NO_NAMES, dataProperties: NO_NAMES };
    // One triple about a property of both kinds is two axioms, and what is stated twice is one statement.
    const byRows = new Map<readonly Row[] | Axiom, Axiom[]>();
    // The applications of a default share its rows, but each is a statement.
    for (const axiom of ontology.axioms) appendTo(byRows, isByDefault(axiom) ? axiom : axiom.rows, axiom);
    const byText = new Map<string, Unit>();
    for (const group of byRows.values()) {
      const [first] = group;
      const isAssumed = isUniqueNames(first);
      const text = isAssumed ? '' : JSON.stringify(group.map(contentOf));
      let unit = byText.get(text);
      if (unit === undefined) {
        unit = ~(this.groups.push(group) - 1);
        byText.set(text, unit);
        (isAssertion(first) && !isAssumed ? this.dataAxioms : this.schema).push(unit);
        if (isAssumed) this.uniqueNames = unit;
        if (first.type === 'DifferentIndividuals' && (isAssumed || first.individuals.length > LONG_LIST)) {
          const members = new Set(first.individuals);
          if (members.size === first.individuals.length) this.longLists.set(unit, members);
        }
      }
      for (const axiom of group) this.unitOfAxiom.set(axiom, unit);
    }
  }

  axioms(unit: Unit): readonly Axiom[] {
    return unit < 0 ? this.groups[~unit] : [];
  }

  statement(unit: Unit): Statement {
    const { quads } = this.ontology.dataset;
    return unit < 0
      ? this.groups[~unit][0]
      : assertionOf(quads.subject(unit), quads.predicate(unit), quads.object(unit));
  }

  rows(unit: Unit): readonly Row[] {
    return unit < 0 ? this.groups[~unit][0].rows : [unit];
  }

  isData(unit: Unit): boolean {
    return unit >= 0 || (unit !== this.uniqueNames && isAssertion(this.groups[~unit][0]));
  }

  isByDefault(unit: Unit): boolean {
    return unit < 0 && isByDefault(this.groups[~unit][0]);
  }

  isKey(unit: Unit): boolean {
    return unit < 0 && this.groups[~unit][0].type === 'Key';
  }

  /** The members of a long list of different individuals. */
  longList(unit: Unit): ReadonlySet<TermId> | undefined {
    return this.longLists.get(unit);
  }

  get hasLongLists(): boolean {
    return this.longLists.size > 0;
  }

  /** The individuals that the statements speak of, not counting the members of long lists. */
  individuals(units: readonly Unit[]): Set<TermId> {
    const { quads, terms } = this.ontology.dataset;
    const found = new Set<TermId>();
    const add = (term: TermId): unknown => terms.kind(term) !== TermKind.Literal && found.add(term);
    for (const unit of units) {
      if (unit >= 0) {
        found.add(quads.subject(unit));
        if (quads.predicate(unit) !== RDF.type) add(quads.object(unit));
      } else if (!this.longLists.has(unit)) constantsIn(this.statement(unit)).forEach(add);
    }
    return found;
  }

  /**
   * An ontology of these statements and the `added` ones, with an empty signature. Unless it has to be `exact`, a long
   * list keeps only the individuals that the rest speaks of. The others matter only where they can be counted.
   */
  subset(units: readonly Unit[], added: readonly Statement[] = [], exact = false): Ontology {
    const axioms: Axiom[] = added.map((statement) => ({ ...statement, rows: [] }));
    const rows: Row[] = [];
    let spokenOf: TermId[] | undefined;
    for (const unit of units) {
      const members = exact || unit >= 0 ? undefined : this.longLists.get(unit);
      if (unit >= 0) rows.push(unit);
      else if (!members) axioms.push(...this.groups[~unit]);
      else {
        spokenOf ??= [...new Set([...this.individuals(units), ...added.flatMap(constantsIn)])];
        const individuals = spokenOf.filter((name) => members.has(name));
        axioms.push({ type: 'DifferentIndividuals', individuals, rows: this.rows(unit) });
      }
    }
    const { dataset } = this.ontology;
    const assertions = Int32Array.from(rows).sort();
    return { dataset, signature: this.signature, axioms, assertions, annotations: NO_ROWS, warnings: [] };
  }

  /** The whole ontology but for some statements. */
  without(excluded: ReadonlySet<Unit>): Ontology {
    const { ontology } = this;
    const isGone = new Uint8Array(ontology.dataset.quads.size);
    for (const unit of excluded) if (unit >= 0) isGone[unit] = 1;
    const assertions = new Int32Array(ontology.assertions.length);
    let count = 0;
    for (let at = 0; at < assertions.length; at++) {
      if (!isGone[ontology.assertions[at]]) assertions[count++] = ontology.assertions[at];
    }
    const axioms = ontology.axioms.filter((axiom) => !excluded.has(this.unitOfAxiom.get(axiom) as Unit));
    return { ...ontology, axioms, assertions: assertions.subarray(0, count) };
  }
}
