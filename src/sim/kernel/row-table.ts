import { type Logic, nodeCount } from '../../netlist/logic/logic.ts';
import type { PortShape } from '../../spec/spec.ts';
import { Random } from '../../support/random.ts';
import { type Code, call, type Routine, routine, type Value } from './code.ts';
import { interpreterFor, programOf } from './interpret.ts';
import { Kernel } from './kernel.ts';
import { inLines, memoryOf, vectorBytesFor, WORD_BYTES, WORD_LANES } from './memory.ts';
import { depthFirstOrder } from './order.ts';
import { partsOf, planOf } from './plan.ts';
import { BLOCK_BYTES, BLOCK_LANES, copy } from './routines.ts';
import type { Rows } from './transpose.ts';

/** Work on a table that includes its logic. */
export interface Work {
  /** How many of the last outputs replace the last inputs in each pass. Their own rows then hold nothing of use. */
  readonly fed?: number;
  /** It gets the code of a pass over the first bytes of the rows, and the widest vectors that it may use. */
  write(pass: (bytes: Value) => Code, vectorBytes: number): Routine;
  /** The arguments for a short run on all lanes. */
  trial(): readonly number[];
}

/** Rows that a plan may need beyond those of the interpreter. Memory that is never touched costs nothing. */
const SPARE_ROWS = 1024;

/** Logic with its memory: a row for each input and output, and in it a lane for each vector. */
export class RowTable {
  readonly lanes: number;
  readonly inputs: Rows;
  readonly outputs: Rows;
  readonly memory: WebAssembly.Memory;
  private readonly rowCount: number;
  /** Where the interpreter's program begins and ends. What `reserve` hands out follows. */
  private readonly program: readonly [start: number, end: number];
  private spare: number;
  private plain?: Kernel;

  constructor(
    private readonly logic: Logic,
    lanes: number = BLOCK_LANES,
  ) {
    const rowBytes = Math.ceil(lanes / WORD_LANES) * WORD_BYTES;
    const { instructions, rowCount } = programOf(logic, depthFirstOrder(logic), rowBytes);
    const ports = logic.inputCount + logic.outputs.length;
    this.lanes = 8 * rowBytes;
    this.rowCount = 2 * rowCount + SPARE_ROWS;
    this.program = [this.rowCount * rowBytes, this.rowCount * rowBytes + instructions.byteLength];
    this.spare = inLines(this.program[1]);
    this.memory = memoryOf(this.spare + 32 * ports + 32 * BLOCK_BYTES);
    const memory = new Int32Array(this.memory.buffer);
    memory.set(instructions, this.program[0] / 4);
    this.inputs = { memory, start: rowBytes / 4, stride: rowBytes / 4, width: logic.inputCount };
    this.outputs = someRows(this.inputs, logic.inputCount, logic.outputs.length);
  }

  /** Computes the outputs of at least the first `count` lanes. */
  run(count: number = this.lanes): void {
    this.plain ??= this.passes();
    this.plain.run(bytesFor(count));
  }

  /** A kernel that makes one pass over the bytes that it is given. */
  passes(fed = 0): Kernel {
    const write: Work['write'] = (pass) => routine({ parameters: 1 }, (_, bytes) => pass(bytes));
    return this.kernelOf({ fed, write, trial: () => [bytesFor(this.lanes)] });
  }

  /** The logic is interpreted at first, and later compiled. */
  kernelOf({ fed = 0, write, trial }: Work): Kernel {
    const { logic, memory, inputs, outputs } = this;
    const rowBytes = bytesFor(this.lanes);
    const [next, stored] = [someRows(outputs, outputs.width - fed), someRows(inputs, inputs.width - fed)];
    const interpreted = [
      call(interpreterFor(rowBytes), this.program),
      fed > 0 ? call(copy(), [startOf(next), endOf(next), startOf(stored)]) : [],
    ];
    const fastest = (widest: number): Routine | undefined => {
      const plan = planOf(logic, rowBytes, vectorBytesFor(rowBytes, widest), fed);
      if (plan.rowCount > this.rowCount) return undefined;
      const parts = partsOf(plan);
      return write((bytes) => parts.map((part) => call(part, [bytes])), widest);
    };
    return new Kernel({
      memory,
      first: write(() => interpreted, WORD_BYTES),
      fastest,
      size: nodeCount(logic),
      trial: (run) => this.tryOut(() => run(...trial()), startOf(next)),
    });
  }

  /** The address of some unused memory. There is room for 32 bytes for each input and output, and a few rows. */
  reserve(bytes: number): number {
    const address = bytes >= BLOCK_BYTES / 2 ? inLines(this.spare) : this.spare;
    this.spare = address + 8 * Math.ceil(bytes / 8);
    if (this.spare > this.inputs.memory.byteLength) throw new RangeError('a table has no more room');
    return address;
  }

  /**
   * What a run leaves in the rows up to an address and in reserved memory: from the inputs as they are, and from random
   * ones, since a first batch may leave most of the logic still.
   */
  private tryOut(run: () => number, end: number): unknown[] {
    const { memory, start, stride, width } = this.inputs;
    const places = [
      memory.subarray(0, endOf(this.outputs) / 4),
      memory.subarray(this.program[1] / 4, this.spare / 4),
    ];
    const saved = places.map((place) => place.slice());
    return [false, true].map((isRandom) => {
      const random = new Random(0);
      for (let at = start; isRandom && at < start + stride * width; at++) memory[at] = random.word();
      const results = [run(), memory.slice(0, end / 4), places[1].slice()];
      for (const [i, place] of places.entries()) place.set(saved[i]);
      return results;
    });
  }
}

/** The bytes of a row that hold some lanes. */
export const bytesFor = (lanes: number): number => Math.ceil(lanes / WORD_LANES) * WORD_BYTES;

export function someRows(rows: Rows, first: number, width: number = rows.width - first): Rows {
  return { ...rows, start: rows.start + first * rows.stride, width };
}

/** The rows of some ports that lie one after another. */
export function rowsByPort(rows: Rows, ports: readonly PortShape[]): Map<string, Rows> {
  let next = 0;
  return new Map(
    ports.map(({ name, width }) => {
      next += width;
      return [name, someRows(rows, next - width, width)];
    }),
  );
}

export const startOf = ({ start }: Rows): number => 4 * start;
export const endOf = ({ start, stride, width }: Rows): number => 4 * (start + stride * width);
