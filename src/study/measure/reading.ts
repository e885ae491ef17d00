import type { HdlReading, Netlist } from '../../netlist/netlist.ts';

/** How a design in HDL was read. Only the parameters that can be set are listed. */
export interface Reading extends Pick<HdlReading, 'files' | 'reader' | 'caveats'> {
  readonly parameters: Readonly<Record<string, bigint>>;
}

/** Undefined for a netlist in one file, of which there is nothing to tell. */
export function readingOf({ hdl }: Netlist): Reading | undefined {
  if (!hdl || (!hdl.reader && hdl.files.length === 1 && hdl.caveats.length === 0)) return undefined;
  const { files, reader, caveats, parameters, settable } = hdl;
  return {
    files,
    reader,
    parameters: Object.fromEntries([...parameters].filter(([name]) => settable.includes(name))),
    caveats,
  };
}
