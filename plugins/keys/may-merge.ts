import type { Statement } from '../../src/owl/axioms.js';
import { forEachPart } from '../../src/owl/parts.js';

const MERGING_EXPRESSIONS = new Set(['OneOf', 'HasValue', 'Min', 'Max', 'Exact']);

/** Whether an axiom that is no key may make two names equal without saying so. */
export function mayMerge(axiom: Statement): boolean {
  let found = axiom.type === 'Characteristic' && axiom.characteristic.endsWith('Functional');
  found ||= axiom.type === 'Rule' && axiom.head.some(({ type }) => type === 'SameIndividualAtom');
  found ||= axiom.type === 'Rule' && axiom.body.some(({ type }) => type === 'DifferentIndividualsAtom');
  forEachPart(axiom, ({ type }) => {
    found ||= MERGING_EXPRESSIONS.has(type);
  });
  return found;
}
