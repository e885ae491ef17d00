import type { Port } from '../../netlist/netlist.ts';
import { sum, times } from '../../support/lists.ts';

const MOST_ORDERS = 24;

/** Some bits of a port, under the name that `--ports` takes for them. */
export function fieldOf(port: Port, low: number, width: number): Port {
  if (width === port.nets.length) return port;
  const { msb = port.nets.length - 1, lsb = 0 } = port.range ?? {};
  const index = (bit: number): number => lsb + (msb >= lsb ? bit : -bit);
  const indices = width === 1 ? index(low) : `${index(low + width - 1)}:${index(low)}`;
  return { name: `${port.name}[${indices}]`, nets: port.nets.slice(low, low + width) };
}

/** A port cut into fields of these widths, the lowest first. */
export function fieldsOf(port: Port, widths: readonly number[]): Port[] {
  return widths.map((width, i) => fieldOf(port, sum(widths.slice(0, i)), width));
}

/** The same by the lowest bit of each field. */
export const cutAt = (bus: Port, starts: readonly number[]): Port[] =>
  fieldsOf(
    bus,
    starts.map((start, i) => (starts[i + 1] ?? bus.nets.length) - start),
  );

/** The distinct orders of some numbers. */
function* ordersOf(numbers: readonly number[]): Generator<number[]> {
  if (numbers.length === 0) yield [];
  for (const first of new Set(numbers))
    for (const rest of ordersOf(numbers.toSpliced(numbers.indexOf(first), 1))) yield [first, ...rest];
}

/**
 * The ways to find words of these widths in some ports: the ports themselves, if there are enough, and else buses
 * of one size, each cut alike into fields that lie tight or in equal slots.
 */
export function layoutsOf(ports: readonly Port[], widths: readonly number[]): Port[][] {
  if (ports.length >= widths.length) return [[...ports]];
  const widest = Math.max(0, ...ports.map(({ nets }) => nets.length));
  const buses = ports.filter(({ nets }) => nets.length === widest);
  const each = widths.length / buses.length;
  if (!Number.isInteger(each)) return [];
  const group = widths.slice(0, each);
  const cuts: number[][] = [];
  if (sum(group) === widest) {
    cuts.push(group, group.toReversed());
    for (const order of ordersOf(group)) if (cuts.push(order) > MOST_ORDERS) break;
  } else if (widest % each === 0 && widest / each >= Math.max(...group))
    cuts.push(times(each, () => widest / each));
  const distinct = new Map(cuts.map((cut) => [cut.join(), cut])).values();
  return Array.from(distinct, (cut) => buses.flatMap((bus) => fieldsOf(bus, cut)));
}
