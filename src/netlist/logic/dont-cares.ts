import { gate, INV } from '../cells.ts';
import { Draft } from '../draft.ts';
import type { Netlist, Port } from '../netlist.ts';
import { isConstant } from '../words.ts';

/** `dontCares` has the same ports. Where one of its output bits is 1, that bit of the netlist does not matter. */
export type WithDontCares = Netlist & { readonly dontCares?: Netlist };

const named = (ports: readonly Port[], name: string): Port | undefined =>
  ports.find((port) => port.name === name);

/** The netlist, with each output bit at 0 wherever it does not matter. */
export function zeroedWhere(netlist: Netlist, dontCares: Netlist): Netlist {
  const draft = Draft.around(netlist);
  draft.addCellsOf(netlist);
  const nets = Int32Array.from({ length: dontCares.netCount }, (_, net) =>
    isConstant(net) ? net : draft.addNet(),
  );
  for (const { name, nets: bits } of dontCares.inputs)
    for (const [bit, net] of bits.entries()) nets[net] = (named(netlist.inputs, name) as Port).nets[bit];
  draft.addCellsOf(dontCares, nets);
  draft.outputs = netlist.outputs.map((port) => ({
    ...port,
    nets: port.nets.map((net, bit) => {
      const [matters, zeroed] = [draft.addNet(), draft.addNet()];
      draft.addCell(INV, [nets[(named(dontCares.outputs, port.name) as Port).nets[bit]], matters]);
      draft.addCell(gate('and'), [net, matters, zeroed]);
      return zeroed;
    }),
  }));
  return draft.finish();
}
