import type { MappedNetlist } from '../../library/library.ts';
import { UNKNOWN } from '../../netlist/logic/evaluate.ts';
import { typeOf } from '../../netlist/netlist.ts';
import { type Net, ONE, type Word } from '../../netlist/words.ts';
import type { Values } from '../../spec/spec.ts';
import { times } from '../../support/lists.ts';
import { deepest } from '../technology.ts';
import { INVERTER, MAJORITY, ZONES_PER_CYCLE } from './cells.ts';
import { signalOrder, zonesOf } from './zones.ts';

/** Port values, undefined where a bit has no polarisation. */
export type ZoneOutputs = Readonly<Record<string, bigint | undefined>>;

/**
 * Runs a QCA netlist under its four-phase clock, with a new vector on the inputs in every cycle. A zone switches
 * once a cycle, holds its value while the next zone switches, and has none for the other half of the cycle.
 * Gives the outputs for each vector, read as the last zone holds them.
 */
export function simulateZones(netlist: MappedNetlist, vectors: readonly Values[]): ZoneOutputs[] {
  const { pins, pinStart } = netlist;
  const zones = zonesOf(netlist);
  const latency = deepest(zones);
  const cellsIn = times(latency + 1, (): number[] => []);
  for (const cell of signalOrder(netlist)) cellsIn[zones[pins[pinStart[cell + 1] - 1]]].push(cell);
  const values = new Uint8Array(netlist.netCount).fill(UNKNOWN, ONE + 1).fill(1, ONE, ONE + 1);

  /** What a net shows while `zone` switches. The inputs are driven all through their cycle. */
  const seen = (net: Net, zone: number): number =>
    zones[net] === 0 || (zone - 1 - zones[net]) % ZONES_PER_CYCLE === 0 ? values[net] : UNKNOWN;
  const evaluate = (cell: number, zone: number): number => {
    const [type, first] = [typeOf(netlist, cell), pinStart[cell]];
    if (type === INVERTER) return values[pins[first]] === UNKNOWN ? UNKNOWN : values[pins[first]] ^ 1;
    const a = seen(pins[first], zone);
    if (type !== MAJORITY) return a;
    const [b, c] = [seen(pins[first + 1], zone), seen(pins[first + 2], zone)];
    return a === b || a === c ? a : b === c ? b : UNKNOWN;
  };
  const readPort = (nets: Word): bigint | undefined => {
    const bits = nets.map((net) => seen(net, latency + 1));
    return bits.includes(UNKNOWN) ? undefined : BigInt(`0b${bits.reverse().join('')}`);
  };

  const results: ZoneOutputs[] = [];
  for (let tick = 0; results.length < vectors.length; tick++) {
    const vector = vectors[tick / ZONES_PER_CYCLE];
    for (const { name, nets } of vector ? netlist.inputs : []) {
      for (const [bit, net] of nets.entries()) values[net] = Number((vector[name] >> BigInt(bit)) & 1n);
    }
    // Only the zones that a vector is passing through need be computed.
    const earliest = Math.max(tick % ZONES_PER_CYCLE, tick - ZONES_PER_CYCLE * (vectors.length - 1));
    for (let zone = earliest; zone <= Math.min(tick, latency); zone += ZONES_PER_CYCLE) {
      for (const cell of cellsIn[zone]) values[pins[pinStart[cell + 1] - 1]] = evaluate(cell, zone);
    }
    if (tick >= latency && (tick - latency) % ZONES_PER_CYCLE === 0)
      results.push(Object.fromEntries(netlist.outputs.map(({ name, nets }) => [name, readPort(nets)])));
  }
  return results;
}
