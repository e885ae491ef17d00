import { FALSE, invert, type Literal, type LogicBuilder, TRUE } from '../../netlist/logic/logic.ts';
import { bitLength, larger, mod, pow2, smaller } from '../../rns/integers.ts';
import { specialForm } from '../../rns/moduli.ts';
import { times } from '../../support/lists.ts';
import { type Bits, constantBits, fitted, type PlainLogic } from '../plain-logic.ts';
import { divideDown, magnitude } from './evaluate.ts';
import type { Expression, Operation, Relation, Variable } from './tree.ts';

/** The bits of a variable. The logic is right only while their value is below `range`, which is by default any. */
export type WordOf = (variable: Variable) => { readonly bits: Bits; readonly range?: bigint };

/** The number `offset + bits`, where the bits never pass `most`. So a negative number needs no sign bit. */
export interface Term {
  readonly bits: Bits;
  readonly offset: bigint;
  readonly most: bigint;
}

/** An expression as logic. Its term means nothing where `defined` is 0, as after a division by 0. */
export function expressionLogic(
  plain: PlainLogic,
  tree: Expression,
  wordOf: WordOf,
): { term: Term; defined: Literal } {
  const terms = new Terms(plain);
  const { logic } = plain;
  const visit = (part: Expression): { term: Term; defined: Literal } => {
    if (part.op === 'constant') return { term: fixed(part.value), defined: TRUE };
    if (!('args' in part)) {
      const { bits, range = pow2(bits.length) } = wordOf(part);
      return { term: unsigned(bits, range - 1n), defined: TRUE };
    }
    const results = part.args.map(visit);
    const [a, b, c] = results.map(({ term }) => term);
    const [first, second = TRUE, third] = results.map(({ defined }) => defined);
    if (part.op === 'bits') return { term: terms.field(a, part.high, part.low), defined: first };
    if (part.op === 'signed') return { term: terms.signed(a, part.width), defined: first };
    return {
      term: terms.operate(part.op, a, b, c),
      defined: logic.and(first, restDefined(part.op, a, b, second, third)),
    };
  };
  const restDefined = (op: Operation['op'], a: Term, b: Term, second: Literal, third: Literal): Literal => {
    if (op === 'and') return logic.mux(terms.isTrue(a), second, TRUE);
    if (op === 'or') return logic.mux(terms.isTrue(a), TRUE, second);
    if (op === '?') return logic.mux(terms.isTrue(a), second, third);
    if (op === '/' || op === 'mod') return logic.and(second, terms.isTrue(b));
    return op === '^' ? logic.and(second, terms.compare('>=', b, ZERO)) : second;
  };
  return visit(tree);
}

/** 1 where all the conditions have a value and hold. None may take an `inverse` of what is not constant. */
export function conditionLogic(
  plain: PlainLogic,
  conditions: readonly Expression[],
  wordOf: WordOf,
): Literal {
  const each = conditions.flatMap((tree) => {
    const { term, defined } = expressionLogic(plain, tree, wordOf);
    return [defined, new Terms(plain).isTrue(term)];
  });
  return plain.logic.tree('and', each);
}

const fixed = (offset: bigint): Term => ({ bits: [], offset, most: 0n });
const [ZERO, ONE] = [fixed(0n), fixed(1n)];

function unsigned(bits: Bits, most: bigint = pow2(bits.length) - 1n, offset = 0n): Term {
  return { bits: fitted(bits, bitLength(most)), offset, most };
}

function flag(literal: Literal): Term {
  return literal === TRUE || literal === FALSE ? fixed(BigInt(literal)) : unsigned([literal]);
}

/** Arithmetic on terms. Each result carries a bound that holds whatever the inputs, and is only as wide as that. */
class Terms {
  private readonly logic: LogicBuilder;

  constructor(private readonly plain: PlainLogic) {
    this.logic = plain.logic;
  }

  operate(op: Operation['op'], a: Term, b: Term, c: Term): Term {
    switch (op) {
      case '+':
        return this.add(a, b);
      case '-':
        return this.add(a, this.negate(b));
      case '*':
        return this.multiply(a, b);
      case '/':
        return this.quotient(a, b);
      case 'mod':
        return this.divide(a, this.absolute(b), false).rest;
      case '^':
        return this.power(a, b);
      case 'not':
        return flag(invert(this.isTrue(a)));
      case 'and':
      case 'or':
        return flag(this.logic[op](this.isTrue(a), this.isTrue(b)));
      case '?':
        return this.choose(this.isTrue(a), b, c);
      case 'inverse':
        throw new Error('an inverse has no logic');
      default:
        return flag(this.compare(op, a, b));
    }
  }

  isTrue(a: Term): Literal {
    return this.compare('!=', a, ZERO);
  }

  compare(op: Relation, a: Term, b: Term): Literal {
    if (op === '!=') return invert(this.compare('=', a, b));
    if (op === '<') return invert(this.compare('>=', a, b));
    if (op === '>') return this.compare('<', b, a);
    if (op === '<=') return this.compare('>=', b, a);
    if (a.offset + a.most < b.offset) return FALSE;
    const least = smaller(a.offset, b.offset);
    const [x, y] = [this.from(least, a).bits, this.from(least, b).bits];
    if (op === '=') return this.plain.equal(x, y);
    return a.offset >= b.offset + b.most ? TRUE : this.plain.atLeast(x, y);
  }

  /** Bits of the two's complement. */
  field(a: Term, high: number, low: number): Term {
    const { bits } = this.from(a.offset - mod(a.offset, pow2(high + 1)), a);
    return unsigned(bits.slice(low, high + 1));
  }

  signed(a: Term, width: number): Term {
    if (a.offset === 0n && a.bits.length === width)
      return unsigned(a.bits.with(-1, invert(a.bits[width - 1])), undefined, -pow2(width - 1));
    return this.add(a, this.multiply(this.field(a, width - 1, width - 1), fixed(-pow2(width))));
  }

  /** The same number, with an offset that is no higher. */
  private from(offset: bigint, a: Term): Term {
    const more = a.offset - offset;
    return unsigned(this.plain.add(a.bits, constantBits(more)), a.most + more, offset);
  }

  private add(a: Term, b: Term): Term {
    return unsigned(this.plain.add(a.bits, b.bits), a.most + b.most, a.offset + b.offset);
  }

  /** The complement of the bits is 2^n-1 less their value. */
  private negate({ bits, offset }: Term): Term {
    return unsigned(bits.map(invert), undefined, -offset - (pow2(bits.length) - 1n));
  }

  private multiply(a: Term, b: Term): Term {
    const product = (x: Term, bits: Bits, most: bigint): Term =>
      unsigned(this.plain.multiply(x.bits, bits), x.most * most);
    const scaled = (x: Term, factor: bigint): Term => {
      const term = product(x, constantBits(magnitude(factor)), magnitude(factor));
      return factor < 0n ? this.negate(term) : term;
    };
    return [scaled(a, b.offset), scaled(b, a.offset), fixed(a.offset * b.offset)].reduce(
      (total, term) => this.add(total, term),
      product(a, b.bits, b.most),
    );
  }

  private choose(select: Literal, a: Term, b: Term): Term {
    if (select === TRUE || select === FALSE) return select === TRUE ? a : b;
    const least = smaller(a.offset, b.offset);
    const [x, y] = [this.from(least, a), this.from(least, b)];
    const most = larger(x.most, y.most);
    const bits = times(bitLength(most), (i) =>
      this.logic.mux(select, x.bits[i] ?? FALSE, y.bits[i] ?? FALSE),
    );
    return { bits, offset: least, most };
  }

  /** With the offset 0. It means nothing where the number is negative. */
  private asUnsigned(a: Term, most: bigint = larger(0n, a.offset + a.most)): Term {
    return unsigned(this.field(a, bitLength(most), 0).bits, most);
  }

  private absolute(a: Term): Term {
    if (a.most === 0n) return fixed(magnitude(a.offset));
    const either = this.choose(this.compare('<', a, ZERO), this.negate(a), a);
    return this.asUnsigned(either, larger(-a.offset, a.offset + a.most));
  }

  private quotient(a: Term, b: Term): Term {
    const above = this.choose(this.compare('<', b, ZERO), this.negate(a), a);
    return this.divide(above, this.absolute(b), true).quotient;
  }

  /** By a divisor that `absolute` gave. */
  private divide(a: Term, b: Term, needsQuotient: boolean): { quotient: Term; rest: Term } {
    if (b.most === 0n) return this.divideByConstant(a, larger(1n, b.offset), needsQuotient);
    // For a negative a, -1 - a is divided: then the quotient is -1 less that one, and the rest is b - 1 less that one.
    const below = (x: Term, top: Term): Term => this.add(this.add(top, fixed(-1n)), this.negate(x));
    const negative = this.compare('<', a, ZERO);
    const most = larger(-1n - a.offset, a.offset + a.most);
    const x = this.asUnsigned(this.choose(negative, below(a, ZERO), a), most);
    const result = this.plain.divide(x.bits, b.bits, x.bits.length);
    const [quotient, rest] = [unsigned(result.quotient, most), unsigned(result.rest, b.most - 1n)];
    return {
      quotient: this.choose(negative, below(quotient, ZERO), quotient),
      rest: this.asUnsigned(this.choose(negative, below(rest, b), rest), b.most - 1n),
    };
  }

  private divideByConstant(a: Term, m: bigint, needsQuotient: boolean): { quotient: Term; rest: Term } {
    const whole = divideDown(a.offset, m);
    const { bits, most } = this.from(whole * m, a);
    const steps = bitLength(most / m);
    const { quotient, rest } =
      !needsQuotient && steps > 1 && specialForm(m)
        ? { quotient: [], rest: this.plain.remainder(bits, m) }
        : this.plain.divide(bits, constantBits(m), steps);
    return { quotient: unsigned(quotient, most / m, whole), rest: unsigned(rest, smaller(most, m - 1n)) };
  }

  /** By squaring. */
  private power(base: Term, exponent: Term): Term {
    let [result, square] = [ONE, base];
    for (const [i, bit] of this.asUnsigned(exponent).bits.entries()) {
      if (i > 0) square = this.multiply(square, square);
      if (bit !== FALSE) result = this.choose(bit, this.multiply(result, square), result);
    }
    return result;
  }
}
