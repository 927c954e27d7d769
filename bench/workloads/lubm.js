// LUBM with ten universities. oxowl writes types and links, Konclude only types, and N3.js only parses.
import { join } from 'node:path';
import { expectSameSet, linesOf } from '../answers.js';
import { assertedLubmTypes, lubmOntology, TYPE, UB, writeLubmFunctional, writeLubmTurtle } from '../lubm-data.js';
import { konclude, koncludeTypes, n3Parse, oxowl } from '../programs.js';

const UNIVERSITIES = 10;

/** Konclude gives no links. These counts are the benchmark's answers to its queries 5, 11 and 13. */
const LINKS = [
  [`<http://www.Department0.University0.edu> <${UB}member> `, 719],
  [` <${UB}subOrganizationOf> <http://www.University0.edu> .`, 224],
  [`<http://www.University0.edu> <${UB}hasAlumnus> `, 1],
];

export default function lubm(scratch) {
  const [turtle, functional, ours, theirs] = ['in.ttl', 'in.ofn', 'out.nt', 'out.xml'].map((name) =>
    join(scratch, name),
  );
  writeLubmTurtle(turtle, UNIVERSITIES);
  writeLubmFunctional(functional, UNIVERSITIES);
  return {
    runners: {
      oxowl: oxowl('materialize', lubmOntology(), turtle, '--strict', '-o', ours),
      'N3.js parsing': n3Parse(turtle),
      Konclude: konclude('realization', functional, theirs),
    },
    async check() {
      const lines = [...(await linesOf(ours))];
      const types = new Set([...assertedLubmTypes(UNIVERSITIES), ...lines.filter((line) => line.includes(TYPE))]);
      expectSameSet('types, compared with Konclude', types, koncludeTypes(theirs));
      for (const [part, expected] of LINKS) {
        const { length } = lines.filter((line) => line.includes(part));
        if (length !== expected) throw new Error(`${length} inferred triples hold ${part}, and ${expected} should`);
      }
    },
  };
}
