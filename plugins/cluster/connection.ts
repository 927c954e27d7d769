import { isIP } from 'node:net';
import type { Redis, RedisOptions } from 'ioredis';
import { OxowlError } from '../../src/base/errors.js';
import type { Pace } from '../../src/base/pace.js';
import { waitFor } from '../../src/base/waiting.js';

const SILENCE_SECONDS = 5;
/** A job or a result may take this much longer for its size. */
const SLOWEST_BYTES_PER_SECOND = 1 << 20;
const RECONNECT_MILLISECONDS = 500;

type BullMq = typeof import('bullmq');

async function loadPackages(): Promise<[BullMq, { Redis: typeof Redis }]> {
  try {
    return await Promise.all([import('bullmq'), import('ioredis')]);
  } catch (cause) {
    const message = 'a cluster needs BullMQ and ioredis, which could not be loaded: run npm install bullmq@6 ioredis@6';
    throw new OxowlError('usage', message, { cause });
  }
}

/** No message repeats a bad URL, since it may hold a password. */
function parse(text: string): { name: string; options: RedisOptions } {
  try {
    const { protocol, hostname, host, port, pathname, username, password } = new URL(text);
    if (!/^rediss?:$/.test(protocol) || !hostname || !/^\/?\d*$/.test(pathname)) throw new URIError();
    const address = hostname.replace(/^\[|\]$/g, '');
    const options = {
      host: address,
      port: Number(port || 6379),
      db: Number(pathname.slice(1)),
      username: decodeURIComponent(username) || undefined,
      password: decodeURIComponent(password) || undefined,
      // Node sends no server name by itself, and a proxy for several servers needs it. An IP address may not be one.
      tls: protocol === 'rediss:' ? { servername: isIP(address) ? undefined : address } : undefined,
    };
    return { name: `${protocol}//${host}${pathname}`, options };
  } catch {
    throw new OxowlError(
      'usage',
      'the address of Redis must be a URL such as redis://host:6379 or rediss://user:password@host:6380/1',
    );
  }
}

/** A connection to Redis, whose faults are told without the password. */
export class Connection {
  private lastFault: Error | undefined;

  private constructor(
    readonly name: string,
    readonly redis: Redis,
    readonly bullmq: BullMq,
  ) {
    redis.on('error', (fault: Error) => {
      this.lastFault = fault;
    });
  }

  /** The first try must succeed. If the connection breaks later, it is tried so many times again. */
  static async open(url: string, reconnections: number, pace: Pace): Promise<Connection> {
    const { name, options } = parse(url);
    const [bullmq, { Redis }] = await loadPackages();
    let isOpen = false;
    const redis = new Redis({
      ...options,
      lazyConnect: true,
      maxRetriesPerRequest: null,
      disconnectTimeout: 0,
      retryStrategy: (tries) => (isOpen && tries <= reconnections ? RECONNECT_MILLISECONDS : null),
    });
    const connection = new Connection(name, redis, bullmq);
    try {
      // If there is no such database, ioredis only emits an error, and goes on in the first.
      await connection.ask(
        redis.connect().then(() => (options.db ? redis.select(options.db) : redis.ping())),
        pace,
      );
    } catch (error) {
      connection.close();
      throw error;
    }
    isOpen = true;
    return connection;
  }

  /** Waits for the answer to a command that carries so many bytes. */
  async ask<T>(command: Promise<T>, pace: Pace, bytes = 0): Promise<T> {
    const seconds = SILENCE_SECONDS + Math.floor(bytes / SLOWEST_BYTES_PER_SECOND);
    let timer: NodeJS.Timeout | undefined;
    const silence = new Promise<never>((_, reject) => {
      // After work that held up this thread, an answer that has come meanwhile is read first.
      timer = setTimeout(() => setImmediate(reject, new Error(`it was silent for ${seconds} s`)), seconds * 1000);
    });
    try {
      return await waitFor(Promise.race([command, silence]), pace);
    } catch (error) {
      throw error instanceof OxowlError ? error : this.error(this.describe(error as Error));
    } finally {
      clearTimeout(timer);
    }
  }

  /** An error of ioredis is never passed on as a cause: it holds the arguments of its command, and so the password. */
  error(message: string): OxowlError {
    return new OxowlError('io', message, { place: { file: this.name } });
  }

  describe(fault: Error): string {
    const { message, code } = ((/connection is closed/i.test(fault.message) && this.lastFault) ||
      fault) as NodeJS.ErrnoException;
    if (/^WRONGPASS/.test(message)) return 'Redis does not accept the password';
    if (/^NOAUTH/.test(message)) return 'Redis wants a password, and none was given';
    const { password } = this.redis.options;
    const reason = password ? message.replaceAll(password, '***') : message;
    return /^[A-Z]{3,} /.test(message) ? `Redis refuses: ${reason}` : `Redis cannot be reached: ${reason || code}`;
  }

  close(): void {
    this.redis.disconnect();
  }
}
