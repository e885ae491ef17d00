import type { Library, MappedNetlist } from '../library/library.ts';
import { typeOf } from '../netlist/netlist.ts';
import type { Activity } from '../sim/activity.ts';
import { sum } from '../support/lists.ts';
import { tidy } from '../support/numbers.ts';
import { type BlockRow, sumByBlock } from './by-block.ts';

type Figure = 'toggles' | 'glitchToggles' | 'energy' | 'glitchEnergy';

/** Figures for one operation. Toggles are those of cell outputs, and include the glitches. */
export interface Power extends Readonly<Record<Figure, number>> {
  readonly usefulToggles: number;
  readonly unit: string;
  /** How many operations were simulated. */
  readonly vectors: string;
  /** Half the width of the 95% confidence interval, for random stimulus; else null. */
  readonly margin: { readonly toggles: number; readonly energy: number } | null;
  readonly blocks: readonly BlockRow<Figure>[];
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

/** Each cell's figures over the whole of an activity record. */
function cellFigures(
  netlist: MappedNetlist,
  { toggles, useful, cycles }: Activity,
): Record<Figure, (cell: number) => number> {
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

function overCells(netlist: MappedNetlist, figure: (cell: number) => number): number {
  let total = 0;
  for (let cell = 0; cell < netlist.cellCount; cell++) total += figure(cell);
  return total;
}

/** The totals of an activity record so far. `interval` is the cycles that an operation takes. */
export function sampleOf(netlist: MappedNetlist, activity: Activity, interval: number): Sample {
  const { toggles, energy } = cellFigures(netlist, activity);
  return {
    operations: activity.cycles / interval,
    toggles: overCells(netlist, toggles),
    energy: overCells(netlist, energy),
  };
}

/** Switching and energy per operation. `running` holds the totals after each of several equal batches. */
export function analysePower(
  netlist: MappedNetlist,
  library: Library,
  activity: Activity,
  { interval = 1, running = [] }: { readonly interval?: number; readonly running?: readonly Sample[] } = {},
): Power {
  const operations = activity.cycles / interval;
  const totals = cellFigures(netlist, activity);
  const each = (name: Figure) => (cell: number) => totals[name](cell) / operations;
  const mean = (name: Figure): number => tidy(overCells(netlist, totals[name]) / operations);
  return {
    toggles: mean('toggles'),
    glitchToggles: mean('glitchToggles'),
    usefulToggles: tidy(mean('toggles') - mean('glitchToggles')),
    energy: mean('energy'),
    glitchEnergy: mean('glitchEnergy'),
    unit: library.units.energy,
    vectors: String(Math.round(operations)),
    margin:
      running.length < 2
        ? null
        : { toggles: marginOf(running, 'toggles'), energy: marginOf(running, 'energy') },
    blocks: sumByBlock(netlist, {
      toggles: each('toggles'),
      glitchToggles: each('glitchToggles'),
      energy: each('energy'),
      glitchEnergy: each('glitchEnergy'),
    }),
  };
}

/** By batch means, since neighbouring operations share a vector and so are not independent. */
function marginOf(running: readonly Sample[], figure: 'toggles' | 'energy'): number {
  const means = running.map((total, i) => {
    const before = running[i - 1] ?? { operations: 0, toggles: 0, energy: 0 };
    return (total[figure] - before[figure]) / (total.operations - before.operations);
  });
  const mean = sum(means) / means.length;
  const variance = sum(means.map((value) => (value - mean) ** 2)) / (means.length - 1);
  return Number((STUDENT_T[means.length - 2] * Math.sqrt(variance / means.length)).toPrecision(3));
}
