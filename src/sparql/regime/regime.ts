import type { Pace } from '../../base/pace.js';
import { variable } from '../../rdf/data-factory.js';
import type { Surroundings } from '../splicing/surroundings.js';
import {
  bgp,
  exists,
  filter,
  group,
  isAnonymous,
  operation,
  type Pattern,
  select,
  type Triple,
  union,
} from '../syntax/tree.js';
import { nodesOf, triplesIn, withAdjacentTriples } from '../syntax/walk.js';
import { builtInName, findAtoms, inspectedVariables, isDeclaration, type QueryAtom } from './atoms.js';
import type { GraphKnowledge } from './knowledge.js';
import { solve } from './solve.js';

/** The knowledge behind a graph, found when it is first needed. Undefined if the graph is matched as it is. */
export type KnowledgeSource = () => Promise<GraphKnowledge | undefined>;

/** Whether a query spells out a key, of which the reasoner is not asked. A variable for the list asks about the RDF. */
export function asksForKeys(query: unknown, alsoInGraphs: boolean): boolean {
  const triples = triplesIn(query, ({ type }) => type !== 'service' && (alsoInGraphs || type !== 'graph'));
  return triples.some(({ predicate, object }) => builtInName(predicate) === 'hasKey' && isAnonymous(object));
}

/** Finds the patterns of one query that the OWL 2 Direct Semantics answers better than the stored triples do. */
export class Regime {
  private readonly inspected: ReadonlySet<string>;

  constructor(
    query: unknown,
    private readonly pace: Pace,
  ) {
    this.inspected = inspectedVariables(query);
  }

  hasAtoms(patterns: readonly Pattern[]): boolean {
    return nodesOf(patterns, ({ type }) => type !== 'service').some((node) => {
      const members = Array.isArray(node) && node.every((member) => member?.type) ? withAdjacentTriples(node) : [];
      return members.some((each) => each.type === 'bgp' && findAtoms(each.triples, this.inspected).atoms.length > 0);
    });
  }

  /** The atoms of a basic graph pattern, in the order in which to answer them, and the pattern that is left. */
  split(triples: readonly Triple[]): { atoms: QueryAtom[]; pattern: Pattern } {
    const { atoms, rest } = findAtoms(triples, this.inspected);
    // The answers to the cheap atoms narrow the candidates for the others.
    const cost = (atom: QueryAtom): number => (isDeclaration(atom) ? 0 : atom.roles.size);
    return { atoms: atoms.sort((a, b) => cost(a) - cost(b)), pattern: bgp(rest) };
  }

  /** What is entailed, and whatever the triples match as they stand. */
  async answer(atom: QueryAtom, knowledge: GraphKnowledge | undefined, surroundings: Surroundings): Promise<Pattern> {
    if (!knowledge) return bgp(atom.triples);
    const variables = [...atom.roles.keys()];
    const anonymous = [...atom.roles]
      .filter(([, { sort, isNested }]) => isNested && sort !== 'individual' && sort !== 'value')
      .map(([name]) => filter(operation('!', operation('isblank', variable(name)))));
    const written = group([bgp(atom.triples), ...anonymous]);
    const link = asLink(atom);
    if (link) return group([select(variables, [union([bgp([link]), written])], true)]);
    const { terms } = knowledge.reasoning.ontology.dataset;
    const rows = (await solve(atom, knowledge, surroundings, this.pace)).map((row) => row.map((id) => terms.term(id)));
    if (variables.length === 0) return group(rows.length > 0 ? [] : [filter(exists(written.patterns))]);
    return group([select(variables, [union([group([{ type: 'table', variables, rows }]), written])], true)]);
  }
}

/** `x a [ owl:onProperty p ; owl:hasValue ?v ]` says `x p ?v`, and links are materialized. */
function asLink({ kind, subject, nodes, triples }: QueryAtom): Triple | undefined {
  const parts = triples.slice(1).filter(({ predicate }) => builtInName(predicate) !== 'type');
  const [predicate, object] = ['onProperty', 'hasValue'].map(
    (name) => parts.find((part) => builtInName(part.predicate) === name)?.object,
  );
  const isPlain =
    predicate?.termType === 'NamedNode' && builtInName(predicate) === '' && object?.termType === 'Variable';
  return kind === 'type' && nodes.size === 1 && parts.length === 2 && isPlain
    ? ({ subject, predicate, object } as Triple)
    : undefined;
}
