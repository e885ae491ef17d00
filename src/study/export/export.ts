import { aigerBytes } from '../../formats/aiger/write.ts';
import { blifLines } from '../../formats/blif/write.ts';
import { majorityVerilogLines } from '../../formats/verilog/write-majority.ts';
import { vhdlLines } from '../../formats/vhdl/write.ts';
import { yosysJsonLines } from '../../formats/yosys/write-json.ts';
import type { Design } from '../../load/design.ts';
import { mapOnto } from '../../mapping/mapping.ts';
import { headingOf, type VerilogExportOptions, verilogExport } from './verilog-export.ts';

export type NetlistFormat = 'verilog' | 'vhdl' | 'blif' | 'aiger' | 'aag' | 'yosys-json' | 'majority-verilog';

export interface ExportOptions extends VerilogExportOptions {
  /** For Verilog: add a self-checking testbench. */
  readonly testbench?: boolean;
}

/** A design in a format for other tools: its lines, or its bytes. Cells from Liberty are instantiated, not defined. */
export function exportDesign(
  design: Design,
  format: NetlistFormat,
  options: ExportOptions = {},
): Iterable<string> | Uint8Array {
  const { library, name } = options;
  const caption = { name, heading: headingOf(design), instantiate: library?.process !== undefined };
  if (format === 'verilog') return verilogFile(design, options);
  if (format === 'majority-verilog') return majorityVerilogLines(design.netlist, caption);
  const netlist = library ? mapOnto(library, design.netlist) : design.netlist;
  if (format === 'aiger' || format === 'aag') return aigerBytes(netlist, format === 'aiger', caption);
  return { vhdl: vhdlLines, blif: blifLines, 'yosys-json': yosysJsonLines }[format](netlist, caption);
}

function* verilogFile(design: Design, options: ExportOptions): Generator<string> {
  const { module, testbench } = verilogExport(design, options);
  // Made first, so that a design which cannot be simulated writes nothing.
  const checks = options.testbench ? [...testbench] : [];
  yield* module;
  yield* checks;
}
