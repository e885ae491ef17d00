import { type AdderOptions, subtract } from '../../blocks/adders/adders.ts';
import { compare } from '../../blocks/adders/comparators.ts';
import { forward } from '../../blocks/automatic/index.ts';
import { bestOf } from '../../blocks/automatic/search.ts';
import { divideByConstant } from '../../blocks/reduction/division.ts';
import { reduceBelow, sumModulo } from '../../blocks/reduction/residues.ts';
import type { Builder } from '../../netlist/builder.ts';
import { cat, isConstant, type Net, resize, type Word, ZERO } from '../../netlist/words.ts';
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
  termsOf,
} from './sums.ts';

/** What an operator has to compute, modulo 2^width. `add`, `sub`, `neg` and `mul` have one operand: their result. */
export interface Operation {
  readonly kind: OperatorKind;
  readonly operands: readonly Sum[];
  readonly width: number;
}

/** A value of no more than this many times the modulus is reduced by a small table and one correction. */
const FEW_MULTIPLES = 8n;

export const onNets = (sum: Sum, move: (net: Net) => Net): Sum =>
  sum.map((summand) => ({
    ...summand,
    factors: summand.factors.map((factor) => ({ ...factor, word: factor.word.map(move) })),
  }));

/** The result of an operation, from the blocks that the catalogue is made of. */
export function buildOperation(
  c: Builder,
  { kind, operands, width }: Operation,
  options: AdderOptions,
): Word {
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
  options: AdderOptions,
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

function remainderOf(c: Builder, x: Sum, m: bigint, options: AdderOptions): Word {
  const { most } = rangeOf(x);
  const shift = exactLog2(m);
  if (shift !== undefined) return resize(buildSum(c, x, options, Math.max(1, shift)).word, shift);
  if (most < m || constantOf(x) !== undefined)
    return divideByConstant(c, buildSum(c, x, options).word, m, options).remainder;
  const converted: Method = (c, sum) => {
    const { word } = buildSum(c, sum, options);
    return forward([m], word.length, options).build(c, [word])[0];
  };
  if (x.length === 1 && x[0].factors.length === 1) return converted(c, x);
  const inOneTree: Method = (c, sum) => {
    const { terms, plus } = termsOf(c, sum);
    return sumModulo(c, terms, m, { ...options, plus });
  };
  const corrected: Method = (c, sum) => reduceBelow(c, buildSum(c, sum, options).word, most + 1n, m, options);
  return cheapest(c, x, [converted, inOneTree, ...(most < FEW_MULTIPLES * m ? [corrected] : [])]);
}

function quotientOf(c: Builder, x: Sum, divisor: bigint, options: AdderOptions): Word {
  const inRows: Method = (c, sum) =>
    divideByConstant(c, buildSum(c, sum, options).word, divisor, options).quotient;
  const { most } = rangeOf(x);
  if (exactLog2(divisor) !== undefined || most < divisor || constantOf(x) !== undefined) return inRows(c, x);
  // The least k at which x * ceil(2^k / divisor) / 2^k exceeds x / divisor by less than 1 / divisor.
  let k = bitLength(divisor);
  while ((divisor - (pow2(k) % divisor)) * most >= pow2(k)) k++;
  const byReciprocal: Method = (c, sum) => {
    const product = [{ times: pow2(k) / divisor + 1n, factors: [buildSum(c, sum, options)] }];
    return buildSum(c, product, options).word.slice(k);
  };
  return cheapest(c, x, [inRows, byReciprocal]);
}

type Method = (c: Builder, sum: Sum) => Word;

/** Builds by the method that gives the least area times delay. */
function cheapest(c: Builder, sum: Sum, methods: readonly Method[]): Word {
  const nets = [...new Set(sum.flatMap(({ factors }) => factors.flatMap(({ word }) => word)))];
  const places = new Map(nets.map((net, i) => [net, i]));
  const circuits = methods.map((method) => ({
    equations: [],
    build: (c: Builder, [bits]: readonly Word[]) => [
      method(
        c,
        onNets(sum, (net) => (isConstant(net) ? net : bits[places.get(net) as number])),
      ),
    ],
  }));
  return bestOf(circuits, [nets.length]).build(c, [nets])[0];
}

/** A row for each bit of the quotient. Division by zero gives a quotient of all ones. */
function restoringArray(c: Builder, x: Word, divisor: Word, options: AdderOptions): { div: Word; mod: Word } {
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
