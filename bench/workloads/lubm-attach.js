// LUBM with ten universities in a user's own Oxigraph store: single facts beside attaching. A fact's time includes a
// query on that store that sees its consequence.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { lubmOntology, writeLubmTurtle } from '../lubm-data.js';
import { median } from '../measure.js';
import { oxowl } from '../programs.js';

const RUNNER = fileURLToPath(new URL('../lubm-store-runner.js', import.meta.url));

export default function lubmAttach(scratch) {
  const [data, all, output] = ['in.ttl', 'all.nq', 'out.json'].map((name) => join(scratch, name));
  writeLubmTurtle(data, 10);
  // Oxigraph cannot read the ontology, which is in OWL/XML.
  const [program, ...args] = oxowl('materialize', lubmOntology(), data, '--all', '-o', all);
  execFileSync(program, args, { stdio: 'ignore' });
  const lines = readFileSync(all, 'utf8').split('\n');
  const asserted = lines.filter((line) => !line.endsWith('<urn:oxowl:inferred> .'));
  writeFileSync(join(scratch, 'asserted.nt'), asserted.join('\n'));
  return {
    runners: { 'attached store': { command: [process.execPath, RUNNER, 'attached', scratch], output } },
    check() {
      const { size, full, changes } = JSON.parse(readFileSync(output, 'utf8'));
      const share = (seconds) => `${((100 * seconds) / full).toFixed(2)}%`;
      console.log(`  attaching ${size} statements: ${full.toFixed(2)} s`);
      for (const [verb, times] of Object.entries(changes))
        console.log(`  ${verb} of one fact: ${share(median(times))} of that, at worst ${share(Math.max(...times))}`);
    },
  };
}
