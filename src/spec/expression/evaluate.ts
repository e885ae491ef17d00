import { gcd, inverse, mod, pow2 } from '../../rns/integers.ts';
import type { Values } from '../spec.ts';
import type { Expression, Operator } from './tree.ts';

/** Thrown where an expression has no value. The message says what it does there, as in "divides by 0". */
export class NoValue extends Error {}

export type Evaluate = (operands: Values, outputs?: Values) => bigint;

export const magnitude = (value: bigint): bigint => (value < 0n ? -value : value);
const truth = (holds: boolean): bigint => (holds ? 1n : 0n);

function divisor(value: bigint): bigint {
  if (value === 0n) throw new NoValue('divides by 0');
  return value;
}

export function divideDown(a: bigint, b: bigint): bigint {
  const quotient = a / divisor(b);
  return a < 0n !== b < 0n && quotient * b !== a ? quotient - 1n : quotient;
}

const BINARY: Record<Exclude<Operator, 'and' | 'or' | 'not' | '?'>, (a: bigint, b: bigint) => bigint> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': divideDown,
  mod: (a, b) => mod(a, magnitude(divisor(b))),
  '^'(a, b) {
    if (b < 0n) throw new NoValue('has a negative exponent');
    return a ** b;
  },
  inverse(a, b) {
    const m = magnitude(divisor(b));
    if (gcd(mod(a, m), m) !== 1n)
      throw new NoValue(`needs an inverse of ${a} modulo ${m}, and there is none`);
    return inverse(a, m);
  },
  '=': (a, b) => truth(a === b),
  '!=': (a, b) => truth(a !== b),
  '<': (a, b) => truth(a < b),
  '<=': (a, b) => truth(a <= b),
  '>': (a, b) => truth(a > b),
  '>=': (a, b) => truth(a >= b),
};

/** The expression as a function, in `bigint`. `and`, `or` and `?` look only at the arguments that decide them. */
export function evaluator(tree: Expression): Evaluate {
  if (tree.op === 'constant') return () => tree.value;
  if (!('args' in tree)) {
    const { name } = tree;
    return tree.op === 'operand' ? (operands) => operands[name] : (_, outputs) => (outputs as Values)[name];
  }
  const [a, b, c] = tree.args.map(evaluator);
  switch (tree.op) {
    case 'bits': {
      const [low, width] = [BigInt(tree.low), tree.high - tree.low + 1];
      return (i, o) => BigInt.asUintN(width, a(i, o) >> low);
    }
    case 'signed': {
      const sign = pow2(tree.width - 1);
      return (i, o) => {
        const value = a(i, o);
        return value - 2n * (value & sign);
      };
    }
    case 'not':
      return (i, o) => truth(a(i, o) === 0n);
    case 'and':
      return (i, o) => truth(a(i, o) !== 0n && b(i, o) !== 0n);
    case 'or':
      return (i, o) => truth(a(i, o) !== 0n || b(i, o) !== 0n);
    case '?':
      return (i, o) => (a(i, o) !== 0n ? b(i, o) : c(i, o));
    default: {
      const operate = BINARY[tree.op];
      return (i, o) => operate(a(i, o), b(i, o));
    }
  }
}

/** A test of all the conditions, which fails where one has no value. */
export function allHold(conditions: readonly Expression[]): (operands: Values, outputs?: Values) => boolean {
  const tests = conditions.map(evaluator);
  return (operands, outputs) => {
    try {
      return tests.every((test) => test(operands, outputs) !== 0n);
    } catch (error) {
      if (error instanceof NoValue) return false;
      throw error;
    }
  };
}
