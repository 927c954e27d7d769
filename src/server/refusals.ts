import { type ErrorCode, OxowlError } from '../base/errors.js';

/** An answer other than success, whose message is fit for any client to read. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly headers: Readonly<Record<string, string>> = {},
  ) {
    super(message);
  }
}

/** What errors and explanations call a document that a client sent. */
export const UPLOAD = 'upload';

const STATUS_OF_CODE: Readonly<Record<ErrorCode, number>> = {
  usage: 400,
  syntax: 400,
  malformed: 400,
  inconsistent: 409,
  'no-extension': 409,
  'large-group': 409,
  shrinkage: 409,
  incomplete: 422,
  limit: 503,
  aborted: 503,
  timeout: 504,
  io: 500,
  locked: 500,
  'bad-store': 500,
};

/** The last part of a path. An address on the web is no secret, and stays whole. */
export function fileName(path: string): string {
  return /^https?:/.test(path) ? path : (path.split(/[\\/]/).findLast(Boolean) ?? path);
}

/** A message that names files without their folders. Strings and IRIs in it are data, and stay as they are. */
export function withoutPaths(message: string): string {
  const part =
    /"(?:[^"\\\n]|\\.)*"|<[^<>\s]*>|(?<= {2}# )(.+)$|^((?:[a-z]:\\|\.{0,2}\/)[^:\n]*)|(?<=[\s('])((?:[a-z]:\\|\.{0,2}\/|file:\/)[^\s:,)']+)/gim;
  return message.replace(part, (whole, source, place, path) => {
    const found: string | undefined = source ?? place ?? path;
    return found === undefined ? whole : fileName(found);
  });
}

/** What a client is told of a failure. A status of 500 or 507 means that the operator should hear the rest. */
export function refusalFor(error: unknown): Refusal {
  if (error instanceof Refusal) return error;
  if (!(error instanceof OxowlError)) return new Refusal(500, 'a fault in oxowl; the log of the server has more');
  // An upload whose JSON-LD context cannot be had is the client's to mend.
  const isUploads = error.code === 'io' && error.place?.file === UPLOAD;
  const status = isUploads ? 400 : STATUS_OF_CODE[error.code];
  if (status !== 500) return new Refusal(status, withoutPaths(error.message));
  if (/\bSERVICE\b/.test(error.message)) return new Refusal(502, withoutPaths(error.message));
  const cause = (error.cause as NodeJS.ErrnoException | undefined)?.code;
  return cause === 'ENOSPC' || cause === 'EDQUOT'
    ? new Refusal(507, 'the disk of the store is full, and nothing was changed')
    : new Refusal(500, 'the store could not be read or written; the log of the server has more');
}
