// The result of the parts equals that of the whole.
import { expect, test } from 'vitest';
import { Pace } from '../../src/base/pace.js';
import { parseValue } from '../../src/datatypes/value.js';
import type { Ontology } from '../../src/owl/ontology.js';
import { type TermId, TermKind } from '../../src/rdf/term-id.js';
import { compile, storesPaths } from '../../src/reasoner/clauses/compile.js';
import { DataParts } from '../../src/reasoner/decomposition/data-parts.js';
import type { JobRunner } from '../../src/reasoner/decomposition/job.js';
import { SchemaModules } from '../../src/reasoner/decomposition/schema-modules.js';
import { sharesOf } from '../../src/reasoner/decomposition/shares.js';
import { solveJob } from '../../src/reasoner/decomposition/solve-job.js';
import { Reasoner } from '../../src/reasoner/reasoner.js';
import { Saturation } from '../../src/reasoner/saturation/saturation.js';
import { campaign } from '../oracle/campaign.js';
import { writeStatements } from '../oracle/functional-syntax.js';
import { generate } from '../oracle/generator.js';
import { ontologyOf } from '../oracle/specimen.js';

const { profiles, seeds } = campaign(25);
const pace = () => new Pace({ timeout: 20 });
const counts = { jobs: 0, split: 0 };

const runner: JobRunner = {
  lanes: 3,
  isEager: true,
  async run(jobs, own) {
    const results = [];
    for (const job of jobs) results.push(structuredClone(await solveJob(structuredClone(job), own)));
    counts.jobs += jobs.length;
    return results;
  },
};

/** Every fact under every name, with literals as their values. */
async function factsOf({ dataset: { terms } }: Ontology, reasoner: Reasoner): Promise<string[]> {
  const facts = await reasoner.realize(pace());
  const spell = (id: TermId): string[] =>
    terms.kind(id) === TermKind.Literal
      ? [
          parseValue({
            lexical: terms.value(id),
            datatype: terms.value(terms.datatype(id)),
            language: terms.language(id),
          }).key,
        ]
      : facts.names(id).map((name) => terms.text(name));
  const lines = new Set<string>();
  for (const individual of facts.individuals as Iterable<TermId>) {
    for (const name of spell(individual)) {
      for (const other of spell(individual)) lines.add(`${name} = ${other}`);
      for (const type of facts.types(individual)) lines.add(`${name} a ${terms.text(type)}`);
      facts.forEachLink(individual, (property, value) => {
        for (const end of spell(value)) lines.add(`${name} ${terms.text(property)} ${end}`);
      });
    }
  }
  return [...lines].sort();
}

async function answersOf(ontology: Ontology, reasoner: Reasoner) {
  if (!(await reasoner.isConsistent(pace()))) return { clashes: reasoner.clashes };
  const facts = await factsOf(ontology, reasoner);
  const answers = {
    facts,
    classes: await reasoner.classify(pace()),
    properties: await reasoner.classifyProperties(pace()),
  };
  return reasoner.warnings.some(({ code }) => code === 'undecided-key') ? undefined : answers;
}

/** The facts that the parts give, each by a reasoner that knows nothing of the others. */
async function factsOfParts(ontology: Ontology): Promise<string[] | undefined> {
  const saturation = await Saturation.of(compile(ontology), pace());
  if (saturation.clashes.length > 0) return undefined;
  if (saturation.individuals.count === 0) return (await new Reasoner(ontology).isConsistent(pace())) ? [] : undefined;
  const parts = new DataParts(saturation);
  const modules = new SchemaModules(saturation.program.axioms);
  const lines = new Set<string>();
  counts.split += Number(parts.count > 1);
  for (const share of sharesOf(saturation, parts, [...new Array(parts.count).keys()])) {
    const members = share.members.map((individual) => ({
      type: 'SameIndividual' as const,
      individuals: [individual],
      rows: [],
    }));
    const axioms = [...modules.of(share.names).axioms, ...share.axioms, ...members];
    const part = { ...ontology, axioms, assertions: Int32Array.from(share.rows) };
    const reasoner = new Reasoner(part);
    if (!(await reasoner.isConsistent(pace()))) return undefined;
    for (const line of await factsOf(part, reasoner)) lines.add(line);
  }
  return [...lines].sort();
}

test.each(profiles)('jobs and parts give the answers of the whole: %s', async (name, profile) => {
  const before = { ...counts };
  // More individuals for as many facts make for more parts.
  const sparse = { ...profile, size: { ...profile.size, individuals: profile.size.individuals + 2 } };
  for (const seed of seeds) {
    const specimen = generate(seed % 2 ? profile : sparse, `${name} parts ${seed}`);
    if (profile.rules && !specimen.some(({ type }) => type === 'Rule')) continue;
    const about = `seed ${seed}\n${writeStatements(specimen)}`;
    const [whole, shared] = [ontologyOf(specimen), ontologyOf(specimen)];
    const expected = await answersOf(whole, new Reasoner(whole));
    const reasoner = new Reasoner(shared, runner);
    reasoner.expectsFacts = seed % 3 === 0;
    const found = await answersOf(shared, reasoner);
    if (!expected || !found) continue;
    expect(found, about).toEqual(expected);
    if (!storesPaths(compile(whole))) expect(await factsOfParts(ontologyOf(specimen)), about).toEqual(expected.facts);
  }
  // A rule can join any two individuals, so data with rules stays whole.
  expect(counts.jobs > before.jobs).toBe(!profile.rules);
  expect(counts.split > before.split).toBe(!profile.rules);
});
