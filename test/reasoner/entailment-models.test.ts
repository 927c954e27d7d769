import { expect, test } from 'vitest';
import { Pace } from '../../src/base/pace.js';
import { Dataset } from '../../src/rdf/dataset.js';
import { TermKind } from '../../src/rdf/term-id.js';
import { entails } from '../../src/reasoner/entailment/entails.js';
import { writeStatement } from '../oracle/functional-syntax.js';
import { generate } from '../oracle/generator.js';
import { judge } from '../oracle/judge.js';
import { PROFILES } from '../oracle/profiles.js';
import { mentionedIn, ontologyOf } from '../oracle/specimen.js';

const CASES = Number(process.env.ORACLE_CASES ?? 6);

// With more cases, a rare `missing` is a claim whose countermodels are all infinite.
test.each(Object.keys(PROFILES))('entails agrees with finite models on random statements: %s', async (profile) => {
  let decided = 0;
  for (let seed = 1; seed <= CASES; seed++) {
    const specimen = generate(PROFILES[profile], `premise ${seed}`);
    const premise = ontologyOf(specimen);
    const { terms } = premise.dataset;
    const known = mentionedIn(specimen).individuals.filter((name) => terms.kind(name) === TermKind.Iri);
    const answers = [];
    for (const { asAxiom, ...claim } of generate(PROFILES[profile], `conclusion ${seed}`)) {
      // The finder has no datatype definitions, takes blank nodes as constants, and names only the premise's individuals.
      if (claim.type === 'DatatypeDefinition' || (claim.type === 'Key' && claim.namedOnly)) continue;
      if (!mentionedIn([claim]).individuals.every((name) => known.includes(name))) continue;
      const conclusion = { ...ontologyOf([]), dataset: new Dataset(terms), axioms: [{ ...claim, rows: [] }] };
      const { answer } = await entails(premise, conclusion, new Pace({ timeout: 20 }));
      if (answer !== 'unknown') answers.push({ service: 'entails', claim, follows: answer === 'entailed' });
    }
    decided += answers.length;
    const failure = judge(specimen, answers);
    expect
      .soft(failure, `seed ${seed}\n${specimen.map((statement) => writeStatement(statement)).join('\n')}`)
      .toBeUndefined();
  }
  expect(decided).toBeGreaterThan(CASES);
});
