import type { Statement } from '../../owl/axioms.js';
import { renderAxiom } from '../../owl/manchester.js';
import type { Derivation } from '../../owl/ontology.js';
import type { Dataset } from '../../rdf/dataset.js';
import type { Row } from '../../rdf/quad-table.js';
import { shortName } from '../../rdf/short-names.js';
import type { TermId } from '../../rdf/term-id.js';
import { termWriterOf } from '../../rdf/term-writer.js';
import { OWL, RDF, RDFS } from '../../rdf/vocabulary.js';
import type { Explanation, InputStatement } from './explanation.js';
import type { Unit, Units } from './units.js';

const DECLARATIONS = new Set([
  OWL.Class,
  OWL.ObjectProperty,
  OWL.DatatypeProperty,
  OWL.AnnotationProperty,
  RDFS.Class,
  RDFS.Datatype,
]);

function tripleOf(dataset: Dataset, row: Row): string {
  const { quads } = dataset;
  const { full } = termWriterOf(dataset);
  return `${full(quads.subject(row))} ${full(quads.predicate(row))} ${full(quads.object(row))} .`;
}

/** A row as it stands, whatever it means. */
export function rowStatement(dataset: Dataset, row: Row): InputStatement {
  const { quads } = dataset;
  const text = [quads.subject(row), quads.predicate(row), quads.object(row)].map((term) => shortName(dataset, term));
  return { text: text.join(' '), triples: [tripleOf(dataset, row)], file: dataset.sourceOf(row)?.name ?? null };
}

/** A statement with the rows that it was read from. */
export function givenStatement(dataset: Dataset, statement: Statement, rows: readonly Row[]): InputStatement {
  const file = rows.length > 0 ? (dataset.sourceOf(rows[0])?.name ?? null) : null;
  return { text: renderAxiom(dataset, statement), triples: rows.map((row) => tripleOf(dataset, row)), file };
}

/** Where a statement comes from, if a default or a bridge gave it. */
export function derivationOf(units: Units, unit: Unit): Derivation | undefined {
  return unit < 0 ? units.ontology.derivationOf?.(units.axioms(unit)[0]) : undefined;
}

/** Each once: the schema first, and each part in the order of the input. */
export function inInputOrder(units: Units, statements: readonly Unit[]): Unit[] {
  const { size } = units.ontology.dataset.quads;
  const placeOf = (unit: Unit): number => (units.isData(unit) ? size + 1 : 0) + (units.rows(unit)[0] ?? -1);
  return [...new Set(statements)].sort((a, b) => placeOf(a) - placeOf(b));
}

function derivedStatement({ text, dataset, rows, by, names, context }: Derivation): InputStatement {
  const [triples, file] = [rows.map((row) => tripleOf(dataset, row)), dataset.sourceOf(rows[0])?.name ?? null];
  return { text, triples, file, origin: { by, names, ...(context && { context }) } };
}

/**
 * Some statements that belong together, for users: the schema first, and each part in the order of the input. With
 * `isBrief`, a long list of different individuals gives only its first triple, since it may stand in many findings.
 */
export function inputStatements(units: Units, statements: readonly Unit[], isBrief = false): InputStatement[] {
  const { dataset } = units.ontology;
  const { short } = termWriterOf(dataset);
  let spokenOf: TermId[] | undefined;
  const textOf = (unit: Unit): string => {
    const statement = units.statement(unit);
    // The bulk of a large report.
    if (statement.type === 'PropertyAssertion') {
      return `${short(statement.subject)} Facts: ${short(statement.property)} ${short(statement.object)}`;
    }
    const members = units.longList(unit);
    if (!members) return renderAxiom(dataset, statement);
    if (unit === units.uniqueNames) return 'different names are different things (unique names)';
    spokenOf ??= [...units.individuals(statements)];
    const names = spokenOf.filter((name) => members.has(name)).map((name) => shortName(dataset, name));
    const rest = members.size - names.length;
    return `DifferentIndividuals: ${[...names, ...(rest > 0 ? [`… (${rest} more)`] : [])].join(', ')}`;
  };
  return inInputOrder(units, statements).map((unit) => {
    const derivation = derivationOf(units, unit);
    if (derivation) return derivedStatement(derivation);
    const rows = units.rows(unit);
    const file = rows.length > 0 ? (dataset.sourceOf(rows[0])?.name ?? null) : null;
    const shown = isBrief && units.longList(unit) ? rows.slice(0, 1) : rows;
    return { text: textOf(unit), triples: shown.map((row) => tripleOf(dataset, row)), file };
  });
}

/** The input's declarations of the names in some statements, without which a copy might be read differently. */
function declarationsFor(units: Units, statements: readonly Unit[]): string[] {
  const { dataset } = units.ontology;
  const { quads } = dataset;
  const rows = new Set(statements.flatMap((unit) => units.rows(unit)));
  const names = new Set([...rows].flatMap((row) => [quads.subject(row), quads.predicate(row), quads.object(row)]));
  const declarations = new Set<string>();
  for (let row = 0; row < quads.size; row++) {
    if (quads.predicate(row) !== RDF.type || !DECLARATIONS.has(quads.object(row))) continue;
    if (names.has(quads.subject(row)) && !rows.has(row)) declarations.add(tripleOf(dataset, row));
  }
  return [...declarations];
}

export function explanationOf(units: Units, statements: readonly Unit[], minimal = true): Explanation {
  return { statements: inputStatements(units, statements), declarations: declarationsFor(units, statements), minimal };
}
