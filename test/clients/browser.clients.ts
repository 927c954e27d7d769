import { copyFileSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import * as esbuild from 'esbuild';
import * as vite from 'vite';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { browser } from './chromium.js';

const PAGE = '<!doctype html><meta charset="utf-8"><script type="module" src="./app.js"></script>';

/** Each makes a site of a project, with no word about Node's modules. */
const BUNDLERS = {
  async esbuild(root: string, site: string) {
    const options = { bundle: true, format: 'esm', minify: true } as const;
    const { warnings } = await esbuild.build({ entryPoints: [join(root, 'app.js')], outdir: site, ...options });
    expect(warnings).toEqual([]);
    copyFileSync('node_modules/oxigraph/web_bg.wasm', join(site, 'web_bg.wasm'));
    writeFileSync(join(site, 'index.html'), PAGE);
  },
  async Vite(root: string, site: string) {
    writeFileSync(join(root, 'index.html'), PAGE);
    await vite.build({ root, configFile: false, logLevel: 'error', build: { outDir: site } });
  },
};

/** Opens the site, whose folder answers every request. Gives a function that runs a scene of web-app.js. */
async function visit(site: string, hasWasm = true) {
  const page = await browser.newPage();
  const faults: string[] = [];
  page.on('pageerror', (error) => faults.push(error.message));
  await page.route('**', (route) => {
    const { pathname } = new URL(route.request().url());
    return route.fulfill(pathname.endsWith('.wasm') && !hasWasm ? { status: 404 } : { path: join(site, pathname) });
  });
  await page.goto('http://localhost/index.html');
  expect(faults).toEqual([]);
  return (scene: string) => page.evaluate((name) => globalThis.scenes[name](), scene);
}

describe.each(Object.keys(BUNDLERS))('bundled by %s', (bundler) => {
  const root = mkdtempSync(join(tmpdir(), 'oxowl-'));
  const site = join(root, 'site');
  let play: Awaited<ReturnType<typeof visit>>;
  afterAll(() => rmSync(root, { recursive: true }));
  beforeAll(async () => {
    mkdirSync(join(root, 'node_modules'));
    symlinkSync(resolve('.'), join(root, 'node_modules/oxowl'));
    symlinkSync(resolve('node_modules/oxigraph'), join(root, 'node_modules/oxigraph'));
    copyFileSync('test/clients/web-app.js', join(root, 'app.js'));
    await BUNDLERS[bundler](root, site);
    play = await visit(site);
  }, 120_000);

  // This comes first, since the other scenes start Oxigraph.
  test('every syntax is read from text, and a query starts Oxigraph by itself', async () => {
    expect(await play('texts')).toEqual(['[]', 'json', 'ofn', 'owx', 'star', 'thomas', 'tom', 'xml']);
  });

  test("materialize fills a store of Oxigraph's web build, on its own blank nodes too", async () => {
    expect(await play('store')).toEqual(['[]', 'thomas', 'tom']);
  });

  test('an attached store follows an update, and a refresh', async () => {
    expect(await play('attached')).toEqual(['[]', 'direct', 'kit', 'tom']);
  });

  test('a knowledge base of quads is updated, queried, validated, explained and written', async () => {
    expect(await play('quads')).toEqual({
      purring: ['[]', 'kit', 'thomas'],
      chipped: ['thomas'],
      findings: ['duplicate'],
      reasons: 2,
      matched: 5,
      written: true,
    });
  });

  test('a site without the WebAssembly is told what it lacks', async () => {
    await expect((await visit(site, false))('texts')).rejects.toThrow('serve oxigraph/web_bg.wasm beside the bundle');
  });

  test('what needs Node is refused by name', async () => {
    expect(await play('refusals')).toEqual(
      ['reading files', 'a store directory', 'writing a file', 'writing a file', 'SERVICE'].map(
        (what) => `usage: ${what} needs Node.js, and is not available in a browser`,
      ),
    );
  });
});
