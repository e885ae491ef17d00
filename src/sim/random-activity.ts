import { type Netlist, storageCells } from '../netlist/netlist.ts';
import type { Progress } from '../support/errors.ts';
import { times } from '../support/lists.ts';
import { runJobs } from '../support/threads.ts';
import { type Activity, addActivities } from './activity.ts';
import type { Delays } from './delays.ts';
import type { DelayMode } from './event-driven.ts';
import { portable } from './portable.ts';
import { inCycles, type Protocol, randomSource } from './random-blocks.ts';
import { BLOCK_LANES } from './routines.ts';
import { readVector } from './transpose.ts';
import { counterFor, WaveCounter } from './waves/wave-counter.ts';

export interface RandomActivity {
  readonly netlist: Netlist;
  readonly delays: Delays;
  readonly mode?: DelayMode;
  readonly protocol: Protocol;
  readonly seed: number;
}

/** The operations from..to-1 of the random stream. */
interface Piece {
  readonly from: number;
  readonly to: number;
  readonly endsBatch: boolean;
}

interface ActivitySetup extends RandomActivity {
  readonly pieces: readonly Piece[];
  /** Whether each piece starts from reset. The operations that come before the first piece then come before each. */
  readonly restarts: boolean;
}

/** A clocked netlist starts batches this long from reset, so that they can run side by side. */
const RESTARTING_BATCH = 1000;
const WARMING_OPERATIONS = 32;
/** The batches of any other netlist are cut up, to share them evenly among threads. */
const SHORTEST_PIECE = 512;
const PIECES_PER_BATCH = 8;

/** Simulates random operations in batches of a size, and tells `onBatch` the activity so far after each. */
export async function randomActivity(
  given: RandomActivity,
  { operations, batch }: { readonly operations: number; readonly batch: number },
  onBatch: (total: Activity) => void,
  { threads = 1, progress }: { readonly threads?: number; readonly progress?: Progress } = {},
): Promise<Activity> {
  const clocked = storageCells(given.netlist).length > 0;
  const restarts = clocked && batch >= RESTARTING_BATCH;
  const start = restarts ? WARMING_OPERATIONS : 1;
  const size =
    clocked || threads === 1 ? batch : SHORTEST_PIECE * Math.ceil(batch / PIECES_PER_BATCH / SHORTEST_PIECE);
  const pieces: Piece[] = [];
  for (let first = start; first < start + operations; first += batch) {
    const end = Math.min(first + batch, start + operations);
    for (let from = first; from < end; from += size)
      pieces.push({ from, to: Math.min(from + size, end), endsBatch: from + size >= end });
  }

  const setup = { ...given, pieces, restarts };
  let total: Activity | undefined;
  await runJobs({
    task: 'count transitions',
    setup: { ...setup, netlist: portable(given.netlist) },
    count: pieces.length,
    threads: given.protocol.accepts || (clocked && !restarts) ? 1 : threads,
    perform: prepareActivity(setup),
    take(activity, job) {
      total = total ? addActivities(total, activity) : activity;
      if (pieces[job].endsBatch) onBatch(total);
      progress?.('simulating', job + 1, pieces.length);
    },
  });
  return total as Activity;
}

export function prepareActivity(setup: ActivitySetup): (job: number) => Activity {
  const { protocol, pieces, restarts } = setup;
  const counter = counterFor(setup.netlist, setup.delays, setup.mode);
  const { ports, draw } = randomSource(protocol, setup.seed);
  const isOneVector = protocol.cycles.length === 1 && Object.keys(protocol.cycles[0]).length === 0;
  let [drawn, reached] = [-1, -1];
  const simulate = (from: number, to: number): Activity => {
    for (let block = Math.floor(from / BLOCK_LANES); block * BLOCK_LANES < to; block++) {
      const first = Math.max(0, from - block * BLOCK_LANES);
      const end = Math.min(BLOCK_LANES, to - block * BLOCK_LANES);
      if (block !== drawn) draw(block, BLOCK_LANES);
      drawn = block;
      if (isOneVector && counter instanceof WaveCounter) counter.addLanes(ports, first, end);
      else
        counter.add(
          times(end - first, (i) => readVector(ports, first + i)).flatMap((held) => inCycles(protocol, held)),
        );
    }
    reached = to;
    return counter.take();
  };
  return (job) => {
    const { from, to } = pieces[job];
    if (restarts || from !== reached) {
      counter.reset();
      simulate(from - pieces[0].from, from);
    }
    return simulate(from, to);
  };
}
