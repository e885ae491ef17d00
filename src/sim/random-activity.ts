import type { Progress } from '../support/errors.ts';
import { runJobs } from '../support/threads.ts';
import { type Activity, addActivities } from './activity.ts';
import { BLOCK_LANES } from './kernel/routines.ts';
import { portable } from './portable.ts';
import { type Effort, type RandomActivity, type Walk, walkOf } from './random-walk.ts';

/** The operations from..to-1. */
interface Piece {
  readonly from: number;
  readonly to: number;
  readonly endsBatch: boolean;
}

interface ActivitySetup {
  readonly given: RandomActivity;
  readonly effort: Effort;
  readonly pieces: readonly Piece[];
}

const PIECES_PER_BATCH = 8;

const roundUp = (count: number, unit: number): number => unit * Math.ceil(count / unit);

/** The first batch is cut up so that threads start early, and the last ones so that they end together. */
function piecesOf({ runs, resumes }: Walk, { operations, batch: wanted }: Effort, threads: number): Piece[] {
  const batch = roundUp(wanted, runs);
  const isShared = threads > 1 && resumes === 'anywhere';
  const short = roundUp(batch / PIECES_PER_BATCH, runs > 1 ? runs : BLOCK_LANES);
  const pieces: Piece[] = [];
  for (let first = 0; first < operations; first += batch) {
    const end = Math.min(first + batch, operations);
    const size = isShared && (first === 0 || end > operations - threads * batch) ? short : batch;
    for (let from = first; from < end; from += size)
      pieces.push({ from, to: Math.min(from + size, end), endsBatch: from + size >= end });
  }
  return pieces;
}

/** Simulates random operations in batches, and tells `onBatch` the activity so far after each. */
export async function randomActivity(
  given: RandomActivity,
  effort: Effort,
  onBatch: (total: Activity) => void,
  { threads = 1, progress }: { readonly threads?: number; readonly progress?: Progress } = {},
): Promise<Activity> {
  const walk = walkOf(given, effort);
  const pieces = piecesOf(walk, effort, threads);
  let total: Activity | undefined;
  await runJobs({
    task: 'count transitions',
    setup: { given: { ...given, netlist: portable(given.netlist) }, effort, pieces } satisfies ActivitySetup,
    count: pieces.length,
    threads: given.protocol.accepts || walk.resumes === 'nowhere' ? 1 : threads,
    perform: (job) => walk.count(pieces[job].from, pieces[job].to),
    take(activity, job) {
      total = total ? addActivities(total, activity) : activity;
      if (pieces[job].endsBatch) onBatch(total);
      progress?.('simulating', job + 1, pieces.length);
    },
  });
  return total as Activity;
}

export function prepareActivity({ given, effort, pieces }: ActivitySetup): (job: number) => Activity {
  const walk = walkOf(given, effort);
  return (job) => walk.count(pieces[job].from, pieces[job].to);
}
