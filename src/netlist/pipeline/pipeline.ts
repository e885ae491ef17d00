import { InputError } from '../../support/errors.ts';
import { DFF, INV } from '../cells.ts';
import { Draft } from '../draft.ts';
import { evaluateNodes, literalValue } from '../logic/evaluate.ts';
import { nodeCount } from '../logic/logic.ts';
import { inputNets, type Netlist, outputNets, storageCells, typeOf } from '../netlist.ts';
import { cellOrder } from '../order.ts';
import { isConstant, type Net, ONE } from '../words.ts';
import { assignStages } from './stages.ts';

/**
 * Cuts a netlist into `count` balanced stages, so that its outputs come count - 1 cycles later.
 * It may hold flip-flops already, as a filter does, but no feedback.
 */
export function pipeline(netlist: Netlist, count: number): Netlist {
  if (count === 1) return netlist;
  cellOrder(netlist);
  const stages = assignStages(netlist, count);
  // Old flip-flops would take in the nonsense of a pipeline that is filling. So a new one holds the complement
  // where its net idles at 1: starting at 0, it then looks as if zeros had always come in.
  const idle = storageCells(netlist).length > 0 ? idleValues(netlist) : undefined;

  const draft = Draft.around(netlist);
  if (draft.clocks.length === 0) {
    const taken = new Set([...netlist.inputs, ...netlist.outputs].map(({ name }) => name));
    let name = 'clk';
    while (taken.has(name)) name += '_';
    draft.clocks.push({ name, nets: [draft.addNet()] });
  }
  const [clock] = draft.clocks[0].nets;
  const blocks = Array.from({ length: count - 1 }, (_, i) => draft.addBlock(`registers${i + 1}`, 0));
  const place = (type: typeof DFF, inputs: Net[], block: number): Net => {
    const output = draft.addNet();
    draft.addCell(type, [...inputs, output], { block });
    return output;
  };

  const copies = new Map<Net, Net[]>();
  const inStage = (net: Net, stage: number): Net => {
    const born = netlist.drivers[net] < 0 ? 0 : stages[netlist.drivers[net]];
    if (born === stage || isConstant(net) || net === clock) return net;
    const chain = copies.get(net) ?? [net];
    copies.set(net, chain);
    while (chain.length <= stage - born) {
      const block = blocks[born + chain.length - 1];
      const flip = (each: Net): Net => (idle?.[net] ? place(INV, [each], block) : each);
      chain.push(flip(place(DFF, [flip(chain[chain.length - 1]), clock], block)));
    }
    return chain[stage - born];
  };

  for (let cell = 0; cell < netlist.cellCount; cell++) {
    const inputs = Array.from(inputNets(netlist, cell), (net) => inStage(net, stages[cell]));
    const origin = {
      block: netlist.cellBlocks[cell],
      name: netlist.cellNames[cell],
      line: netlist.cellLines[cell],
    };
    draft.addCell(typeOf(netlist, cell), [...inputs, ...outputNets(netlist, cell)], origin);
  }
  draft.outputs = netlist.outputs.map((port) => ({
    ...port,
    nets: port.nets.map((net) => inStage(net, count - 1)),
  }));
  return draft.finish();
}

/** The value of every net while all inputs and stored bits are 0. Throws unless the netlist stays that way. */
function idleValues(netlist: Netlist): Uint8Array {
  const values = new Uint8Array(netlist.netCount);
  values[ONE] = 1;
  const evaluate = (cell: number): number[] => {
    const { logic } = typeOf(netlist, cell);
    const nodes = new Uint8Array(nodeCount(logic));
    for (const [pin, net] of inputNets(netlist, cell).entries()) nodes[pin + 1] = values[net];
    evaluateNodes(logic, nodes);
    return logic.outputs.map((literal) => literalValue(nodes, literal));
  };
  for (const cell of cellOrder(netlist)) {
    const results = evaluate(cell);
    for (const [pin, net] of outputNets(netlist, cell).entries()) values[net] = results[pin];
  }
  const isPlain = (cell: number): boolean =>
    typeOf(netlist, cell).name === DFF.name && evaluate(cell)[1] === 0;
  if (netlist.clocks.length === 1 && storageCells(netlist).every(isPlain)) return values;
  throw new InputError(
    'a clocked design is cut into stages only if it has one clock and rests at 0. Drop stages=.',
  );
}
