import { type Netlist, storageCells } from '../../netlist/netlist.ts';
import type { Domain, Values } from '../../spec/spec.ts';
import type { Progress } from '../../support/errors.ts';
import { sum, times } from '../../support/lists.ts';
import { runJobs } from '../../support/threads.ts';
import { BLOCK_LANES } from '../kernel/routines.ts';
import { someRows } from '../kernel/row-table.ts';
import { type Rows, readVector, readVectors, spreadValue } from '../kernel/transpose.ts';
import { portable } from '../portable.ts';
import {
  inCycles,
  type Protocol,
  protocolOf,
  randomBlocks,
  randomSource,
} from '../stimulus/random-blocks.ts';
import { BlockSeries } from './block-series.ts';
import { CompiledSimulator } from './compiled.ts';

/**
 * Random operations, cut into runs that each start from reset, so that the runs can go side by side in lanes.
 * Operation t of run r is lane r % 1024 of the block `(r >> 10) * length + t`.
 */
export interface RandomRuns {
  readonly protocol: Protocol;
  readonly seed: number;
  readonly operations: number;
  /** The operations in each run but the last, which may have fewer. 1 for a netlist that stores nothing. */
  readonly length: number;
  readonly runs: number;
}

const SHORTEST_RUN = 10_000;

export function planRuns(netlist: Netlist, domain: Domain, operations: number, seed: number): RandomRuns {
  const clocked = storageCells(netlist).length > 0;
  const length = clocked ? Math.min(operations, Math.max(SHORTEST_RUN, Math.ceil(Math.sqrt(operations)))) : 1;
  return { protocol: protocolOf(domain), seed, operations, length, runs: Math.ceil(operations / length) };
}

/** How many runs of a group of 1024 have an operation at a step. */
function lanesAt({ operations, length }: RandomRuns, group: number, step: number): number {
  return Math.min(BLOCK_LANES, Math.ceil((operations - step) / length) - group * BLOCK_LANES);
}

/** The vectors of the runs in order, in batches. `'reset'` stands between two runs of a clocked netlist. */
export function* vectorsOfRuns(plan: RandomRuns): Generator<Values[] | 'reset'> {
  const { protocol, operations, length, runs } = plan;
  const { ports, draw } = randomSource(protocol, plan.seed);
  for (let group = 0; group * BLOCK_LANES < runs; group++) {
    const lanes = lanesAt(plan, group, 0);
    if (length === 1) {
      draw(group, lanes);
      yield readVectors(ports, lanes).flatMap((held) => inCycles(protocol, held));
      continue;
    }
    for (let lane = 0; lane < lanes; lane++) {
      const run = group * BLOCK_LANES + lane;
      const steps = Math.min(length, operations - run * length);
      if (run > 0) yield 'reset';
      for (let first = 0; first < steps; first += BLOCK_LANES) {
        yield times(Math.min(BLOCK_LANES, steps - first), (i) => {
          draw(group * length + first + i, lane + 1);
          return readVector(ports, lane);
        }).flatMap((held) => inCycles(protocol, held));
      }
    }
  }
}

interface CountingSetup {
  readonly netlist: Netlist;
  readonly plan: RandomRuns;
  readonly groupsPerJob: number;
}

/** A job simulates about this many cells on a block of vectors. */
const JOB_WORK = 5e6;

/** For each output bit, how often it is 1 in the vectors of the runs. */
export async function countOnes(
  netlist: Netlist,
  plan: RandomRuns,
  { threads, progress }: { readonly threads?: number; readonly progress?: Progress } = {},
): Promise<Float64Array> {
  const groups = Math.ceil(plan.runs / BLOCK_LANES);
  const groupWork = (netlist.netCount + 100) * plan.length * plan.protocol.cycles.length;
  const groupsPerJob = Math.ceil(Math.max(JOB_WORK / groupWork, groups / 2 ** 30));
  const count = Math.ceil(groups / groupsPerJob);
  const ones = new Float64Array(sum(netlist.outputs.map(({ nets }) => nets.length)));
  await runJobs({
    task: 'count ones',
    setup: { netlist: portable(netlist), plan, groupsPerJob },
    count,
    threads: plan.protocol.accepts ? 1 : threads,
    perform: prepareCounting({ netlist, plan, groupsPerJob }),
    take(part, job) {
      for (let bit = 0; bit < ones.length; bit++) ones[bit] += part[bit];
      progress?.('simulating', job + 1, count);
    },
  });
  return ones;
}

export function prepareCounting({
  netlist,
  plan,
  groupsPerJob,
}: CountingSetup): (job: number) => Float64Array {
  const simulator = new CompiledSimulator(netlist, BLOCK_LANES);
  const { table, inputs, next } = simulator;
  const { length, runs, operations, protocol } = plan;
  const draw = randomBlocks(table, inputs, protocol, plan.seed);
  const cycles = protocol.cycles.map((controls) => Object.entries(controls));
  const isOneCycle = cycles.length === 1;
  const counted = someRows(table.outputs, 0, table.outputs.width - next.width);
  const series = new BlockSeries(
    table,
    { counted, draw: isOneCycle ? draw : undefined, fed: next.width, skipsIdle: true },
    Math.ceil(runs / BLOCK_LANES) * length * cycles.length,
  );
  const control = (cycle: number): void => {
    for (const [name, value] of cycles[cycle]) spreadValue(inputs.get(name) as Rows, value);
  };
  const runBlocks = (first: number, count: number, lanes: number): void => {
    if (lanes <= 0) return;
    if (isOneCycle) series.run(first, count, lanes);
    for (let block = first; !isOneCycle && block < first + count; block++) {
      draw(block, lanes);
      for (const cycle of cycles.keys()) {
        control(cycle);
        series.run(block, 1, lanes);
      }
    }
  };
  /** The last run may end early, and leave its lane idle. */
  const lastLength = operations - (runs - 1) * length;
  control(0);
  return (job) => {
    series.totals.fill(0);
    const end = Math.min((job + 1) * groupsPerJob, Math.ceil(runs / BLOCK_LANES));
    let group = job * groupsPerJob;
    if (next.width === 0) {
      const whole = Math.min(end, Math.floor(runs / BLOCK_LANES)) - group;
      runBlocks(group, whole, BLOCK_LANES);
      group += whole;
    }
    for (; group < end; group++) {
      simulator.reset();
      runBlocks(group * length, lastLength, lanesAt(plan, group, 0));
      runBlocks(group * length + lastLength, length - lastLength, lanesAt(plan, group, lastLength));
    }
    return series.totals.slice();
  };
}
