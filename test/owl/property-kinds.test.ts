import { describe, expect, test } from 'vitest';
import { ontologyOf, read, restriction, some } from './turtle.js';

const atLeast = (count: number) => `:A rdfs:subClassOf ${restriction(':p', `owl:minCardinality ${count}`)} .`;

describe('undeclared properties', () => {
  test.each([
    [':a :p "x" .', 'rdfs:Literal'],
    [':a :p :b .', 'owl:Thing'],
    [':p rdfs:range xsd:int .', 'rdfs:Literal'],
    [':q rdfs:subPropertyOf :p . :a :q "x" .', 'rdfs:Literal'],
    [':p rdfs:subPropertyOf :q . :q owl:equivalentProperty :r . :r a owl:DatatypeProperty .', 'rdfs:Literal'],
    [':q owl:inverseOf :p .', 'owl:Thing'],
    ['', 'owl:Thing'],
  ])('after %j a cardinality counts %s', async (turtle, filler) => {
    expect((await read(atLeast(1) + turtle)).axioms[0]).toBe(`:A SubClassOf: :p min 1 ${filler}`);
  });

  test('a property with both kinds of value has its axioms on both sides', async () => {
    const { types } = await read(':p rdfs:subPropertyOf :q . :q rdfs:domain :A . :a :p :b, "b" .');
    expect(types).toEqual(['SubPropertyOf', 'SubDataPropertyOf', 'Domain', 'DataDomain']);
  });

  test('a cardinality counts individuals and literals together', async () => {
    expect((await read(`${atLeast(2)} :a :p :b, "b" .`)).axioms).toEqual([
      ':A SubClassOf: (:p min 2 rdfs:Literal) or ((:p min 1 owl:Thing) and (:p min 1 rdfs:Literal)) or (:p min 2 owl:Thing)',
    ]);
  });

  test('a range binds only the values of its own kind', async () => {
    expect((await read(':p rdfs:range :A . :a :p "b" .')).types).toEqual(['Range']);
    expect((await read(':p rdfs:range rdfs:Literal . :a :p :b .')).types).toEqual(['DataRange']);
  });

  test('rdfs:Resource as a filler takes literals too', async () => {
    const { axioms } = await read(`:A rdfs:subClassOf ${some(':p', 'rdfs:Resource')} . :a :p "b" .`);
    expect(axioms).toEqual([':A SubClassOf: :p some rdfs:Literal']);
  });
});

test('a literal on an object property is kept and inherited, but not counted', async () => {
  const { types, axioms, assertions } = await read(`${atLeast(1)}
    :p a owl:ObjectProperty, owl:FunctionalProperty ; rdfs:subPropertyOf :q . :a :p "b", "c" .`);
  expect(types).toEqual(['SubClassOf', 'Characteristic', 'SubPropertyOf', 'SubDataPropertyOf']);
  expect(axioms[0]).toBe(':A SubClassOf: :p min 1 owl:Thing');
  expect(assertions).toHaveLength(2);
});

describe('annotation properties', () => {
  test('inclusions are axioms, while the rows stay annotations', async () => {
    const { types, annotations, assertions } = await read(
      ':p a owl:AnnotationProperty ; rdfs:subPropertyOf rdfs:label . :a :p "x" .',
    );
    expect([types, annotations, assertions]).toEqual([['SubPropertyOf', 'SubDataPropertyOf'], [':a :p "x"'], []]);
  });

  test('a domain above it makes the rows assertions', async () => {
    const { assertions } = await read(
      ':p a owl:AnnotationProperty ; rdfs:subPropertyOf rdfs:label . rdfs:label rdfs:domain :A . :a :p "x" .',
    );
    expect(assertions).toEqual([':a :p "x"']);
  });

  test('a datatype as its range cannot make an ontology inconsistent', async () => {
    const { axioms, annotations } = await read(
      ':p a owl:AnnotationProperty ; rdfs:range xsd:int ; rdfs:domain rdfs:Resource . :a :p "x" .',
    );
    expect([axioms, annotations]).toEqual([[], [':a :p "x"']]);
  });
});

test('a conclusion takes kinds and datatypes from its premise', async () => {
  const premise = await ontologyOf(
    ':p a owl:DatatypeProperty . :note a owl:AnnotationProperty . :T owl:equivalentClass xsd:int .',
  );
  const conclusion = await ontologyOf(
    `${atLeast(1)} :q rdfs:range :T . :a :note "x" .`,
    { signature: premise.signature },
    premise.dataset.terms,
  );
  expect(conclusion.axioms).toMatchObject([
    { sup: { type: 'DataMin' } },
    { type: 'DataRange', filler: { iri: premise.dataset.terms.iri('http://www.w3.org/2001/XMLSchema#int') } },
  ]);
  expect(conclusion.assertions).toHaveLength(0);
});
