// usage: node endpoint-load.js STORE CLIENTS SECONDS
// Serves a LUBM store on loopback, keeps that many clients busy with queries and updates, and prints JSON.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { UB } from './lubm-data.js';
import { median } from './measure.js';
import { oxowl } from './programs.js';

const [store, clients, seconds] = process.argv.slice(2);
const MAX_ROUNDS = 100_000;
const DEPARTMENT = 'http://www.Department0.University0.edu';

/** The benchmark's queries 1, 3, 10 and 11, with its own counts of rows. */
const QUERIES = [
  [`?x a ub:GraduateStudent ; ub:takesCourse <${DEPARTMENT}/GraduateCourse0>`, 4],
  [`?x ub:publicationAuthor <${DEPARTMENT}/AssistantProfessor0> ; a ub:Publication`, 6],
  [`?x ub:takesCourse <${DEPARTMENT}/GraduateCourse0> ; a ub:Student`, 4],
  ['?x ub:subOrganizationOf <http://www.University0.edu> ; a ub:ResearchGroup', 224],
];

const [program, ...args] = oxowl('serve', '--store', store, '--port', '0', '--allow-update');
const server = spawn(program, args, {
  stdio: ['ignore', 'pipe', 'inherit'],
  env: { ...process.env, OXOWL_TOKEN: undefined },
});
const ended = once(server, 'exit');
const [line] = await Promise.race([once(server.stdout, 'data'), ended]);
if (server.exitCode !== null) throw new Error('the server did not start');
const endpoint = String(line).trim();
const times = { query: [], update: [] };
const errors = [];

async function send(kind, text) {
  const start = performance.now();
  const body = new URLSearchParams({ [kind]: `PREFIX ub: <${UB}> ${text}` });
  const response = await fetch(endpoint, { method: 'POST', body, signal: AbortSignal.timeout(120_000) });
  if (!response.ok) throw new Error(`${response.status} ${await response.text()}`);
  const answer = await response.json();
  times[kind].push(performance.now() - start);
  return answer;
}

async function expectRows(pattern, rows) {
  const { length } = (await send('query', `SELECT * { ${pattern} }`)).results.bindings;
  if (length !== rows) throw new Error(`${length} rows, not ${rows}: ${pattern}`);
}

/** Eight queries to two updates. The query after each update must see what follows from it. */
async function client(number, end) {
  const who = `<urn:bench:client${number}>`;
  for (let round = 0; round < MAX_ROUNDS && performance.now() < end; round++) {
    for (const [change, rows] of [
      ['INSERT', 1],
      ['DELETE', 0],
    ]) {
      await send('update', `${change} DATA { ${who} ub:headOf <http://www.Department1.University1.edu> }`);
      await expectRows(`${who} ub:memberOf ?department`, rows);
      for (let i = 0; i < 3; i++) await expectRows(...QUERIES[(number + round + i) % QUERIES.length]);
    }
  }
}

const megabytes = [];
const sampling = setInterval(() => {
  megabytes.push(Math.round(Number(execFileSync('ps', ['-o', 'rss=', '-p', String(server.pid)])) / 1024));
}, 1000);
try {
  const end = performance.now() + seconds * 1000;
  const all = Array.from({ length: Number(clients) }, (_, number) => client(number, end));
  await Promise.all(all.map((run) => run.catch((error) => errors.push(error.message))));
} finally {
  clearInterval(sampling);
  server.kill('SIGTERM');
  await ended;
}
const summary = (list) => ({ count: list.length, medianMilliseconds: Math.round(median(list)) });
console.log(JSON.stringify({ queries: summary(times.query), updates: summary(times.update), errors, megabytes }));
