import fc from 'fast-check';
import { expect, test } from 'vitest';
import { open, PREFIXES, select } from '../library/turtle.js';

const CLASSES = [':A', ':B', ':C'];
const PROPERTIES = [':p', ':q'];
const INDIVIDUALS = [':a', ':b', ':c'];
const DECLARATIONS = [
  ...CLASSES.map((name) => `${name} a owl:Class .`),
  ...PROPERTIES.map((name) => `${name} a owl:ObjectProperty .`),
  ...INDIVIDUALS.map((name) => `${name} a owl:NamedIndividual .`),
].join(' ');
const RANGES: Record<string, string[]> = {
  '?c': [...CLASSES, 'owl:Thing', 'owl:Nothing'],
  '?d': [...CLASSES, 'owl:Thing', 'owl:Nothing'],
  '?p': PROPERTIES,
  '?x': INDIVIDUALS,
  '?y': INDIVIDUALS,
};

const text = (parts: TemplateStringsArray, ...holes: fc.Arbitrary<string>[]) =>
  fc.tuple(...holes).map((values) => String.raw(parts, ...values));

function axioms(named: string[], properties: string[], individuals: string[]) {
  const [name, property, individual] = [named, properties, individuals].map((names) => fc.constantFrom(...names));
  const role = fc.oneof(
    { weight: 4, arbitrary: property },
    { weight: 1, arbitrary: text`[ owl:inverseOf ${property} ]` },
  );
  const over = (part: fc.Arbitrary<string>) =>
    fc.oneof(
      text`[ owl:onProperty ${role} ; owl:${fc.constantFrom('some', 'some', 'all')}ValuesFrom ${part} ]`,
      text`[ owl:${fc.constantFrom('intersection', 'union')}Of ( ${part} ${part} ) ]`,
      text`[ owl:complementOf ${part} ]`,
      text`[ owl:onProperty ${role} ; owl:${fc.constantFrom('minQ', 'maxQ', 'q')}ualifiedCardinality 1 ; owl:onClass ${part} ]`,
      text`[ owl:onProperty ${role} ; owl:hasValue ${individual} ]`,
    );
  const complex = over(fc.oneof(name, name, over(name)));
  const any = fc.oneof(name, complex);
  const characteristic = fc.constantFrom('Functional', 'InverseFunctional', 'Symmetric', 'Asymmetric', 'Irreflexive');
  const asked = fc.oneof(
    { weight: 3, arbitrary: text`${individual} a ${complex}` },
    { weight: 2, arbitrary: text`${name} rdfs:subClassOf ${complex}` },
    { weight: 2, arbitrary: text`${complex} rdfs:subClassOf ${any}` },
    ...[
      text`${name} owl:equivalentClass ${complex}`,
      text`${name} owl:disjointWith ${any}`,
      text`${property} rdfs:${fc.constantFrom('domain', 'range')} ${any}`,
      text`${property} owl:${fc.constantFrom('inverseOf', 'propertyDisjointWith')} ${property}`,
      text`${property} a owl:${characteristic}Property`,
      text`${individual} owl:differentFrom ${individual}`,
    ].map((arbitrary) => ({ weight: 1, arbitrary })),
  );
  const plain = fc.oneof(
    text`${individual} a ${name}`,
    text`${individual} ${property} ${individual}`,
    text`${name} rdfs:subClassOf ${name}`,
  );
  return { asked, stated: fc.oneof(asked, plain) };
}

const ontology = fc.array(axioms(CLASSES, PROPERTIES, INDIVIDUALS).stated, { minLength: 3, maxLength: 7 });
const pattern = axioms([':A', '?c', '?c', '?d'], [':p', ':q', '?p'], [':a', '?x', '?x', '?y']).asked;

test('the answers to a pattern are the values for which it is entailed', async () => {
  const seen = { answers: 0, others: 0 };
  const property = fc.asyncProperty(
    ontology,
    fc.array(pattern, { minLength: 3, maxLength: 3 }),
    async (stated, asked) => {
      const kb = await open(`${DECLARATIONS} ${stated.join(' .\n')} .`, { tautologies: true });
      fc.pre((await kb.check()).answer === 'consistent');
      for (const where of asked) {
        const variables = Object.keys(RANGES).filter((name) => where.includes(name));
        const rows = variables.reduce(
          (partial: string[][], name) => partial.flatMap((row) => RANGES[name].map((value) => [...row, value])),
          [[]],
        );
        if (rows.length > 50) continue;
        const expected: string[] = [];
        for (const row of rows) {
          const ground = where.replace(/\?\w/g, (name) => row[variables.indexOf(name)]);
          const { answer } = await kb.entails(PREFIXES + ground);
          expect(answer).not.toBe('unknown');
          if (answer === 'entailed') expected.push(row.join(' '));
        }
        seen.answers += expected.length;
        seen.others += rows.length - expected.length;
        // An asserted triple also matches with its blank nodes.
        const found = await select(kb, `SELECT ${variables.join(' ') || '*'} { ${where} }`);
        expect(
          found.filter((row) => !row.includes('_:')),
          where,
        ).toEqual(expected.sort());
      }
    },
  );
  await fc.assert(property, { seed: Number(process.env.SEED ?? 6), numRuns: Number(process.env.RUNS ?? 30) });
  expect(seen.answers).toBeGreaterThan(100);
  expect(seen.others).toBeGreaterThan(100);
}, 600_000);
