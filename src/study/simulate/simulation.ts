import { arrivalTimes } from '../../analysis/timing/arrivals.ts';
import { cellDelays } from '../../analysis/timing/cell-delays.ts';
import { beginVcd } from '../../formats/activity/write-vcd.ts';
import type { Library, MappedNetlist } from '../../library/library.ts';
import type { Netlist } from '../../netlist/netlist.ts';
import { describeLoop, levelise } from '../../netlist/order.ts';
import { compiledSimulation } from '../../sim/compiled/simulate.ts';
import type { DelayMode } from '../../sim/events/event-driven.ts';
import { TimedRun } from '../../sim/events/timed-run.ts';
import type { Values } from '../../spec/spec.ts';
import { InputError, type Warn } from '../../support/errors.ts';
import { sum } from '../../support/lists.ts';
import type { Output } from '../../support/output.ts';

export type Batches = Iterable<Values[] | 'reset'> | AsyncIterable<Values[]>;

/** Gets each batch of vectors, with the outputs for them. */
export type TakeRows = (inputs: readonly Values[], outputs: readonly Values[]) => Promise<void> | void;

/** For each output bit in the order of the ports, how often it was 1. */
export interface Ones {
  readonly ones: Float64Array;
  readonly vectors: number;
}

export interface EngineChoice {
  readonly engine?: 'compiled' | 'event';
  readonly vcd?: string;
  readonly delayMode?: DelayMode;
}

export function needsEvents(netlist: Netlist, { engine, vcd, delayMode }: EngineChoice, warn: Warn): boolean {
  if (engine === 'compiled' && vcd !== undefined) {
    throw new InputError('the compiled engine writes no waveform. Drop --engine or --vcd.');
  }
  if (engine) return engine === 'event';
  const { loop } = levelise(netlist);
  if (loop.length > 0)
    warn(`combinational loop ${describeLoop(netlist, loop)}: simulating with delays, from unknown `);
  return loop.length > 0 || vcd !== undefined || delayMode !== undefined;
}

export async function runCompiled(netlist: Netlist, batches: Batches, take: TakeRows): Promise<void> {
  const simulate = compiledSimulation(netlist);
  for await (const inputs of batches) {
    if (inputs === 'reset') simulate.reset();
    else await take(inputs, simulate(inputs));
  }
}

/** Simulates with the library's delays, and writes every change to `waveform` as VCD. */
export async function runWithEvents(
  netlist: MappedNetlist,
  library: Library,
  batches: Batches,
  take: TakeRows,
  { mode, waveform }: { readonly mode?: DelayMode; readonly waveform?: Output },
): Promise<void> {
  const delays = cellDelays(netlist, library);
  const writer = waveform && beginVcd(netlist, delays.tick, waveform.write);
  const step = vectorSpacing(netlist, delays.tick);
  const run = new TimedRun(netlist, delays, { mode, step, watcher: writer?.write });
  for await (const inputs of batches) {
    if (inputs === 'reset') {
      run.reset();
      continue;
    }
    const outputs: Values[] = [];
    try {
      for (const vector of inputs) {
        run.cycle(vector);
        outputs.push(run.outputs());
      }
    } finally {
      // The rows before an oscillation are results too.
      await take(inputs.slice(0, outputs.length), outputs);
    }
    await waveform?.breathe();
  }
  writer?.end(run.time);
}

/** In ticks: a round time above the longest path, so that vectors come evenly. */
function vectorSpacing(netlist: MappedNetlist, tick: number): number {
  const longest =
    levelise(netlist).loop.length > 0
      ? 0
      : arrivalTimes(netlist).reduce((most, time) => Math.max(most, time), 0);
  const round = 10 ** Math.ceil(Math.log10(Math.max(longest, 10 * tick)) - 1);
  return Math.max(1, Math.round(((Math.floor(longest / round) + 1) * round) / tick));
}

/** Counts the ones in the rows that `run` gives. */
export async function onesOfRows(netlist: Netlist, run: (take: TakeRows) => Promise<void>): Promise<Ones> {
  const ones = new Float64Array(sum(netlist.outputs.map(({ nets }) => nets.length)));
  let vectors = 0;
  await run((_, outputs) => {
    for (const row of outputs) {
      let first = 0;
      for (const { name, nets } of netlist.outputs) {
        const digits = row[name]?.toString(2) ?? '';
        for (let bit = 0; bit < digits.length; bit++)
          if (digits[digits.length - 1 - bit] === '1') ones[first + bit]++;
        first += nets.length;
      }
    }
    vectors += outputs.length;
  });
  return { ones, vectors };
}
