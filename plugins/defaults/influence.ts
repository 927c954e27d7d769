import type { RuleAtom } from '../../src/owl/rules.js';
import { classOfAtom } from '../../src/owl/rules.js';
import {
  type Atom,
  BOTTOM,
  type ClauseSet,
  TOP,
  type CompiledRule as UserRule,
} from '../../src/reasoner/clauses/clause-set.js';
import type { Role } from '../../src/reasoner/clauses/roles.js';

/** A predicate of the clauses: an atom, a property, or equality. As a literal it is doubled, plus one if negated. */
type Predicate = number;

/** Which predicates a question depends on, and which clauses can therefore matter to it. */
export interface Relevance {
  /** Indexed by atom, and beyond the atoms by the other predicates. */
  readonly predicates: Uint8Array;
  readonly clauses: Uint8Array;
}

/** The atoms and roles whose facts can take part in a proof. */
export interface Premises {
  atom(atom: Atom): boolean;
  role(role: Role): boolean;
}

/**
 * The clauses with their variables left out, to tell cheaply that one assertion can never bear on another. The
 * clauses of a minimal contradiction are joined by paths that enter each through one literal and leave it through
 * another, so where there is no such path between two assertions, no proof needs both.
 */
export class Influence {
  readonly atomCount: number;
  private readonly clauses: number[][] = [];
  /** For each literal, the clauses that have it. */
  private readonly occurrences: number[][];
  private readonly equality: Predicate;
  /** The clauses from this one on stand for SWRL rules. */
  private readonly firstOfUserRules: number;

  constructor(clauseSet: ClauseSet) {
    const { atoms, roles } = clauseSet;
    const property = (role: Role): Predicate => atoms.length + (role >> 1);
    this.atomCount = atoms.length;
    this.equality = property(roles.count);
    this.occurrences = Array.from({ length: 2 * this.equality + 2 }, () => []);
    // All that speaks of the values of a data property is taken to bear on all else that does.
    const restrict = (guard: Atom, role: Role): void => {
      if (guard === TOP || !roles.isData(role) || role % 2 === 1) return;
      this.add([guard], [property(role)]);
      this.add([guard, property(role)], []);
    };
    for (const { body, head } of clauseSet.clauses) this.add(body, head);
    atoms.forEach(({ implies, universals, atLeast, self, nominal }, atom) => {
      for (const implied of implies) this.add([atom], implied === BOTTOM ? [] : [implied]);
      for (let at = 0; at < universals.length; at += 2) {
        this.add([atom, property(universals[at])], [universals[at + 1]]);
        restrict(atom, universals[at]);
      }
      if (self !== undefined) this.add([atom], [property(self)]);
      if (nominal !== undefined) this.add([atom, atom], [this.equality]);
      if (!atLeast) return;
      restrict(atom, atLeast.role);
      if (roles.isData(atLeast.role)) return;
      for (const implied of [property(atLeast.role), atLeast.filler, TOP]) this.add([atom], [implied]);
      if (atLeast.count > 1) this.add([atom, this.equality], []);
    });
    for (let role = 0; role < roles.count; role += 2) {
      for (const sup of roles.above(role)) {
        if (sup !== role) this.add([property(role)], [property(sup)]);
        else if (roles.isData(role)) this.add([property(role), property(role)], []);
        if (roles.isData(role)) this.add([], [property(role), property(sup)]);
      }
    }
    for (const chain of clauseSet.chains.irregular) this.add(chain.roles.map(property), [property(chain.sup)]);
    for (const [role, { range, loopAtoms, disjoint, atMosts }] of clauseSet.statedEdgeRules()) {
      for (const atom of [...range, ...loopAtoms]) this.add([property(role)], [atom]);
      for (const other of disjoint) this.add([property(role), property(other)], []);
      for (const { guard, filler } of atMosts) {
        restrict(guard, role);
        if (!roles.isData(role)) this.add([guard, property(role), property(role), filler, filler], [this.equality]);
      }
    }
    for (const { guard, properties } of clauseSet.keys) {
      const premises = [guard, ...properties.flat().map(property)];
      this.add([...premises, ...premises], [this.equality]);
    }
    this.firstOfUserRules = this.clauses.length;
    for (const rule of clauseSet.rules) this.addUserRule(rule, property);
  }

  hasUserRule({ clauses }: Relevance): boolean {
    return clauses.includes(1, this.firstOfUserRules);
  }

  /** What can lead to a clash, to a merge, or to one of the goals. */
  relevance(goals: readonly Atom[]): Relevance {
    const predicates = new Uint8Array(this.equality + 1);
    const clauses = new Uint8Array(this.clauses.length);
    const idle = this.clauses.map((literals) => literals.filter((literal) => literal % 2 === 0).length);
    const found = new Set([BOTTOM, this.equality, ...goals]);
    const revive = (clause: number): void => {
      clauses[clause] = 1;
      for (const literal of this.clauses[clause]) found.add(literal >> 1);
    };
    for (const [clause, count] of idle.entries()) if (count === 0) revive(clause);
    for (const predicate of found) {
      predicates[predicate] = 1;
      for (const clause of this.occurrences[predicate * 2]) if (--idle[clause] === 0) revive(clause);
    }
    return { predicates, clauses };
  }

  /** Tells whether asserting `cause` can help to prove an atom of some element, or with `isNegated` to refute it. */
  effectsOf(cause: Atom, relevance: Relevance): (atom: Atom, isNegated: boolean) => boolean {
    return this.pathsFrom(cause * 2, relevance);
  }

  private pathsFrom(start: number, relevance: Relevance): (predicate: Predicate, isNegated: boolean) => boolean {
    const entries = new Uint8Array(this.clauses.length);
    // A fact reaches an element's equals, so any relevant fact can show two elements to differ.
    const reached = new Set(relevance.predicates[start >> 1] ? [start, this.equality * 2 + 1] : [start]);
    for (const literal of reached) {
      for (const clause of this.occurrences[literal ^ 1]) {
        if (!relevance.clauses[clause] || entries[clause] === 2) continue;
        const entry = ++entries[clause] === 1 ? this.clauses[clause].indexOf(literal ^ 1) : -1;
        for (const [at, other] of this.clauses[clause].entries()) if (at !== entry) reached.add(other);
      }
    }
    const canMerge = reached.has(this.equality * 2);
    return (atom, isNegated) =>
      (canMerge && relevance.predicates[atom] === 1) || reached.has(atom * 2 + Number(isNegated));
  }

  /** What can be needed for a clash beside one of the `causes`, or to prove one of the `goals` beside one of the `helps`. */
  premisesOf(
    causes: readonly Atom[],
    relevance: Relevance,
    goals: readonly Atom[] = [],
    helps: readonly Atom[] = [],
  ): Premises {
    const [ofCauses, ofHelps, ofGoals] = [causes, helps, goals].map((atoms, at) => {
      const paths = [...new Set(atoms)].map((atom) => this.pathsFrom(atom * 2 + Number(at === 2), relevance));
      return (predicate: Predicate): boolean => paths.some((reaches) => reaches(predicate, true));
    });
    const isPremise = relevance.predicates.map((_, predicate) =>
      Number(ofCauses(predicate) || (ofHelps(predicate) && ofGoals(predicate))),
    );
    for (const goal of goals) isPremise[goal] = 1;
    return {
      atom: (atom) => atom >= this.atomCount || isPremise[atom] === 1,
      role: (role) => isPremise[this.atomCount + (role >> 1)] === 1,
    };
  }

  private addUserRule({ source, predicates }: UserRule, property: (role: Role) => Predicate): void {
    const predicateOf = (atom: RuleAtom): Predicate[] => {
      if (classOfAtom(source, atom)) return [predicates.get(atom) as Atom];
      return 'property' in atom ? [property(predicates.get(atom) as Role)] : [];
    };
    // Any join can come about by a merge.
    const premises = [...source.body.flatMap(predicateOf), this.equality];
    const otherwise = source.body.some(({ type }) => type === 'DifferentIndividualsAtom') ? [this.equality] : [];
    if (source.head.length === 0) this.add(premises, otherwise);
    for (const atom of source.head) {
      const conclusions = atom.type === 'SameIndividualAtom' ? [this.equality] : predicateOf(atom);
      this.add(premises, [...conclusions, ...otherwise]);
    }
  }

  private add(premises: readonly Predicate[], conclusions: readonly Predicate[]): void {
    const needed = premises.length > 1 ? premises.filter((premise) => premise !== TOP) : premises;
    const literals = [...needed.map((premise) => premise * 2 + 1), ...conclusions.map((conclusion) => conclusion * 2)];
    for (const literal of literals) this.occurrences[literal].push(this.clauses.length);
    this.clauses.push(literals);
  }
}
