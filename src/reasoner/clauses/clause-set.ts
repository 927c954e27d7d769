import type { Value } from '../../datatypes/value.js';
import type { ValueSet } from '../../datatypes/value-set.js';
import type { Axiom, Key } from '../../owl/axioms.js';
import type { Rule, RuleAtom } from '../../owl/rules.js';
import type { TermId } from '../../rdf/term-id.js';
import type { Chains } from './chains.js';
import { inverse, type Role, type Roles } from './roles.js';

/** A unary predicate of the normal form: a class name, or a name given to a class expression or data range. */
export type Atom = number;

/** Holds for every individual. As a filler it also stands for every data value. */
export const TOP: Atom = 0;
export const BOTTOM: Atom = 1;
/** Holds for the individuals that have an IRI. */
export const NAMED: Atom = 2;

/** A₁ ⊓ … ⊓ Aₙ ⊑ B₁ ⊔ … ⊔ Bₘ */
export interface Clause {
  readonly id: number;
  readonly body: readonly Atom[];
  readonly head: readonly Atom[];
  readonly source: Axiom | undefined;
}

/** guard ⊑ ≥count role.filler, or guard ⊑ ≤count role.filler, with count ≥ 1. */
export interface Restriction {
  readonly id: number;
  readonly guard: Atom;
  readonly count: number;
  readonly role: Role;
  readonly filler: Atom;
  readonly source: Axiom | undefined;
}

/** Asks of a data value whether it lies in a range. If so, `answer` holds for it. */
export interface DataTest {
  readonly inside: ValueSet;
  readonly outside: ValueSet;
  readonly members: readonly Value[] | undefined;
  readonly answer: Atom;
}

/** Instances of `guard` that share a value for each property are equal. A property is its object and data roles. */
export interface KeyRule {
  readonly id: number;
  readonly guard: Atom;
  readonly properties: readonly (readonly Role[])[];
  readonly source: Axiom & Key;
}

/** A user's rule, in the words of the clauses. */
export interface CompiledRule {
  readonly source: Axiom & Rule;
  /**
   * The role of each property atom, and the atom of each class atom. A data range in the head has an atom that asserts
   * it, and one in the body an atom that asserts its complement.
   */
  readonly predicates: ReadonlyMap<RuleAtom, Atom | Role>;
  /** For each individual that it names, the atom that only this one has. */
  readonly nominals: ReadonlyMap<TermId, Atom>;
}

const MAX_CONTRAPOSITIVES = 512;
const MAX_TOLD_CONSEQUENCES = 256;
const NONE: readonly never[] = [];

/** Appends in place, except to the shared empty list that spares most atoms a list of their own. */
function appended<Item>(list: readonly Item[], item: Item): readonly Item[] {
  if (list === NONE) return [item];
  (list as Item[]).push(item);
  return list;
}

function distinctBut(neutral: Atom, atoms: readonly Atom[]): Atom[] {
  if (atoms.length > 8) return [...new Set(atoms)].filter((atom) => atom !== neutral);
  const kept: Atom[] = [];
  for (let at = 0; at < atoms.length; at++)
    if (atoms[at] !== neutral && !kept.includes(atoms[at])) kept.push(atoms[at]);
  return kept;
}

/** Everything that follows from one atom A. */
export class AtomRules {
  /** A ⊑ B */
  implies: readonly Atom[] = NONE;
  /** B ⊑ A, for the choosable B, unless they are too many to rule out one by one. */
  impliedBy: readonly Atom[] = NONE;
  /** The longer clauses with A in the body, those of them for which A is the rarest atom, and those with A in the head. */
  inBody: readonly Clause[] = NONE;
  watched: readonly Clause[] = NONE;
  inHead: readonly Clause[] = NONE;
  /** A ⊑ ∀R.B, as R, B, R, B, … */
  universals: readonly number[] = NONE;
  atLeast: Restriction | undefined = undefined;
  /** A ≡ {nominal} */
  nominal: TermId | undefined = undefined;
  /** A ⊑ ∃self.Self */
  self: Role | undefined = undefined;
  /** A ⊑ values, and the only value if it is an enumeration of one. */
  values: ValueSet | undefined = undefined;
  value: Value | undefined = undefined;
  /** The keys of the opaque values that A rules out by name. No other range rules one out. */
  excludes: readonly string[] = NONE;
  test: DataTest | undefined = undefined;
  /** Whether an at-most restriction counts instances of A. */
  isCounted = false;
  /** Whether a disjunction can choose A or something that implies it, so that knowing ¬A is of use. */
  isChoosable = false;

  /** Whether A is a data range that is known not to hold the value. */
  rejects(value: Value): boolean {
    return value.opaque ? this.excludes.includes(value.key) : this.values?.has(value) === false;
  }
}

/** What holds for every edge of a role, through the roles above it. */
export interface EdgeRules {
  /** ⊤ ⊑ ∀R.B */
  readonly range: readonly Atom[];
  readonly atMosts: readonly Restriction[];
  /** ∃R.Self ⊑ B */
  readonly loopAtoms: readonly Atom[];
  /** The roles that must not join the same two nodes. */
  readonly disjoint: readonly Role[];
  readonly keys: readonly KeyRule[];
}

const NO_RULES: EdgeRules = { range: [], atMosts: [], loopAtoms: [], disjoint: [], keys: [] };

type OwnRules = { -readonly [Name in keyof EdgeRules]: EdgeRules[Name][number][] };

/**
 * An ontology in the normal form that both engines read. Roles that chains imply never occur in `universals`:
 * their automata do. After `seal`, only rules that fresh atoms trigger may be added, so that nothing known changes.
 */
export class ClauseSet {
  readonly roles: Roles;
  readonly chains: Chains;
  readonly atoms: AtomRules[] = [new AtomRules(), new AtomRules(), new AtomRules()];
  readonly keys: KeyRule[] = [];
  readonly rules: CompiledRule[] = [];
  /** Whether some element may have to be a certain individual. */
  hasNominals = false;
  hasAtMosts = false;
  restrictionCount = 0;
  /** The clauses with more than two atoms, or two on one side, by id. */
  readonly clauses: Clause[] = [];
  private hasDisjointRoles = false;
  private readonly ownRules = new Map<Role, OwnRules>();
  private readonly edgeRules: (EdgeRules | undefined)[];
  private readonly stateAtoms = new Map<string, Atom[]>();

  constructor(roles: Roles, chains: Chains) {
    this.roles = roles;
    this.chains = chains;
    this.edgeRules = Array.from({ length: roles.count }, () => undefined);
  }

  fresh(): Atom {
    return this.atoms.push(new AtomRules()) - 1;
  }

  /** A fresh atom for a set of data values. */
  freshRange(values: ValueSet, excludes: readonly string[] = NONE): Atom {
    const atom = this.fresh();
    this.atoms[atom].values = values;
    this.atoms[atom].excludes = excludes;
    return atom;
  }

  addClause(premises: readonly Atom[], conclusions: readonly Atom[], source?: Axiom): void {
    const body = distinctBut(TOP, premises);
    const head = distinctBut(BOTTOM, conclusions);
    if (body.includes(BOTTOM)) return;
    for (let at = 0; at < head.length; at++) if (head[at] === TOP || body.includes(head[at])) return;
    if (body.length === 0) body.push(TOP);
    const { atoms } = this;
    if (body.length === 1 && head.length <= 1) {
      const conclusion = head[0] ?? BOTTOM;
      atoms[body[0]].implies = appended(atoms[body[0]].implies, conclusion);
      return;
    }
    const clause = { id: this.clauses.length, body, head, source };
    this.clauses.push(clause);
    for (const atom of body) atoms[atom].inBody = appended(atoms[atom].inBody, clause);
    for (const atom of head) atoms[atom].inHead = appended(atoms[atom].inHead, clause);
  }

  /** A disjunction that is true of every data value, and that no atom triggers. */
  addTautology(head: readonly Atom[]): Clause {
    this.clauses.push({ id: this.clauses.length, body: [], head, source: undefined });
    return this.clauses[this.clauses.length - 1];
  }

  /** guard ⊑ ∀role.filler */
  addUniversal(guard: Atom, role: Role, filler: Atom): void {
    if (filler === TOP || guard === BOTTOM) return;
    if (this.chains.isSimple(role)) {
      this.addStep(guard, role, filler);
      return;
    }
    const { transitions, accepting } = this.chains.automaton(role);
    // Where every step of every accepted path is itself accepted, a range holds of the paths once it holds of the steps.
    const isStepwise = accepting.length === 2 && JSON.stringify(transitions[0]) === JSON.stringify(transitions[1]);
    const states =
      guard === TOP && isStepwise && transitions[0].every(({ target }) => target === 1)
        ? [TOP, filler]
        : this.statesOf(role, filler);
    for (const { role: step, target } of transitions[0]) this.addStep(guard, step, states[target]);
  }

  addAtLeast(guard: Atom, count: number, role: Role, filler: Atom, source?: Axiom): void {
    this.atoms[guard].atLeast = { id: this.restrictionCount++, guard, count, role, filler, source };
  }

  addAtMost(guard: Atom, count: number, role: Role, filler: Atom, source?: Axiom): void {
    this.rulesOf(role).atMosts.push({ id: this.restrictionCount++, guard, count, role, filler, source });
    if (filler !== TOP) this.atoms[filler].isCounted = true;
    this.hasAtMosts = true;
  }

  /** ∃role.Self ⊑ atom */
  addLoopTest(role: Role, atom: Atom): void {
    this.rulesOf(role).loopAtoms.push(atom);
    this.rulesOf(inverse(role)).loopAtoms.push(atom);
  }

  addDisjointRoles(first: Role, second: Role): void {
    this.hasDisjointRoles = true;
    for (const [one, other] of [
      [first, second],
      [second, first],
    ]) {
      this.rulesOf(one).disjoint.push(other);
      this.rulesOf(inverse(one)).disjoint.push(inverse(other));
    }
  }

  addKey(guard: Atom, properties: readonly (readonly Role[])[], source: Axiom & Key): void {
    const key = { id: this.keys.length, guard, properties, source };
    this.keys.push(key);
    for (const role of properties.flat()) this.rulesOf(role).keys.push(key);
  }

  /** Builds the indexes that depend on all clauses. */
  seal(): void {
    const { atoms } = this;
    const choosable = new Set<Atom>();
    for (const clause of this.clauses.filter(({ head }) => head.length > 1)) this.addCommonConsequences(clause);
    for (const clause of this.clauses) {
      const rarest = clause.body.reduce((a, b) => (atoms[b].inBody.length < atoms[a].inBody.length ? b : a));
      atoms[rarest].watched = appended(atoms[rarest].watched, clause);
      if (clause.head.length > 1) for (const atom of clause.head) choosable.add(atom);
    }
    for (const atom of choosable) {
      atoms[atom].isChoosable = true;
      for (const next of atoms[atom].implies) choosable.add(next);
    }
    for (const atom of choosable)
      for (const next of atoms[atom].implies) atoms[next].impliedBy = appended(atoms[next].impliedBy, atom);
    for (const atom of choosable) if (atoms[atom].impliedBy.length > MAX_CONTRAPOSITIVES) atoms[atom].impliedBy = NONE;
  }

  /** Only valid after `seal`. */
  onEdge(role: Role): EdgeRules {
    return this.edgeRules[role] ?? this.collectEdgeRules(role);
  }

  /** Whether an at-most restriction, a disjointness or a key looks at the edges of this role that leave a node. */
  isConstrained(role: Role): boolean {
    const { atMosts, disjoint, keys } = this.onEdge(role);
    return atMosts.length + disjoint.length + keys.length > 0;
  }

  /** The roles in the bodies of users' rules that transitivity or a chain implies. */
  chainedRolesInRules(): Role[] {
    return this.rules
      .flatMap(({ source, predicates }) =>
        source.body.flatMap((atom) => (atom.type === 'ObjectPropertyAtom' ? (predicates.get(atom) as Role) : [])),
      )
      .filter((role) => !this.chains.isSimple(role));
  }

  /** The rules as they were stated, each for one role. */
  statedEdgeRules(): ReadonlyMap<Role, EdgeRules> {
    return this.ownRules;
  }

  /** Whether one edge cannot have all of these roles. */
  areDisjoint(roles: readonly Role[]): boolean {
    if (!this.hasDisjointRoles) return false;
    return roles.some((role) => this.onEdge(role).disjoint.some((other) => this.roles.anySub(roles, other)));
  }

  /** A ⊑ B ⊔ C, B ⊑ D, C ⊑ D ⟹ A ⊑ D, which spares many individuals and classes the reasoning by cases. */
  private addCommonConsequences({ body, head, source }: Clause): void {
    const above = (start: readonly Atom[]): Set<Atom> => {
      const found = new Set(start);
      for (const atom of found)
        if (found.size < MAX_TOLD_CONSEQUENCES) for (const next of this.atoms[atom].implies) found.add(next);
      return found;
    };
    let common = [...above([head[0]])];
    for (let at = 1; at < head.length && common.length > 0; at++) {
      const own = above([head[at]]);
      common = common.filter((atom) => own.has(atom));
    }
    const known = common.length > 0 ? above(body) : undefined;
    for (const atom of common) if (!known?.has(atom)) this.addClause(body, [atom], source);
  }

  private collectEdgeRules(role: Role): EdgeRules {
    const inherited = this.roles
      .above(role)
      .filter((sup) => this.ownRules.has(sup))
      .map((sup) => this.ownRules.get(sup) as OwnRules);
    if (inherited.length === 0) {
      this.edgeRules[role] = NO_RULES;
      return NO_RULES;
    }
    const collect = <Item>(pick: (own: OwnRules) => Item[]): Item[] => [...new Set(inherited.flatMap(pick))];
    const rules = {
      range: collect((own) => own.range),
      atMosts: collect((own) => own.atMosts),
      loopAtoms: collect((own) => own.loopAtoms),
      disjoint: collect((own) => own.disjoint),
      keys: collect((own) => own.keys),
    };
    this.edgeRules[role] = rules;
    return rules;
  }

  private rulesOf(role: Role): OwnRules {
    const own = this.ownRules.get(role) ?? { range: [], atMosts: [], loopAtoms: [], disjoint: [], keys: [] };
    this.ownRules.set(role, own);
    return own;
  }

  private addStep(guard: Atom, role: Role, filler: Atom): void {
    if (guard === TOP) this.rulesOf(role).range.push(filler);
    else this.atoms[guard].universals = appended(appended(this.atoms[guard].universals, role), filler);
  }

  /** For each state of the role's automaton, an atom that says: every accepted path from here ends in `filler`. */
  private statesOf(role: Role, filler: Atom): Atom[] {
    const key = `${role} ${filler}`;
    const known = this.stateAtoms.get(key);
    if (known) return known;
    const { transitions, accepting } = this.chains.automaton(role);
    const states = transitions.map((own) => (own.length === 0 ? filler : this.fresh()));
    this.stateAtoms.set(key, states);
    transitions.forEach((own, state) => {
      if (accepting[state]) this.addClause([states[state]], [filler]);
      for (const { role: step, target } of own) this.addStep(states[state], step, states[target]);
    });
    return states;
  }
}
