import { basename } from 'node:path';
import type { Netlist } from '../netlist/netlist.ts';
import { InputError } from '../support/errors.ts';
import { extensionOf } from '../support/files.ts';
import type { ModuleOptions } from './modules/elaborate.ts';
import { readBytes, readText } from './text-file.ts';

export type ReadOptions = ModuleOptions;
type Reader = (file: string, name: string, options: ReadOptions) => Promise<Netlist>;

const verilog: Reader = async (file, _, options) =>
  (await import('./verilog/read.ts')).readVerilog(readText(file), file, options);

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
  ['.v', verilog],
  ['.vg', verilog],
  ['.gv', verilog],
  ['.sv', verilog],
  ['.bench', bench],
  ['.blif', blif],
  ['.aig', aiger],
  ['.aag', aiger],
  ['.pla', pla],
  ['.json', yosysJson],
]);

export const isNetlistFile = (file: string): boolean => READERS.has(extensionOf(file));

/** Reads a netlist in the format that its name says. */
export async function readNetlist(file: string, options: ReadOptions = {}): Promise<Netlist> {
  const reader = READERS.get(extensionOf(file));
  if (reader) return reader(file, basename(file).replace(/\.\w+(\.gz)?$/i, ''), options);
  throw new InputError(
    `its format is not known. End its name in one of ${[...READERS.keys()].join(', ')} or .mjs.`,
    { file },
  );
}
