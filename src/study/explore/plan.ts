import { loadLibrary } from '../../load/libraries/libraries.ts';
import { widthFor } from '../../rns/integers.ts';
import { formatModulus } from '../../rns/notation.ts';
import { jobsOf } from '../compare/job.ts';
import { type Conditions, type Plan, type PlannedDesign, planComparison } from '../compare/plan.ts';
import type { RunJobs } from '../shards/jobs.ts';
import { EXPLORE_DEFAULTS } from './defaults.ts';
import { familySets, generalSets, type ModuliSet, moduliPool, type SetLimits } from './moduli-sets.ts';
import { distinctSets, type MeasureDesigns, type Screened, screen } from './screening.ts';
import { inBinary, inRns, parseWorkload, type Workload, workloadText } from './workload.ts';

export interface ExploreOptions {
  readonly rangeBits?: number;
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
  /** The twin and the smallest set again, with fewer taps. */
  readonly ladder: Plan;
  readonly taps?: number;
}

export const BINARY = 'binary';

/** Enough for a ranking, and the same for every design. */
const SCREENING: Conditions = { random: 0, operations: 128 };
const FINAL: Conditions = { random: 10_000, operations: 256 };

const labelOf = (set: ModuliSet): string => `RNS ${set.map(formatModulus).join(',')}`;

/** Enumerates and prunes the moduli sets for a workload. */
export async function planExploration(
  text: string,
  options: ExploreOptions,
  run: RunJobs,
): Promise<ExplorationPlan> {
  const workload = parseWorkload(text, options.rangeBits);
  const { rangeBits } = workload;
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
    return (await run(jobs, task)).map((outcome) => ('report' in outcome ? outcome.report : outcome.reason));
  };

  const { survivors, smallest, counts } =
    options.prune === false
      ? everySet(limits, families)
      : await screen(workload, limits, families, options.keep ?? EXPLORE_DEFAULTS.keep, measure);
  const sets = distinctSets([...survivors, ...(smallest ? [smallest] : [])], limits);
  const designs = [
    { ...row(inBinary(workload), BINARY), baseline: true },
    ...sets.map((moduli) => row(inRns(workload, { moduli }), labelOf(moduli))),
  ];
  return {
    workload: workloadText(workload),
    limits,
    counts,
    survivors: { ...planOf(designs, FINAL), sort: 'area-delay' },
    ladder: planOf(ladderOf(workload, smallest ?? sets[0]), FINAL),
    taps: workload.taps,
  };
}

const row = (text: string, label: string): PlannedDesign => ({ text, label, series: label });

function everySet(
  limits: SetLimits,
  families: readonly ModuliSet[],
): Omit<Screened, 'smallest'> & { smallest?: ModuliSet } {
  const survivors = distinctSets([...families, ...generalSets(moduliPool(limits), limits)], limits);
  return { survivors, counts: { channels: 0, sets: survivors.length, converters: 0 } };
}

/** Both designs at half the taps, at a quarter, and so on. */
function ladderOf(workload: Workload, moduli: ModuliSet): PlannedDesign[] {
  const designs: PlannedDesign[] = [];
  for (let taps = (workload.taps ?? 0) >> 1; taps > 0; taps >>= 1) {
    const size = { name: 'taps', value: taps };
    designs.unshift(
      { ...row(inBinary(workload, { taps }), BINARY), size, baseline: true },
      { ...row(inRns(workload, { taps, moduli }), labelOf(moduli)), size },
    );
  }
  return designs;
}
