import { appendTo } from '../../base/multimap.js';
import type { Value } from '../../datatypes/value.js';
import type { TermId } from '../../rdf/term-id.js';
import { type Atom, BOTTOM, type ClauseSet, type DataTest, TOP } from '../clauses/clause-set.js';
import type { Literals } from '../clauses/literals.js';
import { inverse, type Role } from '../clauses/roles.js';
import { NO_ITEMS } from './outline.js';

/** The tests that the values of one role undergo. Enumerations are looked up, not tried one by one. */
interface RoleTests {
  readonly byValue: Map<string, Atom[]>;
  readonly others: DataTest[];
}

/** What the clauses say about the literals of the data. */
export class DataRules {
  private readonly clauses: ClauseSet;
  private readonly literals: Literals;
  private readonly tests = new Map<Role, RoleTests>();

  constructor(clauses: ClauseSet, literals: Literals) {
    this.clauses = clauses;
    this.literals = literals;
  }

  /** The `answer` atoms of the role's tests that the literal passes. */
  answers(role: Role, literal: TermId): readonly Atom[] {
    const { byValue, others } = this.testsOf(role);
    if (byValue.size === 0 && others.length === 0) return NO_ITEMS;
    const value = this.literals.value(literal);
    const passed = others.filter((test) => test.inside.has(value)).map((test) => test.answer);
    return passed.concat(byValue.get(value.key) ?? []);
  }

  /** ∃p.D ⊑ A, p(x, v), v ∈ D ⟹ A(x): every such A. */
  recognizedBy(role: Role, literal: TermId): readonly Atom[] {
    const { clauses } = this;
    if (clauses.onEdge(role).range.length === 0) return NO_ITEMS;
    const atoms: Atom[] = [];
    for (const answer of this.answers(role, literal)) {
      const { universals } = clauses.atoms[answer];
      for (let at = 0; at < universals.length; at += 2)
        if (clauses.roles.isSub(inverse(role), universals[at])) atoms.push(universals[at + 1]);
    }
    return atoms;
  }

  /** Whether the literal breaks one of these ranges. */
  violates(literal: TermId, ranges: ArrayLike<Atom>): boolean {
    let value: Value | undefined;
    for (let at = 0; at < ranges.length; at++) {
      if (ranges[at] === BOTTOM) return true;
      const rules = this.clauses.atoms[ranges[at]];
      if (!rules.values) continue;
      value ??= this.literals.value(literal);
      if (rules.rejects(value)) return true;
    }
    return false;
  }

  /** Whether a value of the role is an instance of a restriction's filler. */
  qualifies(role: Role, literal: TermId, filler: Atom): boolean {
    if (filler === TOP) return true;
    const { values, value } = this.clauses.atoms[filler];
    if (!values) return this.answers(role, literal).includes(filler);
    const own = this.literals.value(literal);
    return value ? value.key === own.key : values.has(own);
  }

  /** How many values these literals are known to be. An opaque one may be any of the others. */
  countDistinct(literals: readonly TermId[]): number {
    if (literals.length < 2) return literals.length;
    const values = new Set(literals.map((literal) => this.literals.canonical(literal)));
    if (values.size === 1) return 1;
    return Math.max(1, [...values].filter((literal) => !this.literals.value(literal).opaque).length);
  }

  private testsOf(role: Role): RoleTests {
    let tests = this.tests.get(role);
    if (!tests) {
      tests = { byValue: new Map(), others: [] };
      for (const atom of this.clauses.onEdge(role).range) {
        const { test } = this.clauses.atoms[atom];
        if (test?.members) for (const { key } of test.members) appendTo(tests.byValue, key, test.answer);
        else if (test) tests.others.push(test);
      }
      this.tests.set(role, tests);
    }
    return tests;
  }
}
