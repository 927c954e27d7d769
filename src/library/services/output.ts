import { demand } from '../../base/errors.js';
import type { Pace } from '../../base/pace.js';
import { completenessOf, type Warning } from '../../base/warning.js';
import type { QuadTable } from '../../rdf/quad-table.js';
import { type Destination, formatFor } from '../../rdf/write/formats.js';
import { writeTables } from '../../rdf/write/write-tables.js';
import { additionsOf, defaultConclusionsOf } from '../../statements/inferences.js';
import { distinct, withoutTriples } from '../../statements/tables.js';
import type { Materialization } from '../answers.js';
import { closuresOf, inferredView } from '../closure.js';
import type { MaterializeOptions, WriteOptions } from '../options.js';
import type { Revision } from '../revision.js';
import { setAsideIn, warningsOf } from '../warnings.js';

async function inferredOnly(revision: Revision, onlyDefaults: boolean, pace: Pace): Promise<QuadTable> {
  const view = revision.stored && !onlyDefaults ? await inferredView(revision, pace) : undefined;
  if (view && !view.isRenamed) return view.inferred();
  return (onlyDefaults ? defaultConclusionsOf : additionsOf)(await closuresOf(revision, pace), pace);
}

/** What to write: the asserted statements if all are wanted, and last the inferred ones. */
export async function outputOf(
  revision: Revision,
  { all, onlyDefaults = false }: MaterializeOptions,
  as: 'quads' | 'triples',
  pace: Pace,
): Promise<QuadTable[]> {
  demand(!(all && onlyDefaults), 'all and onlyDefaults exclude each other');
  const { terms } = revision;
  const view = all ? await inferredView(revision, pace) : undefined;
  const inferred = view?.inferred() ?? (await inferredOnly(revision, onlyDefaults, pace));
  const asserted = view ? [as === 'quads' ? view.asserted() : distinct(view.asserted(), as, terms.size)] : [];
  if (as === 'quads' || revision.contexts.length === 0) return [...asserted, inferred];
  // Without their graphs, the contexts may repeat each other.
  return [
    ...asserted,
    asserted.reduce((rest, known) => withoutTriples(rest, known, terms.size), distinct(inferred, as, terms.size)),
  ];
}

/** `tables` are those of `outputOf`. */
export function reportOn(
  revision: Revision,
  tables: readonly QuadTable[],
  more: readonly Warning[] = [],
): Materialization {
  return {
    asserted: revision.size,
    inferred: tables[tables.length - 1].size,
    ...(revision.settings.keepGoing && { setAside: setAsideIn(revision) }),
    ...completenessOf([...warningsOf(revision), ...more]),
  };
}

export async function write(
  revision: Revision,
  destination: Destination,
  options: WriteOptions,
  pace: Pace,
): Promise<Materialization> {
  const hasContexts = revision.contexts.length > 0;
  const format = formatFor(destination, options.format, hasContexts ? 'nq' : 'nt');
  const as = format === 'nt' || format === 'ttl' || format === 'rdfxml' ? 'triples' : 'quads';
  const tables = await outputOf(revision, options, as, pace);
  await writeTables({ terms: revision.terms, prefixes: revision.notes.prefixes }, tables, format, destination, pace);
  const message = `${format} has no graphs, so what the contexts conclude is mixed; write nq or trig, or choose one with --context`;
  return reportOn(
    revision,
    tables,
    hasContexts && as === 'triples' ? [{ code: 'mixed-contexts', message, incomplete: false }] : [],
  );
}
