import type { Axiom } from '../../../src/owl/axioms.js';
import type { ClassExpression } from '../../../src/owl/expressions.js';
import { THING } from '../../../src/owl/expressions.js';
import { constantsOf } from '../../../src/owl/parts.js';
import type { Argument, Rule, RuleAtom } from '../../../src/owl/rules.js';
import { atomsOf, classOfAtom, isVariable } from '../../../src/owl/rules.js';
import type { Dictionary } from '../../../src/rdf/dictionary.js';
import type { TermId } from '../../../src/rdf/term-id.js';
import { SWRLB } from '../../../src/rdf/vocabulary.js';
import type { Atom, CompiledRule } from '../../../src/reasoner/clauses/clause-set.js';
import { TOP } from '../../../src/reasoner/clauses/clause-set.js';
import { SIGNATURES, type Signature } from '../built-ins/names.js';
import type { Relation } from './relation.js';
import type { Relations } from './relations.js';

/** The place of a variable or a constant in a match. Slot 0 is always bound to 0, the object of a class's tuple. */
export type Slot = number;

export interface AtomPattern {
  readonly kind: 'tuple';
  readonly relation: Relation;
  readonly slots: readonly [subject: Slot, object: Slot];
}

export interface Call {
  readonly kind: 'call';
  /** The built-in's local name. */
  readonly name: string;
  readonly signature: Signature;
  readonly slots: readonly Slot[];
}

export interface RangeTest {
  readonly kind: 'range';
  /** See `CompiledRule.predicates`. */
  readonly atom: Atom;
  /** Set if the range is a datatype. Even an unknown one has its own literals. */
  readonly datatype: TermId | undefined;
  readonly slots: readonly Slot[];
}

export interface Identity {
  readonly kind: 'same' | 'different';
  readonly slots: readonly Slot[];
}

export type NormalAtom = AtomPattern | Call | RangeTest | Identity;

/**
 * A rule in which every individual of a match stands in a tuple. So a match is new exactly if one of its tuples is,
 * also after a merge or an update: names have become variables with a class of one member, equal variables share a
 * slot, and a variable that no tuple binds is a member of `owl:Thing`.
 */
export interface NormalRule {
  readonly source: Axiom & Rule;
  readonly slotCount: number;
  readonly variables: ReadonlyMap<TermId, Slot>;
  readonly literals: ReadonlyMap<Slot, TermId>;
  readonly patterns: readonly AtomPattern[];
  readonly tests: readonly (Call | RangeTest)[];
  readonly differences: readonly Identity[];
  readonly head: readonly NormalAtom[];
  /** The slots that only a built-in binds. */
  readonly computed: ReadonlySet<Slot>;
  /** Whether the head states such a value. */
  readonly invents: boolean;
}

export function normalForm(rule: CompiledRule, relations: Relations, terms: Dictionary): NormalRule {
  const { source, predicates, nominals } = rule;
  const { slotOf, slotCount, variables } = slotsOf(source);
  const member = (atom: Atom, filler: ClassExpression, slot: Slot): AtomPattern => ({
    kind: 'tuple',
    relation: relations.of({ atom, filler }),
    slots: [slot, 0],
  });
  const normalize = (atom: RuleAtom): NormalAtom => {
    const slots = atom.args.map(slotOf);
    const predicate = predicates.get(atom) as number;
    const filler = classOfAtom(source, atom);
    if (filler) return member(predicate, filler, slots[0]);
    if (atom.type === 'DataRangeAtom')
      return {
        kind: 'range',
        atom: predicate,
        datatype: atom.filler.type === 'Datatype' ? atom.filler.iri : undefined,
        slots,
      };
    if (atom.type === 'BuiltInAtom') {
      const name = terms.value(atom.builtIn).slice(SWRLB.length);
      return { kind: 'call', name, signature: SIGNATURES.get(name) as Signature, slots };
    }
    if (!('property' in atom)) return { kind: atom.type === 'SameIndividualAtom' ? 'same' : 'different', slots };
    const isData = atom.type === 'DataPropertyAtom';
    const relation = relations.of({
      role: predicate & ~1,
      property: isData ? atom.property : atom.property.iri,
      isData,
    });
    return { kind: 'tuple', relation, slots: predicate & 1 ? [slots[1], slots[0]] : [slots[0], slots[1]] };
  };

  const body = source.body.map(normalize);
  const head = source.head.map(normalize);
  const patterns = body.filter((atom) => atom.kind === 'tuple');
  for (const [name, atom] of nominals)
    patterns.push(member(atom, { type: 'OneOf', individuals: [name] }, slotOf(name)));
  const bound = new Set(patterns.flatMap(({ slots }) => slots));
  const identities = body.filter((atom): atom is Identity => atom.kind === 'same' || atom.kind === 'different');
  for (const slot of new Set(identities.flatMap(({ slots }) => slots)))
    if (!bound.has(slot)) patterns.push(member(TOP, THING, slot));
  if (patterns.length === 0) patterns.push(member(TOP, THING, slotCount));

  const constants = constantsOf(source).filter((term) => !nominals.has(term));
  const literals = new Map(constants.map((term) => [slotOf(term), term]));
  const tests = body.filter((atom) => atom.kind === 'call' || atom.kind === 'range');
  const computed = new Set(
    tests.flatMap(({ slots }) => slots).filter((slot) => !bound.has(slot) && !literals.has(slot)),
  );
  return {
    source,
    slotCount: slotCount + 1,
    variables,
    literals,
    patterns,
    tests,
    differences: identities.filter(({ kind }) => kind === 'different'),
    head,
    computed,
    invents: head.some(({ kind, slots }) => kind === 'tuple' && computed.has(slots[1])),
  };
}

function slotsOf(rule: Rule): Pick<NormalRule, 'slotCount' | 'variables'> & { slotOf(argument: Argument): Slot } {
  const keyOf = (argument: Argument): number => (isVariable(argument) ? ~argument.variable : argument);
  const keys = new Set(atomsOf(rule).flatMap(({ args }) => args.map(keyOf)));
  const slots = new Map([...keys].map((key, at) => [key, at + 1]));
  const slotOf = (argument: Argument): Slot => slots.get(keyOf(argument)) as Slot;
  for (const { args } of rule.body.filter(({ type }) => type === 'SameIndividualAtom')) {
    const [kept, lost] = args.map(slotOf);
    for (const [key, slot] of slots) if (slot === lost) slots.set(key, kept);
  }
  const variables = [...slots].flatMap(([key, slot]) => (key < 0 ? [[~key as TermId, slot] as const] : []));
  return { slotOf, slotCount: keys.size + 1, variables: new Map(variables) };
}
