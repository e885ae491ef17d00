import type { Logic } from '../../netlist/logic/logic.ts';
import type { PortShape } from '../../spec/spec.ts';
import { compile, depthFirstOrder } from './compile.ts';
import { interpreter, programOf } from './interpret.ts';
import { BLOCK_LANES, GENERATOR_BYTES, type Routines, routinesOn } from './routines.ts';
import type { Rows } from './transpose.ts';
import { instantiate, memoryOf, WORD_BYTES, WORD_LANES } from './wasm.ts';

/** Logic is interpreted at first. After this many runs, that has cost about as much as compiling it does. */
export const INTERPRETED_RUNS = 1024;

/** Logic with its memory: a row for each input and output, and in it a lane for each vector. */
export class RowTable {
  readonly lanes: number;
  readonly inputs: Rows;
  readonly outputs: Rows;
  private readonly memory: WebAssembly.Memory;
  private readonly compiled: () => (bytes: number) => void;
  private kernel: (bytes: number) => void;
  private runs = 0;
  private loaded?: Routines;
  private spare: number;

  constructor(logic: Logic, lanes: number = BLOCK_LANES) {
    const rowBytes = Math.ceil(lanes / WORD_LANES) * WORD_BYTES;
    const order = depthFirstOrder(logic);
    const program = programOf(logic, order, rowBytes);
    const programAt = program.rowCount * rowBytes;
    this.lanes = 8 * rowBytes;
    this.spare = programAt + WORD_BYTES * Math.ceil(program.instructions.byteLength / WORD_BYTES);
    this.memory = memoryOf(this.spare + GENERATOR_BYTES + 8 * (logic.inputCount + logic.outputs.length));
    this.kernel = interpreter(program, rowBytes, this.memory, programAt);
    this.compiled = () =>
      instantiate<{ run(bytes: number): void }>(compile(logic, order, rowBytes), this.memory).run;
    const stride = rowBytes / 4;
    this.inputs = {
      memory: new Int32Array(this.memory.buffer),
      start: stride,
      stride,
      width: logic.inputCount,
    };
    this.outputs = someRows(this.inputs, logic.inputCount, logic.outputs.length);
  }

  get routines(): Routines {
    this.loaded ??= routinesOn(this.memory);
    return this.loaded;
  }

  /** Computes the outputs of at least the first `count` lanes. */
  run(count: number = this.lanes): void {
    if (this.runs++ === INTERPRETED_RUNS) this.kernel = this.compiled();
    this.kernel(Math.ceil(count / WORD_LANES) * WORD_BYTES);
  }

  /** The address of some unused memory. There is room for a generator, and 8 bytes for each input and output. */
  reserve(bytes: number): number {
    const address = this.spare;
    this.spare += 8 * Math.ceil(bytes / 8);
    return address;
  }
}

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

/** Counts the ones in some rows of a table with a block of lanes. */
export class OnesCounter {
  /** For each row. */
  readonly totals: Float64Array;

  constructor(
    private readonly table: RowTable,
    private readonly rows: Rows,
  ) {
    this.totals = new Float64Array(rows.memory.buffer, table.reserve(8 * rows.width), rows.width);
  }

  /** Adds the first `count` lanes, and clears the others. */
  add(count: number): void {
    const { memory, start, stride, width } = this.rows;
    for (let row = 0; count < BLOCK_LANES && row < width; row++) {
      const last = start + row * stride + (count >> 5);
      memory[last] &= ~(-1 << (count & 31));
      memory.fill(0, last + 1, start + (row + 1) * stride);
    }
    if (width > 0) this.table.routines.count(startOf(this.rows), endOf(this.rows), this.totals.byteOffset);
  }
}
