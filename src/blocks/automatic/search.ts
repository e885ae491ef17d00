import { type Builder, NetlistBuilder } from '../../netlist/builder.ts';
import { type UnitCost, unitCost } from '../../netlist/unit-costs.ts';
import type { Word } from '../../netlist/words.ts';
import type { AdderOptions } from '../adders/adders.ts';

export const GOALS = ['area-delay', 'area', 'delay'] as const;
export type Goal = (typeof GOALS)[number];

export interface AutoOptions extends AdderOptions {
  /** What to keep least, in unit gates. Default `area-delay`. */
  readonly goal?: Goal;
  /** Read the upper half of the range as negative, and binary numbers as two's complement. */
  readonly signed?: boolean;
  /** How hard to search: about the thousands of cells that trial circuits may take in all. Default 100. */
  readonly effort?: number;
  /** Which of the circuits that are worth ranking in a library to give. Default 1, the best in unit gates. */
  readonly finalist?: number;
}

/** A circuit that was derived for some moduli. */
export interface Derived {
  readonly equations: readonly string[];
  build(c: Builder, inputs: readonly Word[]): Word[];
}

export const DEFAULT_EFFORT = 100;
/** Effort is counted in cells of about this area, however they are made. */
const GATES_IN_A_CELL = 2;

/** Builds a circuit on its own, and measures it in unit gates. */
export function trial(build: Derived['build'], widths: readonly number[]): UnitCost & { cells: number } {
  const c = new NetlistBuilder('trial');
  const inputs = widths.map((width, i) => c.input(`x${i}`, width));
  c.output('y', build(c, inputs).flat());
  const netlist = c.finish();
  const cost = unitCost(netlist);
  return { ...cost, cells: Math.ceil(cost.area / GATES_IN_A_CELL) };
}

/** Lower is better. The other figure breaks ties. */
export function scoreOf({ area, delay }: UnitCost, goal: Goal = 'area-delay'): number {
  if (goal === 'area-delay') return area * delay;
  const [first, second] = goal === 'area' ? [area, delay] : [delay, area];
  return first * (1 + (1e-6 * second) / (second + 1000));
}

/** The first of the circuits with the lowest score. */
export function bestOf(circuits: readonly Derived[], widths: readonly number[], goal?: Goal): Derived {
  const scores =
    circuits.length === 1 ? [0] : circuits.map((circuit) => scoreOf(trial(circuit.build, widths), goal));
  return circuits[scores.indexOf(Math.min(...scores))];
}
