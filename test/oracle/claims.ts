import type { Statement } from '../../src/owl/axioms.js';
import type { TermId } from '../../src/rdf/term-id.js';
import { OWL } from '../../src/rdf/vocabulary.js';
import { named } from './expression-source.js';

export const subClass = (sub: TermId, sup: TermId): Statement => ({
  type: 'SubClassOf',
  sub: named(sub),
  sup: named(sup),
});

export const subProperty = (sub: TermId, sup: TermId): Statement => ({
  type: 'SubPropertyOf',
  chain: [{ iri: sub, inverse: false }],
  sup: { iri: sup, inverse: false },
});

export const subDataProperty = (sub: TermId, sup: TermId): Statement => ({ type: 'SubDataPropertyOf', sub, sup });

export const instance = (individual: TermId, type: TermId): Statement => ({
  type: 'ClassAssertion',
  individual,
  filler: named(type),
});

export const link = (subject: TermId, property: TermId, object: TermId): Statement => ({
  type: 'PropertyAssertion',
  subject,
  property,
  object,
});

/** Follows from an ontology exactly if that is inconsistent. */
export const CONTRADICTION = subClass(OWL.Thing, OWL.Nothing);
