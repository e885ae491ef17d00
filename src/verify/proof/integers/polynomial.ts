import type { Literal } from '../../../netlist/logic/logic.ts';
import { type Node, nodeOf } from '../graph.ts';

/** A product of bits: 0 for none, a node for one, and for more their list in order, as text. */
export type Monomial = number | string;
export const CONSTANT: Monomial = 0;

/** Integer weights, none of them 0. Every unknown is a bit, so that x * x = x. */
export type Polynomial = Map<Monomial, bigint>;
export type Sum = ReadonlyMap<Monomial, bigint>;

const ZERO_DIGIT = '0'.charCodeAt(0);

export function factorsOf(monomial: Monomial): Node[] {
  if (typeof monomial !== 'string') return monomial === CONSTANT ? [] : [monomial];
  const factors = [0];
  for (let i = 0, last = 0; i < monomial.length; i++) {
    const digit = monomial.charCodeAt(i) - ZERO_DIGIT;
    if (digit < 0) last = factors.push(0) - 1;
    else factors[last] = 10 * factors[last] + digit;
  }
  return factors;
}

export function monomialOf(factors: readonly Node[]): Monomial {
  if (factors.length < 2) return factors[0] ?? CONSTANT;
  const distinct = factors.toSorted((a, b) => a - b).filter((node, i, all) => node !== all[i - 1]);
  return distinct.length === 1 ? distinct[0] : distinct.join(',');
}

export function productOf(a: Monomial, b: Monomial): Monomial {
  if (a === CONSTANT || b === CONSTANT) return a === CONSTANT ? b : a;
  return monomialOf([...factorsOf(a), ...factorsOf(b)]);
}

export function addTerm<Key>(sum: Map<Key, bigint>, key: Key, weight: bigint): void {
  const total = (sum.get(key) ?? 0n) + weight;
  if (total === 0n) sum.delete(key);
  else sum.set(key, total);
}

/** The sum of each weight times its polynomial, and a constant. */
export function combined(parts: Iterable<readonly [bigint, Sum]>, constant = 0n): Polynomial {
  const total: Polynomial = new Map();
  for (const [factor, sum] of parts)
    for (const [monomial, weight] of sum) addTerm(total, monomial, factor * weight);
  addTerm(total, CONSTANT, constant);
  return total;
}

export function difference(a: Sum, b: Sum): Polynomial {
  return combined([
    [1n, a],
    [-1n, b],
  ]);
}

export function multiplied(a: Sum, b: Sum): Polynomial {
  const total: Polynomial = new Map();
  for (const [x, p] of a) for (const [y, q] of b) addTerm(total, productOf(x, y), p * q);
  return total;
}

/** Literals with weights. The complement of x is 1 - x, and node 0 is 0. */
export function weighted(literals: readonly Literal[], weightOf: (index: number) => bigint): Polynomial {
  const total: Polynomial = new Map();
  for (const [i, literal] of literals.entries()) {
    const weight = weightOf(i);
    if (literal & 1) addTerm(total, CONSTANT, weight);
    if (nodeOf(literal) > 0) addTerm(total, nodeOf(literal), literal & 1 ? -weight : weight);
  }
  return total;
}

/** The number that a word spells, lowest bit first. */
export const numberOf = (bits: readonly Literal[]): Polynomial => weighted(bits, (i) => 1n << BigInt(i));

export function nodesOf(sum: Sum): Set<Node> {
  const nodes = new Set<Node>();
  for (const monomial of sum.keys()) for (const node of factorsOf(monomial)) nodes.add(node);
  return nodes;
}

/** The value of a sum, given those of its monomials. */
export function evaluate(sum: Sum, isOne: (monomial: Monomial) => boolean): bigint {
  let total = 0n;
  for (const [monomial, weight] of sum) if (monomial === CONSTANT || isOne(monomial)) total += weight;
  return total;
}

/** With polynomials in the place of some unknowns. */
export function substituted(sum: Sum, replacement: (node: Node) => Sum | undefined): Polynomial {
  const total: Polynomial = new Map();
  for (const [monomial, weight] of sum) {
    const factors = factorsOf(monomial);
    const kept = factors.filter((node) => !replacement(node));
    if (kept.length === factors.length) {
      addTerm(total, monomial, weight);
      continue;
    }
    const rest: Sum = new Map([[monomialOf(kept), weight]]);
    const whole = factors.flatMap((node) => replacement(node) ?? []).reduce(multiplied, rest);
    for (const [each, part] of whole) addTerm(total, each, part);
  }
  return total;
}

/** The least and the greatest value, if every monomial could be 0 or 1 on its own. */
export function spanOf(sum: Sum): { low: bigint; high: bigint } {
  let [low, high] = [0n, 0n];
  for (const [monomial, weight] of sum) {
    if (monomial === CONSTANT || weight < 0n) low += weight;
    if (monomial === CONSTANT || weight > 0n) high += weight;
  }
  return { low, high };
}

/** The claim that low <= sum <= high; with a modulus, after adding some multiple of it. */
export interface Fact {
  readonly sum: Sum;
  readonly low: bigint;
  readonly high: bigint;
  readonly modulus?: bigint;
}

export const isZero = (sum: Sum, modulus?: bigint): Fact => ({ sum, low: 0n, high: 0n, modulus });
export const atLeast = (sum: Sum, low: bigint): Fact => ({ sum, low, high: spanOf(sum).high });
export const atMost = (sum: Sum, high: bigint): Fact => ({ sum, low: spanOf(sum).low, high });

/** The cases in which a fact fails. */
export function denials({ sum, low, high, modulus }: Fact): Fact[] {
  const cases = modulus
    ? [{ sum, low: high + 1n, high: low + modulus - 1n, modulus }]
    : [atLeast(sum, high + 1n), atMost(sum, low - 1n)];
  return cases.filter((each) => each.low <= each.high);
}
