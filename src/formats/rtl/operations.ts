import { subtract } from '../../blocks/adders/adders.ts';
import { compare } from '../../blocks/adders/comparators.ts';
import type { AdderStyle } from '../../blocks/adders/prefix.ts';
import { type Bounds, evaluate, type Formula, forward } from '../../blocks/automatic/index.ts';
import { boundsOfWord } from '../../blocks/automatic/operators/operators.ts';
import { type AutoOptions, bestOf, type Derived } from '../../blocks/automatic/search.ts';
import { divideByConstant } from '../../blocks/reduction/division.ts';
import type { Builder } from '../../netlist/builder.ts';
import { cat, type Net, ONE, resize, type Word, ZERO } from '../../netlist/words.ts';
import { bitLength, exactLog2, pow2 } from '../../rns/integers.ts';
import type { OperatorKind } from './operators.ts';
import {
  buildSum,
  constantOf,
  extended,
  type Operand,
  rangeOf,
  type Sum,
  shapeOf,
  sumOfWord,
} from './sums.ts';

/** What an operator has to compute, modulo 2^width. `add`, `sub`, `neg` and `mul` have one operand: their result. */
export interface Operation {
  readonly kind: OperatorKind;
  readonly operands: readonly Sum[];
  readonly width: number;
}

const UNIT: Operand = { word: [ONE], signed: false };

/** The style that the catalogue has by default for the same work: that of `forward/auto`, or of `adder/binary`. */
export const usualAdder = ({ kind, operands }: Operation): AdderStyle =>
  kind === 'mod' && constantOf(operands[1]) ? 'auto' : 'sklansky';

export const onNets = (sum: Sum, move: (net: Net) => Net): Sum =>
  sum.map((summand) => ({
    ...summand,
    factors: summand.factors.map((factor) => ({ ...factor, word: factor.word.map(move) })),
  }));

/** The result of an operation, from the blocks that the catalogue is made of. */
export function buildOperation(c: Builder, { kind, operands, width }: Operation, options: AutoOptions): Word {
  const [left, right] = operands;
  if (!right) return extended(buildSum(c, left, options, width), width);
  if (kind === 'div' || kind === 'mod') return extended(divide(c, kind, left, right, options, width), width);
  const [a, b] = comparable(c, [buildSum(c, left, options), buildSum(c, right, options)]);
  const isDenied = kind === 'le' || kind === 'ge' || kind === 'ne';
  const [x, y] = kind === 'lt' || kind === 'ge' ? [b, a] : [a, b];
  const holds = kind === 'eq' || kind === 'ne' ? c.all(c.xnor(x, y)) : compare(c, x, y, options).gt;
  return resize([isDenied ? c.not(holds) : holds], width);
}

/** Unsigned words of one width, in the same order as the operands. */
function comparable(c: Builder, operands: readonly Operand[]): Word[] {
  const isSigned = operands.some(({ signed }) => signed);
  const width = Math.max(...operands.map(({ word, signed }) => word.length + Number(isSigned && !signed)));
  const words = operands.map((operand) => extended(operand, width));
  return isSigned ? words.map((word) => word.with(-1, c.not(word[width - 1]))) : words;
}

/** As in Verilog, a quotient rounds towards zero, and a remainder has the sign of the dividend. */
function divide(
  c: Builder,
  kind: 'div' | 'mod',
  left: Sum,
  right: Sum,
  options: AutoOptions,
  width: number,
): Operand {
  const negatedIf = (sign: Net, word: Word, bits: number): Operand => {
    const flipped = sumOfWord({ word: c.xor(resize(word, bits), sign), signed: false });
    const sum = [...flipped, ...sumOfWord({ word: [sign], signed: false })];
    return { word: resize(buildSum(c, sum, options, bits).word, bits), signed: true };
  };
  const [[x, xSign], [y, ySign]] = [left, right].map((sum): [Sum, Net] => {
    if (!shapeOf(sum).signed) return [sum, ZERO];
    const { word } = buildSum(c, sum, options);
    const sign = word[word.length - 1];
    const size = c.block('magnitude', () => negatedIf(sign, word, word.length).word);
    return [sumOfWord({ word: size, signed: false }), sign];
  });

  const divisor = constantOf(y);
  let word: Word;
  if (!divisor)
    word = restoringArray(c, buildSum(c, x, options).word, buildSum(c, y, options).word, options)[kind];
  else word = (kind === 'mod' ? remainderOf : quotientOf)(c, x, divisor, options);
  const sign = kind === 'mod' ? xSign : c.xor(xSign, ySign);
  if (sign === ZERO) return { word, signed: false };
  return c.block('sign', () => negatedIf(sign, word, Math.min(width, word.length + 1)));
}

/** By the derived circuits of the catalogue, but for every value of the words, not only for residues. */
function remainderOf(c: Builder, x: Sum, m: bigint, options: AutoOptions): Word {
  const shift = exactLog2(m);
  if (shift !== undefined) return resize(buildSum(c, x, options, Math.max(1, shift)).word, shift);
  if (rangeOf(x).most < m || constantOf(x) !== undefined)
    return divideByConstant(c, buildSum(c, x, options).word, m, options).remainder;

  const products = x.filter(({ factors }) => factors.length === 2);
  const multiples = x
    .filter(({ times, factors }) => factors.length < 2 && times !== 0n)
    .map(({ times, factors: [factor = UNIT] }) => ({ times, factor }));
  const isOneWord = x.length === 1 && multiples[0]?.times === 1n;
  if (isOneWord || products.some(({ times }) => times !== 1n)) {
    const { word } = buildSum(c, x, options);
    return forward([m], word.length, options).build(c, [word])[0];
  }
  const boundsOf = ({ word, signed }: Operand): Bounds => boundsOfWord(word.length, signed);
  const formula: Formula = {
    products: products.map(({ factors: [a, b] }) => [boundsOf(a), boundsOf(b)]),
    multiples: multiples.map(({ times, factor }) => [boundsOf(factor), times]),
  };
  const words = [...products.flatMap(({ factors }) => factors), ...multiples.map(({ factor }) => factor)];
  return evaluate(formula, m, options).build(
    c,
    words.map(({ word }) => word),
  )[0];
}

/** By rows of subtractions or by a reciprocal, whichever has the less area times delay. */
function quotientOf(c: Builder, x: Sum, divisor: bigint, options: AutoOptions): Word {
  const { word } = buildSum(c, x, options);
  const most = pow2(word.length) - 1n;
  const inRows: Derived['build'] = (c, [bits]) => [divideByConstant(c, bits, divisor, options).quotient];
  if (exactLog2(divisor) !== undefined || most < divisor) return inRows(c, [word])[0];
  // The least k at which x * ceil(2^k / divisor) / 2^k exceeds x / divisor by less than 1 / divisor.
  let k = bitLength(divisor);
  while ((divisor - (pow2(k) % divisor)) * most >= pow2(k)) k++;
  const byReciprocal: Derived['build'] = (c, [bits]) => {
    const product = [{ times: pow2(k) / divisor + 1n, factors: [{ word: bits, signed: false }] }];
    return [buildSum(c, product, options).word.slice(k)];
  };
  const methods = [inRows, byReciprocal].map((build) => ({ equations: [], build }));
  return bestOf(methods, [word.length]).build(c, [word])[0];
}

/** A row for each bit of the quotient. Division by zero gives a quotient of all ones. */
function restoringArray(c: Builder, x: Word, divisor: Word, options: AutoOptions): { div: Word; mod: Word } {
  let remainder: Word = [];
  const quotient = x.toReversed().map((bit, row) =>
    c.block(`row${row + 1}`, () => {
      const trial = cat(remainder, bit);
      const { difference, borrow } = subtract(c, trial, divisor.slice(0, trial.length), options);
      const fits = c.nor(borrow, c.any(divisor.slice(trial.length)));
      remainder = c.mux(fits, difference, trial).slice(0, divisor.length);
      return fits;
    }),
  );
  return { div: quotient.reverse(), mod: remainder };
}
