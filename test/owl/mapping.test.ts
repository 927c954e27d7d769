import { describe, expect, test } from 'vitest';
import { only, read, restriction, some } from './turtle.js';

const below = (expression: string) => `:A rdfs:subClassOf ${expression} .`;
const facets = (base: string, list: string) => `[ owl:onDatatype ${base} ; owl:withRestrictions ( ${list} ) ]`;

describe('class expressions', () => {
  test.each([
    ['[ owl:intersectionOf ( :B [ owl:complementOf :C ] ) ]', ':B and (not :C)'],
    ['[ owl:unionOf ( :B :C ) ]', ':B or :C'],
    ['[ owl:unionOf ( :B ) ]', ':B'],
    ['[ owl:unionOf () ]', 'owl:Nothing'],
    ['[ owl:intersectionOf () ]', 'owl:Thing'],
    ['[ owl:oneOf () ]', 'owl:Nothing'],
    ['[ owl:oneOf ( :a :b ) ]', '{:a, :b}'],
    ['rdfs:Resource', 'owl:Thing'],
    [some('[ owl:inverseOf :p ]', ':B'), 'inverse :p some :B'],
    [some('[ owl:inverseOf [ owl:inverseOf :p ] ]', ':B'), ':p some :B'],
    [only(':p', some(':q', ':B')), ':p only (:q some :B)'],
    [restriction(':p', 'owl:hasValue :a'), ':p value :a'],
    [restriction(':p', 'owl:hasValue "a"'), ':p value "a"'],
    [restriction(':p', 'owl:hasSelf true'), ':p Self'],
    [restriction(':p', 'owl:cardinality "2"'), ':p exactly 2 owl:Thing'],
    [restriction(':p', 'owl:minCardinality "+02"^^xsd:int'), ':p min 2 owl:Thing'],
    [restriction(':p', 'owl:maxCardinality 2.0'), ':p max 2 owl:Thing'],
    [restriction(':p', 'owl:maxQualifiedCardinality 1 ; owl:onClass :B'), ':p max 1 :B'],
    [restriction(':p', 'owl:qualifiedCardinality 1 ; owl:onDataRange xsd:int'), ':p exactly 1 xsd:int'],
    [restriction(':p', 'owl:minCardinality 1 ; owl:maxCardinality 3'), '(:p min 1 owl:Thing) and (:p max 3 owl:Thing)'],
    ['[ owl:unionOf ( :B :C ) ; owl:complementOf :D ]', '(:B or :C) and (not :D)'],
    [some(':p', '[ a owl:DataRange ; owl:oneOf ( "a" "b" ) ]'), ':p some {"a", "b"}'],
    [
      some(':p', '[ owl:unionOf ( xsd:int [ owl:datatypeComplementOf xsd:long ] ) ]'),
      ':p some (xsd:int or (not xsd:long))',
    ],
    [
      some(':p', facets('xsd:string', '[ xsd:minInclusive "a" ] [ xsd:pattern "b" ]')),
      ':p some xsd:string[>= "a", pattern "b"]',
    ],
    [some(':p', '[ owl:unionOf ( :B xsd:int ) ]'), '(:p some :B) or (:p some xsd:int)'],
  ])('%s is %s', async (turtle, manchester) => {
    const { axioms, assertions, warnings } = await read(below(turtle));
    expect({ axioms, assertions, warnings }).toEqual({
      axioms: [`:A SubClassOf: ${manchester}`],
      assertions: [],
      warnings: [],
    });
  });

  test('a named class is equivalent to each of its own constructors', async () => {
    const { axioms } = await read(
      ':A owl:unionOf ( :B :C ) ; owl:oneOf ( :a ) ; owl:onProperty :p ; owl:hasValue :a .',
    );
    expect(axioms).toEqual([':A EquivalentTo: :B or :C', ':A EquivalentTo: {:a}', ':A EquivalentTo: :p value :a']);
  });

  test('an expression that no axiom uses says nothing, but its names exist', async () => {
    const { axioms, assertions, names, ontology } = await read('[] owl:unionOf ( :B :C ) ; rdfs:comment "spare" .');
    expect([axioms, assertions, names(ontology.signature.classes)]).toEqual([[], [], [':B', ':C']]);
  });

  test('an axiom has its main row first, then those of its parts', async () => {
    const { ontology, rows } = await read(below(some(':p', '[ owl:complementOf :B ]')));
    expect(rows(ontology.axioms[0].rows)).toEqual([
      ':A rdfs:subClassOf _',
      '_ owl:onProperty :p',
      '_ owl:someValuesFrom _',
      '_ owl:complementOf :B',
    ]);
  });

  test('triples that are repeated, or spread over graphs, are read once and together', async () => {
    const { axioms } = await read(`
      :g { :A rdfs:subClassOf _:u . _:u owl:unionOf _:l . _:l rdf:first :B }
      :h { :A rdfs:subClassOf _:u . _:u owl:unionOf _:l . _:l rdf:first :B ; rdf:rest ( :C ) }`);
    expect(axioms).toEqual([':A SubClassOf: :B or :C']);
  });
});

describe('axioms', () => {
  test.each([
    [':A owl:equivalentClass :B .', ':A EquivalentTo: :B'],
    ['owl:Thing rdfs:subClassOf owl:Nothing .', 'owl:Thing SubClassOf: owl:Nothing'],
    [':A owl:disjointWith :B .', ':A DisjointWith: :B'],
    ['[] a owl:AllDisjointClasses ; owl:members ( :A :B :C ) .', 'DisjointClasses: :A, :B, :C'],
    [':A owl:disjointUnionOf ( :B :C ) .', ':A DisjointUnionOf: :B, :C'],
    [':p owl:propertyChainAxiom ( :q [ owl:inverseOf :r ] ) .', ':p SubPropertyChain: :q o inverse :r'],
    [':p rdfs:subPropertyOf [ owl:inverseOf :q ] .', ':p SubPropertyOf: inverse :q'],
    [':p owl:inverseOf :q .', ':p InverseOf: :q'],
    ['[] owl:inverseOf :p, :q .', 'inverse :p InverseOf: :q'],
    [':p owl:equivalentProperty :q ; a owl:DatatypeProperty .', ':p EquivalentTo: :q'],
    [':p owl:propertyDisjointWith :q ; a owl:ObjectProperty .', ':p DisjointWith: :q'],
    [
      '[] a owl:AllDisjointProperties ; owl:members ( :p :q :r ) . :r a owl:DatatypeProperty .',
      'DisjointProperties: :p, :q, :r',
    ],
    [':p a owl:AsymmetricProperty .', ':p Characteristics: Asymmetric'],
    [':p a owl:FunctionalProperty, owl:DatatypeProperty .', ':p Characteristics: Functional'],
    [':p rdfs:range :A .', ':p Range: :A'],
    [':p rdfs:subPropertyOf owl:topObjectProperty .', ':p SubPropertyOf: owl:topObjectProperty'],
    [`:a a ${some(':p', ':B')} .`, ':a Types: :p some :B'],
    [':a a rdfs:Resource .', ':a Types: owl:Thing'],
    ['[] a owl:AllDifferent ; owl:distinctMembers ( :a :b :c ) .', 'DifferentIndividuals: :a, :b, :c'],
    ['[] a owl:AllDifferent ; owl:members ( :a :b ) .', ':a DifferentFrom: :b'],
    [
      '[] a owl:NegativePropertyAssertion ; owl:sourceIndividual :a ; owl:assertionProperty :p ; owl:targetValue "b" .',
      ':a Facts: not :p "b"',
    ],
    [
      '[] owl:sourceIndividual :a ; owl:assertionProperty [ owl:inverseOf :p ] ; owl:targetIndividual :b .',
      ':b Facts: not :p :a',
    ],
  ])('%s is %s', async (turtle, manchester) => {
    const { axioms, assertions, warnings } = await read(turtle);
    expect({ axioms, assertions, warnings }).toEqual({ axioms: [manchester], assertions: [], warnings: [] });
  });
});

describe('datatype definitions', () => {
  test('a defined datatype is replaced by its range, through other names', async () => {
    const { axioms, warnings } = await read(`
      :Code owl:equivalentClass :Alias . :Alias owl:equivalentClass :Code .
      :Code owl:equivalentClass ${facets('xsd:string', '[ xsd:pattern "a" ]')} .
      :p rdfs:range ${facets(':Alias', '[ xsd:pattern "b" ]')} .`);
    expect(axioms).toContain(':p Range: xsd:string[pattern "a", pattern "b"]');
    expect(warnings).toEqual([]);
  });

  test('a literal that carries a defined datatype is inside it', async () => {
    const { axioms } = await read(
      ':Age a rdfs:Datatype ; owl:equivalentClass xsd:int . :p rdfs:range :Age . :a :p "1"^^:Age .',
    );
    expect(axioms).toContain(':p Range: xsd:int or :Age');
  });

  test('a second definition is named as left out', async () => {
    const { warnings } = await read(':T owl:equivalentClass xsd:int, xsd:long .');
    expect(warnings).toEqual([expect.stringMatching(/^incomplete: :T owl:equivalentClass xsd:long/)]);
  });
});

describe('facts', () => {
  test('data stays in rows, lists included', async () => {
    const { axioms, assertions } = await read(':a a :A, owl:NamedIndividual ; owl:sameAs :b ; :p ( "x" ) .');
    expect(axioms).toEqual([]);
    expect(assertions.toSorted()).toEqual([
      ':a :p _',
      ':a owl:sameAs :b',
      ':a rdf:type :A',
      ':a rdf:type owl:NamedIndividual',
      '_ rdf:first "x"',
      '_ rdf:rest rdf:nil',
    ]);
  });

  test('headers and annotations of axioms make no individuals', async () => {
    const { assertions, annotations } = await read(`
      :o a owl:Ontology ; owl:versionIRI :v ; :title "O" .
      :p owl:propertyChainAxiom ( :q :r ) .
      _:x a owl:Axiom ; owl:annotatedSource :p ; owl:annotatedProperty owl:propertyChainAxiom ; owl:annotatedTarget ( :q :r ) ; :by :me .
      [] a owl:Annotation ; owl:annotatedSource _:x ; owl:annotatedProperty :by ; owl:annotatedTarget :me ; :on "Monday" .`);
    expect(assertions).toEqual([]);
    expect(annotations).toEqual([':o :title "O"', '_ :by :me', '_ :on "Monday"']);
  });

  test('a facet outside a datatype restriction is data, as is the rest about its subject', async () => {
    expect((await read(':a a :A ; xsd:length 5 .')).assertions).toEqual([':a rdf:type :A', ':a xsd:length 5']);
  });

  test('a name may be a class, a property and an individual', async () => {
    const { ontology, names, assertions } = await read(':A a owl:Class, :A ; :A :A .');
    expect([names(ontology.signature.classes), names(ontology.signature.objectProperties)]).toEqual([[':A'], [':A']]);
    expect(assertions).toEqual([':A rdf:type :A', ':A :A :A']);
  });

  test('declarations are facts once rdfs:Class is put below a class of the user', async () => {
    expect((await read(':Kind owl:equivalentClass rdfs:Class . :A a rdfs:Class .')).assertions).toEqual([
      ':A rdf:type rdfs:Class',
    ]);
    expect((await read(':Kind rdfs:subClassOf rdfs:Class . :A a rdfs:Class .')).assertions).toEqual([]);
  });
});
