import { invert } from '../netlist/logic/logic.ts';
import { mod, pow2, product } from '../rns/integers.ts';
import { formatModulus } from '../rns/notation.ts';
import { withModel } from './model.ts';
import { type Bits, constantBits, type PlainLogic } from './plain-logic.ts';
import { binary, port, residues, type Spec } from './spec.ts';

export { binary, port, residues };

type Operate = (a: bigint, b: bigint) => bigint;
type OperateOnBits = (plain: PlainLogic, a: Bits, b: Bits) => Bits;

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
  return withModel(spec, (_, { x }) => ({ x }));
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
  return withModel(spec, (plain, { x }) =>
    Object.fromEntries(ports.map(({ name, modulus }) => [name, plain.remainder(x, modulus)])),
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
  return withModel(spec, (plain, { x }) => ({ y: plain.remainder(x, m) }));
}

function modular(m: bigint, symbol: string, operate: Operate, model: OperateOnBits): Spec {
  const spec: Spec = {
    summary: `y = (a ${symbol} b) mod ${shown(m)}`,
    moduli: [m],
    operands: [binary('a', m), binary('b', m)],
    outputs: [port('y', m)],
    reference: ({ a, b }) => ({ y: mod(operate(a, b), m) }),
  };
  return withModel(spec, (plain, { a, b }) => ({ y: model(plain, a, b) }));
}

/** y = (a + b) mod m for a, b < m. */
export const addModulo = (m: bigint): Spec =>
  modular(
    m,
    '+',
    (a, b) => a + b,
    (plain, a, b) => plain.addModulo(a, b, m),
  );
/** y = (a - b) mod m for a, b < m. */
export const subtractModulo = (m: bigint): Spec =>
  modular(
    m,
    '-',
    (a, b) => a - b,
    (plain, a, b) => plain.subtractModulo(a, b, m),
  );
/** y = (a * b) mod m for a, b < m. */
export const multiplyModulo = (m: bigint): Spec =>
  modular(
    m,
    '*',
    (a, b) => a * b,
    (plain, a, b) => plain.remainder(plain.multiply(a, b), m),
  );

/** y = (k * a) mod m for a < m. */
export function multiplyConstantModulo(m: bigint, k: bigint): Spec {
  const spec: Spec = {
    summary: `y = (${k} * a) mod ${m}`,
    moduli: [m],
    operands: [binary('a', m)],
    outputs: [port('y', m)],
    reference: ({ a }) => ({ y: mod(k * a, m) }),
  };
  return withModel(spec, (plain, { a }) => ({
    y: plain.remainder(plain.multiply(a, constantBits(mod(k, m))), m),
  }));
}

function unsigned(
  width: number,
  symbol: string,
  outputWidth: number,
  operate: Operate,
  model: OperateOnBits,
): Spec {
  const spec: Spec = {
    summary: `y = a ${symbol} b`,
    operands: [binary('a', pow2(width)), binary('b', pow2(width))],
    outputs: [{ name: 'y', width: outputWidth }],
    reference: ({ a, b }) => ({ y: BigInt.asUintN(outputWidth, operate(a, b)) }),
  };
  return withModel(spec, (plain, { a, b }) => ({ y: model(plain, a, b) }));
}

/** y = a + b, one bit wider than its operands. */
export const add = (width: number): Spec =>
  unsigned(
    width,
    '+',
    width + 1,
    (a, b) => a + b,
    (plain, a, b) => plain.add(a, b),
  );
/** y = a - b in two's complement, one bit wider than its unsigned operands. */
export const subtract = (width: number): Spec =>
  unsigned(
    width,
    '-',
    width + 1,
    (a, b) => a - b,
    (plain, a, b) => plain.subtract(a, b),
  );
/** y = a * b, twice as wide as its unsigned operands. */
export const multiply = (width: number): Spec =>
  unsigned(
    width,
    '*',
    2 * width,
    (a, b) => a * b,
    (plain, a, b) => plain.multiply(a, b),
  );

/** gt and eq of two unsigned numbers: binary ones of a width, or residues a1, b1... for moduli. */
export function compare(size: number | readonly bigint[]): Spec {
  const operand = (name: string) =>
    typeof size === 'number' ? binary(name, pow2(size)) : residues(name, size);
  const spec: Spec = {
    summary: 'gt = a > b, eq = a = b',
    moduli: typeof size === 'number' ? undefined : size,
    operands: [operand('a'), operand('b')],
    outputs: [port('gt', 2n), port('eq', 2n)],
    reference: ({ a, b }) => ({ gt: a > b ? 1n : 0n, eq: a === b ? 1n : 0n }),
  };
  return withModel(spec, (plain, { a, b }) => ({
    gt: [invert(plain.atLeast(b, a))],
    eq: [plain.equal(a, b)],
  }));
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
  return withModel(spec, (plain, { x }) => ({
    negative: [plain.atLeast(x, constantBits((range + 1n) / 2n))],
  }));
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
  return withModel(spec, (plain, { a, b }) => ({
    overflow: [plain.atLeast(plain.add(a, b), constantBits(range))],
  }));
}
