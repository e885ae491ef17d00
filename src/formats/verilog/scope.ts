import { BUF, type CellType, type GateKind, gate, INV, MUX } from '../../netlist/cells.ts';
import type { Draft } from '../../netlist/draft.ts';
import { constant, isConstant, type Net, resize, type Word, ZERO } from '../../netlist/words.ts';
import { InputError, type Place } from '../../support/errors.ts';
import { checkLimit, LIMITS } from '../../support/limits.ts';
import { times } from '../../support/lists.ts';
import { BehaviouralError, type Expression, type Module, rangeWidth } from './syntax.ts';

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

/** The nets of one instance of a module, and the gates that its expressions stand for. */
export class Scope {
  /** The line of the item being elaborated. */
  line: number;
  private readonly nets = new Map<string, Word>();

  constructor(
    private readonly draft: Draft,
    readonly module: Module,
    /** The instance's path with a closing slash; empty for the top. */
    readonly prefix: string,
    readonly block: number,
  ) {
    this.line = module.line;
  }

  get place(): Place {
    return { file: this.draft.file, line: this.line };
  }

  /** The nets of a name, lowest first. An undeclared name is a one-bit wire. */
  word(name: string): Word {
    let word = this.nets.get(name);
    if (!word) {
      const { range, line = this.line } = this.module.declarations.get(name) ?? {};
      word = times(rangeWidth(range), (bit) => {
        const index = range ? `[${range.msb >= range.lsb ? range.lsb + bit : range.lsb - bit}]` : '';
        return this.draft.addNet(this.prefix + name + index, line);
      });
      this.nets.set(name, word);
    }
    return word;
  }

  /** Gives a port the nets that it is connected to outside. */
  bind(name: string, word: Word): void {
    this.nets.set(name, word);
  }

  addCell(type: CellType, pins: Word, name?: string): void {
    this.draft.addCell(type, pins, { block: this.block, name: name && this.prefix + name, line: this.line });
  }

  /** The nets that an expression names, where something is to drive them. */
  target(expression: Expression): Word {
    if (expression.kind === 'net') return this.value(expression);
    if (expression.kind === 'concat' && expression.copies === 1) {
      return expression.parts.toReversed().flatMap((part) => this.target(part));
    }
    throw new InputError('a constant or an expression is driven here. Connect outputs to nets.', this.place);
  }

  /** The value of an expression in `width` bits. As in Verilog, operands widen before the operators apply. */
  value(expression: Expression, width: number = this.widthOf(expression)): Word {
    const fit = (word: Word): Word => (word.length === width ? word : resize(word, width));
    switch (expression.kind) {
      case 'net': {
        const word = this.select(expression);
        if (
          word.length < width &&
          !expression.range &&
          this.module.declarations.get(expression.name)?.signed
        ) {
          throw new BehaviouralError(`sign extension of ${expression.name}`, this.place);
        }
        return fit(word);
      }
      case 'number':
        return constant(
          expression.signed ? BigInt.asIntN(expression.width, expression.value) : expression.value,
          width,
        );
      case 'concat': {
        const once = expression.parts.toReversed().flatMap((part) => this.value(part));
        return times(width, (bit) =>
          bit < once.length * expression.copies ? once[bit % once.length] : ZERO,
        );
      }
      case 'unary':
        if (expression.operator !== '~')
          return fit([this.gate(GATE_OF[expression.operator], this.value(expression.operand))]);
        return this.value(expression.operand, width).map((net) => this.gate('nor', [net]));
      case 'chain': {
        const kind = GATE_OF[expression.operator];
        if (isLogical(expression.operator))
          return fit([
            this.gate(
              kind,
              expression.operands.map((each) => this.truth(each)),
            ),
          ]);
        const operands = expression.operands.map((operand) => this.value(operand, width));
        return operands.reduce((left, right) => left.map((net, bit) => this.gate(kind, [net, right[bit]])));
      }
      case 'choice': {
        const select = this.truth(expression.select);
        const [ifOne, ifZero] = [this.value(expression.ifOne, width), this.value(expression.ifZero, width)];
        return ifZero.map((net, bit) => this.cell(MUX, [net, ifOne[bit], select]));
      }
    }
  }

  widthOf(expression: Expression): number {
    const widest = (operands: readonly Expression[]): number =>
      operands.reduce((most, each) => Math.max(most, this.widthOf(each)), 1);
    switch (expression.kind) {
      case 'net':
        return rangeWidth(expression.range ?? this.module.declarations.get(expression.name)?.range);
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
        return isLogical(expression.operator) ? 1 : widest(expression.operands);
      case 'choice':
        return widest([expression.ifOne, expression.ifZero]);
    }
  }

  private select({ name, range }: Expression & { kind: 'net' }): Word {
    const word = this.word(name);
    if (!range) return word;
    const declared = this.module.declarations.get(name)?.range;
    if (!declared)
      throw new InputError(`${name} is indexed but is not declared as a bus. Declare its range.`, this.place);
    const direction = declared.msb >= declared.lsb ? 1 : -1;
    const [low, high] = [range.lsb, range.msb].map((index) => (index - declared.lsb) * direction);
    if (low >= 0 && low <= high && high < word.length) return word.slice(low, high + 1);
    const wanted = range.msb === range.lsb ? range.msb : `${range.msb}:${range.lsb}`;
    const cause = `${name}[${wanted}] does not lie in ${name}[${declared.msb}:${declared.lsb}]`;
    throw new InputError(`${cause}. Mend the index or the declaration.`, this.place);
  }

  private truth(expression: Expression): Net {
    return this.gate('or', this.value(expression));
  }

  private gate(kind: GateKind, inputs: Word): Net {
    if (inputs.length !== 1) return this.cell(gate(kind, inputs.length), inputs);
    if (singleInputGate(kind) === BUF) return inputs[0];
    return isConstant(inputs[0]) ? inputs[0] ^ 1 : this.cell(INV, inputs);
  }

  private cell(type: CellType, inputs: Word): Net {
    const output = this.draft.addNet();
    this.addCell(type, [...inputs, output]);
    return output;
  }
}

const isLogical = (operator: string): boolean => operator === '&&' || operator === '||';

/** What a gate primitive is when it has one input. */
export function singleInputGate(kind: string): CellType {
  return ['not', 'nand', 'nor', 'xnor'].includes(kind) ? INV : BUF;
}
