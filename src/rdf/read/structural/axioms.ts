// Axioms, by table 1 and section 2.3 of "OWL 2 Mapping to RDF Graphs".

import { OxowlError } from '../../../base/errors.js';
import { DEFAULT_GRAPH, type TermId, TermKind } from '../../term-id.js';
import { OWL, RDF, RDFS } from '../../vocabulary.js';
import type { Constructor } from './expressions.js';
import { type Item, type Signature, type Slot, typed, typedAll } from './items.js';
import type { Triples } from './triples.js';

const AXIOM: Item = { sort: 'axiom', id: DEFAULT_GRAPH };

export function axiom(
  signature: Signature | undefined,
  state: (out: Triples, items: readonly Item[], annotations: readonly Item[]) => void,
): Constructor {
  return {
    signature,
    isAnnotated: true,
    map(out, items, annotations) {
      state(out, items, annotations);
      return AXIOM;
    },
  };
}

const link = (subject: Slot, predicate: TermId, object: Slot) =>
  axiom([subject, object], (out, [a, b], annotations) => out.state(out.of(a), predicate, out.of(b), annotations));

const characteristic = (slot: Slot, type: TermId) =>
  axiom([slot], (out, [property], annotations) => out.state(out.of(property), RDF.type, type, annotations));

// The OWL API writes these with a single member when the others were the same, so one is let through.
const equivalence = (slot: Slot, predicate: TermId) =>
  axiom([`${slot}+`], (out, items, annotations) => {
    const nodes = items.map((item) => out.of(item));
    for (let i = 1; i < nodes.length; i++) out.state(nodes[i - 1], predicate, nodes[i], annotations);
  });

const disjointness = (slot: Slot, predicate: TermId, groupType: TermId) =>
  axiom([`${slot}+`], (out, items, annotations) => {
    if (items.length === 2) out.state(out.of(items[0]), predicate, out.of(items[1]), annotations);
    else if (items.length > 2) out.annotate(out.node(groupType, [OWL.members, out.listOf(items)]), annotations);
  });

const assertion = (property: Slot, subject: Slot, value: Slot) =>
  axiom([property, subject, value], (out, [{ id, isInverse }, a, b], annotations) => {
    out.state((isInverse ? b : a).id, id, (isInverse ? a : b).id, annotations);
  });

const negativeAssertion = (slot: Slot, target: TermId, value: Slot) =>
  axiom([slot, 'individual', value], (out, [property, a, b], annotations) => {
    const node = out.node(
      OWL.NegativePropertyAssertion,
      [OWL.sourceIndividual, a.id],
      [OWL.assertionProperty, out.of(property)],
      [target, b.id],
    );
    out.annotate(node, annotations);
  });

/** Functional syntax tells object from data properties by two lists, and OWL/XML by their elements. */
function hasKey(out: Triples, items: readonly Item[], annotations: readonly Item[]): void {
  const [subject, ...lists] = items;
  let flat = [...items];
  if (lists.some(({ sort }) => sort === 'list in parentheses' || sort === 'IRI')) {
    if (lists.length !== 2 || lists.some(({ sort }) => sort !== 'list in parentheses')) {
      throw new OxowlError('syntax', 'HasKey takes a class, (object properties) and (data properties)');
    }
    const properties = lists.map(({ parts = [] }, i) =>
      parts.map((part) => typed('HasKey', i === 0 ? 'object' : 'data', part)),
    );
    flat = [subject, ...properties.flat()];
  }
  const checked = typedAll('HasKey', ['class', 'key*'], flat);
  for (const item of checked) out.use(item);
  out.state(checked[0].id, OWL.hasKey, out.listOf(checked.slice(1)), annotations);
}

export const AXIOMS: Readonly<Record<string, Constructor>> = {
  Declaration: axiom(['entity'], (out, [entity], annotations) => {
    if (entity.isInverse || out.terms.kind(entity.id) !== TermKind.Iri) {
      throw new OxowlError('syntax', 'only a name can be declared');
    }
    out.declare(entity, annotations);
  }),

  SubClassOf: link('class', RDFS.subClassOf, 'class'),
  EquivalentClasses: equivalence('class', OWL.equivalentClass),
  DisjointClasses: disjointness('class', OWL.disjointWith, OWL.AllDisjointClasses),
  DisjointUnion: axiom(['class', 'class+'], (out, items, annotations) => {
    out.state(items[0].id, OWL.disjointUnionOf, out.listOf(items.slice(1)), annotations);
  }),

  SubObjectPropertyOf: axiom(['objectOrChain', 'object'], (out, [sub, sup], annotations) => {
    if (sub.sort === 'property chain') out.state(out.of(sup), OWL.propertyChainAxiom, sub.id, annotations);
    else out.state(out.of(sub), RDFS.subPropertyOf, out.of(sup), annotations);
  }),
  EquivalentObjectProperties: equivalence('object', OWL.equivalentProperty),
  DisjointObjectProperties: disjointness('object', OWL.propertyDisjointWith, OWL.AllDisjointProperties),
  ObjectPropertyDomain: link('object', RDFS.domain, 'class'),
  ObjectPropertyRange: link('object', RDFS.range, 'class'),
  // A blank subject of owl:inverseOf reads as an expression, so Inverse(P⁻, Q) is stated as Inverse(P, Q⁻), which says the same.
  InverseObjectProperties: axiom(['object', 'object'], (out, [a, b], annotations) => {
    out.state(a.id, OWL.inverseOf, out.of(a.isInverse ? { ...b, isInverse: !b.isInverse } : b), annotations);
  }),
  FunctionalObjectProperty: characteristic('object', OWL.FunctionalProperty),
  InverseFunctionalObjectProperty: characteristic('object', OWL.InverseFunctionalProperty),
  ReflexiveObjectProperty: characteristic('object', OWL.ReflexiveProperty),
  IrreflexiveObjectProperty: characteristic('object', OWL.IrreflexiveProperty),
  SymmetricObjectProperty: characteristic('object', OWL.SymmetricProperty),
  AsymmetricObjectProperty: characteristic('object', OWL.AsymmetricProperty),
  TransitiveObjectProperty: characteristic('object', OWL.TransitiveProperty),

  SubDataPropertyOf: link('data', RDFS.subPropertyOf, 'data'),
  EquivalentDataProperties: equivalence('data', OWL.equivalentProperty),
  DisjointDataProperties: disjointness('data', OWL.propertyDisjointWith, OWL.AllDisjointProperties),
  DataPropertyDomain: link('data', RDFS.domain, 'class'),
  DataPropertyRange: link('data', RDFS.range, 'range'),
  FunctionalDataProperty: characteristic('data', OWL.FunctionalProperty),
  DatatypeDefinition: link('range', OWL.equivalentClass, 'range'),
  HasKey: axiom(undefined, hasKey),

  SameIndividual: equivalence('individual', OWL.sameAs),
  DifferentIndividuals: disjointness('individual', OWL.differentFrom, OWL.AllDifferent),
  ClassAssertion: axiom(['class', 'individual'], (out, [type, individual], annotations) => {
    out.state(individual.id, RDF.type, type.id, annotations);
  }),
  ObjectPropertyAssertion: assertion('object', 'individual', 'individual'),
  DataPropertyAssertion: assertion('data', 'individual', 'literal'),
  NegativeObjectPropertyAssertion: negativeAssertion('object', OWL.targetIndividual, 'individual'),
  NegativeDataPropertyAssertion: negativeAssertion('data', OWL.targetValue, 'literal'),

  AnnotationAssertion: assertion('annotationProperty', 'subject', 'value'),
  SubAnnotationPropertyOf: link('annotationProperty', RDFS.subPropertyOf, 'annotationProperty'),
  AnnotationPropertyDomain: link('annotationProperty', RDFS.domain, 'iri'),
  AnnotationPropertyRange: link('annotationProperty', RDFS.range, 'iri'),
};
