import type { LibraryCell } from '../../library/library.ts';
import type { CellType } from '../../netlist/cells.ts';
import { blockPaths, inputNets, type Netlist, outputNets, typeOf } from '../../netlist/netlist.ts';
import { oneLine } from '../../support/text.ts';
import { formulasOf, hazardFreeFormulasOf } from '../common/formulas.ts';
import { type Caption, UniqueNames } from '../common/names.ts';
import { checkPlain } from '../common/plain-gates.ts';
import { portsOf } from '../modules/pins.ts';
import { declaredRange, identifier, VerilogNames } from './names.ts';
import { plainCellLines } from './write-cells.ts';

export interface VerilogWriteOptions extends Caption {
  /**
   * `assign` writes gate primitives and expressions, and `delays` only expressions, with the delays of a mapped netlist.
   * `cells` instantiates the cells, and `cells-and-models` adds a module for each kind. Default `assign`.
   */
  readonly style?: 'assign' | 'delays' | 'cells' | 'cells-and-models';
}

/** Wider cells would make too large a tree of choices. */
const HAZARD_FREE_INPUTS = 6;

/** The lines of a Verilog-2001 module. Inner nets are plain wires, and cells stand under their block's name. */
export function* verilogLines(netlist: Netlist, options: VerilogWriteOptions = {}): Generator<string> {
  const { name = netlist.name, heading, style = 'assign' } = options;
  if (style !== 'cells') checkPlain(netlist);
  // Lookup tables of one size share a name, and differ in their contents.
  const modules = new UniqueNames([name]);
  const typeNames = netlist.types.map((type) =>
    identifier(style === 'cells' ? type.name : modules.claim(type.name)),
  );
  const names = new VerilogNames(netlist);
  const instantiates = style === 'cells' || style === 'cells-and-models';
  const ports = [
    ...[...netlist.clocks, ...netlist.inputs].map(
      (port) => `input ${declaredRange(port)}${names.port(port)}`,
    ),
    ...netlist.outputs.map((port) => `output ${declaredRange(port)}${names.port(port)}`),
  ];
  if (heading) yield `// ${oneLine(heading)}`;
  if (style === 'delays') yield '`timescale 1ns / 1ps';
  yield `module ${identifier(name)} (\n  ${ports.join(',\n  ')}\n);`;
  yield* wireLines(netlist, names);

  let block = 0;
  for (let cell = 0; cell < netlist.cellCount; cell++) {
    if (cell === 0 || netlist.cellBlocks[cell] !== block) {
      block = netlist.cellBlocks[cell];
      yield block === 0 ? '' : `\n  // ${oneLine(blockPaths(netlist)[block])}`;
    }
    const type = typeOf(netlist, cell);
    const [inputs, outputs] = [inputNets, outputNets].map((nets) =>
      Array.from(nets(netlist, cell), (net) => names.net(net)),
    );
    if (instantiates) {
      const nets = [...inputs, ...outputs];
      const pins = [...portsOf(type)].map(([port, bits]) => {
        const word = bits
          .map((pin) => nets[pin])
          .reverse()
          .join(', ');
        return `.${identifier(port)}(${bits.length > 1 ? `{${word}}` : word})`;
      });
      yield `  ${typeNames[netlist.cellTypes[cell]]} ${names.cell(cell)} (${pins.join(', ')});`;
    } else if (outputs.length > 0) {
      const fresh = (wanted: string): string => names.fresh(wanted);
      const plain = style === 'assign' ? plainCellLines(type, inputs, outputs, fresh) : undefined;
      yield* plain ?? behaviourOf(type, inputs, outputs, fresh, style === 'delays');
    }
  }

  yield '';
  for (const port of netlist.outputs) {
    for (const [bit, net] of port.nets.entries())
      yield `  assign ${names.bit(port, bit)} = ${names.net(net)};`;
  }
  yield 'endmodule';
  if (style !== 'cells-and-models') return;
  for (const [i, type] of netlist.types.entries()) yield* modelOf(type, typeNames[i]);
}

function* wireLines(netlist: Netlist, names: VerilogNames): Generator<string> {
  let line = '';
  for (let net = 0; net < netlist.netCount; net++) {
    if (netlist.drivers[net] < 0) continue;
    if (line.length > 80) {
      yield `${line};`;
      line = '';
    }
    line += `${line ? ',' : '  wire'} ${names.net(net)}`;
  }
  if (line) yield `${line};`;
}

function behaviourOf(
  type: CellType,
  inputs: readonly string[],
  outputs: readonly string[],
  fresh: (wanted: string) => string,
  withDelays: boolean,
): string[] {
  const lines: string[] = [];
  const share = (formula: string): string => {
    const wire = fresh(`${outputs[0]}_t`);
    lines.push(`  wire ${wire} = ${formula};`);
    return wire;
  };
  const stored = type.storage ? [fresh(`${outputs[0]}_reg`)] : [];
  for (const register of stored) lines.push(`  reg ${register} = 1'b0;`);
  const formulas =
    withDelays && type.logic.inputCount <= HAZARD_FREE_INPUTS
      ? hazardFreeFormulasOf(type.logic, [...inputs, ...stored])
      : formulasOf(type.logic, [...inputs, ...stored], share);
  const [next, clock] = formulas.slice(outputs.length);
  for (const register of stored) lines.push(`  always @(posedge ${clock}) ${register} <= ${next};`);
  outputs.forEach((output, i) => {
    lines.push(`  assign ${withDelays ? delayOf(type as LibraryCell, i) : ''}${output} = ${formulas[i]};`);
  });
  return lines;
}

/** An assignment has one delay for each direction, so the slowest arc stands for all. */
function delayOf(cell: LibraryCell, output: number): string {
  const count = cell.inputs.length;
  const [rise, fall] = [cell.rise, cell.fall].map((delays) =>
    Math.max(
      0,
      ...delays
        .slice(output * count, (output + 1) * count)
        .filter((delay) => delay > 0)
        .map((delay) => Number(delay.toPrecision(6))),
    ),
  );
  if (rise !== fall) return `#(${rise}, ${fall}) `;
  return rise === 0 ? '' : `#${rise} `;
}

function* modelOf(type: CellType, name: string): Generator<string> {
  const [inputs, outputs] = [type.inputs, type.outputs].map((pins) => pins.map(identifier));
  const unique = new UniqueNames([...type.inputs, ...type.outputs]);
  const ports = [...outputs.map((pin) => `output ${pin}`), ...inputs.map((pin) => `input ${pin}`)];
  yield `\nmodule ${name} (${ports.join(', ')});`;
  yield* behaviourOf(
    type,
    inputs,
    outputs,
    (wanted) => unique.claim(wanted.replace(/\W/g, '_').replace(/^\d/, '_$&')),
    false,
  );
  yield 'endmodule';
}
