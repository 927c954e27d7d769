// What five defaults cost on LUBM with ten universities: an exception, a chain, a tie and a value.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expectSameSet, linesOf } from '../answers.js';
import { assertedLubmTypes, lubmOntology, TYPE, UB, writeLubmTurtle } from '../lubm-data.js';
import { oxowl } from '../programs.js';

const UNIVERSITIES = 10;
const EX = 'http://example.org/';

const DEFAULTS = `@prefix : <${EX}> . @prefix ub: <${UB}> . @prefix ox: <urn:oxowl:> .
@prefix owl: <http://www.w3.org/2002/07/owl#> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
:fullTime a ox:Default ; ox:prerequisite ub:Student ; ox:conclusion :FullTime ; ox:exception ub:TeachingAssistant .
:insured a ox:Default ; ox:prerequisite :FullTime ; ox:conclusion :Insured .
:funded a ox:Default ; ox:prerequisite ub:GraduateStudent ; ox:conclusion :Funded .
:selfPaying a ox:Default ; ox:conclusion :SelfPaying ;
  ox:prerequisite [ owl:onProperty ub:advisor ; owl:someValuesFrom ub:Professor ] .
:Funded rdfs:subClassOf :Paid ; owl:disjointWith :SelfPaying .
:SelfPaying rdfs:subClassOf :Paid .
:permanent a ox:Default ; ox:prerequisite ub:Faculty ; ox:unless ub:Lecturer ;
  ox:conclusion [ owl:onProperty :contract ; owl:hasValue "permanent" ] .`;

const subjectOf = (line) => line.slice(0, line.indexOf(' '));

/** What the defaults must add, worked out from the strict facts. */
async function expectedGains(plainFacts, data) {
  const types = [...assertedLubmTypes(UNIVERSITIES), ...plainFacts];
  const instances = (name) =>
    new Set(types.filter((line) => line.endsWith(` <${TYPE}> <${UB}${name}> .`)).map(subjectOf));
  const but = (some, others) => [...some].filter((name) => !others.has(name));
  const typed = (names, type) => [...names].map((name) => `${name} <${TYPE}> <${EX}${type}> .`);
  const advised = new Set([...(await linesOf(data, (line) => line.includes(` <${UB}advisor> `)))].map(subjectOf));
  const graduates = instances('GraduateStudent');
  const fullTime = but(instances('Student'), instances('TeachingAssistant'));
  const tied = graduates.size - but(graduates, advised).length;
  if (tied < 10_000) throw new Error(`the tie touches only ${tied} individuals`);
  return [
    ...typed(fullTime, 'FullTime'),
    ...typed(fullTime, 'Insured'),
    ...typed(but(graduates, advised), 'Funded'),
    ...typed(but(advised, graduates), 'SelfPaying'),
    ...typed([...graduates, ...advised], 'Paid'),
    ...but(instances('Faculty'), instances('Lecturer')).map((name) => `${name} <${EX}contract> "permanent" .`),
  ];
}

export default function lubmDefaults(scratch) {
  const [data, asserted, rules, plain, typical] = ['data.ttl', 'data.nt', 'rules.ttl', 'plain.nt', 'typical.nt'].map(
    (name) => join(scratch, name),
  );
  writeLubmTurtle(data, UNIVERSITIES);
  writeFileSync(rules, DEFAULTS);
  const [program, ...args] = oxowl('materialize', data, '--all', '-o', asserted);
  execFileSync(program, args, { stdio: 'ignore' });
  const factsOf = (file) => linesOf(file, (line) => !line.startsWith(`<${UB}`));
  return {
    runners: {
      'with defaults': oxowl('materialize', lubmOntology(), data, rules, '--strict', '-o', typical),
      plain: oxowl('materialize', lubmOntology(), data, '--strict', '-o', plain),
    },
    async check() {
      const strict = await factsOf(plain);
      expectSameSet(
        'inferred facts',
        await factsOf(typical),
        new Set([...strict, ...(await expectedGains(strict, asserted))]),
      );
    },
  };
}
