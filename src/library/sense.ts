import type { CellType } from '../netlist/cells.ts';
import { evaluateNodes, literalValue, UNKNOWN } from '../netlist/logic/evaluate.ts';
import { nodeCount } from '../netlist/logic/logic.ts';

/** How an output follows an input: the same way, the other way, either, or not at all. */
export type Sense = 'positive' | 'negative' | 'both' | 'none';

const MOST_FREE_INPUTS = 10;

/** The sense from pin to pin (inputs, then outputs), where `fixed` holds some inputs at 0 or 1. */
export function senseOf(type: CellType, from: number, to: number, fixed: ArrayLike<number> = []): Sense {
  const { logic, inputs } = type;
  const free = [...inputs.keys()].filter((pin) => pin !== from && (fixed[pin] ?? UNKNOWN) === UNKNOWN);
  if (type.opaque || type.storage || from >= inputs.length || free.length > MOST_FREE_INPUTS) return 'both';
  const values = new Uint8Array(nodeCount(logic));
  for (const pin of inputs.keys()) values[pin + 1] = fixed[pin] ?? 0;
  const outputAt = (level: number): number => {
    values[from + 1] = level;
    evaluateNodes(logic, values);
    return literalValue(values, logic.outputs[to - inputs.length]);
  };
  let [follows, opposes] = [false, false];
  for (let row = 0; row < 2 ** free.length; row++) {
    for (const [bit, pin] of free.entries()) values[pin + 1] = (row >> bit) & 1;
    const change = outputAt(1) - outputAt(0);
    follows ||= change > 0;
    opposes ||= change < 0;
  }
  if (follows) return opposes ? 'both' : 'positive';
  return opposes ? 'negative' : 'none';
}
