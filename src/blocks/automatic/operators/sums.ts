// Sums modulo 2^n and 2^n±1, which take one tree and one adder.
import {
  constant as constantWord,
  isConstant,
  type Net,
  ONE,
  type Word,
  ZERO,
} from '../../../netlist/words.ts';
import { mod, pow2 } from '../../../rns/integers.ts';
import { times } from '../../../support/lists.ts';
import { add } from '../../adders/adders.ts';
import { addEndAround, addInvertedEndAround } from '../../adders/end-around.ts';
import { type Adder, isFixedStyle, shapingOf } from '../../adders/prefix.ts';
import { addColumns, addShapedEndAround, columnsOf } from '../../adders/shaped/shaped-adders.ts';
import { digitsModulo, spreadTerm } from '../../sums/bit-heap.ts';
import { type Columns, wrappedCarries } from '../../sums/compression.ts';
import { placeSum, type WeightedWord } from '../placement.ts';
import { twoRows, type Workshop } from '../workshop.ts';

/** Words times constants, and a constant. */
export interface Sum {
  readonly words: readonly WeightedWord[];
  readonly constant: bigint;
  /** For partial products: the bounds of the whole, which its words do not show, and whether any are Booth's. */
  readonly known?: { readonly min: bigint; readonly max: bigint; readonly isRecoded: boolean };
}

/** The low `width` bits of a + b + carryIn. Low columns through which a constant carry passes get no gates. */
export function addRows(
  shop: Workshop,
  [a, b]: readonly Word[],
  carryIn: Net,
  width: number,
  adder: Adder,
): Word {
  const { c } = shop;
  const low: Net[] = [];
  for (let i = 0; isConstant(carryIn) && (a[i] === carryIn || b[i] === carryIn); i++)
    low.push(a[i] === carryIn ? b[i] : a[i]);
  if (low.length >= width) return low.slice(0, width);
  const [x, y] = [a.slice(low.length), b.slice(low.length)];
  const count = width - low.length;
  const high = c.block('cpa', () => {
    if (!isFixedStyle(adder))
      return addColumns(
        c,
        columnsOf(c, x, y),
        carryIn,
        times(count, (i) => i),
        adder,
      ).slice(0, count);
    const { sum, carry } = add(c, x, y, { adder, carryIn });
    return [...sum, carry].slice(0, count);
  });
  return [...low, ...high];
}

/** The sum of some columns as a word of their width. */
export function sumColumns(shop: Workshop, given: Columns, adder: () => Adder): Word {
  const first = given.findIndex(({ length }) => length > 1);
  if (first < 0) return twoRows(given)[0];
  // The lowest column that needs adding can hand one bit to the adder's carry input.
  const [lowest, ...higher] = given.slice(first);
  const [carryIn, kept] = lowest.length > 2 ? [lowest[0], lowest.slice(1)] : [ZERO, lowest];
  const rows = twoRows(shop.compress([kept, ...higher], false));
  return [
    ...twoRows(given.slice(0, first))[0],
    ...addRows(shop, rows, carryIn, given.length - first, adder()),
  ];
}

export function sumModuloPower(
  shop: Workshop,
  { words, constant }: Sum,
  width: number,
  adder: () => Adder,
): Word {
  return sumColumns(shop, placeSum(shop.c, words, constant, { width, wraps: false }).columns, adder);
}

/** The sum modulo 2^n-1. If it `defers`, that may be `word` less a `borrow`, which a plain adder gives. */
export function sumEndAround(
  shop: Workshop,
  { words, constant }: Sum,
  n: number,
  adder: () => Adder,
  defers = false,
): { word: Word; borrow?: Net } {
  const { c } = shop;
  const { columns, canBeAllOnes } = placeSum(c, words, constant, { width: n, wraps: true });
  const [a, b] = twoRows(shop.compress(columns, true));
  if (!canBeAllOnes && b.every((net) => net === ZERO)) return { word: a };
  if (!canBeAllOnes && defers) {
    // (a + b) mod 2^n-1 is a + b + 1, less 1 unless that carries out.
    const total = addRows(shop, [a, b], ONE, n + 1, adder());
    return { word: total.slice(0, n), borrow: c.not(total[n]) };
  }
  const style = adder();
  return c.block('cpa', () => {
    if (!isFixedStyle(style))
      return { word: addShapedEndAround(c, a, b, 'single', shapingOf(style), canBeAllOnes) };
    const word = addEndAround(c, a, b, { adder: style });
    return { word: canBeAllOnes ? c.and(word, c.not(c.all([...a, ...b]))) : word };
  });
}

/** The bits of a sum in n columns, where 2^n is 1 or -1, and the constant that goes with them. */
export function wrapSum(
  shop: Workshop,
  sum: Sum,
  n: number,
  sign: 1 | -1,
): { columns: Net[][]; constant: bigint } {
  const columns = times(n, (): Net[] => []);
  let { constant } = sum;
  for (const { word, weight } of sum.words) {
    spreadTerm({ word }, digitsModulo(weight, pow2(n) - BigInt(sign)), (net, column, negative) => {
      const subtracts = negative !== (sign < 0 && Math.floor(column / n) % 2 === 1);
      const worth = pow2(column % n);
      if (isConstant(net)) constant += BigInt(net) * (subtracts ? -worth : worth);
      else {
        if (subtracts) constant -= worth;
        columns[column % n].push(subtracts ? shop.c.not(net) : net);
      }
    });
  }
  return { columns, constant };
}

/** The sum modulo 2^n+1. Every carry that comes round inverted puts in 1, as the last adder does. */
export function sumInvertedEndAround(shop: Workshop, sum: Sum, n: number, adder: () => Adder): Word {
  const { c } = shop;
  const { columns, constant } = wrapSum(shop, sum, n, -1);
  // The constant depends on the tree, and the tree on the constant's bits. So zeros hold places for them.
  const attempts = [0, 1, 2].map((more) => {
    const places = wrappedCarries(
      columns.map((bits, i) => [...times(i === 0 ? 1 + more : 1, () => ZERO), ...bits]),
    );
    const value = mod(constant - BigInt(places + 1), pow2(n) + 1n);
    const spill = value === pow2(n) && more > 0 ? 1 : 0;
    const bits = constantWord(value - BigInt(spill), n + 1);
    const filled = columns.map((own, i) => [
      bits[i],
      ...times(i === 0 ? more : 0, (j) => (j < spill ? ONE : ZERO)),
      ...own,
    ]);
    return bits[n] === ONE ? undefined : filled;
  });
  const [a, b] = twoRows(shop.compress(attempts.find((each) => each) as Columns, 'inverted'));
  return c.block('cpa', () => addInvertedEndAround(c, a, b, { adder: adder() }));
}
