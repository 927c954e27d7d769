import { expect, test } from 'vitest';
import { KeyAudit } from '../../plugins/keys/key-audit.js';
import { relaxed } from '../../plugins/keys/relaxation.js';
import { settle } from '../../plugins/keys/settlement.js';
import { validate } from '../../plugins/keys/validate.js';
import { Pace } from '../../src/base/pace.js';
import type { Statement } from '../../src/owl/axioms.js';
import { THING } from '../../src/owl/expressions.js';
import { OWL } from '../../src/rdf/vocabulary.js';
import { Explainer } from '../../src/reasoner/explanation/explainer.js';
import { denialOf } from '../../src/reasoner/explanation/goals.js';
import { Reasoner } from '../../src/reasoner/reasoner.js';
import { withUniqueNames } from '../../src/reasoner/unique-names.js';
import { campaign } from '../oracle/campaign.js';
import { CONTRADICTION, instance, link, subClass, subDataProperty, subProperty } from '../oracle/claims.js';
import { writeStatement } from '../oracle/functional-syntax.js';
import { generate } from '../oracle/generator.js';
import { countermodelSizes } from '../oracle/model-finder.js';
import { Random } from '../oracle/random.js';
import { mentionedIn, ontologyOf, type Specimen } from '../oracle/specimen.js';

const { profiles, seeds } = campaign(8);
const CLAIMS_PER_ONTOLOGY = 3;

/** What the reasoner infers, as claims. */
async function inferences(specimen: Specimen, reasoner: Reasoner): Promise<Statement[]> {
  const pace = new Pace();
  const facts = await reasoner.realize(pace);
  const classes = await reasoner.classify(pace);
  const { object } = await reasoner.classifyProperties(pace);
  const claims: Statement[] = [...classes.empty].map((name) => subClass(name, OWL.Nothing));
  for (const [sub, above] of classes.above) claims.push(...above.map((sup) => subClass(sub, sup)));
  for (const [sub, above] of object.above) claims.push(...above.map((sup) => subProperty(sub, sup)));
  const { literals, individuals } = mentionedIn(specimen);
  for (const name of individuals) {
    const individual = facts.representative(name);
    if (individual !== name) claims.push({ type: 'SameIndividual', individuals: [individual, name] });
    claims.push(...facts.types(individual).map((type) => instance(name, type)));
    facts.forEachLink(individual, (property, value) => {
      if ([...literals, ...individuals].includes(value)) claims.push(link(name, property, value));
    });
  }
  const stated = new Set(specimen.map(writeStatement));
  return claims.filter((claim) => !stated.has(writeStatement(claim)));
}

/** By the finite-model finder, which shares nothing with the reasoner. */
function follows(statements: Specimen, claim: Statement, isDoubted: boolean): boolean {
  // The finder only interprets the names of a specimen, so tautologies bring in those of the claim.
  const { classes, objectProperties, dataProperties, individuals, literals } = mentionedIn([claim]);
  const tautologies = [
    ...classes.map((name) => subClass(name, name)),
    ...objectProperties.map((name) => subProperty(name, name)),
    ...dataProperties.map((name) => subDataProperty(name, name)),
    ...individuals.map((name) => instance(name, OWL.Thing)),
    ...literals.map((value) => ({
      type: 'SubClassOf',
      sub: { type: 'DataHasValue', property: dataProperties[0], value },
      sup: THING,
    })),
  ];
  return !countermodelSizes([...statements, ...tautologies], [claim], () => isDoubted).has(claim);
}

test.for(profiles)(
  'on random ontologies (%s), each explanation entails its claim, and none does with a statement removed',
  { timeout: 0 },
  async ([name, profile]) => {
    let explained = 0;
    for (const number of seeds) {
      const seed = `explain ${name} ${number}`;
      const specimen = generate(profile, seed);
      const ontology = ontologyOf(specimen);
      const reasoner = new Reasoner(ontology);
      const explainer = new Explainer(ontology);
      const claims = (await reasoner.isConsistent(new Pace()))
        ? new Random(seed).shuffled(await inferences(specimen, reasoner)).slice(0, CLAIMS_PER_ONTOLOGY)
        : [CONTRADICTION];
      for (const claim of claims) {
        const search =
          claim === CONTRADICTION ? { seeds: reasoner.clashes[0] } : { denial: denialOf(ontology, [claim]) };
        const found = await explainer.findSeveral(search, 2, new Pace({ timeout: 60 }));
        const what = `${seed}: ${writeStatement(claim)}`;
        expect(found.length, what).toBeGreaterThan(0);
        expect(new Set(found.map((units) => units.toSorted().join())).size, what).toBe(found.length);
        for (const units of found) {
          const statements = units.map((unit) => explainer.units.statement(unit));
          const shown = `${what} from\n${statements.map(writeStatement).join('\n')}\n`;
          expect(follows(statements, claim, false), shown).toBe(true);
          const needless = statements.filter((_, at) => follows(statements.toSpliced(at, 1), claim, true));
          expect(needless.map(writeStatement), shown).toEqual([]);
          explained++;
        }
      }
      await new Promise(setImmediate);
    }
    expect(explained).toBeGreaterThan(0);
  },
);

test.for(profiles)(
  'on random ontologies (%s), what is not set aside is consistent, and validation fails exactly on a contradiction',
  { timeout: 0 },
  async ([name, profile]) => {
    for (const number of seeds) {
      const seed = `settle ${name} ${number}`;
      const plain = ontologyOf(generate(profile, seed));
      const ontology = number % 2 === 0 ? withUniqueNames(plain) : plain;
      const pace = new Pace({ timeout: 60 });
      const keys = new KeyAudit(new Explainer(ontology));
      const { units } = keys.explainer;
      const isConsistent = (each) => new Reasoner(each).isConsistent(pace);
      expect(await isConsistent(relaxed(ontology)), seed).toBe(true);

      const settled = await settle(keys, 'inference', (each) => each, pace);
      expect('justification' in settled, seed).toBe(!(await isConsistent(units.subset(units.schema, [], true))));
      if ('setAside' in settled) {
        expect(await isConsistent(units.without(settled.setAside)), seed).toBe(true);
        expect(settled.setAside.size === 0, seed).toBe(await isConsistent(ontology));
      }
      const { findings } = await validate(keys, {}, pace);
      const contradictions = findings.filter(({ kind }) => kind === 'conflict' || kind === 'inconsistency');
      expect(contradictions.length === 0, seed).toBe(await isConsistent(ontology));
      for (const { statements } of contradictions) {
        expect(await isConsistent(units.subset(statements, [], true)), seed).toBe(false);
      }
    }
  },
);
