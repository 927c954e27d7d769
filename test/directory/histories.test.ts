import { expect, onTestFinished, test, vi } from 'vitest';
import { LiveClosure } from '../../src/statements/closure/live-closure.js';
import { open, PREFIXES } from '../library/turtle.js';
import { Random } from '../oracle/random.js';
import { newDirectory, openStore, quadsOf, rowsOf } from './states.js';

const HISTORIES = Number(process.env.OXOWL_HISTORIES ?? 10);
const STEPS = 25;

const AXIOMS = [
  ':A rdfs:subClassOf :B',
  ':B rdfs:subClassOf :C',
  ':A owl:disjointWith :D',
  ':p rdfs:domain :A',
  ':q rdfs:range :C',
  ':p rdfs:subPropertyOf :q',
  ':p owl:inverseOf :r',
  ':q a owl:TransitiveProperty',
  ':r a owl:FunctionalProperty',
  ':id a owl:InverseFunctionalProperty',
  ':id a owl:DatatypeProperty',
  ':id rdfs:range xsd:integer',
  ':p a owl:ObjectProperty',
  ':D a owl:Class',
  ':note a owl:AnnotationProperty',
  ':note rdfs:subPropertyOf rdfs:seeAlso',
];
/** Those with blank nodes stay as they are. */
const FIXED = [
  ':B owl:hasKey ( :code )',
  '[] a owl:ICAssertion ; owl:onClass :C ; owl:byProperty :code, :p',
  ':D owl:equivalentClass [ owl:onProperty :q ; owl:someValuesFrom :B ]',
  ':C rdfs:subClassOf [ owl:onProperty :r ; owl:allValuesFrom :B ]',
  ':B rdfs:subClassOf [ owl:onProperty :code ; owl:hasValue "b" ]',
  ':C rdfs:subClassOf [ owl:unionOf ( :A :D ) ]',
];
const EXOTIC = [':usually a ox:Default ; ox:prerequisite :B ; ox:conclusion :D', ':g a ox:Context'];
const NAMES = [':a', ':b', ':c', ':d', ':e', ':A'];

function factFrom(pick) {
  const [s, o] = [pick(NAMES), pick(NAMES)];
  return pick([
    `${s} a ${pick([':A', ':B', ':C', ':D', 'owl:NamedIndividual'])}`,
    `${s} a ${pick([':A', ':B', ':C'])}`,
    `${s} ${pick([':p', ':q', ':r'])} ${o}`,
    `${s} ${pick([':p', ':q', ':r'])} ${o}`,
    `${s} :id ${pick(['1', '2', '3', '"01"^^xsd:int'])}`,
    `${s} :code ${pick(['"x"', '"y"', '"x"@en', '"no"^^xsd:int', o])}`,
    `${s} ${pick(['owl:sameAs', 'owl:sameAs', 'owl:differentFrom'])} ${o}`,
    `${s} ${pick([':note', 'rdfs:seeAlso', 'rdfs:label'])} ${pick([o, '"n"'])}`,
  ]);
}

const inGraph = (statement) => (statement.includes('|') ? `GRAPH :g { ${statement.slice(1)} }` : `${statement} .`);

async function run(seed) {
  const random = new Random(`history ${seed}`);
  const chance = (probability) => random.chance(probability);
  const pick = (items) => random.pick(items);
  const options = { sameAs: seed % 2 ? 'canonical' : 'all', tautologies: chance(0.25) };
  const fixed = [...FIXED.filter(() => chance(0.3)), ...EXOTIC.filter(() => chance(0.08))];
  const fact = () => (chance(0.2) ? '|' : '') + factFrom(pick);
  // Facts about another individual keep most names in use, so that most changes are to plain data.
  const ballast =
    ':z a :B, :C, owl:NamedIndividual ; :q :y ; :id 9 ; :code "z" ; :note :y, "n" ; rdfs:label "z" . :x :p :w ; :r :v';
  const documentOf = (statements) => [...fixed, ballast, ...statements].map(inGraph).join('\n');
  let present = new Set(AXIOMS.filter(() => chance(0.6)));
  const directory = newDirectory();
  let kb = await openStore(directory, { writable: true, ...options });
  await kb.load({ text: PREFIXES + documentOf(present) }, { defer: true });
  const log = [documentOf(present)];

  for (let step = 0; step < STEPS; step++) {
    const next = new Set(present);
    const operations = Array.from({ length: pick([1, 1, 2, 4]) }, () => {
      const facts = [...next].filter((each) => !AXIOMS.includes(each));
      const statement = chance(0.04) ? pick(AXIOMS) : facts.length > 3 && chance(0.4) ? pick(facts) : fact();
      const isThere = next.delete(statement);
      if (!isThere) next.add(statement);
      return `${isThere ? 'DELETE' : 'INSERT'} DATA { ${inGraph(statement)} }`;
    });
    // This one changes nothing, but shows the engine a state that may never be committed.
    if (chance(0.15)) operations.splice(1, 0, 'DELETE WHERE { ?s :none ?o }');
    log.push(operations.join(' ; '));
    const failure = await kb.update(PREFIXES + log.at(-1)).then(
      () => undefined,
      (error) => error,
    );
    const context = `seed ${seed}, ${JSON.stringify(options)}\n${log.join('\n')}`;
    if (failure) {
      expect(failure.code, `${failure.stack}\n${context}`).toMatch(/inconsistent|no-extension/);
      const isMidway = operations[1]?.includes(':none');
      if (!isMidway)
        await expect((await open(documentOf(next), options)).materialize(), context).rejects.toMatchObject({
          code: failure.code,
        });
    } else present = next;

    if (chance(0.1)) {
      await kb.close();
      kb = await openStore(directory, { writable: true, ...options });
    }
    const fresh = await open(documentOf(present), options);
    if ((await fresh.check()).answer === 'inconsistent') continue;
    const unlabelled = (lines) => lines.map((line) => line.replace(/_:\S+/g, '_')).sort();
    expect(unlabelled(await quadsOf(kb)), context).toEqual(unlabelled(await quadsOf(fresh)));
    if (chance(0.4)) expect(unlabelled(await rowsOf(kb)), context).toEqual(unlabelled(await rowsOf(fresh)));
    const codes = ({ warnings }) =>
      warnings
        .map(({ code }) => code)
        .filter((code) => code !== 'not-materialized')
        .sort();
    expect(codes(kb), context).toEqual(codes(fresh));
    await fresh.close();
  }
  await kb.close();
}

test('any sequence of inserts and deletes gives what reasoning from scratch gives', {
  timeout: 30_000 + HISTORIES * 3000,
}, async () => {
  const follow = vi.spyOn(LiveClosure.prototype, 'follow');
  onTestFinished(() => follow.mockRestore());
  const first = Number(process.env.OXOWL_SEED ?? 0);
  for (let seed = first; seed < first + HISTORIES; seed++) await run(seed);
  const incremental = follow.mock.settledResults.filter(({ value }) => value === true);
  expect(incremental.length).toBeGreaterThan((HISTORIES * STEPS) / 8);
});
