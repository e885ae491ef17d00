import { type Area, analyseArea } from '../analysis/area.ts';
import { clockOf, dutiesOf, type Power, type PowerOptions } from '../analysis/power.ts';
import { analyseTiming, type Timing, type TimingOptions } from '../analysis/timing.ts';
import type { Spec } from '../circuit/spec.ts';
import type { Design } from '../design/design.ts';
import type { Library, MappedNetlist } from '../library/library.ts';
import { checkSimulable, simulationObstacle } from '../netlist/clocks.ts';
import { depthFirstOrder } from '../netlist/order.ts';
import type { Warn } from '../support/errors.ts';
import { tidy } from '../support/numbers.ts';
import { UNCHECKED, type Verification } from '../verify/verify.ts';
import { type Accuracy, measureAccuracy } from './accuracy.ts';
import { type CheckOptions, checkDesign } from './check.ts';
import type { ActivityFile } from './recorded-activity.ts';
import { type SwitchingOptions, simulateSwitching, slowestOnCorners } from './switching.ts';

export const SECTIONS = ['verification', 'area', 'timing', 'power'] as const;
export type Section = (typeof SECTIONS)[number];

/** What was measured on one design in one library. With `bigint`s as decimal strings, this is the JSON output. */
export interface Report {
  readonly schema: 1;
  readonly design: string;
  readonly library: string;
  /** The tool that remade the netlist, if any. */
  readonly synthesis?: Design['synthesis'];
  readonly moduli?: readonly bigint[];
  /** For a clocked design: cycles until a result and between operations; with timing, the first of them as a time. */
  readonly clocking?: {
    readonly latency: number;
    readonly interval: number;
    readonly period?: number;
    readonly latencyTime?: number;
  };
  readonly verification?: Verification;
  /** For an approximate circuit. */
  readonly accuracy?: Accuracy;
  /** The time and energy of a piece of work that takes several operations. */
  readonly task?: {
    readonly name: string;
    readonly operations: number;
    readonly time?: number;
    readonly energy?: number;
  };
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
  /** Takes the power from this file, in place of a simulation. */
  readonly activity?: ActivityFile;
  /** Is given the simulated activity, as the lines of a SAIF file. */
  readonly writeSaif?: (lines: Iterable<string>) => Promise<void>;
  /** The instance that the SAIF file describes. Default: the netlist's name. */
  readonly saifName?: string;
  readonly warn?: Warn;
}

/** Past this many cells, timing alone is not worth a simulation unless one is asked for. */
export const MOST_CELLS_TO_SETTLE = 50_000;

/** The main job. Every figure, and the verdict too, comes from the netlist as mapped onto the library. */
export async function measure(
  design: Design,
  library: Library,
  options: MeasureOptions = {},
): Promise<Report> {
  const { spec, domain } = design;
  const wants = (section: Section): boolean => (options.sections ?? SECTIONS).includes(section);
  // Sorted before mapping, so that a loop is told in the user's own nets.
  depthFirstOrder(design.netlist);
  const netlist = library.map(design.netlist);

  // What cannot be simulated can still be timed. A section that is asked for alone fails with the reason.
  const obstacle = simulationObstacle(netlist);
  const isTimedOnly = obstacle !== undefined && wants('timing');
  if (isTimedOnly) options.warn?.(`nothing was simulated: ${obstacle}`);

  let verification: Verification | undefined;
  if (wants('verification'))
    verification = isTimedOnly ? UNCHECKED : await checkDesign(design, netlist, options);
  const area = wants('area') ? analyseArea(netlist, library) : undefined;
  let timing = wants('timing') ? analyseTiming(netlist, library, options) : undefined;
  const settings = { ...options, shortestPeriod: timing?.delay };
  const { activity } = options;
  let power: Power | undefined;
  if (activity && wants('power'))
    power = await (await import('./recorded-activity.ts')).recordedPower(
      netlist,
      library,
      domain,
      activity,
      settings,
    );
  else if (!isTimedOnly && (wants('power') || (timing && isWorthSettling(netlist, options)))) {
    const switching = await simulate(design, netlist, library, settings);
    if (wants('power')) power = switching.power;
    if (timing) {
      const seen = [
        options.vectors ? undefined : slowestOnCorners(netlist, library, domain, options),
        switching.slowest,
      ];
      const [slowest] = seen.filter((each) => each !== undefined).sort((a, b) => b.time - a.time);
      timing = {
        ...timing,
        simulated: slowest && { delay: tidy(slowest.time), from: slowest.from, to: slowest.to },
      };
    }
  }
  if (power && library.process && library.process.voltage === undefined)
    options.warn?.(
      `library ${library.name} states no supply voltage, so switching energy reads 0. Add nom_voltage.`,
    );

  const clocking = netlist.clocks.length > 0 && spec ? clockingOf(spec, timing) : undefined;
  const delay = timing && operationDelay(timing, clocking);
  const products =
    area && power && delay !== undefined
      ? { areaDelay: tidy(area.total * delay), energyDelay: tidy(power.energy * delay) }
      : undefined;
  const task = design.parameters && design.circuit?.task?.(design.parameters);
  return {
    schema: 1,
    design: design.name,
    library: library.name,
    synthesis: design.synthesis,
    moduli: spec?.moduli,
    clocking,
    verification,
    accuracy:
      verification && !options.part && !isTimedOnly
        ? measureAccuracy(design, netlist, options.seed)
        : undefined,
    area,
    technology: area && library.figures?.(netlist),
    timing,
    power,
    products,
    task: task && {
      ...task,
      time: delay && tidy(delay * task.operations),
      energy: power && tidy(power.energy * task.operations),
    },
  };
}

function isWorthSettling(
  { cellCount }: MappedNetlist,
  { operations, vectors, warn }: MeasureOptions,
): boolean {
  if (cellCount <= MOST_CELLS_TO_SETTLE || operations !== undefined || vectors) return true;
  const most = MOST_CELLS_TO_SETTLE.toLocaleString('en-US');
  warn?.(`settling is not simulated for more than ${most} cells. Ask for it with --random or --vectors.`);
  return false;
}

async function simulate(
  { domain, netlist: source }: Design,
  netlist: MappedNetlist,
  library: Library,
  options: MeasureOptions & PowerOptions,
): ReturnType<typeof simulateSwitching> {
  checkSimulable(netlist);
  const switching = await simulateSwitching(netlist, library, domain, options);
  if (options.writeSaif) {
    const { saifLines } = await import('../formats/activity/write-saif.ts');
    const { activity, power } = switching;
    const period = (power.atClock ?? clockOf(netlist, library, options)).period || 1;
    const counts = {
      duration: period * activity.cycles,
      toggles: activity.toggles,
      duties: dutiesOf(activity),
    };
    await options.writeSaif(
      saifLines(netlist, counts, {
        name: options.saifName,
        keepNames: netlist === source && source.file !== undefined,
      }),
    );
  }
  return switching;
}

function clockingOf({ latency = 0, interval = 1 }: Spec, timing?: Timing): Report['clocking'] {
  return {
    latency,
    interval,
    ...(timing && { period: timing.delay, latencyTime: tidy(timing.delay * latency) }),
  };
}

/** The time from one operation to the next: the longest path, times the cycles that an operation takes. */
export function operationDelay(timing: Timing, clocking: Report['clocking']): number {
  return tidy(timing.delay * (clocking?.interval ?? 1));
}
