import { mkdirSync, statSync } from 'node:fs';
import { InputError } from '../support/errors.ts';
import { fileError } from '../support/files.ts';

/** Throws, before any work is done, if files could not be put in this folder. */
export function checkFolder(folder: string | undefined): void {
  if (folder === undefined) return;
  try {
    if (statSync(folder, { throwIfNoEntry: false })?.isDirectory() !== false) return;
  } catch (error) {
    throw fileError(error, folder);
  }
  throw new InputError('this is a file. Name a folder.', { file: folder });
}

export function makeFolder(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw fileError(error, folder);
  }
}
