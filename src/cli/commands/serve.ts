import { readFile } from 'node:fs/promises';
import { type Command, InvalidArgumentError } from 'commander';
import { OxowlError } from '../../base/errors.js';
import { counted } from '../../base/wording.js';
import type { Settings } from '../../server/settings.js';
import { type CommonOptions, percentage, reasoningCommand, wholeNumber } from '../common-options.js';
import { Run } from '../run.js';

const DEFAULT_TIMEOUT = 60;
const MIN_TOKEN_LENGTH = 16;

interface Options extends CommonOptions {
  readonly port: number;
  readonly host: string;
  readonly allowUpdate?: boolean;
  readonly tokenFile?: string;
  readonly serverName?: string[];
  readonly cors?: string[];
  readonly maxBody: number;
  readonly maxRows: number;
  readonly maxQueue: number;
  readonly maxShrink?: number;
}

function address(text: string): string {
  // To Node, an empty host means every address.
  if (!text.trim()) throw new InvalidArgumentError('Give an address, such as 127.0.0.1 or 0.0.0.0.');
  return text.replace(/^\[(.*)\]$/, '$1');
}

function addName(text: string, names: string[] = []): string[] {
  if (/^[\w.-]+$/.test(text)) return [...names, text.toLowerCase()];
  throw new InvalidArgumentError('Give a host name without a scheme or a port, such as sparql.example.org.');
}

function addOrigin(text: string, origins: string[] = []): string[] {
  if (text === '*') return [...origins, text];
  if (/^https?:\/\/[^/*?#@]+\/?$/i.test(text) && URL.canParse(text)) return [...origins, new URL(text).origin];
  throw new InvalidArgumentError('Give an origin, such as https://app.example.org, or *.');
}

/** A token is never an argument, which every user of the machine could read. */
async function tokenOf({ tokenFile: file }: Options): Promise<string | undefined> {
  const text =
    file === undefined
      ? process.env.OXOWL_TOKEN
      : await readFile(file, 'utf8').catch((cause: NodeJS.ErrnoException) => {
          throw new OxowlError('io', `the token cannot be read (${cause.code})`, { place: { file }, cause });
        });
  const token = text?.trim();
  if (token === undefined || (token.length >= MIN_TOKEN_LENGTH && /^[!-~]+$/.test(token))) return token;
  const message = `a token is at least ${MIN_TOKEN_LENGTH} ASCII characters without spaces; "openssl rand -hex 32" makes one`;
  throw new OxowlError('usage', message, { place: { file: file ?? 'OXOWL_TOKEN' } });
}

async function settingsOf(options: Options): Promise<Settings> {
  const { host, port, maxRows, maxQueue, allowUpdate = false, cors = [], timeout = DEFAULT_TIMEOUT } = options;
  if (allowUpdate && options.context !== undefined) {
    throw new OxowlError('usage', '--context shows one context and takes no updates; leave it or --allow-update out');
  }
  const token = allowUpdate ? await tokenOf(options) : undefined;
  const serverNames = options.serverName ?? [];
  const maxBody = options.maxBody * 2 ** 20;
  return {
    host,
    port,
    allowUpdate,
    token,
    serverNames,
    cors,
    timeout,
    maxBody,
    maxRows,
    maxQueue,
    maxShrink: options.maxShrink,
  };
}

/** Resolves at the first signal to stop. A second one ends the process at once. */
function stopRequested(): Promise<undefined> {
  const signals = ['SIGINT', 'SIGTERM'] as const;
  return new Promise((resolve) => {
    const stop = (): void => {
      for (const signal of signals) process.off(signal, stop);
      resolve(undefined);
    };
    for (const signal of signals) process.on(signal, stop);
  });
}

async function serve(run: Run, files: readonly string[], options: Options): Promise<string> {
  const settings = await settingsOf(options);
  const hasStore = options.store !== undefined;
  const { startServer } = await import('../../server/server.js');
  const stopped = stopRequested();
  const server = await startServer(
    async (call) => {
      if (!settings.allowUpdate) return run.open(files, { ...(hasStore && { lastComplete: true }), ...call });
      const kb = await run.open(files, { ...(hasStore && { writable: true, create: false }), ...call });
      try {
        await kb.refresh(call);
        // An empty update starts the incremental reasoner, so that no client has to wait for that.
        await kb.update('', call);
        return kb;
      } catch (error) {
        await kb.close();
        throw error;
      }
    },
    settings,
    (message) => run.terminal.note(message),
  );
  try {
    // Nothing here may keep the first knowledge base alive after a newer one has replaced it.
    const announced = server.ready().then(async ({ warnings, size }) => {
      run.terminal.warn(warnings);
      run.warnings = [];
      const mode = !settings.allowUpdate
        ? 'read-only'
        : hasStore
          ? 'with updates'
          : 'with updates that last until it stops';
      run.terminal.note(`serving ${counted(size, 'statement')}, ${mode}; the page is at ${server.url}`);
      await run.terminal.write(`${server.url}sparql\n`).catch(() => {});
      if (hasStore && !settings.allowUpdate) server.follow();
    });
    await Promise.race([announced, stopped]);
    await stopped;
  } finally {
    await server.close();
  }
  return 'served and stopped';
}

export function addServe(program: Command): void {
  const command = reasoningCommand(program, 'serve', 'run a SPARQL endpoint at /sparql, and a page at /', [
    'oxowl serve schema.owl data.ttl',
    'oxowl serve --store kb --port 8080 --allow-update',
  ])
    .option('--port <n>', 'the port; 0 takes a free one', wholeNumber(0, 65535), 7878)
    .option('--host <address>', 'the address to listen on; 0.0.0.0 lets other machines in', address, '127.0.0.1')
    .option('--allow-update', 'take updates')
    .option('--token-file <file>', 'updates must carry the bearer token in this file, or else that in OXOWL_TOKEN')
    .option('--server-name <name>', 'answer to this host name too; may repeat', addName)
    .option(
      '--cors <origin>',
      'let pages of this origin use the server, or with * every page read; may repeat',
      addOrigin,
    )
    .option('--max-body <MiB>', 'the largest body of a request', wholeNumber(1, 500), 16)
    .option('--max-rows <n>', 'the most rows or triples in a result', wholeNumber(1, 1e9), 1_000_000)
    .option('--max-shrink <percent>', 'refuse a PUT that would shrink its graph by more', percentage)
    .option('--max-queue <n>', 'how many requests may wait for their turn', wholeNumber(0, 1e6), 128)
    // The time limit is for each request, not for the run.
    .action((files: string[], options: Options) =>
      Run.to({ ...options, timeout: undefined }, (run) => serve(run, files, options)),
    );
  for (const option of command.options) {
    if (option.long === '--timeout')
      option.description = `the time limit of each request (default: ${DEFAULT_TIMEOUT})`;
  }
}
