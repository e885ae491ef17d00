import { type Netlist, storageCells } from '../../netlist/netlist.ts';
import type { Values } from '../../spec/spec.ts';
import { readVectors } from '../kernel/transpose.ts';
import { CompiledSimulator } from './compiled.ts';

/** Gives the outputs for each of some vectors. A clocked netlist keeps its state from one call to the next. */
export interface Simulate {
  (vectors: readonly Values[]): Values[];
  /** Clears every flip-flop. */
  reset(): void;
}

/** Simulation on the compiled engine: a lane for each vector, or one lane and a clock for each. */
export function compiledSimulation(netlist: Netlist): Simulate {
  const clocked = storageCells(netlist).length > 0;
  const simulator = new CompiledSimulator(netlist, clocked ? 1 : undefined);
  const size = clocked ? 1 : simulator.lanes;
  const simulate = (vectors: readonly Values[]): Values[] => {
    const results: Values[] = [];
    for (let first = 0; first < vectors.length; first += size) {
      const batch = vectors.slice(first, first + size);
      for (const { name } of netlist.inputs)
        simulator.set(
          name,
          batch.map((vector) => vector[name]),
        );
      simulator.settle(batch.length);
      results.push(...readVectors(simulator.outputs, batch.length));
      simulator.clock();
    }
    return results;
  };
  return Object.assign(simulate, { reset: () => simulator.reset() });
}
