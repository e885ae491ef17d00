import type { Values } from '../circuit/spec.ts';
import { type Netlist, storageCells } from '../netlist/netlist.ts';
import { CompiledSimulator } from './compiled.ts';

/** Gives the outputs for each of some vectors. A clocked netlist keeps its state from one call to the next. */
export type Simulate = (vectors: readonly Values[]) => Values[];

/** Simulation on the compiled engine: a lane for each vector, or one lane and a clock for each. */
export function compiledSimulation(netlist: Netlist): Simulate {
  const clocked = storageCells(netlist).length > 0;
  const simulator = new CompiledSimulator(netlist, clocked ? 1 : undefined);
  const size = clocked ? 1 : simulator.lanes;
  return (vectors) => {
    const results: Values[] = [];
    for (let first = 0; first < vectors.length; first += size) {
      const batch = vectors.slice(first, first + size);
      for (const { name } of netlist.inputs)
        simulator.set(
          name,
          batch.map((vector) => vector[name]),
        );
      simulator.settle(batch.length);
      const columns = netlist.outputs.map(({ name }) => [name, simulator.get(name, batch.length)] as const);
      for (const lane of batch.keys())
        results.push(Object.fromEntries(columns.map(([name, values]) => [name, values[lane]])));
      simulator.clock();
    }
    return results;
  };
}
