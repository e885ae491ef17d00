import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import type { Netlist } from '../../netlist/netlist.ts';
import { InputError, located, type Place } from '../../support/errors.ts';
import { checkLimit, LIMITS } from '../../support/limits.ts';
import type { ModuleOptions } from '../modules/elaborate.ts';
import { BehaviouralError } from '../modules/syntax.ts';
import { readText } from '../text-file.ts';
import { PASS_FILES, passesFor } from './passes.ts';
import { parseYosysJson } from './read-json.ts';
import { runYosys, YosysError, yosysName } from './run.ts';

const SOURCE = 'design.v';
const RESULT = 'gates.json';

/** A user's files under plain names, and the path that each had. */
interface Sources {
  readonly files: Record<string, string>;
  readonly paths: Map<string, string>;
}

/** Has Yosys turn behavioural Verilog into gates. `cue` is what made that necessary. */
export async function synthesiseVerilog(
  text: string,
  file: string,
  cue: BehaviouralError,
  options: ModuleOptions,
): Promise<Netlist> {
  const sources: Sources = { files: {}, paths: new Map() };
  gather(sources, SOURCE, file, text);
  const attempt = (flags: string): Promise<Netlist> =>
    synthesise(`read_verilog -icells ${flags} ${SOURCE}`, sources, file, cue, options);
  if (/\.sv(\.gz)?$/i.test(file)) return attempt('-sv');
  // Each language refuses names or forms that the other allows, and the file's name may not tell which it is.
  return attempt('').catch((error) => {
    if (!/\b(logic|always_\w+|typedef|package|int)\b/.test(text)) throw error;
    return attempt('-sv');
  });
}

/** Reads Yosys JSON. Cells that are more than gates, such as `$add`, go back through Yosys. */
export async function readYosysJson(text: string, file: string, options: ModuleOptions): Promise<Netlist> {
  try {
    return parseYosysJson(text, file, options);
  } catch (error) {
    if (!(error instanceof BehaviouralError)) throw error;
    return synthesise(
      'read_json design.json',
      { files: { 'design.json': text }, paths: new Map() },
      file,
      error,
      options,
    );
  }
}

async function synthesise(
  read: string,
  { files, paths }: Sources,
  file: string,
  cue: BehaviouralError,
  options: ModuleOptions,
): Promise<Netlist> {
  const top = options.top === undefined ? '-auto-top' : `-top ${yosysName(options.top, { file })}`;
  const placeOf = (source: string): Place => ({
    file,
    line: Number(/(?:^|\|)design\.v:(\d+)/.exec(source)?.[1]) || undefined,
  });
  try {
    const json = await runYosys({
      script: [read, `hierarchy ${top}`, 'proc -noopt', ...passesFor(options), `write_json ${RESULT}`],
      files: { ...files, ...PASS_FILES },
      result: RESULT,
      purpose: `${cue.what} is not structural, so this file`,
      place: cue.place,
    });
    const netlist = parseYosysJson(json, file, options, { placeOf, modules: new Map() });
    options.warn?.(
      located(`${cue.what} is not structural, so Yosys turned the design into gates.`, cue.place),
    );
    return netlist;
  } catch (error) {
    if (error instanceof BehaviouralError) throw unsupported(error);
    if (!(error instanceof YosysError)) throw error;
    const path = paths.get(error.found.file ?? '');
    const reason = error.reason.replace(/\b(design\.v|part\d+)\b/g, (name) => paths.get(name) ?? name);
    if (!path)
      throw new InputError(
        `${cue.what} is not structural, and Yosys cannot read the design: ${reason} Mend it, or give a netlist of gates.`,
        cue.place,
      );
    throw new InputError(`Yosys cannot read this: ${reason} Mend it, or give a netlist of gates.`, {
      file: path,
      line: error.found.line,
    });
  }
}

function unsupported({ what, place }: BehaviouralError): InputError {
  if (/latch/i.test(what))
    return new InputError(
      'this makes a latch. Assign the signal in every branch, or clock it on an edge.',
      place,
    );
  if (what.includes('DFF_N'))
    return new InputError('this register takes the falling edge. Use the rising one.', place);
  return new InputError(`Yosys left ${what}, which is no gate. Write this part as plain logic.`, place);
}

/** Adds a file and those that it includes or loads memories from, and rewrites their names in it. */
function gather(sources: Sources, name: string, path: string, text: string): void {
  sources.paths.set(name, path);
  checkLimit(sources.paths.size, LIMITS.includedFiles, 'included files', { file: path });
  const mention = /\/\/.*|\/\*[\s\S]*?\*\/|(`include\s*|\$readmem[bh]\s*\(\s*)"([^"\n]+)"/g;
  sources.files[name] = text.replace(mention, (whole, lead?: string, wanted = '') => {
    const found = [isAbsolute(wanted) ? wanted : join(dirname(path), wanted), wanted].find(existsSync);
    if (lead === undefined || found === undefined) return whole;
    let part = [...sources.paths].find(([, known]) => known === found)?.[0];
    if (part === undefined) {
      part = `part${sources.paths.size}`;
      gather(sources, part, found, readText(found));
    }
    return `${lead}"${part}"`;
  });
}
