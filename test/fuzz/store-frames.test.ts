import { readFileSync, writeFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Pace } from '../../src/base/pace.js';
import { Dictionary } from '../../src/rdf/dictionary.js';
import { QuadTable } from '../../src/rdf/quad-table.js';
import { byLayer } from '../../src/statements/statements.js';
import { EMPTY, readFrames, writeFrames } from '../../src/store/frames.js';
import { decodeRecords, encodeRecord } from '../../src/store/records.js';
import { datasetOf, folderWith, PREFIXES } from '../rdf/documents.js';
import { mutated, survives } from './mutations.js';

const { terms, quads } = await datasetOf(`${PREFIXES} :g { :a :p 1, "é"@fr, [], <<( :a :p :b )>> }`);
const layers = byLayer(() => ({ added: quads, removed: new QuadTable() }));
const FRAMES = [...encodeRecord(terms, { layers, sources: [], notes: {} })];

const damaged = (bytes) =>
  mutated(fc.constant(bytes.toString('latin1')), [...'\0\x01\x04\x7f\xffTAE']).map((text) =>
    Buffer.from(text, 'latin1'),
  );

async function recordsOf(frames) {
  const dictionary = new Dictionary();
  for await (const { layers } of decodeRecords(frames, 'file', dictionary)) {
    const { added } = layers.asserted;
    for (let row = 0; row < added.size; row++) expect(added.object(row)).toBeLessThan(dictionary.size);
  }
}

test('any damage to the committed bytes of a store file is noticed', async () => {
  const path = join(folderWith(), 'file');
  const file = await open(path, 'w+');
  const extent = await writeFrames(file, EMPTY, FRAMES, new Pace());
  const whole = readFileSync(path);
  await survives(fc.oneof(fc.constant(whole), damaged(whole), damaged(whole), damaged(whole)), 300, async (bytes) => {
    writeFileSync(path, bytes);
    await recordsOf(readFrames(file, path, extent, new Pace()));
    expect(bytes.subarray(0, whole.length)).toEqual(whole);
  });
  await file.close();
});

test('frames that are damaged under right checksums are read or refused', () => {
  const inputs = fc
    .nat(FRAMES.length - 1)
    .chain((at) => damaged(FRAMES[at].payload).map((payload) => FRAMES.with(at, { ...FRAMES[at], payload })));
  return survives(inputs, 500, recordsOf);
});
