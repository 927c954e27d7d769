import type { Pace } from '../base/pace.js';
import type { Warning } from '../base/warning.js';
import type { QuadTable } from '../rdf/quad-table.js';
import { additionsOf, defaultConclusionsOf } from '../statements/inferences.js';
import { distinct, withoutTriples } from '../statements/tables.js';
import { completenessOf, type Materialization } from './answers.js';
import { demand, type MaterializeOptions } from './options.js';
import type { Revision } from './state/revision.js';

async function inferredOnly(revision: Revision, onlyDefaults: boolean, pace: Pace): Promise<QuadTable> {
  const view = revision.stored && !onlyDefaults ? await revision.inferredView(pace) : undefined;
  if (view && !view.isRenamed) return view.inferred();
  return (onlyDefaults ? defaultConclusionsOf : additionsOf)(await revision.viewpoint.reasoned(pace), pace);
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
  const view = all ? await revision.inferredView(pace) : undefined;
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
  warnings: readonly Warning[],
): Materialization {
  const counts = { asserted: revision.size, inferred: tables[tables.length - 1].size };
  return {
    ...counts,
    ...(revision.settings.keepGoing && { setAside: revision.setAside }),
    ...completenessOf(warnings),
  };
}
