// What a disjunction and a qualified cardinality cost on LUBM with ten universities.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expectSameSet, linesOf } from '../answers.js';
import { lubmOntology, TYPE, UB, writeLubmTurtle } from '../lubm-data.js';
import { oxowl } from '../programs.js';

const OWL = 'http://www.w3.org/2002/07/owl#';
const PREFIXES = `@prefix ub: <${UB}> . @prefix owl: <${OWL}> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .`;

const AXIOMS = `
ub:Student rdfs:subClassOf [ owl:unionOf ( ub:UndergraduateStudent ub:GraduateStudent ) ] .
ub:UndergraduateStudent owl:disjointWith ub:GraduateStudent .
ub:Person rdfs:subClassOf [
  a owl:Restriction ; owl:onProperty ub:advisor ; owl:maxQualifiedCardinality 1 ; owl:onClass ub:FullProfessor ] .`;

/** The axioms add no fact about LUBM's own individuals. About these few they do, which shows that they were used. */
const PLANTED = `
<urn:planted:student> a ub:Student, [ owl:complementOf ub:UndergraduateStudent ] ; ub:advisor <urn:planted:a>, <urn:planted:b> .
<urn:planted:a> a ub:FullProfessor .
<urn:planted:b> a ub:FullProfessor .`;

const GAINED = [
  `<urn:planted:student> <${TYPE}> <${UB}GraduateStudent> .`,
  `<urn:planted:a> <${OWL}sameAs> <urn:planted:b> .`,
  `<urn:planted:b> <${OWL}sameAs> <urn:planted:a> .`,
];

export default function lubmCases(scratch) {
  const [data, plain, cases] = ['data', 'plain', 'cases'].map((name) => join(scratch, name));
  writeLubmTurtle(`${data}.ttl`, 10);
  writeFileSync(`${plain}.ttl`, PREFIXES + PLANTED);
  writeFileSync(`${cases}.ttl`, PREFIXES + PLANTED + AXIOMS);
  const run = (name) =>
    oxowl('materialize', lubmOntology(), `${data}.ttl`, `${name}.ttl`, '--strict', '-o', `${name}.nt`);
  const factsOf = (name) => linesOf(`${name}.nt`, (line) => !line.startsWith(`<${UB}`));
  return {
    runners: { 'with cases': run(cases), plain: run(plain) },
    async check() {
      expectSameSet('inferred facts', await factsOf(cases), new Set([...(await factsOf(plain)), ...GAINED]));
    },
  };
}
