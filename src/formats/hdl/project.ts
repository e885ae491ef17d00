import { dirname, isAbsolute, join, resolve } from 'node:path';
import { InputError, type Place } from '../../support/errors.ts';
import { checkLimit, LIMITS } from '../../support/limits.ts';
import { numberedLines, readText } from '../text-file.ts';
import { isFileList, isFolder, isPlainFile } from './kinds.ts';
import { filesIn } from './nearby.ts';
import { type SourceOptions, settingsOf } from './options.ts';

/** Where the text of a design is to be found. */
export interface Project {
  /** The file, folder or list that the user named. */
  readonly name: string;
  /** The files that make the design; or, for a folder, those among which its top is. */
  readonly files: readonly string[];
  readonly isFolder: boolean;
  /** Groups of files in which to seek what these lack, after the files beside them. */
  readonly libraries: readonly (() => readonly string[])[];
  readonly includeFolders: readonly string[];
  readonly defines: ReadonlyMap<string, string>;
  /** What a list says of the top module. */
  readonly top?: string;
  readonly parameters: readonly string[];
}

interface Listed {
  files: string[];
  libraryFiles: string[];
  search: string[];
  include: string[];
  define: string[];
  parameter: string[];
  top?: string;
}

export const loneFile = (name: string): Project => ({
  name,
  files: [name],
  isFolder: false,
  libraries: [],
  includeFolders: [],
  defines: new Map(),
  parameters: [],
});

export function projectOf(name: string, options: SourceOptions): Project {
  for (const [flag, folders = []] of Object.entries({ '-y': options.search, '-I': options.include })) {
    const missing = folders.find((folder) => !isFolder(folder));
    if (missing !== undefined) throw new InputError(`${flag} ${missing} is not a folder. Check the path.`);
  }
  const listed: Listed = { files: [], libraryFiles: [], search: [], include: [], define: [], parameter: [] };
  if (isFolder(name)) {
    listed.files = filesIn(name, true);
    listed.include = [...new Set(listed.files.map(dirname))];
  } else if (isFileList(name)) readList(name, listed, []);
  else listed.files = [name];
  if (listed.files.length === 0)
    throw new InputError('it holds no Verilog or VHDL file. Name the design.', { file: name });
  const search = [...(options.search ?? []), ...listed.search];
  return {
    name,
    files: [...new Map(listed.files.map((file) => [resolve(file), file])).values()],
    isFolder: isFolder(name),
    libraries: [() => listed.libraryFiles, ...search.map((folder) => () => filesIn(folder))],
    includeFolders: [...(options.include ?? []), ...listed.include, ...search],
    defines: settingsOf('-D', [...listed.define, ...(options.define ?? [])], '1'),
    top: listed.top,
    parameters: listed.parameter,
  };
}

/** Where what `files` lack is sought, nearest first. */
export function groupsAround(project: Project, files: readonly string[]): (() => readonly string[])[] {
  const beside = (): string[] => [...new Set(files.map(dirname))].flatMap((folder) => filesIn(folder));
  if (isFileList(project.name)) return [...project.libraries, beside];
  return [beside, ...(project.isFolder ? [() => project.files] : []), ...project.libraries];
}

/** A list as simulators take it with -f. A path is sought from the list's folder, and then from the current one. */
function readList(list: string, listed: Listed, outer: readonly string[]): void {
  if (outer.includes(resolve(list)))
    throw new InputError('this list names itself, directly or through others. Remove one -f.', {
      file: list,
    });
  const words = wordsOf(list);
  for (let i = 0; i < words.length; i++) {
    const { word, place } = words[i];
    const pathOf = (given: string): string => {
      const path = given.replaceAll('\\', '/');
      const found = (isAbsolute(path) ? [path] : [join(dirname(list), path), path]).find(
        (each) => isPlainFile(each) || isFolder(each),
      );
      if (found !== undefined) return found;
      throw new InputError(`there is no file or folder ${given}. Check the path.`, place);
    };
    const [, flag, joined] =
      /^(\+incdir\+|\+define\+|-[IDG]|(?:-[fFvy]|--?top(?:-module)?)$)(.*)/.exec(word) ?? [];
    if (flag && !joined && i + 1 === words.length)
      throw new InputError(`${flag} needs a value. Give it one.`, place);
    const value = flag ? joined || words[++i].word : word;
    const values = flag?.[0] === '+' ? value.split('+').filter(Boolean) : [value];
    if (flag === '+incdir+' || flag === '-I') listed.include.push(...values.map(pathOf));
    else if (flag === '+define+' || flag === '-D') listed.define.push(...values);
    else if (flag === '-G') listed.parameter.push(value);
    else if (flag === '-y') listed.search.push(pathOf(value));
    else if (flag === '-v') listed.libraryFiles.push(pathOf(value));
    else if (flag === '-f' || flag === '-F') readList(pathOf(value), listed, [...outer, resolve(list)]);
    else if (flag) listed.top = value;
    else if (/^(\+libext\+.*|-sv|-sverilog|\+v2k|-g20\d\d|-+timescale=.*|-W\S+)$/.test(word)) continue;
    else if (/^[-+]/.test(word)) throw new InputError(`the option ${word} is not known. Remove it.`, place);
    else if (isFileList(word)) readList(pathOf(word), listed, [...outer, resolve(list)]);
    else listed.files.push(pathOf(word));
    checkLimit(listed.files.length, LIMITS.sourceFiles, 'HDL files', place);
  }
}

function wordsOf(file: string): { word: string; place: Place }[] {
  const text = readText(file).replace(/(?<=^|\s)\/\*[\s\S]*?\*\//g, (comment) => comment.replace(/.+/g, ''));
  return [...numberedLines(text)].flatMap(([line, whole]) => {
    const place = { file, line };
    const row = whole.replace(/(^|\s)(\/\/|#).*/, '').trim();
    const words = isPlainFile(join(dirname(file), row)) ? [row] : (row.match(/(?:"[^"]*"|\S)+/g) ?? []);
    return words.map((word) => ({
      place,
      word: word.replace(/^"(.*)"$/, '$1').replace(/\$(?:\{(\w+)\}|\((\w+)\)|(\w+))/g, (_, ...names) => {
        const name = names[0] ?? names[1] ?? names[2];
        const value = process.env[name];
        if (value !== undefined) return value;
        throw new InputError(`the variable ${name} is not set. Set it in the environment.`, place);
      }),
    }));
  });
}
