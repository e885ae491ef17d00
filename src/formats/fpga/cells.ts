import type { CellType } from '../../netlist/cells.ts';
import type { Place } from '../../support/errors.ts';
import { bundledCells } from '../hdl/options.ts';
import type { Module } from '../modules/module.ts';
import { portsOf } from '../modules/pins.ts';
import type { Shape } from '../modules/syntax.ts';
import { ICE40 } from './ice40.ts';
import { INTEL } from './intel.ts';
import { Model, type Primitive } from './model.ts';
import { XILINX } from './xilinx.ts';

const fallingEdge: Primitive = (model) => {
  model.register({ output: 'Q', clock: '~C', data: 'D' });
  return 'input D, C, output Q';
};

const openWhileLow: Primitive = (model) => {
  model.add('\\$_DLATCH_P_ latch (.D(D), .E(~E), .Q(Q));');
  return 'input D, E, output Q';
};

const PRIMITIVES = new Map([
  ...XILINX,
  ...ICE40,
  ...INTEL,
  ['$_DFF_N_', fallingEdge],
  ['$_DLATCH_N_', openWhileLow],
]);

/** The FPGA primitive that an instance names. `namesake` is the library's cell of that name, which comes first if its pins fit. */
export function fpgaCell(
  { type, ports, parameters }: Shape,
  namesake: CellType | undefined,
  place: Place,
): Module | undefined {
  const primitive = PRIMITIVES.get(type as string);
  if (!primitive) return undefined;
  if (namesake && !(bundledCells.has(namesake) && ports?.some((port) => !portsOf(namesake).has(port))))
    return undefined;
  return new Model(type as string, parameters ?? new Map(), place).moduleOf(primitive);
}
