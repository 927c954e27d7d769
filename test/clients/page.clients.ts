import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { folderWith, SHOP } from '../cli/oxowl.js';
import { PETS, RUNAWAY, serve, serveData } from '../server/serving.js';
import { browser } from './chromium.js';

/** Opens the page. `faults` gathers errors, breaches of its policy, dialogs and requests to other hosts. */
async function visit(origin: string, path = '/', width = 1200) {
  const page = await browser.newPage({ viewport: { width, height: 800 } });
  onTestFinished(() => page.close());
  const faults: string[] = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('dialog', (dialog) => faults.push(dialog.message()));
  page.on('console', (line) => /Content Security Policy/.test(line.text()) && faults.push(line.text()));
  page.on('request', (request) => request.url().includes(origin) || faults.push(request.url()));
  await page.goto(origin + path);
  await page.getByRole('button', { name: 'What was inferred', includeHidden: true }).waitFor({ state: 'attached' });
  const click = (name: string, within = 'body') =>
    page.locator(within).getByRole('button', { name, exact: true }).first().click();
  const run = async (query: string) => {
    await page.locator('#editor .CodeMirror').click();
    await page.keyboard.press('Control+A');
    await page.keyboard.insertText(query);
    await page.keyboard.press('Control+Enter');
  };
  const text = (selector: string) => expect.poll(() => page.locator(selector).innerText());
  return { page, faults, click, run, text };
}

test('the examples run, and an inferred triple says why', async () => {
  const { page, faults, click, run, text } = await visit((await serve(SHOP)).origin);
  for (const title of await page.locator('#examples button').allInnerTexts()) {
    await click(title);
    await text('#outcome').toContain('Download');
  }
  await click('Instances of :Customer');
  await text('.rows').toContain('Ada Byrne');

  await click('web:u901', '.rows');
  await page.locator('.facts li', { hasText: ':WineBuyer' }).getByRole('button', { name: 'why?' }).click();
  await text('#inspector .reasons').toMatch(/:vintage 2019\s+shop-data\.ttl/);

  await run('CONSTRUCT WHERE { crm:c17 owl:sameAs ?o }');
  await click('why?', '.rows');
  await text('#inspector .reasons').toContain('HasKey');

  await page.getByLabel('Include inferences').uncheck();
  await run('SELECT * { ?x a :WineBuyer }');
  await text('#results').toContain('Nothing matches');
  await run('ASK { ?x a :Customer }');
  await text('#results').toContain('True');
  await run('SELECT ?x {\n ?x a }');
  await text('#outcome').toContain('query:2:');
  await run(RUNAWAY);
  await click('Stop');
  await text('#outcome').toBe('Stopped.');
  expect(faults).toEqual([]);
});

test('the class tree and the key report fit a narrow window', async () => {
  const { page, faults, click, text } = await visit((await serve(SHOP)).origin, '/#classes', 360);
  const overflow = () => page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
  await text('.tree').toMatch(/:Product[\s\S]*:Bottle[\s\S]*:Wine/);
  await page.getByLabel('Class expression').fill('Customer and bought some Juice');
  await click('Find instances');
  await text('#classes-view form').toMatch(/2 instances\s+crm:c18\s+web:u902/);
  await page.getByLabel('Class expression').fill('Custmer');
  await page.keyboard.press('Enter');
  await text('#classes-view form').toContain('did you mean :Customer?');
  await page.getByRole('searchbox').fill('buyer');
  await text('.tree').not.toContain(':Product');
  expect(await overflow()).toBe(0);
  await click('1 instance', '.tree');
  await text('.rows').toMatch(/crm:c17/);
  expect(await overflow()).toBe(0);
  await page.getByRole('link', { name: 'Keys' }).click();
  await text('#keys-view').toMatch(/2 merges[\s\S]*ada@example\.org/);
  expect(await overflow()).toBe(0);
  expect(faults).toEqual([]);
});

test('a mass merge comes first and is marked, among findings that can be searched, paged and downloaded', async () => {
  const records = (count: number, name: string, chip) =>
    Array.from({ length: count }, (_, i) => `:${name}${i} a :Cat ; :chip "${chip(i)}" .`).join('\n');
  const { origin } = await serveData(`${PETS} :Cat rdfs:label "House cat"@en . :odd a :Cat ; :chip "C7 " .
    ${records(1200, 'a', (i) => `c${i >> 1}`)} ${records(120, 'z', () => 'N/A')}`);
  const { page, faults, click, text } = await visit(origin, '/#keys');
  const cards = page.locator('#keys-view article');
  await text('#keys-view h2').toBe('Some merges look like a fault in the data');
  expect(await cards.first().getAttribute('class')).toContain('suspicious');
  expect(await cards.first().innerText()).toMatch(/suspicious merge[\s\S]*"N\/A"/);
  await text('#keys-view ul.suspicious').toContain('ox:placeholder "N/A"');

  for (let first = 1; first < 601; first += 100) {
    await text('#keys-view .pager >> nth=0').toContain(`${first} to`);
    await click('Next', '#keys-view');
  }
  await text('#keys-view .pager >> nth=0').toContain('601 to 601 of 601');
  await page.getByRole('searchbox', { name: 'Find a record or a value' }).fill(':z119');
  await expect.poll(() => cards.allInnerTexts()).toEqual([expect.stringContaining('N/A')]);
  const download = page.waitForEvent('download');
  await click('Download CSV');
  const csv = readFileSync(await (await download).path(), 'utf8');
  expect([csv.trim().split('\r\n').length, csv.includes('suspiciously many'), csv.includes('/tmp/')]).toEqual([
    2,
    true,
    false,
  ]);

  await page.getByRole('searchbox', { name: 'Find a record or a value' }).fill('');
  await page.getByLabel('Near-duplicates too').check();
  await page.getByLabel('Kind of finding').selectOption('near-duplicate');
  await expect.poll(() => cards.allInnerTexts()).toEqual([expect.stringContaining(':odd')]);

  await page.getByRole('link', { name: 'Classes' }).click();
  await text('.tree').toMatch(/:Cat\s+House cat\s+603 instances/);
  expect(faults).toEqual([]);
});

test('markup, script IRIs and formulas in the data stay text in every view', async () => {
  const markup = '<img src=x onerror=alert(1) class=planted>{{x}}';
  const script = "javascript:alert('a')//'class='planted'&lt;";
  const { origin } = await serveData(`${PETS}
    <${script}> rdfs:subClassOf :Cat .
    :kit a <${script}> ; :chip "${markup}" ; :note "=1+1", "a"^^<${script}> .
    :stray a :Cat ; :chip "${markup}" .`);
  const { page, faults, click, run, text } = await visit(origin);
  const expectText = async (selector: string, ...parts: string[]) => {
    for (const part of parts) await text(selector).toContain(part);
    expect(await page.locator('.planted, img[src="x"], a[href^="javascript" i]').count()).toBe(0);
  };
  await run('CONSTRUCT WHERE { :kit ?p ?x }');
  await expectText('.rows', markup, script);
  await run('SELECT ?x { :kit ?p ?x }');
  await expectText('.rows', 'x\n', markup, script);
  const download = page.waitForEvent('download');
  await click('CSV');
  expect(readFileSync(await (await download).path(), 'utf8')).toContain("\r\n'=1+1\r\n");

  await click(`<${script}>`, '.rows');
  await expectText('#inspector', script, 'rdfs:subClassOf :Cat');
  await click(':stray', '.rows');
  await page.locator('.facts li', { hasText: 'sameAs' }).getByRole('button', { name: 'why?' }).click();
  await expectText('#inspector .reasons', markup);
  await page.locator('.select_response').click();
  await expectText('.yasr_results', '"head"');
  await run(`SELECT "${markup}" {}`);
  await expectText('#outcome', markup);
  await page.getByRole('link', { name: 'Classes' }).click();
  await expectText('.tree', script);
  await page.getByRole('link', { name: 'Keys' }).click();
  await expectText('#keys-view', markup);
  expect(faults).toEqual([]);
});

test('an update runs from the editor with its token, and never from a link', async () => {
  const token = 'a-token-for-this-test';
  const { origin, values } = await serveData(PETS, '--allow-update', '--token-file', `${folderWith({ token })}/token`);
  const { page, faults, run, text } = await visit(origin, '/?query=CLEAR+ALL#query=CLEAR+ALL');
  expect(await page.locator('#editor').innerText()).not.toContain('CLEAR');
  await run('INSERT DATA { :kit a :Cat }');
  await text('#outcome').toContain('Bearer');
  await page.getByLabel('Token').fill(token);
  await run('INSERT DATA { :kit a :Cat }');
  await text('#outcome').toContain('Inserted 1 statement');
  await text('#summary').toContain('9 statements');
  await run('INSERT DATA { :kit a :Dog }');
  await text('#outcome').toContain('DisjointWith');
  expect(await values('SELECT ?x { ?x a :Animal }')).toEqual(['kit', 'tom']);
  expect(await page.evaluate(() => JSON.stringify(localStorage))).not.toContain(token);
  expect(faults).toEqual([]);
});

test('a page of another origin reads and writes only with --cors', async () => {
  const site = createServer((_, response) => response.writeHead(200, { 'content-type': 'text/html' }).end('<p>Hello'));
  await new Promise((resolve) => site.listen(0, '127.0.0.1', resolve));
  const origin = `http://127.0.0.1:${site.address().port}`;
  const page = await browser.newPage();
  onTestFinished(() => page.close().then(() => void site.close()));
  await page.goto(origin);
  const attempt = async (...flags: string[]) => {
    const { endpoint, values } = await serveData(PETS, '--allow-update', ...flags);
    const reads = await page.evaluate(async (url) => {
      const body = new URLSearchParams({ update: 'INSERT DATA { :kit a :Cat }' });
      await fetch(url, { method: 'POST', mode: 'no-cors', body }).catch(() => {});
      const asked = fetch(url, {
        method: 'POST',
        headers: { 'content-type': 'application/sparql-query' },
        body: 'ASK {}',
      });
      return asked.then(({ ok }) => ok).catch(() => false);
    }, endpoint);
    return { reads, cats: await values('SELECT ?x { ?x a :Cat }') };
  };
  expect(await attempt()).toEqual({ reads: false, cats: ['tom'] });
  expect(await attempt('--cors', origin)).toEqual({ reads: true, cats: ['kit', 'tom'] });
});
