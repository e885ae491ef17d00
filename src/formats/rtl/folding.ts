import type { Builder } from '../../netlist/builder.ts';
import { type CellType, FA, type GateKind, gate, HA, INV, MAJ, MUX } from '../../netlist/cells.ts';
import { inputNets, outputNets, typeOf } from '../../netlist/netlist.ts';
import { type Word, ZERO } from '../../netlist/words.ts';
import { reduceTree } from '../../support/lists.ts';
import { gateKindOf } from '../common/plain-gates.ts';
import { From, outputBits, Rewrite, readersOf, type Traced } from './origins.ts';

type Maker = (c: Builder, inputs: Word) => Word;

const bothOutputs = ({ sum, carry }: { sum: number; carry: number }): Word => [sum, carry];

const MAKERS = new Map<CellType, Maker>([
  [INV, (c, [a]) => [c.not(a)]],
  [MUX, (c, [a, b, select]) => [c.mux(select, b, a)]],
  [MAJ, (c, [a, b, carry]) => [c.majority(a, b, carry)]],
  [HA, (c, [a, b]) => bothOutputs(c.halfAdder(a, b))],
  [FA, (c, [a, b, carry]) => bothOutputs(c.fullAdder(a, b, carry))],
]);

const OPPOSITES = { and: 'nand', or: 'nor', xor: 'xnor', nand: 'and', nor: 'or', xnor: 'xor' } as const;

/** How the builder makes a cell, and so folds its constants as it does in the catalogue. */
export function makerOf(type: CellType): Maker | undefined {
  const kind = gateKindOf(type);
  if (!kind) return MAKERS.get(type);
  const plain = kind.includes('n') && kind !== 'and' ? OPPOSITES[kind] : kind;
  return (c, inputs) => {
    const rest = inputs.length > 1 ? reduceTree(inputs.slice(0, -1), c[plain]) : ZERO;
    return [c[kind](rest, inputs[inputs.length - 1])];
  };
}

/** Makes one gate of `~(a & b)` and its like. */
export function withInvertingGates(source: Traced): Traced {
  const { netlist, from } = source;
  const inverterAfter = (cell: number): number | undefined => {
    const net = netlist.pins[netlist.pinStart[cell + 1] - 1];
    if (from[cell] !== From.expression || netlist.netNames[net] || !kinds[netlist.cellTypes[cell]])
      return undefined;
    const readers = readersOf(netlist, net);
    const isAlone = readers.length === 1 && !outputBits(netlist).has(net);
    return isAlone && from[readers[0]] === From.expression && typeOf(netlist, readers[0]) === INV
      ? readers[0]
      : undefined;
  };
  const kinds = netlist.types.map(gateKindOf);
  const inverters = netlist.cellTypes.map((_, cell) => inverterAfter(cell) ?? -1);
  const absorbed = new Set(inverters).add(-1);
  if (absorbed.size === 1) return source;
  const rewrite = new Rewrite(source);
  for (const [cell, inverter] of inverters.entries()) {
    if (inverter >= 0) {
      const inputs = inputNets(netlist, cell);
      const type = gate(OPPOSITES[kinds[netlist.cellTypes[cell]] as GateKind], inputs.length);
      rewrite.add(
        type,
        [...inputs, ...outputNets(netlist, inverter)],
        cell,
        From.expression,
        netlist.cellBlocks[cell],
      );
    } else if (!absorbed.has(cell)) rewrite.keep(cell);
  }
  return rewrite.finish();
}
