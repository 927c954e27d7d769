import { appendTo, groupBy } from '../../base/multimap.js';
import { UnionFind } from '../../base/union-find.js';
import type { Axiom } from '../../owl/axioms.js';
import type { Ontology } from '../../owl/ontology.js';
import { namesIn } from '../../owl/parts.js';
import type { TermId } from '../../rdf/term-id.js';
import { allot, slices } from './allotment.js';
import type { SchemaModules } from './schema-modules.js';

/** A connected schema is not cut into parts for fewer names than this. */
const MIN_NAMES = 32;

/** The names, with each class soon after a class that it is said to be below. Neighbours then have like modules. */
function inTreeOrder(names: ReadonlySet<TermId>, axioms: readonly Axiom[]): TermId[] {
  const children = new Map<TermId, TermId[]>();
  const below = new Set<TermId>();
  for (const axiom of axioms) {
    if (axiom.type !== 'SubClassOf' || axiom.sub.type !== 'Class' || axiom.sup.type !== 'Class') continue;
    appendTo(children, axiom.sup.iri, axiom.sub.iri);
    below.add(axiom.sub.iri);
  }
  const ordered = new Set<TermId>();
  const stack = [...[...names].filter((name) => !below.has(name)), ...names].reverse();
  for (let name = stack.pop(); name !== undefined; name = stack.pop()) {
    if (ordered.has(name) || !names.has(name)) continue;
    ordered.add(name);
    for (const child of children.get(name) ?? []) stack.push(child);
  }
  return [...ordered];
}

/**
 * Deals the classes and properties out into at most `count` groups. Unconnected schemas stay apart where they can, and
 * a group whose module lies within another's joins that one.
 */
export function schemaParts({ signature, dataset }: Ontology, modules: SchemaModules, count: number): TermId[][] {
  const names = new Set([...signature.classes, ...signature.objectProperties, ...signature.dataProperties]);
  const connected = new UnionFind(dataset.terms.size);
  const used = new Set<TermId>();
  for (const axiom of modules.axioms) {
    const own = namesIn(axiom).filter((name) => names.has(name));
    for (const name of own) {
      connected.join(own[0], name);
      used.add(name);
    }
  }
  const components = [...groupBy(inTreeOrder(used, modules.axioms), (name) => connected.find(name)).values()];
  const pieces = components.flatMap((members) =>
    slices(members, Math.max(1, Math.floor(members.length / Math.max(MIN_NAMES, used.size / count)))),
  );
  const allotment = allot(
    pieces.map(({ length }) => length),
    count,
  );
  const groups = [...groupBy([...pieces.keys()], (piece) => allotment[piece]).values()].map((own) => {
    const seeds = own.flatMap((piece) => pieces[piece]);
    return { seeds, covered: modules.of(seeds).names };
  });
  for (const group of [...groups]) {
    const host = groups.find((other) => other !== group && group.seeds.every((name) => other.covered.has(name)));
    if (!host) continue;
    host.seeds = host.seeds.concat(group.seeds);
    groups.splice(groups.indexOf(group), 1);
  }
  return groups.map(({ seeds }) => seeds);
}
