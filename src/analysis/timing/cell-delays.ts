import { EDGES } from '../../library/cell-model.ts';
import type { Library, MappedNetlist } from '../../library/library.ts';
import type { Netlist } from '../../netlist/netlist.ts';
import { hasLoop } from '../../netlist/order.ts';
import { type Delays, libraryDelays, MOST_TICKS_PER_ARC, NO_ARC } from '../../sim/delays.ts';
import { type Wire, withWires } from '../../sim/wires.ts';
import { InputError } from '../../support/errors.ts';
import { clockNetwork, idealNodes } from './constrained/clock-network.ts';
import { LATE, outputPoint } from './constraints.ts';
import { calculateDelays, pinDelays } from './delay-calculation.ts';
import { stateDelays } from './state-delays.ts';
import { constraintsFor, type TimingOptions } from './timing.ts';
import { timingGraph } from './timing-graph.ts';

/** The tick is the longest power of ten that cuts the mean delay into at least this many. */
const TICKS_PER_MEAN_DELAY = 40;

/** The netlist that a timed simulation runs, with its delays. The wires of an SDF file are cells after its own. */
export function timedNetlist(
  netlist: MappedNetlist,
  library: Library,
  options: TimingOptions = {},
): { netlist: Netlist; delays: Delays } {
  const delays = cellDelays(netlist, library, options);
  const constraints = options.sdc && constraintsFor(netlist, library, options);
  if (!constraints?.annotation) return { netlist, delays };
  if (hasLoop(netlist))
    throw new InputError(
      'a netlist with a combinational loop is not simulated with an SDF file. Leave out --sdf.',
    );
  const graph = timingGraph(netlist, constraints);
  const ideal = new Set([...idealNodes(graph, clockNetwork(graph, constraints))].map(({ point }) => point));
  const given = constraints.annotation.wires[LATE];
  const wires: Wire[] = [];
  for (let point = 0; 2 * point < given.length; point++) {
    const [rise, fall] = EDGES.map((edge) => Math.floor(given[2 * point + edge] / delays.tick + 1e-4));
    if (Math.max(rise, fall) < 1 || ideal.has(point)) continue;
    const end = point < netlist.pins.length ? { pin: point } : { output: point - outputPoint(netlist, 0) };
    wires.push({ ...end, rise: Math.max(1, rise), fall: Math.max(1, fall) });
  }
  return withWires(netlist, delays, wires);
}

/** The delays that a timed simulation runs with. A Liberty cell's are those of its own slews and loads. */
export function cellDelays(netlist: MappedNetlist, library: Library, options: TimingOptions = {}): Delays {
  if (!library.process) return libraryDelays(netlist);
  const calculation = calculateDelays(netlist, library, constraintsFor(netlist, library, options));
  const longestDelays = pinDelays(calculation);
  const { arcStart, rise, fall } = longestDelays;
  const known = rise.map((delay, arc) => Math.max(delay, fall[arc])).filter((delay) => delay > 0);
  const mean = known.reduce((total, delay) => total + delay, 0) / known.length;
  const longest = known.reduce((most, delay) => Math.max(most, delay), 0);
  const longestWire = calculation.wires?.reduce((most, delay) => Math.max(most, delay), 0) ?? 0;
  const exponent = Math.max(
    Math.floor(Math.log10(mean / TICKS_PER_MEAN_DELAY)),
    Math.ceil(Math.log10(Math.max(longest, longestWire) / MOST_TICKS_PER_ARC)),
  );
  const tick = Number(`1e${exponent}`) || 1;
  // Rounded down, so that no simulated path outlasts its static delay; but no pulse may have zero width.
  const ticks = (delay: number): number =>
    Number.isNaN(delay) ? NO_ARC : Math.max(1, Math.floor(delay / tick + 1e-4));
  const states = stateDelays(calculation, longestDelays, ticks);
  return { tick, arcStart, rise: Int32Array.from(rise, ticks), fall: Int32Array.from(fall, ticks), states };
}
