import { OxowlError } from '../base/errors.js';

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'a part of the path is not a folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file would pass the size limit',
  EROFS: 'the file system is read-only',
  ELOOP: 'its symbolic links form a cycle',
  Z_BUF_ERROR: 'the gzip data is cut short',
  Z_DATA_ERROR: 'the gzip data is damaged',
};

/** What the system said about a file, as an error of ours. Errors that are not the system's pass through. */
export function fileError(error: unknown, action: 'read' | 'write', file: string): unknown {
  const { code, errno, message } = error as { code?: string; errno?: number; message: string };
  if (error instanceof OxowlError || code === undefined || errno === undefined) return error;
  return new OxowlError('io', `cannot ${action} it: ${REASONS[code] ?? message}`, { place: { file }, cause: error });
}
