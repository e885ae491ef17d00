import type { Builder } from '../../netlist/builder.ts';
import { constant, isConstant, type Net, ONE, type Word, ZERO } from '../../netlist/words.ts';
import { bitLength, mod, pow2, type SignedDigit, signedDigits } from '../../rns/integers.ts';
import { times } from '../../support/lists.ts';
import { type AdderOptions, add } from '../adders/adders.ts';
import { addEndAround } from '../adders/end-around.ts';
import type { CarrySave } from './carry-save.ts';
import { compress, type TreeStyle } from './compression.ts';

/** One summand: a word times a constant. */
export interface Term {
  readonly word: Word;
  /** Default 1. May be negative. */
  readonly times?: bigint;
  /** Read the word as two's complement. */
  readonly signed?: boolean;
  /** An unsigned word is known to be less than this, as a residue is. */
  readonly below?: bigint;
}

export interface SumOptions extends AdderOptions {
  /** Default `arrival`. */
  readonly tree?: TreeStyle;
  /** A constant to add. */
  readonly plus?: bigint;
}

/** The signed digits of a weight, or of the weight less the modulus if that takes fewer. */
export function digitsModulo(weight: bigint, modulus: bigint): SignedDigit[] {
  const [direct, negated] = [0n, modulus].map((less) => signedDigits(mod(weight, modulus) - less));
  return negated.length < direct.length ? negated : direct;
}

/** Calls `place` for every bit of a term times each of `digits`. */
export function spreadTerm(
  { word, signed }: Term,
  digits: readonly SignedDigit[],
  place: (net: Net, column: number, negative: boolean) => void,
): void {
  for (const { shift, negative } of digits) {
    for (const [i, net] of word.entries())
      place(net, shift + i, negative !== (!!signed && i === word.length - 1));
  }
}

/** Weighted bits that wait to be summed modulo 2^width, or modulo 2^width-1 with `endAround`. */
export class BitHeap {
  private readonly columns: Net[][];
  private readonly modulus: bigint;
  private readonly endAround: boolean;
  private offset = 0n;
  /** Whether some bit on the heap is sure to be 0 for every input. */
  private neverAllOnes = false;

  constructor(
    private readonly c: Builder,
    private readonly width: number,
    { endAround = false }: { readonly endAround?: boolean } = {},
  ) {
    this.columns = times(width, () => []);
    this.endAround = endAround;
    this.modulus = pow2(width) - (endAround ? 1n : 0n);
  }

  addBit(net: Net, column: number): this {
    if (isConstant(net)) this.offset += BigInt(net) << BigInt(column);
    else if (this.endAround || column < this.width) this.columns[column % this.width].push(net);
    return this;
  }

  addConstant(value: bigint): this {
    this.offset += value;
    return this;
  }

  /** A constant factor becomes shifts, and a bit of negative weight its complement: -b = ~b - 1. */
  add(term: Term): this {
    const digits = digitsModulo(term.times ?? 1n, this.modulus);
    spreadTerm(term, digits, (net, column, negative) => {
      if (negative) this.offset -= pow2(column);
      this.addBit(negative ? this.c.not(net) : net, column);
    });
    const bounded =
      term.below !== undefined && term.below < pow2(term.word.length) && !term.word.some(isConstant);
    this.neverAllOnes ||= bounded && digits.some(({ negative }) => !negative);
    return this;
  }

  /** Two words with the heap's sum. */
  compress(tree: TreeStyle = 'arrival'): CarrySave {
    const offset = constant(mod(this.offset, this.modulus), this.width);
    const columns = this.columns.map((column, i) => (offset[i] === ONE ? [ONE, ...column] : column));
    const rows = compress(this.c, columns, tree, this.endAround);
    return { sum: rows.map((bits) => bits[0] ?? ZERO), carry: rows.map((bits) => bits[1] ?? ZERO) };
  }

  /** The heap's sum, fully reduced, from the blocks `tree` and `cpa`. */
  sum({ adder, tree }: Omit<SumOptions, 'plus'>): Word {
    const { c } = this;
    const { sum, carry } = c.block('tree', () => this.compress(tree));
    return c.block('cpa', () => {
      if (carry.every((net) => net === ZERO) && (!this.endAround || this.neverAllOnes)) return sum;
      if (!this.endAround) return add(c, sum, carry, { adder }).sum;
      const total = addEndAround(c, sum, carry, { adder });
      // Both words are all ones only if every bit on the heap is 1. The adder then gives the second zero.
      return this.neverAllOnes ? total : c.and(total, c.not(c.all([...sum, ...carry])));
    });
  }
}

/** The largest value that a term can take. */
function greatest({ word, times: factor = 1n, signed, below }: Term): bigint {
  const [least, most] = signed
    ? [-pow2(word.length - 1), pow2(word.length - 1) - 1n]
    : [0n, (below ?? pow2(word.length)) - 1n];
  return factor * (factor < 0n ? least : most);
}

/** The sum of the terms modulo 2^width. By default the width holds the largest sum. */
export function sumOf(
  c: Builder,
  terms: readonly Term[],
  { width, plus = 0n, ...options }: SumOptions & { readonly width?: number },
): Word {
  const most = terms.reduce((total, term) => total + greatest(term), plus);
  const heap = new BitHeap(c, width ?? Math.max(1, bitLength(most))).addConstant(plus);
  for (const term of terms) heap.add(term);
  return heap.sum(options);
}
