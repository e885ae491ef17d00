import { type Area, analyseArea } from '../analysis/area.ts';
import type { Power } from '../analysis/power.ts';
import { analyseTiming, type Timing, type TimingOptions } from '../analysis/timing.ts';
import type { Design } from '../design/design.ts';
import type { Library } from '../library/library.ts';
import { cellOrder } from '../netlist/order.ts';
import { tidy } from '../support/numbers.ts';
import type { Verification } from '../verify/verify.ts';
import { type CheckOptions, checkDesign } from './check.ts';
import { type SwitchingOptions, simulateSwitching, slowestOnCorners } from './switching.ts';

export const SECTIONS = ['verification', 'area', 'timing', 'power'] as const;
export type Section = (typeof SECTIONS)[number];

/** What was measured on one design in one library. With `bigint`s as decimal strings, this is the JSON output. */
export interface Report {
  readonly schema: 1;
  readonly design: string;
  readonly library: string;
  readonly moduli?: readonly bigint[];
  /** For a clocked design: cycles until a result, and between operations. */
  readonly clocking?: { readonly latency: number; readonly interval: number };
  readonly verification?: Verification;
  readonly area?: Area;
  /** Counts that only this library has. */
  readonly technology?: Readonly<Record<string, number>>;
  readonly timing?: Timing;
  readonly power?: Power;
  /** Given with all three of area, timing and power. The delay is that of a whole operation. */
  readonly products?: { readonly areaDelay: number; readonly energyDelay: number };
}

export interface MeasureOptions extends CheckOptions, TimingOptions, SwitchingOptions {
  /** Default: all of them. */
  readonly sections?: readonly Section[];
}

/** The main job. Every figure, and the verdict too, comes from the netlist as mapped onto the library. */
export async function measure(
  design: Design,
  library: Library,
  options: MeasureOptions = {},
): Promise<Report> {
  const { spec, domain } = design;
  const wants = (section: Section): boolean => (options.sections ?? SECTIONS).includes(section);
  // Checked before mapping, so that a loop is told in the user's own nets.
  cellOrder(design.netlist);
  const netlist = library.map(design.netlist);

  const verification = wants('verification') ? await checkDesign(design, netlist, options) : undefined;
  const area = wants('area') ? analyseArea(netlist, library) : undefined;
  const switching =
    wants('timing') || wants('power')
      ? await simulateSwitching(netlist, library, domain, options)
      : undefined;
  const power = wants('power') ? switching?.power : undefined;
  let timing = wants('timing') ? analyseTiming(netlist, library, options) : undefined;
  if (timing) {
    const seen = [
      options.vectors ? undefined : slowestOnCorners(netlist, library, domain, options),
      switching?.slowest,
    ];
    const [slowest] = seen.filter((each) => each !== undefined).sort((a, b) => b.time - a.time);
    timing = {
      ...timing,
      simulated: slowest && { delay: tidy(slowest.time), from: slowest.from, to: slowest.to },
    };
  }

  const clocking =
    netlist.clocks.length > 0 && spec
      ? { latency: spec.latency ?? 0, interval: spec.interval ?? 1 }
      : undefined;
  const delay = timing && operationDelay(timing, clocking);
  const products =
    area && power && delay !== undefined
      ? { areaDelay: tidy(area.total * delay), energyDelay: tidy(power.energy * delay) }
      : undefined;
  return {
    schema: 1,
    design: design.name,
    library: library.name,
    moduli: spec?.moduli,
    clocking,
    verification,
    area,
    technology: area && library.figures?.(netlist),
    timing,
    power,
    products,
  };
}

/** The time from one operation to the next: the longest path, times the cycles that an operation takes. */
export function operationDelay(timing: Timing, clocking: Report['clocking']): number {
  return tidy(timing.delay * (clocking?.interval ?? 1));
}
