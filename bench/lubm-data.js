// The Lehigh University Benchmark, by Guo, Pan and Heflin: its first university, again and again under other names.
import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { Parser } from 'n3';
import { koncludeExample } from './programs.js';

export const UB = 'http://www.lehigh.edu/~zhp2/2004/0401/univ-bench.owl#';
export const TYPE = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#type';

export const lubmOntology = () => koncludeExample('lubm-univ-bench.owl.xml');

const firstUniversity = () => readFileSync(koncludeExample('lubm-univ-bench-data-1.ttl'), 'utf8');
const copyOf = (text, number) => text.replace(/University0\b/g, `University${number}`);

function appendCopies(file, text, count) {
  for (let number = 0; number < count; number++) appendFileSync(file, `${copyOf(text, number)}\n`);
}

export function writeLubmTurtle(file, count) {
  writeFileSync(file, '');
  appendCopies(file, firstUniversity(), count);
}

/** The same in functional syntax, with the ontology imported. Konclude's Turtle reader loses inferences. */
export function writeLubmFunctional(file, count) {
  const name = ({ value }) => (value.startsWith(UB) ? `ub:${value.slice(UB.length)}` : `<${value}>`);
  const assertions = new Parser().parse(firstUniversity()).map(({ subject, predicate, object }) => {
    if (predicate.value === TYPE) return `ClassAssertion(${name(object)} ${name(subject)})`;
    const [kind, value] =
      object.termType === 'Literal' ? ['Data', JSON.stringify(object.value)] : ['Object', name(object)];
    return `${kind}PropertyAssertion(${name(predicate)} ${name(subject)} ${value})`;
  });
  writeFileSync(file, `Prefix(ub:=<${UB}>)\nOntology(<urn:lubm>\nImport(<${pathToFileURL(lubmOntology())}>)\n`);
  appendCopies(file, [...new Set(assertions)].join('\n'), count);
  appendFileSync(file, ')\n');
}

/** The asserted types, as lines of N-Triples. */
export function assertedLubmTypes(count) {
  const text = new Parser()
    .parse(firstUniversity())
    .filter(({ predicate }) => predicate.value === TYPE)
    .map(({ subject, object }) => `<${subject.value}> <${TYPE}> <${object.value}> .`)
    .join('\n');
  return Array.from({ length: count }, (_, number) => copyOf(text, number).split('\n')).flat();
}
