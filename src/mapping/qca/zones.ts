import type { LibraryCell, MappedNetlist } from '../../library/library.ts';
import { Draft } from '../../netlist/draft.ts';
import { inputNets, outputNets, typeOf } from '../../netlist/netlist.ts';
import { cellOrder } from '../../netlist/order.ts';
import { isConstant, type Net } from '../../netlist/words.ts';
import { checkLimit, LIMITS } from '../../support/limits.ts';
import { cached, sum } from '../../support/lists.ts';
import { deepest, netDepths } from '../technology.ts';
import { DELAY, INVERTER } from './cells.ts';
import { throughRegisters } from './pipeline.ts';

const SWEEPS = 3;

/** The clock zone of each net: the earliest that its driver can lie in. Inputs are in zone 0. */
export const zonesOf: (netlist: MappedNetlist) => Int32Array = cached((netlist: MappedNetlist) =>
  netDepths(throughRegisters(netlist), ({ name }) => name !== INVERTER.name),
);

/** The cells in the order of the signal, registers included. */
export const signalOrder = (netlist: MappedNetlist): Int32Array => cellOrder(throughRegisters(netlist));

/** The nets that bring a cell its data: not its clock, and not a cell of fixed polarisation. */
export function dataNets(netlist: MappedNetlist, cell: number): Net[] {
  const count = typeOf(netlist, cell).storage ? 1 : undefined;
  return [...inputNets(netlist, cell)].slice(0, count).filter((net) => !isConstant(net));
}

const spanOf = (type: LibraryCell): number => (type === INVERTER ? 0 : 1);

/**
 * A zone for each net, and the last zone from which it is read. A gate moves later for as long as that
 * shortens its own wire and lengthens at most one of those that feed it.
 */
function schedule(netlist: MappedNetlist, latency: number): { zones: Int32Array; lastRead: Int32Array } {
  const zones = zonesOf(netlist).slice();
  const backwards = Array.from(signalOrder(netlist).toReversed(), (cell) => ({
    inputs: dataNets(netlist, cell),
    output: outputNets(netlist, cell)[0],
    span: spanOf(typeOf(netlist, cell)),
  }));
  const lastRead = new Int32Array(netlist.netCount);
  for (const { nets } of netlist.outputs)
    for (const net of nets) if (!isConstant(net)) lastRead[net] = latency;
  const read = ({ inputs, output, span }: (typeof backwards)[number]): void => {
    for (const net of inputs) lastRead[net] = Math.max(lastRead[net], zones[output] - span);
  };
  backwards.forEach(read);
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    const firstRead = new Int32Array(netlist.netCount).fill(latency);
    for (const cell of backwards) {
      const { inputs, output, span } = cell;
      const [, second = latency] = inputs.map((net) => lastRead[net]).sort((a, b) => a - b);
      if (inputs.length > 0) zones[output] = Math.min(firstRead[output], second + span);
      read(cell);
      for (const net of inputs) firstRead[net] = Math.min(firstRead[net], zones[output] - span);
    }
  }
  return { zones, lastRead };
}

/** Adds delay elements until every path crosses the same number of zones. The readers of a net share one wire. */
export function balance(netlist: MappedNetlist): MappedNetlist {
  const latency = deepest(zonesOf(netlist));
  const { zones, lastRead } = schedule(netlist, latency);
  const delays = sum(lastRead.map((last, net) => Math.max(0, last - zones[net])));
  checkLimit(netlist.cellCount + delays, LIMITS.cells, 'QCA gates and delay elements');

  const draft = Draft.around<LibraryCell>(netlist);
  const wires: Net[][] = [];
  const tap = (net: Net, zone: number, block: number): Net => {
    wires[net] ??= [net];
    const wire = wires[net];
    while (wire.length <= zone - zones[net]) {
      wire.push(draft.addNet());
      draft.addCell(DELAY, wire.slice(-2), { block });
    }
    return wire[zone - zones[net]];
  };
  for (const cell of signalOrder(netlist)) {
    const [type, block, data] = [typeOf(netlist, cell), netlist.cellBlocks[cell], dataNets(netlist, cell)];
    const [output] = outputNets(netlist, cell);
    const inputs = Array.from(inputNets(netlist, cell), (net) =>
      data.includes(net) ? tap(net, zones[output] - spanOf(type), block) : net,
    );
    draft.addCell(type, [...inputs, output], { block, name: netlist.cellNames[cell] });
  }
  draft.outputs = netlist.outputs.map((port) => ({
    ...port,
    nets: port.nets.map((net) =>
      isConstant(net) ? net : tap(net, latency, netlist.cellBlocks[netlist.drivers[net]] ?? 0),
    ),
  }));
  return draft.finish();
}
