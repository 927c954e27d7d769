import { counted } from '../../../src/base/wording.js';
import { renderBuiltIn, renderVariable } from '../../../src/owl/manchester.js';
import type { SchemaGraph } from '../../../src/owl/mapping/schema-graph.js';
import { Side } from '../../../src/owl/mapping/sorts.js';
import type { Argument } from '../../../src/owl/rules.js';
import { isVariable } from '../../../src/owl/rules.js';
import type { TermId } from '../../../src/rdf/term-id.js';
import { OWL, SWRLB } from '../../../src/rdf/vocabulary.js';
import { type Signature as BuiltInSignature, SIGNATURES } from '../built-ins/names.js';
import { demandedSide, ownSorts, sideOf } from './variable-sorts.js';
import type { WrittenAtom, WrittenRule } from './written-rules.js';

/** Why a rule cannot be applied, if it cannot. */
export function faultOf(graph: SchemaGraph, rule: WrittenRule): string | undefined {
  const { triples } = graph;
  const sorts = ownSorts(rule);
  const show = (argument: Argument): string =>
    isVariable(argument) ? renderVariable(triples.dataset, argument.variable) : triples.name(argument);
  const signatureOf = ({ predicate }: WrittenAtom): BuiltInSignature | undefined => {
    const iri = triples.terms.value(predicate);
    return iri.startsWith(SWRLB) ? SIGNATURES.get(iri.slice(SWRLB.length)) : undefined;
  };
  const nameOf = ({ predicate }: WrittenAtom): string => renderBuiltIn(triples.dataset, predicate);

  for (const atom of [...rule.body, ...rule.head]) {
    if (atom.type === 'BuiltInAtom') {
      const signature = signatureOf(atom);
      const { length } = atom.args;
      if (!signature) return `${nameOf(atom)} is no built-in that oxowl knows`;
      if (length < signature.least || length > signature.most)
        return `${nameOf(atom)} cannot take ${counted(length, 'argument')}`;
    }
    if (atom.predicate === OWL.topDataProperty) return 'owl:topDataProperty may only be a superproperty';
    for (const [position, argument] of atom.args.entries()) {
      const sides = sideOf(graph, sorts, argument) | demandedSide(atom, position);
      if (sides === Side.Both) return `${show(argument)} stands both for an individual and for a value`;
    }
  }

  const variablesIn = ({ args }: WrittenAtom): TermId[] => args.filter(isVariable).map(({ variable }) => variable);
  const isTest = ({ type }: WrittenAtom): boolean => type === 'BuiltInAtom' || type === 'DataRangeAtom';
  const bound = new Set(rule.body.filter((atom) => !isTest(atom)).flatMap(variablesIn));
  const isBound = (argument: Argument): boolean => !isVariable(argument) || bound.has(argument.variable);
  for (let size = -1; size < bound.size; ) {
    size = bound.size;
    for (const atom of rule.body) {
      if (atom.type === 'BuiltInAtom' && signatureOf(atom)?.canSolve(atom.args.map(isBound)))
        for (const variable of variablesIn(atom)) bound.add(variable);
    }
  }
  const unbound = [...rule.body, ...rule.head].flatMap(({ args }) => args).findLast((argument) => !isBound(argument));
  return unbound === undefined ? undefined : `nothing in its body binds ${show(unbound)}`;
}
