import type * as RDF from '@rdfjs/types';
import type { Pace } from '../base/pace.js';
import type { Dictionary } from '../rdf/dictionary.js';
import type { TermId } from '../rdf/term-id.js';
import type { Hierarchy } from './results.js';

/** Names that are equivalent to each other, with their direct neighbours. */
export interface TaxonomyNode {
  readonly names: readonly RDF.NamedNode[];
  readonly parents: readonly TaxonomyNode[];
  readonly children: readonly TaxonomyNode[];
}

/** The hierarchy of the named classes, or properties. Names and neighbours are in the order of their IRIs. */
export interface Taxonomy {
  /** `owl:Thing`, or the top property, then its equivalents. Every other node is below it. */
  readonly top: TaxonomyNode;
  /** The names that can have no instance. They are in no node. */
  readonly unsatisfiable: readonly RDF.NamedNode[];
  /** The nodes by the IRI of each of their names. */
  readonly nodes: ReadonlyMap<string, TaxonomyNode>;
}

interface Node {
  readonly names: RDF.NamedNode[];
  readonly parents: Node[];
  readonly children: Node[];
}

/** The terms, in the order of their IRIs. */
export function sortedIris(terms: Dictionary, ids: Iterable<TermId>): RDF.NamedNode[] {
  return [...ids].map((id) => terms.term(id) as RDF.NamedNode).sort((a, b) => (a.value < b.value ? -1 : 1));
}

/**
 * The names that have none of the others strictly below them. A name strictly below another has more names above
 * it, and equivalent names have equally many.
 */
export function mostSpecific({ above }: Hierarchy, names: readonly TermId[]): TermId[] {
  const depth = (name: TermId): number => above.get(name)?.length ?? 0;
  const covered = new Set<TermId>();
  const kept: TermId[] = [];
  for (const name of names.toSorted((a, b) => depth(b) - depth(a))) {
    if (covered.has(name)) continue;
    kept.push(name);
    for (const sup of above.get(name) ?? []) if (depth(sup) < depth(name)) covered.add(sup);
  }
  return kept;
}

/** The transitive reduction of a hierarchy. */
export async function taxonomyOf(
  terms: Dictionary,
  hierarchy: Hierarchy,
  topName: TermId,
  pace: Pace,
): Promise<Taxonomy> {
  const { above, empty, universal } = hierarchy;
  const top: Node = {
    names: [terms.term(topName) as RDF.NamedNode, ...sortedIris(terms, universal)],
    parents: [],
    children: [],
  };
  const nodeOf = new Map<TermId, Node>([topName, ...universal].map((name) => [name, top]));
  const directlyAbove = new Map<Node, TermId[]>();
  for (const [name, supers] of above) {
    if (nodeOf.has(name)) continue;
    const isEquivalent = (sup: TermId): boolean => above.get(sup)?.length === supers.length;
    const members = [name, ...supers.filter(isEquivalent)];
    const node: Node = { names: sortedIris(terms, members), parents: [], children: [] };
    for (const member of members) nodeOf.set(member, node);
    directlyAbove.set(
      node,
      mostSpecific(
        hierarchy,
        supers.filter((sup) => !isEquivalent(sup)),
      ),
    );
    if (pace.due(supers.length + 1)) await pace.breathe();
  }
  const byName = (a: Node, b: Node): number => (a.names[0].value < b.names[0].value ? -1 : 1);
  for (const node of [...directlyAbove.keys()].sort(byName)) {
    const parents = new Set(directlyAbove.get(node)?.map((name) => nodeOf.get(name) ?? top));
    for (const parent of parents.size > 0 ? [...parents].sort(byName) : [top]) {
      node.parents.push(parent);
      parent.children.push(node);
    }
  }
  const nodes = new Map([...nodeOf].map(([name, node]) => [terms.value(name), node]));
  return { top, unsatisfiable: sortedIris(terms, empty), nodes };
}
