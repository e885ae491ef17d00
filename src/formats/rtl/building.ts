import type { AdderStyle } from '../../blocks/adders/prefix.ts';
import { type Builder, NetlistBuilder } from '../../netlist/builder.ts';
import { type CellType, HA, INV } from '../../netlist/cells.ts';
import { movedMark } from '../../netlist/marks.ts';
import {
  inputNets,
  type NamedWord,
  type Netlist,
  outputNets,
  placeOfCell,
  typeOf,
} from '../../netlist/netlist.ts';
import { looseOrder } from '../../netlist/order.ts';
import { unitCellCost } from '../../netlist/unit-costs.ts';
import { isConstant, type Net, ONE, type Word, ZERO } from '../../netlist/words.ts';
import { exactLog2, pow2, widthFor } from '../../rns/integers.ts';
import { InputError } from '../../support/errors.ts';
import { makerOf } from './folding.ts';
import { buildOperation, type Operation, onNets, usualAdder } from './operations.ts';
import { type Operator, type OperatorKind, operatorOf } from './operators.ts';
import { From, outputBits, Rewrite, readersOf, type Traced } from './origins.ts';
import { constantOf, type Operand, type Sum, scaled, shapeOf, sumOfWord } from './sums.ts';

export interface BuildOptions {
  readonly adder?: AdderStyle;
  readonly finalist?: number;
  /** Whether the gates of expressions fold their constants. */
  readonly fold: boolean;
}

/** The block that an operator became. */
export interface BuiltBlock {
  readonly block: number;
  readonly kind: OperatorKind;
  readonly line: number;
  readonly adder: AdderStyle;
}

const isSum = (kind?: OperatorKind): boolean => kind === 'add' || kind === 'sub' || kind === 'neg';

/** Builds each operator, and folds constants on the way, so that one which a port hands down is known as such. */
export function buildOperators(source: Traced, options: BuildOptions): Traced & { blocks: BuiltBlock[] } {
  const building = new Building(source, options);
  return { ...building.run(), blocks: building.blocks };
}

class Building {
  readonly blocks: BuiltBlock[] = [];
  private readonly netlist: Netlist;
  private readonly rewrite: Rewrite;
  private readonly isReplaced: Uint8Array;
  /** The operators that wait for the one that reads them, which may take them into its own tree. */
  private readonly waiting = new Map<number, Operation>();
  /** What was built, by what it computes. A design of a thousand like operators builds one. */
  private readonly pieces = new Map<string, Netlist>();
  /** With `adder=auto`, when each net settles, in unit-gate delays. */
  private readonly arrivals?: Map<Net, number>;
  private readonly blockNames = new Map<string, number>();

  constructor(
    private readonly source: Traced,
    private readonly options: BuildOptions,
  ) {
    this.netlist = source.netlist;
    this.rewrite = new Rewrite(source);
    if (options.adder === 'auto') this.arrivals = new Map();
    this.isReplaced = new Uint8Array(this.netlist.cellCount);
  }

  run(): Traced {
    const { netlist, source } = this;
    for (const cell of looseOrder(netlist, (cell) => !this.isInner(cell))) {
      const operator = operatorOf(typeOf(netlist, cell));
      if (operator) {
        this.waiting.set(cell, this.operationOf(cell, operator));
        this.isReplaced[cell] = 1;
        if (!this.isInner(cell)) this.build(cell);
      } else if (this.options.fold && source.from[cell] !== From.instance) this.fold(cell);
      if (this.arrivals && !this.isReplaced[cell])
        this.time(typeOf(netlist, cell), netlist.pins.subarray(netlist.pinStart[cell]));
    }
    if (!this.isReplaced.includes(1)) return source;
    for (let cell = 0; cell < netlist.cellCount; cell++) if (!this.isReplaced[cell]) this.rewrite.keep(cell);
    return this.rewrite.finish();
  }

  private arrivalOf(net: Net): number {
    return this.arrivals?.get(this.rewrite.draft.find(net)) ?? 0;
  }

  /** Notes when the outputs of a cell settle. */
  private time(type: CellType, pins: Int32Array): void {
    const inputs = pins.subarray(0, type.storage ? 0 : type.inputs.length);
    const latest = inputs.reduce((most, net) => Math.max(most, this.arrivalOf(net)), 0);
    for (const [i, delay] of unitCellCost(type).delays.entries())
      this.arrivals?.set(this.rewrite.draft.find(pins[type.inputs.length + i]), latest + delay);
  }

  /** Whether the result of a sum or product has no name, and goes only into another sum or a remainder. */
  private isInner(cell: number): boolean {
    const { netlist } = this;
    const kind = operatorOf(typeOf(netlist, cell))?.kind;
    if (!isSum(kind) && kind !== 'mul') return false;
    const result = [...outputNets(netlist, cell)];
    const [reader, other] = new Set(result.flatMap((net) => [...readersOf(netlist, net)]));
    if (
      reader === undefined ||
      other !== undefined ||
      netlist.cellBlocks[reader] !== netlist.cellBlocks[cell]
    )
      return false;
    const outer = operatorOf(typeOf(netlist, reader))?.kind;
    return (
      (isSum(outer) || outer === 'mod') &&
      result.every((net) => !netlist.netNames[net] && !outputBits(netlist).has(net))
    );
  }

  private operationOf(cell: number, { kind, widths, signed }: Operator): Operation {
    const width = outputNets(this.netlist, cell).length;
    const pins = [...inputNets(this.netlist, cell)];
    const isModular = isSum(kind) || kind === 'mul';
    const words = widths.map((bits): Operand => {
      const word = pins.splice(0, bits).slice(0, isModular ? width : bits);
      // Modulo 2^width, a word of that many bits may be read either way, and a repeated top bit is a sign.
      return { word, signed: signed || (isModular && word.length === width && word.at(-1) === word.at(-2)) };
    });
    const [a, b] = words.map((operand, i) => {
      const mayFuse = isSum(kind) || (kind === 'mod' && i === 0);
      return (
        (mayFuse && this.fused(operand, isModular ? width : Infinity)) ||
        this.built(operand, kind === 'mod' && i === 0)
      );
    });
    if (!isModular) return { kind, width, operands: [a, b] };
    if (kind === 'mul')
      return {
        kind,
        width,
        operands: [[{ times: a[0].times * b[0].times, factors: [...a[0].factors, ...b[0].factors] }]],
      };
    return {
      kind,
      width,
      operands: [kind === 'neg' ? scaled(a, -1n) : [...a, ...scaled(b, kind === 'sub' ? -1n : 1n)]],
    };
  }

  /** The sum that an operand is the result of, if that still waits and the two are equal modulo 2^width. */
  private fused(operand: Operand, width: number): Sum | undefined {
    const [factor] = sumOfWord(operand)[0].factors;
    const shift = factor?.word.findIndex((net) => net !== ZERO) ?? 0;
    const bits = factor?.word.slice(shift) ?? [];
    const cell = this.netlist.drivers[bits[0]];
    const [sum] = this.waiting.get(cell)?.operands ?? [];
    if (!sum || bits.some((net, i) => net !== outputNets(this.netlist, cell)[i])) return undefined;
    const shape = shapeOf(sum);
    const fits = factor.signed
      ? shape.width + Number(!shape.signed) <= bits.length
      : !shape.signed && shape.width <= bits.length;
    return fits || shift + bits.length >= width ? scaled(sum, pow2(shift)) : undefined;
  }

  /** An operand as a word, once the operators that give it are built. */
  private built({ word, signed }: Operand, splitsTop: boolean): Sum {
    for (const net of word)
      if (this.waiting.has(this.netlist.drivers[net])) this.build(this.netlist.drivers[net]);
    const nets = word.map((net) => this.rewrite.draft.find(net));
    const top = nets.at(-1) as Net;
    const below = nets.findLastIndex((net) => net !== top) + 1;
    if (!splitsTop || signed || isConstant(top) || below >= nets.length - 2)
      return sumOfWord({ word: nets, signed });
    // An unsized constant widens `(a - b + 13) % 13` to 32 bits, of which the top ones are a single bit.
    const run = { times: pow2(nets.length) - pow2(below), factors: [{ word: [top], signed: false }] };
    return [...sumOfWord({ word: nets.slice(0, below), signed: false }), run];
  }

  private build(cell: number): void {
    const { netlist } = this;
    const { draft } = this.rewrite;
    const operation = this.waiting.get(cell) as Operation;
    this.waiting.delete(cell);
    const on = (move: (net: Net) => Net): Operation => ({
      ...operation,
      operands: operation.operands.map((sum) => onNets(sum, move)),
    });
    const { local, outer } = numbering();
    const key = JSON.stringify(on(local), (_, value) =>
      typeof value === 'bigint' ? value.toString(16) : value,
    );
    const line = netlist.cellLines[cell];
    const { adder = usualAdder(operation), finalist } = this.options;
    let piece: Netlist;
    try {
      piece = this.piece(key, outer, (c, nets) =>
        buildOperation(
          c,
          on((net) => nets[local(net)]),
          { adder, finalist },
        ),
      );
    } catch (error) {
      throw error instanceof InputError ? new InputError(error.message, placeOfCell(netlist, cell)) : error;
    }

    const [parent, name] = [netlist.cellBlocks[cell], line ? `${operation.kind}@${line}` : operation.kind];
    const uses = (this.blockNames.get(`${parent}/${name}`) ?? 0) + 1;
    this.blockNames.set(`${parent}/${name}`, uses);
    const block = draft.addBlock(uses === 1 ? name : `${name}_${uses}`, parent);
    draft.blocks[block].outputs = [{ name: 'y', nets: [...outputNets(netlist, cell)] }];
    this.blocks.push({ block, kind: operation.kind, line, adder });
    // Two half adders and an OR may yet turn out to be a full adder.
    const isHalfAdder = piece.cellCount === 1 && piece.types[0] === HA;
    this.splice(piece, outer, cell, isHalfAdder ? From.expression : From.operator, block);

    const [sum, divisor] = operation.operands;
    const modulus = operation.kind === 'mod' && !shapeOf(sum).signed ? (constantOf(divisor) ?? 0n) : 0n;
    if (modulus > 2n && exactLog2(modulus) === undefined)
      draft.marks.push({ sum, modulus, bits: [...outputNets(netlist, cell)].slice(0, widthFor(modulus)) });
  }

  private fold(cell: number): void {
    const { netlist, source } = this;
    const { draft } = this.rewrite;
    const type = typeOf(netlist, cell);
    const inputs = Array.from(inputNets(netlist, cell), (net) => draft.find(net));
    const before = netlist.drivers[inputNets(netlist, cell)[0]];
    if (
      type === INV &&
      before >= 0 &&
      typeOf(netlist, before) === INV &&
      source.from[before] !== From.instance
    ) {
      const [plain, result] = [inputNets(netlist, before)[0], outputNets(netlist, cell)[0]];
      if (draft.find(plain) === draft.find(result)) return;
      draft.join(plain, result);
      this.isReplaced[cell] = 1;
      return;
    }
    const make = inputs.some(isConstant) ? makerOf(type) : undefined;
    if (!make) return;
    const { local, outer } = numbering();
    const pins = inputs.map(local);
    const piece = this.piece(`${type.name} ${pins}`, outer, (c, nets) =>
      make(
        c,
        pins.map((pin) => nets[pin]),
      ),
    );
    this.splice(piece, outer, cell, source.from[cell], netlist.cellBlocks[cell]);
    this.isReplaced[cell] = 1;
  }

  /** A netlist of its own. `make` gets a net of it for each of `outer`, of which the first two are the constants. */
  private piece(key: string, outer: Word, make: (c: Builder, nets: Word) => Word): Netlist {
    const arrivals = outer.slice(2).map((net) => this.arrivalOf(net));
    const earliest = arrivals.reduce((least, time) => Math.min(least, time), Infinity);
    const delays = arrivals.map((time) => time - earliest);
    let piece = this.pieces.get(`${key} ${delays}`);
    if (!piece) {
      const c = new NetlistBuilder('piece');
      c.output('y', make(c, [ZERO, ONE, ...delays.flatMap((delay, i) => c.input(`x${i}`, 1, delay))]));
      piece = c.finish();
      this.pieces.set(`${key} ${delays}`, piece);
    }
    return piece;
  }

  /** Puts a piece in the place of a cell, with its blocks and the marks on its adders. */
  private splice(piece: Netlist, outer: Word, cell: number, from: number, block: number): void {
    const { rewrite } = this;
    const { draft } = rewrite;
    const nets: Net[] = [ZERO, ONE];
    for (const [i, port] of piece.inputs.entries()) nets[port.nets[0]] = outer[i + 2];
    const move = (net: Net): Net => (nets[net] ??= draft.addNet());
    const moved = (word: NamedWord): NamedWord => ({ ...word, nets: word.nets.map(move) });
    const blocks = [block];
    for (const { name, parent, outputs } of piece.blocks.slice(1)) {
      blocks.push(draft.addBlock(name, blocks[parent]));
      draft.blocks[blocks.at(-1) as number].outputs = outputs.map(moved);
    }
    for (let own = 0; own < piece.cellCount; own++) {
      const pins = piece.pins.subarray(piece.pinStart[own], piece.pinStart[own + 1]).map(move);
      rewrite.add(typeOf(piece, own), pins, cell, from, blocks[piece.cellBlocks[own]]);
      if (this.arrivals) this.time(typeOf(piece, own), pins);
    }
    for (const mark of piece.marks ?? []) draft.marks.push(movedMark(mark, move));
    for (const [i, net] of outputNets(this.netlist, cell).entries()) {
      const made = move(piece.outputs[0].nets[i]);
      const arrival = this.arrivalOf(made);
      draft.join(net, made);
      this.arrivals?.set(draft.find(net), arrival);
    }
  }
}

/** Numbers nets as they come, so that like operations on different nets read the same. */
function numbering(): { local(net: Net): number; outer: Net[] } {
  const outer = [ZERO, ONE];
  const numbers = new Map(outer.map((net) => [net, net]));
  const local = (net: Net): number => {
    if (!numbers.has(net)) numbers.set(net, outer.push(net) - 1);
    return numbers.get(net) as number;
  };
  return { local, outer };
}
