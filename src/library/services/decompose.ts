import { demand } from '../../base/errors.js';
import type { Pace } from '../../base/pace.js';
import { completenessOf, type Warning } from '../../base/warning.js';
import type { Dataset } from '../../rdf/dataset.js';
import { QuadTable, type Row } from '../../rdf/quad-table.js';
import { plainName } from '../../rdf/short-names.js';
import type { TermId } from '../../rdf/term-id.js';
import { formatFor } from '../../rdf/write/formats.js';
import { writeTables } from '../../rdf/write/write-tables.js';
import { type StatedPart, decompose as split } from '../../reasoner/decomposition/decompose.js';
import { Saturation } from '../../reasoner/saturation/saturation.js';
import type { Decomposition, Excerpt, Part } from '../answers.js';
import { type DecomposeOptions, startPace } from '../options.js';
import type { Revision } from '../revision.js';
import { checkStrictness, reasoningWarningsOf } from '../warnings.js';

function excerptOf(dataset: Dataset, rows: ArrayLike<Row> & Iterable<Row>): Excerpt {
  const { quads } = dataset;
  return {
    statements: rows.length,
    async write(path, options) {
      const table = new QuadTable();
      for (const row of rows) table.add(quads.subject(row), quads.predicate(row), quads.object(row), quads.graph(row));
      await writeTables(dataset, [table], formatFor(path, undefined), path, startPace(options));
    },
  };
}

function described(dataset: Dataset, parts: readonly StatedPart[]): Part[] {
  const counts = new Map<TermId, number>();
  for (const { mentions } of parts) for (const name of mentions) counts.set(name, (counts.get(name) ?? 0) + 1);
  const spelled = (names: readonly TermId[]): string[] => names.map((name) => plainName(dataset, name)).sort();
  return parts.map(({ names, mentions, axioms, rows }) => ({
    ...excerptOf(dataset, rows),
    axioms,
    names: spelled(names),
    shared: spelled(mentions.filter((name) => counts.get(name) !== 1)),
  }));
}

function unsplit(message: string): Warning {
  return { code: 'not-decomposed', message, incomplete: true };
}

/** It takes no reasoning by cases, so it answers where that would be slow, and can miss an inconsistency. */
export async function decompose(
  revision: Revision,
  { parts = 8 }: DecomposeOptions,
  pace: Pace,
): Promise<Decomposition> {
  demand(Number.isInteger(parts) && parts > 0, 'parts must be a whole number above 0');
  const [main] = await revision.parts(pace);
  let saturation = await Saturation.of(main.reasoner.program, pace);
  if (saturation.clashes.length > 0) saturation = await Saturation.of((await main.strict(pace)).program, pace);
  const { schema, data, groups, rest } = split(saturation, parts);
  const warnings = reasoningWarningsOf(revision);
  if (main.defeasible) warnings.push(unsplit('the parts hold the strict knowledge, and not the defaults'));
  if (revision.contexts.length > 0)
    warnings.push(unsplit('the parts hold what is outside the contexts; choose one of those with --context'));
  if (revision.isContext)
    warnings.push(unsplit('the parts hold the statements of the context, and not what bridges bring to it'));
  checkStrictness(revision, warnings);
  const { dataset } = main.input;
  return {
    schema: described(dataset, schema),
    data: described(dataset, data),
    groups,
    rest: excerptOf(dataset, rest),
    ...completenessOf(warnings),
  };
}
