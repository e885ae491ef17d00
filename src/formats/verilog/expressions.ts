import { bitLength } from '../../rns/integers.ts';
import { InputError } from '../../support/errors.ts';
import { checkLimit, LIMITS } from '../../support/limits.ts';
import type { Module } from '../modules/module.ts';
import {
  BehaviouralError,
  complement,
  type Delay,
  type Expression,
  LOW,
  type Range,
  rangeWidth,
  reference,
} from '../modules/syntax.ts';
import { type Lexer, scaled } from './lexer.ts';

const PRECEDENCE = new Map(Object.entries({ '||': 1, '&&': 2, '|': 3, '^': 4, '~^': 4, '^~': 4, '&': 5 }));
const UNARY = new Set(['~', '!', '&', '|', '^', '~&', '~|', '~^', '^~']);
const ARITHMETIC = new Set('+ - * / % < > >= <= == != === !== << >> +: -:'.split(' '));
const RADIX_PREFIX: Record<string, string> = { b: '0b', o: '0o', d: '', h: '0x' };

/** Parses expressions, ranges and delays. */
export class ExpressionParser {
  private depth = 0;
  /** How many constants were all z. */
  private floating = 0;
  /** A netlist has few constants, many times over. */
  private readonly numbers = new Map<string, Expression>();

  constructor(
    private readonly lexer: Lexer,
    private readonly module: Module,
  ) {}

  expression(): Expression {
    const { lexer } = this;
    this.descend();
    let result = this.unary();
    if (lexer.is(')') || lexer.is(',')) {
      this.depth--;
      return result;
    }
    result = this.chain(result, 1);
    if (lexer.kind === 'symbol' && ARITHMETIC.has(lexer.text))
      throw new BehaviouralError(`the operator ${lexer.text}`, lexer.place);
    if (lexer.take('?')) {
      const floating = this.floating;
      const ifOne = this.expression();
      lexer.expect(':');
      result = { kind: 'choice', select: result, ifOne, ifZero: this.expression() };
      if (this.floating > floating) throw new BehaviouralError('a three-state driver', lexer.place);
    }
    this.depth--;
    return result;
  }

  /** A net, a constant, a concatenation, or an expression in parentheses. */
  primary(): Expression {
    const { lexer } = this;
    if (lexer.atName) {
      if (lexer.kind === 'word' && lexer.text[0] === '$') throw new BehaviouralError(lexer.text, lexer.place);
      const name = lexer.advance();
      if (lexer.is('(')) throw new BehaviouralError(`a call of ${name}`, lexer.place);
      return reference(this.module.wire(name), this.range());
    }
    if (lexer.kind === 'number') {
      const number = this.numbers.get(lexer.text) ?? this.number();
      this.numbers.set(lexer.advance(), number);
      return number;
    }
    if (lexer.take('{')) return this.concatenation();
    if (lexer.is('-') || lexer.is('+')) throw new BehaviouralError(`the operator ${lexer.text}`, lexer.place);
    if (!lexer.take('(')) lexer.refuse('a net or a constant');
    const inner = this.expression();
    lexer.expect(')');
    return inner;
  }

  /** `[7:0]` or `[3]`, if one follows. */
  range(): Range | undefined {
    const { lexer } = this;
    if (!lexer.take('[')) return undefined;
    const msb = this.index();
    const range = { msb, lsb: lexer.take(':') ? this.index() : msb };
    checkLimit(rangeWidth(range), LIMITS.wordBits, 'bits in a word', lexer.place);
    if (ARITHMETIC.has(lexer.text)) throw new BehaviouralError(`the operator ${lexer.text}`, lexer.place);
    lexer.expect(']');
    if (lexer.is('[')) throw new BehaviouralError('an array', lexer.place);
    return range;
  }

  /** `#2` or `#(2, 3)`, if one follows. Of `min:typical:max` the typical one counts. */
  delay(): Delay | undefined {
    const { lexer } = this;
    return lexer.take('#') ? this.delays(lexer.take('(')) : undefined;
  }

  /** What follows `#`, or `#(`. */
  delays(isList: boolean): Delay {
    const { lexer } = this;
    const amount = (): number => {
      const value = Number(lexer.text.replaceAll('_', ''));
      if (lexer.kind !== 'number' || !Number.isFinite(value))
        throw new BehaviouralError('a delay that is not a number', lexer.place);
      lexer.advance();
      return scaled(value, lexer.timescale);
    };
    const delays: number[] = [];
    if (isList) {
      do {
        const spread = [amount()];
        while (lexer.take(':')) spread.push(amount());
        delays.push(spread[1] ?? spread[0]);
      } while (lexer.take(','));
      lexer.expect(')');
    } else delays.push(amount());
    return { rise: delays[0], fall: delays[1] ?? delays[0] };
  }

  /** The value of a parameter: a number or a string. */
  parameterValue(): bigint | string {
    const { lexer, module } = this;
    if (lexer.text[0] === '"' && lexer.kind === 'symbol') return lexer.advance().slice(1, -1);
    const { unknownBits } = module;
    const value = lexer.kind === 'number' ? this.number() : undefined;
    module.unknownBits = unknownBits;
    if (value?.kind !== 'number') throw new BehaviouralError('a parameter that is not a number', lexer.place);
    lexer.advance();
    return value.value;
  }

  private descend(): void {
    if (++this.depth > LIMITS.nesting)
      checkLimit(this.depth, LIMITS.nesting, 'levels of nesting', this.lexer.place);
  }

  private chain(first: Expression, lowest: number): Expression {
    const { lexer, depth } = this;
    let left = first;
    while (lexer.kind === 'symbol' && (PRECEDENCE.get(lexer.text) ?? 0) >= lowest) {
      this.descend();
      const operator = lexer.text;
      const operands = [left];
      while (lexer.take(operator))
        operands.push(this.chain(this.unary(), (PRECEDENCE.get(operator) as number) + 1));
      left = { kind: 'chain', operator, operands };
    }
    this.depth = depth;
    return left;
  }

  private unary(): Expression {
    if (this.lexer.kind !== 'symbol' || !UNARY.has(this.lexer.text)) return this.primary();
    this.descend();
    const result: Expression = { kind: 'unary', operator: this.lexer.advance(), operand: this.unary() };
    this.depth--;
    return result;
  }

  private concatenation(): Expression {
    const { lexer } = this;
    const first = this.expression();
    const repeats = first.kind === 'number' && lexer.is('{');
    const parts = [repeats ? this.expression() : first];
    while (!repeats && lexer.take(',')) parts.push(this.expression());
    lexer.expect('}');
    const copies = repeats ? Number(first.value) : 1;
    checkLimit(copies, LIMITS.wordBits, 'bits in a word', lexer.place);
    return { kind: 'concat', parts, copies };
  }

  private index(): number {
    const { lexer } = this;
    const sign = lexer.take('-') ? -1 : 1;
    const index =
      lexer.kind === 'number' && !lexer.text.includes("'") ? Number(lexer.advance()) : this.constant();
    if (!Number.isInteger(index)) throw new BehaviouralError('an index that is not a number', lexer.place);
    if (index >= 2 ** 31) checkLimit(index, 2 ** 31 - 1, 'as an index', lexer.place);
    return (sign * index) | 0;
  }

  private constant(): number {
    const value = this.expression();
    return value.kind === 'number' ? Number(value.value) : Number.NaN;
  }

  private number(): Expression {
    const { place, line } = this.lexer;
    const text = this.lexer.text.replace(/[\s_]/g, '').toLowerCase();
    if (text === "'1") return complement(LOW);
    if (/^\d+[.e]/.test(text)) throw new BehaviouralError(`the real number ${text}`, place);
    const [, size, signed, radix, digits] = /^(?:(\d*)'(s?)([bodh]?))?(.*)$/.exec(text) as RegExpExecArray;
    checkLimit(Math.max(Number(size || 0), digits.length), LIMITS.wordBits, 'bits in a constant', place);
    if (/[xz?]/.test(digits)) this.module.unknownBits ??= { text, line };
    if (/^[z?]+$/.test(digits)) this.floating++;
    let value: bigint;
    try {
      value = BigInt((RADIX_PREFIX[radix] ?? '') + digits.replace(/[xz?]/g, '0'));
    } catch {
      throw new InputError(`${text} is not an integer constant. Write one like 4'b0101 or 8'hff.`, place);
    }
    // A plain decimal is a signed integer.
    const isPlain = radix === undefined;
    const width = Number(size) || (radix === '' ? 1 : Math.max(32, bitLength(value) + Number(isPlain)));
    return { kind: 'number', value: BigInt.asUintN(width, value), width, signed: isPlain || signed === 's' };
  }
}
