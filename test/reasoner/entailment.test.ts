import { describe, expect, test } from 'vitest';
import { Pace } from '../../src/base/pace.js';
import { THING } from '../../src/owl/expressions.js';
import { entails } from '../../src/reasoner/entailment/entails.js';
import { instancesOf, isInstance, isSatisfiable, subsumes } from '../../src/reasoner/entailment/expressions.js';
import { only, ontologyOf, restriction, some } from '../owl/turtle.js';

async function decide(premiseText: string, conclusionText: string) {
  const premise = await ontologyOf(premiseText);
  const conclusion = await ontologyOf(conclusionText, { signature: premise.signature }, premise.dataset.terms);
  return entails(premise, conclusion, new Pace());
}
const answer = async (premise: string, conclusion: string) => (await decide(premise, conclusion)).answer;

const DATA = ':d a owl:DatatypeProperty . :e a owl:DatatypeProperty . :f a owl:DatatypeProperty .';
const notLinked = (target: string) => `[] owl:sourceIndividual :a ; owl:assertionProperty ${target} .`;
const key = (onClass: string, properties: string) =>
  `[] a owl:ICAssertion ; owl:onClass ${onClass} ; owl:byProperty ${properties} .`;

describe('each kind of statement', () => {
  // The conclusion follows from the first two columns together, and not from the first alone.
  test.each([
    [':A rdfs:subClassOf :B .', ':B rdfs:subClassOf :C .', ':A rdfs:subClassOf :C .'],
    [':A rdfs:subClassOf :B .', ':B rdfs:subClassOf :A .', ':A owl:equivalentClass :B .'],
    [
      ':A owl:disjointWith :B, :C .',
      ':C owl:disjointWith :B .',
      '[] a owl:AllDisjointClasses ; owl:members ( :A :B :C ) .',
    ],
    [':A owl:unionOf ( :B :C ) .', ':B owl:disjointWith :C .', ':A owl:disjointUnionOf ( :B :C ) .'],
    [':p rdfs:subPropertyOf :q .', ':q rdfs:subPropertyOf :r .', ':p rdfs:subPropertyOf :r .'],
    [':q rdfs:subPropertyOf :p .', ':p a owl:TransitiveProperty .', ':p owl:propertyChainAxiom ( :q :p :q ) .'],
    [':p rdfs:subPropertyOf :q .', ':q rdfs:subPropertyOf :p .', ':p owl:equivalentProperty :q .'],
    [':p owl:equivalentProperty :q .', ':p a owl:SymmetricProperty .', ':p owl:inverseOf :q .'],
    [':p rdfs:range :A . :q rdfs:range :B .', ':A owl:disjointWith :B .', ':p owl:propertyDisjointWith :q .'],
    [':p owl:inverseOf :q .', ':q rdfs:range :A .', ':p rdfs:domain :A .'],
    [':p owl:inverseOf :q .', ':q rdfs:domain :A .', ':p rdfs:range :A .'],
    [':p a owl:TransitiveProperty .', ':p rdfs:range [ owl:oneOf ( :a ) ] .', ':p a owl:FunctionalProperty .'],
    [':p owl:inverseOf :q .', ':q a owl:FunctionalProperty .', ':p a owl:InverseFunctionalProperty .'],
    [':p owl:inverseOf :q .', ':q a owl:TransitiveProperty .', ':p a owl:TransitiveProperty .'],
    [':p owl:inverseOf :q .', ':q rdfs:subPropertyOf :p .', ':p a owl:SymmetricProperty .'],
    [
      ':q rdfs:subPropertyOf :p . :p a owl:TransitiveProperty .',
      ':q a owl:ReflexiveProperty .',
      ':p a owl:ReflexiveProperty .',
    ],
    [
      ':p a owl:TransitiveProperty ; rdfs:domain :A ; rdfs:range :B .',
      ':A owl:disjointWith :B .',
      ':p a owl:AsymmetricProperty .',
    ],
    [':p rdfs:subPropertyOf :q .', ':q a owl:AsymmetricProperty .', ':p a owl:IrreflexiveProperty .'],
    [
      `${DATA} :d rdfs:range [ owl:oneOf ( 1 ) ] .`,
      `:d rdfs:domain ${restriction(':e', 'owl:hasValue 1')} .`,
      ':d rdfs:subPropertyOf :e .',
    ],
    [`${DATA} :d rdfs:subPropertyOf :e .`, ':e rdfs:subPropertyOf :d .', ':d owl:equivalentProperty :e .'],
    [`${DATA} :d rdfs:range xsd:int .`, ':e rdfs:range xsd:string .', ':d owl:propertyDisjointWith :e .'],
    [`${DATA} :d rdfs:subPropertyOf :e .`, ':e rdfs:domain :A .', ':d rdfs:domain :A .'],
    [':d rdfs:range xsd:short .', ':d rdfs:range xsd:unsignedInt .', ':d rdfs:range xsd:unsignedShort .'],
    [':d rdfs:range [ owl:oneOf ( 1 "a" ) ] .', ':d rdfs:range xsd:int .', ':d a owl:FunctionalProperty .'],
    [
      ':T a rdfs:Datatype .',
      ':T owl:equivalentClass [ owl:oneOf ( true false ) ] .',
      ':T owl:equivalentClass xsd:boolean .',
    ],
    [':a a [ owl:unionOf ( :A :B ) ] .', ':B rdfs:subClassOf :A .', ':a a :A .'],
    [':c :p :a, :b .', ':p a owl:FunctionalProperty .', ':a owl:sameAs :b .'],
    [':a a :A . :b a :B .', ':A owl:disjointWith :B .', ':a owl:differentFrom :b .'],
    [':b :p :a .', ':p a owl:SymmetricProperty .', ':a :p :b .'],
    [':a :e "01"^^xsd:int .', ':e rdfs:subPropertyOf :d .', ':a :d 1 .'],
    [':b :p :a .', ':p a owl:AsymmetricProperty .', notLinked(':p ; owl:targetIndividual :b')],
    [':a :d 1 .', ':d a owl:FunctionalProperty .', notLinked(':d ; owl:targetValue 2')],
    [`${DATA} :B owl:hasKey ( :d ) .`, ':A rdfs:subClassOf :B .', ':A owl:hasKey ( :d :e ) .'],
    [`${DATA} :A owl:hasKey ( :d ) .`, ':e rdfs:subPropertyOf :d .', ':A owl:hasKey ( :e ) .'],
    [
      `:A rdfs:subClassOf ${only(':d', 'xsd:int')} . [ owl:intersectionOf ( :A ${some(':d', 'xsd:byte')} ) ] owl:hasKey ( :d ) .`,
      ':d rdfs:range xsd:byte .',
      ':A owl:hasKey ( :d ) .',
    ],
    [':p a owl:ObjectProperty .', ':p a owl:InverseFunctionalProperty .', ':A owl:hasKey ( :p ) .'],
    [`:p a owl:ObjectProperty . :A rdfs:subClassOf :B . :B owl:hasKey ( :p ) .`, key(':B', ':p'), key(':A', ':p')],
  ])('%s %s entails %s', async (base, needed, conclusion) => {
    expect(await answer(base + needed, conclusion)).toBe('entailed');
    expect(await answer(base, conclusion)).toBe('not entailed');
  });

  test('owl:hasKey does not make a property inverse-functional', async () => {
    expect(
      await answer(':p a owl:ObjectProperty . owl:Thing owl:hasKey ( :p ) .', ':p a owl:InverseFunctionalProperty .'),
    ).toBe('not entailed');
  });

  test('owl:hasKey does not bind the individuals of a counterexample', async () => {
    const premise = `owl:Thing owl:hasKey ( :d ) ; rdfs:subClassOf ${restriction(':d', 'owl:hasValue 1')} .
      :p a owl:IrreflexiveProperty . :a a ${only(':p', 'owl:Nothing')} .`;
    expect(await answer(premise, ':p a owl:AsymmetricProperty .')).toBe('not entailed');
  });

  test('an expression deeper than the limit is proved through its helper names', async () => {
    const nested = (filler: string) =>
      `:A rdfs:subClassOf ${Array.from({ length: 150 }).reduce((inner: string) => some(':p', inner), filler)} .`;
    expect(await answer(`${nested(':B')} :B rdfs:subClassOf :C .`, nested(':C'))).toBe('entailed');
    expect(await answer(nested(':B'), nested(':C'))).toBe('not entailed');
  });
});

describe('blank nodes in a conclusion', () => {
  const CHAIN = `:a a ${some(':p', `[ owl:intersectionOf ( :B ${some(':q', ':C')} ) ]`)} .`;
  const TRIANGLE = '_:x :p _:y . _:y :p _:z . _:z :p _:x .';

  test.each([
    [CHAIN, ':a :p [ a :B ; :q [ a :C ] ] .', 'entailed'],
    [CHAIN, ':a :p [ a :C ] .', 'not entailed'],
    [CHAIN, '[] a :C .', 'entailed'],
    [CHAIN, '[] a :C, :B .', 'not entailed'],
    [CHAIN, '_:c a :C . _:b :q _:c . [] :p _:b .', 'entailed'],
    [CHAIN, '_:x owl:sameAs :a, _:y . _:y :p [] .', 'entailed'],
    [':a :p :c . :b :p :c .', ':a :p _:x . :b :p _:x .', 'entailed'],
    [':a :p :c . :b :p :d .', ':a :p _:x . :b :p _:x .', 'not entailed'],
    [':a :p [ :d 1 ] .', ':a :p [ :d 1.0 ] .', 'entailed'],
    [':a :d 1 .', ':a :d [] .', 'entailed'],
    [':a :p :a .', '_:x :p _:x .', 'entailed'],
    [':a :p :b .', '_:x :p _:x .', 'not entailed'],
    [':a owl:differentFrom :b .', '[] owl:differentFrom :a .', 'entailed'],
    [':a owl:differentFrom :b .', '[] owl:differentFrom [] .', 'entailed'],
    [':a :p :b . :b :p :c . :c :p :a .', TRIANGLE, 'entailed'],
    [':a :p :b .', TRIANGLE, 'not entailed'],
    [':a :p :b . :b :p :c . :c :p :d .', TRIANGLE, 'unknown'],
    [':a :p :b .', `:a a ${restriction(':p', 'owl:hasValue []')} .`, 'unknown'],
  ])('from %s, %s is %s', async (premise, conclusion, expected) => {
    expect(await answer(premise, conclusion)).toBe(expected);
  });
});

describe('answers', () => {
  test('annotations and declarations claim nothing', async () => {
    expect(await answer('', ':A a owl:Class ; rdfs:label "A" . :a a owl:NamedIndividual .')).toBe('entailed');
  });

  test('an inconsistent premise entails everything', async () => {
    expect(await answer(':a a owl:Nothing .', ':b a :B . :rule a swrl:Imp .')).toBe('entailed');
  });

  test('one fact that does not follow is found among a thousand that do', async () => {
    const each = (line: (i: number) => string) => Array.from({ length: 500 }, (_, i) => line(i)).join(' ');
    const premise = `:p rdfs:subPropertyOf :q ; rdfs:domain :A . :a0 :d 1 . ${each((i) => `:a${i} :p :a${i + 1} .`)}`;
    const conclusion = `:a0 :d 1.0 . ${each((i) => `:a${i} a :A ; :q :a${i + 1} .`)}`;
    expect(await answer(premise, conclusion)).toBe('entailed');
    expect((await decide(premise, `${conclusion} :a1 :q :a0 .`)).reason).toBe(':a1 Facts: :q :a0 does not follow');
  });

  test('the statement that does not follow is named', async () => {
    expect((await decide(':a a :A .', ':a a :A, :B .')).reason).toBe(':a Types: :B does not follow');
  });

  test('what was left out of the premise leaves a failed proof open, and a proof standing', async () => {
    const premise = ':rule a swrl:Imp . :a a :A . :A rdfs:subClassOf :B .';
    expect(await decide(premise, ':a a :C .')).toMatchObject({
      answer: 'unknown',
      reason: expect.stringContaining(':rule'),
    });
    expect(await answer(premise, ':a a :B .')).toBe('entailed');
  });

  test('what the reasoner left out counts too', async () => {
    expect(
      await answer(':p a owl:TransitiveProperty, owl:AsymmetricProperty .', ':p a owl:IrreflexiveProperty .'),
    ).toBe('unknown');
  });

  test('what was left out of the conclusion leaves a proof open, and a refutation standing', async () => {
    expect(await answer(':a a :A .', ':a a :A . :rule a swrl:Imp .')).toBe('unknown');
    expect(await answer(':a a :A .', ':a a :B . :rule a swrl:Imp .')).toBe('not entailed');
  });
});

test('questions about class expressions reason by cases', async () => {
  const ontology = await ontologyOf(
    ':a a [ owl:unionOf ( :A :B ) ] ; owl:sameAs :b . :c a :C . :A owl:disjointWith :B .',
  );
  const id = (name: string) => ontology.dataset.terms.iri(`http://example.org/${name}`);
  const operands = ['A', 'B'].map((name) => ({ type: 'Class', iri: id(name) }) as const);
  const either = { type: 'Or', operands } as const;
  const pace = new Pace();
  expect(await isSatisfiable(ontology, either, pace)).toBe(true);
  expect(await isSatisfiable(ontology, { type: 'And', operands }, pace)).toBe(false);
  expect(await subsumes(ontology, either, operands[0], pace)).toBe(true);
  expect(await subsumes(ontology, operands[0], either, pace)).toBe(false);
  expect(await isInstance(ontology, id('b'), either, pace)).toBe(true);
  expect(await isInstance(ontology, id('b'), operands[0], pace)).toBe(false);
  expect(await instancesOf(ontology, either, pace)).toEqual([id('a'), id('b')]);
});

test('a question that counts the values of a transitive property is refused, not guessed', async () => {
  const ontology = await ontologyOf(':p a owl:TransitiveProperty ; rdfs:range owl:Nothing .');
  const property = { iri: ontology.dataset.terms.iri('http://example.org/p'), inverse: false };
  const question = isSatisfiable(ontology, { type: 'Min', count: 2, property, filler: THING }, new Pace());
  await expect(question).rejects.toMatchObject({ code: 'incomplete', message: expect.stringContaining(':p min 2') });
});
