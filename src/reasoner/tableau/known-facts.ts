import { grown } from '../../base/int-list.js';
import type { TermId } from '../../rdf/term-id.js';
import type { Atom, Restriction } from '../clauses/clause-set.js';
import { inverse, type Role } from '../clauses/roles.js';
import { type Individual, NO_EDGE, type Target, targetLiteral } from '../saturation/individuals.js';
import { NO_ITEMS } from '../saturation/outline.js';
import type { Saturation } from '../saturation/saturation.js';
import { Flag, type Graph, Kind, NO_NODE, type Node } from './graph.js';

interface EdgeSummary {
  readonly roles: readonly Role[];
  readonly limits: readonly Restriction[];
  /** For the at-least restrictions that were asked about, whether the saturation has a witness among the edges. */
  met: Map<Restriction, boolean> | undefined;
}

const MAX_SUMMARIES = 50_000;
/** An individual with more edges than this is a hub, whose edges are not searched anew in each run. */
const MAX_SEARCHED_EDGES = 64;

/**
 * The tableau's window on the saturated data. An individual gets a node, and a known edge a place in the graph, only
 * when a rule needs it, so the cost of a question depends on the part of the data that it reaches.
 */
export class KnownFacts {
  readonly saturation: Saturation;
  private readonly graph: Graph;
  private nodes: Int32Array;
  private readonly summaries = new Map<Individual, EdgeSummary>();
  /** The saturation's revision that the summaries belong to. */
  private summarized = -1;

  constructor(saturation: Saturation, graph: Graph) {
    this.saturation = saturation;
    this.graph = graph;
    this.nodes = new Int32Array(saturation.individuals.count);
  }

  /** The node of a representative, if it has one. It may have been merged into another since. */
  nodeOf(individual: Individual): Node {
    if (individual >= this.nodes.length) this.nodes = grown(this.nodes, individual + 1);
    const node = this.nodes[individual];
    return node < this.graph.nodeCount && this.graph.individual(node) === individual ? node : NO_NODE;
  }

  load(individual: Individual): Node {
    const known = this.nodeOf(individual);
    if (known !== NO_NODE) return known;
    const { graph } = this;
    const node = graph.createRoot(individual);
    const { label, undecided } = this.saturation.typeOf(individual);
    this.nodes[individual] = node;
    graph.label(node, label, Flag.Given | Flag.Closed);
    for (const clause of undecided) graph.add(node, clause.id, Kind.Pending, Flag.Given | Flag.Closed);
    for (const group of this.saturation.individuals.groupsOf(individual))
      graph.add(node, group, Kind.Group, Flag.Given | Flag.Closed);
    return node;
  }

  /** The node of the individual that a nominal atom names. */
  loadNominal(atom: Atom): Node {
    const { individuals, clauses } = this.saturation;
    return this.load(individuals.find(individuals.lookup(clauses.atoms[atom].nominal as TermId)));
  }

  /** Whether an individual has the atom now. One that was merged away has handed its edges on, and counts for nothing. */
  has(individual: Individual, atom: Atom): boolean {
    const node = this.nodeOf(individual);
    return node === NO_NODE
      ? this.saturation.typeOf(individual).has(atom)
      : this.graph.isAlive(node) && this.graph.has(node, atom);
  }

  /** The roles of a node's known edges. */
  rolesAt(node: Node): readonly Role[] {
    return this.graph.individual(node) < 0 ? NO_ITEMS : this.summaryOf(node).roles;
  }

  /** The at-most restrictions that can count one of those edges. */
  limitsAt(node: Node): readonly Restriction[] {
    return this.graph.individual(node) < 0 ? NO_ITEMS : this.summaryOf(node).limits;
  }

  /** Whether one of an individual's known edges leads to a witness of ∃R.B as the run stands. It may overlook one. */
  meets(node: Node, restriction: Restriction): boolean {
    const { individuals, clauses } = this.saturation;
    if (this.meetsForGood(node, restriction)) return true;
    if (individuals.degree(this.graph.individual(node)) > MAX_SEARCHED_EDGES) return false;
    const { role, filler } = restriction;
    return this.hasEdge(
      node,
      (own, target) => target >= 0 && clauses.roles.isSub(own, role) && this.has(target, filler),
    );
  }

  /** The same, whatever is chosen. */
  meetsForGood(node: Node, restriction: Restriction): boolean {
    const { saturation } = this;
    const { role, filler } = restriction;
    const isWitness = (own: Role, target: Target): boolean =>
      saturation.clauses.roles.isSub(own, role) &&
      (target < 0
        ? saturation.data.qualifies(own, targetLiteral(target), filler)
        : saturation.typeOf(target).has(filler));
    if (saturation.individuals.degree(this.graph.individual(node)) <= MAX_SEARCHED_EDGES)
      return this.hasEdge(node, isWitness);
    const summary = this.summaryOf(node);
    summary.met ??= new Map();
    if (!summary.met.has(restriction)) summary.met.set(restriction, this.hasEdge(node, isWitness));
    return summary.met.get(restriction) as boolean;
  }

  forEachEdge(node: Node, visit: (role: Role, target: Target) => void): void {
    const individual = this.graph.individual(node);
    if (individual < 0) return;
    const { individuals } = this.saturation;
    for (let edge = individuals.firstEdge(individual); edge !== NO_EDGE; edge = individuals.nextEdge(edge)) {
      visit(individuals.role(edge), individuals.target(edge));
    }
  }

  /** The roles of the known edges from one node to another. */
  rolesBetween(source: Node, target: Node): Role[] {
    const { individuals } = this.saturation;
    const [from, to] = [this.graph.individual(source), this.graph.individual(target)];
    const roles: Role[] = [];
    if (from < 0 || to < 0) return roles;
    if (individuals.degree(from) <= individuals.degree(to))
      this.forEachEdge(source, (role, end) => end === to && roles.push(role));
    else this.forEachEdge(target, (role, end) => end === from && roles.push(inverse(role)));
    return roles;
  }

  /** Puts the node's known edges that pass the test into the graph. */
  loadEdges(node: Node, isWanted: (role: Role, target: Target) => boolean): void {
    const { graph } = this;
    this.forEachEdge(node, (role, target) => {
      if (graph.clash || !isWanted(role, target)) return;
      if (target < 0) {
        const value = this.saturation.program.literals.canonical(targetLiteral(target));
        graph.connect(node, role, graph.constantChild(node, value), Flag.Given, []);
        return;
      }
      const other = this.load(target);
      if (graph.isAlive(other)) graph.connect(node, role, other, Flag.Given | Flag.Closed, []);
    });
  }

  private hasEdge(node: Node, isWanted: (role: Role, target: Target) => boolean): boolean {
    const { individuals } = this.saturation;
    let edge = individuals.firstEdge(this.graph.individual(node));
    while (edge !== NO_EDGE && !isWanted(individuals.role(edge), individuals.target(edge)))
      edge = individuals.nextEdge(edge);
    return edge !== NO_EDGE;
  }

  private summaryOf(node: Node): EdgeSummary {
    const { individuals, clauses, revision } = this.saturation;
    const individual = this.graph.individual(node);
    if (revision !== this.summarized || this.summaries.size > MAX_SUMMARIES) this.summaries.clear();
    this.summarized = revision;
    let summary = this.summaries.get(individual);
    if (!summary) {
      const roles = new Set<Role>();
      for (let edge = individuals.firstEdge(individual); edge !== NO_EDGE; edge = individuals.nextEdge(edge))
        roles.add(individuals.role(edge));
      const limits = new Set([...roles].flatMap((role) => clauses.onEdge(role).atMosts));
      summary = { roles: [...roles], limits: [...limits], met: undefined };
      this.summaries.set(individual, summary);
    }
    return summary;
  }
}
