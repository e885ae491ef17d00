import { basename } from 'node:path';
import type { Netlist } from '../netlist/netlist.ts';
import { InputError } from '../support/errors.ts';
import { parseBench } from './bench.ts';
import { readBytes, readText } from './text-file.ts';
import { parseVerilog, type VerilogOptions } from './verilog/read.ts';

export type ReadOptions = VerilogOptions;
type Reader = (file: string, name: string, options: ReadOptions) => Netlist | Promise<Netlist>;

const verilog: Reader = (file, _, options) => parseVerilog(readText(file), file, options);

const aiger: Reader = async (file, name) =>
  (await import('./aiger/read.ts')).parseAiger(readBytes(file), file, name);

const pla: Reader = async (file, name) => {
  const { parsePla, plaNetlist } = await import('./pla.ts');
  return plaNetlist(parsePla(readText(file), file), file, name);
};

const READERS = new Map<string, Reader>([
  ['.v', verilog],
  ['.vg', verilog],
  ['.sv', verilog],
  ['.bench', (file, name) => parseBench(readText(file), file, name)],
  ['.aig', aiger],
  ['.aag', aiger],
  ['.pla', pla],
]);

/** `.v` for `design.V.gz`. */
export function extensionOf(file: string): string {
  return /(\.\w+)(\.gz)?$/i.exec(file)?.[1].toLowerCase() ?? '';
}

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
