import type { Library, MappedNetlist } from '../../library/library.ts';
import { levelise } from '../../netlist/order.ts';
import { type Delays, libraryDelays, MOST_TICKS_PER_ARC, NO_ARC } from '../../sim/delays.ts';
import { calculateDelays, pinDelays } from './delay-calculation.ts';
import { stateDelays } from './state-delays.ts';
import { constraintsFor, type TimingOptions } from './timing.ts';

/** The tick is the longest power of ten that cuts the mean delay into at least this many. */
const TICKS_PER_MEAN_DELAY = 40;

/** The delays that a timed simulation runs with. A Liberty cell's are those of its own slews and loads. */
export function cellDelays(netlist: MappedNetlist, library: Library, options: TimingOptions = {}): Delays {
  // Slews cannot be worked out round a loop, so its cells keep their typical delays.
  if (!library.process || levelise(netlist).loop.length > 0) return libraryDelays(netlist);
  const calculation = calculateDelays(netlist, library, constraintsFor(netlist, library, options));
  const longestDelays = pinDelays(calculation);
  const { arcStart, rise, fall } = longestDelays;
  const known = rise.map((delay, arc) => Math.max(delay, fall[arc])).filter((delay) => delay > 0);
  const mean = known.reduce((total, delay) => total + delay, 0) / known.length;
  const longest = known.reduce((most, delay) => Math.max(most, delay), 0);
  const exponent = Math.max(
    Math.floor(Math.log10(mean / TICKS_PER_MEAN_DELAY)),
    Math.ceil(Math.log10(longest / MOST_TICKS_PER_ARC)),
  );
  const tick = Number(`1e${exponent}`) || 1;
  // Rounded down, so that no simulated path outlasts its static delay; but no pulse may have zero width.
  const ticks = (delay: number): number =>
    Number.isNaN(delay) ? NO_ARC : Math.max(1, Math.floor(delay / tick + 1e-4));
  const states = stateDelays(calculation, longestDelays, ticks);
  return { tick, arcStart, rise: Int32Array.from(rise, ticks), fall: Int32Array.from(fall, ticks), states };
}
