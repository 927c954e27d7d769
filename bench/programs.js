import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const require = createRequire(import.meta.url);
const EXAMPLES = process.env.KONCLUDE_EXAMPLES ?? '/usr/share/doc/konclude/examples/Tests';

export function oxowl(...args) {
  const main = fileURLToPath(new URL(`../${require('../package.json').bin.oxowl}`, import.meta.url));
  return [process.execPath, main, ...args];
}

/** N3.js reading a file and keeping nothing. */
export function n3Parse(file) {
  const script = `const [n3, file] = process.argv.slice(1);
    new (require(n3).Parser)().parse(fs.createReadStream(file), (error) => { if (error) throw error; });`;
  return [process.execPath, '-e', script, require.resolve('n3'), file];
}

export function konclude(task, input, output) {
  return ['Konclude', task, '-w', String(availableParallelism()), '-i', input, '-o', output];
}

/** A file among the examples that come with Konclude. */
export function koncludeExample(name) {
  const path = join(EXAMPLES, name);
  if (!existsSync(path)) throw new Error(`${path} is missing: apt-get install konclude, or set KONCLUDE_EXAMPLES`);
  return path;
}

/** The types in the output of Konclude's realization, as lines of N-Triples. */
export function koncludeTypes(output) {
  const assertion = /<ClassAssertion>\s*<Class IRI="([^"]*)"\/>\s*<NamedIndividual IRI="([^"]*)"\/>/g;
  const types = new Set();
  for (const [, type, individual] of readFileSync(output, 'utf8').matchAll(assertion)) {
    if (!type.endsWith('#Thing'))
      types.add(`<${individual}> <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> <${type}> .`);
  }
  return types;
}
