import { createReadStream } from 'node:fs';
import { createInterface } from 'node:readline';

/** The lines of a file that pass a test. */
export async function linesOf(file, test = () => true) {
  const lines = new Set();
  for await (const line of createInterface({ input: createReadStream(file) })) if (test(line)) lines.add(line);
  return lines;
}

export function expectSameSet(what, actual, expected) {
  const wrong = [...actual].filter((item) => !expected.has(item));
  const missing = [...expected].filter((item) => !actual.has(item));
  if (expected.size === 0) throw new Error(`${what}: there is nothing to compare with`);
  if (wrong.length > 0) throw new Error(`${what}: ${wrong.length} are wrong, such as ${wrong[0]}`);
  if (missing.length > 0) throw new Error(`${what}: ${missing.length} are missing, such as ${missing[0]}`);
}
