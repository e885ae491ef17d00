import type { CellType } from '../../netlist/cells.ts';
import { evaluateNodes, literalValue, UNKNOWN } from '../../netlist/logic/evaluate.ts';
import { nodeCount } from '../../netlist/logic/logic.ts';
import { type Netlist, typeOf } from '../../netlist/netlist.ts';
import { cached } from '../../support/lists.ts';

/** Delays and unknown values shift a net's time at 1 by less than this. */
const TOLERANCE = 0.15;
/** The share of the rules that a true record may still break. */
const MOST_BROKEN = 0.02;

/** The values of single inputs that decide an output, as 0 decides an AND. */
const rulesOf = cached(({ inputs, outputs, logic, storage, opaque, rows }: CellType) =>
  (storage || opaque || rows ? [] : inputs).flatMap((_, pin) =>
    [0, 1].flatMap((value) => {
      const nodes = new Uint8Array(nodeCount(logic)).fill(UNKNOWN, 1);
      nodes[pin + 1] = value;
      evaluateNodes(logic, nodes);
      return outputs
        .map((_, i) => ({
          pin,
          value,
          output: inputs.length + i,
          result: literalValue(nodes, logic.outputs[i]),
        }))
        .filter(({ result }) => result !== UNKNOWN);
    }),
  ),
);

/**
 * Whether these shares of time at 1 can be those of the netlist: an AND is 0 at least as long as any input is.
 * Tools number their nets alike, so the record of another netlist can hold all the right names.
 */
export function isPlausible(netlist: Netlist, duties: Float64Array): boolean {
  let [checked, broken] = [0, 0];
  for (let cell = 0; cell < netlist.cellCount; cell++) {
    const shareAt = (pin: number, value: number): number =>
      Math.abs(1 - value - duties[netlist.pins[netlist.pinStart[cell] + pin]]);
    for (const { pin, value, output, result } of rulesOf(typeOf(netlist, cell))) {
      checked++;
      if (shareAt(output, result) < shareAt(pin, value) - TOLERANCE) broken++;
    }
  }
  return broken <= MOST_BROKEN * checked;
}
