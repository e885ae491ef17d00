// What the libraries with a mapper of their own share.

import type { LibraryCell } from '../library/library.ts';
import { type CellType, clockPins } from '../netlist/cells.ts';
import { type Netlist, typeOf } from '../netlist/netlist.ts';
import { cellOrder } from '../netlist/order.ts';
import { InputError } from '../support/errors.ts';

export interface Price {
  readonly area: number;
  readonly delay: number;
  readonly energy: number;
}

/** A cell with one delay on all its arcs, and one energy on all its outputs. */
export function priced(type: CellType, { area, delay, energy }: Price): LibraryCell {
  const timed = (pin: number): boolean => !type.storage || clockPins(type).includes(pin);
  const arcs = type.outputs.flatMap(() => type.inputs.map((_, pin) => (timed(pin) ? delay : Number.NaN)));
  const { name, inputs, outputs, logic, storage } = type;
  return {
    name,
    inputs,
    outputs,
    logic,
    storage,
    area,
    rise: arcs,
    fall: arcs,
    energy: outputs.map(() => energy),
    setup: 0,
    clockEnergy: 0,
  };
}

/** These mappers work from what each cell computes, so a cell that does not say cannot be mapped. */
export function checkFunctions({ types, file }: Netlist): void {
  const unknown = types.find(({ opaque, outputs }) => opaque !== undefined && outputs.length > 0);
  if (unknown)
    throw new InputError(`cell ${unknown.name} ${unknown.opaque}. Measure it in its own library.`, { file });
}

/** The sum of a figure over all cells. */
export function overCells<Type extends CellType>(
  netlist: Netlist<Type>,
  figure: (type: Type) => number | boolean,
): number {
  const figures = netlist.types.map((type) => Number(figure(type)));
  return netlist.cellTypes.reduce((total, type) => total + figures[type], 0);
}

/** For each net, the greatest weight of cells on a path to it from an input or a flip-flop. */
export function netDepths<Type extends CellType>(
  netlist: Netlist<Type>,
  weight: (type: Type) => number | boolean,
): Int32Array {
  const { pins, pinStart } = netlist;
  const depths = new Int32Array(netlist.netCount);
  for (const cell of cellOrder(netlist)) {
    const type = typeOf(netlist, cell);
    if (type.storage) continue;
    const firstOutput = pinStart[cell] + type.inputs.length;
    let deepest = 0;
    for (let pin = pinStart[cell]; pin < firstOutput; pin++) deepest = Math.max(deepest, depths[pins[pin]]);
    for (let pin = firstOutput; pin < pinStart[cell + 1]; pin++)
      depths[pins[pin]] = deepest + Number(weight(type));
  }
  return depths;
}

export const deepest = (depths: Int32Array): number => depths.reduce((a, b) => Math.max(a, b), 0);
