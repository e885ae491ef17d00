import { IntList } from '../../support/int-list.ts';
import { reduceTree, times } from '../../support/lists.ts';

/** Twice a node's index, plus 1 if it is inverted. */
export type Literal = number;
export const FALSE: Literal = 0;
export const TRUE: Literal = 1;
export const invert = (literal: Literal): Literal => literal ^ 1;

export const Op = { leaf: 0, and: 1, xor: 2, mux: 3 } as const;

/**
 * Boolean functions as a straight-line program: what one cell computes, or a whole netlist.
 * Node 0 is false and nodes 1..inputCount are the inputs. Each node takes four integers in `nodes`:
 * its `Op`, then its operands, which are literals of earlier nodes. A mux reads `a ? b : c`.
 */
export interface Logic {
  readonly inputCount: number;
  readonly nodes: Int32Array;
  readonly outputs: readonly Literal[];
}

export const nodeCount = (logic: Logic): number => logic.nodes.length >> 2;

/** Writes a `Logic`, folding constants and sharing equal nodes. */
export class LogicBuilder {
  readonly inputs: readonly Literal[];
  protected readonly nodes = new IntList();
  /** Open-addressed hash table of node indices; 0 marks a free slot. */
  private table = new Int32Array(16);

  constructor(inputCount: number) {
    for (let i = 0; i < 4 * (inputCount + 1); i++) this.nodes.push(0);
    this.inputs = times(inputCount, (i) => 2 * (i + 1));
  }

  and(a: Literal, b: Literal): Literal {
    if (a > b) return this.and(b, a);
    if (a === FALSE || a === invert(b)) return FALSE;
    return a === TRUE || a === b ? b : this.node(Op.and, a, b, 0);
  }

  or(a: Literal, b: Literal): Literal {
    return invert(this.and(invert(a), invert(b)));
  }

  xor(a: Literal, b: Literal): Literal {
    const low = Math.min(a, b) & ~1;
    const high = Math.max(a, b) & ~1;
    const plain = low === high ? FALSE : low === FALSE ? high : this.node(Op.xor, low, high, 0);
    return plain ^ ((a ^ b) & 1);
  }

  mux(select: Literal, ifOne: Literal, ifZero: Literal): Literal {
    if (select & 1) return this.mux(invert(select), ifZero, ifOne);
    if (select === FALSE || ifOne === ifZero) return ifZero;
    if (ifOne >> 1 === select >> 1) return this.mux(select, TRUE ^ (ifOne & 1), ifZero);
    if (ifZero >> 1 === select >> 1) return this.mux(select, ifOne, FALSE ^ (ifZero & 1));
    if (ifOne & 1) return invert(this.mux(select, invert(ifOne), invert(ifZero)));
    if (ifOne === FALSE) return this.and(invert(select), ifZero);
    if (ifZero === FALSE) return this.and(select, ifOne);
    if (ifZero === TRUE) return this.or(invert(select), ifOne);
    if (ifOne === invert(ifZero)) return this.xor(select, ifZero);
    return this.node(Op.mux, select, ifOne, ifZero);
  }

  /** Built on a xor b, which a full adder's sum shares. */
  majority(a: Literal, b: Literal, c: Literal): Literal {
    return this.mux(this.xor(a, b), c, a);
  }

  /** A balanced tree of one operator over any number of operands. */
  tree(operator: 'and' | 'or' | 'xor', operands: readonly Literal[]): Literal {
    if (operands.length === 0) return operator === 'and' ? TRUE : FALSE;
    return reduceTree(operands, (a, b) => this[operator](a, b));
  }

  /** Copies `logic` in with its inputs bound to `inputs`, and returns its outputs. */
  inline(logic: Logic, inputs: ArrayLike<Literal>): Literal[] {
    const { nodes, inputCount } = logic;
    const copies = [FALSE];
    for (let i = 0; i < inputCount; i++) copies.push(inputs[i]);
    const copyOf = (literal: Literal): Literal => copies[literal >> 1] ^ (literal & 1);
    for (let at = 4 * copies.length; at < nodes.length; at += 4) {
      const a = copyOf(nodes[at + 1]);
      const b = copyOf(nodes[at + 2]);
      if (nodes[at] === Op.mux) copies.push(this.mux(a, b, copyOf(nodes[at + 3])));
      else copies.push(nodes[at] === Op.and ? this.and(a, b) : this.xor(a, b));
    }
    return logic.outputs.map(copyOf);
  }

  finish(outputs: readonly Literal[]): Logic {
    return { inputCount: this.inputs.length, nodes: this.nodes.toArray(), outputs };
  }

  private node(op: number, a: Literal, b: Literal, c: Literal): Literal {
    if (this.nodes.length >= 2 * this.table.length) this.grow();
    const slot = this.slotOf(op, a, b, c);
    if (this.table[slot] === 0) {
      this.table[slot] = this.nodes.length >> 2;
      this.nodes.push(op);
      this.nodes.push(a);
      this.nodes.push(b);
      this.nodes.push(c);
    }
    return 2 * this.table[slot];
  }

  private slotOf(op: number, a: Literal, b: Literal, c: Literal): number {
    const nodes = this.nodes.items;
    const mask = this.table.length - 1;
    const hash = Math.imul(a, 0x9e3779b1) ^ Math.imul(b, 0x85ebca77) ^ Math.imul(c + op, 0xc2b2ae3d);
    for (let slot = (hash ^ (hash >>> 15)) & mask; ; slot = (slot + 1) & mask) {
      const at = 4 * this.table[slot];
      if (at === 0) return slot;
      if (nodes[at] === op && nodes[at + 1] === a && nodes[at + 2] === b && nodes[at + 3] === c) return slot;
    }
  }

  private grow(): void {
    const nodes = this.nodes.items;
    this.table = new Int32Array(nodes.length);
    for (let at = 4 * (this.inputs.length + 1); at < this.nodes.length; at += 4) {
      this.table[this.slotOf(nodes[at], nodes[at + 1], nodes[at + 2], nodes[at + 3])] = at >> 2;
    }
  }
}

/** The `Logic` that `write` builds from its inputs. */
export function logicOf(
  inputCount: number,
  write: (logic: LogicBuilder, inputs: readonly Literal[]) => readonly Literal[],
): Logic {
  const builder = new LogicBuilder(inputCount);
  return builder.finish(write(builder, builder.inputs));
}

/** Marks the nodes that `roots` depend on. */
export function coneOf(logic: Logic, roots: readonly Literal[] = logic.outputs): Uint8Array {
  const used = new Uint8Array(nodeCount(logic));
  for (const root of roots) used[root >> 1] = 1;
  for (let node = used.length - 1; node > logic.inputCount; node--) {
    if (used[node]) for (let i = 1; i < 4; i++) used[logic.nodes[4 * node + i] >> 1] = 1;
  }
  return used;
}
