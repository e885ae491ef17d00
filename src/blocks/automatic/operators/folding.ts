// A sum modulo any m: its high bits are folded onto its low ones until a correction can finish it.
import { type Net, resize, type Word, ZERO } from '../../../netlist/words.ts';
import { bitLength, mod, pow2, signedDigits, widthFor } from '../../../rns/integers.ts';
import { chunks, sum, times } from '../../../support/lists.ts';
import { type Columns, tallest, wrappedCarries } from '../../sums/compression.ts';
import { smallTable } from '../../tables/small-table.ts';
import type { Workshop } from '../workshop.ts';
import { correct, multiplesIn } from './correction.ts';
import { capacityOf, greater, lesser, Pile } from './pile.ts';
import { type Sum, sumColumns, sumModuloPower, wrapSum } from './sums.ts';

interface Bit {
  readonly net: Net;
  readonly weight: bigint;
}

/** The address bits of the last table. */
const MOST_TOP_BITS = 7;
/** About the gates for each output of a table, by its address bits. A bit on the pile costs a full adder. */
const [TABLE_GATES, BIT_GATES] = [[0, 0, 1, 2, 4, 8], 7];
/** Only so many rounds may take a way that is not sure to make the sum smaller. */
const FREE_ROUNDS = 3;
/** A derivation lists no more weights than this. */
const MOST_SHOWN = 16;

const tableSlack = (shop: Workshop): number => (shop.isPatient ? 99 : 0);

/** The number with the fewest signed digits that is congruent to a weight, and within `reach` times m of 0. */
function sparsest(weight: bigint, m: bigint, reach = 1): bigint {
  const size = (value: bigint): bigint => greater(value, -value);
  return times(2 * reach, (i) => mod(weight, m) + BigInt(i - reach) * m).sort(
    (a, b) => signedDigits(a).length - signedDigits(b).length || Number(size(a) - size(b)),
  )[0];
}

/** Puts bits on a pile with their weights modulo m: as signed digits, or through tables where that is less. */
function foldBits(shop: Workshop, pile: Pile, bits: readonly Bit[], m: bigint): string {
  const { c } = shop;
  const n = widthFor(m);
  const way = shop.pick('tables', [3, 'none', 4, 2, 5, 'wide']);
  const weighted = bits
    .filter(({ net }) => net !== ZERO)
    .map(({ net, weight }) => ({
      word: [net],
      weight: sparsest(weight, m, way === 'wide' ? 2 : 1),
      range: 2n,
    }));
  const digitsOf = ({ weight }: { weight: bigint }): number => signedDigits(weight).length;
  const [dense, sparse] = [
    weighted.filter((bit) => digitsOf(bit) > 1),
    weighted.filter((bit) => digitsOf(bit) <= 1),
  ];
  for (const bit of sparse) pile.add(bit);

  let tabled = 0;
  for (const group of chunks(dense, typeof way === 'number' ? way : 1)) {
    const entries = times(2 ** group.length, (row) =>
      mod(
        group.reduce((total, { weight }, i) => total + BigInt((row >> i) & 1) * weight, 0n),
        m,
      ),
    );
    const used = entries
      .reduce((all, entry) => all | entry)
      .toString(2)
      .replaceAll('0', '').length;
    const gates = TABLE_GATES[group.length] * Math.min(used, 2 ** (2 ** group.length - 1));
    if (group.length === 1 || gates + BIT_GATES * used >= BIT_GATES * sum(group.map(digitsOf))) {
      for (const bit of group) pile.add(bit);
      continue;
    }
    const address = group.flatMap(({ word }) => word);
    const word = c.block('table', () =>
      smallTable(c, address, n, (row) => entries[Number(row)], tableSlack(shop)),
    );
    pile.add({ word, weight: 1n, range: entries.reduce(greater) + 1n });
    tabled += group.length;
  }
  const weights = [...new Set(weighted.map(({ weight }) => weight))];
  const shown =
    weights.length > 0 && weights.length <= MOST_SHOWN && n <= 32 ? ` (${weights.join(', ')})` : '';
  const how =
    tabled === 0
      ? 'as signed digits'
      : tabled === weighted.length
        ? `by tables of up to ${way} bits`
        : `${tabled} by tables of up to ${way} bits and the rest as signed digits`;
  return `${weighted.length} bits take their weights modulo m${shown}, ${how}`;
}

/** The least p for which 2^p is 1 or -1 modulo m, if that is below `most`. */
function halfPeriod(m: bigint, most: number): { p: number; sign: 1 | -1 } | undefined {
  for (let p = 1, power = 2n % m; p < most; p++, power = (2n * power) % m) {
    if (power === 1n || power === m - 1n) return { p, sign: power === 1n ? 1 : -1 };
  }
  return undefined;
}

function pileOf(shop: Workshop, given: Sum, m: bigint): Pile {
  const { c } = shop;
  const { known } = given;
  if (known?.isRecoded) {
    // Booth's rows mean something only all together. As one word they take no more gates, and have plain bounds.
    const range = known.max - known.min + 1n;
    const lifted = { ...given, constant: given.constant - known.min };
    const word = shop.block('sum', (inner) =>
      sumModuloPower(inner, lifted, widthFor(range), () => inner.innerAdder()),
    );
    return new Pile(c, known.min).add({ word, weight: 1n, range });
  }
  const isShift = (weight: bigint): boolean => signedDigits(weight).length === 1;
  const words = given.words.map((each) =>
    isShift(each.weight) ? each : { ...each, weight: sparsest(each.weight, m) },
  );
  const scaled = words.filter(({ word, weight }) => !isShift(weight) && word.length > 1);
  const width = Math.max(
    0,
    ...words.map(({ word, weight }) => word.length + bitLength(greater(weight, -weight)) - 1),
  );
  const ring = halfPeriod(m, width - 1);
  const isLong = ring !== undefined && 2 * ring.p < width;
  const start = shop.pick('start', [
    isLong && 'period',
    scaled.length > 0 && 'bits',
    'shifts',
    ring !== undefined && !isLong && 'period',
  ]);

  if (ring && start === 'period') {
    const { p, sign } = ring;
    const { columns, constant } = wrapSum(shop, { ...given, words }, p, sign);
    shop.note(`m divides 2^${p}${sign > 0 ? '-' : '+'}1, so a tree of ${p} columns wraps its carries round`);
    const rows = shop.compress(columns, sign > 0 || 'inverted');
    return new Pile(c, constant - BigInt(sign > 0 ? 0 : wrappedCarries(columns))).addColumns(
      rows,
      capacityOf(rows),
    );
  }
  const pile = new Pile(c, given.constant);
  for (const word of words) if (start === 'shifts' || !scaled.includes(word)) pile.add(word);
  if (start === 'bits') {
    const bits = scaled.flatMap(({ word, weight }) =>
      word.map((net, i) => ({ net, weight: weight << BigInt(i) })),
    );
    shop.note(foldBits(shop, pile, bits, m));
  }
  const isExact = start === 'shifts' && words.every(({ weight }, i) => weight === given.words[i].weight);
  return known && isExact ? pile.within(known.min, known.max) : pile;
}

/** The sum of the columns from `cut` up, which an adder gives, and the lower ones as a pile. */
function splitAt(shop: Workshop, pile: Pile, rows: Columns, cut: number): { low: Pile; high: Word } {
  const high = shop.block('high', (inner) => sumColumns(inner, rows.slice(cut), () => inner.innerAdder()));
  return { low: new Pile(shop.c, pile.constant).addColumns(rows.slice(0, cut), pile.most), high };
}

function fold(shop: Workshop, pile: Pile, m: bigint, isFree: boolean): Pile {
  const n = widthFor(m);
  const cut = n + shop.pick('cut', [0, isFree && n > 1 && -1, isFree && pile.width > n + 4 && 1]);
  const height = tallest(pile.columns.slice(cut));
  const form = shop.pick('high', [
    'added',
    isFree && tallest(pile.columns) > 2 && 'saved',
    isFree && height > 1 && 'raw',
  ]);
  const isTall = form !== 'raw' && tallest(pile.columns) > 2;
  const rows = isTall ? shop.compress(pile.columns, false, isFree ? cut : 0) : pile.columns;
  const { low, high } = splitAt(shop, pile, form === 'added' ? rows : rows.slice(0, cut), cut);
  const columns = form === 'added' ? high.map((net) => [net]) : rows.slice(cut);
  const bits = columns.flatMap((nets, i) => nets.map((net) => ({ net, weight: pow2(cut + i) })));
  const state = {
    added: height > 1 || isTall ? ', once added' : '',
    saved: ', in carry-save form',
    raw: ', as they stand',
  }[form];
  shop.note(`from 2^${cut} up${state}, ${foldBits(shop, low, bits, m)}`);
  return low;
}

/** One table takes the top bits, and the constant, to a number below m. What is left is below `multiples` times m. */
function lastTable(shop: Workshop, pile: Pile, m: bigint): Pile {
  const { c } = shop;
  const n = widthFor(m);
  const multiples = shop.pick('multiples', [2, 3]);
  const isAdded =
    tallest(pile.columns) > 1 &&
    shop.pick('low', shop.isPatient ? ['added', 'saved'] : ['saved', 'added']) === 'added';
  const rows = isAdded
    ? shop
        .block('add', (inner) => sumColumns(inner, pile.columns, () => inner.innerAdder()))
        .map((net) => (net === ZERO ? [] : [net]))
    : shop.compress(pile.columns, false);
  let cut = Math.min(n + 1, pile.width);
  while (capacityOf(rows.slice(0, cut)) > BigInt(multiples - 1) * m) cut--;
  const { low, high } = splitAt(shop, pile, rows, cut);

  const totalAt = (top: bigint): bigint | undefined => {
    const value = top << BigInt(cut);
    return value > pile.most || value + low.most + low.constant - pile.constant < pile.least
      ? undefined
      : value + mod(low.constant, m);
  };
  const entryAt = (top: bigint): bigint | undefined => {
    const total = totalAt(top);
    return total === undefined ? undefined : total % m;
  };
  const entries = times(2 ** high.length, (top) => entryAt(BigInt(top)) ?? 0n);
  const quotientBits = bitLength((pile.most + mod(low.constant, m)) / m);
  const byQuotient = quotientBits < high.length && shop.pick('by', ['top', 'quotient']) === 'quotient';
  const word = c.block('table', () => {
    const direct = (from: number): Word =>
      smallTable(
        c,
        high,
        n - Math.min(n, from),
        (top) => (entryAt(top) === undefined ? undefined : entries[Number(top)] >> BigInt(from)),
        tableSlack(shop),
      );
    if (!byQuotient) return direct(0);
    // Below the cut, an entry depends only on the multiple of m that was taken off.
    const quotient = smallTable(
      c,
      high,
      quotientBits,
      (top) => (totalAt(top) === undefined ? undefined : (totalAt(top) as bigint) / m),
      tableSlack(shop),
    );
    const width = Math.min(n, cut);
    return [
      ...smallTable(
        c,
        quotient,
        width,
        (q) => BigInt.asUintN(width, mod(low.constant, m) - q * m),
        tableSlack(shop),
      ),
      ...direct(cut),
    ];
  });
  shop.note(
    `from 2^${cut} up, a table of ${high.length} address bit${high.length === 1 ? '' : 's'} gives the residue${byQuotient ? ', by way of the quotient' : ''}`,
  );
  low.constant = 0n;
  return low.add({ word, weight: 1n, range: entries.reduce(greater) + 1n });
}

/** Barrett's way: the high bits times a reciprocal estimate the quotient, and that multiple of m is taken off. */
function subtractQuotient(shop: Workshop, pile: Pile, m: bigint): Pile {
  const { c } = shop;
  const cut = Math.max(0, widthFor(m) - shop.pick('guard', [2, 3, 1]));
  const rows = shop.compress(pile.columns, false);
  const { high } = splitAt(shop, pile, rows, cut);
  // Each bit's share of the quotient is rounded down to a few places, which leaves out half of the product.
  const places = bitLength(BigInt(high.length)) + shop.pick('places', [0, 1, -1]);
  const reciprocal = pow2(cut + high.length + places) / m;
  const shares = high.map((net, i) => ({
    word: [net],
    weight: reciprocal >> BigInt(high.length - i),
    range: 2n,
  }));
  const width = Math.max(places + 1, bitLength(shares.reduce((total, { weight }) => total + weight, 0n)));
  const quotient = shop
    .block('quotient', (inner) =>
      sumModuloPower(inner, { words: shares, constant: 0n }, width, () => inner.innerAdder()),
    )
    .slice(places);

  const lost = shares.reduce(
    (total, { weight }, i) => total + pow2(cut + i + places) - weight * m,
    m * (pow2(places) - 1n),
  );
  const most = lesser(pile.most, capacityOf(rows.slice(0, cut)) + (lost >> BigInt(places)));
  const words = [
    ...rows
      .slice(0, cut)
      .flatMap((nets, i) => nets.map((net) => ({ word: [net], weight: pow2(i), range: 2n }))),
    { word: high, weight: pow2(cut), range: pow2(high.length) },
    { word: quotient, weight: -m, range: pow2(quotient.length) },
  ];
  const word = shop.block('remainder', (inner) =>
    sumModuloPower(inner, { words, constant: 0n }, bitLength(most), () => inner.innerAdder()),
  );
  shop.note(`q = the bits from 2^${cut} up over m, to ${places} places and rounded down; q*m is taken off`);
  return new Pile(c, pile.constant).add({ word, weight: 1n, range: most + 1n });
}

export function sumModuloAny(shop: Workshop, sum: Sum, m: bigint): Word {
  const n = widthFor(m);
  let pile = pileOf(shop, sum, m);
  for (let round = 1, isLast = false; !isLast; round++) {
    const multiples = multiplesIn(pile, m);
    const isFree = round <= FREE_ROUNDS;
    const topBits = pile.width - Math.max(0, n - (tallest(pile.columns) > 1 ? 2 : 1));
    const fits = multiples > 2 && topBits <= MOST_TOP_BITS;
    const isSmall = topBits <= MOST_TOP_BITS - 2;
    const step = shop.pick(`round${round}`, [
      multiples <= 3 && 'correct',
      fits && (isSmall || round > 1) && 'table',
      pile.width > n && multiples > 2 && (isFree || !fits) && 'fold',
      fits && !isSmall && round === 1 && 'table',
      multiples > 3 && multiples < Infinity && 'correct',
      round === 1 && !isSmall && 'barrett',
    ]);
    if (step === 'correct') break;
    isLast = step === 'table';
    shop.block(`${step}${round}`, (inner) => {
      pile =
        step === 'fold'
          ? fold(inner, pile, m, isFree)
          : (isLast ? lastTable : subtractQuotient)(inner, pile, m);
      return { bits: pile.columns.flat() };
    });
  }
  return resize(
    shop.block('correct', (inner) => correct(inner, pile, m)),
    n,
  );
}
