import type { Pace } from '../base/pace.js';
import type { QuadTable } from '../rdf/quad-table.js';
import type { TermId } from '../rdf/term-id.js';
import { INFERRED_GRAPH_IRI } from '../rdf/vocabulary.js';
import type { Facts } from '../reasoner/results.js';
import {
  contextLayer,
  defaultConclusionsOf,
  type Inferences,
  inferencesOf,
  type Reasoned,
} from '../statements/inferences.js';
import { QuadSet } from '../statements/quad-set.js';
import type { Snapshot } from '../statements/snapshot.js';
import { byLayer } from '../statements/statements.js';
import { selectRows } from '../statements/tables.js';
import { View } from '../statements/view.js';
import { firstAnswer } from './built-in-plugins.js';
import { isUsable, whenConsistent } from './consistency.js';
import type { Reasoning } from './reasoning.js';
import type { Revision } from './revision.js';
import { checkStrictness } from './warnings.js';

// What follows from a revision, as tables and as the views that queries see.

const snapshotOf = (table: QuadTable): Snapshot => new QuadSet(table).snapshot();

/** The facts of a part, with its defaults. Rejects if an individual has more names than `maxGroup` allows. */
export async function factsOf(part: Reasoning, pace: Pace): Promise<Facts> {
  const facts = await (await part.typical(pace)).realize(pace);
  const { maxGroup = Infinity } = part.options;
  let largest: readonly TermId[] = [];
  for (const individual of maxGroup < Infinity ? (facts.individuals as Iterable<TermId>) : []) {
    const names = facts.names(individual);
    if (names.length > largest.length) largest = names;
  }
  if (largest.length <= maxGroup) return facts;
  throw await firstAnswer(({ groupReview }) => groupReview?.refusal(part.reasoner.ontology, facts, largest, maxGroup));
}

/** The closure of each of its parts. */
export function closuresOf(revision: Revision, pace: Pace): Promise<readonly Reasoned[]> {
  const { rest, memo } = revision;
  if (!revision.isContext && !rest.defeasible) rest.reasoner.expectsFacts = true;
  return whenConsistent(revision, pace, async () => {
    if (memo.reasoned) return memo.reasoned;
    const reasoned: Reasoned[] = [];
    for (const part of await revision.parts(pace)) {
      const { context, dataset } = part.input;
      const closure = (await isUsable(part, pace))
        ? await factsOf(part, pace).then(() => part.closure(pace))
        : undefined;
      reasoned.push({ context, dataset, closure, strict: part.defeasible && ((later) => part.strictClosure(later)) });
    }
    memo.reasoned = reasoned;
    return reasoned;
  });
}

/** What reasoning gives now, whatever the statements have. */
export async function freshInferences(revision: Revision, pace: Pace): Promise<Inferences> {
  const closures = await closuresOf(revision, pace);
  revision.memo.inferences ??= await inferencesOf(closures, pace);
  return revision.memo.inferences;
}

/** What queries see without inference. */
export function assertedView(revision: Revision): View {
  const { memo, layers, terms, stored } = revision;
  memo.asserted ??= new View(terms, {
    asserted: layers.asserted,
    contexts: stored ? layers.contexts : snapshotOf(contextLayer(terms, revision.contexts)),
  });
  return memo.asserted;
}

/** What queries see, if that needs no more reasoning. */
export function readyView(revision: Revision): View | undefined {
  const { memo, stored } = revision;
  if (stored) memo.inferred ??= new View(revision.terms, revision.layers);
  if (memo.inferred) checkStrictness(revision);
  return memo.inferred;
}

/** What queries see. `withDefaults` adds the graph of default conclusions. */
export async function inferredView(revision: Revision, pace: Pace, withDefaults = false): Promise<View> {
  const { memo } = revision;
  const view = readyView(revision) ?? viewOf(revision, await freshInferences(revision, pace));
  memo.inferred = view;
  if (!withDefaults) return view;
  const [main] = await closuresOf(revision, pace);
  memo.withDefaults ??= view.with(snapshotOf(await defaultConclusionsOf([{ ...main, context: undefined }], pace)));
  return memo.withDefaults;
}

function viewOf({ terms, layers, isContext }: Revision, inferences: Inferences): View {
  // A context by itself has its inferences in its own graph, and in the inferred graph too.
  const copies = isContext ? [selectRows(inferences.inferred, () => true, terms.iri(INFERRED_GRAPH_IRI))] : [];
  return new View(terms, {
    ...byLayer((layer) => (layer === 'asserted' ? layers.asserted : snapshotOf(inferences[layer]))),
    copies: copies.map(snapshotOf),
  });
}
