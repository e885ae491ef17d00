import { basename } from 'node:path';
import type { Netlist } from '../netlist/netlist.ts';
import { InputError } from '../support/errors.ts';
import { extensionOf } from '../support/files.ts';
import { isFileList, isFolder, isVerilog, isVhdl } from './hdl/kinds.ts';
import type { HdlOptions } from './hdl/options.ts';
import type { OpenDesign } from './hdl/read.ts';
import { readBytes, readText } from './text-file.ts';

export type ReadOptions = HdlOptions;
type Reader = (file: string, name: string, options: ReadOptions) => Promise<Netlist>;

const bench: Reader = async (file, name) =>
  (await import('./bench/read.ts')).parseBench(readText(file), file, name);

const blif: Reader = async (file, name, options) =>
  (await import('./blif/read.ts')).parseBlif(readText(file), file, name, options);

const aiger: Reader = async (file, name) =>
  (await import('./aiger/read.ts')).parseAiger(readBytes(file), file, name);

const pla: Reader = async (file, name) => {
  const { parsePla, plaNetlist } = await import('./pla/read.ts');
  return plaNetlist(parsePla(readText(file), file), file, name);
};

const yosysJson: Reader = async (file, _, options) =>
  (await import('./yosys/synthesise.ts')).readYosysJson(readText(file), file, options);

const READERS = new Map<string, Reader>([
  ['.bench', bench],
  ['.blif', blif],
  ['.aig', aiger],
  ['.aag', aiger],
  ['.pla', pla],
  ['.json', yosysJson],
]);

const isHdl = (file: string): boolean =>
  isVerilog(file) || isVhdl(file) || isFileList(file) || isFolder(file);

export const isNetlistFile = (file: string): boolean => READERS.has(extensionOf(file)) || isHdl(file);

/** Opens a design in the format that its name says. A folder or a `.f` list holds HDL. */
export async function openNetlist(file: string, options: ReadOptions = {}): Promise<OpenDesign> {
  if (isHdl(file)) return (await import('./hdl/read.ts')).openHdl(file, options);
  const reader = READERS.get(extensionOf(file));
  if (reader)
    return {
      parameterNames: [],
      read: () => reader(file, basename(file).replace(/\.\w+(\.gz)?$/i, ''), options),
    };
  throw new InputError(
    `its format is not known. End its name in one of .v, .sv, .vhd, .f, ${[...READERS.keys()].join(', ')} or .mjs.`,
    { file },
  );
}

export async function readNetlist(file: string, options: ReadOptions = {}): Promise<Netlist> {
  return (await openNetlist(file, options)).read();
}
