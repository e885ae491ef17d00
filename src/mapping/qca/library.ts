import type { Library, LibraryCell } from '../../library/library.ts';
import { deepest, netDepths, overCells } from '../technology.ts';
import { CALIBRATION, DELAY, INVERTER, MAJORITY, REGISTER, ZONES_PER_CYCLE } from './cells.ts';
import { toMajority } from './majority.ts';
import { throughRegisters } from './pipeline.ts';
import { balance, zonesOf } from './zones.ts';

/** Quantum-dot cellular automata: majority gates, inverters and wire under a four-phase clock. */
export const qca: Library = {
  name: 'qca',
  units: { area: 'µm² (estimate)', time: 'clock zones', energy: 'switchings' },
  cells: [MAJORITY, INVERTER, DELAY, REGISTER],
  clocksEveryGate: true,
  map: (netlist) => balance(toMajority(netlist)),
  figures(netlist) {
    const count = (...kinds: LibraryCell[]): number => overCells(netlist, (type) => kinds.includes(type));
    const zones = deepest(zonesOf(netlist));
    return {
      majorityGates: count(MAJORITY),
      inverters: count(INVERTER),
      delayElements: count(DELAY, REGISTER),
      levels: deepest(netDepths(throughRegisters(netlist), ({ name }) => name === MAJORITY.name)),
      latencyZones: zones,
      latencyCycles: zones / ZONES_PER_CYCLE,
      estimatedCells: Math.round(overCells(netlist, ({ area }) => area) / CALIBRATION.squareMicronsPerCell),
    };
  },
};
