import { loadLibrary } from '../../load/libraries/libraries.ts';
import { widthFor } from '../../rns/integers.ts';
import { formatModulus } from '../../rns/notation.ts';
import { InputError } from '../../support/errors.ts';
import { jobsOf } from '../compare/job.ts';
import { type Conditions, type Plan, type PlannedDesign, planComparison } from '../compare/plan.ts';
import { costsOf } from '../compare/ranking.ts';
import type { RunJobs } from '../shards/jobs.ts';
import { EXPLORE_DEFAULTS } from './defaults.ts';
import { familySets, generalSets, type ModuliSet, moduliPool, type SetLimits } from './moduli-sets.ts';
import { distinctSets, type MeasureDesigns, type Screened, screen } from './screening.ts';
import { inBinary, inRns, parseWorkload, type Workload, workloadText } from './workload.ts';

export interface ExploreOptions {
  readonly rangeBits?: number;
  /** What every design is pipelined to meet. Default: the binary twin's own. */
  readonly period?: number;
  readonly maxModuli?: number;
  readonly maxWidth?: number;
  /** The most sets to build in full. */
  readonly keep?: number;
  /** With false, every set is built. */
  readonly prune?: boolean;
  readonly libraries?: readonly string[];
  readonly seed?: number;
}

/** What is left to build after pruning, as plain data. */
export interface ExplorationPlan {
  readonly workload: string;
  readonly limits: SetLimits;
  readonly counts: Screened['counts'];
  /** The binary twin, which is the baseline, and then the sets. */
  readonly survivors: Plan;
  /** The twin and the smallest set again: at shorter periods, and with fewer taps. */
  readonly ladder: Plan;
  readonly taps?: number;
  /** Undefined where the workload fixes the depth. */
  readonly period?: number;
}

export const BINARY = 'binary';

/** Enough for a ranking, and the same for every design. */
const SCREENING: Conditions = { operations: 128, batches: 1 };
const FINAL: Conditions = { random: 10_000, operations: 256, batches: 4 };

/** The twin is also cut into these many stages, and the smallest set has to keep up. */
const DEEPER = [2, 3];

const labelOf = (set: ModuliSet): string => `RNS ${set.map(formatModulus).join(',')}`;

/** Enumerates and prunes the moduli sets for a workload. */
export async function planExploration(
  text: string,
  options: ExploreOptions,
  run: RunJobs,
): Promise<ExplorationPlan> {
  const workload = parseWorkload(text, options.rangeBits);
  const { rangeBits } = workload;
  if (options.period !== undefined && workload.stages !== undefined)
    throw new InputError('--period chooses the stages of each design. Drop it, or drop stages=.');
  const limits = {
    rangeBits,
    count: options.maxModuli ?? EXPLORE_DEFAULTS.maxModuli,
    width: options.maxWidth ?? Math.max(4, Math.ceil(rangeBits / 3) + 1),
  };
  // A default limit is only for the general sets.
  const families = familySets(rangeBits).filter(
    (set) => set.length <= limits.count && set.every((m) => widthFor(m) <= (options.maxWidth ?? Infinity)),
  );
  await loadLibrary(options.libraries);
  const empty = await planComparison([], { libraries: options.libraries });
  const planOf = (designs: readonly PlannedDesign[], conditions: Conditions): Plan => ({
    ...empty,
    conditions: { ...conditions, seed: options.seed ?? 1 },
    designs,
  });
  const measure: MeasureDesigns = async (texts, task) => {
    const jobs = jobsOf(
      planOf(
        texts.map((each) => row(each, each)),
        SCREENING,
      ),
    );
    const outcomes = await run(
      jobs.map((job) => ({ ...job, rough: true })),
      task,
    );
    return outcomes.map((outcome, i) => {
      if ('reason' in outcome) throw new InputError(`${texts[i]} cannot be built: ${outcome.reason}`);
      return costsOf(outcome.report);
    });
  };

  const { survivors, smallest, counts } =
    options.prune === false
      ? everySet(limits, families)
      : await screen(workload, limits, families, options.keep ?? EXPLORE_DEFAULTS.keep, measure);
  const sets = distinctSets([...survivors, ...(smallest ? [smallest] : [])], limits);
  const [period, ...shorter] = await periodsOf(workload, options.period, measure);
  const designs = [
    { ...row(inBinary(workload), BINARY), baseline: true },
    ...sets.map((moduli) => row(inRns(workload, { moduli }), labelOf(moduli))),
  ];
  const inTime = (design: PlannedDesign): PlannedDesign => ({ ...design, period });
  const moduli = smallest ?? sets[0];
  const ladder = [
    ...shorter.flatMap((value) =>
      pairOf(workload, moduli, { name: 'period', value }).map((design) => ({ ...design, period: value })),
    ),
    ...fewerTaps(workload).flatMap((taps) =>
      pairOf(workload, moduli, { name: 'taps', value: taps }, { taps }).map(inTime),
    ),
  ];
  return {
    workload: workloadText(workload),
    limits,
    counts,
    survivors: { ...planOf(designs.map(inTime), FINAL), sort: period === undefined ? 'area-delay' : 'area' },
    ladder: planOf(ladder, FINAL),
    taps: workload.taps,
    period,
  };
}

/** The period of the comparison, and then the shorter ones that the twin reaches in more stages. */
async function periodsOf(
  workload: Workload,
  given: number | undefined,
  measure: MeasureDesigns,
): Promise<number[]> {
  if (workload.stages !== undefined) return [];
  if (given !== undefined) return [given];
  const twins = [1, ...DEEPER].map((stages) => inBinary(workload, { stages }));
  const periods = (await measure(twins, 'timing the binary twin')).map(({ delay }) => delay);
  return periods.filter((period, i) => periods.slice(0, i).every((longer) => period < longer));
}

const row = (text: string, label: string): PlannedDesign => ({ text, label, series: label });

function everySet(
  limits: SetLimits,
  families: readonly ModuliSet[],
): Omit<Screened, 'smallest'> & { smallest?: ModuliSet } {
  const survivors = distinctSets([...families, ...generalSets(moduliPool(limits), limits)], limits);
  return { survivors, counts: { channels: 0, sets: survivors.length, converters: 0 } };
}

/** Half the taps, a quarter, and so on, from the fewest up. */
function fewerTaps({ taps = 0 }: Workload): number[] {
  const counts: number[] = [];
  for (let count = taps >> 1; count > 0; count >>= 1) counts.unshift(count);
  return counts;
}

function pairOf(
  workload: Workload,
  moduli: ModuliSet,
  size: PlannedDesign['size'],
  more: { taps?: number } = {},
): PlannedDesign[] {
  return [
    { ...row(inBinary(workload, more), BINARY), size, baseline: true },
    { ...row(inRns(workload, { ...more, moduli }), labelOf(moduli)), size },
  ];
}
