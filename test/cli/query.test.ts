import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { folderWith, oxowl, PACKAGE, SHOP } from './oxowl.js';

const ASK = ['-q', 'ASK { ?s ?p ?o }'];

test('--no-infer warns of nothing that only reasoning leaves out', async () => {
  const folder = folderWith({
    'in.ttl': `@prefix owl: <http://www.w3.org/2002/07/owl#> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
      <urn:A> rdfs:subClassOf [ a owl:Restriction ; owl:onProperty <urn:p> ] .`,
  });
  expect(await oxowl(['query', 'in.ttl', ...ASK, '--strict'], folder)).toMatchObject({ code: 3 });
  const { code, stderr } = await oxowl(['query', 'in.ttl', ...ASK, '--strict', '--no-infer'], folder);
  expect([code, stderr]).toEqual([0, expect.not.stringContaining('warning')]);
});

test.runIf(process.platform === 'linux').each([[[]], [['--timeout', '20']]])(
  'a limit on the address space is named as the cause, with %j',
  (flags) => {
    const command = [process.execPath, PACKAGE.bin.oxowl, 'query', ...SHOP, ...ASK, ...flags];
    const { status, stderr } = spawnSync('sh', ['-c', 'ulimit -v 4000000 && exec "$@"', 'sh', ...command]);
    expect([status, String(stderr)]).toEqual([3, expect.stringMatching(/cannot reserve its memory.*ulimit -v/)]);
  },
);
