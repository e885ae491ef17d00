import { InputError } from '../support/errors.ts';
import { checkLimit, LIMITS } from '../support/limits.ts';
import { reduceTree, times } from '../support/lists.ts';
import { DFF, type GateKind, tableCell } from './cells.ts';
import { Draft } from './draft.ts';
import { Gates, type SumAndCarry } from './gates.ts';
import { type AdderMark, movedMark, type TableMark } from './marks.ts';
import type { NamedWord, Netlist } from './netlist.ts';
import { asWord, constant, isConstant, type Net, ONE, type Signal, type Word, ZERO } from './words.ts';

/** A net if every operand is one, else a word. */
export type Widest<T extends Signal> = [T] extends [Net] ? Net : Word;

/** A gate applied bit by bit to words of one width. A single net is applied to every bit. */
export type Bitwise = <A extends Signal, B extends Signal>(a: A, b: B) => Widest<A | B>;

/** What a circuit's `build` function makes its gates with. */
export interface Builder {
  not<A extends Signal>(a: A): Widest<A>;
  readonly and: Bitwise;
  readonly or: Bitwise;
  readonly xor: Bitwise;
  readonly nand: Bitwise;
  readonly nor: Bitwise;
  readonly xnor: Bitwise;
  /** `select ? ifOne : ifZero`. */
  mux<A extends Signal, B extends Signal>(select: Net, ifOne: A, ifZero: B): Widest<A | B>;
  majority(a: Net, b: Net, c: Net): Net;
  halfAdder(a: Net, b: Net): SumAndCarry;
  fullAdder(a: Net, b: Net, c: Net): SumAndCarry;
  /** The AND of a word's bits, as a balanced tree. */
  all(word: Word): Net;
  /** The OR of a word's bits, as a balanced tree. */
  any(word: Word): Net;
  /** One table cell: `entry(address)` in `width` bits. Undefined marks an address that never occurs. */
  table(address: Word, width: number, entry: (address: bigint) => bigint | undefined): Word;
  /** Flip-flops on the rising edge of `clk`. They start at 0. */
  register<A extends Signal>(next: A): Widest<A>;
  /** A word to read now and `drive` later, for feedback through a register. */
  wire(name: string, width: number): Word;
  drive(wire: Word, value: Word): void;
  /** Puts the cells that `build` makes in a named block. What it returns are the block's outputs. */
  block<T>(name: string, build: () => T): T;
  /** Names an inner signal for waveforms and paths, and returns it. */
  label<A extends Signal>(name: string, signal: A): A;
  /** Tells the prover that these nets form an adder. It builds nothing, and is not taken on trust. */
  markAdder(mark: AdderMark): void;
  /** Likewise, that plain gates form a table. Returns its bits. */
  markTable(mark: TableMark): Word;
  /** Keeps the cells that `build` makes even where their inputs are constant. */
  unfolded<T>(build: () => T): T;
  /** When a net settles, estimated in unit-gate delays. */
  arrival(net: Net): number;
}

/** A draft that gives up once it has grown past a budget. */
class BudgetedDraft extends Draft {
  budget = Infinity;
  private spent = 0;

  spend(gates: number): void {
    this.spent += gates;
    if (this.spent <= this.budget) return;
    throw new InputError(
      `it grows past ${this.budget.toLocaleString('en-US')} gates at this size. Name it with its parameters to build it even so.`,
    );
  }

  override addCell(...cell: Parameters<Draft['addCell']>): void {
    this.spend(1);
    super.addCell(...cell);
  }
}

/** A `Builder` that also declares the ports and yields the netlist. */
export class NetlistBuilder implements Builder {
  readonly and = this.bitwise('and');
  readonly or = this.bitwise('or');
  readonly xor = this.bitwise('xor');
  readonly nand = this.bitwise('nand');
  readonly nor = this.bitwise('nor');
  readonly xnor = this.bitwise('xnor');
  private readonly draft: BudgetedDraft;
  private readonly gates: Gates;
  private readonly blockNameUses = new Map<string, number>();

  constructor(name: string, { fold = true } = {}) {
    this.draft = new BudgetedDraft(name);
    this.gates = new Gates(this.draft, fold);
  }

  /** Makes building throw as soon as it has taken about this many gates, those inside tables included. */
  limitTo(gates: number): void {
    this.draft.budget = gates;
  }

  /** `arrival` is when its bits settle, in unit-gate delays. */
  input(name: string, width: number, arrival = 0): Word {
    checkLimit(width, LIMITS.wordBits, `bits in port ${name}`);
    const nets = times(width, () => this.gates.netAt(arrival));
    this.draft.inputs.push({ name, nets });
    return nets;
  }

  output(name: string, signal: Signal): void {
    this.draft.outputs.push({ name, nets: asWord(signal).map((net) => this.gates.check(net)) });
  }

  /** Drops the cells that reach no output, checks the rest, and freezes it. */
  finish(): Netlist {
    return this.draft.finish({ sweep: true });
  }

  not<A extends Signal>(a: A): Widest<A> {
    return eachBit(a, a, (net) => this.gates.not(net));
  }

  mux<A extends Signal, B extends Signal>(select: Net, ifOne: A, ifZero: B): Widest<A | B> {
    return eachBit(ifOne, ifZero, (one, zero) => this.gates.mux(select, one, zero));
  }

  majority(a: Net, b: Net, c: Net): Net {
    return this.gates.majority(a, b, c);
  }

  halfAdder(a: Net, b: Net): SumAndCarry {
    return this.gates.halfAdder(a, b);
  }

  fullAdder(a: Net, b: Net, c: Net): SumAndCarry {
    return this.gates.fullAdder(a, b, c);
  }

  all(word: Word): Net {
    return word.length === 0 ? ONE : reduceTree(word, this.and);
  }

  any(word: Word): Net {
    return word.length === 0 ? ZERO : reduceTree(word, this.or);
  }

  table(
    address: Word,
    width: number,
    entry: (address: bigint) => bigint | undefined,
    cellOf = tableCell,
  ): Word {
    const { fold } = this.gates;
    const free = [...address.keys()].filter((bit) => !fold || !isConstant(address[bit]));
    checkLimit(free.length, LIMITS.tableAddressBits, 'address bits of a table');
    // A table of random contents takes about one multiplexer for every few bits that it holds.
    this.draft.spend((2 ** free.length * width) / Math.max(1, free.length));
    const fixed = address.reduce((at, net, bit) => (fold && net === ONE ? at | (1n << BigInt(bit)) : at), 0n);
    const rows = times(2 ** free.length, (row) => {
      const at = free.reduce((bits, bit, i) => bits | (BigInt((row >> i) & 1) << BigInt(bit)), fixed);
      const value = entry(at);
      if (value !== undefined && BigInt.asUintN(width, value) !== value) {
        throw new InputError(`table entry ${value} at address ${at} does not fit ${width} unsigned bits.`);
      }
      return value;
    });
    if (free.length === 0) return constant(rows[0] ?? 0n, width);
    const type = cellOf(free.length, width, rows);
    const outputs = this.gates.place(
      type,
      free.map((bit) => address[bit]),
    );
    // The constant literals have the same numbers as the constant nets.
    return outputs.map((net, bit) =>
      fold && isConstant(type.logic.outputs[bit]) ? type.logic.outputs[bit] : net,
    );
  }

  register<A extends Signal>(next: A): Widest<A> {
    if (this.draft.clocks.length === 0) this.draft.clocks.push({ name: 'clk', nets: [this.draft.addNet()] });
    const [clock] = this.draft.clocks[0].nets;
    return eachBit(next, next, (d) =>
      this.gates.fold && d === ZERO ? ZERO : this.gates.place(DFF, [d, clock])[0],
    );
  }

  wire(name: string, width: number): Word {
    const nets = times(width, (bit) => this.draft.addNet(width === 1 ? name : `${name}[${bit}]`));
    return this.label(name, nets);
  }

  drive(wire: Word, value: Word): void {
    eachBit(wire, value, (target, source) => {
      this.draft.join(this.gates.check(target), this.gates.check(source));
      return target;
    });
  }

  block<T>(name: string, build: () => T): T {
    const parent = this.gates.block;
    const uses = (this.blockNameUses.get(`${parent}/${name}`) ?? 0) + 1;
    this.blockNameUses.set(`${parent}/${name}`, uses);
    const block = this.draft.addBlock(uses === 1 ? name : `${name}_${uses}`, parent);
    this.gates.block = block;
    const result = build();
    this.gates.block = parent;
    this.draft.blocks[block].outputs = this.wordsIn(result, 'y');
    return result;
  }

  label<A extends Signal>(name: string, signal: A): A {
    this.draft.blocks[this.gates.block].labels.push({
      name,
      nets: asWord(signal).map((net) => this.gates.check(net)),
    });
    return signal;
  }

  markAdder(mark: AdderMark): void {
    this.draft.marks.push(movedMark(mark, (net) => this.gates.check(net)));
  }

  markTable(mark: TableMark): Word {
    this.draft.marks.push(movedMark(mark, (net) => this.gates.check(net)));
    return mark.bits;
  }

  unfolded<T>(build: () => T): T {
    const { fold } = this.gates;
    this.gates.fold = false;
    const result = build();
    this.gates.fold = fold;
    return result;
  }

  arrival(net: Net): number {
    return this.gates.arrival(net);
  }

  private bitwise(kind: GateKind): Bitwise {
    return (a, b) => eachBit(a, b, (x, y) => this.gates.binary(kind, x, y));
  }

  /** The signals in a block's result: a signal itself, or a list or record of them. */
  private wordsIn(result: unknown, name: string): NamedWord[] {
    const isNet = (item: unknown): item is Net => Number.isInteger(item) && (item as Net) >= 0;
    const items = Array.isArray(result) ? result : [result];
    if (items.every(isNet))
      return items.every((net) => net < this.draft.netCount) ? [{ name, nets: items }] : [];
    if (Array.isArray(result)) return result.flatMap((item, i) => this.wordsIn(item, `${name}${i + 1}`));
    if (result?.constructor !== Object) return [];
    return Object.entries(result as object).flatMap(([key, item]) => this.wordsIn(item, key));
  }
}

function eachBit<A extends Signal, B extends Signal>(
  a: A,
  b: B,
  make: (a: Net, b: Net) => Net,
): Widest<A | B> {
  const [x, y]: Signal[] = [a, b];
  if (typeof x !== 'object' && typeof y !== 'object') return make(x, y) as Widest<A | B>;
  if (typeof x === 'object' && typeof y === 'object' && x.length !== y.length) {
    throw new InputError(
      `words of ${x.length} and ${y.length} bits were combined. Resize one of them first.`,
    );
  }
  const bit = (signal: Signal, i: number): Net => (typeof signal === 'object' ? signal[i] : signal);
  const width = asWord(typeof x === 'object' ? x : y).length;
  return times(width, (i) => make(bit(x, i), bit(y, i))) as Word as Widest<A | B>;
}
