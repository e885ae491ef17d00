import { bitLength } from '../../rns/integers.ts';
import { InputError, type Warn } from '../../support/errors.ts';
import { checkLimit, LIMITS } from '../../support/limits.ts';
import type { Lexer } from './lexer.ts';
import { BehaviouralError, type Delay, type Expression, type Range, rangeWidth } from './syntax.ts';

const PRECEDENCE = new Map(Object.entries({ '||': 1, '&&': 2, '|': 3, '^': 4, '~^': 4, '^~': 4, '&': 5 }));
const UNARY = new Set(['~', '!', '&', '|', '^', '~&', '~|', '~^', '^~']);
const ARITHMETIC = new Set([
  '+',
  '-',
  '*',
  '/',
  '%',
  '<',
  '>',
  '>=',
  '<=',
  '==',
  '!=',
  '<<',
  '>>',
  '+:',
  '-:',
]);
const RADIX_PREFIX: Record<string, string> = { b: '0b', o: '0o', d: '', h: '0x' };

/** Parses expressions, ranges and delays. */
export class ExpressionParser {
  private depth = 0;

  constructor(
    private readonly lexer: Lexer,
    private readonly onUnknownBits: Warn,
  ) {}

  expression(): Expression {
    const { lexer } = this;
    this.descend();
    let result = this.chain(1);
    if (lexer.kind === 'symbol' && ARITHMETIC.has(lexer.text))
      throw new BehaviouralError(`the operator ${lexer.text}`, lexer.place);
    if (lexer.take('?')) {
      const ifOne = this.expression();
      lexer.expect(':');
      result = { kind: 'choice', select: result, ifOne, ifZero: this.expression() };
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
      return { kind: 'net', name, range: this.range() };
    }
    if (lexer.kind === 'number') return this.number();
    if (lexer.take('{')) return this.concatenation();
    if (lexer.is('-')) throw new BehaviouralError('the operator -', lexer.place);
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
    lexer.expect(']');
    return range;
  }

  /** `#2` or `#(2, 3)`, if one follows. Of `min:typical:max` the typical one counts. */
  delay(): Delay | undefined {
    const { lexer } = this;
    if (!lexer.take('#')) return undefined;
    const amount = (): number => {
      const value = Number(lexer.text.replaceAll('_', ''));
      if (lexer.kind !== 'number' || !Number.isFinite(value))
        throw new BehaviouralError('a delay that is not a number', lexer.place);
      lexer.advance();
      return value;
    };
    const delays: number[] = [];
    if (lexer.take('(')) {
      do {
        const spread = [amount()];
        while (lexer.take(':')) spread.push(amount());
        delays.push(spread[1] ?? spread[0]);
      } while (lexer.take(','));
      lexer.expect(')');
    } else delays.push(amount());
    return { rise: delays[0], fall: delays[1] ?? delays[0] };
  }

  private descend(): void {
    if (++this.depth > LIMITS.nesting)
      checkLimit(this.depth, LIMITS.nesting, 'levels of nesting', this.lexer.place);
  }

  private chain(lowest: number): Expression {
    const { lexer, depth } = this;
    let left = this.unary();
    while (lexer.kind === 'symbol' && (PRECEDENCE.get(lexer.text) ?? 0) >= lowest) {
      this.descend();
      const operator = lexer.text;
      const operands = [left];
      while (lexer.take(operator)) operands.push(this.chain((PRECEDENCE.get(operator) as number) + 1));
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
    return { kind: 'concat', parts, copies: repeats ? Number(first.value) : 1 };
  }

  private index(): number {
    const { lexer } = this;
    const sign = lexer.take('-') ? -1 : 1;
    const index = this.expression();
    if (index.kind !== 'number') throw new BehaviouralError('an index that is not a number', lexer.place);
    checkLimit(Number(index.value), 2 ** 31, 'as an index', lexer.place);
    return sign * Number(index.value);
  }

  private number(): Expression {
    const { place } = this.lexer;
    const text = this.lexer.advance().replace(/[\s_]/g, '').toLowerCase();
    if (text === "'1")
      return {
        kind: 'unary',
        operator: '~',
        operand: { kind: 'number', value: 0n, width: 1, signed: false },
      };
    const [, size, signed, radix, digits] = /^(?:(\d*)'(s?)([bodh]?))?(.*)$/.exec(text) as RegExpExecArray;
    checkLimit(Math.max(Number(size || 0), digits.length), LIMITS.wordBits, 'bits in a constant', place);
    if (/[xz?]/.test(digits)) this.onUnknownBits(text);
    let value: bigint;
    try {
      value = BigInt((RADIX_PREFIX[radix] ?? '') + digits.replace(/[xz?]/g, '0'));
    } catch {
      throw new InputError(`${text} is not an integer constant. Write one like 4'b0101 or 8'hff.`, place);
    }
    const width = Number(size) || (radix === '' ? 1 : Math.max(32, bitLength(value)));
    return { kind: 'number', value: BigInt.asUintN(width, value), width, signed: signed === 's' };
  }
}
