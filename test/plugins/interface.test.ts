import { expect, test } from 'vitest';
import { keys } from '../../plugins/keys/index.js';
import type { Plugin, PluginInput } from '../../src/owl/plugin.js';
import { read } from '../owl/turtle.js';

const EX = 'http://example.org/';
const OWL = 'http://www.w3.org/2002/07/owl#';

const identifiedBy: Plugin = {
  name: 'identified-by',
  read(input) {
    for (const statement of input.match(null, input.namedNode(`${EX}identifiedBy`))) {
      const { subject, object } = statement;
      if (object.termType !== 'NamedNode') input.refuse(`${input.show(object)} is not a property`, statement);
      input.claim([statement]);
      input.declareKey({ name: subject, kind: 'hasKey', onClass: subject, properties: [object], sources: [statement] });
    }
  },
};

const reading = (hook: (input: PluginInput) => void) => ({ plugins: [{ name: 'test', read: hook }] });

test('a plugin claims its statements and declares a key', async () => {
  const { axioms, assertions } = await read(':A :identifiedBy :p . :a :p 1 .', { plugins: [identifiedBy] });
  expect([axioms, assertions]).toEqual([[':A HasKey: :p'], [':a :p 1']]);
});

test('a refusal names the file', async () => {
  await expect(read(':A :identifiedBy "p" .', { plugins: [identifiedBy] })).rejects.toMatchObject({
    code: 'malformed',
    message: 'input.trig: "p" is not a property',
  });
});

test('every plugin translates before any reads, and sources lead to asserted rows', async () => {
  const unique: Plugin = {
    name: 'unique',
    translate(input) {
      for (const statement of input.mentioning([`${EX}Unique`])) {
        input.claim([statement]);
        input.add(statement.subject, statement.predicate, input.namedNode(`${OWL}InverseFunctionalProperty`), [
          statement,
        ]);
      }
    },
  };
  const { ontology, types, rows } = await read(':p a :Unique . :a :p 1 .', { plugins: [keys, unique] });
  expect(types).toEqual(['Key']);
  expect(rows(ontology.axioms[0].rows)).toEqual([':p rdf:type :Unique']);
});

test('match shows graphs, and follows claims and additions', async () => {
  const seen: string[][] = [];
  await read(
    ':g { :a :p :b } :h { :a :p :c }',
    reading((input) => {
      const [a, p] = [input.namedNode(`${EX}a`), input.namedNode(`${EX}p`)];
      const look = () => seen.push(input.match(a, p).map(({ object, graph }) => `${object.termType} ${graph.value}`));
      look();
      const [first] = input.match(null, p, input.namedNode(`${EX}b`));
      input.claim([first]);
      input.add(a, p, input.blankNode(), [first]);
      look();
    }),
  );
  expect(seen).toEqual([
    [`NamedNode ${EX}g`, `NamedNode ${EX}h`],
    [`NamedNode ${EX}h`, 'BlankNode '],
  ]);
});

test('a warning reaches the result', async () => {
  const { warnings } = await read(
    '',
    reading((input) => input.warn({ code: 'mine', message: 'skipped', incomplete: true })),
  );
  expect(warnings).toEqual(['incomplete: skipped']);
});

test('a statement that the input did not give cannot be claimed', async () => {
  const claimCopy = reading((input) => input.claim([{ ...input.match(null, input.namedNode(`${EX}p`))[0] }]));
  await expect(read(':a :p :b .', claimCopy)).rejects.toMatchObject({ code: 'usage' });
});
