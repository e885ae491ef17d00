import type { MappedNetlist } from '../library/library.ts';
import { gcd } from '../rns/integers.ts';

export const NO_ARC = -1;

/** The delay of every arc of every cell, in whole ticks. */
export interface Delays {
  /** The length of a tick, in the library's unit of time. */
  readonly tick: number;
  /** A cell's arcs begin at `arcStart[cell]`, in the order `output * inputs + input`. Cells may share arcs. */
  readonly arcStart: Int32Array;
  readonly rise: Int32Array;
  readonly fall: Int32Array;
  /** Where delays depend on the other inputs, `rise` and `fall` are the longest, and hold while an input is unknown. */
  readonly states?: StateDelays;
}

/** Delays by the row of a cell's truth table that a change leads to. Bit i of a row is input i. */
export interface StateDelays {
  /** -1, or where a cell's delays begin, in the order `((output << inputs) + row) * inputs + input`. */
  readonly start: Int32Array;
  readonly ticks: Int32Array;
}

const FINEST_TICKS_PER_UNIT = 1e6;
export const MOST_TICKS_PER_ARC = 2 ** 16;

/** The fixed delays of a library's cells, on the coarsest tick that keeps them exact. */
export function libraryDelays(netlist: MappedNetlist): Delays {
  const rise = netlist.types.flatMap((type) => type.rise);
  const fall = netlist.types.flatMap((type) => type.fall);
  const known = [...new Set([...rise, ...fall])].filter((delay) => delay > 0);
  const common = known.reduce(
    (divisor, delay) => gcd(divisor, BigInt(Math.round(delay * FINEST_TICKS_PER_UNIT))),
    0n,
  );
  const tick =
    Math.max(Number(common) / FINEST_TICKS_PER_UNIT, Math.max(0, ...known) / MOST_TICKS_PER_ARC) || 1;
  const ticks = (delay: number): number => (Number.isNaN(delay) ? NO_ARC : Math.round(delay / tick));

  const typeStart = [0];
  for (const type of netlist.types) typeStart.push(typeStart[typeStart.length - 1] + type.rise.length);
  return {
    tick,
    arcStart: netlist.cellTypes.map((type) => typeStart[type]),
    rise: Int32Array.from(rise, ticks),
    fall: Int32Array.from(fall, ticks),
  };
}
