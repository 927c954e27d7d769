import { request as httpRequest } from 'node:http';
import { folderWith, start } from '../cli/oxowl.js';

export const PREFIXES = `@prefix : <http://example.org/> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
`;

export const PETS = `
:Cat rdfs:subClassOf :Animal ; owl:disjointWith :Dog .
:Animal owl:hasKey ( :chip ) .
:tom a :Cat ; :chip "1" ; :name "Tom" .`;

/** Counts 10^10 rows, which takes far longer than any test. */
export const RUNAWAY = `SELECT (COUNT(*) AS ?n) { ${[...'abcdefghij'].map((name) => `VALUES ?${name} { 0 1 2 3 4 5 6 7 8 9 }`).join(' ')} }`;

/** Runs `oxowl serve` on a free port until the test ends. */
export async function serve(args: string[], cwd = '.') {
  const { child, ended } = start(['serve', '--port', '0', ...args], cwd);
  const endpoint = await new Promise<string>((resolve, reject) => {
    child.stdout.once('data', (line) => resolve(line.trim()));
    ended.then(({ stderr }) => reject(new Error(stderr)));
  });
  const { origin, port } = new URL(endpoint);

  /** Unlike `fetch`, it sends exactly the headers that it is given. */
  const send = (method: string, path: string, headers = {}, body?: string | Buffer, signal?: AbortSignal) =>
    new Promise<{ status: number; headers: object; text: string }>((resolve, reject) => {
      httpRequest({ host: '127.0.0.1', port, method, path, headers, signal, agent: false }, async (response) => {
        const text = Buffer.concat(await response.toArray()).toString();
        resolve({ status: response.statusCode, headers: response.headers, text });
      })
        .on('error', reject)
        .end(body);
    });
  const query = (text: string, headers = {}, more = '', signal?: AbortSignal) =>
    send('GET', `/sparql?query=${encodeURIComponent(text)}${more}`, headers, undefined, signal);
  const update = (text: string, headers = {}, more = '') =>
    send('POST', `/sparql${more}`, { 'content-type': 'application/sparql-update', ...headers }, text);
  /** The values of a result's first column, sorted, without the example namespace. */
  const values = async (text: string, more = ''): Promise<string[]> => {
    const { status, text: body } = await query(text, {}, more);
    if (status !== 200) throw new Error(`${status}: ${body}`);
    const { head, results } = JSON.parse(body);
    return results.bindings.map((row) => row[head.vars[0]].value.replace('http://example.org/', '')).sort();
  };
  const health = async () => JSON.parse((await send('GET', '/health')).text);
  return { child, ended, endpoint, origin, port, send, query, update, values, health };
}

/** Serves one document, which is given by its full path. */
export function serveData(trig: string, ...args: string[]) {
  return serve([`${folderWith({ 'data.trig': PREFIXES + trig })}/data.trig`, ...args]);
}
