import { appendTo } from '../../src/base/multimap.js';
import type { DeclaredBridge } from '../../src/owl/declared.js';
import { BuiltIns, Part } from '../../src/owl/mapping/built-ins.js';
import { Triples } from '../../src/owl/mapping/triples.js';
import { placed } from '../../src/owl/ontology.js';
import { OntologyReader } from '../../src/owl/read-ontology.js';
import { Dataset } from '../../src/rdf/dataset.js';
import type { Row } from '../../src/rdf/quad-table.js';
import { type TermId, TermKind } from '../../src/rdf/term-id.js';
import { LEDGER_PREFIX, MARKER_IRI, OWL, RDF } from '../../src/rdf/vocabulary.js';
import { warningsAboutContext, warningsAboutRest } from './misplaced.js';
import type { Network } from './network.js';
import { nodesInSource, readBridges } from './read-bridges.js';

/** Reads each context as an ontology of its own, and the other graphs together as one more, if there are contexts. */
export function readNetwork(whole: OntologyReader): Network | undefined {
  const { contexts, bridges } = whole.divide();
  const { triples, options } = whole;
  if (contexts.size + bridges.length === 0) return undefined;

  const names = [...contexts];
  const positions = new Map(names.map((name, position) => [name, position]));
  for (const bridge of bridges) checkContexts(triples, bridge, positions);
  const spellings = takeSpellings(triples, bridges);
  const defaultBridgesTo = (context: TermId | undefined): TermId[] =>
    bridges.filter(({ byDefault, toContext }) => byDefault && toContext === context).map(({ name }) => name);
  const parts = split(triples, positions).map(
    (part, position) => new OntologyReader(part, { ...options, defaultBridges: defaultBridgesTo(names[position]) }),
  );
  const ends = names.map(() => new Set<TermId>());
  for (const bridge of bridges) {
    const { fromContext, toContext, to } = bridge;
    for (const node of nodesInSource(bridge))
      if (spellings.has(node)) ends[positions.get(fromContext) as number].add(node);
    if (spellings.has(to)) ends[positions.get(toContext) as number].add(to);
  }
  const declared = [...names, ...bridges.map(({ name }) => name)];
  const read = parts.map((part, position) => {
    // A bridge's expression means what the names in it mean in the context, so it is read there.
    for (const row of spelling(triples, spellings, ends[position] ?? [])) {
      part.triples.add(triples.subject(row), triples.predicate(row), triples.object(row), []);
    }
    return part.read(ends[position], declared);
  });

  const rest = read[names.length].ontology;
  const joined = readBridges(triples, bridges, positions, read.slice(0, names.length));
  const reached = new Set([...joined.bridges, ...joined.defaultBridges].map(({ target }) => target));
  return {
    rest: {
      ...rest,
      warnings: [...whole.warnings.list(), ...joined.warnings, ...rest.warnings, ...warningsAboutRest(rest)],
    },
    contexts: joined.locals.map(({ ontology: local, strangers }, position) => {
      const ontology = { ...local, context: names[position] };
      const own = [...local.warnings, ...warningsAboutContext(parts[position].triples, reached.has(position))];
      const noted = [...joined.warnings, ...placed(ontology, own)];
      return { name: names[position], strangers, noted, ontology: { ...ontology, warnings: noted } };
    }),
    bridges: joined.bridges,
    defaultBridges: joined.defaultBridges,
  };
}

function checkContexts(triples: Triples, bridge: DeclaredBridge, positions: ReadonlyMap<TermId, number>): void {
  const { fromContext, toContext, from, to, sources } = bridge;
  const unknown = [fromContext, toContext].find((name) => !positions.has(name));
  if (unknown === undefined && fromContext !== toContext) return;
  const fault =
    unknown === undefined
      ? `joins ${triples.name(fromContext)} to itself; inside a context, write an axiom`
      : `names ${triples.name(unknown)}, which is not declared an ox:Context`;
  throw triples.malformed(`the bridge from ${triples.name(from)} to ${triples.name(to)} ${fault}`, sources[0]);
}

/** The statements of each context, and then those of the other graphs. What was claimed stays claimed. */
function split(whole: Triples, positions: ReadonlyMap<TermId, number>): Triples[] {
  const { dataset, terms } = whole;
  const { quads, sources } = dataset;
  const parts = Array.from({ length: positions.size + 1 }, () => ({
    dataset: new Dataset(terms),
    claimed: [] as Row[],
    source: -1,
  }));
  // In the dump of a store, a ledger repeats what holds in a context, and so goes with it.
  const marker = terms.findIri(MARKER_IRI);
  const ledgers = new Map<TermId, number>();
  for (let row = 0; marker !== undefined && row < quads.size; row++) {
    const position = quads.predicate(row) === marker ? positions.get(quads.graph(row)) : undefined;
    if (position !== undefined && terms.value(quads.object(row)).startsWith(LEDGER_PREFIX)) {
      ledgers.set(quads.object(row), position);
    }
  }
  for (let row = 0, source = -1; row < quads.size; row++) {
    while (source + 1 < sources.length && sources[source + 1].firstRow <= row) source++;
    const graph = quads.graph(row);
    const part = parts[positions.get(graph) ?? ledgers.get(graph) ?? positions.size];
    if (part.source !== source) part.dataset.beginSource(sources[source].name);
    part.source = source;
    const added = part.dataset.quads.add(quads.subject(row), quads.predicate(row), quads.object(row), graph);
    if (whole.isClaimed(row) || quads.predicate(row) === marker || ledgers.has(graph)) part.claimed.push(added);
  }
  return parts.map((part) => {
    for (const [prefix, iri] of dataset.prefixes) part.dataset.prefixes.set(prefix, iri);
    const triples = new Triples(part.dataset);
    for (const row of part.claimed) triples.claim(row);
    return triples;
  });
}

/** The rows that spell out each blank node of an expression. Those that only bridges use are claimed. */
function takeSpellings(triples: Triples, bridges: readonly DeclaredBridge[]): Map<TermId, Row[]> {
  const { terms, asserted } = triples;
  const isBlank = (term: TermId): boolean => terms.kind(term) === TermKind.Blank;
  const blankEnds = (bridge: DeclaredBridge): TermId[] => [...nodesInSource(bridge), bridge.to].filter(isBlank);
  const roots = bridges.flatMap(blankEnds);
  const rules = bridges.filter(({ kind }) => kind !== 'Correspondence');
  const spellings = new Map<TermId, Row[]>(rules.flatMap(blankEnds).map((root) => [root, []]));
  if (roots.length === 0) return spellings;
  const builtIns = new BuiltIns(terms);
  const spells = (row: Row): boolean => {
    const predicate = triples.predicate(row);
    if (!isBlank(triples.subject(row))) return false;
    if (predicate === RDF.type) return builtIns.part(triples.object(row)) === Part.Declaration;
    const part = builtIns.part(predicate);
    return part === Part.Constructor || part === Part.List || predicate === OWL.inverseOf;
  };
  const used = new Set<TermId>();
  for (let row = 0; row < asserted; row++) {
    if (triples.isClaimed(row)) continue;
    if (spells(row)) appendTo(spellings, triples.subject(row), row);
    else for (const term of [triples.subject(row), triples.object(row)]) if (isBlank(term)) used.add(term);
  }
  const shared = new Set(spelling(triples, spellings, used));
  for (const row of spelling(triples, spellings, roots)) if (!shared.has(row)) triples.claim(row);
  return spellings;
}

function spelling(triples: Triples, spellings: ReadonlyMap<TermId, readonly Row[]>, roots: Iterable<TermId>): Row[] {
  const rows: Row[] = [];
  // A set also visits what is added to it on the way.
  const nodes = new Set(roots);
  for (const node of nodes) {
    for (const row of spellings.get(node) ?? []) {
      rows.push(row);
      nodes.add(triples.object(row));
    }
  }
  return rows;
}
