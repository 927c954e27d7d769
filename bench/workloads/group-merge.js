// Materializing 50,000 records that share one key under canonical names, beside a tenth and ten times as many, and
// beside the refusal to repeat their facts under every name.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expectSameSet, linesOf } from '../answers.js';
import { EX, writeOneAccount } from '../key-data.js';
import { oxowl } from '../programs.js';

export default function groupMerge(scratch) {
  const cases = [50_000, 5_000, 500_000].map((count) => {
    const [data, output] = ['ttl', 'nt'].map((extension) => join(scratch, `${count}.${extension}`));
    writeOneAccount(data, count);
    return { count, data, output };
  });
  const refused = join(scratch, 'refused.nt');
  const runners = cases.map(({ count, data, output }) => [
    `${count} records`,
    oxowl('materialize', data, '--same-as', 'canonical', '-o', output),
  ]);
  return {
    runners: {
      ...Object.fromEntries(runners),
      refusal: { command: oxowl('materialize', cases[0].data, '-o', refused), exit: 3 },
    },
    async check() {
      const sameAs = (_, name) => `<${EX}r${name + 1}> <http://www.w3.org/2002/07/owl#sameAs> <${EX}r0> .`;
      for (const { count, output } of cases) {
        expectSameSet('inferred triples', await linesOf(output), new Set(Array.from({ length: count - 1 }, sameAs)));
      }
      if (existsSync(refused)) throw new Error('the refused run wrote a file');
    },
  };
}
