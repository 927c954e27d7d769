import { expect, test } from 'vitest';
import { Dataset } from '../../src/rdf/dataset.js';
import { Effort } from '../../src/reasoner/effort.js';

function setUp() {
  const dataset = new Dataset();
  const [own, helper] = [dataset.terms.iri('urn:example:A'), dataset.terms.helper()];
  return { effort: new Effort(dataset), own, helper };
}

test('a timeout report has no helper name as its subject', () => {
  const { effort, own, helper } = setUp();
  effort.topic = { kind: 'class', name: own };
  expect(effort.subject).toBe('the class <urn:example:A>');
  effort.topic = { kind: 'class', name: helper };
  expect(effort.subject).toBeUndefined();
});

test('a timeout report lists no axiom with a helper class, property or individual', () => {
  const { effort, own, helper } = setUp();
  const sub = { type: 'Class', iri: own };
  const superclasses = [
    { type: 'Class', iri: helper },
    { type: 'Some', property: { iri: helper, inverse: false }, filler: sub },
    { type: 'OneOf', individuals: [helper] },
    { type: 'Not', operand: sub },
  ];
  effort.charge(superclasses.map((sup) => ({ type: 'SubClassOf', sub, sup, rows: [] })));
  expect(effort.axioms).toEqual(['<urn:example:A> SubClassOf: not <urn:example:A>']);
});
