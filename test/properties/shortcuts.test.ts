// Landmarks, key holders, partitions of equals, plain witnesses, nogoods and twins only show on inputs of a certain
// build. Here they get such inputs, and each answer is checked by a tableau run over all individuals that uses none.
import { afterEach, expect, test, vi } from 'vitest';
import { Pace } from '../../src/base/pace.js';
import { compile } from '../../src/reasoner/clauses/compile.js';
import { solveByTwins } from '../../src/reasoner/decomposition/twins.js';
import { ClassTests } from '../../src/reasoner/gap/class-tests.js';
import { Reasoner } from '../../src/reasoner/reasoner.js';
import type { Facts } from '../../src/reasoner/results.js';
import { Saturation } from '../../src/reasoner/saturation/saturation.js';
import { Headway } from '../../src/reasoner/tableau/learning/headway.js';
import { campaign } from '../oracle/campaign.js';
import { learnEagerly } from '../oracle/eager-learning.js';
import { plainRuns } from '../oracle/plain-runs.js';
import { Random } from '../oracle/random.js';
import { SCENES } from '../oracle/scenes.js';
import { axioms } from '../reasoner/reasoning.js';

const { seeds } = campaign(25);
const pace = () => new Pace({ timeout: 60 });

afterEach(() => void vi.restoreAllMocks());

/** Has runs learn from their first clash on and start over often, or never. */
function setLearning(isEager: boolean): void {
  vi.restoreAllMocks();
  if (isEager) learnEagerly();
  else vi.spyOn(Headway.prototype, 'isStuck').mockReturnValue(false);
}

async function* scenes(name: string) {
  for (const number of seeds) {
    const lines = SCENES[name](new Random(`${name} ${number}`));
    yield { ontology: await axioms(...lines), message: `${name} ${number}\n${lines.join('\n')}\n` };
    // Lets the test runner's messages through.
    await new Promise(setImmediate);
  }
}

test.for(Object.keys(SCENES).flatMap((name) => [[name, 'without'] as const, [name, 'with'] as const]))(
  'on random %s, %s nogoods, the facts and the hierarchy are those of plain runs',
  { timeout: 0 },
  async ([name, mode]) => {
    let compared = 0;
    for await (const { ontology, message } of scenes(name)) {
      setLearning(mode === 'with');
      const reasoner = new Reasoner(ontology);
      const isConsistent = await reasoner.isConsistent(pace());
      const hierarchy = isConsistent ? await reasoner.classify(pace()) : undefined;
      const facts = isConsistent ? await reasoner.realize(pace()) : undefined;
      if (reasoner.warnings.length > 0) continue;
      setLearning(false);
      const plain = await plainRuns(ontology, pace());
      expect(isConsistent, message).toBe(plain.isConsistent);
      if (facts) expect(await plain.differences(facts, hierarchy), message).toEqual([]);
      compared += Number(isConsistent);
    }
    expect(compared).toBeGreaterThan(0);
  },
);

test('what follows in one part of the data follows in its twins', { timeout: 0 }, async () => {
  let compared = 0;
  for await (const { ontology, message } of scenes('records')) {
    const program = compile(ontology);
    const saturation = await Saturation.of(program, pace());
    if (saturation.clashes.length > 0) continue;
    const hasModel = await solveByTwins(saturation, undefined, pace(), 0.99);
    const facts = await solveByTwins(saturation, new ClassTests(program.classTests), pace(), 0.99);
    if (!hasModel && !facts) continue;
    const plain = await plainRuns(ontology, pace());
    expect(plain.isConsistent, message).toBe(true);
    if (facts) expect(await plain.differences(facts as Facts), message).toEqual([]);
    compared++;
  }
  expect(compared).toBeGreaterThan(0);
});
