import type { Netlist } from '../../netlist/netlist.ts';
import { isVerilog, isVhdl } from './kinds.ts';
import type { HdlOptions } from './options.ts';
import { type Project, projectOf } from './project.ts';

/** A design whose files are found, and whose top is known. */
export interface OpenDesign {
  /** The parameters or generics of the top that can be set. */
  readonly parameterNames: readonly string[];
  /** `settings` give some of them values, over those of -G. */
  read(settings?: Iterable<readonly [name: string, value: string]>): Promise<Netlist>;
}

/** Opens a Verilog, SystemVerilog or VHDL file, a folder of them, or a list. No outside program runs yet. */
export async function openHdl(name: string, given: HdlOptions): Promise<OpenDesign> {
  const project = projectOf(name, given);
  const options = {
    ...given,
    top: given.top ?? project.top,
    parameter: [...project.parameters, ...(given.parameter ?? [])],
  };
  const only = (isWanted: (file: string) => boolean): Project => ({
    ...project,
    files: project.files.filter(isWanted),
  });
  if (project.files.some(isVhdl)) {
    const { openVhdl, hasEntity } = await import('../vhdl/read.ts');
    const isMixed = project.files.some(isVerilog);
    if (!isMixed || hasEntity(only(isVhdl), options.top)) return openVhdl(only(isVhdl), options);
  }
  const { openVerilog } = await import('../verilog/read.ts');
  return openVerilog(
    only((file) => !isVhdl(file)),
    options,
  );
}
