import { expect, test } from 'vitest';
import { applyDefaults } from '../../../plugins/defaults/apply-defaults.js';
import type { Default } from '../../../plugins/defaults/default.js';
import { Pace } from '../../../src/base/pace.js';
import type { Statement } from '../../../src/owl/axioms.js';
import type { ClassExpression } from '../../../src/owl/expressions.js';
import type { Ontology } from '../../../src/owl/ontology.js';
import type { TermId } from '../../../src/rdf/term-id.js';
import { OWL } from '../../../src/rdf/vocabulary.js';
import { Reasoner } from '../../../src/reasoner/reasoner.js';
import { ExpressionSource, named } from '../../oracle/expression-source.js';
import { writeStatement, writeStatements } from '../../oracle/functional-syntax.js';
import { PROFILES, type Profile } from '../../oracle/profiles.js';
import { Random } from '../../oracle/random.js';
import { randomRule } from '../../oracle/rules.js';
import { mentionedIn, ontologyOf, type Specimen } from '../../oracle/specimen.js';
import { localName, NAMES } from '../../oracle/vocabulary.js';
import { admittedExtensions, goesBefore, member, plainRules } from './enumeration.js';

const CASES = Number(process.env.ORACLE_CASES ?? 55);
const FIRST = Number(process.env.ORACLE_SEED ?? 1);
const DEFAULT_NAMES = [OWL.priorVersion, OWL.deprecated, OWL.imports, OWL.versionIRI];

const SIZE = { ...PROFILES.alc.size, classes: 6, properties: 1, individuals: 3 };
const KINDS: Record<string, Profile> = {
  propositional: { ...PROFILES.alc, size: SIZE, constructors: { And: 1, Or: 2, Not: 4 } },
  linked: { ...PROFILES.alc, size: SIZE, constructors: { Or: 1, Not: 2, Some: 3, All: 3 }, inverses: 0.3 },
  ruled: { ...PROFILES.alc, size: SIZE, constructors: { Or: 2, Not: 3, Some: 1, All: 1 }, inverses: 0.3 },
  counted: {
    ...PROFILES.alc,
    size: SIZE,
    constructors: { Not: 2, Some: 2, All: 2, Max: 2, HasValue: 3, OneOf: 0.5, DataHasValue: 3, DataAll: 1 },
    inverses: 0.3,
  },
};

function theory(kind: string, seed: number): { strict: Specimen; defaults: Default[] } {
  const random = new Random(`${kind} ${seed}`);
  const source = new ExpressionSource(random, KINDS[kind]);
  const name = () => named(random.pick(source.classes));
  const expression = (share: number): ClassExpression => (random.chance(share) ? source.complex(1, 'both') : name());
  const some = <Item>(least: number, most: number, make: () => Item) =>
    Array.from({ length: random.between(least, most) }, make);
  const individual = () => random.pick(source.individuals);
  const [property] = source.properties;
  const strict: Statement[] = [
    ...some(0, 3, (): Statement => ({ type: 'SubClassOf', sub: expression(0.3), sup: expression(0.4) })),
    ...some(
      0,
      2,
      (): Statement => ({
        type: 'SubClassOf',
        sub: named(random.pick(source.classes.slice(2))),
        sup: { type: 'Not', operand: name() },
      }),
    ),
    ...source.individuals.flatMap((own) =>
      source.classes
        .slice(0, 2)
        .filter(() => random.chance(0.65))
        .map((type) => member(own, named(type))),
    ),
    ...some(0, 2, () => member(individual(), expression(0.4))),
    ...some(
      0,
      kind === 'propositional' ? 0 : 4,
      (): Statement => ({ type: 'PropertyAssertion', subject: individual(), property, object: individual() }),
    ),
  ];
  if (kind === 'ruled') strict.push(...some(1, 3, () => randomRule(source, random)));
  if (kind === 'counted') {
    const [value] = source.dataProperties;
    const keyed = { iri: random.chance(0.7) ? value : property, inverse: false };
    const extras: Statement[] = [
      { type: 'Characteristic', characteristic: 'Functional', property: source.property() },
      { type: 'FunctionalDataProperty', property: value },
      { type: 'DifferentIndividuals', individuals: source.individuals.slice(0, random.between(2, 4)) },
      { type: 'Key', name: NAMES.key, origin: 'hasKey', namedOnly: true, onClass: name(), properties: [keyed] },
      ...some(
        3,
        3,
        (): Statement => ({
          type: 'PropertyAssertion',
          subject: individual(),
          property: value,
          object: random.pick(NAMES.integers.slice(0, 2)),
        }),
      ),
    ];
    strict.push(...extras.filter(() => random.chance(0.5)));
  }
  const names = DEFAULT_NAMES.slice(0, random.between(2, 4));
  // Conclusions and blockers come from a few disputed expressions, so that the defaults meet.
  const disputed = some(1, 2, () =>
    random.chance(0.5) ? named(random.pick(source.classes.slice(2))) : expression(0.8),
  );
  const side = (): ClassExpression =>
    random.chance(0.6) ? random.pick(disputed) : { type: 'Not', operand: random.pick(disputed) };
  const defaults = names.map(
    (own, at): Default => ({
      name: own,
      prerequisite: random.chance(0.08)
        ? named(OWL.Thing)
        : random.chance(0.7)
          ? named(random.pick(source.classes.slice(0, 2)))
          : random.chance(0.5)
            ? side()
            : expression(0.5),
      conclusion:
        at < 2 && random.chance(0.7)
          ? [disputed[0], { type: 'Not' as const, operand: disputed[0] }][at]
          : random.chance(0.5)
            ? side()
            : expression(0.45),
      unless: random.chance(0.25) ? [random.chance(0.7) ? side() : expression(0.2)] : [],
      exceptions: random.chance(0.12) ? [name()] : [],
      overrides: names.filter((other) => other !== own && random.chance(0.1)),
      rows: [],
    }),
  );
  // Every name is mentioned in the strict part, so that both sides report on the same ones.
  const mentioned = mentionedIn(defaults as never);
  const thing = named(OWL.Thing);
  return {
    defaults,
    strict: [
      ...strict,
      ...mentioned.individuals.map((own) => member(own, thing)),
      ...mentioned.classes.map((own): Statement => ({ type: 'SubClassOf', sub: named(own), sup: thing })),
      ...mentioned.objectProperties.map(
        (iri): Statement => ({ type: 'Domain', property: { iri, inverse: false }, filler: thing }),
      ),
      ...mentioned.dataProperties.map((own): Statement => ({ type: 'DataDomain', property: own, filler: thing })),
    ],
  };
}

async function factsOf(ontology: Ontology): Promise<string[]> {
  const facts = await new Reasoner(ontology).realize(new Pace({ timeout: 20 }));
  const { terms } = ontology.dataset;
  const found = new Set<string>();
  const show = (...parts: TermId[]) => found.add(parts.map((part) => localName(part, terms)).join(' '));
  for (const individual of facts.individuals as Iterable<TermId>) {
    for (const name of facts.names(individual)) {
      for (const other of facts.names(individual)) show(name, OWL.sameAs, other);
      for (const type of facts.types(individual)) show(name, type);
      facts.forEachLink(individual, (property, value) => {
        for (const other of facts.representative(value) === undefined ? [value] : facts.names(value))
          show(name, property, other);
      });
    }
  }
  return [...found].sort();
}

async function solve(strict: Specimen, defaults: readonly Default[]) {
  try {
    const outcome = await applyDefaults(ontologyOf(strict), defaults, new Pace({ timeout: 20 }));
    return { outcome, facts: await factsOf(outcome.ontology) };
  } catch (error) {
    if (error.code !== 'no-extension') throw error;
    return { outcome: undefined, facts: undefined };
  }
}

function describe(strict: Specimen, defaults: readonly Default[]): string {
  const show = (filler: ClassExpression) =>
    writeStatement(member(NAMES.key, filler)).slice('ClassAssertion('.length).replace(/ \S+$/, '');
  const lines = defaults.map(
    (own) =>
      `${localName(own.name)}: ${show(own.prerequisite)} => ${show(own.conclusion)} unless ${own.unless.map(show)} except ${own.exceptions.map(show)} overrides ${own.overrides.map((other) => localName(other))}`,
  );
  return [...writeStatements(strict), ...lines].join('\n');
}

test.each(Object.keys(KINDS))(
  '%s theories give what holds in every admitted extension, in any order of the input',
  { timeout: 3_600_000 },
  async (kind) => {
    let withTies = 0;
    for (let seed = FIRST; seed < FIRST + CASES; seed++) {
      const { strict, defaults } = theory(kind, seed);
      if (!(await new Reasoner(ontologyOf(strict)).isConsistent(new Pace()))) continue;
      const message = `${kind} ${seed}\n${describe(strict, defaults)}\n`;
      const { outcome, facts } = await solve(strict, defaults);
      const random = new Random(`shuffle ${seed}`);
      expect((await solve(random.shuffled(strict), random.shuffled(defaults))).facts, message).toEqual(facts);

      const rules = plainRules(defaults);
      const reported =
        outcome &&
        rules.map((_, d) =>
          rules.map((_, e) => outcome.order.find(({ before, after }) => before.id === d && after.id === e)?.reasons[0]),
        );
      const order = kind === 'counted' || kind === 'ruled' ? reported : await goesBefore(strict, rules);
      if (reported) expect(reported, message).toEqual(order);
      const extensions =
        order &&
        (await admittedExtensions({ strict, individuals: mentionedIn(strict).individuals, rules }, order, 300));
      if (!extensions) continue;
      let expected: string[] | undefined;
      for (const conclusions of extensions) {
        const own = await factsOf(ontologyOf([...strict, ...conclusions]));
        expected = expected?.filter((fact) => own.includes(fact)) ?? own;
      }
      expect(facts, message).toEqual(expected);
      if (extensions.length > 1) withTies++;
    }
    expect(withTies).toBeGreaterThan(CASES / 20);
  },
);
