import type { CellType } from '../../netlist/cells.ts';
import { InputError, type Place } from '../../support/errors.ts';
import { cached } from '../../support/lists.ts';
import { didYouMean } from '../../support/suggest.ts';
import type { Shape } from './syntax.ts';

/** The usual names of supply and well pins. */
export const isPowerName = (name: string): boolean =>
  /^([ad]?(vdd|vss|vcc|gnd)\w*!?|(ka|lowlv)?v?pwr(in)?|vgnd|v[np][bw]|vb[np]|vbb|vpp)$/i.test(name);

/** For each port of a cell, its indices among the inputs and outputs, lowest bit first: `a[1]`, `a[0]` make `a`. */
export const portsOf: (type: CellType) => Map<string, number[]> = cached((type: CellType) => {
  const ports = new Map<string, number[]>();
  for (const [i, pin] of [...type.inputs, ...type.outputs].entries()) {
    const port = /^(.+)\[\d+\]$/.exec(pin)?.[1] ?? pin;
    ports.set(port, [i, ...(ports.get(port) ?? [])]);
  }
  return ports;
});

/** The port that each connection of an instance goes to. `order` is for those that go by position. */
export function connectedPorts(
  shape: Shape,
  name: string,
  order: readonly string[],
  place: Place,
): readonly string[] {
  const { ports, connectionCount } = shape;
  if (!ports && connectionCount > order.length) {
    const cause = `${name} has ${order.length} ports, and ${connectionCount} are connected`;
    throw new InputError(`${cause}. Remove the rest.`, place);
  }
  const seen = new Set<string>();
  for (const port of ports ?? []) {
    if (seen.has(port))
      throw new InputError(`port ${port} of ${name} is connected twice. Remove one.`, place);
    seen.add(port);
  }
  return ports ?? order.slice(0, connectionCount);
}

export function refusePort(name: string, port: string, known: readonly string[], place: Place): never {
  const mend = known.length === 0 ? 'Remove it.' : `Use ${known.slice(0, 12).join(', ')}.`;
  throw new InputError(`${name} has no port ${port}. ${mend}${didYouMean(port, known)}`, place);
}

/** For each of these ports of a cell, its pins, lowest bit first. A power pin has none. A port that the cell lacks is undefined. */
export function pinsOf(type: CellType, ports: readonly string[]): (readonly number[] | undefined)[] {
  const names = new Map([...type.inputs, ...type.outputs].map((pin, i) => [pin, i]));
  return ports.map((port) => {
    const single = names.get(port);
    const pins = single === undefined ? portsOf(type).get(port) : [single];
    return pins ?? (type.powerPins?.includes(port) || isPowerName(port) ? [] : undefined);
  });
}

/** Whether a cell that nothing defines can hold no logic: a tap, a filler, a decoupler or an antenna diode. */
export function isPhysical(name: string, { ports, connectionCount }: Shape): boolean {
  const signals = ports ? ports.filter((port) => !isPowerName(port)).length : connectionCount;
  return signals === 0 || (signals === 1 && /diode|antenna/i.test(name));
}
