import { EDGES, type Process, type WireLoad, wireCapacitance } from '../../library/cell-model.ts';
import type { MappedNetlist } from '../../library/library.ts';
import type { Net } from '../../netlist/words.ts';
import type { Constraints, Corner, Quad } from './constraints.ts';
import { modelOf } from './timing-graph.ts';

export function wireLoadFor(
  netlist: MappedNetlist,
  process: Process | undefined,
  constraints: Constraints,
): WireLoad | undefined {
  const named = constraints.wireLoad ?? process?.defaultWireLoad;
  if (named || !process?.wireLoadByArea.length) return named;
  const area = netlist.cellTypes.reduce((total, type) => total + netlist.types[type].area, 0);
  return (process.wireLoadByArea.find(({ upTo }) => area <= upTo) ?? process.wireLoadByArea.at(-1))?.wireLoad;
}

/** Whether no constraint could make a load differ between the corners. */
export const hasOneLoad = ({ portLoads, wires, extracted }: Constraints): boolean =>
  portLoads.size + wires.size === 0 && !extracted;

/** The capacitance on each net, at `2 * net + edge`: of its pins, its ports and its wire. */
export function netLoads(
  netlist: MappedNetlist,
  wireLoad: WireLoad | undefined,
  constraints: Constraints,
  corner: Corner,
): Float64Array {
  const loads = new Float64Array(2 * netlist.netCount);
  const fanouts = new Int32Array(netlist.netCount);
  addPins(netlist, loads, fanouts);
  for (const { nets } of netlist.outputs) for (const net of nets) fanouts[net]++;

  const isStated = new Uint8Array(loads.length);
  const add = (net: Net, load: Quad): void => {
    for (const edge of EDGES) {
      loads[2 * net + edge] += load[2 * corner + edge] ?? 0;
      if (load[2 * corner + edge] !== undefined) isStated[2 * net + edge] = 1;
    }
  };
  for (const { net, pin, wire } of constraints.portLoads.values()) {
    add(net, pin);
    if (!constraints.wires.has(net)) add(net, wire);
  }
  for (const [net, wire] of constraints.wires) add(net, wire);
  for (const [net, wire] of constraints.extracted ?? []) if (!constraints.wires.has(net)) add(net, wire);
  if (wireLoad) addEstimates(wireLoad, fanouts, isStated, loads);
  return loads;
}

function addPins(
  { pins, pinStart, cellTypes, cellCount, types }: MappedNetlist,
  loads: Float64Array,
  fanouts: Int32Array,
): void {
  const capacitances = types.map((type) => Float64Array.from(modelOf(type).capacitance.flat()));
  const inputCounts = types.map(({ inputs }) => inputs.length);
  for (let cell = 0; cell < cellCount; cell++) {
    const capacitance = capacitances[cellTypes[cell]];
    for (let pin = 0; 2 * pin < capacitance.length; pin++) {
      const net = pins[pinStart[cell] + pin];
      loads[2 * net] += capacitance[2 * pin];
      loads[2 * net + 1] += capacitance[2 * pin + 1];
      if (pin < inputCounts[cellTypes[cell]]) fanouts[net]++;
    }
  }
}

function addEstimates(
  wireLoad: WireLoad,
  fanouts: Int32Array,
  isStated: Uint8Array,
  loads: Float64Array,
): void {
  const usual = Float64Array.from({ length: 32 }, (_, fanout) => fanout && wireCapacitance(wireLoad, fanout));
  for (let at = 0; at < loads.length; at++) {
    const fanout = fanouts[at >> 1];
    if (isStated[at] === 0)
      loads[at] += fanout < usual.length ? usual[fanout] : +wireCapacitance(wireLoad, fanout);
  }
}
