import { BUF, type CellType, type GateKind, gate, INV, MUX } from '../../netlist/cells.ts';
import type { Draft } from '../../netlist/draft.ts';
import { constant, isConstant, type Net, resize, type Word, ZERO } from '../../netlist/words.ts';
import { InputError, type Place } from '../../support/errors.ts';
import { IntList } from '../../support/int-list.ts';
import { checkLimit, LIMITS } from '../../support/limits.ts';
import { times } from '../../support/lists.ts';
import { fromExpression } from '../rtl/origins.ts';
import type { Aliases } from './aliases.ts';
import type { Module } from './module.ts';
import { type Expression, type Range, rangeWidth, type Wire } from './syntax.ts';

const GATE_OF: Record<string, GateKind> = {
  '&': 'and',
  '&&': 'and',
  '|': 'or',
  '||': 'or',
  '^': 'xor',
  '~^': 'xnor',
  '^~': 'xnor',
  '~&': 'nand',
  '~|': 'nor',
  '!': 'nor',
};

/** What all the scopes of one netlist share. */
export interface Flat {
  readonly draft: Draft;
  readonly aliases: Aliases;
  declaredBits: number;
  /** The clock of the flip-flops that name none, once there is one. */
  clock?: Net;
}

const UNUSED = -1;

/** The nets of one instance of a module, and the gates that its expressions stand for. */
export class Scope {
  /** The line of the item being elaborated. */
  line: number;
  private readonly draft: Draft;
  /** For each wire, where its bits start in `nets`. A bit gets its net when it is first used. */
  private readonly starts: Int32Array;
  private readonly nets = new IntList();

  constructor(
    private readonly flat: Flat,
    readonly module: Module,
    /** The instance's path with a closing slash; empty for the top. */
    readonly prefix: string,
    readonly block: number,
  ) {
    this.draft = flat.draft;
    this.line = module.line;
    this.starts = new Int32Array(module.wireNames.length).fill(UNUSED);
  }

  get place(): Place {
    return { file: this.module.file, line: this.line || undefined };
  }

  /** The nets of a wire, lowest first. */
  word(wire: Wire): Word {
    return times(rangeWidth(this.module.declarationOf(wire).range), (bit) => this.net(wire, bit));
  }

  /** Gives a port the nets that it is connected to outside, as far as they go. */
  bind(wire: Wire, word: Word): void {
    const start = this.startOf(wire);
    this.nets.items.set(word.slice(0, rangeWidth(this.module.declarationOf(wire).range)), start);
  }

  /** The one net on a pin of a cell. */
  pin(connection: Expression, isInput: boolean, owner: string): Net {
    if (connection.kind === 'net' && !connection.range && !this.module.declarationOf(connection.wire).range)
      return this.net(connection.wire, 0);
    if (connection.kind === 'net' && this.widthOf(connection) === 1)
      return this.net(connection.wire, this.lowestBit(connection.wire, connection.range));
    const word = isInput
      ? this.value(connection, connection.kind === 'number' ? 1 : undefined)
      : this.target(connection);
    if (word.length === 1) return word[0];
    throw new InputError(
      `a pin of ${owner} is connected to ${word.length} bits. Select one bit.`,
      this.place,
    );
  }

  addCell(type: CellType, pins: ArrayLike<Net>, name?: string): void {
    for (let pin = type.inputs.length; pin < pins.length; pin++)
      this.flat.aliases.drivenByCell(pins[pin], this.line);
    this.draft.addCell(type, pins, { block: this.block, name: name && this.prefix + name, line: this.line });
  }

  /** The nets that an expression names, where something is to drive them. */
  target(expression: Expression): Word {
    if (expression.kind === 'net') return this.value(expression);
    if (expression.kind === 'concat' && expression.copies === 1 && this.widthOf(expression) > 0) {
      return expression.parts.toReversed().flatMap((part) => this.target(part));
    }
    throw new InputError('a constant or an expression is driven here. Connect outputs to nets.', this.place);
  }

  /** The value of an expression in `width` bits. As in Verilog, operands widen before the operators apply. */
  value(
    expression: Expression,
    width: number = this.widthOf(expression),
    signed: boolean = this.isSigned(expression),
  ): Word {
    const fit = (word: Word): Word => (word.length === width ? word : resize(word, width));
    switch (expression.kind) {
      case 'net': {
        const { wire, range } = expression;
        const [low, own] = [this.lowestBit(wire, range), this.widthOf(expression)];
        if (width === 1) return [this.net(wire, low)];
        return times(width, (bit) =>
          bit < own || signed ? this.net(wire, low + Math.min(bit, own - 1)) : ZERO,
        );
      }
      case 'clock':
        this.flat.clock ??= this.draft.addNet();
        return [this.flat.clock];
      case 'number':
        return constant(signed ? BigInt.asIntN(expression.width, expression.value) : expression.value, width);
      case 'concat': {
        const own = this.widthOf(expression);
        const once = expression.parts.toReversed().flatMap((part) => this.value(part));
        return times(width, (bit) => (bit < own ? once[bit % once.length] : ZERO));
      }
      case 'unary':
        if (expression.operator !== '~')
          return fit([this.gate(GATE_OF[expression.operator], this.value(expression.operand))]);
        return this.value(expression.operand, width, signed).map((net) => this.gate('nor', [net]));
      case 'chain': {
        const kind = GATE_OF[expression.operator];
        if (isLogical(expression.operator))
          return fit([
            this.gate(
              kind,
              expression.operands.map((each) => this.truth(each)),
            ),
          ]);
        const operands = expression.operands.map((operand) => this.value(operand, width, signed));
        return operands.reduce((left, right) => left.map((net, bit) => this.gate(kind, [net, right[bit]])));
      }
      case 'choice': {
        const select = this.truth(expression.select);
        const [ifOne, ifZero] = [
          this.value(expression.ifOne, width, signed),
          this.value(expression.ifZero, width, signed),
        ];
        return ifZero.map((net, bit) => this.cell(MUX, [net, ifOne[bit], select]));
      }
    }
  }

  widthOf(expression: Expression): number {
    switch (expression.kind) {
      case 'net':
        return rangeWidth(expression.range ?? this.module.declarationOf(expression.wire).range);
      case 'clock':
        return 1;
      case 'number':
        return expression.width;
      case 'concat': {
        const width =
          expression.copies * expression.parts.reduce((total, part) => total + this.widthOf(part), 0);
        checkLimit(width, LIMITS.wordBits, 'bits in a word', this.place);
        return width;
      }
      case 'unary':
        return expression.operator === '~' ? this.widthOf(expression.operand) : 1;
      case 'chain':
        return isLogical(expression.operator) ? 1 : this.widest(expression.operands);
      case 'choice':
        return this.widest([expression.ifOne, expression.ifZero]);
    }
  }

  /** One unsigned operand makes a whole expression unsigned, so that none of them extends its sign. */
  private isSigned(expression: Expression): boolean {
    switch (expression.kind) {
      case 'net':
        return !expression.range && this.module.declarationOf(expression.wire).signed === true;
      case 'number':
        return expression.signed;
      case 'unary':
        return expression.operator === '~' && this.isSigned(expression.operand);
      case 'chain':
        return !isLogical(expression.operator) && expression.operands.every((each) => this.isSigned(each));
      case 'choice':
        return this.isSigned(expression.ifOne) && this.isSigned(expression.ifZero);
      default:
        return false;
    }
  }

  private widest(operands: readonly Expression[]): number {
    return operands.reduce((most, each) => Math.max(most, this.widthOf(each)), 1);
  }

  /** The position in a wire of the lowest bit that `range` selects. */
  private lowestBit(wire: Wire, range?: Range): number {
    if (!range) return 0;
    const name = this.module.wireNames[wire];
    const declared = this.module.declarationOf(wire).range;
    if (!declared)
      throw new InputError(`${name} is indexed but is not declared as a bus. Declare its range.`, this.place);
    const direction = declared.msb >= declared.lsb ? 1 : -1;
    const low = (range.lsb - declared.lsb) * direction;
    const high = (range.msb - declared.lsb) * direction;
    if (low >= 0 && low <= high && high < rangeWidth(declared)) return low | 0;
    const wanted = range.msb === range.lsb ? range.msb : `${range.msb}:${range.lsb}`;
    const cause = `${name}[${wanted}] does not lie in ${name}[${declared.msb}:${declared.lsb}]`;
    throw new InputError(`${cause}. Mend the index or the declaration.`, this.place);
  }

  private startOf(wire: Wire): number {
    if (this.starts[wire] === UNUSED) {
      const width = rangeWidth(this.module.declarationOf(wire).range);
      this.flat.declaredBits += width;
      if (this.flat.declaredBits > LIMITS.nets)
        checkLimit(this.flat.declaredBits, LIMITS.nets, 'nets', this.place);
      this.starts[wire] = this.nets.length;
      for (let bit = 0; bit < width; bit++) this.nets.push(UNUSED);
    }
    return this.starts[wire];
  }

  private net(wire: Wire, bit: number): Net {
    const at = this.startOf(wire) + bit;
    if (this.nets.items[at] === UNUSED) {
      const { module } = this;
      const { range } = module.declarationOf(wire);
      const index = range ? `[${range.msb >= range.lsb ? range.lsb + bit : range.lsb - bit}]` : '';
      const name = module.wireNames[wire] ? this.prefix + module.wireNames[wire] + index : undefined;
      this.nets.items[at] = this.draft.addNet(name, module.lineOf(wire) || this.line);
    }
    return this.nets.items[at];
  }

  private truth(expression: Expression): Net {
    return this.gate('or', this.value(expression));
  }

  private gate(kind: GateKind, inputs: Word): Net {
    if (inputs.length === 0) throw new InputError('an operand here has no bits. Remove it.', this.place);
    if (inputs.length !== 1) return this.cell(gate(kind, inputs.length), inputs);
    if (singleInputGate(kind) === BUF) return inputs[0];
    return isConstant(inputs[0]) ? inputs[0] ^ 1 : this.cell(INV, inputs);
  }

  private cell(type: CellType, inputs: Word): Net {
    const output = this.draft.addNet();
    this.addCell(fromExpression(type), [...inputs, output]);
    return output;
  }
}

const isLogical = (operator: string): boolean => operator === '&&' || operator === '||';

/** What a gate primitive is when it has one input. */
export function singleInputGate(kind: string): CellType {
  return ['not', 'nand', 'nor', 'xnor'].includes(kind) ? INV : BUF;
}
