// Puts what tsc does not emit beside the page's scripts: its own files, Yasgui's bundle, and that bundle's licences.
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const source = 'src/server/page';
const target = join('dist', source);
const require = createRequire(import.meta.url);
const bundle = require.resolve('@zazuko/yasgui');
const read = (path) => readFileSync(path, 'utf8');

function notice(name) {
  const folder = createRequire(bundle)
    .resolve.paths(`${name}/package.json`)
    .map((path) => join(path, name))
    .find(existsSync);
  if (!folder) return `${name}\nIts licence is in its npm package.`;
  const { license, licenses, author } = JSON.parse(read(join(folder, 'package.json')));
  const heading = [name, license ?? licenses?.[0].type, author?.name ?? author].filter(Boolean).join(', ');
  const files = readdirSync(folder).filter((file) => /^licen[cs]e/i.test(file));
  return [heading, ...files.map((file) => read(join(folder, file)).trim())].join('\n\n');
}

mkdirSync(target, { recursive: true });
for (const file of readdirSync(source)) {
  if (/\.(html|css|svg)$/.test(file)) copyFileSync(join(source, file), join(target, file));
}
for (const type of ['js', 'css']) {
  const text = read(join(dirname(bundle), `yasgui.min.${type}`));
  writeFileSync(join(target, `yasgui.${type}`), text.replace(/^\/[/*]# sourceMappingURL=.*$/m, ''));
}
const bundled = JSON.parse(read(`${bundle}.map`)).sources.flatMap(
  (path) => /.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? [],
);
const notices = ['@zazuko/yasgui', ...new Set(bundled.sort())].map(notice);
writeFileSync(join(target, 'licences.txt'), `${notices.join(`\n\n${'='.repeat(79)}\n`)}\n`);
