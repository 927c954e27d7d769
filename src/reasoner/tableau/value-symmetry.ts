import type { Value } from '../../datatypes/value.js';
import { ValueSet } from '../../datatypes/value-set.js';
import { type TermId, TermKind } from '../../rdf/term-id.js';
import type { Atom } from '../clauses/clause-set.js';
import { NO_EDGE, targetLiteral } from '../saturation/individuals.js';
import { FEW_VALUES } from '../saturation/outline.js';
import type { DataValues } from './data-values.js';
import { type Fact, Kind, type Node, relatesNodes, WORLD } from './graph.js';
import type { State } from './state.js';
import { withoutSummaries } from './symmetry.js';

/**
 * Data values that no axiom and no statement tells apart are interchangeable. When one of them has failed for a data
 * node, the same proof rules out each other one that it does not mention. That spares the search their permutations.
 */
export class ValueSymmetry {
  private readonly state: State;
  private readonly data: DataValues;
  /** The atom that rules out each set of values. */
  private readonly denials = new Map<string, Atom>();
  private readonly ownAtoms = new Set<Atom>();
  /** The ranges of the ontology, and the first atom that was not looked at for them. */
  private readonly ranges: ValueSet[] = [];
  private atomCount = 0;
  private stated = { revision: -1, keys: new Set<string>() };

  constructor(state: State, data: DataValues) {
    this.state = state;
    this.data = data;
  }

  /** `reasons` contradict that the node has the atom. If that names a value, rules out the values that are like it. */
  extend(node: Node, atom: Atom, reasons: readonly Fact[]): void {
    const { graph, clauses } = this.state;
    const failed = this.data.triedValue(atom);
    if (!failed || graph.constant(node) !== 0) return;
    const { mentioned, ranges } = this.read(reasons);
    const stated = this.statedValues();
    const isAnonymous = ({ key, opaque }: Value): boolean => !opaque && !mentioned.has(key) && !stated.has(key);
    if (!isAnonymous(failed)) return;
    let alike = this.data.valuesOf(node).sample(FEW_VALUES).filter(isAnonymous);
    for (const range of [...this.statedRanges(), ...ranges]) {
      const isInside = range.has(failed);
      alike = alike.filter((value) => range.has(value) === isInside);
    }
    if (alike.length < 2) return;
    const key = JSON.stringify(alike.map((value) => value.key));
    const denial = this.denials.get(key) ?? clauses.freshRange(ValueSet.ofValues(alike).complement());
    this.denials.set(key, denial);
    this.ownAtoms.add(denial);
    graph.derive(node, denial, Kind.Positive, 0, [...reasons, WORLD]);
  }

  /** The values of the nodes in the facts, and the ranges that are said to hold of them or not. */
  private read(reasons: readonly Fact[]): { mentioned: Set<string>; ranges: Set<ValueSet> } {
    const { graph, clauses, literals } = this.state;
    const [mentioned, ranges] = [new Set<string>(), new Set<ValueSet>()];
    for (const fact of withoutSummaries(graph, reasons)) {
      if (fact === WORLD) continue;
      const [kind, operand] = [graph.kind(fact), graph.operand(fact)];
      const values = kind === Kind.Positive || kind === Kind.Negative ? clauses.atoms[operand].values : undefined;
      if (values) ranges.add(values);
      for (const node of [graph.node(fact), ...(kind >= 0 ? [kind] : relatesNodes(kind) ? [operand] : [])])
        if (graph.constant(node) !== 0) mentioned.add(literals.value(graph.constant(node)).key);
    }
    return { mentioned, ranges };
  }

  private statedRanges(): readonly ValueSet[] {
    const { atoms } = this.state.clauses;
    for (; this.atomCount < atoms.length; this.atomCount++) {
      const { values, test } = atoms[this.atomCount];
      if (test) this.ranges.push(test.inside);
      if (values && !this.ownAtoms.has(this.atomCount) && !this.data.isOwn(this.atomCount)) this.ranges.push(values);
    }
    return this.ranges;
  }

  /** The values in the data, and the placeholders. */
  private statedValues(): ReadonlySet<string> {
    const { clauses, literals, known } = this.state;
    const { individuals, revision, program } = known.saturation;
    if (this.stated.revision === revision) return this.stated.keys;
    const isLiteral = (term: TermId): boolean => program.ontology.dataset.terms.kind(term) === TermKind.Literal;
    const found = new Set(clauses.keys.flatMap(({ source }) => source.placeholders?.flat() ?? []).filter(isLiteral));
    for (const individual of individuals.representatives()) {
      for (let edge = individuals.firstEdge(individual); edge !== NO_EDGE; edge = individuals.nextEdge(edge)) {
        const [role, target] = [individuals.role(edge), individuals.target(edge)];
        // Along any other role, a value is only ever asked which ranges it is in.
        if (target < 0 && clauses.isConstrained(role)) found.add(targetLiteral(target));
      }
    }
    this.stated = { revision, keys: new Set([...found].map((literal) => literals.value(literal).key)) };
    return this.stated.keys;
  }
}
