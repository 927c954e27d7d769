import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { OWL, XSD } from '../../src/rdf/vocabulary.js';
import { CONTRADICTION, instance, link, subClass } from './claims.js';
import { named } from './expression-source.js';
import { writeStatements } from './functional-syntax.js';
import { generate } from './generator.js';
import { judge } from './judge.js';
import { countermodelSizes, hasModel } from './model-finder.js';
import { PROFILES } from './profiles.js';
import { meetsGlobalRestrictions } from './restrictions.js';
import { shrink } from './shrink.js';
import { Solver, TRUE } from './solver.js';
import { nodesOf } from './specimen.js';
import { NAMES } from './vocabulary.js';

const [A, B, C] = NAMES.classes;
const [a, b, c] = NAMES.individuals;
const [r, s] = NAMES.objectProperties.map((iri) => ({ iri, inverse: false }));
const [p] = NAMES.dataProperties;
const THING = named(OWL.Thing);
const inverse = ({ iri }) => ({ iri, inverse: true });
const member = (individual, filler) => ({ type: 'ClassAssertion', individual, filler });
const chain = (links, sup) => ({ type: 'SubPropertyOf', chain: links, sup });
const is = (characteristic, property) => ({ type: 'Characteristic', characteristic, property });
const smallestCountermodel = (specimen, claim) => countermodelSizes(specimen, [claim], () => false).get(claim);

test('the solver agrees with truth tables, goal after goal', () => {
  const bit = fc.integer({ min: 2, max: 17 });
  const check = (clauses, goals) => {
    const solver = new Solver();
    for (let i = 0; i < 8; i++) solver.variable(true);
    for (const clause of clauses) solver.add(clause);
    for (const goal of [TRUE, ...goals]) {
      const holds = (isTrue) => isTrue(goal) && clauses.every((clause) => clause.some(isTrue));
      const rows = Array.from({ length: 256 }, (_, row) => (x) => (((2 * row + 1) >> (x >> 1)) & 1) !== (x & 1));
      const answer = solver.solve(goal, Infinity);
      expect(answer).toBe(rows.some(holds));
      if (answer) expect(holds((x) => solver.isTrue(x))).toBe(true);
    }
  };
  const clauses = fc.array(fc.tuple(bit, bit, bit), { minLength: 20, maxLength: 45 });
  fc.assert(fc.property(clauses, fc.array(bit, { maxLength: 4 }), check), { seed: 1, numRuns: 300 });
});

describe('the model finder', () => {
  test('three successors and no loop take four elements', () => {
    const specimen = [is('Irreflexive', r), member(a, { type: 'Min', count: 3, property: r, filler: THING })];
    expect(smallestCountermodel(specimen, CONTRADICTION)).toBe(4);
  });

  test('a chain is followed in its own order', () => {
    const specimen = [chain([r, inverse(s)], r), link(a, r.iri, b), link(c, s.iri, b)];
    expect(smallestCountermodel(specimen, link(a, r.iri, c))).toBeUndefined();
    expect(smallestCountermodel(specimen, link(c, r.iri, a))).toBe(2);
  });

  test('there are two truth values and no more', () => {
    const filler = { type: 'Datatype', iri: XSD.boolean };
    const allows = (count) => hasModel([member(a, { type: 'DataMin', count, property: p, filler })], 3);
    expect([allows(2), allows(3)]).toEqual([true, false]);
  });

  test('owl:hasKey ignores a shared value without a name, and an OWL-K key does not', () => {
    const links = [link(a, r.iri, NAMES.lateBlank), link(b, r.iri, NAMES.lateBlank)];
    const same = { type: 'SameIndividual', individuals: [a, b] };
    const key = (namedOnly) => ({ type: 'Key', namedOnly, onClass: THING, properties: [r] });
    expect(smallestCountermodel([key(true), ...links], same)).toBe(3);
    expect(smallestCountermodel([key(false), ...links], same)).toBeUndefined();
  });
});

test('the judge catches a false claim and a missing one', () => {
  const specimen = [subClass(A, B), instance(a, A)];
  const verdict = (claim, follows) => judge(specimen, [{ service: 'a test', claim, follows }])?.kind;
  expect([verdict(instance(a, B), true), verdict(instance(a, B), false)]).toEqual([undefined, 'missing']);
  expect([verdict(subClass(B, A), true), verdict(subClass(B, A), false)]).toEqual(['unsound', undefined]);
});

test('shrinking keeps only what a failure needs', async () => {
  const filler = { type: 'And', operands: [named(C), { type: 'Not', operand: named(A) }] };
  const specimen = [subClass(B, C), instance(a, A), link(a, r.iri, b), member(a, filler)];
  expect(writeStatements(await shrink(specimen, async (part) => part.length > 1 && !hasModel(part, 2)))).toEqual([
    'ClassAssertion(owl:Thing :a)',
    'ClassAssertion(owl:Nothing :a)',
  ]);
});

test('cyclic chains and counting over a composite property are outside OWL 2 DL', () => {
  expect(meetsGlobalRestrictions([chain([r, s], s), is('Functional', r)])).toBe(true);
  expect(meetsGlobalRestrictions([chain([r, s], s), chain([inverse(s)], r)])).toBe(false);
  expect(meetsGlobalRestrictions([is('Transitive', r), chain([r], s), is('Functional', inverse(s))])).toBe(false);
});

test('the generator uses every constructor and axiom type, and most of its ontologies are consistent', () => {
  const specimens = Object.entries(PROFILES).flatMap(([name, profile]) =>
    Array.from({ length: 15 }, (_, seed) => generate(profile, `${name} ${seed}`)),
  );
  const kinds = new Set(
    [...nodesOf(specimens)]
      .filter((node) => node.type)
      .map((node) => `${node.type} ${node.characteristic ?? node.origin}`),
  );
  const [classExpressions, dataRanges, plainAxioms, characteristics, keys, rulesAndAtoms] = [18, 6, 22, 7, 3, 6];
  expect(kinds.size).toBe(classExpressions + dataRanges + plainAxioms + characteristics + keys + rulesAndAtoms);
  expect(specimens.filter((specimen) => hasModel(specimen, 6)).length / specimens.length).toBeGreaterThan(0.7);
});
