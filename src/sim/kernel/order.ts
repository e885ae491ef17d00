import type { Logic } from '../../netlist/logic/logic.ts';
import { IntList } from '../../support/int-list.ts';

/**
 * The nodes that the outputs need, each soon after its operands, so that values stay in registers. The operands of a
 * node are the last three of its four integers, shifted right.
 */
export function depthFirstOrder({ nodes, inputCount, outputs }: Logic, shift = 1): Int32Array {
  const order = new IntList();
  const nextOperand = new Uint8Array(nodes.length >> 2);
  const stack = new IntList();
  const visit = (node: number): void => {
    if (node <= inputCount || nextOperand[node] > 0) return;
    nextOperand[node] = 1;
    stack.push(node);
  };
  for (const output of outputs) {
    for (visit(output >> 1); stack.length > 0; ) {
      const node = stack.items[stack.length - 1];
      if (nextOperand[node] < 4) visit(nodes[4 * node + nextOperand[node]++] >> shift);
      else order.push(stack.items[--stack.length]);
    }
  }
  return order.toArray();
}

/**
 * The gates of a cover, depth first. But one that is the last to read a value goes as soon as it can, since that
 * frees a register: so the carry of a full adder follows its sum.
 */
export function frugalOrder(logic: Logic, cover: Int32Array): Int32Array {
  const needed = depthFirstOrder({ ...logic, nodes: cover }, 0);
  const count = cover.length >> 2;
  /** For each node, how many readers are still to come, and the XOR of their numbers. */
  const [waiting, reader] = [new Int32Array(count), new Int32Array(count)];
  for (let place = 0; place < needed.length; place++) {
    for (let at = 4 * needed[place] + 1; at & 3; at++) {
      waiting[cover[at]]++;
      reader[cover[at]] ^= needed[place];
    }
  }
  const done = new Uint8Array(count).fill(1, 0, logic.inputCount + 1);
  const [order, stack] = [new IntList(), new IntList()];
  for (let place = 0; place < needed.length; place++) {
    for (stack.push(needed[place]); stack.length > 0; ) {
      const node = stack.items[--stack.length];
      if (done[node] || !(done[cover[4 * node + 1]] & done[cover[4 * node + 2]] & done[cover[4 * node + 3]]))
        continue;
      done[node] = 1;
      order.push(node);
      for (let at = 4 * node + 1; at & 3; at++) {
        reader[cover[at]] ^= node;
        if (--waiting[cover[at]] === 1 && cover[at] > 0) stack.push(reader[cover[at]]);
      }
      if (waiting[node] === 1) stack.push(reader[node]);
    }
  }
  return order.toArray();
}
