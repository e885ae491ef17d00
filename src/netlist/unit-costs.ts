import { cached } from '../support/lists.ts';
import type { CellType } from './cells.ts';
import { coneOf, nodeCount, Op } from './logic/logic.ts';
import { type Netlist, typeOf } from './netlist.ts';
import { cellOrder } from './order.ts';

/** Costs in the unit-gate model. They guide searches that run before any library is chosen. */
export interface UnitCost {
  readonly area: number;
  readonly delay: number;
}

const NODE_COSTS = { [Op.and]: [1, 1], [Op.xor]: [2, 2], [Op.mux]: [3, 2] } as Record<number, number[]>;

/** Cells that the model prices as a whole, and not by their logic. */
const WHOLE_CELLS: Record<string, { area: number; delays: number[] }> = {
  MAJ3: { area: 4, delays: [3] },
  DFF: { area: 6, delays: [2] },
};

/** A cell's area, and the delay to each of its outputs. */
export const unitCellCost: (type: CellType) => { area: number; delays: number[] } = cached(
  (type: CellType) => {
    if (WHOLE_CELLS[type.name]) return WHOLE_CELLS[type.name];
    const { nodes, inputCount, outputs } = type.logic;
    const used = coneOf(type.logic);
    const depths = new Float64Array(nodeCount(type.logic));
    let area = 0;
    for (let node = inputCount + 1; node < depths.length; node++) {
      const [size, delay] = NODE_COSTS[nodes[4 * node]];
      if (used[node]) area += size;
      depths[node] = delay + Math.max(...[1, 2, 3].map((i) => depths[nodes[4 * node + i] >> 1]));
    }
    return { area, delays: type.outputs.map((_, output) => depths[outputs[output] >> 1]) };
  },
);

export function unitCost(netlist: Netlist): UnitCost {
  const { pins, pinStart } = netlist;
  const arrivals = new Float64Array(netlist.netCount);
  let [area, delay] = [0, 0];
  for (const cell of cellOrder(netlist)) {
    const type = typeOf(netlist, cell);
    const cost = unitCellCost(type);
    const first = pinStart[cell] + type.inputs.length;
    let latest = 0;
    if (!type.storage)
      for (let pin = pinStart[cell]; pin < first; pin++) latest = Math.max(latest, arrivals[pins[pin]]);
    for (let pin = first; pin < pinStart[cell + 1]; pin++) {
      arrivals[pins[pin]] = latest + cost.delays[pin - first];
      delay = Math.max(delay, arrivals[pins[pin]]);
    }
    area += cost.area;
  }
  return { area, delay };
}
