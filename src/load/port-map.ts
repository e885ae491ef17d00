import { findPort, parsePortValue } from '../formats/vectors/port-values.ts';
import { Draft } from '../netlist/draft.ts';
import { bitName, type Netlist, type Port } from '../netlist/netlist.ts';
import { constant, type Net, type Word, ZERO } from '../netlist/words.ts';
import type { PortShape } from '../spec/spec.ts';
import { InputError, located, type Warn } from '../support/errors.ts';
import { didYouMean } from '../support/suggest.ts';

/** Pairs such as x1=r1, x={hi,lo[3:0]}, rst=0 and eq=none; or `order`, which pairs the bits as they are declared. */
export type PortMap = ReadonlyMap<string, string> | 'order';

/** The ports that a netlist is to have. */
export interface Interface {
  /** Whose they are, for messages. */
  readonly owner: string;
  readonly inputs: readonly PortShape[];
  readonly outputs: readonly PortShape[];
}

const SIDES = ['inputs', 'outputs'] as const;
const LEFT_OUT = 'none';

/** A netlist with the ports of an interface, and how they stand to its own. */
export interface Paired {
  readonly netlist: Netlist;
  /** The wanted inputs and the held bits, in the nets of the netlist as it was. */
  readonly inputs: readonly Port[];
  readonly tied: ReadonlyMap<Net, Net>;
  /** The pairs that hold an input at a value. */
  readonly ties: ReadonlyMap<string, string>;
  /** For each wanted port, the text of the bits that stand for it. */
  readonly sources: ReadonlyMap<string, string>;
  /** The outputs that are not wanted. */
  readonly unchecked: readonly string[];
}

/**
 * The netlist with the inputs of `wanted`, and its outputs first. High input bits beyond those wanted are tied to 0.
 * An output may be wider than wanted, and is absent if the map leaves it out.
 */
export function conform(netlist: Netlist, wanted: Interface, map: PortMap = new Map(), warn?: Warn): Netlist {
  return pairedWith(netlist, wanted, map, warn).netlist;
}

export function pairedWith(netlist: Netlist, wanted: Interface, map: PortMap, warn?: Warn): Paired {
  if (map !== 'order') return new Matcher(netlist, wanted, map).run(warn);
  const ordered = inOrder(netlist, wanted);
  return {
    netlist: ordered,
    inputs: ordered.inputs,
    tied: new Map(),
    ties: new Map(),
    sources: new Map(),
    unchecked: [],
  };
}

/** What some pairs say, however much they leave open. */
export function readPairs(netlist: Netlist, wanted: Interface, map: ReadonlyMap<string, string>): GivenPairs {
  return new Matcher(netlist, wanted, map).given();
}

export interface GivenPairs {
  readonly wiring: ReadonlyMap<string, Port>;
  readonly tied: ReadonlyMap<Net, Net>;
  /** The netlist's ports of which some bit is paired. */
  readonly claimed: ReadonlySet<Port>;
  readonly leftOut: readonly string[];
}

/** The bits that some pairs hold, where no pair may do anything else. */
export function tiesIn(netlist: Netlist, map: ReadonlyMap<string, string>): ReadonlyMap<Net, Net> {
  const pair = [...map].find(([, right]) => !/^[-\d]/.test(right));
  if (pair)
    throw new InputError(
      `${pair.join('=')}: only a named spec has ports to pair. Here an input can only be held, as in mode=1.`,
      { file: netlist.file },
    );
  return readPairs(netlist, { owner: 'the design', inputs: [], outputs: [] }, map).tied;
}

/** The netlist without the outputs that are not among these. */
export function withOutputs(netlist: Netlist, wanted: readonly PortShape[]): Netlist {
  const names = new Set(namesOf(wanted));
  const outputs = netlist.outputs.filter(({ name }) => names.has(name));
  return outputs.length === netlist.outputs.length ? netlist : Object.freeze({ ...netlist, outputs });
}

function inOrder(netlist: Netlist, wanted: Interface): Netlist {
  const [inputs, outputs] = SIDES.map((side) => {
    const nets = netlist[side].flatMap((port) => port.nets);
    let used = 0;
    const ports = wanted[side].map(({ name, width }) => {
      used += width;
      return { name, nets: nets.slice(used - width, used) };
    });
    if (used === nets.length) return ports;
    const cause = `it has ${nets.length} bits of ${side}, and ${wanted.owner} has ${used}`;
    throw new InputError(`${cause}. Pair the ports by name with --ports.`, { file: netlist.file });
  });
  return Object.freeze({ ...netlist, inputs, outputs });
}

class Matcher {
  /** By the name of a wanted port. */
  private readonly sources = new Map<string, string>();
  private readonly tied = new Map<Net, Net>();
  private readonly ties = new Map<string, string>();
  private readonly claimed = new Set<Port>();

  constructor(
    private readonly netlist: Netlist,
    private readonly wanted: Interface,
    map: ReadonlyMap<string, string>,
  ) {
    const theirs = [...wanted.inputs, ...wanted.outputs];
    const own = [...netlist.inputs, ...netlist.outputs];
    const isOwn = (text: string): boolean =>
      text === LEFT_OUT ||
      findPort(own, text.replace(/^\{|[[,].*|\}$/g, '').trim()) !== undefined ||
      findPort(own, text) !== undefined;
    for (const [left, right] of map) {
      const [forward, backward] = [findPort(theirs, left), findPort(theirs, right)];
      if (forward && isOwn(right)) this.sources.set(forward.name, right);
      else if (backward && isOwn(left)) this.sources.set(backward.name, left);
      else if (/^-?\d/.test(right) && isOwn(left)) this.tie(left, right);
      else if (wanted.outputs.length === 0)
        this.refuse(`it has no input ${left}. Use ${listed(netlist.inputs)}.`);
      else if (forward)
        this.refuse(`it has no port ${right}. Use ${listed(own)}.${didYouMean(right, namesOf(own))}`);
      else this.refuse(`${wanted.owner} has no port or parameter ${left}. Its ports are ${listed(theirs)}.`);
    }
  }

  given(): GivenPairs {
    const { netlist, wanted, sources, tied, claimed } = this;
    const leftOut = namesOf(wanted.outputs).filter((name) => sources.get(name) === LEFT_OUT);
    const wiring = SIDES.flatMap((side) =>
      namesOf(wanted[side])
        .filter((name) => sources.has(name) && !leftOut.includes(name))
        .map((name) => [name, this.select(netlist[side], sources.get(name) as string, side)] as const),
    );
    return { wiring: new Map(wiring), tied, claimed, leftOut };
  }

  run(warn?: Warn): Paired {
    const { netlist, wanted } = this;
    this.checkNames();
    const [inputs, outputs] = SIDES.map((side) => this.match(side));
    const given = new Set<Net>(this.tied.keys());
    const cut = inputs.map((port, i) => {
      for (const net of port.nets) {
        if (given.has(net))
          this.refuse(`a bit of ${port.name} is given another value too. Use each input once.`);
        given.add(net);
      }
      const { width } = wanted.inputs[i];
      if (port.nets.length === width) return port;
      const cause = `input ${port.name} has ${port.nets.length} bits, and in ${wanted.owner} ${width}`;
      warn?.(located(`${cause}; the high bits are held at 0.`, { file: netlist.file }));
      for (const net of port.nets.slice(width)) this.tied.set(net, ZERO);
      return { name: port.name, nets: port.nets.slice(0, width) };
    });
    for (const port of netlist.inputs) {
      const bit = port.nets.findIndex((net) => !given.has(net));
      if (bit < 0) continue;
      const name = port.nets.some((net) => given.has(net)) ? bitName(port, bit) : port.name;
      this.refuse(`${wanted.owner} has no input for ${name}. Hold it at a value, as in --ports ${name}=0.`);
    }
    const taken = new Set(namesOf([...wanted.inputs, ...wanted.outputs]));
    const others = netlist.outputs.filter((port) => !this.claimed.has(port));
    if (others.length > 0)
      warn?.(
        located(`${wanted.owner} says nothing of the outputs ${listed(others)}, which go unchecked.`, {
          file: netlist.file,
        }),
      );
    const rest = others.map((port) =>
      taken.has(port.name) ? { ...port, name: `${port.name}_unchecked` } : port,
    );
    return {
      netlist: withTies({ ...netlist, inputs: cut, outputs: [...outputs, ...rest] }, this.tied),
      inputs: cut,
      tied: this.tied,
      ties: this.ties,
      sources: this.sources,
      unchecked: namesOf(others),
    };
  }

  /** Refuses all the ports that have no partner at once, with a guess at the pairs. */
  private checkNames(): void {
    const { netlist, wanted, sources } = this;
    const mentioned = new Set([...sources.values()].map((text) => text.toLowerCase()));
    const pairs = SIDES.flatMap((side) => {
      const spare = netlist[side].filter(
        ({ name }) => !findPort(wanted[side], name) && !mentioned.has(name.toLowerCase()),
      );
      return wanted[side]
        .filter(({ name }) => !sources.has(name) && !findPort(netlist[side], name))
        .map(({ name }, i) => ({ name, guess: spare[i]?.name ?? (side === 'outputs' ? LEFT_OUT : 'PORT') }));
    });
    if (pairs.length === 0) return;
    const cause = `it lacks the ports ${listed(pairs)} of ${wanted.owner}; its own are ${listed([...netlist.inputs, ...netlist.outputs])}`;
    const example = pairs.slice(0, 8).map(({ name, guess }) => `${name}=${guess}`);
    this.refuse(`${cause}. Pair them, as in --ports ${example.join(',')}, or give --ports order.`);
  }

  private match(side: (typeof SIDES)[number]): Port[] {
    const shapes = this.wanted[side].filter(
      ({ name }) => side === 'inputs' || this.sources.get(name) !== LEFT_OUT,
    );
    if (shapes.length === 0 && side === 'outputs') this.refuse('no output is left to check. Keep one.');
    return shapes.map(({ name, width }) => {
      const source = this.sources.get(name) ?? name;
      const port = this.select(this.netlist[side], source, side);
      this.sources.set(name, port.name);
      if (port.nets.length >= width) return { ...port, name };
      const cause = `${source} has ${port.nets.length} bits, and ${this.wanted.owner} needs ${width}`;
      return this.refuse(`${cause}. Check the sizes, and the order of the ports.`);
    });
  }

  /** A port, a part such as `a[7:4]`, or several of them in braces with the highest first. */
  private select(ports: readonly Port[], text: string, side: string): Port {
    const whole = findPort(ports, text);
    if (whole) {
      this.claimed.add(whole);
      return whole;
    }
    const parts = /^\{(.*)\}$/.exec(text)?.[1].split(',');
    if (parts)
      return {
        name: text,
        nets: parts.reverse().flatMap((part) => this.select(ports, part.trim(), side).nets),
      };
    const [, name = '', high, low = high] = /^(.+)\[(-?\d+)(?::(-?\d+))?\]$/.exec(text) ?? [];
    const port =
      findPort(ports, name) ?? this.refuse(`${text} is not among its ${side}. Use ${listed(ports)}.`);
    const { msb = port.nets.length - 1, lsb = 0 } = port.range ?? {};
    const [top, bottom] = [high, low].map((index) => (Number(index) - lsb) * (msb >= lsb ? 1 : -1));
    if (Math.min(top, bottom) < 0 || Math.max(top, bottom) >= port.nets.length)
      this.refuse(`${text} does not lie in ${port.name}[${msb}:${lsb}]. Mend the index.`);
    this.claimed.add(port);
    const nets: Word = port.nets.slice(Math.min(top, bottom), Math.max(top, bottom) + 1);
    return { name: text, nets: top >= bottom ? nets : nets.toReversed() };
  }

  private tie(input: string, text: string): void {
    const { nets } = this.select(this.netlist.inputs, input, 'inputs');
    this.ties.set(input, text);
    const value = constant(parsePortValue(text, { name: input, width: nets.length }), nets.length);
    for (const [bit, net] of nets.entries()) this.tied.set(net, value[bit]);
  }

  private refuse(problem: string): never {
    throw new InputError(problem, { file: this.netlist.file ?? this.netlist.name });
  }
}

const namesOf = (ports: readonly { name: string }[]): string[] => ports.map(({ name }) => name);

function listed(ports: readonly { name: string }[]): string {
  return namesOf(ports.slice(0, 8)).join(', ') + (ports.length > 8 ? ` and ${ports.length - 8} more` : '');
}

function withTies(netlist: Netlist, tied: ReadonlyMap<Net, Net>): Netlist {
  if (tied.size === 0) return Object.freeze(netlist);
  const draft = Draft.around(netlist);
  for (const [net, value] of tied) draft.join(net, value);
  draft.addCellsOf(netlist);
  return draft.finish();
}
