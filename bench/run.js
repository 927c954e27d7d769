// usage: npm run bench -- [WORKLOAD...] [--runs N]
// A workload is a file in workloads/. Its default export takes a scratch folder, and returns
//   runners   by name, a command line, or { command, output, exit } with a file for its standard output and the exit
//             code to expect. The first is compared with each of the others
//   check()   throws unless the runners' output is right
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { measure, median } from './measure.js';

const known = readdirSync(new URL('workloads', import.meta.url)).map((file) => file.replace(/\.js$/, ''));

async function race(workload, runs, scratch) {
  const { runners, check } = await (await import(`./workloads/${workload}.js`)).default(scratch);
  const rounds = [];
  for (let round = 0; round < runs; round++) {
    rounds.push(Object.values(runners).map((command) => measure(command, scratch)));
    await check();
  }
  Object.keys(runners).forEach((name, i) => {
    const of = (figure) => median(rounds.map(figure));
    const columns = [
      workload.padEnd(16),
      name.padEnd(16),
      `${of((round) => round[i].seconds).toFixed(2)} s`.padStart(9),
      `${of((round) => round[i].megabytes).toFixed(0)} MB`.padStart(9),
    ];
    const ratio = of((round) => round[0].seconds / round[i].seconds).toFixed(2);
    if (i > 0) columns.push(`   ${Object.keys(runners)[0]} takes ${ratio}x its time`);
    console.log(columns.join(''));
  });
}

async function main() {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { runs: { type: 'string', default: '3' } },
  });
  const runs = Number(values.runs);
  if (!(Number.isInteger(runs) && runs > 0)) throw new Error('--runs takes a whole number above 0');
  const unknown = positionals.find((name) => !known.includes(name));
  if (unknown) throw new Error(`there is no workload ${unknown}, only ${known.join(', ')}`);
  console.log(`Node ${process.version}, ${availableParallelism()} x ${cpus()[0]?.model}, medians of ${runs} runs`);
  for (const workload of positionals.length > 0 ? positionals : known) {
    const scratch = mkdtempSync(join(tmpdir(), 'oxowl-bench-'));
    try {
      await race(workload, runs, scratch);
    } finally {
      rmSync(scratch, { recursive: true });
    }
  }
}

await main().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
