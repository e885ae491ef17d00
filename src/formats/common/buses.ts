import { bitName, type Port } from '../../netlist/netlist.ts';
import { LIMITS } from '../../support/limits.ts';

/** Joins one-bit ports named `a[0]`, `a[1]`... into the bus `a`, where their indices have no gap. */
export function groupBuses(ports: readonly Port[]): Port[] {
  const bitOf = ({ name, nets }: Port): RegExpExecArray | null =>
    nets.length === 1 ? /^(.+)\[(\d{1,9})\]$/.exec(name) : null;
  const buses = new Map<string, { port: Port; index: number }[]>();
  for (const port of ports) {
    const match = bitOf(port);
    if (!match) continue;
    const bits = buses.get(match[1]) ?? [];
    bits.push({ port, index: Number(match[2]) });
    buses.set(match[1], bits);
  }
  const taken = new Set(ports.map(({ name }) => name));
  const replacements = new Map<Port, Port[]>();
  for (const [name, bits] of buses) {
    const sorted = bits.toSorted((a, b) => a.index - b.index);
    const lsb = sorted[0].index;
    if (taken.has(name) || bits.length > LIMITS.wordBits || sorted.some(({ index }, i) => index !== lsb + i))
      continue;
    for (const { port } of bits) replacements.set(port, []);
    const range = lsb === 0 ? undefined : { msb: lsb + bits.length - 1, lsb };
    replacements.set(bits[0].port, [{ name, nets: sorted.map(({ port }) => port.nets[0]), range }]);
  }
  return ports.flatMap((port) => replacements.get(port) ?? [port]);
}

/** The name of a port's bit in a format that has no buses. `groupBuses` makes the same number of them again. */
export function scalarName(port: Port, bit: number): string {
  const { msb = 0, lsb = 0 } = port.range ?? {};
  return bitName(msb >= lsb && lsb >= 0 ? port : { ...port, range: undefined }, bit);
}
