import type { TermId } from '../rdf/term-id.js';
import type { ClassExpression, DataRange, PropertyExpression } from './expressions.js';

/** A variable, an individual's name or a literal. */
export type Argument = { readonly variable: TermId } | TermId;

export type RuleAtom = { readonly args: readonly Argument[] } & (
  | { readonly type: 'ClassAtom'; readonly filler: ClassExpression }
  | { readonly type: 'DataRangeAtom'; readonly filler: DataRange }
  | { readonly type: 'ObjectPropertyAtom'; readonly property: PropertyExpression }
  | { readonly type: 'DataPropertyAtom'; readonly property: TermId }
  | { readonly type: 'SameIndividualAtom' }
  | { readonly type: 'DifferentIndividualsAtom' }
  | { readonly type: 'BuiltInAtom'; readonly builtIn: TermId }
);

/** A DL-safe rule: its variables range over the individuals of the data. An empty head is a contradiction. */
export interface Rule {
  readonly type: 'Rule';
  /** Its IRI or its label. */
  readonly name?: TermId;
  readonly body: readonly RuleAtom[];
  readonly head: readonly RuleAtom[];
  /** Hears of each match that is used: the name or the literal for each variable. */
  readonly onMatch?: (bindings: ReadonlyMap<TermId, TermId>) => void;
}

export const atomsOf = ({ body, head }: Rule): RuleAtom[] => [...body, ...head];

export const isVariable = (argument: Argument): argument is Exclude<Argument, TermId> => typeof argument === 'object';

/** The class that an atom puts its first argument in. A premise with a given literal is one: it holds by cases too. */
export function classOfAtom({ body }: Rule, atom: RuleAtom): ClassExpression | undefined {
  if (atom.type === 'ClassAtom') return atom.filler;
  const value = atom.args[1];
  if (atom.type !== 'DataPropertyAtom' || isVariable(value) || !body.includes(atom)) return undefined;
  return { type: 'DataHasValue', property: atom.property, value };
}
