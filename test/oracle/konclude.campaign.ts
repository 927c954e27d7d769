import { expect, test } from 'vitest';
import { TermKind } from '../../src/rdf/term-id.js';
import { campaign } from './campaign.js';
import { CONTRADICTION } from './claims.js';
import { compare, describeFailure, minimalReport } from './comparison.js';
import { generate } from './generator.js';
import { interview } from './interview.js';
import { type Failure, judge } from './judge.js';
import { askKonclude } from './konclude.js';
import type { Profile } from './profiles.js';
import type { Specimen } from './specimen.js';
import { TERMS } from './vocabulary.js';

const { profiles, seeds, maxReports } = campaign(20);

/** Konclude has no keys. */
function enlarged(profile: Profile): Profile {
  const { classes, properties, individuals, axioms, assertions } = profile.size;
  return {
    ...profile,
    size: {
      classes: 4 * classes,
      properties: 2 * properties,
      individuals: 2 * individuals,
      axioms: 3 * axioms,
      assertions: 2 * assertions,
    },
    axioms: { ...profile.axioms, HasKey: 0, ICAssertion: 0, InverseFunctionalData: 0, DatatypeDefinition: 0 },
  };
}

/** Where the two reasoners differ, finite models decide. */
async function arbitrate(
  specimen: Specimen,
  seed: string,
): Promise<Failure | 'agreed' | 'Konclude erred' | 'Konclude gave up'> {
  const ours = await interview(specimen, seed).catch(() => undefined);
  if (!ours || ours.gaps.length > 0)
    return (await compare(specimen, seed)) ?? { kind: 'timeout', message: 'only at the first attempt' };
  const opinion = askKonclude(specimen);
  if (!opinion) return 'Konclude gave up';
  const comparable = ours.answers.filter(({ claim }) =>
    opinion(CONTRADICTION)
      ? claim === CONTRADICTION
      : claim.type === 'SubClassOf' ||
        (claim.type === 'ClassAssertion' && TERMS.kind(claim.individual) === TermKind.Iri),
  );
  const disputed = comparable.filter(({ claim, follows }) => opinion(claim) !== follows);
  return disputed.length === 0 ? 'agreed' : (judge(specimen, disputed) ?? 'Konclude erred');
}

test.for(profiles.filter(([, { rules }]) => !rules))(
  'on larger random ontologies (%s), the reasoner agrees with Konclude or is right',
  async ([name, profile]) => {
    const outcomes: Record<string, number> = {};
    const failures: string[] = [];
    for (const number of seeds) {
      const seed = `${name} ${number}`;
      const specimen = generate(enlarged(profile), seed);
      const outcome = await arbitrate(specimen, seed);
      if (typeof outcome === 'string') outcomes[outcome] = (outcomes[outcome] ?? 0) + 1;
      else if (failures.push(`${number} ${outcome.kind}`) <= maxReports) {
        // Shrinking a timeout of this size would wait out the time limit hundreds of times.
        const report =
          outcome.kind === 'timeout'
            ? describeFailure(seed, outcome, specimen)
            : await minimalReport(seed, specimen, seed, outcome);
        process.stderr.write(`${report}\n\n`);
      }
      await new Promise(setImmediate);
    }
    process.stderr.write(`${name}: ${JSON.stringify(outcomes)}\n`);
    expect(failures.join(', '), `${failures.length} of ${seeds.length} seeds fail`).toBe('');
    expect(outcomes.agreed, 'Konclude confirmed nothing').toBeGreaterThan(0);
  },
);
