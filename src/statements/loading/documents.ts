import type { Warning } from '../../base/warning.js';
import type { Dataset } from '../../rdf/dataset.js';
import type { Row } from '../../rdf/quad-table.js';
import { Imports, missingImports, NOT_AT_HAND } from '../../rdf/read/imports.js';
import { quadAt } from '../quad-set.js';
import { type Notes, Statements, UPDATE_SOURCE } from '../statements.js';

/** Documents that were read, and are not yet in the statements whose dictionary they share. */
export interface Documents {
  readonly dataset: Dataset;
  readonly warnings: readonly Warning[];
}

/** Adds what was read. Returns the warnings that are not kept with it. */
export function take(
  statements: Statements,
  { dataset, warnings }: Documents,
  place = (row: Row) => quadAt(dataset.quads, row),
): Warning[] {
  const { sources, quads } = dataset;
  const { asserted, notes } = statements;
  // A warning stays as long as the source that the document's statements are known by.
  const heldAs = new Map<string, string>();
  for (const [at, { name, firstRow }] of sources.entries()) {
    statements.beginSource(name);
    let last: Row | undefined;
    for (let row = firstRow, end = sources[at + 1]?.firstRow ?? quads.size; row < end; row++) {
      const [subject, predicate, object, graph] = place(row);
      last = Math.max(last ?? 0, asserted.add(subject, predicate, object, graph));
    }
    if (last !== undefined) heldAs.set(name, statements.sourceOf(last));
  }
  const prefixes = new Map(notes.prefixes);
  for (const [prefix, iri] of dataset.prefixes) if (!prefixes.has(prefix)) prefixes.set(prefix, iri);
  statements.notes = { ...notes, prefixes: [...prefixes] };
  return keepWarnings(statements, { dataset, warnings }, heldAs);
}

/** Notes each warning with the source that its document's statements are known by. Returns those that have none. */
function keepWarnings(
  statements: Statements,
  { dataset, warnings }: Documents,
  heldAs: ReadonlyMap<string, string> = new Map(dataset.sources.map(({ name }) => [name, name])),
): Warning[] {
  const { notes } = statements;
  const readingWarnings = new Map(notes.readingWarnings.map((warning) => [warning.message, warning]));
  const passing: Warning[] = [];
  for (const warning of warnings) {
    const source = [...heldAs].find(([name]) => warning.message.startsWith(`${name}:`))?.[1];
    if (source === undefined) passing.push(warning);
    else readingWarnings.set(warning.message, { ...warning, source });
  }
  statements.notes = { ...notes, readingWarnings: [...readingWarnings.values()] };
  return passing;
}

/** The warnings of reading that still hold for the asserted statements. A later document may have met an import. */
export function readingWarningsOf(notes: Notes, dataset: Dataset): Warning[] {
  const sources = new Set(dataset.sources.map(({ name }) => name));
  const hasImports = notes.readingWarnings.some(({ code }) => code === 'missing-import');
  const unmetInFiles = hasImports ? new Imports(dataset, 'documents').unmet() : [];
  const unmet = missingImports(dataset);
  const isUnmet = (message: string): boolean =>
    message.endsWith(NOT_AT_HAND)
      ? unmet.some((each) => message.endsWith(each.message.slice(each.message.lastIndexOf(': the import <'))))
      : unmetInFiles.some(({ iri }) => message.includes(`<${iri}>`));
  const kept = notes.readingWarnings
    .filter(({ code, message, source }) => sources.has(source) && (code !== 'missing-import' || isUnmet(message)))
    .map(({ code, message, incomplete }) => ({ code, message, incomplete }));
  return [...kept, ...unmet.filter(({ message }) => message.startsWith(`${UPDATE_SOURCE}:`))];
}

/** Statements that start as what was read. */
export function statementsOf(documents: Documents): Statements {
  const statements = new Statements(documents.dataset);
  keepWarnings(statements, documents);
  statements.commit();
  return statements;
}
