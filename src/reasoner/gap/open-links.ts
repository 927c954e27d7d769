import { appendTo } from '../../base/multimap.js';
import { PairMap } from '../../base/pair-map.js';
import type { Value } from '../../datatypes/value.js';
import { inverse, type Role } from '../clauses/roles.js';
import { type Individual, literalTarget, NO_EDGE, type Target, targetLiteral } from '../saturation/individuals.js';
import type { Saturation } from '../saturation/saturation.js';
import { Flag, List, type Node } from '../tableau/graph.js';
import type { Model } from '../tableau/model.js';

/** A link that a model has and the saturation does not. A literal is in canonical form. */
export interface OpenLink {
  readonly source: Individual;
  readonly role: Role;
  readonly target: Target;
}

/** For each surviving node, the individuals that the model has merged into it. */
export function membersByNode(model: Model): Map<Node, Individual[]> {
  const { graph } = model.state;
  const members = new Map<Node, Individual[]>();
  for (let node = 0; node < graph.nodeCount; node++) {
    if (graph.individual(node) >= 0) appendTo(members, graph.survivor(node), graph.individual(node));
  }
  return members;
}

/** The open links of the simple roles among `wanted`. */
export function openSimpleLinks(saturation: Saturation, model: Model, wanted: ReadonlySet<Role>): OpenLink[] {
  const { graph, roles, clauses, literals, known } = model.state;
  const members = membersByNode(model);
  const found = new Map<Individual, OpenLink[]>();
  const note = (sources: readonly Individual[], role: Role, targets: readonly Target[]): void => {
    for (const sup of roles.above(role)) {
      if (!wanted.has(sup & ~1) || !clauses.chains.isSimple(sup)) continue;
      for (const source of sources) {
        for (const target of targets) {
          const link = wanted.has(sup)
            ? { source, role: sup, target }
            : { source: target, role: inverse(sup), target: source };
          appendTo(found, link.source, link);
        }
      }
    }
  };
  const valueTargets = (values: readonly Value[]): Target[] =>
    values.map((value) => literalTarget(literals.canonicalOf(value)));
  for (const [node, sources] of members) {
    const siblingCount = model.data.childrenOf(node).length;
    for (const edge of graph.list(node, List.Edges)) {
      const target = graph.target(edge);
      if (!graph.isAlive(target) || graph.is(edge, Flag.Given)) continue;
      if (!graph.isData(target)) note(sources, graph.operand(edge), members.get(target) ?? []);
      else if (graph.constant(target) !== 0)
        note(sources, graph.operand(edge), [literalTarget(graph.constant(target))]);
      else if (model.data.isTight(target, siblingCount))
        note(sources, graph.operand(edge), valueTargets(model.data.valuesOf(target).sample(siblingCount + 1)));
    }
    if (sources.length === 1) continue;
    known.forEachEdge(node, (role, target) => {
      if (target < 0) note(sources, role, [literalTarget(literals.canonical(targetLiteral(target)))]);
      else note(sources, role, members.get(known.nodeOf(target)) ?? [target]);
    });
  }
  return withoutKnown(saturation, found);
}

function withoutKnown(
  { individuals, clauses, program }: Saturation,
  found: ReadonlyMap<Individual, OpenLink[]>,
): OpenLink[] {
  const open: OpenLink[] = [];
  const seen = new PairMap();
  for (const [source, links] of found) {
    seen.clear();
    for (let edge = individuals.firstEdge(source); edge !== NO_EDGE; edge = individuals.nextEdge(edge)) {
      const end = individuals.target(edge);
      const target = end < 0 ? literalTarget(program.literals.canonical(targetLiteral(end))) : end;
      for (const sup of clauses.roles.above(individuals.role(edge))) seen.add(sup, target);
    }
    for (const link of links) if (seen.add(link.role, link.target)) open.push(link);
  }
  return open;
}
