import type { Library } from '../library.ts';
import { deepest, netDepths, overCells } from '../technology.ts';
import { CARRY, FIXED_CELLS } from './cells.ts';
import { Cover } from './cover.ts';
import { LutWriter } from './emit.ts';
import { subjectOf } from './subject.ts';

/** An FPGA of 6-input LUTs. With `dedicated`, it has carry chains and wide multiplexers, which are free. */
export function lutLibrary(name: string, { dedicated }: { readonly dedicated: boolean }): Library {
  return {
    name,
    units: { area: 'LUTs', time: 'LUT delays', energy: 'switchings' },
    cells: FIXED_CELLS,
    map(netlist) {
      const subject = subjectOf(netlist, dedicated);
      return new LutWriter(netlist, subject, new Cover(subject.graph)).write();
    },
    figures: (netlist) => ({
      luts: overCells(netlist, ({ area }) => area),
      flipFlops: overCells(netlist, ({ storage }) => storage !== undefined),
      levels: deepest(netDepths(netlist, ({ area }) => area)),
      carryStages: overCells(netlist, (type) => type === CARRY),
    }),
  };
}
