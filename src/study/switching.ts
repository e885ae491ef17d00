import { cellDelays } from '../analysis/cell-delays.ts';
import { analysePower, MOST_SAMPLES, type Power, type Sample, sampleOf } from '../analysis/power.ts';
import type { TimingOptions } from '../analysis/timing.ts';
import type { Domain, Values } from '../circuit/spec.ts';
import type { Library, MappedNetlist } from '../library/library.ts';
import { ActivityCounter, type Settling } from '../sim/activity.ts';
import { cornerOperations } from '../sim/corners.ts';
import type { DelayMode } from '../sim/event-driven.ts';
import { inBatches, randomOperations, vectorsOf } from '../sim/stimulus.ts';
import { InputError, type Progress } from '../support/errors.ts';

export interface SwitchingOptions extends TimingOptions {
  /** How many random operations to simulate. Default: 1000, or fewer for a large netlist. */
  readonly operations?: number;
  /** The user's vectors, in place of random ones. */
  readonly vectors?: AsyncIterable<readonly Values[]>;
  readonly delayMode?: DelayMode;
  readonly seed?: number;
  readonly progress?: Progress;
}

/** A default run evaluates about this many cells times cycles. */
const DEFAULT_WORK = 2e6;

function defaultOperations(netlist: MappedNetlist, { interval = 1 }: Domain): number {
  const affordable = DEFAULT_WORK / (netlist.cellCount * interval);
  return [1000, 400, 100].find((count) => count <= affordable) ?? MOST_SAMPLES;
}

/** Simulates with the library's delays, for the power and the slowest settling. */
export async function simulateSwitching(
  netlist: MappedNetlist,
  library: Library,
  domain: Domain,
  options: SwitchingOptions = {},
): Promise<{ power: Power; slowest?: Settling }> {
  const { interval = 1 } = domain;
  const counter = new ActivityCounter(netlist, cellDelays(netlist, library, options), options.delayMode);
  const running: Sample[] = [];
  if (options.vectors) {
    for await (const batch of options.vectors) counter.add(batch);
    if (counter.cycles === 0)
      throw new InputError('power comes from changes, so it needs two vectors or more. Add rows.');
  } else {
    const count = options.operations ?? defaultOperations(netlist, domain);
    const operations = randomOperations(domain, count + 1, options.seed ?? 1);
    counter.add(vectorsOf(domain, [operations.next().value])).restart();
    for (const batch of inBatches(operations, Math.ceil(count / MOST_SAMPLES))) {
      running.push(sampleOf(netlist, counter.add(vectorsOf(domain, batch)), interval));
      options.progress?.('simulating', counter.cycles / interval, count);
    }
  }
  return {
    power: analysePower(netlist, library, counter, { ...options, interval, running }),
    slowest: counter.slowest,
  };
}

/** The slowest settling among corner cases. They start long carry chains, which random inputs seldom do. */
export function slowestOnCorners(
  netlist: MappedNetlist,
  library: Library,
  domain: Domain,
  options: SwitchingOptions = {},
): Settling | undefined {
  const corners = cornerOperations(domain).slice(0, defaultOperations(netlist, domain) / 4);
  return new ActivityCounter(netlist, cellDelays(netlist, library, options), options.delayMode).add(
    vectorsOf(domain, corners),
  ).slowest;
}
