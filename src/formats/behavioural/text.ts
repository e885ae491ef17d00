import { dirname, isAbsolute, join } from 'node:path';
import { InputError, type Place } from '../../support/errors.ts';
import { isPlainFile } from '../hdl/kinds.ts';
import { readText } from '../text-file.ts';
import type { Tokens } from '../verilog/tokens.ts';

/** The one text that Yosys reads, with the place that each of its lines came from. */
export class DesignText {
  readonly places: Place[] = [];
  /** The contents of the memory files, under their plain names. */
  readonly files: Record<string, string> = {};
  /** Their paths. */
  readonly paths: string[] = [];
  private readonly lines: string[] = [];

  /** `folders` are where memory files are sought, after that of the file which names them. Undefined if none is loaded. */
  constructor(private readonly folders?: readonly string[]) {}

  get text(): string {
    return `${this.lines.join('\n')}\n`;
  }

  addLine(text: string, place: Place): void {
    this.lines.push(text);
    this.places.push(place);
  }

  add(tokens: Tokens): void {
    for (const [i, token] of tokens.entries()) {
      const { file, line, isJoined } = token;
      if (file !== tokens[i - 1]?.file || line !== tokens[i - 1].line) this.addLine('', { file, line });
      const isLoaded = tokens[i - 1]?.text === '(' && tokens[i - 2]?.text.startsWith('$readmem');
      const text = token.text[0] === '"' ? this.stringOf(token.text, { file, line }, isLoaded) : token.text;
      this.lines[this.lines.length - 1] += isJoined ? text : ` ${text}`;
    }
  }

  /** A string that names a file names our copy of it. A parameter may carry it to `$readmemh`. */
  private stringOf(text: string, place: Required<Place>, isLoaded: boolean): string {
    if (!this.folders) return text;
    const name = text.slice(1, -1).replace(/\\+/g, '/');
    const path = (
      isAbsolute(name)
        ? [name]
        : [dirname(place.file), ...this.folders, '.'].map((folder) => join(folder, name))
    ).find(isPlainFile);
    if (path === undefined && isLoaded)
      throw new InputError(`the memory file ${text} is not found. Give its folder with -I.`, place);
    if (path === undefined) return text;
    if (!this.paths.includes(path)) this.files[`m${this.paths.push(path) - 1}`] = readText(path);
    return `"m${this.paths.indexOf(path)}"`;
  }
}
