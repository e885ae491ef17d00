import { loopFree } from '../../netlist/loops/stable-states.ts';
import { type Netlist, type Port, storageCells } from '../../netlist/netlist.ts';
import { type Net, ONE } from '../../netlist/words.ts';
import { CompiledSimulator } from '../../sim/compiled/compiled.ts';
import { someRows } from '../../sim/kernel/row-table.ts';
import {
  clearRows,
  copyRows,
  emptyRows,
  type Rows,
  readValue,
  readValues,
  writeValues,
} from '../../sim/kernel/transpose.ts';
import { times } from '../../support/lists.ts';
import { Random } from '../../support/random.ts';

/** Some bits of the inputs, with a value for each probe. */
export type Drive = readonly [word: Port, values: readonly bigint[]];

/** The inputs that keep one value, and the cycles for which the others are held before the outputs are read. */
export interface Setting {
  readonly tied: ReadonlyMap<Net, Net>;
  readonly cycles: number;
  /** This pin is 1 in the first cycle alone. */
  readonly start?: Port;
  /** With `start`: the idle cycles that the design needs between a result and the next pulse. */
  readonly pause?: number;
  /** So many more are run, since the design takes no operation in them. */
  readonly warmUp?: number;
}

const LANES = 1024;
/** An input's effect is followed for at most so many cycles. */
const HORIZON = 300;
const RESPONSE_PROBES = 64;

/** A value in which each length is as likely as any other. */
export const anyLength = (random: Random, width: number): bigint => random.bits(random.index(width + 1));

/** A netlist on the bench. Any bits of its ports can be driven and read as words; other inputs are 0. */
export class Rig {
  readonly isClocked: boolean;
  private readonly simulator: CompiledSimulator;
  private readonly rowOf: Record<'inputs' | 'outputs', Map<Net, number>>;

  constructor(readonly netlist: Netlist) {
    const rowsOf = (ports: readonly Port[]) =>
      new Map(ports.flatMap(({ nets }) => nets).map((net, i) => [net, i]));
    this.isClocked = storageCells(netlist).length > 0;
    this.simulator = new CompiledSimulator(loopFree(netlist), LANES);
    this.rowOf = { inputs: rowsOf(netlist.inputs), outputs: rowsOf(netlist.outputs) };
  }

  /** For each of `outputs`, its value in each probe. Every probe starts from reset. */
  probe(
    { tied, cycles, start, warmUp = 0 }: Setting,
    drives: readonly Drive[],
    outputs: readonly Port[],
  ): bigint[][] {
    const results = outputs.map((): bigint[] => []);
    const total = drives[0]?.[1].length ?? 1;
    for (let first = 0; first < total; first += LANES) {
      const count = Math.min(LANES, total - first);
      this.simulator.reset();
      this.drive(
        tied,
        drives.map(([word, values]) => [word, values.slice(first, first + count)]),
      );
      for (let cycle = 0; cycle <= warmUp + cycles; cycle++) {
        if (start) this.hold(start.nets[0], cycle === 0);
        this.simulator.settle(count);
        this.simulator.clock();
      }
      for (const [i, word] of outputs.entries()) results[i].push(...this.read(word, count));
    }
    return results;
  }

  /**
   * For each output that a change of the `data` in one cycle reaches, how many cycles later it last does so.
   * That is infinite if the output keeps a trace of the change.
   */
  responses(tied: Setting['tied'], data: readonly Port[], warmUp: number): Map<Port, number> {
    const { simulator } = this;
    const random = new Random(0);
    const draw = ({ nets }: Port): bigint[] => times(RESPONSE_PROBES, () => anyLength(random, nets.length));
    const steady = data.map(draw);
    const horizon = Math.min(HORIZON, 2 * simulator.stored.width + 4);
    const last = new Map<Port, number>();
    this.idle(tied, warmUp);
    for (let cycle = 0; cycle <= horizon; cycle++) {
      if (cycle < 2)
        this.drive(
          tied,
          data.map((word, i) => [word, [...steady[i], ...(cycle === 0 ? draw(word) : steady[i])]]),
        );
      simulator.settle(2 * RESPONSE_PROBES);
      for (const port of this.netlist.outputs)
        if (halvesDiffer(simulator.outputs.get(port.name) as Rows)) last.set(port, cycle);
      simulator.clock();
      if (!halvesDiffer(simulator.stored)) return last;
    }
    return new Map([...last].map(([port, cycle]) => [port, 4 * cycle > 3 * horizon ? Infinity : cycle]));
  }

  /** Runs from reset with all data at 0, for some cycles or until the state rests. Gives the cycles that it ran. */
  idle(tied: Setting['tied'], most: number): number {
    const { simulator } = this;
    simulator.reset();
    this.drive(tied, []);
    for (let cycle = 0; cycle < most; cycle++) {
      simulator.settle(2 * RESPONSE_PROBES);
      if (readValue(simulator.stored, 0) === readValue(simulator.next, 0)) return cycle;
      simulator.clock();
    }
    return most;
  }

  /** The first cycle after reset in which a one-bit output is 1, if one of the next `cycles` is. */
  firstHigh({ tied, cycles }: Setting, output: Port): number | undefined {
    this.simulator.reset();
    this.drive(tied, []);
    for (let cycle = 0; cycle <= cycles; cycle++) {
      this.simulator.settle(1);
      if (this.read(output, 1)[0] === 1n) return cycle;
      this.simulator.clock();
    }
    return undefined;
  }

  /**
   * The cycles from a pulse on `start` until a flag rises, if those are the same whatever the data are.
   * With `again`, there is a second pulse in that cycle, and they count from it.
   */
  risesAfter(
    { tied, cycles, start }: Setting & { start: Port },
    data: readonly Port[],
    flag: Port,
    again = 0,
  ): number | undefined {
    const random = new Random(0);
    this.simulator.reset();
    this.drive(
      tied,
      data.map((word) => [word, times(RESPONSE_PROBES, () => anyLength(random, word.nets.length))]),
    );
    for (let cycle = 0, wasLow = false; cycle <= again + cycles; cycle++) {
      this.hold(start.nets[0], cycle === 0 || cycle === again);
      this.simulator.settle(RESPONSE_PROBES);
      const levels = new Set(this.read(flag, RESPONSE_PROBES));
      if (levels.size > 1) return undefined;
      if (levels.has(1n) && wasLow && cycle > again) return cycle - again;
      wasLow = levels.has(0n);
      this.simulator.clock();
    }
    return undefined;
  }

  private hold(net: Net, isHigh: boolean): void {
    const { memory, start, stride } = this.row('inputs', net);
    memory.fill(isHigh ? -1 : 0, start, start + stride);
  }

  private row(side: 'inputs' | 'outputs', net: Net): Rows {
    return someRows(this.simulator.table[side], this.rowOf[side].get(net) as number, 1);
  }

  private drive(tied: Setting['tied'], drives: readonly Drive[]): void {
    const { table, stored } = this.simulator;
    clearRows(someRows(table.inputs, 0, table.inputs.width - stored.width));
    for (const [net, value] of tied) this.hold(net, value === ONE);
    for (const [{ nets }, values] of drives) {
      const rows = emptyRows(nets.length, table.lanes);
      writeValues(rows, values);
      for (const [bit, net] of nets.entries()) copyRows(this.row('inputs', net), someRows(rows, bit, 1));
    }
  }

  private read({ nets }: Port, count: number): bigint[] {
    const rows = emptyRows(nets.length, this.simulator.lanes);
    for (const [bit, net] of nets.entries()) copyRows(someRows(rows, bit, 1), this.row('outputs', net));
    return readValues(rows, count);
  }
}

/** Whether any of the first `RESPONSE_PROBES` lanes differs from its twin among the next as many. */
function halvesDiffer({ memory, start, stride, width }: Rows): boolean {
  const words = RESPONSE_PROBES / 32;
  for (let at = start; at < start + width * stride; at += stride)
    for (let word = 0; word < words; word++) if (memory[at + word] !== memory[at + words + word]) return true;
  return false;
}
