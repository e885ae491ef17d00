import type { Port } from '../../netlist/netlist.ts';
import { pipelineDepth } from '../../netlist/pipeline/depth.ts';
import { type Net, ONE, ZERO } from '../../netlist/words.ts';
import type { Spec } from '../../spec/spec.ts';
import { type PinSetting, pinSettings, usualLevel, wordsOf } from './pins.ts';
import type { Rig, Setting } from './rig.ts';

const STARTS = /^(start|go|load|begin|req|[it]?valid|vld|en|enable)$/i;
const ENDS = /^(done|finish|finished|ack|ready|rdy|[ot]?valid|vld)$/i;
const MOST_CYCLES = 1000;

const named = (ports: readonly Port[], pattern: RegExp): Port[] =>
  ports.filter(({ name, nets }) => nets.length === 1 && wordsOf(name).some((word) => pattern.test(word)));

/** The ways to drive the pins: held, unless that makes no pipeline and a handshake is found. */
export function settingsOf(...bench: Parameters<typeof pinSettings>): PinSetting[] {
  const held = pinSettings(...bench);
  const isPipeline = ({ latencies }: PinSetting): boolean =>
    latencies.size > 0 && latencies.values().every(Number.isFinite);
  const [rig] = bench;
  const isPure = pipelineDepth(rig.netlist) !== undefined;
  const handshake = rig.isClocked && !isPure ? handshakeSetting(...bench) : undefined;
  if (!handshake) return held;
  // A pipeline gives its result when its valid output says so, whether its valid input is pulsed or held.
  const isOnTime = (setting: PinSetting): boolean =>
    isPipeline(setting) && setting.cycles >= handshake.cycles - 1;
  return held.some(isOnTime) ? held : [handshake, ...held.filter(isPipeline)];
}

/** Where a design works on one operation for many cycles: a pulse on one pin starts it, and a flag rises a fixed time later. */
function handshakeSetting(
  rig: Rig,
  tied: Setting['tied'],
  pins: readonly Port[],
  data: readonly Port[],
): PinSetting | undefined {
  for (const start of named(pins, STARTS)) {
    const levels = pins.filter((pin) => pin !== start).map((pin) => [pin, usualLevel(pin) ?? 0] as const);
    const held = new Map<Net, Net>([
      ...tied,
      ...levels.map(([{ nets }, level]): [Net, Net] => [nets[0], level ? ONE : ZERO]),
    ]);
    for (const done of named(rig.netlist.outputs, ENDS)) {
      const cycles = rig.risesAfter({ tied: held, start, cycles: MOST_CYCLES }, data, done);
      if (cycles === undefined) continue;
      return {
        tied: held,
        start,
        cycles,
        levels: levels.map(([{ name }, level]) => [name, String(level)]),
        latencies: new Map(rig.netlist.outputs.map((port) => [port, cycles])),
      };
    }
  }
  return undefined;
}

/** The protocol of such a design. It gets a cycle to return to rest after its result. */
export function protocolOf(start: Port, latency: number): Pick<Spec, 'controls' | 'interval'> {
  return {
    controls: [{ name: start.name, width: 1, at: (cycle) => (cycle === 0 ? 1n : 0n) }],
    interval: latency + 2,
  };
}
