import { evaluateNodes, literalValue } from '../netlist/logic/evaluate.ts';
import { nodeCount } from '../netlist/logic/logic.ts';
import { times } from '../support/lists.ts';
import type { CellModel } from './cell-model.ts';
import type { LibraryCell } from './library.ts';

/** The nodes of a cell's conditions in one state: bit i is input i, and then the stored bit. Nodes 1 and up are its pins. */
export function conditionValues({ logic, model, inputs, outputs }: LibraryCell, state: number): Uint8Array {
  const { conditions } = model as CellModel;
  const bits = times(inputs.length + 1, (variable) => (state >> variable) & 1);
  const nodes = new Uint8Array(nodeCount(logic));
  nodes.set(bits.slice(0, logic.inputCount), 1);
  evaluateNodes(logic, nodes);
  const values = new Uint8Array(nodeCount(conditions));
  values.set(
    bits.toSpliced(inputs.length, 0, ...outputs.map((_, i) => literalValue(nodes, logic.outputs[i]))),
    1,
  );
  evaluateNodes(conditions, values);
  return values;
}
