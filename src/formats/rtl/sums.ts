import { type AdderOptions, add } from '../../blocks/adders/adders.ts';
import { partialProducts } from '../../blocks/products/multipliers.ts';
import { BitHeap, digitsModulo, spreadTerm, type Term } from '../../blocks/sums/bit-heap.ts';
import type { Builder } from '../../netlist/builder.ts';
import type { Factor, Summand } from '../../netlist/marks.ts';
import {
  constant,
  isConstant,
  type Net,
  ONE,
  resize,
  signExtend,
  type Word,
  ZERO,
} from '../../netlist/words.ts';
import { bitLength, mod, pow2 } from '../../rns/integers.ts';
import { times } from '../../support/lists.ts';

export type Operand = Factor;

/** An integer of any size, before it is built. */
export type Sum = readonly Summand[];

/** A word as a sum, without the top bits that only extend it. */
export function sumOfWord({ word, signed }: Operand): Sum {
  if (word.every(isConstant)) {
    const value = word.reduce((total, bit, i) => total + (BigInt(bit) << BigInt(i)), 0n);
    return [{ times: signed ? BigInt.asIntN(word.length, value) : value, factors: [] }];
  }
  const top = word.at(-1) as Net;
  const below = word.findLastIndex((net) => net !== top) + 1;
  if (top === ZERO) return [{ times: 1n, factors: [{ word: word.slice(0, below), signed: false }] }];
  return [{ times: 1n, factors: [{ word: signed ? word.slice(0, below + 1) : word, signed }] }];
}

export const scaled = (sum: Sum, by: bigint): Sum => sum.map((each) => ({ ...each, times: each.times * by }));

/** The value of a sum with no words in it. */
export const constantOf = (sum: Sum): bigint | undefined =>
  sum.every(({ factors }) => factors.length === 0) ? rangeOf(sum).least : undefined;

/** Bounds on a sum, for words that take any value. */
export function rangeOf(sum: Sum): { least: bigint; most: bigint } {
  let [least, most] = [0n, 0n];
  for (const summand of sum) {
    let corners = [summand.times];
    for (const { word, signed } of summand.factors) {
      const ends = signed
        ? [-pow2(word.length - 1), pow2(word.length - 1) - 1n]
        : [0n, pow2(word.length) - 1n];
      corners = corners.flatMap((corner) => ends.map((end) => corner * end));
    }
    corners.sort((a, b) => Number(a - b));
    least += corners[0];
    most += corners[corners.length - 1];
  }
  return { least, most };
}

/** The narrowest word that holds every value of a sum. */
export function shapeOf(sum: Sum): { width: number; signed: boolean } {
  const { least, most } = rangeOf(sum);
  if (least >= 0n) return { width: Math.max(1, bitLength(most)), signed: false };
  return { width: 1 + bitLength(most > -least - 1n ? most : -least - 1n), signed: true };
}

export const extended = ({ word, signed }: Operand, width: number): Word =>
  (signed ? signExtend : resize)(word, width);

/** The terms of a sum, with a row of partial products for each bit of a multiplier. */
function termsOf(c: Builder, sum: Sum): { terms: Term[]; plus: bigint } {
  const terms = sum.flatMap(({ times: weight, factors: [a, b] }): Term[] => {
    if (!b) return a ? [{ ...a, times: weight }] : [];
    if (!a.signed && !b.signed && String(a.word) === String(b.word)) return squareTerms(c, a.word, weight);
    return partialProducts(c, a.word, b.word).map(({ word }, i) => ({
      word,
      signed: a.signed,
      times: weight * pow2(i) * (b.signed && i === b.word.length - 1 ? -1n : 1n),
    }));
  });
  return { terms, plus: rangeOf(sum.filter(({ factors }) => factors.length === 0)).least };
}

/** In a square, each product of two bits comes twice, and that of a bit with itself is the bit. */
function squareTerms(c: Builder, word: Word, weight: bigint): Term[] {
  const rows = c.block('partial-products', () => word.map((bit, i) => c.and(word.slice(i + 1), bit)));
  return rows.map((row, i) => ({ word: [word[i], ZERO, ...row], times: weight * pow2(2 * i) }));
}

/** A sum as a word: whole, or modulo 2^mostBits if that is narrower. Two rows take one adder, and more a tree first. */
export function buildSum(c: Builder, sum: Sum, { adder }: AdderOptions, mostBits = Infinity): Operand {
  const shape = shapeOf(sum);
  const width = Math.min(shape.width, mostBits);
  const { columns, offset } = columnsOf(c, sum, width);
  const fixed = constant(offset, width);
  const rows = columns.map((column, i) => (fixed[i] === ONE ? [...column, ONE] : column));
  const low = rows.findIndex((row) => row.length > 1);
  if (low < 0) return { word: rows.map((row) => row[0] ?? ZERO), signed: shape.signed };

  if (rows.some((row, i) => row.length > (i === low ? 3 : 2))) {
    const heap = new BitHeap(c, width).addConstant(offset);
    for (const [i, column] of columns.entries()) for (const net of column) heap.addBit(net, i);
    return { word: heap.sum({ adder }), signed: shape.signed };
  }
  // The lowest column that adds anything has room for a third bit, as the carry in.
  const high = columns.findLastIndex((column) => column.length > 0) + 1;
  const [a, b] = [0, 1].map((i) => rows.slice(low, high).map((row) => row[i] ?? ZERO));
  const total = add(c, a, b, { adder: a.length === 1 ? 'ripple' : adder, carryIn: rows[low][2] ?? ZERO });
  const top: Net[] = [];
  fixed.slice(high).reduce((carry, bit) => {
    top.push(c.xor(carry, bit));
    return c.and(carry, bit);
  }, total.carry);
  return {
    word: [...rows.slice(0, low).map((row) => row[0] ?? ZERO), ...total.sum, ...top],
    signed: shape.signed,
  };
}

/** The bits of a sum by weight, modulo 2^width. A bit of negative weight enters as its complement: -b = ~b - 1. */
function columnsOf(c: Builder, sum: Sum, width: number): { columns: Net[][]; offset: bigint } {
  const { terms, plus } = termsOf(c, sum);
  const columns = times(width, (): Net[] => []);
  let offset = plus;
  for (const term of terms) {
    spreadTerm(term, digitsModulo(term.times ?? 1n, pow2(width)), (net, column, negative) => {
      if (column >= width) return;
      const bit = negative ? c.not(net) : net;
      if (negative) offset -= pow2(column);
      if (isConstant(bit)) offset += BigInt(bit) << BigInt(column);
      else columns[column].push(bit);
    });
  }
  return { columns, offset: mod(offset, pow2(width)) };
}
