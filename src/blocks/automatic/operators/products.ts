import type { Builder } from '../../../netlist/builder.ts';
import { type Net, resize, rotateLeft, type Word, ZERO } from '../../../netlist/words.ts';
import { pow2, widthFor } from '../../../rns/integers.ts';
import { specialForm } from '../../../rns/moduli.ts';
import { primitivePowers } from '../../../rns/primitive-roots.ts';
import { times } from '../../../support/lists.ts';
import { smallTable } from '../../tables/small-table.ts';
import type { WeightedWord } from '../placement.ts';
import type { Workshop } from '../workshop.ts';
import { residueOf } from './residue.ts';

/** The least and the greatest value of a number. One that can be negative is in two's complement. */
export interface Bounds {
  readonly min: bigint;
  readonly max: bigint;
}

export interface Operand extends Bounds {
  readonly word: Word;
}

/** Index tables stop paying well below this. */
export const MOST_INDEXED = 128n;
/** Booth recoding pays in area from about this many bits. */
const BOOTH_BITS = { tried: 4, first: 14 };

/** A number times a weight, as unsigned words. A sign bit is a word of its own. */
export function weigh({ word, min, max }: Operand, weight: bigint): WeightedWord[] {
  if (min >= 0n) return [{ word, weight, range: max + 1n }];
  const top = word.length - 1;
  return [
    { word: word.slice(0, top), weight, range: pow2(top) },
    { word: [word[top]], weight: -weight * pow2(top), range: 2n },
  ];
}

/** Words whose sum is a * b, modulo m. */
export function productWords(
  shop: Workshop,
  a: Operand,
  b: Operand,
  m: bigint,
): { words: WeightedWord[]; isRecoded: boolean } {
  const bits = Math.min(a.word.length, b.word.length);
  const ways = ['and', bits >= BOOTH_BITS.tried && 'booth'] as const;
  const way = shop.pick('/products', bits >= BOOTH_BITS.first ? ways.toReversed() : ways);
  let words: WeightedWord[] = [];
  shop.c.block('products', () => {
    words = way === 'and' ? andArray(shop, a, b) : boothArray(shop, a, b, m);
    return { bits: words.flatMap(({ word }) => word) };
  });
  return { words, isRecoded: way === 'booth' };
}

function andArray(shop: Workshop, a: Operand, b: Operand): WeightedWord[] {
  shop.note(`an AND array gives ${b.word.length} partial products`);
  return b.word.flatMap((bit, i) =>
    weigh(
      { ...a, word: shop.c.and(a.word, bit) },
      b.min < 0n && i === b.word.length - 1 ? -pow2(i) : pow2(i),
    ),
  );
}

function boothArray(shop: Workshop, a: Operand, b: Operand, m: bigint): WeightedWord[] {
  const form = specialForm(m);
  const isCyclic =
    form?.offset === -1 && [a, b].every(({ word, min }) => min >= 0n && word.length === form.n);
  const digits = recoded(shop.c, b, isCyclic);
  const rows = isCyclic ? ', each a rotation of a or its complement' : '';
  shop.note(`radix-4 Booth recoding gives ${digits.length} partial products${rows}`);
  // Where the last row is a AND the sign below it, a XOR that sign would look like a half adder to a prover.
  return digits.flatMap((digit, i) =>
    boothRow(shop.c, a, digit, isCyclic, digit.sign === digits[i + 1]?.one).map((each) => ({
      ...each,
      weight: each.weight * pow2(2 * i),
    })),
  );
}

interface Digit {
  readonly sign: Net;
  readonly one: Net;
  readonly two: Net;
}

/** Digits from -2 to 2. Modulo 2^n-1 with n even, the top bit's carry comes round to the lowest digit. */
function recoded(c: Builder, { word, min }: Operand, isCyclic: boolean): Digit[] {
  const top = word[word.length - 1];
  const wraps = isCyclic && word.length % 2 === 0;
  const count = Math.ceil((word.length + (wraps || min < 0n ? 0 : 1)) / 2);
  const bits = [wraps ? top : ZERO, ...resize(word, 2 * count, min < 0n ? top : ZERO)];
  return times(count, (i) => {
    const [below, low, sign] = bits.slice(2 * i);
    const one = c.xor(below, low);
    return { sign, one, two: c.and(c.xor(sign, low), c.not(one)) };
  });
}

/**
 * A negative row is in one's complement, which modulo 2^n-1 is exact. Elsewhere its sign is also the missing 1.
 * Complementing first is faster, since the digit's magnitude comes later than its sign.
 */
function boothRow(
  c: Builder,
  a: Operand,
  { sign, one, two }: Digit,
  isCyclic: boolean,
  complementsLast: boolean,
): WeightedWord[] {
  const width = a.word.length;
  const negative = c.and(sign, c.or(one, two));
  const [before, after] = complementsLast ? [ZERO, negative] : [sign, ZERO];
  const bits = c.xor(a.word, before);
  const select = (single: Word, double: Word): Word =>
    c.xor(c.or(c.and(single, one), c.and(double, two)), after);
  if (isCyclic) return [{ word: select(bits, rotateLeft(bits, 1)), weight: 1n, range: pow2(width) }];
  const word = select([...bits, a.min < 0n ? bits[width - 1] : before], [before, ...bits]);
  const row = weigh({ word: a.min < 0n ? word : [...word, negative], min: -1n, max: 0n }, 1n);
  return [...row, { word: [negative], weight: 1n, range: 2n }];
}

/** a * b modulo a small prime, as the power of a primitive root whose exponent is the sum of theirs. */
export function multiplyByIndices(shop: Workshop, a: Word, b: Word, m: bigint): Word {
  const { c } = shop;
  const roots = times(Number(m), BigInt).filter((root) => root > 0n && primitivePowers(m, root));
  const root = shop.pick('root', roots.slice(0, 4).map(Number));
  const powers = primitivePowers(m, BigInt(root)) as bigint[];
  const slack = shop.isPatient ? 99 : 0;
  const indexOf = (value: bigint): bigint | undefined =>
    powers.includes(value) ? BigInt(powers.indexOf(value)) : undefined;
  shop.note(
    `a = ${root}^i and b = ${root}^j by tables; y = ${root}^((i + j) mod ${m - 1n}) by a table, or 0 if a or b is`,
  );
  const words = [a, b].map((word) => ({
    word: c.block('index', () => smallTable(c, word, widthFor(m - 1n), indexOf, slack)),
    weight: 1n,
    range: m - 1n,
  }));
  const total = shop.block('add', (inner) =>
    residueOf(inner, { words, constant: 0n }, m - 1n, { isInner: true }),
  );
  const power = c.block('power', () =>
    smallTable(c, total, widthFor(m), (index) => powers[Number(index)], slack),
  );
  return c.block('zero', () => c.and(power, c.and(c.any(a), c.any(b))));
}
