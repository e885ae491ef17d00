import { InputError } from './errors.ts';
import { LIMITS } from './limits.ts';

const CAUSES: Record<string, string> = {
  ENOENT: 'no such file or folder. Check the path.',
  ENOTDIR: 'part of the path is not a folder. Check the path.',
  EISDIR: 'this is a folder. Name a file.',
  EACCES: 'permission denied. Check its access rights.',
  EROFS: 'the file system is read-only. Choose another place.',
  ENOSPC: 'the disk is full. Free some space.',
  ENAMETOOLONG: 'the name is too long for a file. Check the path.',
  Z_BUF_ERROR: 'the gzip data is cut short. Fetch the file again.',
  Z_DATA_ERROR: 'the gzip data is damaged. Fetch the file again.',
  ERR_BUFFER_TOO_LARGE: `it unpacks to more than ${LIMITS.fileBytes / 1e6} MB, which is the limit. Use a smaller input.`,
};

/** Turns an error of the file system into one for the user. */
export function fileError(error: unknown, file: string): unknown {
  const { code, message } = error as NodeJS.ErrnoException;
  return code === undefined ? error : new InputError(CAUSES[code] ?? message, { file });
}

/** `.v` for `design.V.gz`. */
export function extensionOf(file: string): string {
  return /(\.\w+)(\.gz)?$/i.exec(file)?.[1].toLowerCase() ?? '';
}
