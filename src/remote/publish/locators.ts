import { appendTo } from '../../base/multimap.js';
import type { Pace } from '../../base/pace.js';
import type { Dictionary } from '../../rdf/dictionary.js';
import { DEFAULT_GRAPH, type TermId, TermKind } from '../../rdf/term-id.js';
import type { Quad } from '../../statements/quad-set.js';
import { constantOf } from '../sparql-text.js';

/** How many blank nodes may lie between one and the IRI or literal that tells it from the others. */
const MAX_DISTANCE = 6;
const MAX_PATTERNS = 24;

/** Patterns that find a blank node in the store, which has no name for it. */
export interface Locator {
  /** The node whose variable the patterns use. */
  readonly node: TermId;
  readonly patterns: readonly string[];
  /** All the nodes that fit. */
  readonly matches: readonly TermId[];
}

/** A statement as one of its blank nodes sees it. */
interface Feature {
  readonly quad: Quad;
  readonly other: TermId;
  /** The nodes that have it. Features that are alike share the set. */
  readonly holders: Set<TermId>;
  readonly number: number;
}

export const variableOf = (node: TermId): string => `?b${node}`;

/**
 * Describes each blank node by as few of its statements as tell it from as many others as can be. `rows` are all the
 * statements with blank nodes in their graphs. `inDefaultGraph` makes a triple into a pattern for the unnamed graph.
 */
export async function locate(
  terms: Dictionary,
  rows: Iterable<Quad>,
  inDefaultGraph: (triple: string) => string,
  pace: Pace,
): Promise<Map<TermId, Locator>> {
  const isBlank = (term: TermId): boolean => terms.kind(term) === TermKind.Blank;
  const isFit = (term: TermId): boolean => isBlank(term) || constantOf(terms, term) !== undefined;
  const kinds = new Map<string, Pick<Feature, 'holders' | 'number'>>();
  const features = new Map<TermId, Feature[]>();
  const note = (node: TermId, other: TermId, quad: Quad): void => {
    if (!isBlank(node) || node === other) return;
    const key = `${node === quad[0]} ${quad[1]} ${other} ${quad[3]}`;
    const kind = kinds.get(key) ?? { holders: new Set(), number: kinds.size };
    kinds.set(key, kind);
    kind.holders.add(node);
    appendTo(features, node, { quad, other, ...kind });
  };
  for (const quad of rows) {
    const [subject, predicate, object, graph] = quad;
    if (![subject, predicate, object].every(isFit) || (graph !== DEFAULT_GRAPH && !constantOf(terms, graph))) continue;
    note(subject, object, quad);
    note(object, subject, quad);
    if (pace.due(16)) await pace.breathe();
  }

  const locators = new Map<TermId, Locator>();
  const unique = new Map<TermId, Locator>();
  const patternOf = ({ quad }: Feature): string => {
    const [subject, predicate, object, graph] = quad.map((term) =>
      isBlank(term) ? variableOf(term) : constantOf(terms, term),
    );
    const triple = `${subject} ${predicate} ${object}`;
    const tests = [quad[0], quad[2]].filter(isBlank).map((node) => `isBlank(${variableOf(node)})`);
    return `${graph ? `GRAPH ${graph} { ${triple} }` : inDefaultGraph(triple)} FILTER (${tests.join(' && ')})`;
  };
  const narrow = (node: TermId, usable: readonly Feature[]): Locator | undefined => {
    let matches: TermId[] | undefined;
    let patterns = new Set<string>();
    for (const feature of usable) {
      const fewer = matches?.filter((match) => feature.holders.has(match)) ?? [...feature.holders];
      const more = new Set([...patterns, ...(unique.get(feature.other)?.patterns ?? []), patternOf(feature)]);
      if (fewer.length !== matches?.length && more.size <= MAX_PATTERNS) [matches, patterns] = [fewer, more];
      if (matches?.length === 1) break;
    }
    return matches && { node, patterns: [...patterns], matches };
  };

  // In each round, a node may lean on those that the round before has told from all others.
  for (let distance = 0, found = 1; distance <= MAX_DISTANCE && found > 0; distance++) {
    const shared = new Map<string, Locator | undefined>();
    for (const [node, all] of features) {
      if (unique.has(node)) continue;
      const usable = all.filter(({ other }) => !isBlank(other) || unique.has(other));
      usable.sort((a, b) => a.holders.size - b.holders.size || a.number - b.number);
      const key = String(usable.map(({ number }) => number));
      if (!shared.has(key)) shared.set(key, narrow(node, usable));
      const locator = shared.get(key);
      if (locator) locators.set(node, locator);
      if (pace.due(64)) await pace.breathe();
    }
    const before = unique.size;
    for (const [node, locator] of locators) if (locator.matches.length === 1) unique.set(node, locator);
    found = unique.size - before;
  }
  return locators;
}
