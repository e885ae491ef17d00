import { type Clock, inputPoint, outputPoint, type Point } from '../../analysis/timing/constraints.ts';
import type { MappedNetlist } from '../../library/library.ts';
import { bitName, cellName, netName, type Port, typeOf } from '../../netlist/netlist.ts';
import type { Net } from '../../netlist/words.ts';
import { times } from '../../support/lists.ts';

export type ObjectKind = 'clock' | 'port' | 'pin' | 'cell' | 'net';

/** Something that a constraint can name. */
export interface DesignObject {
  readonly kind: ObjectKind;
  readonly name: string;
  /** The index of a clock; or of a cell, also for its pins. */
  readonly index: number;
  /** For a port, a pin or a net. A net's point is what drives it. */
  readonly net: Net;
  readonly point: Point;
  readonly isInput?: boolean;
}

/** `*` and `?` as in a shell; brackets stand for themselves. */
export function matchesPattern(pattern: string, name: string): boolean {
  let [p, n, star, resume] = [0, 0, -1, 0];
  while (n < name.length) {
    if (pattern[p] === '*') [star, resume] = [p++, n];
    else if (pattern[p] === '?' || pattern[p] === name[n]) [p, n] = [p + 1, n + 1];
    else if (star < 0) return false;
    else [p, n] = [star + 1, ++resume];
  }
  while (pattern[p] === '*') p++;
  return p === pattern.length;
}

/** Finds things by name. The name of a bus finds its bits. */
class NameIndex {
  private readonly byName = new Map<string, number[]>();

  constructor(count: number, nameAt: (index: number) => string) {
    for (let index = 0; index < count; index++) {
      const name = nameAt(index).replaceAll('\\', '');
      for (const key of new Set([name, name.replace(/\[-?\d+\]$/, '')])) {
        const known = this.byName.get(key);
        if (known) known.push(index);
        else this.byName.set(key, [index]);
      }
    }
  }

  find(pattern: string): number[] {
    const exact = this.byName.get(pattern);
    const range = /^(.*)\[(\d+):(\d+)\]$/.exec(pattern);
    if (exact || !(range || /[*?]/.test(pattern))) return exact ?? [];
    const fits = (name: string): boolean => {
      if (!range) return matchesPattern(pattern, name);
      const [, bus, bit] = /^(.*)\[(\d+)\]$/.exec(name) ?? [];
      return bus === range[1] && (Number(bit) - Number(range[2])) * (Number(bit) - Number(range[3])) <= 0;
    };
    const found = new Set<number>();
    for (const [name, indices] of this.byName) if (fits(name)) for (const index of indices) found.add(index);
    return [...found];
  }
}

/** The clocks, ports, pins, cells and nets of a design. */
export class DesignObjects {
  readonly ports: readonly DesignObject[];
  private readonly indices = new Map<ObjectKind, NameIndex>();

  constructor(
    private readonly netlist: MappedNetlist,
    private readonly clocks: readonly Clock[],
  ) {
    const bits = (ports: readonly Port[]): { name: string; net: Net }[] =>
      ports.flatMap((port) => port.nets.map((net, bit) => ({ name: bitName(port, bit), net })));
    const port = { kind: 'port', index: -1 } as const;
    this.ports = [
      ...bits([...netlist.clocks, ...netlist.inputs]).map((bit) => ({
        ...port,
        ...bit,
        point: inputPoint(netlist, bit.net),
        isInput: true,
      })),
      ...bits(netlist.outputs).map((bit, i) => ({
        ...port,
        ...bit,
        point: outputPoint(netlist, i),
        isInput: false,
      })),
    ];
  }

  find(kind: ObjectKind, pattern: string): DesignObject[] {
    const { netlist, ports, clocks } = this;
    const named = (count: number, nameAt: (index: number) => string): number[] => {
      const index = this.indices.get(kind) ?? new NameIndex(count, nameAt);
      this.indices.set(kind, index);
      return index.find(pattern);
    };
    switch (kind) {
      case 'clock':
        return clocks.flatMap(({ name }, index) =>
          matchesPattern(pattern, name) ? [{ kind, name, index, net: -1, point: -1 }] : [],
        );
      case 'port':
        return named(ports.length, (i) => ports[i].name).map((i) => ports[i]);
      case 'cell':
        return named(netlist.cellCount, (cell) => cellName(netlist, cell)).map((cell) => this.cell(cell));
      case 'net':
        return named(netlist.netCount, (net) => netName(netlist, net)).map((net) => this.net(net));
      case 'pin': {
        const slash = pattern.lastIndexOf('/');
        if (slash < 0 && !pattern.startsWith('*')) return [];
        const wanted = pattern.slice(slash + 1);
        const fits = ({ name }: DesignObject): boolean =>
          [wanted, `${wanted}[*]`].some((each) =>
            matchesPattern(each, name.slice(name.lastIndexOf('/') + 1)),
          );
        return this.find('cell', slash < 0 ? '*' : pattern.slice(0, slash)).flatMap(({ index }) =>
          this.pinsOf(index).filter(fits),
        );
      }
    }
  }

  cell(index: number): DesignObject {
    return { kind: 'cell', name: cellName(this.netlist, index), index, net: -1, point: -1 };
  }

  pinsOf(cell: number): DesignObject[] {
    const { netlist } = this;
    const { inputs, outputs } = typeOf(netlist, cell);
    return times(inputs.length + outputs.length, (pin) => {
      const point = netlist.pinStart[cell] + pin;
      const name = `${cellName(netlist, cell)}/${inputs[pin] ?? outputs[pin - inputs.length]}`;
      return {
        kind: 'pin',
        name,
        index: cell,
        net: netlist.pins[point],
        point,
        isInput: pin < inputs.length,
      };
    });
  }

  private net(net: Net): DesignObject {
    const { netlist } = this;
    const cell = netlist.drivers[net];
    const point =
      cell < 0 ? inputPoint(netlist, net) : netlist.pins.lastIndexOf(net, netlist.pinStart[cell + 1] - 1);
    return { kind: 'net', name: netName(netlist, net), index: -1, net, point };
  }
}
