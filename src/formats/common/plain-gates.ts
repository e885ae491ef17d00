import { type CellType, DFF, type GateKind, gate, MUX } from '../../netlist/cells.ts';
import { Draft } from '../../netlist/draft.ts';
import { coneOf, invert, type Literal, Op } from '../../netlist/logic/logic.ts';
import { cellName, inputNets, type Netlist, outputNets, typeOf } from '../../netlist/netlist.ts';
import { type Net, ONE, ZERO } from '../../netlist/words.ts';
import { InputError } from '../../support/errors.ts';
import { inverters } from './drafts.ts';

/** The kind of a plain gate; undefined for any other cell. */
export function gateKindOf(type: CellType): GateKind | undefined {
  const kind = /^(n?and|n?or|xn?or)\d+$/.exec(type.name.toLowerCase())?.[1] as GateKind | undefined;
  return kind && type === gate(kind, type.inputs.length) ? kind : undefined;
}

/** Throws unless every cell can be written as logic and plain flip-flops. */
export function checkPlain(netlist: Netlist): void {
  const obstacle = ({ opaque, storage, logic, outputs }: CellType): string | undefined => {
    if (outputs.length === 0) return undefined;
    if (storage === 'latch') return 'is a latch';
    return opaque ?? (logic.outputs.length > outputs.length + 2 ? 'has a clear or preset' : undefined);
  };
  const obstacles = netlist.types.map(obstacle);
  const cell = obstacles.some(Boolean)
    ? netlist.cellTypes.findIndex((type) => obstacles[type] !== undefined)
    : -1;
  if (cell < 0) return;
  const cause = `cell ${cellName(netlist, cell)} (${typeOf(netlist, cell).name}) ${obstacles[netlist.cellTypes[cell]]}`;
  throw new InputError(
    `${cause}, so it cannot be written as plain logic. Export Verilog that instantiates it.`,
    {
      file: netlist.file,
      line: netlist.cellLines[cell] || undefined,
    },
  );
}

/** The netlist with every cell that a format cannot hold taken apart, into AND, OR, XOR, MUX, INV and DFF. */
export function inPlainGates(netlist: Netlist, holds: (type: CellType) => boolean): Netlist {
  checkPlain(netlist);
  if (netlist.types.every(holds)) return netlist;
  const draft = Draft.around(netlist);
  const not = inverters(draft);
  for (let cell = 0; cell < netlist.cellCount; cell++) {
    const type = typeOf(netlist, cell);
    const [inputs, outputs] = [[...inputNets(netlist, cell)], [...outputNets(netlist, cell)]];
    const origin = { block: netlist.cellBlocks[cell], name: netlist.cellNames[cell] };
    if (holds(type)) {
      draft.addCell(type, [...inputs, ...outputs], origin);
      continue;
    }
    if (outputs.length === 0) continue;
    if (type.storage) inputs.push(draft.addNet());
    const results = addLogic(draft, type, inputs, not);
    for (const [i, net] of outputs.entries()) draft.join(net, results[i]);
    if (type.storage) draft.addCell(DFF, [...results.slice(outputs.length), ...inputs.slice(-1)], origin);
  }
  return draft.finish();
}

function addLogic(draft: Draft, { logic }: CellType, inputs: readonly Net[], not: (net: Net) => Net): Net[] {
  const nets = new Map<Literal, Net>([
    [0, ZERO],
    [1, ONE],
    ...inputs.map((net, i): [Literal, Net] => [2 * (i + 1), net]),
  ]);
  const netOf = (literal: Literal): Net => nets.get(literal) ?? not(nets.get(invert(literal)) as Net);
  const used = coneOf(logic);
  for (let node = logic.inputCount + 1; node < used.length; node++) {
    if (!used[node]) continue;
    const [op, a, b, c] = logic.nodes.subarray(4 * node, 4 * node + 4);
    const isOr = op === Op.and && !nets.has(a) && !nets.has(b);
    const operands = op === Op.mux ? [c, b, a] : isOr ? [invert(a), invert(b)] : [a, b];
    const output = draft.addNet();
    draft.addCell(op === Op.mux ? MUX : gate(op === Op.xor ? 'xor' : isOr ? 'or' : 'and'), [
      ...operands.map(netOf),
      output,
    ]);
    nets.set(2 * node + Number(isOr), output);
  }
  return logic.outputs.map(netOf);
}
