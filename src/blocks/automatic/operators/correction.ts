// The last step of a reduction: a sum below a few times m loses the multiple of m that it holds.
import type { Builder } from '../../../netlist/builder.ts';
import { constant, isConstant, type Net, ONE, resize, type Word, ZERO } from '../../../netlist/words.ts';
import { bitLength, mod, pow2, widthFor } from '../../../rns/integers.ts';
import { times } from '../../../support/lists.ts';
import type { Adder } from '../../adders/prefix.ts';
import { addColumns, type Column, columnsOf, tapCarries } from '../../adders/shaped/shaped-adders.ts';
import { tallest } from '../../sums/compression.ts';
import { twoRows, type Workshop } from '../workshop.ts';
import { greater, type Pile } from './pile.ts';
import { addRows, sumColumns } from './sums.ts';

/** The most multiples of m that are told apart side by side, and one after another. */
const MOST_MULTIPLES = { parallel: 5, steps: 16 };
/** In gate delays. */
const LONG_PATH = 25;

/** The result is the sum of the pile's columns plus the last of these offsets that leaves it positive. */
function offsetsOf({ least, most, constant }: Pile, m: bigint): bigint[] {
  const first = mod(least + constant, m) - least;
  const count = (most + first) / m + 1n;
  return count > MOST_MULTIPLES.steps ? [] : times(Number(count), (j) => first - BigInt(j) * m);
}

/** How many multiples of m a pile can hold; Infinity if that is too many to correct. */
export const multiplesIn = (pile: Pile, m: bigint): number => offsetsOf(pile, m).length || Infinity;

const latestOf = (c: Builder, word: Word): number => Math.max(0, ...word.map((net) => c.arrival(net)));
const places = (count: number): number[] => times(count, (i) => i);

export function correct(shop: Workshop, pile: Pile, m: bigint): Word {
  const offsets = offsetsOf(pile, m);
  const isFew = offsets.length <= MOST_MULTIPLES.parallel;
  // A second adder pays only at the end of a long path.
  const isShort = tallest(pile.columns) <= 2 && latestOf(shop.c, pile.columns.flat()) < LONG_PATH;
  const forms = [
    offsets.length === 2 && isShort && !shop.isHasty && 'toggled',
    isFew && 'parallel',
    offsets.length === 2 && 'toggled',
    offsets.length > 1 && isFew && 'masked',
    offsets.length > 1 && 'steps',
  ] as const;
  const form = shop.pick('form', shop.isPatient ? forms.toReversed() : forms);
  const multiples = `below ${offsets.length}m`;
  shop.note(
    {
      parallel: `the sum is ${multiples}; an adder for each multiple of m, and their signs select`,
      toggled: `the sum is ${multiples}; one adder, and a comparison flips the bits that taking m off changes`,
      masked: `the sum is ${multiples}; one adder, comparisons, and an adder for the multiple of m that they find`,
      steps: `the sum is ${multiples}; one adder, then m times falling powers of 2 is taken off where it fits`,
    }[form],
  );
  if (form === 'parallel') return sideBySide(shop, pile, offsets, widthFor(m));
  if (form === 'steps') return inSteps(shop, pile, offsets[0], m);
  return afterOneAdder(shop, pile, offsets, widthFor(m), form);
}

function sideBySide(
  shop: Workshop,
  { columns, least, most }: Pile,
  offsets: readonly bigint[],
  n: number,
): Word {
  const { c } = shop;
  const signPlace = (offset: bigint): number =>
    Math.max(n, bitLength(greater(most + offset, -(least + offset) - 1n)));
  const width = 1 + Math.max(n, ...offsets.slice(1).map(signPlace));
  const [a, b] = twoRows(shop.compress(columns, false)).map((row) => resize(row, width));
  const shared = columnsOf(c, a, b);

  // The slowest adder is made first, and sets the time that the others have.
  let required = 0;
  const results = offsets.toReversed().map((offset, i) => {
    const j = offsets.length - 1 - i;
    const top = j === 0 ? n - 1 : signPlace(offset);
    const adder = shop.adder(i === 0 ? 1 / offsets.length : 1, required);
    const bits = c.block(`less-${j}m`, () =>
      addConstant(c, shared.slice(0, top + 1), offset, [...new Set([...places(n), top])], adder),
    );
    required = Math.max(required, latestOf(c, bits));
    return { word: bits.slice(0, n), isNegative: bits[top] };
  });
  const select = (among: typeof results): Word => {
    if (among.length === 1) return among[0].word;
    const half = among.length >> 1;
    return c.mux(among[half - 1].isNegative, select(among.slice(half)), select(among.slice(0, half)));
  };
  return c.block('select', () => select(results));
}

/** Some bits of a + b + offset. A row of half adders takes the offset in, from the gates that the columns have. */
function addConstant(
  c: Builder,
  columns: readonly Column[],
  offset: bigint,
  wanted: readonly number[],
  adder: Adder,
): Word {
  const top = columns.length - 1;
  const bits = constant(offset, columns.length);
  if (bits.slice(1, top).every((bit) => bit === ZERO) && top > 0) {
    const sum = addColumns(c, columns, bits[0], wanted, adder);
    return sum.with(top, c.xor(sum[top], bits[top]));
  }
  const sums = columns.map(({ half }, i) => c.xor(half, bits[i]));
  const carries = columns.map(({ generate, propagate }, i) => (bits[i] === ONE ? propagate : generate));
  return addColumns(c, columnsOf(c, sums, [ZERO, ...carries.slice(0, top)]), ZERO, wanted, adder);
}

/** The columns of x + k, which take no gates. */
const againstConstant = (c: Builder, x: Word, k: bigint): Column[] => columnsOf(c, x, constant(k, x.length));

function atLeast(c: Builder, x: Word, bound: bigint, adder: Adder): Net {
  if (bound >= pow2(x.length)) return ZERO;
  return c.block(
    'compare',
    () => addColumns(c, againstConstant(c, x, -bound), ZERO, [x.length], adder)[x.length],
  );
}

/** The low n bits of x + k if `flag` is set, else of x. With no flag, it is whether x + k carries out. */
function toggled(c: Builder, x: Word, k: bigint, n: number, adder: Adder, given?: Net): Word {
  const columns = againstConstant(c, x, k);
  const taps = columns.slice(0, n).map(({ b }, i) => ({ column: i - 1, flip: b }));
  const carry = given === undefined ? [{ column: x.length - 1, flip: ZERO }] : [];
  const changes = tapCarries(c, columns, ZERO, [...taps, ...carry], adder);
  const flag = given ?? changes[n];
  const low = x.slice(0, n);
  const sum = c.block('toggle', () => c.xor(low, c.and(changes.slice(0, n), flag)));
  if (given === undefined)
    c.markAdder({ a: x, b: constant(k, x.length), carryIn: ZERO, sum: [], carry: flag });
  c.markAdder({ a: low, b: c.and(constant(k, n), flag), carryIn: ZERO, sum, carry: ZERO });
  return sum;
}

function afterOneAdder(
  shop: Workshop,
  pile: Pile,
  offsets: readonly bigint[],
  n: number,
  form: 'toggled' | 'masked',
): Word {
  const { c } = shop;
  // The adder takes in as much as makes one of the offsets vanish, if that is free or there is no other way.
  const free = offsets.map((offset) => BigInt.asUintN(n, offset)).find((low) => low <= 1n);
  const early = free ?? (form === 'toggled' ? BigInt.asUintN(n, offsets[0]) : 0n);
  const x = shop.block('add', (inner) => sumWith(inner, pile, early, n));
  const addends = offsets.map((offset) => BigInt.asUintN(n, offset - early));
  const bounds = offsets.slice(1).map((offset) => early - offset);
  if (form === 'toggled' && addends[0] === 0n && bounds[0] < pow2(x.length))
    return c.block('subtract', () => toggled(c, x, -bounds[0], n, shop.adder()));

  const flags = bounds.map((bound) => atLeast(c, x, bound, shop.adder(1 / bounds.length)));
  const low = x.slice(0, n);
  if (form === 'toggled') {
    const [k, flag] = addends[0] === 0n ? [addends[1], flags[0]] : [addends[0], c.not(flags[0])];
    return c.block('subtract', () => toggled(c, low, k, n, shop.adder(), flag));
  }
  // x + k is also ~(~x - k), and one of the two has fewer bits that vary.
  const [plus, minus] = c.block('multiple', () =>
    [1n, -1n].map((sign) =>
      selected(
        c,
        flags,
        addends.map((k) => sign * k),
        n,
      ),
    ),
  );
  const varying = (word: Word): number => word.filter((net) => !isConstant(net)).length;
  return shop.block('subtract', (inner) =>
    varying(plus) <= varying(minus)
      ? addRows(inner, [low, plus], ZERO, n, inner.adder())
      : c.not(addRows(inner, [c.not(low), minus], ZERO, n, inner.adder())),
  );
}

/** values[j], where the first j flags are set and no other. */
function selected(c: Builder, flags: Word, values: readonly bigint[], width: number): Word {
  const words = values.map((value) => constant(value, width));
  const made = new Map<string, Net>();
  const bitOf = (pattern: readonly Net[]): Net => {
    const [same, opposite] = [made.get(String(pattern)), made.get(String(pattern.map((bit) => bit ^ 1)))];
    if (same !== undefined || opposite !== undefined) return same ?? c.not(opposite as Net);
    const runs = pattern.flatMap((bit, j) => {
      if (bit === ZERO || pattern[j - 1] === ONE) return [];
      const end = pattern.indexOf(ZERO, j);
      return c.and(flags[j - 1] ?? ONE, c.not(flags[end - 1] ?? ZERO));
    });
    made.set(String(pattern), c.any(runs));
    return made.get(String(pattern)) as Net;
  };
  return times(width, (i) => bitOf(words.map((word) => word[i])));
}

/** The sum of a pile's columns and a constant, in at least `width` bits. */
function sumWith(shop: Workshop, { columns, most }: Pile, plus: bigint, width: number): Word {
  const bits = constant(plus, Math.max(width, bitLength(most + plus)));
  return sumColumns(
    shop,
    bits.map((bit, i) => [...(bit === ONE ? [ONE] : []), ...(columns[i] ?? [])]),
    () => shop.innerAdder(),
  );
}

function inSteps(shop: Workshop, pile: Pile, offset: bigint, m: bigint): Word {
  const { c } = shop;
  const n = widthFor(m);
  let x = shop.block('add', (inner) => sumWith(inner, pile, offset, n));
  for (let j = bitLength((pile.most + offset) / m) - 1; j >= 0; j--) {
    const high = x.slice(j);
    x = [...x.slice(0, j), ...c.block(`step${j}`, () => toggled(c, high, -m, n, shop.adder()))];
  }
  return x;
}
