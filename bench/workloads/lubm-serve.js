// 32 clients query and update a served store of LUBM with ten universities for a minute.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { lubmOntology, writeLubmTurtle } from '../lubm-data.js';
import { median } from '../measure.js';
import { oxowl } from '../programs.js';

/** How much more memory the last quarter of the run may take than the second. The first is for warming up. */
const GROWTH = 1.1;

export default function lubmServe(scratch) {
  const [data, store, output] = ['in.ttl', 'store', 'load.json'].map((name) => join(scratch, name));
  writeLubmTurtle(data, 10);
  for (const command of [['load', lubmOntology(), data], ['materialize']]) {
    const [program, ...args] = oxowl(...command, '--store', store);
    execFileSync(program, args, { stdio: 'pipe' });
  }
  const driver = fileURLToPath(new URL('../endpoint-load.js', import.meta.url));
  return {
    runners: { '32 clients': { command: [process.execPath, driver, store, '32', '60'], output } },
    check() {
      const { queries, updates, errors, megabytes } = JSON.parse(readFileSync(output, 'utf8'));
      if (errors.length > 0) throw new Error(`${errors.length} clients failed, the first with: ${errors[0]}`);
      const quarter = (at) => median(megabytes.slice((at * megabytes.length) / 4, ((at + 1) * megabytes.length) / 4));
      const rate = (name, { count, medianMilliseconds }) => `${count} ${name} (median ${medianMilliseconds} ms)`;
      const memory = [0, 1, 2, 3].map(quarter).join(', ');
      console.log(`  ${rate('queries', queries)}, ${rate('updates', updates)}, no error; MB by quarter: ${memory}`);
      if (!(quarter(3) <= quarter(1) * GROWTH)) throw new Error('the memory of the server grew');
    },
  };
}
