import { checkSimulable } from '../../netlist/clocks.ts';
import { UNKNOWN } from '../../netlist/logic/evaluate.ts';
import type { Netlist } from '../../netlist/netlist.ts';
import type { Values } from '../../spec/spec.ts';
import type { Delays } from '../delays.ts';
import { type ClockTree, clockTreeOf } from './clock-tree.ts';
import { type EventOptions, EventSimulator, OscillationError } from './event-driven.ts';

/** So many bits of a port are gathered in a small integer. */
const PIECE_BITS = 30;

export interface TimedRunOptions extends EventOptions {
  /** Vectors and clock edges come at multiples of this many ticks, once the circuit is quiet. Default 1. */
  readonly step?: number;
}

/**
 * Applies vectors to the event-driven engine, one to a clock cycle. Inputs change with the rising edge, or where
 * latches, clock gates or falling edges could see that, once the clock has fallen again.
 */
export class TimedRun {
  readonly simulator: EventSimulator;
  /** When the next stimulus would come, in ticks. */
  time = 0;
  private readonly tree?: ClockTree;
  private readonly step: number;
  private vectors = 0;
  /** The first cycle after a reset has no edge before it. */
  private firstLevel = 0;

  constructor(
    private readonly netlist: Netlist,
    delays: Delays,
    options: TimedRunOptions = {},
  ) {
    checkSimulable(netlist);
    this.tree = clockTreeOf(netlist, delays);
    this.simulator = new EventSimulator(netlist, delays, options, this.tree?.inputTime);
    this.step = options.step ?? 1;
  }

  /** Runs one cycle, and returns the ticks that outputs and register inputs took to settle. A missing port is X. */
  cycle(inputs: Values): number {
    this.vectors++;
    try {
      return this.runCycle(inputs);
    } catch (error) {
      if (!(error instanceof OscillationError)) throw error;
      const values = this.netlist.inputs.slice(0, 12).map(({ name }) => `${name}=${inputs[name] ?? 'x'}`);
      const mend = 'Break the loop, or change its inputs one at a time.';
      throw new OscillationError(
        `the circuit oscillates after vector ${this.vectors} (${values.join(', ')}): ${error.message}. ${mend}`,
      );
    }
  }

  private runCycle(inputs: Values): number {
    const { tree, firstLevel } = this;
    this.firstLevel = 1;
    if (!tree) {
      const onEdges = firstLevel ? Math.max(this.settle(1), this.settle(0)) : 0;
      return Math.max(onEdges, this.settle(0, inputs));
    }
    const settling = this.settle(firstLevel, inputs, tree.inputTime);
    if (tree.nets.size > 0) this.settle(0);
    return settling;
  }

  /** Clears the flip-flops for the next cycle. */
  reset(): void {
    this.simulator.reset();
    this.firstLevel = 0;
  }

  /** The output ports. One with an unknown bit is left out. */
  outputs(): Values {
    const { values } = this.simulator;
    const known: [string, bigint][] = [];
    for (const { name, nets } of this.netlist.outputs) {
      let [value, piece, seen] = [0n, 0, 0];
      for (let bit = nets.length - 1; bit >= 0; bit--) {
        piece = (piece << 1) | values[nets[bit]];
        seen |= values[nets[bit]];
        if (bit % PIECE_BITS !== 0) continue;
        value = (value << BigInt(PIECE_BITS)) | BigInt(piece);
        piece = 0;
      }
      if (seen < UNKNOWN) known.push([name, value]);
    }
    return Object.fromEntries(known);
  }

  private settle(clockLevel: number, inputs?: Values, inputTime = 0): number {
    const { simulator, netlist, step } = this;
    for (const { nets } of netlist.clocks) for (const net of nets) simulator.drive(net, clockLevel);
    for (const { name, nets } of inputs ? netlist.inputs : []) {
      const digits = inputs?.[name]?.toString(2);
      for (let bit = 0; bit < nets.length; bit++) {
        const value =
          digits === undefined
            ? UNKNOWN
            : Number(bit < digits.length && digits[digits.length - 1 - bit] === '1');
        simulator.drive(nets[bit], value, inputTime);
      }
    }
    const { elapsed, settling } = simulator.settle(this.time);
    this.time += step * (Math.floor(elapsed / step) + 1);
    return settling;
  }
}
