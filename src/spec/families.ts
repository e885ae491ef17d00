import { mod, pow2, product } from '../rns/integers.ts';
import { formatModulus } from '../rns/notation.ts';
import { apply, type Expression, operand, output, signed } from './expression/tree.ts';
import { binary, port, residues, type Spec } from './spec.ts';
import { stated, stating, withStatement } from './statement.ts';

export { binary, port, residues, stated, stating };

type Operate = (a: bigint, b: bigint) => bigint;

const [A, B, X] = ['a', 'b', 'x'].map(operand);
const is = (name: string, value: Expression): Expression => apply('=', output(name), value);

const shown = (m: bigint): string => formatModulus(m).replace(/^.*[+-].*$/, '($&)');

/** Residues x1, x2... to the binary number x. */
export function reverse(moduli: readonly bigint[]): Spec {
  const spec: Spec = {
    summary: 'x = the number with the residues x1, x2...',
    moduli,
    operands: [residues('x', moduli)],
    outputs: [port('x', product(moduli))],
    reference: ({ x }) => ({ x }),
  };
  return withStatement(spec, [is('x', X)]);
}

/** Any `width`-bit x to its residues x1, x2... */
export function forward(moduli: readonly bigint[], width: number): Spec {
  const { ports } = residues('x', moduli);
  const spec: Spec = {
    summary: 'x1, x2... = the residues of x',
    moduli,
    operands: [binary('x', pow2(width))],
    outputs: ports.map(({ name, modulus }) => port(name, modulus)),
    reference: ({ x }) => Object.fromEntries(ports.map(({ name, modulus }) => [name, x % modulus])),
  };
  return withStatement(
    spec,
    ports.map(({ name, modulus }) => is(name, apply('mod', X, modulus))),
  );
}

/** y = x mod m for any `width`-bit x. */
export function reduce(m: bigint, width: number): Spec {
  const spec: Spec = {
    summary: `y = x mod ${shown(m)}`,
    moduli: [m],
    operands: [binary('x', pow2(width))],
    outputs: [port('y', m)],
    reference: ({ x }) => ({ y: x % m }),
  };
  return withStatement(spec, [is('y', apply('mod', X, m))]);
}

function modular(m: bigint, symbol: '+' | '-' | '*', operate: Operate): Spec {
  const spec: Spec = {
    summary: `y = (a ${symbol} b) mod ${shown(m)}`,
    moduli: [m],
    operands: [binary('a', m), binary('b', m)],
    outputs: [port('y', m)],
    reference: ({ a, b }) => ({ y: mod(operate(a, b), m) }),
  };
  return withStatement(spec, [is('y', apply('mod', apply(symbol, A, B), m))]);
}

/** y = (a + b) mod m for a, b < m. */
export const addModulo = (m: bigint): Spec => modular(m, '+', (a, b) => a + b);
/** y = (a - b) mod m for a, b < m. */
export const subtractModulo = (m: bigint): Spec => modular(m, '-', (a, b) => a - b);
/** y = (a * b) mod m for a, b < m. */
export const multiplyModulo = (m: bigint): Spec => modular(m, '*', (a, b) => a * b);

/** y = (k * a) mod m for a < m. */
export function multiplyConstantModulo(m: bigint, k: bigint): Spec {
  const spec: Spec = {
    summary: `y = (${k} * a) mod ${m}`,
    moduli: [m],
    operands: [binary('a', m)],
    outputs: [port('y', m)],
    reference: ({ a }) => ({ y: mod(k * a, m) }),
  };
  return withStatement(spec, [is('y', apply('mod', apply('*', A, mod(k, m)), m))]);
}

function unsigned(width: number, symbol: '+' | '-' | '*', outputWidth: number, operate: Operate): Spec {
  const spec: Spec = {
    summary: `y = a ${symbol} b`,
    operands: [binary('a', pow2(width)), binary('b', pow2(width))],
    outputs: [{ name: 'y', width: outputWidth }],
    reference: ({ a, b }) => ({ y: BigInt.asUintN(outputWidth, operate(a, b)) }),
  };
  const y = symbol === '-' ? signed(output('y'), outputWidth) : output('y');
  return withStatement(spec, [apply('=', y, apply(symbol, A, B))]);
}

/** y = a + b, one bit wider than its operands. */
export const add = (width: number): Spec => unsigned(width, '+', width + 1, (a, b) => a + b);
/** y = a - b in two's complement, one bit wider than its unsigned operands. */
export const subtract = (width: number): Spec => unsigned(width, '-', width + 1, (a, b) => a - b);
/** y = a * b, twice as wide as its unsigned operands. */
export const multiply = (width: number): Spec => unsigned(width, '*', 2 * width, (a, b) => a * b);

/** gt and eq of two unsigned numbers: binary ones of a width, or residues a1, b1... for moduli. */
export function compare(size: number | readonly bigint[]): Spec {
  const number = (name: string) =>
    typeof size === 'number' ? binary(name, pow2(size)) : residues(name, size);
  const spec: Spec = {
    summary: 'gt = a > b, eq = a = b',
    moduli: typeof size === 'number' ? undefined : size,
    operands: [number('a'), number('b')],
    outputs: [port('gt', 2n), port('eq', 2n)],
    reference: ({ a, b }) => ({ gt: a > b ? 1n : 0n, eq: a === b ? 1n : 0n }),
  };
  return withStatement(spec, [is('gt', apply('>', A, B)), is('eq', apply('=', A, B))]);
}

/** negative = X >= M/2, from the residues x1, x2... */
export function sign(moduli: readonly bigint[]): Spec {
  const range = product(moduli);
  const spec: Spec = {
    summary: 'negative = x >= M/2',
    moduli,
    operands: [residues('x', moduli)],
    outputs: [port('negative', 2n)],
    reference: ({ x }) => ({ negative: 2n * x >= range ? 1n : 0n }),
  };
  return withStatement(spec, [is('negative', apply('>=', X, (range + 1n) / 2n))]);
}

/** overflow = A + B >= M, from the residues a1, b1... */
export function overflow(moduli: readonly bigint[]): Spec {
  const range = product(moduli);
  const spec: Spec = {
    summary: 'overflow = a + b >= M',
    moduli,
    operands: [residues('a', moduli), residues('b', moduli)],
    outputs: [port('overflow', 2n)],
    reference: ({ a, b }) => ({ overflow: a + b >= range ? 1n : 0n }),
  };
  return withStatement(spec, [is('overflow', apply('>=', apply('+', A, B), range))]);
}
