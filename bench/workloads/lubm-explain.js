// Explaining one inference in LUBM with ten universities, beside materializing them all.

import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { linesOf } from '../answers.js';
import { lubmOntology, TYPE, UB, writeLubmTurtle } from '../lubm-data.js';
import { oxowl } from '../programs.js';

const TRIPLE = `<http://www.Department0.University7.edu/FullProfessor7> <${TYPE}> <${UB}Chair> .`;

export default function lubmExplain(scratch) {
  const [data, output, inferred, copy] = ['in.ttl', 'why.json', 'out.nt', 'copy.nt'].map((name) => join(scratch, name));
  writeLubmTurtle(data, 10);
  const follows = (statements) => {
    writeFileSync(copy, statements.flatMap(({ triples }) => triples).join('\n'));
    const [program, ...args] = oxowl('entails', copy, '--triple', TRIPLE);
    return spawnSync(program, args).status === 0;
  };
  return {
    runners: {
      explain: { command: oxowl('explain', lubmOntology(), data, '--triple', TRIPLE, '--format', 'json'), output },
      materialize: oxowl('materialize', lubmOntology(), data, '-o', inferred),
    },
    async check() {
      if ((await linesOf(inferred, (line) => line === TRIPLE)).size === 0)
        throw new Error(`${TRIPLE} was not inferred`);
      const [{ statements }] = JSON.parse(readFileSync(output, 'utf8')).explanations;
      if (!follows(statements)) throw new Error('the explanation does not entail its triple');
      if (statements.some((_, at) => follows(statements.toSpliced(at, 1))))
        throw new Error('the explanation is not minimal');
    },
  };
}
