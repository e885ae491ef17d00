import type { Library, MappedNetlist } from '../../library/library.ts';
import { outputNets, typeOf } from '../../netlist/netlist.ts';
import type { Activity } from '../../sim/activity.ts';
import { sum, times } from '../../support/lists.ts';
import { tidy } from '../../support/numbers.ts';
import { type BlockRow, sumByBlock } from '../by-block.ts';
import { calculateDelays, type DelayCalculation } from '../timing/delay-calculation.ts';
import { analyseTiming, constraintsFor, type Timing, type TimingOptions } from '../timing/timing.ts';
import { cellEnergies } from './cell-energy.ts';

type Figure = 'toggles' | 'glitchToggles' | 'energy' | 'glitchEnergy';
/** What a Liberty library's energy divides into. */
export const PARTS = ['switching', 'internal', 'leakage'] as const;
type Parts = Readonly<Partial<Record<(typeof PARTS)[number], number>>>;
/** The kinds of cell that it divides among. A gate or a buffer that a clock passes through is `clock`. */
export const GROUPS = ['sequential', 'combinational', 'clock'] as const;
type Group = (typeof GROUPS)[number];
type ByCell = (cell: number) => number;

/** Figures for one operation. Toggles are those of cell outputs, and include the glitches. */
export interface Power extends Readonly<Record<Figure, number>>, Parts {
  readonly usefulToggles: number;
  readonly unit: string;
  /** How many operations were simulated. */
  readonly vectors: string;
  /** Half the width of the 95% confidence interval, for random stimulus; else null. */
  readonly margin: { readonly toggles: number; readonly energy: number } | null;
  readonly blocks: readonly (BlockRow<Figure> & Parts)[];
  /** With a Liberty library: the energy of each group of cells, and its power in mW. */
  readonly groups?: Readonly<Record<Group, Parts & { readonly energy: number; readonly power: number }>>;
  /** Energy per unit of time, with a Liberty library or a given period. Leakage per operation is at this clock too. */
  readonly atClock?: Parts & {
    readonly period: number;
    /** `given` by option or SDC, `recorded` in an activity file, or the `shortest` that timing allows. */
    readonly basis: 'given' | 'recorded' | 'shortest';
    readonly power: number;
    readonly unit: string;
  };
  /** The SPEF and SDF files that were used. */
  readonly layout?: Timing['layout'];
  /** The user's file, if activity came from one. */
  readonly activity?: {
    readonly file: string;
    readonly scope: string;
    /** Its `waveform`; its `counts`, which do not tell glitches apart; or only its `inputs`, which were simulated. */
    readonly used: 'waveform' | 'counts' | 'inputs';
    readonly nets: number;
    readonly recordedNets: number;
  };
}

/** Transitions from a simulation or from a file. */
export interface Counts
  extends Pick<Activity, 'cycles' | 'toggles' | 'useful'>,
    Partial<Pick<Activity, 'high'>> {
  /** For each net, the share of the time that it was 1. Default: from `high`. */
  readonly duties?: Float64Array;
}

export interface PowerOptions extends TimingOptions {
  /** The cycles that an operation takes. Default 1. */
  readonly interval?: number;
  /** The totals after each of several equal batches. */
  readonly running?: readonly Sample[];
  /** The period of an activity file, and the shortest one if it is known already. */
  readonly recordedPeriod?: number;
  readonly shortestPeriod?: number;
}

/** The toggles and energy of some whole operations. */
export interface Sample {
  readonly operations: number;
  readonly toggles: number;
  readonly energy: number;
}

/** Student's t at 95%, by degrees of freedom from 1. Samples are batch means, of which there are at most 20. */
const STUDENT_T = [
  12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306, 2.262, 2.228, 2.201, 2.179, 2.16, 2.145, 2.131,
  2.12, 2.11, 2.101, 2.093,
];
export const MOST_SAMPLES: number = STUDENT_T.length + 1;

/** Each cell's figures over the whole of an activity record, from its fixed energies. */
function cellFigures(netlist: MappedNetlist, { toggles, useful, cycles }: Counts): Record<Figure, ByCell> {
  const overOutputs = (figure: (net: number, energy: number) => number) => (cell: number) => {
    const { energy } = typeOf(netlist, cell);
    const first = netlist.pinStart[cell + 1] - energy.length;
    let total = 0;
    for (let output = 0; output < energy.length; output++)
      total += figure(netlist.pins[first + output], energy[output]);
    return total;
  };
  const switching = overOutputs((net, energy) => toggles[net] * energy);
  return {
    toggles: overOutputs((net) => toggles[net]),
    glitchToggles: overOutputs((net) => toggles[net] - useful[net]),
    energy: (cell) => switching(cell) + cycles * typeOf(netlist, cell).clockEnergy,
    glitchEnergy: overOutputs((net, energy) => (toggles[net] - useful[net]) * energy),
  };
}

function overCells(netlist: MappedNetlist, figure: ByCell): number {
  let total = 0;
  for (let cell = 0; cell < netlist.cellCount; cell++) total += figure(cell);
  return total;
}

/** The totals of an activity record so far. `interval` is the cycles that an operation takes. */
export function sampleOf(netlist: MappedNetlist, activity: Counts, interval: number): Sample {
  const { toggles, energy } = cellFigures(netlist, activity);
  return {
    operations: activity.cycles / interval,
    toggles: overCells(netlist, toggles),
    energy: overCells(netlist, energy),
  };
}

/** A net that changes in both halves of the cycle is a clock, which is 1 half of the time. */
export function dutiesOf({ duties, high, useful, cycles }: Counts): Float64Array {
  if (duties) return duties;
  const found = useful.map((changes, net) => (high && changes <= cycles ? high[net] / cycles : 0.5));
  found.set([0, 1]);
  return found;
}

/** The period that the user gave: as an option, or else as the SDC's clock on the netlist's, or its first. */
export function givenPeriod(
  netlist: MappedNetlist,
  library: Library,
  options: TimingOptions,
): number | undefined {
  if (options.period !== undefined || !options.sdc) return options.period;
  const { clocks, assumesClock } = constraintsFor(netlist, library, options);
  const own = clocks.find(({ sources }) => sources.some(({ net }) => net === netlist.clocks[0]?.nets[0]));
  return assumesClock ? undefined : (own ?? clocks[0])?.period;
}

/** The clock at which power is told. */
export function clockOf(
  netlist: MappedNetlist,
  library: Library,
  options: PowerOptions,
): Pick<NonNullable<Power['atClock']>, 'period' | 'basis'> {
  const given = givenPeriod(netlist, library, options);
  if (given !== undefined) return { period: given, basis: 'given' };
  if (options.recordedPeriod !== undefined)
    return { period: tidy(options.recordedPeriod), basis: 'recorded' };
  return {
    period: options.shortestPeriod ?? analyseTiming(netlist, library, { sdc: options.sdc }).delay,
    basis: 'shortest',
  };
}

/** Each cell's energies over the whole of an activity record, from a Liberty library's tables. */
function tableFigures(
  netlist: MappedNetlist,
  library: Library,
  activity: Counts,
  period: number,
  calculation: DelayCalculation,
): Record<string, ByCell> {
  const { toggles, useful, cycles } = activity;
  const { switching, internal, glitch, leakagePower } = cellEnergies(
    netlist,
    calculation,
    library.process?.voltage ?? 0,
    {
      toggles,
      useful,
      duties: dutiesOf(activity),
    },
  );
  const leakage = (cell: number): number => leakagePower[cell] * period * cycles;
  return {
    energy: (cell) => switching[cell] + internal[cell] + leakage(cell),
    glitchEnergy: (cell) => glitch[cell],
    switching: (cell) => switching[cell],
    internal: (cell) => internal[cell],
    leakage,
  };
}

/** Switching and energy per operation. */
export function analysePower(
  netlist: MappedNetlist,
  library: Library,
  activity: Counts,
  options: PowerOptions = {},
): Power {
  const { interval = 1, running = [] } = options;
  const { units, process } = library;
  const operations = activity.cycles / interval;
  const clock =
    process || givenPeriod(netlist, library, options) ? clockOf(netlist, library, options) : undefined;
  const fixed = cellFigures(netlist, activity);
  const calculation = process && calculateDelays(netlist, library, constraintsFor(netlist, library, options));
  const totals = {
    ...fixed,
    ...(calculation && clock && tableFigures(netlist, library, activity, clock.period, calculation)),
  };
  const each = mapValues(
    totals,
    (total): ByCell =>
      (cell) =>
        total(cell) / operations,
  );
  const means: Record<Figure, number> & Parts = mapValues(totals, (total) =>
    tidy(overCells(netlist, total) / operations),
  );
  // Batches are priced with the fixed energies, so their margin is taken in proportion.
  const scale = (means.energy * operations) / overCells(netlist, fixed.energy) || 0;
  const rate = (energy: number): number => tidy(energy / (interval * (clock?.period || 1)));
  return {
    ...means,
    usefulToggles: tidy(means.toggles - means.glitchToggles),
    unit: units.energy,
    vectors: String(Math.round(operations)),
    margin:
      running.length < 2
        ? null
        : { toggles: marginOf(running, 'toggles', 1), energy: marginOf(running, 'energy', scale) },
    atClock: clock?.period
      ? {
          ...clock,
          power: rate(means.energy),
          ...(process && Object.fromEntries(PARTS.map((part) => [part, rate(means[part] ?? 0)]))),
          unit: process ? 'mW' : units.energy && units.time && `${units.energy}/${units.time}`,
        }
      : undefined,
    layout: calculation?.constraints.layout,
    groups: calculation && sumByGroup(calculation, each, rate),
    blocks: sumByBlock(netlist, each),
  };
}

function sumByGroup(
  { graph: { netlist }, network }: DelayCalculation,
  figures: Readonly<Record<string, ByCell>>,
  rate: (energy: number) => number,
): Power['groups'] {
  const groups = times(netlist.cellCount, (cell): Group => {
    const { storage, outputs } = typeOf(netlist, cell);
    if (outputs.length > 0 && outputNets(netlist, cell).every((net) => network.nets.has(net))) return 'clock';
    return storage ? 'sequential' : 'combinational';
  });
  const totalsOf = (group: Group): Parts & { energy: number; power: number } => {
    const [energy, switching, internal, leakage] = ['energy', ...PARTS].map((figure) =>
      tidy(overCells(netlist, (cell) => (groups[cell] === group ? figures[figure](cell) : 0))),
    );
    return { switching, internal, leakage, energy, power: rate(energy) };
  };
  return {
    sequential: totalsOf('sequential'),
    combinational: totalsOf('combinational'),
    clock: totalsOf('clock'),
  };
}

function mapValues<Key extends string, From, To>(
  record: Record<Key, From>,
  map: (value: From) => To,
): Record<Key, To> {
  return Object.fromEntries(Object.entries<From>(record).map(([key, value]) => [key, map(value)])) as Record<
    Key,
    To
  >;
}

/** By batch means, since neighbouring operations share a vector and so are not independent. */
function marginOf(running: readonly Sample[], figure: 'toggles' | 'energy', scale: number): number {
  const means = running.map((total, i) => {
    const before = running[i - 1] ?? { operations: 0, toggles: 0, energy: 0 };
    return (total[figure] - before[figure]) / (total.operations - before.operations);
  });
  const mean = sum(means) / means.length;
  const variance = sum(means.map((value) => (value - mean) ** 2)) / (means.length - 1);
  return Number((scale * STUDENT_T[means.length - 2] * Math.sqrt(variance / means.length)).toPrecision(3));
}
