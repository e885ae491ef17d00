import { type Netlist, typeOf } from '../../netlist/netlist.ts';
import { type Delays, NO_ARC } from '../delays.ts';

export interface Timed {
  readonly netlist: Netlist;
  readonly delays: Delays;
}

/** The index in `Delays` of the arc from a pin of a cell to an output. */
export function arcOf({ netlist, delays }: Timed, cell: number, output: number, pin: number): number {
  return delays.arcStart[cell] + output * typeOf(netlist, cell).inputs.length + pin;
}

/** Whether a pin's delay to an output holds whatever other pins change with it, but for some that never do. */
export function hasFastestArc(
  timed: Timed,
  cell: number,
  output: number,
  pin: number,
  apart: readonly number[] = [],
): boolean {
  const { rise, fall } = timed.delays;
  const first = arcOf(timed, cell, output, 0);
  for (let other = 0; other < typeOf(timed.netlist, cell).inputs.length; other++) {
    const [own, rival] = [first + pin, first + other];
    if ((wins(rise[rival], rise[own]) || wins(fall[rival], fall[own])) && !apart.includes(other))
      return false;
  }
  return true;
}

const wins = (rival: number, own: number): boolean => rival !== NO_ARC && (own === NO_ARC || rival < own);
