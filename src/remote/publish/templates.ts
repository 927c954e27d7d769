import { appendTo } from '../../base/multimap.js';
import type { Pace } from '../../base/pace.js';
import { UnionFind } from '../../base/union-find.js';
import type { QuadTable } from '../../rdf/quad-table.js';
import type { TermId } from '../../rdf/term-id.js';
import { type Quad, QuadSet, quadsOf, withoutQuads } from '../../statements/quad-set.js';
import { type Locator, variableOf } from './locators.js';
import type { Naming } from './sorting.js';

/** Triples with variables, and the patterns that bind those to blank nodes of the store. */
interface Placement {
  readonly template: string[];
  readonly patterns: readonly string[];
}

export interface Placements {
  readonly placements: readonly Placement[];
  /** How many triples they make. */
  readonly size: number;
  /** The triples that might land on another node than their own. */
  readonly ambiguous: QuadTable;
}

const blanksOf = ([subject, , object]: Quad, naming: Naming): TermId[] =>
  [...new Set([subject, object])].filter((term) => !naming.constant(term));

function lineOf(quad: Quad, naming: Naming, nameOf: (node: TermId) => string): string {
  return `${quad
    .slice(0, 3)
    .map((term) => naming.constant(term) ?? nameOf(term))
    .join(' ')} .`;
}

/** Finds a way for triples about blank nodes of the store to land on those nodes, and on no others. */
export async function place(
  triples: QuadTable,
  locators: ReadonlyMap<TermId, Locator>,
  naming: Naming,
  pace: Pace,
): Promise<Placements> {
  const wanted = new QuadSet(triples);
  const placed = new QuadSet();
  const placements = new Map<Locator | string, Placement>();
  const refuted = new Set<string>();
  for (const quad of quadsOf(triples)) {
    if (pace.due(32)) await pace.breathe();
    if (placed.find(...quad) !== undefined) continue;
    const nodes = blanksOf(quad, naming);
    const found = nodes.flatMap((node) => locators.get(node) ?? []);
    if (found.length < nodes.length || (nodes.length > 1 && found.some(({ matches }) => matches.length > 1))) continue;
    const line = lineOf(quad, naming, (node) => variableOf((locators.get(node) as Locator).node));
    // Nodes that cannot be told apart need not be, for a triple that holds of them all.
    const copyFor = (match: TermId): Quad => quad.map((term) => (term === nodes[0] ? match : term)) as unknown as Quad;
    if (refuted.has(line) || !found[0].matches.every((match) => wanted.find(...copyFor(match)) !== undefined)) {
      refuted.add(line);
      continue;
    }
    for (const match of found[0].matches) placed.add(...copyFor(match));
    const key = nodes.length > 1 ? String(nodes) : found[0];
    const placement = placements.get(key) ?? {
      template: [],
      patterns: [...new Set(found.flatMap(({ patterns }) => patterns))],
    };
    placements.set(key, placement);
    placement.template.push(line);
  }
  return { placements: [...placements.values()], size: placed.size, ambiguous: withoutQuads(triples, placed) };
}

/** Triples with new blank nodes as text, in groups that share no node: a label holds for one update only. */
export function* connectedGroups(triples: QuadTable, naming: Naming): Generator<string[]> {
  if (triples.size === 0) return;
  const components = new UnionFind(naming.terms.size);
  for (const quad of quadsOf(triples)) {
    const [one, other = one] = blanksOf(quad, naming);
    components.join(one, other);
  }
  const groups = new Map<number, Quad[]>();
  for (const quad of quadsOf(triples)) appendTo(groups, components.find(blanksOf(quad, naming)[0]), quad);
  for (const group of groups.values()) yield group.map((quad) => lineOf(quad, naming, (node) => `_:b${node}`));
}

export function* groundLines(triples: QuadTable, naming: Naming): Generator<string[]> {
  for (const quad of quadsOf(triples)) yield [lineOf(quad, naming, String)];
}
