import type { Port } from '../../netlist/netlist.ts';
import { pipelineDepth } from '../../netlist/pipeline/depth.ts';
import { type Net, ONE, ZERO } from '../../netlist/words.ts';
import { onesIn } from '../../support/bits.ts';
import { sum, times } from '../../support/lists.ts';
import type { Rig, Setting } from './rig.ts';

/** A way to hold the pins under which the outputs follow the data. */
export interface PinSetting extends Setting {
  /** Each pin with its level, as in `--ports`. */
  readonly levels: readonly (readonly [string, string])[];
  /** The cycles that each output takes. One that does not follow the data is absent. */
  readonly latencies: ReadonlyMap<Port, number>;
}

const STOPS = /rst|reset|clr|clear|flush|stall|zeroize/i;
const RUNS = /^(en|ena|enable|ce|cen|clken|valid|vld|ready|rdy|start|go|[it]valid|[ot]ready)$/i;
const CLOCKS = /^(clk|clock|ck)$/i;
/** So many settings are tried. With more pins, they are those nearest to what the names say. */
const MOST_SETTINGS = 64;
const MOST_PINS = 12;
const MOST_WARM_UP = 16;

export const wordsOf = (name: string): string[] => name.replace(/([a-z])([A-Z])/g, '$1_$2').split(/[^a-z]+/i);

/** The level at which a pin of this name usually lets a design run. Undefined if the name says nothing. */
export function usualLevel({ name, nets }: Port): 0 | 1 | undefined {
  if (nets.length > 1) return undefined;
  const words = wordsOf(name);
  const isLow = words.some((word) => /^(n|b|l|ni|n(rst|reset)|.*(rst|reset|clr)[nb])$/i.test(word));
  if (STOPS.test(name) && !/first|burst|worst/i.test(name)) return isLow ? 1 : 0;
  if (words.some((word) => RUNS.test(word))) return isLow ? 0 : 1;
  return words.some((word) => CLOCKS.test(word)) ? 0 : undefined;
}

/** Whether an input may be held at a level: one bit, in a clocked design or with a name that says so. */
export const mayBePin = (port: Port, isClocked: boolean): boolean =>
  port.nets.length === 1 && (isClocked || usualLevel(port) !== undefined);

/**
 * The settings of `pins` under which the design is alive, the likeliest first. A pin leaves the level that its name
 * suggests only if the design is otherwise dead, so that a fault is not hidden by turning a feature off.
 */
export function pinSettings(
  rig: Rig,
  tied: Setting['tied'],
  pins: readonly Port[],
  data: readonly Port[],
): PinSetting[] {
  const usual = pins.map(usualLevel);
  const named = sum(usual.slice(0, MOST_PINS).map((level, i) => (level === undefined ? 0 : 1 << i)));
  const flips = times(2 ** Math.min(pins.length, MOST_PINS), (mask) => mask)
    .sort((a, b) => onesIn(a & named) - onesIn(b & named) || onesIn(a) - onesIn(b))
    .slice(0, MOST_SETTINGS);
  const settingOf = (mask: number): PinSetting => {
    const levels = usual.map((level = 0, i) => level ^ (i < MOST_PINS ? (mask >> i) & 1 : 0));
    const held = new Map<Net, Net>([
      ...tied,
      ...pins.map(({ nets }, i): [Net, Net] => [nets[0], levels[i] ? ONE : ZERO]),
    ]);
    const { warmUp, latencies } = whenReady(rig, held, data);
    const cycles = Math.max(
      pipelineDepth(rig.netlist) ?? 0,
      ...[...latencies.values()].filter(Number.isFinite),
    );
    return {
      tied: held,
      cycles,
      warmUp,
      latencies,
      levels: pins.map(({ name }, i) => [name, String(levels[i])]),
    };
  };
  const alive: PinSetting[] = [];
  let fewest = Infinity;
  for (const mask of flips) {
    if (onesIn(mask & named) > fewest) break;
    const setting = settingOf(mask);
    if (setting.latencies.size === 0) continue;
    fewest = onesIn(mask & named);
    alive.push(setting);
  }
  return alive.length > 0 ? alive : [settingOf(0)];
}

/**
 * How the outputs follow the data once the design has come to rest after reset, and how soon they do so. That is
 * not at once where a reset is synchronised, or a ready flag is a register.
 */
function whenReady(
  rig: Rig,
  tied: Setting['tied'],
  data: readonly Port[],
): { warmUp: number; latencies: Map<Port, number> } {
  const rest = rig.idle(tied, MOST_WARM_UP);
  const latencies = rig.responses(tied, data, rest);
  const isReady = (cycles: number): boolean => {
    const early = rig.responses(tied, data, cycles);
    return [...latencies].every(([port, latency]) => early.get(port) === latency);
  };
  let warmUp = 0;
  while (warmUp < rest && !isReady(warmUp)) warmUp++;
  return { warmUp, latencies };
}

/**
 * The latency that the design announces, if it has a valid input and a valid output that follows it. Its results
 * are then due in that cycle, whenever they come.
 */
export function announcedLatency(rig: Rig, { tied, cycles, warmUp }: Setting): number | undefined {
  const isValid = ({ name, nets }: Port): boolean =>
    nets.length === 1 && wordsOf(name).some((word) => /^([iot]?valid|vld)$/i.test(word));
  const [input, output] = [rig.netlist.inputs, rig.netlist.outputs].map((ports) => ports.filter(isValid));
  if (warmUp || input.length !== 1 || output.length !== 1 || tied.get(input[0].nets[0]) !== ONE)
    return undefined;
  const later = 2 * cycles + 4;
  const idle = new Map<Net, Net>([...tied, [input[0].nets[0], ZERO]]);
  if (rig.firstHigh({ tied: idle, cycles: later }, output[0]) !== undefined) return undefined;
  return rig.firstHigh({ tied, cycles: later }, output[0]);
}
