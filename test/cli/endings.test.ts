import { once } from 'node:events';
import { readdirSync, readFileSync, watch } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PREFIXES } from '../library/turtle.js';
import { folderWith, oxowl, SHOP, start } from './oxowl.js';

/** A chain whose transitive closure is half a million long lines. */
const LONG_OUTPUT = `${PREFIXES} PREFIX : <urn:${'long'.repeat(100)}> :p a owl:TransitiveProperty . ${Array.from({ length: 1000 }, (_, i) => `:x${i} :p :x${i + 1} .`).join('\n')}`;

test.each([
  [['frobnicate'], /unknown command/],
  [['check'], /give files, or --store/],
  [['check', 'absent.ttl'], /absent\.ttl/],
  [['check', 'broken.ttl'], /broken\.ttl:2/],
  [['check', 'fine.ttl', '--timeout', 'soon'], /seconds/],
  [['query', 'fine.ttl'], /-q TEXT or -f FILE/],
  [['query', 'fine.ttl', '-f', 'absent.rq'], /absent\.rq/],
  [['entails', 'fine.ttl'], /--conclusion/],
  [['entails', 'fine.ttl', '--conclusion', 'broken.ttl'], /broken\.ttl:2/],
  [['materialize', 'fine.ttl', '-o', 'absent/out.nt'], /no folder absent/],
  [['materialize', 'fine.ttl', '-o', 'out.omn'], /not a syntax that oxowl writes/],
  [['materialize', 'fine.ttl', '-o', './fine.ttl'], /would be replaced/],
])('%j is exit code 2 and a message', async (args, message) => {
  const folder = folderWith({ 'fine.ttl': '<a:s> <a:p> <a:o> .', 'broken.ttl': '<a:s> <a:p> <a:o> .\n<a:s> oops .' });
  const { code, stdout, stderr } = await oxowl(args, folder);
  expect({ code, stdout }).toEqual({ code: 2, stdout: '' });
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test('inconsistent input leaves the output file as it was', async () => {
  const folder = folderWith({ 'in.ttl': `${PREFIXES} :x a owl:Nothing .`, 'out.nt': 'old' });
  expect(await oxowl(['materialize', 'in.ttl', '-o', 'out.nt'], folder)).toMatchObject({ code: 1 });
  expect(readFileSync(join(folder, 'out.nt'), 'utf8')).toBe('old');
});

test('a closed pipe ends the run quietly', async () => {
  const { child, ended } = start(['materialize', 'in.ttl'], folderWith({ 'in.ttl': LONG_OUTPUT }));
  await once(child.stdout, 'data');
  child.stdout.destroy();
  expect(await ended).toMatchObject({ code: 0, stderr: '' });
});

test('a closed pipe ends the help quietly too', async () => {
  const { child, ended } = start(['--help']);
  child.stdout.destroy();
  expect(await ended).toMatchObject({ code: 0, stderr: '' });
});

test('Ctrl-C while writing ends quietly, and leaves the old file and no litter', async () => {
  const folder = folderWith({ 'in.ttl': LONG_OUTPUT, 'out.nt.gz': 'old' });
  const watcher = watch(folder);
  const { child, ended } = start(['materialize', 'in.ttl', '-o', 'out.nt.gz'], folder);
  await Promise.race([once(watcher, 'change'), ended]);
  watcher.close();
  child.kill('SIGINT');
  expect(await ended).toMatchObject({ signal: 'SIGINT', stderr: '' });
  expect(readdirSync(folder).sort()).toEqual(['in.ttl', 'out.nt.gz']);
  expect(readFileSync(join(folder, 'out.nt.gz'), 'utf8')).toBe('old');
});

test('the time limit stops a runaway query', async () => {
  const patterns = [...'abcdefgh'].map((name) => `?${name}1 ?${name}2 ?${name}3 .`).join(' ');
  expect(
    await oxowl(['query', ...SHOP, '-q', `SELECT (COUNT(*) AS ?n) { ${patterns} }`, '--timeout', '1.5']),
  ).toMatchObject({
    code: 3,
    stdout: '',
    stderr: 'error: no answer within the time limit of 1.5 s\n',
  });
});

test('the time limit covers an input that never ends', async () => {
  expect(await start(['classify', '-', '--timeout', '0.5']).ended).toMatchObject({ code: 3 });
});
