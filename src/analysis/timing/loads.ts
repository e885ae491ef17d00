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

/** The capacitance on each net, at `2 * net + edge`: of its pins, its ports and its wire. */
export function netLoads(
  netlist: MappedNetlist,
  wireLoad: WireLoad | undefined,
  constraints: Constraints,
  corner: Corner,
): Float64Array {
  const { pins, pinStart, cellTypes, types, netCount } = netlist;
  const loads = new Float64Array(2 * netCount);
  const fanouts = new Int32Array(netCount);
  const capacitances = types.map((type) => Float64Array.from(modelOf(type).capacitance.flat()));
  const inputCounts = types.map(({ inputs }) => inputs.length);
  for (let cell = 0; cell < netlist.cellCount; cell++) {
    const capacitance = capacitances[cellTypes[cell]];
    for (let pin = 0; 2 * pin < capacitance.length; pin++) {
      const net = pins[pinStart[cell] + pin];
      loads[2 * net] += capacitance[2 * pin];
      loads[2 * net + 1] += capacitance[2 * pin + 1];
      if (pin < inputCounts[cellTypes[cell]]) fanouts[net]++;
    }
  }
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
  const estimates: number[] = [0];
  for (let at = 0; wireLoad && at < loads.length; at++) {
    const fanout = fanouts[at >> 1];
    estimates[fanout] ??= wireCapacitance(wireLoad, fanout);
    if (!isStated[at]) loads[at] += estimates[fanout];
  }
  return loads;
}
