import type { Design } from '../../load/design.ts';
import type { Netlist } from '../../netlist/netlist.ts';
import { compiledSimulation } from '../../sim/compiled/simulate.ts';
import { randomOperations, vectorsOf } from '../../sim/stimulus/stimulus.ts';
import { sum } from '../../support/lists.ts';
import { tidy } from '../../support/numbers.ts';

/** How far an approximate circuit's outputs are from the ideal values, in units of their last place. */
export interface Accuracy {
  readonly vectors: string;
  readonly mean: number;
  readonly rms: number;
  readonly least: number;
  readonly most: number;
}

const OPERATIONS = 4096;

/** From random inputs on the netlist. Undefined for a circuit that is exact. */
export function measureAccuracy(
  { circuit, parameters, spec }: Design,
  netlist: Netlist,
  seed = 1,
): Accuracy | undefined {
  if (!circuit?.errors || !parameters || !spec) return undefined;
  const { latency = 0, interval = 1 } = spec;
  const operations = [...randomOperations(spec, OPERATIONS + latency, seed)];
  const outputs = compiledSimulation(netlist)([...vectorsOf(spec, operations)]);
  const errors = operations
    .slice(0, OPERATIONS)
    .flatMap((operands, i) => circuit.errors?.(operands, outputs[i * interval + latency], parameters) ?? []);
  return {
    vectors: String(OPERATIONS),
    mean: tidy(sum(errors) / errors.length),
    rms: tidy(Math.sqrt(sum(errors.map((error) => error ** 2)) / errors.length)),
    least: tidy(Math.min(...errors)),
    most: tidy(Math.max(...errors)),
  };
}
