import type { Library, LibraryCell, MappedNetlist, Units } from '../library/library.ts';
import type { CellType, FileDelay } from '../netlist/cells.ts';
import { Draft } from '../netlist/draft.ts';
import { withLoopsOpen } from '../netlist/loops/loops.ts';
import { inputNets, type Netlist, outputNets } from '../netlist/netlist.ts';
import { cellOrder } from '../netlist/order.ts';
import { type Net, ONE, ZERO } from '../netlist/words.ts';
import { sum } from '../support/lists.ts';
import { CellIndex } from './matching.ts';
import { type Recipe, recipeFor } from './recipes.ts';

/** A library that maps cell by cell, so that the structure of a netlist stays as it is. */
export function cellLibrary(name: string, units: Units, cells: readonly LibraryCell[]): Library {
  let index: CellIndex | undefined;
  const own = new Set<CellType>(cells);
  const recipeOf = (type: CellType): Recipe => {
    if (own.has(type)) return itself(type as LibraryCell);
    index ??= new CellIndex(cells);
    const recipe = recipeFor(type, index, name);
    return type.fileDelay ? itself(withFileDelay(type, type.fileDelay, recipe)) : recipe;
  };
  return { name, units, cells, map: (netlist) => applyRecipes(netlist, netlist.types.map(recipeOf)) };
}

/** As `library.map`, for a netlist that may have combinational loops. They are open while it is mapped. */
export function mapOnto(library: Library, netlist: Netlist): MappedNetlist {
  if (library.clocksEveryGate) cellOrder(netlist);
  return withLoopsOpen(netlist, (open) => library.map(open));
}

export function itself(cell: LibraryCell): Recipe {
  const wires = [...cell.inputs, ...cell.outputs].map((_, pin) => pin + 2);
  return { steps: [{ cell, wires }], outputs: wires.slice(cell.inputs.length), wireCount: wires.length + 2 };
}

/** A gate that keeps the delay its file gave it stays one cell, priced as its recipe is. */
function withFileDelay(type: CellType, delay: FileDelay, { steps }: Recipe): LibraryCell {
  return {
    ...type,
    area: sum(steps.map(({ cell }) => cell.area)),
    rise: type.inputs.map((_, pin) => (delay.pins?.[pin] ?? delay).rise),
    fall: type.inputs.map((_, pin) => (delay.pins?.[pin] ?? delay).fall),
    energy: [sum(steps.flatMap(({ cell }) => cell.energy))],
    setup: 0,
    clockEnergy: sum(steps.map(({ cell }) => cell.clockEnergy)),
  };
}

/** Replaces every cell by the recipe of its type. */
export function applyRecipes(netlist: Netlist, recipes: readonly Recipe[]): MappedNetlist {
  if (recipes.every((recipe, i) => keepsPins(netlist.types[i], recipe))) {
    return Object.freeze({ ...netlist, types: recipes.map(({ steps }) => steps[0].cell) });
  }
  const draft = Draft.around<LibraryCell>(netlist);
  for (let cell = 0; cell < netlist.cellCount; cell++) {
    const { steps, outputs } = recipes[netlist.cellTypes[cell]];
    const nets: (Net | undefined)[] = [ZERO, ONE, ...inputNets(netlist, cell)];
    outputNets(netlist, cell).forEach((net, i) => {
      const taken = nets[outputs[i]];
      if (taken === undefined) nets[outputs[i]] = net;
      else draft.join(net, taken);
    });
    const name = netlist.cellNames[cell];
    steps.forEach((step, i) => {
      draft.addCell(
        step.cell,
        step.wires.map((wire) => (nets[wire] ??= draft.addNet())),
        {
          block: netlist.cellBlocks[cell],
          line: netlist.cellLines[cell],
          name: name === undefined || i === steps.length - 1 ? name : `${name}_${i + 1}`,
        },
      );
    });
  }
  return draft.finish();
}

function keepsPins(type: CellType, { steps, outputs }: Recipe): boolean {
  if (steps.length !== 1 || steps[0].cell.inputs.length !== type.inputs.length) return false;
  const { wires } = steps[0];
  const inOrder = type.inputs.every((_, pin) => wires[pin] === pin + 2);
  return inOrder && String(wires.slice(type.inputs.length)) === String(outputs);
}
