import { flatten } from '../netlist/flatten.ts';
import { type Netlist, type Port, storageCells } from '../netlist/netlist.ts';
import { compile, WORD_BYTES } from './compile.ts';
import { type Rows, readValues, writeValues } from './transpose.ts';
import { PAGE_BYTES } from './wasm.ts';

const LANES_PER_WORD = 8 * WORD_BYTES;

/** The functional engine: many independent copies of a netlist, one to a lane, with no delays and no X. */
export class CompiledSimulator {
  readonly lanes: number;
  private readonly memory: Int32Array;
  private readonly run: (bytes: number) => void;
  private readonly inputs: Map<string, Rows>;
  private readonly outputs: Map<string, Rows>;
  /** Where in memory the stored bits and their next values begin, and how long each is. */
  private readonly state: { readonly now: number; readonly next: number; readonly length: number };

  constructor(netlist: Netlist, lanes = 1024) {
    const words = Math.ceil(lanes / LANES_PER_WORD);
    const stride = (words * WORD_BYTES) / 4;
    const { module, rowCount } = compile(flatten(netlist), 4 * stride);
    const memory = new WebAssembly.Memory({ initial: Math.ceil((4 * stride * rowCount) / PAGE_BYTES) });
    this.lanes = words * LANES_PER_WORD;
    this.memory = new Int32Array(memory.buffer);
    this.run = new WebAssembly.Instance(module, { env: { memory } }).exports.run as (bytes: number) => void;

    let start = stride;
    const lay = (ports: readonly Port[]): Map<string, Rows> =>
      new Map(
        ports.map(({ name, nets }) => {
          const rows = { memory: this.memory, start, stride, width: nets.length };
          start += nets.length * stride;
          return [name, rows];
        }),
      );
    const length = storageCells(netlist).length * stride;
    this.inputs = lay(netlist.inputs);
    const now = start;
    start += length;
    this.outputs = lay(netlist.outputs);
    this.state = { now, next: start, length };
  }

  /** Sets an input port: one value for each lane, from the first. */
  set(port: string, values: readonly bigint[]): void {
    writeValues(this.inputs.get(port) as Rows, values);
  }

  /** Computes the outputs of the first `count` lanes from the inputs and the stored bits. */
  settle(count: number = this.lanes): void {
    this.run(Math.ceil(count / LANES_PER_WORD) * WORD_BYTES);
  }

  get(port: string, count: number): bigint[] {
    return readValues(this.outputs.get(port) as Rows, count);
  }

  /** A rising edge: stores what the last `settle` found on the flip-flops' data inputs. */
  clock(): void {
    const { now, next, length } = this.state;
    this.memory.copyWithin(now, next, next + length);
  }

  /** Clears every flip-flop. */
  reset(): void {
    this.memory.fill(0, this.state.now, this.state.now + this.state.length);
  }
}
