// usage: node lubm-store-runner.js (oxowl | bare | attached) SCRATCH
// Prints, as JSON, the seconds that each step took inside the process, and the number of answers to each query.
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { lubmOntology, UB } from './lubm-data.js';
import { QUERIES } from './lubm-queries.js';
import { median } from './measure.js';

const [engine, scratch] = process.argv.slice(2);
const ROUNDS = 3;

async function timed(work) {
  const start = performance.now();
  const value = await work();
  return { seconds: (performance.now() - start) / 1000, value };
}

async function queries(countAnswers) {
  const results = [];
  for (const { text } of QUERIES) {
    const runs = [];
    for (let round = 0; round < ROUNDS; round++) runs.push(await timed(() => countAnswers(text)));
    results.push({ seconds: median(runs.map(({ seconds }) => seconds)), answers: runs[0].value });
  }
  return results;
}

async function storeOf(file) {
  const store = new (await import('oxigraph')).Store();
  store.load(readFileSync(join(scratch, file)), {
    format: 'application/n-triples',
    no_transaction: true,
    lenient: true,
  });
  return store;
}

async function bare() {
  const store = await storeOf('all.nt');
  return { queries: await queries((text) => store.query(text).length) };
}

/** Facts of several kinds, each with a triple that follows from it alone. */
function facts(university) {
  const name = (local) => `<http://www.Department1.University${university}.edu${local}>`;
  const [department, fresh] = [name(''), name('/Newcomer')];
  return [
    [`${fresh} a ub:GraduateStudent`, `${fresh} a ub:Student`],
    [`${fresh} ub:worksFor ${department}`, `${department} ub:member ${fresh}`],
    [`${name('/Lecturer0')} ub:headOf ${department}`, `${name('/Lecturer0')} a ub:Chair`],
    [`${fresh} ub:takesCourse ${name('/Course0')}`, `${fresh} ub:takesCourse []`],
    [
      `${fresh} ub:subOrganizationOf ${department}`,
      `${fresh} ub:subOrganizationOf <http://www.University${university}.edu>`,
    ],
  ];
}

/** The seconds to insert each fact and to delete it, until `holds` sees the consequence come and go. */
async function singleFacts(kb, holds) {
  const changes = { INSERT: [], DELETE: [] };
  for (const [fact, consequence] of [0, 1, 2].flatMap(facts)) {
    for (const [verb, times] of Object.entries(changes)) {
      const { seconds, value } = await timed(async () => {
        await kb.update(`PREFIX ub: <${UB}> ${verb} DATA { ${fact} }`);
        return holds(consequence);
      });
      if (value !== (verb === 'INSERT')) throw new Error(`${consequence} is ${value} after ${verb} of ${fact}`);
      times.push(seconds);
    }
  }
  return changes;
}

async function oxowl() {
  const { KnowledgeBase } = await import('../dist/src/index.js');
  const directory = join(scratch, 'db');
  rmSync(directory, { recursive: true, force: true });
  const loader = await KnowledgeBase.open({ directory, writable: true });
  const full = await timed(async () => {
    await loader.load({ files: [lubmOntology(), join(scratch, 'in.ttl')] });
    await loader.close();
  });
  const { seconds: opening, value: kb } = await timed(() => KnowledgeBase.open({ directory, writable: true }));
  // With a time limit, as in the server.
  const ask = (text) => kb.query(`PREFIX ub: <${UB}> ${text}`, { timeout: 600 });
  const answered = await queries(async (text) => (await ask(text)).rows.length);
  const starting = await timed(() => kb.update(''));
  const changes = await singleFacts(kb, async (pattern) => (await ask(`ASK { ${pattern} }`)).answer);
  await kb.close();
  return { full: full.seconds, opening, starting: starting.seconds, queries: answered, changes };
}

async function attached() {
  const { attach } = await import('../dist/src/index.js');
  const store = await storeOf('asserted.nt');
  const size = store.size;
  const { seconds: full, value: kb } = await timed(() => attach(store));
  const holds = (pattern) => store.query(`PREFIX ub: <${UB}> ASK { ${pattern} }`, { use_default_graph_as_union: true });
  return { size, full, changes: await singleFacts(kb, holds) };
}

console.log(JSON.stringify(await { oxowl, bare, attached }[engine]()));
