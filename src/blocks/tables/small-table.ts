import type { Builder } from '../../netlist/builder.ts';
import { isConstant, type Net, ONE, type Word, ZERO } from '../../netlist/words.ts';
import { recent, times } from '../../support/lists.ts';

export const SMALL_TABLE_BITS = 8;

/** A signal is twice its index, plus 1 if inverted. Index 0 is the constant, and the address bits follow. */
type Signal = number;
type Gate = readonly [kind: 'and' | 'xor', a: Signal, b: Signal];

/** How deep a function of so many bits is if it is built afresh. A deeper signal is not taken in its place. */
const DEPTHS = [0, 0, 2, 3, 5, 6, 8, 9, 11];
/** Bounds on the work of looking for signals to reuse. */
const [MOST_SCANNED, MOST_PAIRED] = [1200, 40];

/** Functions of a few bits as truth tables, each built from those before it where it can be. */
class Functions {
  readonly gates: Gate[] = [];
  private readonly all: bigint;
  private readonly truths: bigint[] = [];
  private readonly arrivals: number[] = [];
  /** The address bits, the latest first. */
  private readonly order: number[];

  constructor(
    private readonly starts: readonly number[],
    private readonly slack: number,
  ) {
    const rows = 2 ** starts.length;
    this.all = (1n << BigInt(rows)) - 1n;
    this.push(0n, 0);
    for (const [bit, time] of starts.entries())
      this.push(truthOf(times(rows, (row) => ((row >> bit) & 1) === 1)), time);
    this.order = [...starts.keys()].sort((a, b) => starts[b] - starts[a] || b - a);
  }

  /** A signal that is 1 on the rows `wantedOn` and 0 on the rows `wantedOff`. */
  make(wantedOn: bigint, wantedOff: bigint): Signal {
    if (wantedOn === 0n || wantedOff === 0n) return wantedOn === 0n ? ZERO : ONE;
    let [on, off] = [wantedOn, wantedOff];
    const support = this.order.filter((bit) => {
      const [wideOn, wideOff] = [this.either(on, bit), this.either(off, bit)];
      if ((wideOn & wideOff) !== 0n) return true;
      [on, off] = [wideOn, wideOff];
      return false;
    });
    const due = this.starts[support[0]] + DEPTHS[support.length] + this.slack;
    return this.reuse(wantedOn, wantedOff, due) ?? this.split(on, off, support);
  }

  /** A signal that is there already, or one gate on two of them. */
  private reuse(on: bigint, off: bigint, due: number): Signal | undefined {
    const { truths, arrivals } = this;
    const known = times(Math.min(truths.length, MOST_SCANNED), (signal) => signal).filter(
      (signal) => arrivals[signal] <= due,
    );
    const covering = (rows: bigint): Signal[] =>
      known.filter((signal) => (truths[signal] & rows) === rows).sort((a, b) => arrivals[a] - arrivals[b]);
    const aboveOn = covering(on);
    const exact = aboveOn.find((signal) => (truths[signal] & off) === 0n);
    if (exact !== undefined) return exact;

    for (const [covers, others, flip] of [
      [aboveOn, off, 0],
      [covering(off), on, 1],
    ] as const) {
      const usable = covers.filter((signal) => arrivals[signal] < due).slice(0, MOST_PAIRED);
      for (const [i, a] of usable.entries()) {
        const rest = truths[a] & others;
        const b = usable.find((signal, j) => j < i && (truths[signal] & rest) === 0n);
        if (b !== undefined) return this.gate('and', a, b) ^ flip;
      }
    }
    const seen = new Map<bigint, Signal>();
    for (const a of known.filter((signal) => arrivals[signal] <= due - 2)) {
      const cared = truths[a] & (on | off);
      const b = seen.get(cared ^ on);
      if (b !== undefined) return this.gate('xor', a, b);
      if (!seen.has(cared)) seen.set(cared, a);
    }
    return undefined;
  }

  /** Shannon's expansion, on a bit that makes it shorter if there is one. */
  private split(on: bigint, off: bigint, support: readonly number[]): Signal {
    const literals = support.flatMap((bit) => [2 * bit + 2, 2 * bit + 3]);
    const half = (rows: bigint, literal: Signal): bigint =>
      this.either(rows & this.truths[literal], (literal >> 1) - 1);
    for (const literal of literals) {
      const isOutside = (rows: bigint): boolean => (rows & this.truths[literal ^ 1]) === 0n;
      if (isOutside(on)) return this.gate('and', literal, this.make(half(on, literal), half(off, literal)));
      if (isOutside(off))
        return this.gate('and', literal, this.make(half(off, literal), half(on, literal))) ^ 1;
    }
    for (const literal of literals) {
      const [same, opposite] = [
        half(on, literal ^ 1) | half(off, literal),
        half(off, literal ^ 1) | half(on, literal),
      ];
      if ((same & opposite) === 0n) return this.gate('xor', literal, this.make(same, opposite));
    }
    const side = literals.find((literal) => (half(on, literal) & off) === 0n) ?? literals[0];
    const first = this.make(on & this.truths[side], off);
    const rest = this.order
      .filter((bit) => !support.includes(bit))
      .reduce((rows, bit) => this.either(rows, bit), on & this.truths[first ^ 1]);
    return rest === 0n ? first : this.gate('and', first ^ 1, this.make(rest, off) ^ 1) ^ 1;
  }

  /** These rows, and those that differ from them in one bit. */
  private either(rows: bigint, bit: number): bigint {
    const [set, step] = [this.truths[2 * bit + 2], BigInt(2 ** bit)];
    return rows | ((rows & set) >> step) | ((rows & ~set) << step);
  }

  private gate(kind: Gate[0], a: Signal, b: Signal): Signal {
    if (kind === 'and' && b === ONE) return a;
    if (kind === 'xor' && isConstant(b)) return a ^ b;
    const [x, y] = [this.truths[a], this.truths[b]];
    this.gates.push([kind, a, b]);
    return this.push(
      kind === 'and' ? x & y : x ^ y,
      Math.max(this.arrivals[a], this.arrivals[b]) + (kind === 'and' ? 1 : 2),
    );
  }

  private push(truth: bigint, arrival: number): Signal {
    this.arrivals.push(arrival, arrival);
    return this.truths.push(truth, truth ^ this.all) - 2;
  }
}

const truthOf = (rows: readonly boolean[]): bigint =>
  rows.reduce((truth, isSet, row) => (isSet ? truth | (1n << BigInt(row)) : truth), 0n);

const programs = recent<{ gates: readonly Gate[]; outputs: readonly Signal[] }>(1024);

/**
 * A table of up to `SMALL_TABLE_BITS` address bits, as gates that its outputs share. Late address bits pass
 * few of them. `slack` is how many gate delays may be given up for more sharing.
 */
export function smallTable(
  c: Builder,
  address: Word,
  width: number,
  entry: (address: bigint) => bigint | undefined,
  slack = 0,
): Word {
  const rows = times(2 ** address.length, (row) =>
    address.every((net, bit) => !isConstant(net) || net === ((row >> bit) & 1))
      ? entry(BigInt(row))
      : undefined,
  );
  const latest = Math.max(0, ...address.map((net) => c.arrival(net)));
  const starts = address.map((net) => Math.max(0, c.arrival(net) - latest + DEPTHS[address.length]));
  const { gates, outputs } = programs(`${starts} ${width} ${slack} ${rows}`, () => {
    const functions = new Functions(starts, slack);
    const columns = times(width, (bit) =>
      [1n, 0n].map((value) =>
        truthOf(rows.map((row) => row !== undefined && ((row >> BigInt(bit)) & 1n) === value)),
      ),
    );
    const made = new Map<string, Signal>();
    for (const [on, off] of columns) if (!made.has(`${on}`)) made.set(`${on}`, functions.make(on, off));
    return { gates: functions.gates, outputs: columns.map(([on]) => made.get(`${on}`) as Signal) };
  });

  const nets: Net[] = [ZERO, ...address];
  const netOf = (signal: Signal): Net => (signal & 1 ? c.not(nets[signal >> 1]) : nets[signal >> 1]);
  for (const [kind, a, b] of gates)
    nets.push(kind === 'and' && a & b & 1 ? c.nor(netOf(a ^ 1), netOf(b ^ 1)) : c[kind](netOf(a), netOf(b)));
  return c.markTable({ address, bits: outputs.map(netOf), rows });
}
