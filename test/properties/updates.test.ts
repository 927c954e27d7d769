import { expect, test } from 'vitest';
import { Pace } from '../../src/base/pace.js';
import type { Ontology } from '../../src/owl/ontology.js';
import { type TermId, TermKind } from '../../src/rdf/term-id.js';
import { OWL, RDF } from '../../src/rdf/vocabulary.js';
import { Literals } from '../../src/reasoner/clauses/literals.js';
import { LiveReasoner } from '../../src/reasoner/live/live-reasoner.js';
import { Reasoner } from '../../src/reasoner/reasoner.js';
import type { Facts } from '../../src/reasoner/results.js';
import { campaign } from '../oracle/campaign.js';
import { ExpressionSource } from '../oracle/expression-source.js';
import { writeStatements } from '../oracle/functional-syntax.js';
import { generate } from '../oracle/generator.js';
import { PROFILES } from '../oracle/profiles.js';
import { Random } from '../oracle/random.js';
import { meetsGlobalRestrictions } from '../oracle/restrictions.js';
import { randomRule } from '../oracle/rules.js';
import { ontologyOf } from '../oracle/specimen.js';
import { localName, NAMES } from '../oracle/vocabulary.js';

const { profiles, seeds } = campaign(12);
const pace = () => new Pace({ timeout: 20 });
const PEOPLE = [NAMES.earlyBlank, ...NAMES.individuals.slice(0, 7)];

/** For each name, everything that is said of it. */
function describe(facts: Facts, { dataset: { terms } }: Ontology): Record<string, string> {
  const literals = new Literals(terms);
  const names = (ids: Iterable<TermId>) => [...ids].map((id) => localName(id, terms)).join('=');
  const all = [...(facts.individuals as Iterable<TermId>)].flatMap((individual) => {
    const links = new Set<string>();
    facts.forEachLink(individual, (property, value) => {
      links.add(
        `${names([property])}:${terms.kind(value) === TermKind.Literal ? literals.value(value).key : names(facts.names(value))}`,
      );
    });
    const text = `${names(facts.names(individual))} a ${names(facts.types(individual))} ${[...links].sort().join(' ')}`;
    return facts.names(individual).map((name) => [localName(name, terms), text]);
  });
  return Object.fromEntries(all);
}

function randomTriple({ signature }: Ontology, random: Random): [TermId, TermId, TermId] {
  const choices: [TermId, TermId][] = [
    [random.pick([OWL.sameAs, OWL.sameAs, OWL.differentFrom]), random.pick(PEOPLE)],
    ...[OWL.Thing, ...signature.classes].map((type): [TermId, TermId] => [RDF.type, type]),
    ...[...signature.objectProperties].flatMap((property) =>
      [0, 1, 2].map((): [TermId, TermId] => [property, random.pick(PEOPLE)]),
    ),
    ...[...signature.dataProperties].flatMap((property) =>
      [0, 1].map((): [TermId, TermId] => [property, random.pick(NAMES.integers)]),
    ),
  ];
  return [random.pick(PEOPLE), ...random.pick(choices)];
}

test.for(profiles)(
  'on random ontologies (%s), any sequence of updates gives what reasoning from scratch gives',
  { timeout: 0 },
  async ([name, profile]) => {
    let incremental = 0;
    for (const number of seeds) {
      const random = new Random(`updates ${name} ${number}`);
      // Fewer axioms leave more ontologies that can be kept up to date.
      const specimen = generate(profile, `${name} ${number}`).filter(() => random.chance(0.65));
      const source = new ExpressionSource(random, PROFILES.horn);
      // Every other ontology gets rules, most of which need no cases.
      const rules = number % 2 === 0 ? [1, 2, 3].map(() => randomRule(source, random, true)) : [];
      for (const rule of rules) if (meetsGlobalRestrictions([...specimen, rule])) specimen.push(rule);
      let ontology = ontologyOf(specimen);
      const { quads, terms } = ontology.dataset;
      const show = (rows: Iterable<number>) =>
        [...rows]
          .map((row) =>
            [quads.subject(row), quads.predicate(row), quads.object(row)].map((id) => localName(id, terms)).join(' '),
          )
          .join(', ');
      let live = await LiveReasoner.of(ontology, pace());
      let log = `${name} ${number}\n${writeStatements(specimen).join('\n')}\n`;
      for (let step = 0; step < 30; step++) {
        const deleted = random
          .shuffled([...ontology.assertions])
          .slice(0, random.pick(ontology.assertions.length > 12 ? [1, 1, 2] : [0, 0, 1]));
        const inserted = Array.from({ length: random.pick([0, 1, 1, 2]) }, () =>
          quads.add(...randomTriple(ontology, random)),
        );
        const next = {
          ...ontology,
          assertions: Int32Array.from([...ontology.assertions.filter((row) => !deleted.includes(row)), ...inserted]),
        };
        const before = live && describe(live.facts, ontology);
        const changed = await live?.update(inserted, deleted, pace());
        const reasoner = new Reasoner(next);
        const isConsistent = await reasoner.isConsistent(pace());
        const message = `${log}on ${show(ontology.assertions)}\ninsert ${show(inserted)}; delete ${show(deleted)}\n`;
        if (isConsistent) ontology = next;
        if (!live || !before || !changed) {
          live = await LiveReasoner.of(ontology, pace());
          continue;
        }
        incremental++;
        log += `+ ${show(inserted)} - ${show(deleted)}\n`;
        expect(isConsistent, message).toBe(true);
        const after = describe(live.facts, next);
        expect(after, message).toEqual(describe(await reasoner.realize(pace()), next));
        expect([live.classes, live.properties], message).toEqual([
          await reasoner.classify(pace()),
          await reasoner.classifyProperties(pace()),
        ]);
        const reported = changed.map((id) => localName(id, terms));
        expect(
          Object.keys({ ...before, ...after }).filter((key) => before[key] !== after[key] && !reported.includes(key)),
          message,
        ).toEqual([]);
      }
    }
    expect(incremental).toBeGreaterThan(seeds.length);
  },
);
