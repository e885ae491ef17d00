import { LIMITS } from '../../support/limits.ts';
import { times } from '../../support/lists.ts';
import type { Group } from './syntax.ts';

/** One bit. A bit of a bus is named `bus[3]`. */
export interface Pin {
  readonly name: string;
  /** The groups that describe it: its own first, then its bus or bundle. */
  readonly groups: Group[];
  readonly bus?: string;
}

export interface Pins {
  readonly inputs: readonly Pin[];
  readonly outputs: readonly Pin[];
  /** The inputs, then the outputs. */
  readonly signals: readonly Pin[];
  readonly internal: readonly Pin[];
  readonly power: readonly string[];
}

/** The group that gives a pin an attribute, or else its own. */
export function holder({ groups }: Pin, attribute: string): Group {
  return groups.find((group) => group.attribute(attribute)) ?? groups[0];
}

export function readPins(cell: Group, library: Group): Pins {
  const pins = new Map<string, Pin>();
  const describe = (name: string, group: Group, bus?: string): void => {
    if (!pins.has(name)) pins.set(name, { name, groups: [], bus });
    pins.get(name)?.groups.unshift(group);
  };
  for (const group of cell.groups('pin', 'bus', 'bundle')) {
    if (group.kind !== 'pin') {
      const members =
        group.kind === 'bus' ? busBits(group, cell, library) : group.attribute('members')?.values;
      for (const name of members ?? []) describe(name, group, group.name);
    }
    for (const pin of group.kind === 'pin' ? [group] : group.groups('pin')) {
      for (const name of pin.names.flatMap((each) => expandRange(each, pin))) describe(name, pin);
    }
  }

  const all = [...pins.values()];
  const directions = all.map(directionOf);
  const [inputs, outputs, internal] = ['input', 'output', 'internal'].map((direction) =>
    all.filter((_, i) => directions[i] === direction),
  );
  const power = cell.groups('pg_pin').flatMap(({ names }) => names);
  return { inputs, outputs, signals: [...inputs, ...outputs], internal, power };
}

/** A bidirectional pin counts as an output if the cell can drive it. That of a bus keeper, its own function, is a load. */
function directionOf(pin: Pin): string {
  const group = holder(pin, 'direction');
  const direction = group.keyword('direction') ?? 'inout';
  if (direction === 'inout')
    return [pin.name, undefined].includes(holder(pin, 'function').text('function')?.trim())
      ? 'input'
      : 'output';
  if (['input', 'output', 'internal'].includes(direction)) return direction;
  return group.refuse(
    `pin ${pin.name} has the direction "${direction}". Use input, output, inout or internal.`,
  );
}

function busBits(bus: Group, cell: Group, library: Group): string[] {
  const wanted = bus.text('bus_type');
  const type =
    [...cell.groups('type'), ...library.groups('type')].find(({ name }) => name === wanted) ??
    bus.refuse(`bus ${bus.name} has no bus_type that the library defines. Add a type group.`);
  const last = (type.number('bit_width') ?? 1) - 1;
  const [first, end] = type.keyword('downto') === 'true' ? [last, 0] : [0, last];
  return bitNames(bus.name, type.number('bit_from') ?? first, type.number('bit_to') ?? end, type);
}

/** `D[3:0]` as its four bits; any other name as itself. */
export function expandRange(name: string, group: Group): string[] {
  const range = /^(.+)\[(\d+):(\d+)\]$/.exec(name);
  return range ? bitNames(range[1], Number(range[2]), Number(range[3]), group) : [name];
}

function bitNames(bus: string, from: number, to: number, group: Group): string[] {
  const width = Math.abs(to - from) + 1;
  if (!(width <= LIMITS.wordBits))
    group.refuse(`bus ${bus} is past the limit of ${LIMITS.wordBits} bits. Narrow it.`);
  return times(width, (i) => `${bus}[${from + i * Math.sign(to - from)}]`);
}

/** The signal pins that a name stands for, seen from `pin`: a bus gives the same bit if it is as wide, else all. */
export function pinsNamed({ signals }: Pins, name: string, pin?: Pin): number[] {
  const exact = signals.findIndex((signal) => signal.name === name);
  if (exact >= 0) return [exact];
  const bits = [...signals.keys()].filter((i) => signals[i].bus === name);
  const siblings = pin?.bus === undefined ? [] : signals.filter(({ bus }) => bus === pin.bus);
  return pin && siblings.length > 0 && siblings.length === bits.length ? [bits[siblings.indexOf(pin)]] : bits;
}
