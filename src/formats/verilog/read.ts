import type { Netlist } from '../../netlist/netlist.ts';
import { cellsByName, elaborate, type ModuleOptions } from '../modules/elaborate.ts';
import { findTop } from '../modules/hierarchy.ts';
import { BehaviouralError } from '../modules/syntax.ts';
import { parseSource, type Source } from './source.ts';

export type VerilogOptions = ModuleOptions;

/** Reads structural Verilog into one flat netlist. Each module instance becomes a block. */
export function parseVerilog(text: string, file: string, options: VerilogOptions = {}): Netlist {
  return structureOf(parseSource(text, file), file, options);
}

/** As `parseVerilog`, but a design that is more than a netlist goes through Yosys. */
export async function readVerilog(
  text: string,
  file: string,
  options: VerilogOptions = {},
): Promise<Netlist> {
  const source = parseSource(text, file);
  try {
    return structureOf(source, file, options);
  } catch (error) {
    if (!(error instanceof BehaviouralError)) throw error;
    const { modules } = source;
    const top =
      options.top ?? (modules.size > 0 ? findTop(modules, cellsByName(options), file).name : undefined);
    const { synthesiseVerilog } = await import('../yosys/synthesise.ts');
    return synthesiseVerilog(withoutTestbenches(text, source), file, error, { ...options, top });
  }
}

function structureOf({ modules, behavioural }: Source, file: string, options: VerilogOptions): Netlist {
  if (behavioural) throw behavioural;
  return elaborate(findTop(modules, cellsByName(options), file, options.top), modules, options);
}

/** Yosys cannot parse most testbenches. The other lines keep their numbers. */
function withoutTestbenches(text: string, { testbenches }: Source): string {
  let [kept, at] = ['', 0];
  for (const [start, end] of testbenches) {
    kept += text.slice(at, start) + text.slice(start, end).replace(/.+/g, '');
    at = end;
  }
  return kept + text.slice(at);
}
