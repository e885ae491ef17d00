import { setImmediate } from 'node:timers/promises';
import { type Design, shapesOf } from '../load/design.ts';
import { mapOnto } from '../mapping/mapping.ts';
import { severalClocks } from '../netlist/clocks.ts';
import { count } from '../report/figures.ts';
import { countOnes, planRuns, type RandomRuns, vectorsOfRuns } from '../sim/compiled/random-run.ts';
import type { PortShape } from '../spec/spec.ts';
import {
  cyclesInFile,
  cyclesOfList,
  cyclesOfSettings,
  type GivenVector,
  type Reading,
} from '../study/simulate/given-vectors.ts';
import {
  type Batches,
  needsEvents,
  type Ones,
  onesOfRows,
  runCompiled,
  runWithEvents,
  type TakeRows,
} from '../study/simulate/simulation.ts';
import { checkOutput, type Output } from '../support/output.ts';
import { type Host, runningOf } from './host.ts';
import { openDesign, sourcesOf } from './open.ts';
import { atMostOne, type SettingsOf } from './options/kinds.ts';
import type { simulateOptions, stimulusOptions } from './options/simulate.ts';

export type SimulateSettings = SettingsOf<typeof simulateOptions & typeof stimulusOptions> & {
  /** A script's vectors. */
  readonly list?: Iterable<GivenVector>;
};

/** A simulation that is ready to run, once. Its rows are handed on as they come, so there may be any number. */
export interface Simulation {
  readonly design: string;
  readonly inputs: readonly PortShape[];
  readonly outputs: readonly PortShape[];
  run(take: TakeRows): Promise<void>;
  countOnes(): Promise<Ones>;
}

export async function prepareSimulation(
  text: string,
  settings: SimulateSettings,
  host: Host,
): Promise<Simulation> {
  const { vcd, random, delayMode: mode } = settings;
  atMostOne(settings, 'set', 'vectors', 'random');
  checkOutput(vcd, sourcesOf([text], settings));
  const { design, library } = await openDesign(text, settings, host);
  const clocks = severalClocks(design.netlist);
  if (clocks) host.warn(clocks);
  const isTimed = needsEvents(design.netlist, settings, host.warn);
  const plan = random === undefined ? undefined : randomRuns(design, random, settings.seed ?? 1, host);
  const batches = plan
    ? vectorsOfRuns(plan)
    : givenVectors(design, settings, { warn: host.warn, allowUnknown: isTimed });
  const withoutDelays = () => (settings.library ? mapOnto(library, design.netlist) : design.netlist);

  const run = (take: TakeRows): Promise<void> => {
    if (!isTimed) return runCompiled(withoutDelays(), batches, take);
    const netlist = mapOnto(library, design.netlist);
    const timed = (waveform?: Output) => runWithEvents(netlist, library, batches, take, { mode, waveform });
    return vcd === undefined ? timed() : host.writeTo(vcd, timed);
  };
  const withProgress = (take: TakeRows): TakeRows => {
    let done = 0;
    return async (inputs, outputs) => {
      await take(inputs, outputs);
      done += inputs.length;
      if (random) host.progress?.('simulating', done, random);
      await setImmediate();
    };
  };
  return {
    design: design.name,
    inputs: shapesOf(design.netlist.inputs),
    outputs: shapesOf(design.netlist.outputs),
    run,
    async countOnes() {
      if (!plan || isTimed) return onesOfRows(design.netlist, (take) => run(withProgress(take)));
      const ones = await countOnes(withoutDelays(), plan, runningOf(settings, host));
      return { ones, vectors: plan.operations * plan.protocol.cycles.length };
    },
  };
}

function randomRuns({ netlist, domain }: Design, operations: number, seed: number, host: Host): RandomRuns {
  const plan = planRuns(netlist, domain, operations, seed);
  if (plan.length > 1 && plan.runs > 1) {
    const runs = `${count(plan.runs)} runs of up to ${count(plan.length)} operations`;
    host.note(`simulating ${runs}, each from reset. For one long run, give --vectors FILE.`);
  }
  return plan;
}

function givenVectors(
  design: Design,
  { list, vectors, set = [] }: SimulateSettings,
  reading: Reading,
): Batches {
  if (list) return [cyclesOfList(design, list, reading)];
  return vectors === undefined
    ? [cyclesOfSettings(design, set, reading)]
    : cyclesInFile(design, vectors, reading);
}
