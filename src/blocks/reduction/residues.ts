import type { Builder } from '../../netlist/builder.ts';
import { constant, type Net, ONE, resize, type Word, ZERO } from '../../netlist/words.ts';
import { bitLength, mod, pow2, widthFor } from '../../rns/integers.ts';
import { specialForm } from '../../rns/moduli.ts';
import { times } from '../../support/lists.ts';
import type { AdderOptions } from '../adders/adders.ts';
import { addInvertedEndAround } from '../adders/end-around.ts';
import { addModulo, subtractIfReached } from '../adders/modular-adders.ts';
import { BitHeap, digitsModulo, type SumOptions, spreadTerm, type Term } from '../sums/bit-heap.ts';
import { carrySaveTree } from '../sums/carry-save.ts';
import { tallest } from '../sums/compression.ts';

/** Up to this many bits, a table is cheaper than another round of adders. */
const TABLE_BITS = 4;

/**
 * The sum of the terms modulo m, fully reduced. This is forward conversion, constant multiplication and
 * the heart of reverse conversion. Moduli 2^n and 2^n±1 take one tree and one adder.
 */
export function sumModulo(c: Builder, terms: readonly Term[], m: bigint, options: SumOptions): Word {
  const { plus = 0n } = options;
  const [only] = terms;
  const isBare = terms.length === 1 && !only.signed && mod(only.times ?? 1n, m) === 1n && mod(plus, m) === 0n;
  if (isBare && (only.below ?? pow2(only.word.length)) <= m) return resize(only.word, widthFor(m));

  const form = specialForm(m);
  if (!form) return sumModuloAny(c, terms, m, options);
  if (form.n === 0) return [ZERO];
  if (form.offset === 1) return sumModuloPowerPlusOne(c, terms, form.n, options);
  const heap = new BitHeap(c, form.n, { endAround: form.offset === -1 }).addConstant(plus);
  for (const term of terms) heap.add(term);
  return heap.sum(options);
}

/** x mod m for an unsigned x less than `below`. */
export function reduceBelow(c: Builder, x: Word, below: bigint, m: bigint, options: AdderOptions): Word {
  const width = widthFor(m);
  if (below <= m) return resize(x, width);
  if (below <= 2n * m) return c.block('correct', () => subtractIfReached(c, x, m, options).slice(0, width));
  // The low bits are below m as they stand, and a table brings the high ones there.
  const split = width - 1;
  const high = c.block('table', () =>
    c.table(x.slice(split), width, (top) =>
      top << BigInt(split) < below ? (top << BigInt(split)) % m : undefined,
    ),
  );
  return c.block('correct', () => addModulo(c, high, x.slice(0, split), m, options));
}

/** Since 2^n = -1, a bit changes sign every n columns. */
function sumModuloPowerPlusOne(c: Builder, terms: readonly Term[], n: number, options: SumOptions): Word {
  const m = pow2(n) + 1n;
  const columns = times(n, (): Net[] => []);
  let offset = options.plus ?? 0n;
  for (const term of terms) {
    spreadTerm(term, digitsModulo(term.times ?? 1n, m), (net, column, negative) => {
      if (net === ZERO) return;
      const subtracts = negative !== (Math.floor(column / n) % 2 === 1);
      if (subtracts) offset -= pow2(column % n);
      columns[column % n].push(subtracts ? c.not(net) : net);
    });
  }
  // Every adder with an inverted end-around carry puts in 1. The constant that makes up for them has to
  // fit the gaps between the bits; where it does not, one more row makes room.
  for (let count = Math.max(2, tallest(columns)); ; count++) {
    const correction = constant(mod(offset - BigInt(count - 1), m), n + 1);
    const filled = columns.map((column, i) => (correction[i] === ONE ? [...column, ONE] : column));
    if (correction[n] === ONE || tallest(filled) > count) continue;
    const rows = times(count, (row) => filled.map((column) => column[row] ?? ZERO));
    const { sum, carry } = c.block('tree', () => carrySaveTree(c, rows, 'inverted'));
    return c.block('cpa', () => addInvertedEndAround(c, sum, carry, options));
  }
}

/** Folds the sum until a few bits stand above the modulus, then corrects it. */
function sumModuloAny(c: Builder, terms: readonly Term[], m: bigint, options: SumOptions): Word {
  if (terms.length === 1 && terms[0].word.length <= TABLE_BITS + 1) {
    const [{ word, times: factor = 1n, signed, below }] = terms;
    return c.table(word, widthFor(m), (code) => {
      if (below !== undefined && code >= below) return undefined;
      return mod((signed ? BigInt.asIntN(word.length, code) : code) * factor + (options.plus ?? 0n), m);
    });
  }
  let total = c.block('fold', () => fold(c, terms, m, options));
  while (total.word.length - (widthFor(m) - 1) > TABLE_BITS) {
    total = c.block('fold', () => fold(c, [{ word: total.word }], m, { ...options, plus: 0n }));
  }
  return reduceBelow(c, total.word, total.below, m, options);
}

/** A binary number congruent to the sum, from giving every bit its weight modulo m. */
function fold(
  c: Builder,
  terms: readonly Term[],
  m: bigint,
  options: SumOptions,
): { word: Word; below: bigint } {
  const bits: [net: Net, column: number][] = [];
  let offset = options.plus ?? 0n;
  for (const term of terms) {
    spreadTerm(term, [{ shift: 0, negative: false }], (net, column, isSign) => {
      if (net === ZERO) return;
      const weight = ((isSign ? -1n : 1n) * (term.times ?? 1n)) << BigInt(column);
      for (const { shift, negative } of digitsModulo(weight, m)) {
        if (negative) offset -= pow2(shift);
        bits.push([negative ? c.not(net) : net, shift]);
      }
    });
  }
  const most = bits.reduce((total, [, column]) => total + pow2(column), mod(offset, m));
  const heap = new BitHeap(c, Math.max(1, bitLength(most))).addConstant(mod(offset, m));
  for (const [net, column] of bits) heap.addBit(net, column);
  return { word: heap.sum(options), below: most + 1n };
}
