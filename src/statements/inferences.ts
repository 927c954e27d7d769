import type { Pace } from '../base/pace.js';
import type { Dataset } from '../rdf/dataset.js';
import type { Dictionary } from '../rdf/dictionary.js';
import { QuadTable } from '../rdf/quad-table.js';
import type { TermId } from '../rdf/term-id.js';
import { DEFAULTS_GRAPH_IRI, NAMESPACES, OWL, RDF } from '../rdf/vocabulary.js';
import type { Closure } from './closure/closure.js';
import { QuadSet, quadAt, quadsOf } from './quad-set.js';
import type { Snapshot } from './snapshot.js';
import type { Layer } from './statements.js';
import { concatenated, distinct, selectRows, withoutTriples } from './tables.js';

/** What reasoning gave for a context, or for all other graphs together. The default graph shows the first of a list. */
export interface Reasoned {
  readonly context: TermId | undefined;
  readonly dataset: Dataset;
  /** Absent for a context from which nothing could be inferred. */
  readonly closure: Closure | undefined;
  /** The closure without defaults, if there are any. */
  readonly strict?: (pace: Pace) => Promise<Closure>;
}

/** The layers that reasoning fills. */
export type Inferences = Record<Exclude<Layer, 'asserted'>, QuadTable>;

const movedTo = (graph: TermId | undefined, table: QuadTable): QuadTable =>
  graph === undefined ? table : selectRows(table, () => true, graph);

/** The layer that names these contexts. */
export function contextLayer(terms: Dictionary, contexts: readonly TermId[]): QuadTable {
  const layer = new QuadTable();
  for (const context of contexts) layer.add(context, RDF.type, terms.iri(`${NAMESPACES.ox}Context`));
  return layer;
}

export function contextsIn(layer: Snapshot): TermId[] {
  return Array.from(quadsOf(layer.quads()), ([context]) => context);
}

async function gather(
  parts: readonly Reasoned[],
  tableOf: (closure: Closure, part: Reasoned) => Promise<QuadTable>,
): Promise<QuadTable> {
  const tables: QuadTable[] = [];
  for (const part of parts) if (part.closure) tables.push(movedTo(part.context, await tableOf(part.closure, part)));
  return concatenated(tables);
}

export async function inferencesOf(parts: readonly Reasoned[], pace: Pace): Promise<Inferences> {
  const { terms } = parts[0].dataset;
  const [hidden, moved, aliases] = Array.from({ length: 3 }, () => new QuadTable());
  for (const [at, { closure, dataset, context }] of parts.entries()) {
    if (!closure?.renamed) continue;
    const written = new QuadSet(distinct(dataset.quads, 'quads', terms.size));
    const shown = new QuadSet(closure.asserted());
    const onlyIn = ({ table }: QuadSet, other: QuadSet): QuadTable =>
      selectRows(table, (row) => other.find(...quadAt(table, row)) === undefined);
    hidden.addAll(onlyIn(written, shown));
    moved.addAll(onlyIn(shown, written));
    for (const [canonical, ...others] of closure.renamed.groups) {
      for (const name of others) aliases.add(name, OWL.sameAs, canonical, at === 0 ? undefined : context);
    }
    await pace.breathe();
  }
  const contexts = parts.slice(1).map(({ context }) => context as TermId);
  const inferred = await gather(parts, (closure) => closure.inferred(pace));
  return { inferred, hidden, moved, aliases, contexts: contextLayer(terms, contexts) };
}

/** What to add to the input as it stands. Under canonical names, that includes the asserted facts that moved. */
export function additionsOf(parts: readonly Reasoned[], pace: Pace): Promise<QuadTable> {
  return gather(parts, (closure) => closure.additions(pace));
}

/** The triples that the closure has and the strict one lacks, in the graph of default conclusions or their context. */
export function defaultConclusionsOf(parts: readonly Reasoned[], pace: Pace): Promise<QuadTable> {
  return gather(parts, async (closure, { strict, dataset: { terms, quads } }) => {
    if (!strict) return new QuadTable();
    const certain = await strict(pace);
    const known = [quads, ...(certain.renamed ? [certain.asserted()] : []), await certain.inferred(pace)];
    // Under canonical names, a merge by default moves asserted facts too.
    const candidates = concatenated([...(closure.renamed ? [closure.asserted()] : []), await closure.inferred(pace)]);
    const rest = known.reduce((table, other) => withoutTriples(table, other, terms.size), candidates);
    return movedTo(terms.iri(DEFAULTS_GRAPH_IRI), rest);
  });
}
