import { type CellType, DFF } from '../../netlist/cells.ts';
import { isPipeline } from '../../netlist/endpoints.ts';
import { truthTables } from '../../netlist/logic/evaluate.ts';
import { type Netlist, storageCells } from '../../netlist/netlist.ts';
import { levelise } from '../../netlist/order.ts';
import { InputError } from '../../support/errors.ts';
import { cached } from '../../support/lists.ts';
import { deepest, netDepths } from '../technology.ts';

type Through = Netlist<CellType & { readonly isRegister: boolean }>;

/** The same cells, with paths that run on through the registers. Only for ordering and counting. */
export const throughRegisters: (netlist: Netlist) => Through = cached((netlist: Netlist) => ({
  ...netlist,
  types: netlist.types.map((type) => ({
    ...type,
    storage: undefined,
    isRegister: type.storage !== undefined,
  })),
}));

/** The most registers on a path. */
export function registerStages(netlist: Netlist): number {
  return deepest(netDepths(throughRegisters(netlist), ({ isRegister }) => isRegister));
}

const isPlainFlipFlop = ({ inputs, logic }: CellType): boolean =>
  inputs.length === DFF.inputs.length && String(truthTables(logic)) === String(truthTables(DFF.logic));

/** Zones can stand for registers only where every path crosses the same number. */
export function checkPipeline(netlist: Netlist): void {
  if (storageCells(netlist).length === 0) return;
  const isPlain = netlist.types.every((type) => !type.storage || isPlainFlipFlop(type));
  const hasLoop = levelise(throughRegisters(netlist)).loop.length > 0;
  if (isPlain && !hasLoop && isPipeline(netlist, registerStages(netlist))) return;
  throw new InputError(
    'qca takes combinational designs and pipelines of plain flip-flops, but this one keeps state between ' +
      'operations or has other registers. Use its combinational form, or another library.',
    { file: netlist.file },
  );
}
