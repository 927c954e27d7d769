import { type Atom, type AtomRules, type Clause, NAMED } from '../clauses/clause-set.js';
import { inverse, type Role } from '../clauses/roles.js';
import { targetLiteral } from '../saturation/individuals.js';
import type { DataValues } from './data-values.js';
import { type Fact, Flag, type Graph, Kind, List, NO_FACT, type Node, WORLD } from './graph.js';
import type { Lemmas } from './lemmas.js';
import { Mark } from './marks.js';
import { merge } from './merging.js';
import type { State } from './state.js';

/** The premises of a clause that hold of a node, and the conclusions that are ruled out for it. */
export function citeClause(graph: Graph, clause: Clause, node: Node): Fact[] {
  const reasons: Fact[] = [];
  const { body, head } = clause;
  for (let at = 0; at < body.length + head.length; at++) {
    const fact =
      at < body.length
        ? graph.find(node, body[at], Kind.Positive)
        : graph.find(node, head[at - body.length], Kind.Negative);
    if (fact !== NO_FACT) reasons.push(fact);
  }
  return reasons;
}

/** The rules that need no choice and make no node. Each fact on the trail goes through them once. */
export class Propagation {
  /** The next fact to look at. */
  cursor: Fact = 1;
  /** Whether an edge that changes nothing for an individual leaves it asleep. */
  isIsolated = false;
  /** The individual, if any, to which node 0 must have no edge. */
  avoided = -1;
  private readonly state: State;
  private readonly graph: Graph;
  private readonly lemmas: Lemmas;
  private readonly data: DataValues;
  private readonly isRelevant: Uint8Array | undefined;

  constructor(state: State, lemmas: Lemmas, data: DataValues, isRelevant: Uint8Array | undefined) {
    this.isRelevant = isRelevant;
    this.state = state;
    this.graph = state.graph;
    this.lemmas = lemmas;
    this.data = data;
  }

  step(): void {
    const { graph } = this;
    while (this.cursor + 1 < graph.size && graph.is(this.cursor, Flag.Closed)) this.cursor++;
    const fact = this.cursor++;
    const kind = graph.kind(fact);
    const node = graph.node(fact);
    if (kind === Kind.Equal) merge(this.state, fact);
    else if (kind === Kind.Promoted && graph.isFormerProxy(node)) this.state.agenda.wake(graph.parent(node));
    else if (graph.is(fact, Flag.Closed) || !graph.isAlive(node)) return;
    else if (kind === Kind.Positive) this.onPositive(fact, node, graph.operand(fact));
    else if (kind === Kind.Negative) this.onNegative(fact, node, graph.operand(fact));
    else if (kind >= 0 && graph.isAlive(kind)) this.onEdge(fact, node, graph.operand(fact), kind);
    else if (kind === Kind.Group && !graph.is(fact, Flag.Given) && graph.isData(node)) this.state.agenda.wake(node);
  }

  private onPositive(fact: Fact, node: Node, atom: Atom): void {
    const { graph, state } = this;
    const rules = state.clauses.atoms[atom];
    state.agenda.wake(node);
    const { implies } = rules;
    for (let at = 0; at < implies.length; at++) graph.add(node, implies[at], Kind.Positive, 0, fact);
    if (graph.constant(node) !== 0) this.evaluate(fact, node, rules);
    else if (rules.inBody.length > 0) this.visitAll(rules.inBody, node, atom, 'body');
    if (rules.values && graph.constant(node) === 0) this.data.checkRanges(node);
    const lemmas = this.lemmas.inBody(atom);
    if (lemmas) for (const lemma of lemmas) this.visit(lemma, node);
    if (rules.universals.length > 0) this.send(fact, node, rules.universals);
    if (rules.self !== undefined) graph.connect(node, rules.self, node, 0, [fact]);
    if (rules.nominal !== undefined) graph.add(node, state.known.loadNominal(atom), Kind.Equal, 0, fact, WORLD);
    if (rules.atLeast?.count === 1) this.pin(fact, node, rules.atLeast.role, rules.atLeast.filler);
    if (rules.isCounted || atom === NAMED) this.wakeWatchers(node, atom);
  }

  private onNegative(fact: Fact, node: Node, atom: Atom): void {
    const { atoms } = this.state.clauses;
    for (const premise of atoms[atom].impliedBy)
      if (this.lemmas.isContested(premise)) this.graph.add(node, premise, Kind.Negative, 0, fact);
    this.visitAll(atoms[atom].inHead, node, atom, 'head');
    const lemmas = this.lemmas.inHead(atom);
    if (lemmas) for (const lemma of lemmas) this.visit(lemma, node);
  }

  /** Visits the clauses with the atom on one side. If there are many, only those whose rarest premise the node has. */
  private visitAll(clauses: readonly Clause[], node: Node, atom: Atom, side: 'body' | 'head'): void {
    const { graph } = this;
    if (clauses.length <= 64 + 2 * graph.labelSize(node)) {
      for (let at = 0; at < clauses.length; at++) this.visit(clauses[at], node);
      return;
    }
    for (let fact = graph.first(node, List.Positive); fact !== NO_FACT; fact = graph.next(fact)) {
      for (const clause of this.state.clauses.atoms[graph.operand(fact)].watched)
        if (clause[side].includes(atom)) this.visit(clause, node);
    }
  }

  /** Unit propagation. A disjunction whose premises hold and that leaves a choice is noted for later. */
  private visit(clause: Clause, node: Node): void {
    const { graph } = this;
    const { body, head } = clause;
    const isLemma = clause.id < 0;
    let missing = -1;
    for (let at = 0; at < body.length; at++) {
      const atom = body[at];
      if (graph.find(node, atom, Kind.Positive) !== NO_FACT) continue;
      if (missing >= 0 || !(isLemma || this.isWorthRulingOut(atom, node))) return;
      missing = atom;
    }
    let open = 0;
    let conclusion = -1;
    for (let at = 0; at < head.length; at++) {
      const atom = head[at];
      if (graph.find(node, atom, Kind.Positive) !== NO_FACT) return;
      if (graph.find(node, atom, Kind.Negative) !== NO_FACT) continue;
      if (missing >= 0) return;
      open++;
      conclusion = atom;
    }
    if (missing >= 0) {
      if (graph.find(node, missing, Kind.Negative) === NO_FACT)
        graph.derive(node, missing, Kind.Negative, 0, citeClause(graph, clause, node));
    } else if (open === 0) graph.contradict(citeClause(graph, clause, node));
    else if (open === 1) graph.derive(node, conclusion, Kind.Positive, 0, citeClause(graph, clause, node));
    else if (!isLemma) graph.add(node, clause.id, Kind.Pending, Flag.Given);
  }

  /** Knowing that a node lacks an atom only helps a choice, and only where that atom has been chosen wrongly before. */
  private isWorthRulingOut(atom: Atom, node: Node): boolean {
    const { graph } = this;
    if (graph.first(node, List.Pending) === NO_FACT && !graph.isRoot(node)) return false;
    return this.lemmas.isContested(atom) && this.state.clauses.atoms[atom].isChoosable;
  }

  /** A known value needs no choices: it is in a range or it is not. */
  private evaluate(fact: Fact, node: Node, rules: AtomRules): void {
    const { values, test } = rules;
    if (!values && !test) return;
    const { graph } = this;
    const value = this.state.literals.value(graph.constant(node));
    if (rules.rejects(value)) graph.contradict([fact, WORLD]);
    if (test?.inside.has(value)) graph.add(node, test.answer, Kind.Positive, 0, fact, WORLD);
  }

  /** A ⊑ ∀R.B, A(x), R(x, y) ⟹ B(y), for a new A(x). */
  private send(fact: Fact, node: Node, universals: readonly number[]): void {
    const { graph } = this;
    const { roles, known } = this.state;
    for (let edge = graph.first(node, List.Edges); edge !== NO_FACT; edge = graph.next(edge)) {
      if (graph.isAlive(graph.target(edge))) this.sendAlong(fact, edge, universals);
    }
    if (graph.individual(node) < 0) return;
    known.forEachEdge(node, (role, target) => {
      for (let at = 0; at < universals.length; at += 2) {
        if (!roles.isSub(role, universals[at])) continue;
        const filler = universals[at + 1];
        if (target < 0) {
          if (known.saturation.data.violates(targetLiteral(target), [filler])) graph.contradict([fact, WORLD]);
        } else if (this.isRelevant?.[filler] !== 0 && !known.has(target, filler)) {
          const other = known.load(target);
          if (graph.isAlive(other)) graph.add(other, filler, Kind.Positive, 0, fact, WORLD);
        }
      }
    });
  }

  private sendAlong(fact: Fact, edge: Fact, universals: readonly number[]): void {
    const { graph } = this;
    const role = graph.operand(edge);
    for (let at = 0; at < universals.length; at += 2) {
      if (!this.state.roles.isSub(role, universals[at])) continue;
      const target = graph.target(edge);
      const flags = graph.parent(target) === graph.node(edge) ? Flag.Imported : 0;
      graph.add(target, universals[at + 1], Kind.Positive, flags, fact, edge);
    }
  }

  /** A ⊑ ∃R.{o} is an edge to o, and likewise for a single data value. */
  private pin(fact: Fact, node: Node, role: Role, filler: Atom): void {
    const { graph } = this;
    const { clauses, known, literals } = this.state;
    const { nominal, value } = clauses.atoms[filler];
    const reasons = [fact, WORLD];
    if (nominal !== undefined)
      graph.connect(node, role, graph.survivor(known.loadNominal(filler), reasons), 0, reasons);
    else if (value) graph.connect(node, role, graph.constantChild(node, literals.canonicalOf(value)), 0, reasons);
  }

  /** Wakes the neighbours whose at-most restrictions or keys may now count the node. */
  private wakeWatchers(node: Node, atom: Atom): void {
    const { graph } = this;
    const { clauses, known, agenda } = this.state;
    const isWatched = (role: Role): boolean => {
      const { atMosts, keys } = clauses.onEdge(inverse(role));
      return atom === NAMED ? keys.length > 0 : atMosts.some(({ filler }) => filler === atom);
    };
    known.loadEdges(node, isWatched);
    for (let edge = graph.first(node, List.Edges); edge !== NO_FACT; edge = graph.next(edge)) {
      if (graph.isAlive(graph.target(edge)) && isWatched(graph.operand(edge))) agenda.wake(graph.target(edge));
    }
  }

  private onEdge(edge: Fact, node: Node, role: Role, target: Node): void {
    const { graph } = this;
    const { clauses, agenda } = this.state;
    const { range, loopAtoms, disjoint, atMosts, keys } = clauses.onEdge(role);
    const flags = graph.parent(target) === node ? Flag.Imported : 0;
    for (let at = 0; at < range.length; at++) graph.add(target, range[at], Kind.Positive, flags, edge);
    for (let fact = graph.first(node, List.Positive); fact !== NO_FACT; fact = graph.next(fact)) {
      const { universals } = clauses.atoms[graph.operand(fact)];
      if (universals.length > 0) this.sendAlong(fact, edge, universals);
    }
    if (target === node) for (const atom of loopAtoms) graph.add(node, atom, Kind.Positive, 0, edge);
    if (node === 0 && this.avoided >= 0 && graph.individual(target) === this.avoided) graph.contradict([edge, WORLD]);
    if (disjoint.length > 0) this.checkDisjoint(edge, node, target, disjoint);
    // Disjoint roles are dealt with by now, unless two values have to differ.
    const isWatched = atMosts.length + keys.length > 0 || (disjoint.length > 0 && graph.isData(target));
    if (isWatched || graph.individual(node) < 0 || !(this.isIsolated || graph.isMarked(node, Mark.active)))
      agenda.wake(node);
  }

  /** Disjoint(R, S), R(x, y), S(x, y) ⟹ ⊥ */
  private checkDisjoint(edge: Fact, node: Node, target: Node, disjoint: readonly Role[]): void {
    const { graph } = this;
    const { roles, known } = this.state;
    for (const other of disjoint) {
      for (const role of roles.below(other)) {
        const rival = graph.find(node, role, target);
        if (rival !== NO_FACT) graph.contradict([edge, rival]);
      }
      if (roles.anySub(known.rolesBetween(node, target), other)) graph.contradict([edge, WORLD]);
    }
  }
}
