import { spawn } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { onTestFinished } from 'vitest';

export const PACKAGE = JSON.parse(readFileSync('package.json', 'utf8'));
export const SHOP = ['datasets/shop-schema.ttl', 'datasets/shop-data.ttl'].map((path) => resolve(path));

/** A folder with these files, which lasts as long as the test. */
export function folderWith(files: Record<string, string | Uint8Array>): string {
  const folder = mkdtempSync(join(tmpdir(), 'oxowl-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

/** Starts the built command, which `npm test` builds first. */
export function start(args: string[], cwd = '.') {
  const child = spawn(process.execPath, [resolve(PACKAGE.bin.oxowl), ...args], { cwd });
  const text = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (chunk) => {
      text[name] += chunk;
    });
  }
  onTestFinished(() => void child.kill('SIGKILL'));
  const ended = new Promise((done) => child.on('close', (code, signal) => done({ code, signal, ...text })));
  return { child, ended };
}

export function oxowl(args: string[], cwd = '.', input = '') {
  const { child, ended } = start(args, cwd);
  child.stdin.on('error', () => {}).end(input);
  return ended;
}
