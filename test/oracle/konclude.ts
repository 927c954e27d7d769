import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Statement } from '../../src/owl/axioms.js';
import type { TermId } from '../../src/rdf/term-id.js';
import { OWL } from '../../src/rdf/vocabulary.js';
import { writeDocument } from './functional-syntax.js';
import type { Specimen } from './specimen.js';
import { TERMS } from './vocabulary.js';

const TIME_LIMIT_MILLISECONDS = 5000;

/** The OWL/XML that a command of Konclude writes, if it finishes. */
function run(command: string, specimen: Specimen): string | undefined {
  const directory = mkdtempSync(join(tmpdir(), 'oxowl-konclude-'));
  try {
    const [input, output] = [join(directory, 'input.ofn'), join(directory, 'output.xml')];
    writeFileSync(input, writeDocument(specimen));
    const { error, status, stdout } = spawnSync('Konclude', [command, '-w', '2', '-i', input, '-o', output], {
      timeout: TIME_LIMIT_MILLISECONDS,
      killSignal: 'SIGKILL',
      encoding: 'utf8',
    });
    if (error && 'code' in error && error.code === 'ENOENT') throw new Error('Konclude is not installed');
    if (command !== 'consistency' && stdout.includes('{error}')) return undefined;
    return status === 0 && existsSync(output) ? readFileSync(output, 'utf8') : undefined;
  } finally {
    rmSync(directory, { recursive: true });
  }
}

/** The names in each axiom of a kind. */
function axiomsIn(xml: string, element: string): TermId[][] {
  return [...xml.matchAll(new RegExp(`<${element}>(.*?)</${element}>`, 'gs'))].map(([, body]) =>
    [...body.matchAll(/IRI="([^"]*)"/g)].map(([, iri]) => TERMS.findIri(iri) as TermId),
  );
}

/** Konclude's opinion on inclusions between class names and on types. Undefined if it crashed or took too long. */
export function askKonclude(specimen: Specimen): ((claim: Statement) => boolean) | undefined {
  const consistency = run('consistency', specimen)?.trim();
  if (consistency === 'false') return () => true;
  const hierarchy = consistency === 'true' ? run('classification', specimen) : undefined;
  const realization = hierarchy && run('realization', specimen);
  if (!hierarchy || !realization) return undefined;
  const edges = [
    ...axiomsIn(hierarchy, 'SubClassOf'),
    ...axiomsIn(hierarchy, 'EquivalentClasses').flatMap((names) => names.flatMap((a) => names.map((b) => [a, b]))),
    ...axiomsIn(realization, 'ClassAssertion').map(([type, individual]) => [individual, type]),
  ];
  const reaches = (start: TermId, goal: TermId) => {
    const reached = new Set([start, OWL.Thing]);
    for (const name of reached) for (const [sub, sup] of edges) if (sub === name) reached.add(sup);
    return reached.has(goal) || reached.has(OWL.Nothing);
  };
  return (claim) =>
    claim.type === 'ClassAssertion'
      ? reaches(claim.individual, claim.filler.iri)
      : reaches(claim.sub.iri, claim.sup.iri);
}
