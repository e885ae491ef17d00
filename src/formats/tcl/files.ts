import { statSync } from 'node:fs';
import { basename, dirname, extname, isAbsolute, join, resolve } from 'node:path';
import { checkLimit, LIMITS } from '../../support/limits.ts';
import { readText } from '../text-file.ts';
import { ensemble, optionsOf, refuse, type TclCommand, truth, type Use } from './interpreter.ts';
import { TclScanner } from './syntax.ts';
import { textOf } from './values.ts';

/** Only an ordinary file counts, since a device or a pipe might never end. */
function isPlainFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** Tcl looks in the working folder. A file beside the script serves too, so that constraints can be given from anywhere. */
const findFile = ({ tcl }: Use, name: string): string | undefined =>
  [name, join(dirname(tcl.file), name)].find(isPlainFile);

const source: TclCommand = (use) => {
  const [, [name]] = optionsOf(use, 'echo verbose', 1);
  const file =
    findFile(use, textOf(name)) ??
    refuse(use, `finds no file ${textOf(name).slice(0, 200)}. Check its path.`);
  checkLimit(++use.tcl.files, LIMITS.includedFiles, 'sourced files', use.place);
  const text = readText(file);
  use.tcl.spend(text.length, use.place);
  return use.tcl.read(new TclScanner(text, file).script(), file);
};

const onPath =
  (command: (path: string) => string): TclCommand =>
  ({ given }) =>
    command(textOf(given[0]));
const exists: TclCommand = (use) => truth(findFile(use, textOf(use.given[0])) !== undefined);

/** All that a script can do with files: run another, and work out its path. */
export const FILES: Readonly<Record<string, TclCommand>> = {
  source,
  read_sdc: source,
  file: ensemble({
    dirname: onPath(dirname),
    tail: onPath(basename),
    extension: onPath(extname),
    rootname: onPath((path) => path.slice(0, path.length - extname(path).length)),
    normalize: onPath(resolve),
    join: ({ given }) =>
      given.map(textOf).reduce((path, part) => (isAbsolute(part) ? part : join(path, part)), ''),
    exists,
    isfile: exists,
  }),
};
