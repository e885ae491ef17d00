import { findPort } from '../../formats/vectors/port-values.ts';
import { simulationObstacle } from '../../netlist/clocks.ts';
import { type Netlist, type Port, storageCells } from '../../netlist/netlist.ts';
import type { Net } from '../../netlist/words.ts';
import { inputPorts, type PortShape, type Spec } from '../../spec/spec.ts';
import { crossProduct } from '../../support/lists.ts';
import { type Interface, readPairs } from '../port-map.ts';
import { settingsOf } from './handshake.ts';
import { fieldOf, layoutsOf } from './layouts.ts';
import { Pairer, type Pairing, PERFECT } from './pairing.ts';
import { announcedLatency, mayBePin, type PinSetting, usualLevel } from './pins.ts';
import { Rig } from './rig.ts';

type Pairs = ReadonlyMap<string, string>;

/** The ports and pins that a trial paired, as in `--ports`, and the latency that it saw. */
export interface Found {
  readonly pairs: Pairs;
  readonly latency?: number;
  /** The latency that a valid output gives. */
  readonly announced?: number;
  readonly warmUp?: number;
  /** The pin on which a pulse starts an operation of many cycles. */
  readonly start?: Port;
  readonly pause?: number;
}

/** With more ports than this left open, a trial would take too long. */
const MOST_OPEN_PORTS = 128;

export const interfaceOf = (spec: Spec): Interface => ({
  owner: 'the spec',
  inputs: inputPorts(spec),
  outputs: spec.outputs,
});

/** What is left of some ports without the bits that are `used`, as runs of bits. */
export function unusedWords(ports: readonly Port[], used: ReadonlySet<Net>): Port[] {
  return ports.flatMap((port) => {
    const runs = port.nets
      .map((net) => (used.has(net) ? '-' : 'x'))
      .join('')
      .matchAll(/x+/g);
    return Array.from(runs, (run) => fieldOf(port, run.index, run[0].length));
  });
}

/**
 * Completes the pairs that a user gave, by width and by simulation. Where no pairing passes, it gives the nearest.
 * Where none can be made it gives nothing, and `conform` says what is missing.
 */
export function pairByTrial(netlist: Netlist, spec: Spec, given: Pairs, latency?: number): Found {
  const nothing = { pairs: new Map() };
  const isPlain = !spec.trace && !spec.memory && (spec.interval ?? 1) === 1 && !spec.controls?.length;
  if (!isPlain || simulationObstacle(netlist) !== undefined) return nothing;
  const isClocked = storageCells(netlist).length > 0;
  const { wiring, tied, claimed, leftOut } = readPairs(netlist, interfaceOf(spec), given);
  const fixed = new Map(wiring);
  const wanted = spec.outputs.filter(({ name }) => !leftOut.includes(name));
  /** Names settle a side only if they settle all of it: x0, x1, x2 are not the spec's x1, x2 and one more. */
  const openAmong = (shapes: readonly PortShape[], words: readonly Port[]): PortShape[] => {
    const open = shapes.filter(({ name }) => !fixed.has(name));
    if (!open.every(({ name }) => findPort(words, name))) return open;
    for (const { name } of open) fixed.set(name, findPort(words, name) as Port);
    return [];
  };
  const used = new Set([
    ...tied.keys(),
    ...inputPorts(spec).flatMap(({ name }) => wiring.get(name)?.nets ?? []),
  ]);
  const free = [unusedWords(netlist.inputs, used), netlist.outputs.filter((port) => !claimed.has(port))];
  const open = [openAmong(inputPorts(spec), free[0]), openAmong(wanted, free[1])];
  const [inputs, outputs] = free.map((words) => words.filter((word) => ![...fixed.values()].includes(word)));
  if (open.flat().length > MOST_OPEN_PORTS) return nothing;

  const pins = pinsAmong(inputs, open[0], isClocked);
  const data = inputs.filter((word) => !pins.includes(word));
  if (data.length > open[0].length) return nothing;
  if (open.flat().length + pins.length === 0 && !isClocked) return nothing;

  const rig = new Rig(netlist);
  const pairer = new Pairer(rig, spec);
  const driven = [...data, ...inputPorts(spec).flatMap(({ name }) => fixed.get(name) ?? [])];
  const widths = open.map((shapes) => shapes.map(({ width }) => width));
  const outputLayouts = layoutsOf(outputs, widths[1]);
  const layouts = crossProduct([
    layoutsOf(data, widths[0]),
    outputLayouts.length > 0 ? outputLayouts : [outputs],
  ]);
  let best: (Pairing & { setting: PinSetting }) | undefined;
  for (const setting of settingsOf(rig, tied, pins, driven)) {
    for (const [inputs, outputs] of layouts) {
      if (best?.score === PERFECT) break;
      const pairing = pairer.best(
        { ...setting, cycles: latency ?? setting.cycles },
        { fixed, inputs, outputs, wanted },
      );
      if (pairing && pairing.score > (best?.score ?? -1)) best = { ...pairing, setting };
    }
  }
  if (!best) return { pairs: byWidth(open, [data, outputs]) };
  const { wiring: chosen, setting } = best;
  const pairs = open.flat().map(({ name }) => [name, chosen.get(name)?.name ?? 'none'] as const);
  const results = new Set(wanted.flatMap(({ name }) => chosen.get(name)?.nets ?? []));
  const delays = [...setting.latencies]
    .filter(([{ nets }]) => nets.some((net) => results.has(net)))
    .map(([, cycles]) => cycles);
  const seen = delays.length > 0 && delays.every(Number.isFinite) ? Math.max(...delays) : undefined;
  return {
    pairs: new Map([...pairs, ...setting.levels]),
    ...(isClocked && {
      latency: seen,
      announced: setting.start ? undefined : announcedLatency(rig, setting),
      start: setting.start,
      pause: setting.pause,
      warmUp: setting.warmUp || undefined,
    }),
  };
}

/** The inputs that are to be held at a level: all that may be, but those which the spec needs for one-bit operands. */
function pinsAmong(inputs: readonly Port[], open: readonly PortShape[], isClocked: boolean): Port[] {
  const bits = inputs.filter((port) => mayBePin(port, isClocked));
  const lacking = open.length - (inputs.length - bits.length);
  const needed = Math.min(lacking, open.filter(({ width }) => width === 1).length);
  const data = bits.filter((port) => usualLevel(port) === undefined).slice(0, Math.max(0, needed));
  return bits.filter((port) => !data.includes(port));
}

/** The widest with the widest, so that a message can say which port is too narrow. */
function byWidth(open: readonly PortShape[][], words: readonly Port[][]): Pairs {
  if (open.some((shapes, side) => shapes.length > words[side].length)) return new Map();
  return new Map(
    open.flatMap((shapes, side) => {
      const widest = words[side].toSorted((a, b) => b.nets.length - a.nets.length);
      return shapes.toSorted((a, b) => b.width - a.width).map(({ name }, i) => [name, widest[i].name]);
    }),
  );
}
