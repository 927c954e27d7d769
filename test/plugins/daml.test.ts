import { expect, test } from 'vitest';
import { read } from '../owl/turtle.js';

const readDaml = (turtle: string, date = '2001/03') =>
  read(
    `@prefix d: <http://www.daml.org/${date}/daml+oil#> . @prefix old: <http://www.w3.org/2000/10/XMLSchema#> . ${turtle}`,
  );

test.each([
  [':A d:sameClassAs [ a d:Restriction ; d:onProperty :p ; d:toClass :B ] .', ':A EquivalentTo: :p only :B'],
  [':A d:subClassOf [ d:onProperty :p ; d:hasClass old:integer ] .', ':A SubClassOf: :p some xsd:integer'],
  [':A rdfs:subClassOf [ d:onProperty :p ; d:minCardinalityQ "2" ; d:hasClassQ :B ] .', ':A SubClassOf: :p min 2 :B'],
  [
    ':A rdfs:subClassOf [ d:onProperty :p ; d:cardinalityQ "2" ; d:hasClassQ old:int ] .',
    ':A SubClassOf: :p exactly 2 xsd:int',
  ],
  [
    ':A d:unionOf [ a d:List ; d:first :B ; d:rest [ d:first d:Nothing ; d:rest d:nil ] ] .',
    ':A EquivalentTo: :B or owl:Nothing',
  ],
  ['[] a d:Disjoint ; d:first :A ; d:rest ( :B :C ) .', 'DisjointClasses: :A, :B, :C'],
  ['d:Thing rdfs:subClassOf :A .', 'owl:Thing SubClassOf: :A'],
  [':p a d:UniqueProperty, d:ObjectProperty .', ':p Characteristics: Functional'],
  [':p a d:UnambiguousProperty, d:DatatypeProperty .', ':p Characteristics: InverseFunctional'],
  [':p d:samePropertyAs :q ; a d:ObjectProperty .', ':p EquivalentTo: :q'],
  [':a d:differentIndividualFrom :b .', ':a DifferentFrom: :b'],
  [':a :age "7"^^old:integer .', ':a Facts: :age 7'],
  [':A a d:Class ; d:equivalentTo :B .', ':A EquivalentTo: :B'],
  [':p a d:ObjectProperty ; d:equivalentTo :q .', ':p EquivalentTo: :q'],
  [':a d:equivalentTo :b .', ':a SameAs: :b'],
])('%s is %s', async (turtle, manchester) => {
  for (const date of ['2001/03', '2000/12']) {
    const { axioms, assertions, warnings } = await readDaml(turtle, date);
    expect({ axioms, assertions, warnings }).toEqual({ axioms: [manchester], assertions: [], warnings: [] });
  }
});

test('an axiom traces back to the statement as it was written, and nothing is added to the dataset', async () => {
  const { ontology, rows } = await readDaml(':A d:sameClassAs :B .');
  expect(rows(ontology.axioms[0].rows)).toEqual([':A d:sameClassAs :B']);
  expect(ontology.dataset.quads.size).toBe(1);
});

test('a term that OWL lacks is named', async () => {
  expect((await readDaml(':a d:item :b .')).warnings).toEqual([expect.stringMatching(/^incomplete: .*d:item/)]);
});
