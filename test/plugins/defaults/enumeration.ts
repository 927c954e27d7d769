// Admitted extensions, enumerated straight from their definition: all individuals at once, every order, no shortcut.

import type { Default } from '../../../plugins/defaults/default.js';
import { Pace } from '../../../src/base/pace.js';
import type { Statement } from '../../../src/owl/axioms.js';
import type { ClassExpression } from '../../../src/owl/expressions.js';
import type { TermId } from '../../../src/rdf/term-id.js';
import { OWL } from '../../../src/rdf/vocabulary.js';
import { Reasoner } from '../../../src/reasoner/reasoner.js';
import { ontologyOf, type Specimen } from '../../oracle/specimen.js';

export interface PlainRule {
  /** The rule of an exception has the name of its default, and overrides nothing. */
  readonly name: TermId;
  readonly overrides: readonly TermId[];
  readonly prerequisite: ClassExpression;
  readonly conclusion: ClassExpression;
  readonly blockers: readonly ClassExpression[];
}

const not = (operand: ClassExpression): ClassExpression => ({ type: 'Not', operand });
const and = (...operands: ClassExpression[]): ClassExpression => ({ type: 'And', operands });
export const member = (individual: TermId, filler: ClassExpression): Statement => ({
  type: 'ClassAssertion',
  individual,
  filler,
});
const EMPTY = ontologyOf([]);
const isConsistent = (specimen: Specimen) =>
  new Reasoner({ ...EMPTY, axioms: specimen.map((statement) => ({ ...statement, rows: [] })) }).isConsistent(
    new Pace(),
  );

export function plainRules(defaults: readonly Default[]): PlainRule[] {
  return defaults.flatMap((own) => [
    { ...own, blockers: [...own.unless, ...own.exceptions] },
    ...own.exceptions.map((prerequisite) => ({
      name: own.name,
      prerequisite,
      conclusion: not(own.conclusion),
      blockers: [],
      overrides: [],
    })),
  ]);
}

/** The clauses of an ALC expression over signed names, with ∃R.C as R ∧ C and ∀R.C as ¬R ∨ C. */
function clausesOf(expression: ClassExpression, sign = 1): number[][] {
  const combine = (isUnion: boolean, parts: number[][][]) =>
    isUnion ? parts.reduce((left, right) => left.flatMap((a) => right.map((b) => [...a, ...b]))) : parts.flat();
  switch (expression.type) {
    case 'Class':
      return [expression.iri === OWL.Thing || expression.iri === OWL.Nothing ? [] : [sign * expression.iri]];
    case 'Not':
      return clausesOf(expression.operand, -sign);
    case 'And':
    case 'Or':
      return combine(
        (expression.type === 'Or') === sign > 0,
        expression.operands.map((operand) => clausesOf(operand, sign)),
      );
    case 'Some':
    case 'All': {
      const isUniversal = (expression.type === 'All') === sign > 0;
      return combine(isUniversal, [
        [[isUniversal ? -expression.property.iri : expression.property.iri]],
        clausesOf(expression.filler, sign),
      ]);
    }
    default:
      throw new Error(`no clauses for ${expression.type}`);
  }
}

/** For each pair of rules, the strongest reason by which the first goes before the second, if it does. */
export type Order = (string | undefined)[][];

/** The "goes before" relation of a theory whose axioms are inclusions and assertions in ALC. */
export async function goesBefore(strict: Specimen, rules: readonly PlainRule[]): Promise<Order> {
  const names = (...expressions: ClassExpression[]) =>
    expressions.flatMap((expression) => clausesOf(expression).flat());
  const formulas = strict.flatMap((axiom) =>
    axiom.type === 'SubClassOf'
      ? [not(and(axiom.sub, not(axiom.sup)))]
      : axiom.type === 'ClassAssertion'
        ? [axiom.filler]
        : [],
  );
  const edges = [
    ...[...formulas, ...rules.map(({ conclusion }) => conclusion)]
      .flatMap((formula) => clausesOf(formula))
      .flatMap((clause) => clause.flatMap((from, at) => clause.toSpliced(at, 1).map((to) => [-from, to]))),
    ...rules.flatMap((rule) =>
      names(rule.prerequisite, ...rule.blockers).flatMap((from) => names(rule.conclusion).map((to) => [from, to])),
    ),
  ];
  const isWithin = async (sub: ClassExpression, sup: ClassExpression) =>
    !(await isConsistent([...strict, member(OWL.versionInfo, and(sub, not(sup)))]));
  const overrides = (d: PlainRule, e: PlainRule) => d.overrides.includes(e.name);
  const reasons = {
    overrides,
    specificity: async (d: PlainRule, e: PlainRule) =>
      !overrides(e, d) &&
      (await isWithin(d.prerequisite, e.prerequisite)) &&
      !(await isWithin(e.prerequisite, d.prerequisite)),
    'exceptions-first': (d: PlainRule, e: PlainRule) => {
      const reached = new Set(names(d.conclusion));
      for (const name of reached) for (const [from, to] of edges) if (from === name) reached.add(to);
      return names(...e.blockers).some((name) => reached.has(name));
    },
  };
  const order: Order = rules.map(() => rules.map(() => undefined));
  for (const [reason, holds] of Object.entries(reasons)) {
    const direct: boolean[][] = [];
    for (const d of rules) direct.push(await Promise.all(rules.map((e) => holds(d, e))));
    const leads = direct.map((row, d) => row.map((isBefore, e) => isBefore || order[d][e] !== undefined));
    for (const via of rules.keys())
      for (const row of leads) if (row[via]) for (const to of rules.keys()) row[to] ||= leads[via][to];
    for (const d of rules.keys())
      for (const e of rules.keys()) if (direct[d][e] && !leads[e][d]) order[d][e] ??= reason;
  }
  return order;
}

export interface PlainTheory {
  readonly strict: Specimen;
  readonly individuals: readonly TermId[];
  readonly rules: readonly PlainRule[];
}

/** The conclusions of each admitted extension, or nothing if more than `limit` partial ones would have to be tried. */
export async function admittedExtensions(
  theory: PlainTheory,
  order: Order,
  limit: number,
): Promise<Statement[][] | undefined> {
  const { strict, individuals, rules } = theory;
  const needsThreats = order.flat().includes('exceptions-first');
  const reiter = needsThreats ? await extensions(theory, () => false, 4 * limit) : [];
  if (!reiter) return undefined;
  const threatened = new Set<string>();
  for (const concluded of reiter) {
    for (const [id, { blockers }] of rules.entries()) {
      for (const individual of blockers.length > 0 ? individuals : []) {
        const outside = member(individual, and(...blockers.map(not)));
        if (!(await isConsistent([...strict, ...concluded, outside]))) threatened.add(`${id} ${individual}`);
      }
    }
  }
  const waits = (id: number, individual: TermId, other: number) =>
    order[other][id] === 'exceptions-first' ? threatened.has(`${id} ${individual}`) : order[other][id] !== undefined;
  return extensions(theory, waits, limit);
}

async function extensions(
  { strict, individuals, rules }: PlainTheory,
  waits: (id: number, individual: TermId, other: number) => boolean,
  limit: number,
): Promise<Statement[][] | undefined> {
  const applications = rules.flatMap((rule, id) => individuals.map((individual) => ({ id, individual, ...rule })));
  const found: Statement[][] = [];
  const states = new Set([0n]);
  for (const state of states) {
    if (states.size > limit) return undefined;
    const isApplied = (at: number) => ((state >> BigInt(at)) & 1n) === 1n;
    const concluded = applications
      .filter((_, at) => isApplied(at))
      .map(({ individual, conclusion }) => member(individual, conclusion));
    const allows = (individual: TermId, filler: ClassExpression) =>
      isConsistent([...strict, ...concluded, member(individual, filler)]);
    const applicable: number[] = [];
    let isJustified = true;
    for (const [at, { individual, prerequisite, conclusion, blockers }] of applications.entries()) {
      if (!isApplied(at) && (await allows(individual, not(prerequisite)))) continue;
      const isFree = await allows(individual, and(conclusion, ...blockers.map(not)));
      if (isApplied(at)) isJustified &&= isFree;
      else if (isFree) applicable.push(at);
    }
    if (!isJustified) continue;
    if (applicable.length === 0) found.push(concluded);
    for (const at of applicable) {
      const { id, individual } = applications[at];
      if (!applicable.some((other) => waits(id, individual, applications[other].id)))
        states.add(state | (1n << BigInt(at)));
    }
  }
  return found;
}
