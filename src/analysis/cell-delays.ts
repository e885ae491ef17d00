import type { Library, MappedNetlist } from '../library/library.ts';
import { type Delays, libraryDelays } from '../sim/delays.ts';
import type { TimingOptions } from './timing.ts';

/** The delays that a timed simulation of a netlist runs with. */
export function cellDelays(netlist: MappedNetlist, _library: Library, _options: TimingOptions = {}): Delays {
  return libraryDelays(netlist);
}
