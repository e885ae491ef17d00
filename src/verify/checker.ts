import { type Netlist, storageCells } from '../netlist/netlist.ts';
import { CompiledSimulator } from '../sim/compiled/compiled.ts';
import { type Rows, spreadValue } from '../sim/kernel/transpose.ts';
import type { Spec, Values } from '../spec/spec.ts';
import { InputError } from '../support/errors.ts';
import { chunks } from '../support/lists.ts';

/** An operation on which the netlist and its spec disagree. */
export interface Mismatch {
  readonly operands: Values;
  readonly expected: Values;
  readonly actual: Values;
  /** For a clocked design: the operations since reset, and the cycle of this one in which it showed. */
  readonly earlier: readonly Values[];
  readonly cycle: number;
}

/** Fewer operations of more cycles than this follow each other, so that lanes take the place of time. */
const LONG_INTERVAL = 100;

/** Runs operations on the compiled engine and judges the outputs by the spec's `bigint` reference. */
export class Checker {
  /** The most operations that `check` takes at once. */
  readonly capacity: number;
  private readonly simulator: CompiledSimulator;
  /** Operations that follow each other in one lane, so that one can leave state behind for the next. */
  private readonly depth: number;
  private readonly idle: Values;

  constructor(
    netlist: Netlist,
    private readonly spec: Spec,
  ) {
    const clocked = storageCells(netlist).length > 0 || (spec.memory ?? 0) > 0;
    const inARow = (spec.interval ?? 1) > LONG_INTERVAL ? 2 : 8;
    this.depth = clocked ? inARow + 2 * (spec.memory ?? 0) : 1;
    this.simulator = new CompiledSimulator(netlist, clocked ? 128 : 1024);
    this.capacity = this.simulator.lanes * this.depth;
    this.idle = Object.fromEntries(spec.operands.map(({ name }) => [name, 0n]));
  }

  check(operations: readonly Values[]): Mismatch[] {
    return this.checkStreams(chunks(operations, this.depth));
  }

  /** Gives each stream a lane, from reset. None may be longer than the first. Reports an operation only once. */
  checkStreams(streams: readonly (readonly Values[])[]): Mismatch[] {
    const { simulator, spec } = this;
    const { latency = 0, interval = 1, controls = [] } = spec;
    const depth = streams[0]?.length ?? 0;
    const lastCycle = (depth - 1) * interval + (spec.trace ? interval - 1 : latency);
    const found = new Map<number, Mismatch>();
    simulator.reset();
    if (spec.warmUp) this.load(streams.map(() => this.idle));
    for (let cycle = 0; cycle < (spec.warmUp ?? 0); cycle++) {
      simulator.settle(streams.length);
      simulator.clock();
    }
    for (let cycle = 0; cycle <= lastCycle; cycle++) {
      const phase = cycle % interval;
      if (phase === 0 && cycle / interval < depth)
        this.load(streams.map((stream) => stream[cycle / interval] ?? stream[0]));
      for (const port of controls) spreadValue(simulator.inputs.get(port.name) as Rows, port.at(phase));
      simulator.settle(streams.length);
      const due = spec.trace ? Math.floor(cycle / interval) : (cycle - latency) / interval;
      if (Number.isInteger(due) && due >= 0) this.judge(streams, due, cycle - due * interval, found);
      simulator.clock();
    }
    return [...found].sort(([a], [b]) => a - b).map(([, mismatch]) => mismatch);
  }

  private load(operations: readonly Values[]): void {
    for (const { name, range, ports } of this.spec.operands) {
      const values = operations.map((operands) => operands[name]);
      for (const { name: port, modulus } of ports) {
        this.simulator.set(port, modulus >= range ? values : values.map((value) => value % modulus));
      }
    }
  }

  private judge(
    streams: readonly (readonly Values[])[],
    due: number,
    cycle: number,
    found: Map<number, Mismatch>,
  ): void {
    const { spec } = this;
    const columns = spec.outputs.map(({ name }) => this.simulator.get(name, streams.length));
    const outputsOf = (lane: number): Values =>
      Object.fromEntries(spec.outputs.map(({ name }, i) => [name, columns[i][lane]]));
    let stream: readonly Values[] = [];
    const earlier = (ago: number): Values => stream[due - ago] ?? this.idle;
    for (let lane = 0; lane < streams.length; lane++) {
      stream = streams[lane];
      const operands = stream[due];
      if (!operands) continue;
      if (spec.holds?.(operands, outputsOf(lane))) continue;
      const wanted = spec.trace ? spec.trace(operands, cycle) : spec.reference(operands, earlier, due);
      const canonical = spec.canonical?.(outputsOf(lane));
      const matches = ({ name }: { name: string }, i: number): boolean =>
        (canonical?.[name] ?? columns[i][lane]) === wanted?.[name];
      if (!spec.holds && spec.outputs.every(matches)) continue;
      const expected = spec.holds ? wanted : this.asPortValues(wanted);
      const actual = outputsOf(lane);
      const key = lane * streams[0].length + due;
      const agrees = Object.entries(expected).every(([name, value]) => (canonical ?? actual)[name] === value);
      if (found.has(key) || (agrees && !spec.holds)) continue;
      found.set(key, { operands, expected, actual, earlier: stream.slice(0, due), cycle });
    }
  }

  /** Checks what a reference returned, and turns negative values into two's complement. */
  private asPortValues(wanted: Values | undefined): Values {
    const entries = this.spec.outputs.flatMap(({ name, width }) => {
      const value: unknown = wanted?.[name];
      if (value === undefined && this.spec.trace) return [];
      if (typeof value === 'bigint')
        return [
          [name, value < 0n && -value <= 1n << BigInt(width - 1) ? BigInt.asUintN(width, value) : value],
        ];
      throw new InputError(
        `the spec's reference gave ${String(value)} for output ${name}. Return a bigint, as in { ${name}: 1n }.`,
      );
    });
    return Object.fromEntries(entries);
  }
}
