import type { Axiom } from '../../owl/axioms.js';
import type { TermId } from '../../rdf/term-id.js';
import { type Atom, BOTTOM, type ClauseSet, TOP } from './clause-set.js';
import { type Concept, type Concepts, type DataBounds, isNegated, NOTHING, not, THING } from './concepts.js';
import { inverse, type Role } from './roles.js';

/**
 * Turns concepts into clauses by polarity. A concept C gets an atom that asserts it (X ⊑ C) where it is concluded,
 * and another that recognizes it (C ⊑ Y) where it is a premise. Keeping the two apart means that recognizing
 * ∃R.D never creates a second witness for it, and that a definition nobody asserts is never unfolded.
 */
export class Clausifier {
  /** The axiom that new clauses come from. */
  source: Axiom | undefined;
  /** For the form of each defined class, the axiom that its clauses come from, whichever mentions it first. */
  readonly definers = new Map<number, Axiom>();
  /** The unknown datatypes of which reasoning would have to know the members. */
  readonly testedUnknownDatatypes = new Set<TermId>();
  private readonly concepts: Concepts;
  private readonly clauses: ClauseSet;
  private readonly asserting = new Map<Concept, Atom>([
    [THING, TOP],
    [NOTHING, BOTTOM],
  ]);
  private readonly recognizing = new Map<Concept, Atom>([
    [THING, TOP],
    [NOTHING, BOTTOM],
  ]);
  private readonly decided = new Set<Concept>();
  private readonly questions = new Map<Concept, Atom>();
  private readonly undefinedAtoms: (() => void)[] = [];

  constructor(concepts: Concepts, clauses: ClauseSet) {
    this.concepts = concepts;
    this.clauses = clauses;
  }

  /** Adds sub ⊑ sup. */
  include(sub: Concept, sup: Concept): void {
    const { concepts } = this;
    // Most axioms of a large ontology are one implication, which needs no absorption.
    if (this.isPlainPremise(sub) && sup !== THING && this.isWhole(sup) && !concepts.isHorn(not(sup))) {
      this.clauses.addClause([this.recognize(sub)], [this.assert(sup)], this.source);
      return;
    }
    const subs = concepts.isDefinition(sub) ? [sub] : concepts.disjuncts(sub);
    const sups = concepts.isDefinition(sup) ? [sup] : concepts.conjuncts(sup);
    if (subs.length > 1 && sups.length > 1) {
      for (const left of subs) this.disjunction([], [not(left), sup], true);
    } else {
      for (const left of subs) for (const right of sups) this.disjunction([], [not(left), right], true);
    }
  }

  /** Adds first ⊓ second ⊑ ⊥. */
  exclude(first: Concept, second: Concept): void {
    if (this.isPlainPremise(first) && this.isPlainPremise(second))
      this.clauses.addClause([this.recognize(first), this.recognize(second)], [], this.source);
    else this.include(this.concepts.and([first, second]), NOTHING);
  }

  /** An atom X with X ⊑ concept. */
  assert(concept: Concept): Atom {
    const form = this.concepts.form(concept);
    if (form.kind === 'nominal' && !isNegated(concept)) this.clauses.hasNominals = true;
    if (this.isAtomic(concept)) return this.recognize(concept);
    return this.asserting.get(concept) ?? this.define(this.asserting, concept, (atom) => this.unfold(atom, concept));
  }

  /** An atom Y that only instances of the concept have. All of them have it if `isComplete(concept)`. */
  recognize(concept: Concept): Atom {
    return this.recognizing.get(concept) ?? this.define(this.recognizing, concept, (atom) => this.fold(concept, atom));
  }

  isComplete(concept: Concept): boolean {
    return this.concepts.isHorn(concept) || this.decided.has(concept);
  }

  /** An atom Y with concept ⊑ Y, at the price of a disjunction if the concept is not Horn. */
  decide(concept: Concept): Atom {
    const atom = this.recognize(concept);
    if (!this.isComplete(concept)) {
      this.decided.add(concept);
      this.choose([], concept, atom);
    }
    return atom;
  }

  /** Defines every atom that was handed out, and relates the atoms of one concept to each other. */
  finish(): void {
    for (let next = this.undefinedAtoms.pop(); next; next = this.undefinedAtoms.pop()) next();
    for (const [concept, atom] of this.asserting) {
      if (this.concepts.form(concept).kind === 'data') continue;
      const recognizer = this.recognizing.get(concept);
      if (recognizer !== undefined) this.clauses.addClause([atom], [recognizer]);
      const opposite = this.recognizing.get(not(concept)) ?? this.asserting.get(not(concept));
      if (opposite !== undefined && !this.concepts.isHorn(not(concept))) this.clauses.addClause([atom, opposite], []);
    }
  }

  /** Whether clauses take the concept as one, and not operand by operand. */
  private isWhole(concept: Concept): boolean {
    return this.concepts.form(concept).kind !== 'and' || this.concepts.isDefinition(concept);
  }

  private isPlainPremise(concept: Concept): boolean {
    return concept !== THING && concept !== NOTHING && this.isWhole(concept) && this.concepts.isHorn(concept);
  }

  private isAtomic(concept: Concept): boolean {
    const { kind } = this.concepts.form(concept);
    return !isNegated(concept) && (kind === 'name' || kind === 'nominal');
  }

  /** Hands out the atom now and defines it later, so that deep concepts do not nest calls. */
  private define(table: Map<Concept, Atom>, concept: Concept, definition: (atom: Atom) => void): Atom {
    const atom = this.clauses.fresh();
    const source = this.definers.get(concept >> 1) ?? this.source;
    table.set(concept, atom);
    this.undefinedAtoms.push(() => {
      this.source = source;
      definition(atom);
    });
    return atom;
  }

  /** guard ⊑ concept */
  private unfold(guard: Atom, concept: Concept): void {
    const { clauses, concepts, source } = this;
    const form = concepts.form(concept);
    const negated = isNegated(concept);
    if (form.kind === 'data') {
      const { lower, upper, members } = negated ? this.tested(form.bounds) : form.bounds;
      clauses.atoms[guard].values = negated ? lower.complement() : upper;
      if (negated && members)
        clauses.atoms[guard].excludes = members.filter(({ opaque }) => opaque).map(({ key }) => key);
      if (!negated && members?.length === 1) clauses.atoms[guard].value = members[0];
    } else if (form.kind === 'and' && !negated) {
      for (const operand of form.operands) clauses.addClause([guard], [this.assert(operand)], source);
    } else if (form.kind === 'self' && !negated) {
      clauses.atoms[guard].self = form.role;
    } else if (form.kind === 'atLeast' && !negated) {
      clauses.addAtLeast(guard, form.count, form.role, this.assert(form.filler), source);
    } else if (form.kind === 'atLeast' && form.count > 1) {
      clauses.addAtMost(guard, form.count - 1, form.role, this.counted(guard, form.role, form.filler), source);
    } else if (form.kind === 'atLeast' && (this.isDataUniversal(concept) || !concepts.isHorn(form.filler))) {
      clauses.addUniversal(guard, form.role, this.assert(not(form.filler)));
    } else if (form.kind === 'and') {
      const disjuncts = concepts.disjuncts(concept);
      this.disjunction([guard], disjuncts, false);
      // The members of an enumeration have its atom already, so a witness that turns out to be one changes nothing.
      const isNominal = (member: Concept): boolean => this.isAtomic(member) && concepts.form(member).kind === 'nominal';
      if (disjuncts.every(isNominal))
        for (const member of disjuncts) clauses.addClause([this.recognize(member)], [guard], source);
    } else {
      clauses.addClause([guard, this.recognize(not(concept))], [], source);
    }
  }

  /** concept ⊑ atom, as far as Horn rules can tell. */
  private fold(concept: Concept, atom: Atom): void {
    const { clauses, concepts, source } = this;
    const form = concepts.form(concept);
    if (form.kind === 'and' && isNegated(concept)) {
      for (const operand of concepts.disjuncts(concept)) clauses.addClause([this.recognize(operand)], [atom], source);
    } else if (isNegated(concept)) {
      // Only asserting the very same concept shows it, and `finish` sees to that.
    } else if (form.kind === 'and') {
      clauses.addClause(
        form.operands.map((operand) => this.recognize(operand)),
        [atom],
        source,
      );
    } else if (form.kind === 'nominal') {
      clauses.atoms[atom].nominal = form.term;
    } else if (form.kind === 'self') {
      clauses.addLoopTest(form.role, atom);
    } else if (form.kind === 'atLeast' && form.count === 1) {
      // ∃R.C ⊑ Y is C ⊑ ∀R⁻.Y
      const filler = clauses.roles.isData(form.role) ? this.ask(form.role, form.filler) : this.recognize(form.filler);
      clauses.addUniversal(filler, inverse(form.role), atom);
    }
  }

  /**
   * body ⊑ D₁ ⊔ … ⊔ Dₙ. Absorption: each disjunct whose complement Horn rules recognize moves into the body.
   * `isAxiom` also lets a defined class move there, so that its told subsumers need no disjunction each.
   */
  private disjunction(guards: readonly Atom[], parts: readonly Concept[], isAxiom: boolean): void {
    const { concepts, clauses, source } = this;
    const disjuncts = parts.flatMap((part) => (concepts.isDefinition(part) ? [part] : concepts.disjuncts(part)));
    if (disjuncts.includes(THING)) return;
    let head = disjuncts.filter((disjunct) => !concepts.isHorn(not(disjunct)));
    // ∀p.D can be absorbed, but is cheaper asserted.
    if (head.length === 0) head = disjuncts.filter((disjunct) => this.isDataUniversal(disjunct)).slice(-1);
    if (isAxiom && head.length > 1 && concepts.isDefinition(parts[0]) && head[0] === parts[0]) head.shift();
    const inHead = new Set(head);
    const absorbed = disjuncts.filter((disjunct) => !inHead.has(disjunct) && disjunct !== NOTHING);
    const body = [...guards, ...absorbed.map((disjunct) => this.decide(not(disjunct)))];
    if (head.length === 1 && body.length === 0 && this.holdsOfEdges(head[0])) {
      this.unfold(TOP, head[0]);
      return;
    }
    // A disjunct is true anyway outside the envelope of its complement.
    if (head.length > 1) for (const disjunct of head) body.push(this.recognize(concepts.envelope(not(disjunct))));
    clauses.addClause(
      body,
      head.map((disjunct) => this.assert(disjunct)),
      source,
    );
  }

  /** guards ⊑ atom ⊔ ¬concept */
  private choose(guards: readonly Atom[], concept: Concept, atom: Atom): void {
    const envelope = this.recognize(this.concepts.envelope(concept));
    this.clauses.addClause([...guards, envelope], [atom, this.assert(not(concept))], this.source);
  }

  /** The atom that an at-most restriction counts: every `role` neighbour of a `guard` that is in `filler` has it. */
  private counted(guard: Atom, role: Role, filler: Concept): Atom {
    if (this.clauses.roles.isData(role)) return this.ask(role, filler);
    const atom = this.recognize(filler);
    if (!this.concepts.isHorn(filler)) {
      const chooser = this.clauses.fresh();
      this.choose([chooser], filler, atom);
      this.clauses.addUniversal(guard, role, chooser);
    }
    return atom;
  }

  /** Has every value of the data role tested against the range, and gives the atom of those inside. */
  private ask(role: Role, range: Concept): Atom {
    const { clauses } = this;
    const form = this.concepts.form(range);
    if (form.kind !== 'data') return this.recognize(range);
    let question = this.questions.get(range);
    if (question === undefined) {
      question = clauses.fresh();
      this.questions.set(range, question);
      const { lower, upper, members } = isNegated(range) ? form.bounds : this.tested(form.bounds);
      const inside = isNegated(range) ? upper.complement() : lower;
      const outside = inside.complement();
      const answer = clauses.fresh();
      clauses.atoms[question].test = { inside, outside, answer, members: isNegated(range) ? undefined : members };
      clauses.addClause([question], [clauses.freshRange(outside), answer], this.source);
    }
    clauses.addUniversal(TOP, role, question);
    return clauses.atoms[question].test?.answer as Atom;
  }

  private tested(bounds: DataBounds): DataBounds {
    if (bounds.unknownDatatype !== undefined) this.testedUnknownDatatypes.add(bounds.unknownDatatype);
    return bounds;
  }

  private holdsOfEdges(concept: Concept): boolean {
    return isNegated(concept) && this.concepts.form(concept).kind === 'atLeast';
  }

  private isDataUniversal(concept: Concept): boolean {
    const form = this.concepts.form(concept);
    return isNegated(concept) && form.kind === 'atLeast' && form.count === 1 && this.clauses.roles.isData(form.role);
  }
}
