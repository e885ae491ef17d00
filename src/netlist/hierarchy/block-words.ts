import { inputNets, type NamedWord, type Netlist } from '../netlist.ts';
import { isConstant, type Net } from '../words.ts';

/** Whether `block` is `ancestor` or lies inside it. */
export function isWithin(netlist: Netlist, block: number, ancestor: number): boolean {
  let at = block;
  while (at > ancestor) at = netlist.blocks[at].parent;
  return at === ancestor;
}

/**
 * The words that enter a block, found from the nets that cross its border. Each is named for its source:
 * a port, a label, an output of another block, or `logic` for gates that belong to no named word.
 */
export function blockInputs(netlist: Netlist, block: number): NamedWord[] {
  const inside = (cell: number): boolean => cell >= 0 && isWithin(netlist, netlist.cellBlocks[cell], block);
  const entering = new Set<Net>();
  for (let cell = 0; cell < netlist.cellCount; cell++) {
    if (!inside(cell)) continue;
    for (const net of inputNets(netlist, cell)) {
      if (!isConstant(net) && !inside(netlist.drivers[net])) entering.add(net);
    }
  }
  const sources: NamedWord[] = [
    ...netlist.clocks,
    ...netlist.inputs,
    ...netlist.blocks.flatMap(({ labels }) => labels),
    ...netlist.blocks.flatMap(({ name, outputs }) =>
      outputs.map((word) => ({ name: `${name}.${word.name}`, nets: word.nets })),
    ),
  ];
  const words = sources.map(({ name, nets }) => ({ name, nets: nets.filter((net) => entering.delete(net)) }));
  return [...words, { name: 'logic', nets: [...entering] }].filter(({ nets }) => nets.length > 0);
}
