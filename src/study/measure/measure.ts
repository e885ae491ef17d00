import { type Area, analyseArea } from '../../analysis/area.ts';
import type { Power } from '../../analysis/power/power.ts';
import { analyseTiming, type Timing } from '../../analysis/timing/timing.ts';
import type { Library } from '../../library/library.ts';
import type { Design } from '../../load/design.ts';
import type { Premises } from '../../load/fitting/premises.ts';
import { mapOnto } from '../../mapping/mapping.ts';
import { severalClocks, simulationObstacle } from '../../netlist/clocks.ts';
import { hasLoop, loopsOf } from '../../netlist/loops/loops.ts';
import { netName } from '../../netlist/netlist.ts';
import { tidy } from '../../support/numbers.ts';
import { UNCHECKED, type Verification } from '../../verify/verify.ts';
import { type Remarks, withRemarks } from '../advice/remarks.ts';
import { type Accuracy, measureAccuracy } from './accuracy.ts';
import { type CheckOptions, checkDesign } from './check.ts';
import { type DynamicOptions, measureDynamics } from './dynamics.ts';
import { type Reading, readingOf } from './reading.ts';
import type { Subject } from './subject.ts';

export const SECTIONS = ['verification', 'area', 'timing', 'power'] as const;
export type Section = (typeof SECTIONS)[number];

/** What was measured on one design in one library. With `bigint`s as decimal strings, this is the JSON output. */
export interface Report {
  readonly schema: 1;
  readonly design: string;
  readonly library: string;
  /** The tool that remade the netlist, if any. */
  readonly synthesis?: Design['synthesis'];
  /** For HDL: the cells that were recovered from its expressions, and the operators that we built. */
  readonly interpretation?: Design['netlist']['interpretation'];
  readonly reading?: Reading;
  readonly moduli?: readonly bigint[];
  /** For a clocked design: cycles until a result and between operations; with timing, the first of them as a time. */
  readonly clocking?: {
    readonly latency: number;
    readonly interval: number;
    readonly period?: number;
    readonly latencyTime?: number;
  };
  /** For a design with combinational loops. */
  readonly loops?: {
    /** For each loop, the nets that hold its state. */
    readonly feedback: readonly (readonly string[])[];
    /** The simulated cycles that never came to rest. The power leaves them out. */
    readonly oscillations?: number;
  };
  readonly verification?: Verification & Premises & Remarks;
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

export interface MeasureOptions extends CheckOptions, DynamicOptions {
  /** Default: all of them. */
  readonly sections?: readonly Section[];
  /** Whether to explain a failure, and to say what a design with no spec appears to be. */
  readonly remarks?: boolean;
}

/** The main job. Every figure, and the verdict too, comes from the netlist as mapped onto the library. */
export async function measure(
  design: Design,
  library: Library,
  options: MeasureOptions = {},
): Promise<Report> {
  const wanted = new Set(options.sections ?? SECTIONS);
  const subject = subjectOf(design, library, wanted.has('timing'), options);
  const { netlist } = subject;

  const clocks = subject.isTimedOnly ? undefined : severalClocks(netlist);
  if (clocks && (wanted.has('verification') || wanted.has('power'))) options.warn?.(clocks);
  const verdict = wanted.has('verification') ? await verdictOn(subject, options) : {};
  const size = wanted.has('area') ? sizeOf(subject) : {};
  const paths = wanted.has('timing') ? analyseTiming(netlist, library, options) : undefined;
  const { timing, power, oscillations } = await measureDynamics(subject, paths, wanted.has('power'), options);

  const clocking = clockingOf(subject, timing);
  const delay = timing && operationDelay(timing, clocking);
  return {
    schema: 1,
    design: design.name,
    library: library.name,
    synthesis: design.synthesis,
    reading: readingOf(design.netlist),
    interpretation: design.netlist.interpretation,
    moduli: design.spec?.moduli,
    clocking,
    loops: loopsIn(subject, oscillations),
    ...verdict,
    ...size,
    timing,
    power,
    products: productsOf(size.area, delay, power),
    task: taskOf(design, delay, power),
  };
}

function subjectOf(design: Design, library: Library, isTimed: boolean, { warn }: MeasureOptions): Subject {
  const netlist = mapOnto(library, design.netlist);
  // What cannot be simulated can still be timed. A section that is asked for alone fails with the reason.
  const obstacle = isTimed ? simulationObstacle(netlist) : undefined;
  if (obstacle !== undefined) warn?.(`nothing was simulated: ${obstacle}`);
  return { design, library, netlist, isTimedOnly: obstacle !== undefined };
}

async function verdictOn(
  { design, netlist, isTimedOnly }: Subject,
  options: MeasureOptions,
): Promise<Pick<Report, 'verification' | 'accuracy'>> {
  if (isTimedOnly) return { verification: UNCHECKED };
  const verification = { ...(await checkDesign(design, netlist, options)), ...design.premises };
  return {
    verification: options.remarks ? await withRemarks(design, verification, options) : verification,
    accuracy: options.part ? undefined : measureAccuracy(design, netlist, options.seed),
  };
}

function sizeOf({ netlist, library }: Subject): Pick<Report, 'area' | 'technology'> {
  return {
    area: analyseArea(netlist, library),
    technology: hasLoop(netlist) ? undefined : library.figures?.(netlist),
  };
}

function loopsIn({ netlist }: Subject, oscillations?: number): Report['loops'] {
  const feedback = loopsOf(netlist).map((loop) => loop.feedback.map((net) => netName(netlist, net)));
  return feedback.length > 0 ? { feedback, oscillations } : undefined;
}

function clockingOf({ design: { spec }, netlist }: Subject, timing?: Timing): Report['clocking'] {
  if (netlist.clocks.length === 0 || !spec) return undefined;
  const { latency = 0, interval = 1 } = spec;
  return {
    latency,
    interval,
    ...(timing && { period: timing.delay, latencyTime: tidy(timing.delay * latency) }),
  };
}

function productsOf(area?: Area, delay?: number, power?: Power): Report['products'] {
  if (!area || !power || delay === undefined) return undefined;
  return { areaDelay: tidy(area.total * delay), energyDelay: tidy(power.energy * delay) };
}

function taskOf({ circuit, parameters }: Design, delay?: number, power?: Power): Report['task'] {
  const task = parameters && circuit?.task?.(parameters);
  return (
    task && {
      ...task,
      time: delay && tidy(delay * task.operations),
      energy: power && tidy(power.energy * task.operations),
    }
  );
}

/** The time from one operation to the next: the longest path, times the cycles that an operation takes. */
export function operationDelay(timing: Timing, clocking: Report['clocking']): number {
  return tidy(timing.delay * (clocking?.interval ?? 1));
}
