import { type Literal, type Logic, nodeCount, Op } from '../../netlist/logic/logic.ts';
import { IntList } from '../../support/int-list.ts';
import { assemble, Bytes, I32, NO_RESULT, Opcode, Simd, V128, WORD_BYTES } from './wasm.ts';

/** V8's optimiser takes more than linear time in the size of a function. */
const NODES_PER_FUNCTION = 600;

/**
 * Compiles logic to straight-line SIMD code. Inversions cost nothing: a node may be held inverted.
 * Memory is a table of rows, each a signal's value in every vector: row 0 is all zeros, the inputs follow, then the
 * outputs, then scratch. The module's `run(bytes)` computes the first `bytes` of each row.
 */
export function compile(logic: Logic, order: Int32Array, rowBytes: number): WebAssembly.Module {
  const compiler = new Compiler(logic, order, rowBytes);
  const bodies: Bytes[] = [];
  for (let start = 0; start === 0 || start < order.length; start += NODES_PER_FUNCTION) {
    bodies.push(compiler.part(start, Math.min(start + NODES_PER_FUNCTION, order.length)));
  }
  const run = new Bytes().byte(0);
  for (const part of bodies.keys()) run.raw([Opcode.localGet, 0, Opcode.call]).unsigned(part);
  const parts = bodies.map((body) => ({ parameters: 1, body }));
  return assemble([...parts, { name: 'run', parameters: 1, body: run.byte(Opcode.end) }]);
}

const operandCount = (op: number): number => (op === Op.mux ? 3 : 2);

/** The nodes that the outputs need, each soon after its operands, so that values stay in registers. */
export function depthFirstOrder({ nodes, inputCount, outputs }: Logic): Int32Array {
  const order = new IntList();
  const nextOperand = new Uint8Array(nodes.length >> 2);
  const stack = new IntList();
  const visit = (literal: Literal): void => {
    const node = literal >> 1;
    if (node <= inputCount || nextOperand[node] > 0) return;
    nextOperand[node] = 1;
    stack.push(node);
  };
  for (const output of outputs) {
    for (visit(output); stack.length > 0; ) {
      const node = stack.items[stack.length - 1];
      if (nextOperand[node] <= operandCount(nodes[4 * node])) visit(nodes[4 * node + nextOperand[node]++]);
      else order.push(stack.items[--stack.length]);
    }
  }
  return order.toArray();
}

const END_LOCAL = 0;
const OFFSET_LOCAL = 1;
const FIRST_VALUE_LOCAL = 2;

class Compiler {
  private rowCount: number;
  /** For each node: its place in the order, the last place that reads it, its row, and whether it is held inverted. */
  private readonly place: Int32Array;
  private readonly lastRead: Int32Array;
  private readonly row: Int32Array;
  private readonly inverted: Uint8Array;
  private readonly outputsOf = new Map<number, number[]>();
  private readonly freeRows: number[] = [];
  private code = new Bytes();
  private start = 0;

  constructor(
    private readonly logic: Logic,
    private readonly order: Int32Array,
    private readonly rowBytes: number,
  ) {
    const count = nodeCount(logic);
    this.rowCount = 1 + logic.inputCount + logic.outputs.length;
    this.place = new Int32Array(count).fill(-1);
    this.lastRead = new Int32Array(count).fill(-1);
    this.row = this.place.map((_, node) => node);
    this.inverted = new Uint8Array(count);
    order.forEach((node, place) => {
      this.place[node] = place;
      for (let i = 1; i < 4; i++) this.lastRead[logic.nodes[4 * node + i] >> 1] = place;
    });
    logic.outputs.forEach((literal, output) => {
      const known = this.outputsOf.get(literal >> 1);
      if (known) known.push(output);
      else this.outputsOf.set(literal >> 1, [output]);
    });
  }

  /** A function that loops over the words of a row, and computes the nodes at places start..end-1. */
  part(start: number, end: number): Bytes {
    this.start = start;
    this.code = new Bytes()
      .raw([2, 1, I32])
      .unsigned(end - start)
      .raw([V128, Opcode.loop, NO_RESULT]);
    if (start === 0) for (let node = 0; node <= this.logic.inputCount; node++) this.storeOutputs(node);
    for (let place = start; place < end; place++) {
      const node = this.order[place];
      this.compute(node);
      this.code.byte(Opcode.localSet).unsigned(FIRST_VALUE_LOCAL + place - start);
      this.releaseOperands(node, place);
      this.storeOutputs(node);
      if (this.lastRead[node] < end) continue;
      this.row[node] = this.freeRows.pop() ?? this.rowCount++;
      this.store(this.row[node], node, 0);
    }
    this.code.raw([Opcode.localGet, OFFSET_LOCAL, Opcode.i32Const, WORD_BYTES, Opcode.i32Add]);
    this.code.raw([Opcode.localTee, OFFSET_LOCAL, Opcode.localGet, END_LOCAL, Opcode.i32LessThan]);
    return this.code.raw([Opcode.branchIf, 0, Opcode.end, Opcode.end]);
  }

  private compute(node: number): void {
    const { nodes } = this.logic;
    const op = nodes[4 * node];
    // From here on, a literal's low bit says whether it is the inverse of what is held.
    const a = this.held(nodes[4 * node + 1]);
    const b = this.held(nodes[4 * node + 2]);
    if (op === Op.xor) {
      this.push(a).push(b).code.simd(Simd.xor);
      this.inverted[node] = (a ^ b) & 1;
    } else if (op === Op.and) {
      if ((a ^ b) & 1)
        this.push(a & 1 ? b : a)
          .push(a & 1 ? a : b)
          .code.simd(Simd.andNot);
      else
        this.push(a)
          .push(b)
          .code.simd(a & 1 ? Simd.or : Simd.and);
      this.inverted[node] = a & b & 1;
    } else {
      const c = this.held(nodes[4 * node + 3]);
      const [ifSet, ifClear] = a & 1 ? [c, b] : [b, c];
      this.push(ifSet).push(ifClear);
      if ((b ^ c) & 1) this.code.simd(Simd.not);
      this.push(a).code.simd(Simd.select);
      this.inverted[node] = ifSet & 1;
    }
  }

  private held(literal: Literal): Literal {
    return literal ^ this.inverted[literal >> 1];
  }

  private push(literal: Literal): this {
    const place = this.place[literal >> 1];
    if (place >= this.start) this.code.byte(Opcode.localGet).unsigned(FIRST_VALUE_LOCAL + place - this.start);
    else
      this.address()
        .simd(Simd.load)
        .byte(4)
        .unsigned(this.row[literal >> 1] * this.rowBytes);
    return this;
  }

  private store(row: number, node: number, invert: number): void {
    this.address();
    this.push(2 * node);
    if (invert) this.code.simd(Simd.not);
    this.code
      .simd(Simd.store)
      .byte(4)
      .unsigned(row * this.rowBytes);
  }

  private storeOutputs(node: number): void {
    for (const output of this.outputsOf.get(node) ?? []) {
      this.store(1 + this.logic.inputCount + output, node, this.held(this.logic.outputs[output]) & 1);
    }
  }

  private releaseOperands(node: number, place: number): void {
    for (let i = 1; i < 4; i++) {
      const operand = this.logic.nodes[4 * node + i] >> 1;
      if (this.lastRead[operand] !== place || this.place[operand] < 0 || this.place[operand] >= this.start)
        continue;
      this.freeRows.push(this.row[operand]);
      this.lastRead[operand] = -1;
    }
  }

  private address(): Bytes {
    return this.code.byte(Opcode.localGet).byte(OFFSET_LOCAL);
  }
}
