import { expect, test } from 'vitest';
import { inferred, open, PREFIXES } from '../library/turtle.js';

const DATA = ':a :knows :b ; rdfs:label "a" ; rdf:value "one" ; :day "the last Friday" .';

test.each([
  ['owl:topObjectProperty rdfs:range owl:Nothing', 'inconsistent'],
  ['owl:topObjectProperty rdfs:domain owl:Nothing', 'inconsistent'],
  ['rdfs:label rdfs:domain owl:Nothing', 'inconsistent'],
  ['rdf:value rdfs:range xsd:integer', 'inconsistent'],
  ['owl:topDataProperty rdfs:range xsd:boolean', 'unknown'],
  ['owl:topDataProperty rdfs:range :C', 'unknown'],
  ['owl:topDataProperty a owl:IrreflexiveProperty', 'unknown'],
  ['owl:topObjectProperty rdfs:subPropertyOf owl:bottomDataProperty', 'unknown'],
  ['owl:sameAs rdfs:domain owl:Nothing', 'unknown'],
  ['owl:sameAs owl:propertyDisjointWith owl:sameAs', 'unknown'],
  ['xsd:int rdfs:subClassOf xsd:string', 'unknown'],
  ['xsd:int owl:disjointWith xsd:decimal', 'unknown'],
  ['rdf:List owl:disjointWith rdf:Bag', 'unknown'],
  ['owl:NamedIndividual rdfs:subClassOf rdf:List', 'unknown'],
  [':day rdfs:range xsd:gDay', 'unknown'],
  [':day rdfs:subPropertyOf :when . :when rdfs:range xsd:gDay', 'unknown'],
  [':due rdfs:range xsd:gDay, xsd:integer', 'unknown'],
  [':due rdfs:range xsd:gDay . :a :due "---01"^^xsd:gDay', 'consistent'],
  ['owl:topObjectProperty rdfs:domain owl:Thing . owl:topDataProperty rdfs:range rdfs:Literal', 'consistent'],
  ['xsd:int rdfs:subClassOf xsd:long ; owl:disjointWith xsd:string', 'consistent'],
  ['rdf:Bag rdfs:subClassOf rdfs:Container . rdf:subject rdfs:domain rdf:Statement', 'consistent'],
])('with %s, the input is %s', async (axioms, answer) => {
  expect((await (await open(`${axioms} . ${DATA}`)).check()).answer).toBe(answer);
});

test('a domain of the top property holds of everything', async () => {
  expect(await inferred('owl:topObjectProperty rdfs:domain :C . :a :knows :b .')).toEqual(
    expect.arrayContaining([':a a :C', ':b a :C', 'owl:Thing rdfs:subClassOf :C']),
  );
});

test('a value that an update adds is checked against a range of an unknown datatype', async () => {
  const kb = await open(':due a owl:DatatypeProperty ; rdfs:range xsd:gDay . :a :due "---01"^^xsd:gDay .');
  const insert = async (value: string) => (await kb.update(`${PREFIXES} INSERT DATA { :b :due ${value} }`)).complete;
  expect([await insert('"---02"^^xsd:gDay'), await insert('"---03"^^xsd:gDay'), await insert('"soon"')]).toEqual([
    true,
    true,
    false,
  ]);
});

test('the warning about a bad facet names each axiom', async () => {
  const early = (name: string) => `${name} owl:equivalentClass [ owl:onProperty :born ; owl:someValuesFrom
    [ owl:onDatatype xsd:date ; owl:withRestrictions ( [ xsd:maxInclusive 5 ] ) ] ] .`;
  const { warnings } = await (await open(early(':Early') + early(':Old'))).check();
  expect(warnings.map(({ message }) => /Early|Old/.exec(message)?.[0])).toEqual(['Early', 'Old']);
});
