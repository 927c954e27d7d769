import { SWRL } from '../../vocabulary.js';

// SWRL rules as the OWL API writes them, in SWRL's own RDF vocabulary.

import type { TermId } from '../../term-id.js';
import { RDF } from '../../vocabulary.js';
import { axiom } from './axioms.js';
import type { Constructor } from './expressions.js';
import type { Slot, Sort } from './items.js';
import type { Pair, Triples } from './triples.js';

const swrl = (out: Triples, name: string): TermId => out.terms.iri(SWRL + name);

/** `positions` gives the property for each argument. */
function atom(type: string, positions: Readonly<Record<string, Slot>>): Constructor {
  const names = Object.keys(positions);
  return {
    signature: Object.values(positions),
    map(out, items) {
      const pairs = items.map((item, index): Pair => [swrl(out, names[index]), out.of(item)]);
      return { sort: 'atom', id: out.node(swrl(out, type), ...pairs) };
    },
  };
}

function atoms(sort: Sort): Constructor {
  return {
    signature: ['atom*'],
    map: (out, items) => ({
      sort,
      id: out.list(
        items.map(({ id }) => id),
        swrl(out, 'AtomList'),
      ),
    }),
  };
}

const TWO_INDIVIDUALS = { argument1: 'individualTerm', argument2: 'individualTerm' } as const;

export const RULES: Readonly<Record<string, Constructor>> = {
  DLSafeRule: axiom(['body', 'head'], (out, [body, head], annotations) => {
    out.annotate(out.node(swrl(out, 'Imp'), [swrl(out, 'body'), body.id], [swrl(out, 'head'), head.id]), annotations);
  }),
  Body: atoms('rule body'),
  Head: atoms('rule head'),
  Variable: {
    signature: ['iri'],
    map(out, [{ id }]) {
      out.add(id, RDF.type, swrl(out, 'Variable'));
      return { sort: 'variable', id };
    },
  },
  ClassAtom: atom('ClassAtom', { classPredicate: 'class', argument1: 'individualTerm' }),
  DataRangeAtom: atom('DataRangeAtom', { dataRange: 'range', argument1: 'dataTerm' }),
  ObjectPropertyAtom: atom('IndividualPropertyAtom', { propertyPredicate: 'object', ...TWO_INDIVIDUALS }),
  DataPropertyAtom: atom('DatavaluedPropertyAtom', {
    propertyPredicate: 'data',
    argument1: 'individualTerm',
    argument2: 'dataTerm',
  }),
  SameIndividualAtom: atom('SameIndividualAtom', TWO_INDIVIDUALS),
  DifferentIndividualsAtom: atom('DifferentIndividualsAtom', TWO_INDIVIDUALS),
  BuiltInAtom: {
    signature: ['iri', 'dataTerm*'],
    map(out, [builtIn, ...values]) {
      const list = out.listOf(values);
      const id = out.node(swrl(out, 'BuiltinAtom'), [swrl(out, 'builtin'), builtIn.id], [swrl(out, 'arguments'), list]);
      return { sort: 'atom', id };
    },
  },
};
