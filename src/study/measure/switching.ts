import { analysePower, MOST_SAMPLES, type Power, type Sample, sampleOf } from '../../analysis/power/power.ts';
import { timedNetlist } from '../../analysis/timing/cell-delays.ts';
import type { TimingOptions } from '../../analysis/timing/timing.ts';
import type { Library, MappedNetlist } from '../../library/library.ts';
import { hasLoop } from '../../netlist/loops/loops.ts';
import type { Activity, Counter, Settling } from '../../sim/activity.ts';
import type { DelayMode } from '../../sim/events/event-driven.ts';
import { BLOCK_LANES } from '../../sim/kernel/routines.ts';
import { LoopCounter } from '../../sim/loop-counter.ts';
import { randomActivity } from '../../sim/random-activity.ts';
import { cornerOperations } from '../../sim/stimulus/corners.ts';
import { protocolOf } from '../../sim/stimulus/random-blocks.ts';
import { inBatches, randomOperations, vectorsOf } from '../../sim/stimulus/stimulus.ts';
import { counterFor } from '../../sim/timed/wave-counter.ts';
import type { Domain, Values } from '../../spec/spec.ts';
import { InputError, type Progress } from '../../support/errors.ts';

export interface SwitchingOptions extends TimingOptions {
  /** How many random operations to simulate. Default: 1000, or fewer for a large netlist. */
  readonly operations?: number;
  /** In how many batches, whose means give the margin. Each costs a pass over the netlist. Default and most: 20. */
  readonly batches?: number;
  /** The user's vectors, in place of random ones. */
  readonly vectors?: AsyncIterable<readonly Values[]>;
  readonly delayMode?: DelayMode;
  readonly seed?: number;
  readonly threads?: number;
  readonly progress?: Progress;
}

/** A default run evaluates about this many cells times cycles. */
const DEFAULT_WORK = 2e6;
const DEFAULT_CYCLES = 1e5;

function defaultOperations(netlist: MappedNetlist, { interval = 1 }: Domain): number {
  const affordable = DEFAULT_WORK / (netlist.cellCount * interval);
  return (
    [1000, 400, 100].find((count) => count <= affordable) ??
    Math.max(2, Math.min(MOST_SAMPLES, Math.floor(DEFAULT_CYCLES / interval)))
  );
}

/** Simulates with the library's delays, for the power and the slowest settling. */
export async function simulateSwitching(
  netlist: MappedNetlist,
  library: Library,
  domain: Domain,
  options: SwitchingOptions = {},
): Promise<{ power: Power; slowest?: Settling; activity: Activity }> {
  const { interval = 1 } = domain;
  const { vectors, delayMode: mode, seed = 1, batches = MOST_SAMPLES } = options;
  const { netlist: wired, delays } = timedNetlist(netlist, library, options);
  const running: Sample[] = [];
  const operations = options.operations ?? defaultOperations(netlist, domain);
  const effort = { operations, batch: Math.ceil(operations / batches) };
  const onBatch = (total: Activity): void => {
    running.push(sampleOf(netlist, total, interval));
  };
  let activity: Activity;
  if (vectors) activity = await activityOf(anyCounter(wired, delays, mode, BLOCK_LANES), vectors);
  else if (hasLoop(netlist)) {
    const batches = inBatches(
      vectorsOf(domain, randomOperations(domain, operations + 1, seed)),
      Math.ceil((operations + 1) / MOST_SAMPLES) * interval,
    );
    activity = new LoopCounter(netlist, delays, mode).inBatches(batches, onBatch);
  } else {
    const given = { netlist: wired, delays, mode, protocol: protocolOf(domain), seed };
    activity = await randomActivity(given, effort, onBatch, options);
  }
  return {
    power: analysePower(netlist, library, activity, { ...options, interval, running }),
    slowest: activity.slowest,
    activity,
  };
}

const anyCounter: typeof counterFor = (netlist, delays, mode, cycles) =>
  hasLoop(netlist) ? new LoopCounter(netlist, delays, mode) : counterFor(netlist, delays, mode, cycles);

async function activityOf(counter: Counter, batches: AsyncIterable<readonly Values[]>): Promise<Activity> {
  for await (const batch of batches) counter.add(batch);
  const activity = counter.take();
  if (activity.cycles > 0 || activity.oscillations) return activity;
  throw new InputError('power comes from changes, so it needs two vectors or more. Add rows.');
}

/** The slowest settling among corner cases. They start long carry chains, which random inputs seldom do. */
export function slowestOnCorners(
  netlist: MappedNetlist,
  library: Library,
  domain: Domain,
  options: SwitchingOptions = {},
): Settling | undefined {
  const corners = cornerOperations(domain).slice(0, defaultOperations(netlist, domain) / 4);
  const timed = timedNetlist(netlist, library, options);
  const counter = anyCounter(timed.netlist, timed.delays, options.delayMode);
  return counter.add(vectorsOf(domain, corners)).take().slowest;
}
