// What five rules cost on LUBM with ten universities, and how that grows to a hundred.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expectSameSet, linesOf } from '../answers.js';
import { lubmOntology, TYPE, UB, writeLubmTurtle } from '../lubm-data.js';
import { oxowl } from '../programs.js';

const EX = 'http://example.org/';
const SAME = '<http://www.w3.org/2002/07/owl#sameAs>';

// A triangle, a comparison, a computed value, a recursion, and a rule that feeds a key.
const RULES = `Prefix: : <${EX}>
Prefix: ub: <${UB}>
Ontology:
DataProperty: :login
Class: ub:Person HasKey: :login
Rule: ub:advisor(?s, ?f), ub:teacherOf(?f, ?c), ub:takesCourse(?s, ?c) -> :taughtByAdvisor(?s, ?c)
Rule: ub:Course(?c), ub:name(?c, ?n), lessThan(?n, "Course3") -> :Early(?c)
Rule: ub:Faculty(?p), ub:name(?p, ?n), stringLength(?l, ?n) -> :nameLength(?p, ?l)
Rule: ub:memberOf(?p, ?o), ub:subOrganizationOf(?o, ?u) -> ub:memberOf(?p, ?u)
Rule: ub:emailAddress(?p, ?e), lowerCase(?l, ?e) -> :login(?p, ?l)`;

/** Two records of one person, which only the last rule and the key can tell. */
const PLANTED = `<urn:planted:a> <${UB}emailAddress> "ANN@example.org" . <urn:planted:b> <${UB}emailAddress> "ann@EXAMPLE.org" .`;

/** What the rules must add, worked out from all the facts without them. */
function expectedGains(lines) {
  const table = new Map();
  for (const line of lines) {
    const [, subject, predicate, object] = /^(\S+) (\S+) (.*) \.$/.exec(line);
    if (!table.has(predicate)) table.set(predicate, new Map());
    const objects = table.get(predicate);
    objects.set(subject, [...(objects.get(subject) ?? []), object]);
  }
  const pairs = (name) =>
    [...table.get(`<${UB}${name}>`)].flatMap(([subject, all]) => all.map((each) => [subject, each]));
  const values = (subject, name) => table.get(`<${UB}${name}>`).get(subject) ?? [];
  const isA = (subject, name) => table.get(`<${TYPE}>`).get(subject)?.includes(`<${UB}${name}>`);
  const names = pairs('name').map(([subject, name]) => [subject, JSON.parse(name)]);
  return [
    ...pairs('advisor').flatMap(([student, advisor]) =>
      values(advisor, 'teacherOf')
        .filter((course) => values(student, 'takesCourse').includes(course))
        .map((course) => `${student} <${EX}taughtByAdvisor> ${course} .`),
    ),
    ...names
      .filter(([course, name]) => isA(course, 'Course') && name < 'Course3')
      .map(([course]) => `${course} <${TYPE}> <${EX}Early> .`),
    ...names
      .filter(([person]) => isA(person, 'Faculty'))
      .map(
        ([person, name]) =>
          `${person} <${EX}nameLength> "${name.length}"^^<http://www.w3.org/2001/XMLSchema#integer> .`,
      ),
    ...pairs('memberOf').flatMap(([person, part]) =>
      values(part, 'subOrganizationOf').flatMap((whole) => [
        `${person} <${UB}memberOf> ${whole} .`,
        `${whole} <${UB}member> ${person} .`,
      ]),
    ),
    ...pairs('emailAddress').map(([person, email]) => `${person} <${EX}login> ${email.toLowerCase()} .`),
    ...[
      ['a', 'b', 'ann@EXAMPLE.org'],
      ['b', 'a', 'ANN@example.org'],
    ].flatMap(([one, other, email]) => [
      `<urn:planted:${one}> ${SAME} <urn:planted:${other}> .`,
      `<urn:planted:${one}> <${UB}emailAddress> "${email}" .`,
    ]),
  ].filter((line) => !lines.has(line));
}

export default function lubmRules(scratch) {
  const file = (name) => join(scratch, name);
  for (const count of [10, 100]) writeLubmTurtle(file(`${count}.ttl`), count);
  writeFileSync(file('rules.omn'), RULES);
  writeFileSync(file('planted.ttl'), PLANTED);
  const run = (count, output, ...more) =>
    oxowl(
      'materialize',
      lubmOntology(),
      file(`${count}.ttl`),
      file('planted.ttl'),
      ...more,
      '--strict',
      '-o',
      file(output),
    );
  const [program, ...args] = run(10, 'all.nt', '--all');
  execFileSync(program, args, { stdio: 'ignore' });
  const factsOf = (name) => linesOf(file(name), (line) => !line.startsWith(`<${UB}`));
  const loginsIn = async (name) => (await linesOf(file(name), (line) => line.includes(` <${EX}login> `))).size - 2;
  return {
    runners: {
      'with rules': run(10, 'rules.nt', file('rules.omn')),
      plain: run(10, 'plain.nt'),
      'hundred, rules': run(100, 'hundred.nt', file('rules.omn')),
    },
    async check() {
      const expected = new Set([...(await factsOf('plain.nt')), ...expectedGains(await factsOf('all.nt'))]);
      expectSameSet('inferred facts', await factsOf('rules.nt'), expected);
      const [ten, hundred] = [await loginsIn('rules.nt'), await loginsIn('hundred.nt')];
      if (hundred !== 10 * ten) throw new Error(`a hundred universities have ${hundred} logins, and ten have ${ten}`);
    },
  };
}
