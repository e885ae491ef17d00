import { type CellModel, EDGES, FALL, RISE, type TimingArc } from '../../library/cell-model.ts';
import type { LibraryCell } from '../../library/library.ts';
import { lookup } from '../../library/lookup-table.ts';
import { cached, sum, times } from '../../support/lists.ts';

/** A cell's delay as a straight line over its load. It only guides the mapper; reports use the tables. */
export interface Drive {
  /** For each input. */
  readonly capacitance: readonly number[];
  /** The delay without load, at `output * inputs + input`; NaN where no arc is. */
  readonly intrinsic: readonly number[];
  /** For each output: the delay that a unit of load adds, and the load that it should not pass. */
  readonly resistance: readonly number[];
  readonly mostLoad: readonly number[];
}

/** About this share of an output's slew comes back as delay in the next cell. */
const SLEW_SHARE = 0.25;
/** The rest of a pin's `max_capacitance` is left for wires. */
const LOAD_MARGIN = 0.8;

export const driveOf: (cell: LibraryCell) => Drive = cached((cell: LibraryCell) => {
  const { arcs, capacitance, maxCapacitance } = cell.model as CellModel;
  const count = cell.inputs.length;
  const intrinsic = times(count * cell.outputs.length, () => Number.NaN);
  const slopes = cell.outputs.map((): number[] => []);
  for (const arc of arcs.filter(({ kind }) => kind === (cell.storage ? 'clock' : 'logic'))) {
    const { offset, slope } = lineOf(arc);
    slopes[arc.to - count].push(slope);
    for (let pin = 0; pin < count; pin++) {
      const before =
        arc.from < count ? (arc.from === pin ? 0 : Number.NaN) : intrinsic[(arc.from - count) * count + pin];
      const at = (arc.to - count) * count + pin;
      if (!Number.isNaN(before)) intrinsic[at] = Math.max(intrinsic[at] || 0, before + offset);
    }
  }
  return {
    capacitance: capacitance.slice(0, count).map(([rise, fall]) => (rise + fall) / 2),
    intrinsic,
    resistance: slopes.map((each) => sum(each) / (each.length || 1)),
    mostLoad: maxCapacitance.slice(count).map((load) => LOAD_MARGIN * load || Infinity),
  };
});

/** A chord through the light loads of an arc's tables, at a moderate slew. */
function lineOf({ delay, slew, causes }: TimingArc): { offset: number; slope: number } {
  const lines = EDGES.flatMap((edge) => {
    const [table, slews] = [delay[edge], slew[edge]];
    if (!table) return [];
    const { x, y } = table;
    const input = x[Math.floor(x.length / 3)];
    const at = (load: number): number =>
      lookup(table, input, load) + (slews ? SLEW_SHARE * lookup(slews, input, load) : 0);
    const [light, heavy] = [y[Math.floor(y.length / 6)], y[Math.ceil(y.length / 2)] ?? 1];
    const slope = Math.max(0, (at(heavy) - at(light)) / (heavy - light));
    return [{ offset: at(light) - slope * light, slope }];
  });
  const mean = (values: number[]): number => sum(values) / (values.length || 1);
  const offsets = lines.map(({ offset }) => offset);
  // Along inverting cells the edges alternate; along others the slow edge can persist.
  const inverts = !causes[RISE].includes(RISE) && !causes[FALL].includes(FALL);
  return {
    offset: inverts ? mean(offsets) : Math.max(0, ...offsets),
    slope: mean(lines.map(({ slope }) => slope)),
  };
}
