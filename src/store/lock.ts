import { createHash, randomBytes } from 'node:crypto';
import { mkdtemp, readdir, realpath, rm, symlink } from 'node:fs/promises';
import { connect, createServer, type Server } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { OxowlError } from '../base/errors.js';
import { LOCK_FILE } from './manifest.js';

// A writer listens on a socket in the store. The kernel accepts connections for as long as the process exists, however
// busy or stopped it is, and refuses them once it is gone. So no clock and no process id has to be trusted.

const ATTEMPTS = 5;
/** The address of a socket has about 100 bytes, of which the file's name takes 30. */
const LONGEST_DIRECTORY_BYTES = 70;

export type Unlock = () => Promise<void>;

function listen(path: string): Promise<Server> {
  return new Promise((resolve, reject) => {
    const server = createServer((socket) => socket.destroy());
    server.on('error', reject).unref();
    // Another user must be able to see that the writer is gone.
    server.listen({ path, exclusive: true, writableAll: process.platform !== 'win32' }, () => resolve(server));
  });
}

const close = (server: Server): Promise<void> => new Promise((resolve) => server.close(() => resolve()));

function isAlive(path: string): Promise<boolean> {
  return new Promise((resolve) => {
    const socket = connect(path, () => {
      socket.destroy();
      resolve(true);
    });
    socket.on('error', ({ code = '' }: NodeJS.ErrnoException) =>
      resolve(!['ECONNREFUSED', 'ENOENT', 'ENOTSOCK'].includes(code)),
    );
  });
}

function locked(directory: string, rival = ''): OxowlError {
  const writer = rival ? `process ${LOCK_FILE.exec(rival)?.[1]}` : 'another process';
  const message = `the store is locked: ${writer} is writing to it. Try again when that has ended`;
  return new OxowlError('locked', message, { place: { file: directory } });
}

/** Each contender shows itself before it looks for others, so of two at least one sees the other. */
async function contend(directory: string, real: string, short: string): Promise<Unlock> {
  for (let attempt = 1; ; attempt++) {
    const own = `lock-${process.pid}-${randomBytes(6).toString('hex')}`;
    const server = await listen(join(short, own)).catch((error: NodeJS.ErrnoException) => {
      if (error.code !== 'ENOENT' || attempt >= ATTEMPTS) throw error;
    });
    // Between binding and listening, a socket looks dead and may be removed.
    if (!server) continue;
    const unlock = async (): Promise<void> => {
      await rm(join(real, own), { force: true }).catch(() => {});
      await close(server);
    };
    let rival: string | undefined;
    try {
      for (const name of await readdir(real)) {
        if (name === own || !LOCK_FILE.test(name)) continue;
        if (await isAlive(join(short, name))) rival = name;
        else await rm(join(real, name), { force: true });
      }
      if (!rival && (await readdir(real)).includes(own)) return unlock;
    } catch (error) {
      await unlock();
      throw error;
    }
    await unlock();
    if (attempt === ATTEMPTS) throw locked(directory, rival);
    await sleep(Math.random() * 30 * attempt);
  }
}

/** Takes the one writer's lock, or rejects with the code `locked`. */
export async function lock(directory: string): Promise<Unlock> {
  const real = await realpath(directory);
  if (process.platform === 'win32') {
    const pipe = `\\\\.\\pipe\\oxowl-${createHash('sha256').update(real.toLowerCase()).digest('hex')}`;
    const server = await listen(pipe).catch((error: NodeJS.ErrnoException) => {
      throw error.code === 'EADDRINUSE' ? locked(directory) : error;
    });
    return () => close(server);
  }
  if (Buffer.byteLength(real) <= LONGEST_DIRECTORY_BYTES) return contend(directory, real, real);
  const detour = await mkdtemp(join(tmpdir().length > LONGEST_DIRECTORY_BYTES - 16 ? '/tmp' : tmpdir(), 'oxowl-'));
  try {
    await symlink(real, join(detour, 's'));
    return await contend(directory, real, join(detour, 's'));
  } finally {
    await rm(detour, { recursive: true, force: true });
  }
}
