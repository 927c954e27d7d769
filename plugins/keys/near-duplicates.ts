import { groupBy } from '../../src/base/multimap.js';
import type { Pace } from '../../src/base/pace.js';
import { UnionFind } from '../../src/base/union-find.js';
import type { Key } from '../../src/owl/axioms.js';
import { type TermId, TermKind } from '../../src/rdf/term-id.js';
import { RDF, XSD } from '../../src/rdf/vocabulary.js';
import type { Facts } from '../../src/reasoner/results.js';
import type { KeyAudit } from './key-audit.js';
import type { RawFinding } from './raw-finding.js';

/** An individual with more combinations of key values than this is compared by the first so many. */
const MAX_TUPLES = 4096;
/** Letters whose stroke Unicode does not count as an accent. */
const STROKED: Readonly<Record<string, string>> = { ø: 'o', ł: 'l', đ: 'd', ħ: 'h', ŧ: 't' };

/** A string without its case, spaces and accents. */
function folded(text: string): string {
  const bare = text
    .normalize('NFKD')
    .toUpperCase()
    .toLowerCase()
    .replace(/[\u0300-\u036f]|[\s\p{Cf}]/gu, '');
  return bare.replace(/[øłđħŧς]/g, (letter) => STROKED[letter] ?? 'σ');
}

/** The individuals that a key would merge if case, spaces, accents and language were ignored. It is a hash join. */
export async function nearDuplicates(keys: KeyAudit, facts: Facts, pace: Pace): Promise<RawFinding[]> {
  const { index, units } = keys.explainer;
  const { terms } = units.ontology.dataset;
  const isString = (value: TermId): boolean =>
    terms.kind(value) === TermKind.Literal &&
    (terms.datatype(value) === XSD.string || terms.datatype(value) === RDF.langString);
  const likeness = (value: TermId): string => {
    const canonical = facts.representative(value) ?? index.valueOf(value);
    return isString(canonical) ? `"${folded(terms.value(canonical))}` : `${canonical}`;
  };
  const alike = new UnionFind(terms.size);
  const links: { key: Key; individuals: readonly TermId[] }[] = [];
  for (const key of keys.all) {
    const placeholders = key.placeholders?.map((values) => new Set(values.map(likeness)));
    const firsts = new Map<string, TermId>();
    for (const individual of facts.individuals as Iterable<TermId>) {
      if (pace.due(16)) await pace.breathe();
      if (!keys.probes.isInstance(facts, individual, key)) continue;
      if (key.namedOnly && !facts.names(individual).some((name) => keys.isNamed(name))) continue;
      let tuples = [''];
      for (const [at, column] of keys.probes.values(facts, individual, key).entries()) {
        const values = [...new Set(column.map(likeness))].filter((value) => !placeholders?.[at].has(value));
        tuples = tuples.flatMap((tuple) => values.map((value) => `${tuple} ${value}`)).slice(0, MAX_TUPLES);
      }
      for (const tuple of tuples) {
        const first = firsts.get(tuple);
        if (first === undefined) firsts.set(tuple, individual);
        else {
          alike.join(first, individual);
          links.push({ key, individuals: [first, individual] });
        }
      }
    }
  }
  return Array.from(groupBy(links, ({ individuals }) => alike.find(individuals[0])).values(), (group): RawFinding => {
    const used = keys.all.filter((key) => group.some((link) => link.key === key));
    const names = [...new Set(group.flatMap(({ individuals }) => individuals))].flatMap((each) => facts.names(each));
    const stated = used.flatMap((key) =>
      names.flatMap((name) =>
        keys.stated.of(name, key).flatMap((column, position) => column.map((each) => ({ key, position, ...each }))),
      ),
    );
    return {
      kind: 'near-duplicate',
      keys: used,
      individuals: names,
      values: stated,
      statements: [...new Set(stated.map(({ row }) => row))],
    };
  });
}
