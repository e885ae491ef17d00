import type { Port } from '../../netlist/netlist.ts';
import { pipelineDepth } from '../../netlist/pipeline/depth.ts';
import { type Net, ONE, ZERO } from '../../netlist/words.ts';
import type { Spec } from '../../spec/spec.ts';
import { type PinSetting, pinSettings, usualLevel, wordsOf } from './pins.ts';
import type { Rig, Setting } from './rig.ts';

const STARTS = /^(start|go|load|begin|req|[it]?valid|vld|en|enable)$/i;
const ENDS = /^(done|finish|finished|ack|ready|rdy|[ot]?valid|vld)$/i;
const MOST_CYCLES = 1000;
const PAUSES = [0, 1, 2, 3, 4];

const named = (ports: readonly Port[], pattern: RegExp): Port[] =>
  ports.filter(({ name, nets }) => nets.length === 1 && wordsOf(name).some((word) => pattern.test(word)));

/** The ways to drive the pins: held, unless that makes no pipeline and a handshake is found. */
export function settingsOf(...bench: Parameters<typeof pinSettings>): PinSetting[] {
  const [rig] = bench;
  const held = pinSettings(...bench);
  const found = rig.isClocked && pipelineDepth(rig.netlist) === undefined ? handshakeOf(...bench) : undefined;
  if (!found) return held;
  const { setting, start, done } = found;
  // With its valid input held, a pipeline has a result in every cycle, and forgets each operand.
  const tied = new Map<Net, Net>([...setting.tied, [start.nets[0], ONE]]);
  const staysHigh = [...PAUSES, PAUSES.length, PAUSES.length + 1].every(
    (later) => rig.probe({ tied, cycles: setting.cycles + later }, [], [done])[0][0] === 1n,
  );
  const forgets = ({ latencies }: PinSetting): boolean =>
    latencies.size > 0 && latencies.values().every(Number.isFinite);
  return staysHigh && held.some(forgets) ? held : [setting];
}

/** Where a design works on one operation for many cycles: a pulse on one pin starts it, and a flag rises a fixed time later. */
function handshakeOf(
  rig: Rig,
  tied: Setting['tied'],
  pins: readonly Port[],
  data: readonly Port[],
): { setting: PinSetting; start: Port; done: Port } | undefined {
  for (const start of named(pins, STARTS)) {
    const levels = pins.filter((pin) => pin !== start).map((pin) => [pin, usualLevel(pin) ?? 0] as const);
    const held = new Map<Net, Net>([
      ...tied,
      ...levels.map(([{ nets }, level]): [Net, Net] => [nets[0], level ? ONE : ZERO]),
    ]);
    for (const done of named(rig.netlist.outputs, ENDS)) {
      const cycles = rig.risesAfter({ tied: held, start, cycles: MOST_CYCLES }, data, done);
      if (cycles === undefined) continue;
      const isReadyAfter = (pause: number): boolean =>
        rig.risesAfter({ tied: held, start, cycles }, data, done, cycles + 1 + pause) === cycles;
      const setting: PinSetting = {
        tied: held,
        start,
        pause: PAUSES.find(isReadyAfter) ?? 0,
        cycles,
        levels: levels.map(([{ name }, level]) => [name, String(level)]),
        latencies: new Map(rig.netlist.outputs.map((port) => [port, cycles])),
      };
      return { setting, start, done };
    }
  }
  return undefined;
}

/** The protocol of such a design. */
export function protocolOf(start: Port, latency: number, pause = 0): Pick<Spec, 'controls' | 'interval'> {
  return {
    controls: [{ name: start.name, width: 1, at: (cycle) => (cycle === 0 ? 1n : 0n) }],
    interval: latency + 1 + pause,
  };
}
