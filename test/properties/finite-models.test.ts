import { expect, test } from 'vitest';
import { campaign } from '../oracle/campaign.js';
import { compare, minimalReport } from '../oracle/comparison.js';
import { generate } from '../oracle/generator.js';

const { profiles, seeds, maxReports } = campaign(40);

// In these, something holds in all finite models and not in an infinite one, so only soundness can be checked.
const NEED_INFINITE_MODELS = [
  // Everything has two successors and at most one predecessor.
  'counting 3',
];

// Each call to the reasoner has a time limit of its own. See test/oracle/README.md for longer runs.
test.for(profiles)(
  'on random ontologies (%s), what the reasoner claims is what has no finite countermodel',
  { timeout: 0 },
  async ([name, profile]) => {
    const failures: string[] = [];
    for (const number of seeds) {
      const seed = `${name} ${number}`;
      const specimen = generate(profile, seed);
      const failure = await compare(specimen, seed);
      if (failure?.kind === 'missing' && NEED_INFINITE_MODELS.includes(seed)) continue;
      if (failure && failures.push(`${number} ${failure.kind}`) <= maxReports) {
        process.stderr.write(`${await minimalReport(seed, specimen, seed, failure)}\n\n`);
      }
      // Lets the test runner's messages through.
      await new Promise(setImmediate);
    }
    expect(failures.join(', '), `${failures.length} of ${seeds.length} seeds fail`).toBe('');
  },
);
