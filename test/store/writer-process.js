// usage: node writer-process.js DIRECTORY (load | materialize | update | compact | busy) FIRST
// Writes numbered batches for ever, and prints each number once it is acknowledged.
import { writeSync } from 'node:fs';
import { KnowledgeBase } from '../../dist/src/index.js';

const [directory, mode, first] = process.argv.slice(2);
const kb = await KnowledgeBase.open({ directory, writable: true });
writeSync(1, 'ready\n');
while (mode === 'busy');

for (let number = Number(first); ; number++) {
  // Each batch takes the place of the one before. Its long text soon makes the journal due for compaction.
  const batch = `:cat${number} a :Cat ; :says "${number} ${'meow '.repeat(30_000)}" . :log${number} a :Entry .`;
  const graph = 'http://example.org/g';
  if (mode === 'update' || mode === 'compact')
    await kb.update(`DROP SILENT GRAPH :g ; INSERT DATA { GRAPH :g { ${batch} } :log${number} :is :kept }`);
  else {
    const text = `PREFIX : <http://example.org/> ${batch} :kept${number} { :log${number} :is :kept }`;
    await kb.load({ text, graph, replace: true }, { defer: true });
  }
  writeSync(1, `${number}\n`);
  if (mode === 'materialize') await kb.refresh();
  if (mode === 'compact') await kb.compact();
}
