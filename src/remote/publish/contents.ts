import type { Pace } from '../../base/pace.js';
import type { Warning } from '../../base/warning.js';
import type { Dictionary } from '../../rdf/dictionary.js';
import type { QuadTable } from '../../rdf/quad-table.js';
import { type TermId, TermKind } from '../../rdf/term-id.js';
import { type Quad, quadAt, quadsOf } from '../../statements/quad-set.js';
import type { OwnGraphs } from '../own-graphs.js';
import { inDefaultGraph } from '../read/planner.js';
import type { Origin } from '../read/read-endpoint.js';
import { constantOf } from '../sparql-text.js';
import { NODE_ID } from '../virtuoso.js';
import { type Locator, locate } from './locators.js';
import { type Naming, sortTriples } from './sorting.js';
import type { Content, Staged } from './staging.js';
import { place } from './templates.js';

const RECENT_CONSTANTS = 100_000;
const VIRTUOSO_LABEL = new RegExp(`^${NODE_ID}b?\\d+$`);

/** `origin` is given if the input was read from the store that is published to. */
export function namingOf(terms: Dictionary, origin: Origin | undefined): Naming {
  const labelOf = (term: TermId): string | undefined => {
    const label = terms.kind(term) === TermKind.Blank ? terms.value(term) : '';
    return origin && label.startsWith(origin.labelPrefix) ? label.slice(origin.labelPrefix.length) : undefined;
  };
  const recent = new Map<TermId, string | undefined>();
  const constant = (term: TermId): string | undefined => {
    if (recent.has(term)) return recent.get(term);
    if (recent.size === RECENT_CONSTANTS) recent.clear();
    const label = origin?.isVirtuoso && labelOf(term);
    const text = label && VIRTUOSO_LABEL.test(label) ? `<${label}>` : constantOf(terms, term);
    recent.set(term, text);
    return text;
  };
  return { terms, constant, isStored: (term) => labelOf(term) !== undefined };
}

/** A knowledge base that was changed may have numbered its terms anew. */
function* blankRowsOf(origin: Origin, terms: Dictionary): Generator<Quad> {
  for (const quad of quadsOf(origin.blankRows)) {
    yield terms === origin.terms
      ? quad
      : (quad.map((term) => terms.intern(origin.terms.term(term))) as unknown as Quad);
  }
}

/** Works out how the triples of each graph get into the store. */
export async function contentsOf(
  graphs: ReadonlyMap<string, QuadTable>,
  naming: Naming,
  origin: Origin | undefined,
  own: OwnGraphs,
  pace: Pace,
): Promise<Content[]> {
  const { terms } = naming;
  const contents: Content[] = [];
  let locators: Map<TermId, Locator> | undefined;
  for (const [graph, triples] of graphs) {
    const sorted = await sortTriples(triples, naming, pace);
    if (origin && sorted.located.size > 0) {
      const unnamed = (triple: string): string => inDefaultGraph(triple, origin.defaultGraph ?? 'apart', own);
      locators ??= await locate(terms, blankRowsOf(origin, terms), unnamed, pace);
    }
    contents.push({ graph, ...sorted, ...(await place(sorted.located, locators ?? new Map(), naming, pace)) });
  }
  return contents;
}

/** How the staged graph differs from what was inferred. With `isWhole`, it holds the asserted statements too. */
export function stagingWarnings(
  content: Content,
  { isPlaced, merged }: Staged,
  terms: Dictionary,
  isWhole: boolean,
): Warning[] {
  const warnings: Warning[] = [];
  const warn = (code: string, triples: QuadTable, what: string, incomplete: boolean): void => {
    if (triples.size === 0) return;
    const example = quadAt(triples, 0)
      .slice(0, 3)
      .map((term) => terms.text(term).slice(0, 200))
      .join(' ');
    const which = triples.size > 1 ? `${triples.size} triples, such as ${example}` : example;
    warnings.push({ code, message: `<${content.graph}> ${what}: ${which}`, incomplete });
  };
  const [unplaced, why] = isPlaced
    ? [content.ambiguous, 'that no query tells from another']
    : [content.located, 'since the store does not find them as they were read'];
  warn('unpublished', unplaced, `lacks what is inferred about blank nodes ${why}`, true);
  warn(
    'unpublished',
    content.unwritable,
    'lacks what SPARQL cannot say, for an invalid IRI or for where a blank node stands',
    true,
  );
  if (!isWhole)
    warn('new-blank-nodes', content.fresh, 'has new blank nodes for those that were not read from that store', false);
  if (merged > 0) {
    const message = `<${content.graph}> has ${merged} fewer than the triples that were sent: the store keeps one spelling of a value`;
    warnings.push({ code: 'merged-literals', message, incomplete: false });
  }
  return warnings;
}
