import { blockPaths, type NamedWord, type Netlist } from '../../netlist/netlist.ts';
import { didYouMean } from '../../support/suggest.ts';

/** A port, a label (`Z`, or with its block `cpa/Z`) or a block's output (`csa1.sum`). */
export function findWord(netlist: Netlist, name: string): NamedWord {
  const paths = blockPaths(netlist);
  const words = [
    ...netlist.outputs,
    ...netlist.inputs,
    ...netlist.blocks.flatMap(({ labels, outputs }, block) => [
      ...labels,
      ...labels.map((word) => ({ ...word, name: `${paths[block]}/${word.name}` })),
      ...outputs.map((word) => ({ ...word, name: `${paths[block]}.${word.name}` })),
    ]),
  ];
  const found = words.find((word) => word.name === name);
  if (found) return { name, nets: found.nets };
  const known = words.map((word) => word.name);
  throw new Error(`${netlist.name} has no word ${name}.${didYouMean(name, known)}`);
}
