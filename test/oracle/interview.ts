import { deepStrictEqual, ok, rejects } from 'node:assert';
import { Pace } from '../../src/base/pace.js';
import type { Statement } from '../../src/owl/axioms.js';
import type { Dictionary } from '../../src/rdf/dictionary.js';
import { type TermId, TermKind } from '../../src/rdf/term-id.js';
import { OWL } from '../../src/rdf/vocabulary.js';
import { Reasoner } from '../../src/reasoner/reasoner.js';
import type { Facts, Hierarchy } from '../../src/reasoner/results.js';
import { CONTRADICTION, instance, link, subClass, subDataProperty, subProperty } from './claims.js';
import { dataValue } from './data-values.js';
import { Random } from './random.js';
import { mentionedIn, ontologyOf, type Specimen } from './specimen.js';
import { NAMES } from './vocabulary.js';

const SECONDS_PER_CALL = Number(process.env.ORACLE_TIMEOUT ?? 10);

/** What a service said about one claim. */
export interface Answer {
  readonly service: string;
  readonly claim: Statement;
  readonly follows: boolean;
}

type Verdict = [claim: Statement, follows: boolean];

function checkList(what: string, list: readonly TermId[], allowed: readonly TermId[]): void {
  deepStrictEqual(
    [...list],
    allowed.filter((name) => list.includes(name)),
    `${what} is not an ascending list of the expected names: ${list}`,
  );
}

function* ofHierarchy(
  { above, empty, universal }: Hierarchy,
  names: TermId[],
  [inclusion, top, bottom]: [typeof subClass, TermId, TermId],
): Iterable<Verdict> {
  deepStrictEqual(
    [...above.keys(), ...empty].sort((a, b) => a - b),
    names,
    'each name must be either in `above` or `empty`',
  );
  for (const name of names) {
    const others = names.filter((other) => other !== name);
    checkList('`above`', above.get(name) ?? [], others);
    yield [inclusion(name, bottom), empty.has(name)];
    if (top !== OWL.topDataProperty) yield [inclusion(top, name), universal.has(name)];
    for (const other of others) yield [inclusion(name, other), above.get(name)?.includes(other) ?? true];
  }
}

function* ofFacts(facts: Facts, specimen: Specimen, terms: Dictionary): Iterable<Verdict> {
  const { classes, objectProperties, dataProperties, individuals, literals } = mentionedIn(specimen);
  const groupOf = (name: TermId) =>
    individuals.filter((other) => facts.representative(other) === facts.representative(name));
  for (const name of individuals)
    deepStrictEqual(
      facts.representative(name),
      groupOf(name)[0],
      `the representative of ${terms.text(name)} is not its lowest name`,
    );
  deepStrictEqual(
    [...facts.individuals],
    individuals.filter((name) => groupOf(name)[0] === name),
    '`individuals` are not the representatives',
  );
  // A data value that the ontology does not write down may be given, but is not asked for.
  const literalsByValue = new Map(
    [...NAMES.otherLiterals, ...NAMES.integers].map((literal) => [dataValue(literal), literal]),
  );
  const written = new Set(literals.map((literal) => literalsByValue.get(dataValue(literal))));

  for (const name of individuals) {
    const [individual] = groupOf(name);
    deepStrictEqual([...facts.names(individual)], groupOf(name), '`names` disagrees with `representative`');
    for (const other of individuals) {
      if (other > name) yield [{ type: 'SameIndividual', individuals: [name, other] }, groupOf(name).includes(other)];
    }
    checkList('`types`', facts.types(individual), classes);
    for (const type of classes) yield [instance(name, type), facts.types(individual).includes(type)];

    const visited = new Set<string>();
    const links = new Set<string>();
    facts.forEachLink(individual, (property, value) => {
      const text = `${terms.text(property)} ${terms.text(value)}`;
      const isLiteral = terms.kind(value) === TermKind.Literal;
      const object = isLiteral
        ? literalsByValue.get(dataValue(value, terms))
        : facts.individuals.find((id) => id === value);
      ok(
        object !== undefined && (isLiteral ? dataProperties : objectProperties).includes(property),
        `a stray link: ${text}`,
      );
      ok(!visited.has(text), `a link was visited twice: ${text}`);
      visited.add(text);
      links.add(`${property} ${object}`);
    });
    for (const property of objectProperties) {
      for (const other of individuals)
        yield [link(name, property, other), links.has(`${property} ${facts.representative(other)}`)];
    }
    for (const property of dataProperties) {
      for (const literal of literalsByValue.values()) {
        const follows = links.has(`${property} ${literal}`);
        if (follows || written.has(literal)) yield [link(name, property, literal), follows];
      }
    }
  }
}

/**
 * Asks the reasoner everything, in an order that the seed decides, since one service may reuse another's work.
 * Throws if a call does, or if a result does not have the promised shape.
 */
export async function interview(specimen: Specimen, seed: string): Promise<{ answers: Answer[]; gaps: string[] }> {
  const ontology = ontologyOf(specimen);
  const reasoner = new Reasoner(ontology);
  const { classes, objectProperties, dataProperties } = mentionedIn(specimen);
  const pace = () => new Pace({ timeout: SECONDS_PER_CALL });
  const services: Record<string, () => Promise<Iterable<Verdict>>> = {
    async isSatisfiable() {
      const verdicts: Verdict[] = [];
      for (const name of classes)
        verdicts.push([subClass(name, OWL.Nothing), !(await reasoner.isSatisfiable(name, pace()))]);
      return verdicts;
    },
    classify: async () => ofHierarchy(await reasoner.classify(pace()), classes, [subClass, OWL.Thing, OWL.Nothing]),
    async classifyProperties() {
      const { object, data } = await reasoner.classifyProperties(pace());
      return [
        ...ofHierarchy(object, objectProperties, [subProperty, OWL.topObjectProperty, OWL.bottomObjectProperty]),
        ...ofHierarchy(data, dataProperties, [subDataProperty, OWL.topDataProperty, OWL.bottomDataProperty]),
      ];
    },
    realize: async () => ofFacts(await reasoner.realize(pace()), specimen, ontology.dataset.terms),
  };

  const isConsistent = await reasoner.isConsistent(pace());
  const answers: Answer[] = [{ service: 'isConsistent', claim: CONTRADICTION, follows: !isConsistent }];
  for (const [service, ask] of new Random(seed).shuffled(Object.entries(services))) {
    if (isConsistent) for (const [claim, follows] of await ask()) answers.push({ service, claim, follows });
    else if (service !== 'isSatisfiable')
      await rejects(ask, { code: 'inconsistent' }, `${service} must reject an inconsistent ontology`);
  }
  return { answers, gaps: reasoner.warnings.filter((warning) => warning.incomplete).map((warning) => warning.message) };
}
