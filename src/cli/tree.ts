import type { Taxonomy, TaxonomyNode } from '../index.js';
import type { Namer } from './names.js';

const INDENT = '  ';

/**
 * A taxonomy as indented lines. A node stands under each of its parents, but what is below it is shown only once,
 * since a tree can be exponentially larger than the hierarchy.
 */
export function* treeLines(
  { top, unsatisfiable }: Taxonomy,
  bottom: string,
  name: Namer,
  instances: ReadonlyMap<TaxonomyNode, readonly string[]> = new Map(),
): Generator<string> {
  const shown = new Set<TaxonomyNode>();
  const stack = [{ node: top, indent: '' }];
  for (let next = stack.pop(); next; next = stack.pop()) {
    const { node, indent } = next;
    const members = instances.get(node) ?? [];
    const isRepeat = shown.has(node) && node.children.length + members.length > 0;
    yield `${indent}${node.names.map(name).join(' = ')}${isRepeat ? ' (see above)' : ''}\n`;
    if (isRepeat) continue;
    shown.add(node);
    for (const member of members) yield `${indent}${INDENT}- ${member}\n`;
    for (const child of node.children.toReversed()) stack.push({ node: child, indent: indent + INDENT });
  }
  if (unsatisfiable.length > 0) yield `${bottom}\n`;
  for (const each of unsatisfiable) yield `${INDENT}${name(each)}\n`;
}
