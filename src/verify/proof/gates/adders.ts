import type { Literal } from '../../../netlist/logic/logic.ts';
import { type Adder, type Node, nodeOf } from '../graph.ts';
import { asCarry, asParity, type Cut } from './cuts.ts';

export const keyOf = (nodes: readonly Node[]): number =>
  nodes.length === 2
    ? -(nodes[0] * 2 ** 26 + nodes[1])
    : (nodes[0] * 2 ** 17 + nodes[1]) * 2 ** 17 + nodes[2];

/** Adds to the list under a key. */
export function file<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

/** Every full and half adder: a parity and a majority or AND of the same leaves. Their truth tables are the proof. */
export function findAdders(cuts: readonly (readonly Cut[])[]): Adder[] {
  const parities = new Map<number, { leaves: readonly Node[]; parity: Literal }[]>();
  for (const [node, own] of cuts.entries()) {
    for (const cut of own) {
      const parity = asParity(node, cut);
      if (parity !== undefined) file(parities, keyOf(cut.leaves), { leaves: cut.leaves, parity });
    }
  }
  const adders: Adder[] = [];
  for (const [node, own] of cuts.entries()) {
    for (const cut of own) {
      const found = asCarry(node, cut);
      if (!found) continue;
      const flip = found.inputs.reduce((odd, input) => odd ^ (input & 1), 0);
      // Keys may collide in a large graph.
      for (const { leaves, parity } of parities.get(keyOf(cut.leaves)) ?? [])
        if (leaves.every((leaf, i) => leaf === nodeOf(found.inputs[i])))
          adders.push({ ...found, sum: parity ^ flip });
    }
  }
  return adders;
}
