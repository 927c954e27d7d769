// LUBM with ten universities in a store directory: single facts beside a full materialization, and the 14 queries
// beside a bare Oxigraph store with the same triples. A fact's time includes syncing it, and a query that sees it.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { lubmOntology, writeLubmTurtle } from '../lubm-data.js';
import { QUERIES } from '../lubm-queries.js';
import { median } from '../measure.js';
import { oxowl } from '../programs.js';

const UNIVERSITIES = 10;
const RUNNER = fileURLToPath(new URL('../lubm-store-runner.js', import.meta.url));

export default function lubmStore(scratch) {
  const [data, all, ours, theirs] = ['in.ttl', 'all.nt', 'ours.json', 'bare.json'].map((name) => join(scratch, name));
  writeLubmTurtle(data, UNIVERSITIES);
  const [program, ...args] = oxowl('materialize', lubmOntology(), data, '--all', '-o', all);
  execFileSync(program, args, { stdio: 'ignore' });
  return {
    runners: {
      'store directory': { command: [process.execPath, RUNNER, 'oxowl', scratch], output: ours },
      'bare Oxigraph': { command: [process.execPath, RUNNER, 'bare', scratch], output: theirs },
    },
    check() {
      const [store, bare] = [ours, theirs].map((file) => JSON.parse(readFileSync(file, 'utf8')));
      for (const [at, { answers, isGlobal }] of QUERIES.entries()) {
        const [found, other] = [store, bare].map(({ queries }) => queries[at].answers);
        const expected = answers === undefined ? other : answers * (isGlobal ? UNIVERSITIES : 1);
        if (found !== expected || other !== expected)
          throw new Error(`query ${at + 1} has ${found} and ${other} answers, and should have ${expected}`);
      }
      const show = (name, seconds, remark = '') =>
        console.log(`  ${name.padEnd(30)}${seconds.toFixed(3).padStart(9)} s   ${remark}`);
      const share = (seconds) => `${((100 * seconds) / store.full).toFixed(2)}%`;
      show('loading and materializing', store.full);
      show('opening', store.opening);
      show('starting the reasoner', store.starting);
      for (const [verb, times] of Object.entries(store.changes)) {
        show(
          `${verb} of one fact`,
          median(times),
          `${share(median(times))} of materializing, at worst ${share(Math.max(...times))}`,
        );
      }
      const [own, other] = [store, bare].map(({ queries }) => queries.reduce((sum, { seconds }) => sum + seconds, 0));
      show('the 14 queries', own, `${(own / other).toFixed(2)}x their time on bare Oxigraph`);
    },
  };
}
