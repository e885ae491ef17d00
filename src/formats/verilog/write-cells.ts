import { recipeFor } from '../../mapping/recipes.ts';
import { PLAIN_GATES, standInsFor } from '../../mapping/standard-cells/lowering.ts';
import { BUF, type CellType, FA, HA, INV, MAJ, MUX } from '../../netlist/cells.ts';
import { cached } from '../../support/lists.ts';
import { gateKindOf } from '../common/plain-gates.ts';

const majority = ([a, b, c]: readonly string[]): string => `${a} & ${b} | ${c} & (${a} | ${b})`;

const FORMULAS = new Map<CellType, (inputs: readonly string[]) => string[]>([
  [FA, (inputs) => [inputs.join(' ^ '), majority(inputs)]],
  [HA, ([a, b]) => [`${a} ^ ${b}`, `${a} & ${b}`]],
  [MAJ, (inputs) => [majority(inputs)]],
  [MUX, ([a, b, select]) => [`${select} ? ${b} : ${a}`]],
]);

/**
 * One of the builder's cells in Verilog that is read back as the same cell; undefined for any other.
 * A gate is a primitive, which stays as written. A larger cell is an expression, which is recovered by its function.
 */
export function plainCellLines(
  type: CellType,
  inputs: readonly string[],
  outputs: readonly string[],
  fresh: (wanted: string) => string,
): string[] | undefined {
  const primitive = type === INV ? 'not' : type === BUF ? 'buf' : gateKindOf(type);
  if (primitive) return [`  ${primitive} (${[...outputs, ...inputs].join(', ')});`];
  if (type.rows) return tableLines(type, inputs, outputs, fresh);
  const formulasOn = FORMULAS.get(type);
  if (!formulasOn) return undefined;
  const lines: string[] = [];
  // An expression with a constant or a repeated input is a simpler function, unless a buffer stands between.
  const distinct = inputs.map((input, pin) => {
    if (!input.startsWith("1'b") && inputs.indexOf(input) === pin) return input;
    const wire = fresh(`${outputs[0]}_${type.inputs[pin]}`);
    lines.push(`  wire ${wire};`, `  buf (${wire}, ${input});`);
    return wire;
  });
  return [...lines, ...formulasOn(distinct).map((formula, i) => `  assign ${outputs[i]} = ${formula};`)];
}

const standIns = cached(standInsFor);
const recipeOf = cached((type: CellType) => recipeFor(type, standIns(PLAIN_GATES).index, 'of plain gates'));

/** A table as the gates that the mapper makes of it. */
function tableLines(
  type: CellType,
  inputs: readonly string[],
  outputs: readonly string[],
  fresh: (wanted: string) => string,
): string[] {
  const recipe = recipeOf(type);
  const names = ["1'b0", "1'b1", ...inputs];
  const gates = recipe.steps.flatMap(({ cell, wires }) => {
    const made = wires[wires.length - 1];
    names[made] = fresh(`${outputs[0]}_t${made}`);
    const read = wires.slice(0, -1).map((wire) => names[wire]);
    const plain = standIns(PLAIN_GATES).types.get(cell) as CellType;
    return [`  wire ${names[made]};`, ...(plainCellLines(plain, read, [names[made]], fresh) as string[])];
  });
  return [...gates, ...outputs.map((output, i) => `  assign ${output} = ${names[recipe.outputs[i]]};`)];
}
