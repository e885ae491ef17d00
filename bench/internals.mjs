// The parts of rnsgate that the bench writes the peers' inputs with. Only the built command line is timed.
import { internals as bundled } from '../scripts/internals.mjs';

const MODULES = [
  'analysis/timing/cell-delays',
  'load/design',
  'load/libraries/libraries',
  'formats/verilog/write',
  'netlist/logic/evaluate',
  'netlist/logic/flatten',
  'netlist/logic/logic',
  'netlist/netlist',
  'sim/kernel/engine',
  'sim/kernel/order',
  'sim/compiled/random-run',
  'sim/compiled/simulate',
  'spec/plain-logic',
  'verify/miter',
];

export const internals = await bundled(...MODULES);

/** The first vectors of `sim --random`, or of `power --random`, which never cuts them into runs. */
export function firstVectors({ netlist, domain }, count, command) {
  const plan = internals.planRuns(netlist, domain, count, 1);
  return [...internals.vectorsOfRuns(command === 'sim' ? plan : { ...plan, length: 1, runs: count })].flat();
}
