import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { InputError, type Place } from '../../support/errors.ts';
import { withoutNoting } from '../../support/inputs.ts';
import { checkLimit, LIMITS } from '../../support/limits.ts';
import { readText } from '../text-file.ts';
import { isPlainFile, isVerilog, isVhdl } from './kinds.ts';

/** The HDL files of a folder, in an order that does not depend on the file system. Links to folders are not followed. */
export function filesIn(folder: string, isDeep = false): string[] {
  const [files, folders] = [[] as string[], [folder]];
  for (const at of folders) {
    for (const entry of entriesOf(at).sort((a, b) => (a.name < b.name ? -1 : 1))) {
      const path = join(at, entry.name);
      if (entry.name[0] === '.' || entry.name === 'node_modules') continue;
      if (isDeep && entry.isDirectory()) folders.push(path);
      else if ((isVerilog(path) || isVhdl(path)) && isPlainFile(path)) files.push(path);
    }
    if (isDeep)
      checkLimit(files.length + folders.length, LIMITS.sourceFiles, 'HDL files and folders', {
        file: folder,
      });
  }
  return files;
}

function entriesOf(folder: string): { name: string; isDirectory(): boolean }[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

/** Does `work` on a file that the design may not need: it is not put among the inputs, and its faults are none. */
export function peek<T>(file: string, work: (text: string) => T): T | undefined {
  try {
    return withoutNoting(() => work(readText(file)));
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** The files in which a missing definition is sought. None is looked at until one is missing. */
export class Nearby {
  private readonly listed = new Map<number, readonly string[]>();
  private readonly declared = new Map<string, ReadonlySet<string>>();

  constructor(
    /** Groups of files, nearest first. */
    private readonly groups: readonly (() => readonly string[])[],
    private readonly namesIn: (text: string, file: string) => Iterable<string>,
  ) {}

  /** The files of each group in turn that define a name; or only the one that is called `stem`, if it does. */
  *definers(name: string, stem = name): Generator<string[]> {
    for (const [i, list] of this.groups.entries()) {
      const files = this.listed.get(i) ?? list();
      this.listed.set(i, files);
      const defines = (file: string): boolean => this.namesOf(file).has(name);
      const namesakes = files.filter(
        (file) => basename(file).split('.')[0].toLowerCase() === stem.toLowerCase(),
      );
      for (const among of [namesakes, files]) {
        const found = among.filter(defines);
        if (found.length > 0) yield found;
      }
    }
  }

  private namesOf(file: string): ReadonlySet<string> {
    const names = this.declared.get(file) ?? new Set(peek(file, (text) => [...this.namesIn(text, file)]));
    this.declared.set(file, names);
    return names;
  }
}

export function ambiguous(what: string, files: readonly string[], place: Place): InputError {
  const mend = 'Name the files of the design in a .f list, or move the others away.';
  return new InputError(
    `${what} is defined differently in ${files.slice(0, 4).join(' and ')}. ${mend}`,
    place,
  );
}
