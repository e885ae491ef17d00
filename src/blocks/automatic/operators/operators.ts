import { bitLength, pow2, widthFor } from '../../../rns/integers.ts';
import { primitivePowers } from '../../../rns/primitive-roots.ts';
import { SMALL_TABLE_BITS } from '../../tables/small-table.ts';
import type { AutoOptions, Derived } from '../search.ts';
import { tune } from '../tuning.ts';
import type { Choices, Recipe } from '../workshop.ts';
import { greater, lesser } from './pile.ts';
import {
  type Bounds,
  MOST_INDEXED,
  multiplyByIndices,
  type Operand,
  productWords,
  weigh,
} from './products.ts';
import { residueOf, wholeTable } from './residue.ts';

/** A sum of products and of multiples. Its inputs are the two factors of each product, and then the multiples. */
export interface Formula {
  readonly products?: readonly (readonly [Bounds, Bounds])[];
  readonly multiples?: readonly (readonly [Bounds, factor: bigint])[];
}

export const below = (range: bigint): Bounds => ({ min: 0n, max: range - 1n });

export const boundsOfWord = (width: number, signed = false): Bounds =>
  signed ? { min: -pow2(width - 1), max: pow2(width - 1) - 1n } : below(pow2(width));

export function widthOf({ min, max }: Bounds): number {
  return min < 0n ? 1 + Math.max(bitLength(-min - 1n), bitLength(greater(0n, max))) : widthFor(max + 1n);
}

/** The bounds of a formula's value. */
export function boundsOf({ products = [], multiples = [] }: Formula): Bounds {
  const corners = [
    ...products.map(([a, b]) => [a.min * b.min, a.min * b.max, a.max * b.min, a.max * b.max]),
    ...multiples.map(([{ min, max }, factor]) => [min * factor, max * factor]),
  ];
  const total = (pick: typeof lesser): bigint => corners.reduce((sum, each) => sum + each.reduce(pick), 0n);
  return { min: total(lesser), max: total(greater) };
}

const inputsOf = ({ products = [], multiples = [] }: Formula): Bounds[] => [
  ...products.flat(),
  ...multiples.map(([bounds]) => bounds),
];

export function recipeFor(formula: Formula, m: bigint): Recipe {
  const { products = [], multiples = [] } = formula;
  const shapes = inputsOf(formula);
  const isProduct = products.length === 1 && multiples.length === 0 && shapes.every(({ min }) => min >= 0n);
  const isTiny = isProduct && widthOf(shapes[0]) + widthOf(shapes[1]) <= SMALL_TABLE_BITS;
  const isIndexed =
    isProduct &&
    m > 3n &&
    m <= MOST_INDEXED &&
    shapes.every(({ max }) => max < m) &&
    primitivePowers(m) !== undefined;
  const { min, max } = boundsOf(formula);

  return (shop, inputs) => {
    const operands = shapes.map((shape, i): Operand => ({ ...shape, word: inputs[i] }));
    const method = shop.pick('multiplier', ['sum', isTiny && 'table', isIndexed && 'indices']);
    if (method === 'indices') return [multiplyByIndices(shop, inputs[0], inputs[1], m)];
    if (method === 'table')
      return [
        wholeTable(
          shop,
          operands.map(({ word, max }) => ({ word, range: max + 1n })),
          m,
          ([a, b]) => a * b,
        ),
      ];
    const arrays = products.map((_, i) => productWords(shop, operands[2 * i], operands[2 * i + 1], m));
    const words = [
      ...arrays.flatMap((array) => array.words),
      ...multiples.flatMap(([, factor], i) => weigh(operands[2 * products.length + i], factor)),
    ];
    const known =
      products.length > 0 ? { min, max, isRecoded: arrays.some(({ isRecoded }) => isRecoded) } : undefined;
    return [residueOf(shop, { words, constant: 0n, known }, m)];
  };
}

/** Starts that lie more than one choice away from the first options. */
export const SEEDS: readonly Choices[] = [
  { '/round2': 'fold', '/round3': 'table' },
  { '/round2': 'fold', '/round3': 'correct', '/fold1/high': 'saved' },
  { '/table1/low': 'added', '/correct/form': 'toggled' },
  { '/table2/low': 'added', '/correct/form': 'toggled' },
  { '/method': 'fold', '/correct/form': 'toggled' },
];

/** A formula modulo m, fully reduced. Modulo 2^n that is plain binary, signed or not. */
export function evaluate(formula: Formula, m: bigint, options: AutoOptions): Derived {
  return tune(recipeFor(formula, m), inputsOf(formula).map(widthOf), options, SEEDS);
}
