import { cached, remembered, sum, times } from '../../support/lists.ts';
import { type Netlist, storageCells } from '../netlist.ts';
import { flatten } from './flatten.ts';
import { coneOf, FALSE, type Logic, logicOf, nodeCount } from './logic.ts';

/** No more nodes than this are written to unroll a netlist. */
const MOST_NODES = 2e7;

const settledIn = cached((netlist: Netlist) =>
  remembered((latency): Logic | undefined => {
    const cycle = flatten(netlist);
    const stored = storageCells(netlist).length;
    if (stored === 0 && latency === 0) return cycle;
    if (nodeCount(cycle) * latency > MOST_NODES) return undefined;
    const bits = sum(netlist.inputs.map(({ nets }) => nets.length));
    const unrolled = logicOf(bits * (latency + 1) + stored, (logic, free) => {
      let results = free;
      for (let at = 0; at <= latency; at++) {
        const state = results.slice(results.length - stored);
        results = logic.inline(cycle, [...free.slice(at * bits, (at + 1) * bits), ...state]);
      }
      return results.slice(0, results.length - stored);
    });
    const others = coneOf(unrolled).subarray(1 + bits, 1 + unrolled.inputCount);
    if (others.includes(1)) return undefined;
    return logicOf(bits, (logic, inputs) =>
      logic.inline(unrolled, [...inputs, ...times(others.length, () => FALSE)]),
    );
  }),
);

/**
 * The outputs `latency` cycles after some inputs, as a function of those inputs alone. Undefined if, with constants
 * folded, they still read the state before or the inputs of another cycle. So a pipeline whose reset, enable and
 * valid pins are held has one, though its registers have feedback.
 */
export function settledLogic(netlist: Netlist, latency: number): Logic | undefined {
  return settledIn(netlist)(latency);
}
