import { flatten } from '../../netlist/logic/flatten.ts';
import { coneOf, FALSE, invert, type Literal, type Logic, logicOf, Op } from '../../netlist/logic/logic.ts';
import type { Netlist, Port } from '../../netlist/netlist.ts';
import { IntList } from '../../support/int-list.ts';
import { oneLine } from '../../support/text.ts';
import { scalarName } from '../common/buses.ts';
import type { Caption } from '../common/names.ts';

/** An AIGER file, binary or ASCII. Its latches start at 0, and their clock is no input. */
export function aigerBytes(netlist: Netlist, binary: boolean, { heading }: Caption = {}): Uint8Array {
  const logic = andsOnly(flatten(netlist));
  const used = coneOf(logic);
  const variables = new Int32Array(used.length);
  let count = 0;
  for (let node = 1; node < used.length; node++)
    if (node <= logic.inputCount || used[node]) variables[node] = ++count;
  const literal = (own: Literal): number => 2 * variables[own >> 1] + (own & 1);

  const namesOf = (ports: readonly Port[]): string[] =>
    ports.flatMap((port) => port.nets.map((_, bit) => oneLine(scalarName(port, bit))));
  const [inputs, outputs] = [namesOf(netlist.inputs), namesOf(netlist.outputs)];
  const next = logic.outputs.slice(outputs.length);
  const head = [
    `${binary ? 'aig' : 'aag'} ${count} ${inputs.length} ${next.length} ${outputs.length} ${count - logic.inputCount}`,
    ...(binary ? [] : inputs.map((_, i) => 2 * (i + 1))),
    ...next.map((own, i) => `${binary ? '' : `${2 * (inputs.length + i + 1)} `}${literal(own)}`),
    ...logic.outputs.slice(0, outputs.length).map(literal),
  ];
  const deltas = new IntList();
  for (let node = logic.inputCount + 1; node < used.length; node++) {
    if (!used[node]) continue;
    const [own, high, low] = [2 * node, logic.nodes[4 * node + 2], logic.nodes[4 * node + 1]].map(literal);
    if (!binary) head.push(`${own} ${high} ${low}`);
    for (let rest of binary ? [own - high, high - low] : []) {
      for (; rest >= 128; rest >>= 7) deltas.push((rest & 127) | 128);
      deltas.push(rest);
    }
  }
  const tail = [
    ...inputs.map((name, i) => `i${i} ${name}`),
    ...outputs.map((name, i) => `o${i} ${name}`),
    ...(heading ? ['c', oneLine(heading)] : []),
  ];
  return Buffer.concat([
    Buffer.from(`${head.join('\n')}\n`),
    Uint8Array.from(deltas.toArray()),
    Buffer.from(`${tail.join('\n')}\n`),
  ]);
}

function andsOnly({ inputCount, nodes, outputs }: Logic): Logic {
  return logicOf(inputCount, (logic, inputs) => {
    const copies = [FALSE, ...inputs];
    const copyOf = (literal: Literal): Literal => copies[literal >> 1] ^ (literal & 1);
    for (let at = 4 * copies.length; at < nodes.length; at += 4) {
      const [a, b, c] = [copyOf(nodes[at + 1]), copyOf(nodes[at + 2]), copyOf(nodes[at + 3])];
      if (nodes[at] === Op.and) copies.push(logic.and(a, b));
      else if (nodes[at] === Op.mux) copies.push(logic.or(logic.and(a, b), logic.and(invert(a), c)));
      else copies.push(logic.and(invert(logic.and(a, b)), logic.or(a, b)));
    }
    return outputs.map(copyOf);
  });
}
