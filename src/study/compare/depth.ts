import { analyseTiming } from '../../analysis/timing/timing.ts';
import type { Library } from '../../library/library.ts';
import { type Design, originOf } from '../../load/design.ts';
import { inStages } from '../../load/stages.ts';
import { depthsOf } from '../../netlist/pipeline/stages.ts';
import { InputError } from '../../support/errors.ts';

const MOST_STAGES = 32;

/**
 * A design cut into the fewest stages that meet a clock period. Cutting is dear, so the search starts at the depth
 * that would do if delays went as in unit gates and registers took no time.
 */
export function cutToPeriod(design: Design, library: Library, period: number): Design {
  const delayOf = ({ netlist }: Design): number => analyseTiming(library.map(netlist), library).delay;
  const whole = delayOf(design);
  if (whole <= period) return design;
  const { countFor, periodOf } = depthsOf(design.netlist);
  const first = Math.max(2, countFor((period * periodOf(1)) / whole));
  for (let stages = first; stages <= MOST_STAGES; stages = countFor(periodOf(stages) - 1)) {
    const cut = inStages(design, stages);
    if (delayOf(cut) <= period)
      return { ...cut, origin: design.origin && originOf(cut.name, design.origin.options) };
  }
  throw new InputError(`it does not meet a period of ${period} in ${MOST_STAGES} stages or fewer.`);
}
