import { clockOf, dutiesOf, type Power, type PowerOptions } from '../../analysis/power/power.ts';
import type { Timing } from '../../analysis/timing/timing.ts';
import { checkSimulable } from '../../netlist/clocks.ts';
import type { Settling } from '../../sim/activity.ts';
import type { Warn } from '../../support/errors.ts';
import { tidy } from '../../support/numbers.ts';
import type { ActivityFile } from './recorded-activity.ts';
import type { Subject } from './subject.ts';
import { type SwitchingOptions, simulateSwitching, slowestOnCorners } from './switching.ts';

export interface DynamicOptions extends SwitchingOptions {
  /** Takes the power from this file, in place of a simulation. */
  readonly activity?: ActivityFile;
  /** Is given the simulated activity, as the lines of a SAIF file. */
  readonly writeSaif?: (lines: Iterable<string>) => Promise<void>;
  /** The instance that the SAIF file describes. Default: the netlist's name. */
  readonly saifName?: string;
  /** With false, the timing gets no simulated settling time. */
  readonly settles?: boolean;
  readonly warn?: Warn;
}

/** Past this many cells, timing alone is not worth a simulation unless one is asked for. */
export const MOST_CELLS_TO_SETTLE = 50_000;

/** Where a loop comes to no rest in a larger share of the cycles, the others say too little about the power. */
const MOST_RESTLESS = 1 / 3;

/** The figures that come from nets that switch: the power, and the settling time that stands beside `timing`. */
export async function measureDynamics(
  subject: Subject,
  timing: Timing | undefined,
  wantsPower: boolean,
  options: DynamicOptions,
): Promise<{ timing?: Timing; power?: Power; oscillations?: number }> {
  const { design, netlist, library } = subject;
  const settings = { ...options, shortestPeriod: timing?.delay };
  const checked = (power: Power): Power => {
    if (library.process && library.process.voltage === undefined)
      options.warn?.(
        `library ${library.name} states no supply voltage, so switching energy reads 0. Add nom_voltage.`,
      );
    return power;
  };
  if (wantsPower && options.activity) {
    const { recordedPower } = await import('./recorded-activity.ts');
    return {
      timing,
      power: checked(await recordedPower(netlist, library, design.domain, options.activity, settings)),
    };
  }
  if (subject.isTimedOnly || !(wantsPower || (timing && isWorthSettling(subject, options))))
    return { timing };
  const { power, slowest, activity } = await simulate(subject, settings);
  const { cycles, oscillations = 0 } = activity;
  if (oscillations > MOST_RESTLESS * (cycles + oscillations)) {
    if (wantsPower)
      options.warn?.(
        `no power is given, since a loop came to no rest in ${oscillations} of ${cycles + oscillations} cycles.`,
      );
    return { timing, oscillations };
  }
  return {
    oscillations: activity.oscillations,
    timing:
      timing && options.settles !== false
        ? { ...timing, simulated: settlingOf(subject, slowest, options) }
        : timing,
    power: wantsPower ? checked(power) : undefined,
  };
}

function settlingOf(
  { design, netlist, library }: Subject,
  atRandom: Settling | undefined,
  options: DynamicOptions,
): Timing['simulated'] {
  const onCorners = options.vectors ? undefined : slowestOnCorners(netlist, library, design.domain, options);
  const [slowest] = [onCorners, atRandom]
    .filter((each) => each !== undefined)
    .sort((a, b) => b.time - a.time);
  return slowest && { delay: tidy(slowest.time), from: slowest.from, to: slowest.to };
}

function isWorthSettling(
  { netlist: { cellCount } }: Subject,
  { operations, vectors, warn }: DynamicOptions,
): boolean {
  if (cellCount <= MOST_CELLS_TO_SETTLE || operations !== undefined || vectors) return true;
  const most = MOST_CELLS_TO_SETTLE.toLocaleString('en-US');
  warn?.(`settling is not simulated for more than ${most} cells. Ask for it with --random or --vectors.`);
  return false;
}

async function simulate(
  { design: { domain, netlist: source }, netlist, library }: Subject,
  options: DynamicOptions & PowerOptions,
): ReturnType<typeof simulateSwitching> {
  checkSimulable(netlist);
  const switching = await simulateSwitching(netlist, library, domain, options);
  if (options.writeSaif) {
    const { saifLines } = await import('../../formats/activity/write-saif.ts');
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
