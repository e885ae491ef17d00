import type { Builder } from '../../../netlist/builder.ts';
import { isConstant, type Net, ONE } from '../../../netlist/words.ts';
import { bitLength, pow2, signedDigits } from '../../../rns/integers.ts';
import { times } from '../../../support/lists.ts';
import type { Columns } from '../../sums/compression.ts';
import type { WeightedWord } from '../placement.ts';

export const lesser = (a: bigint, b: bigint): bigint => (a < b ? a : b);
export const greater = (a: bigint, b: bigint): bigint => (a > b ? a : b);

/** The sum of some columns when all their bits are set. */
export const capacityOf = (columns: Columns): bigint =>
  columns.reduce((total, { length }, i) => total + (BigInt(length) << BigInt(i)), 0n);

/**
 * A number as columns of bits plus a constant. The sum of the columns is exact, and lies from `least` to `most`.
 * The constant stays out of them, since a later table or correction can take it in for nothing.
 */
export class Pile {
  least = 0n;
  most = 0n;
  private readonly bits: Net[][] = [];

  constructor(
    private readonly c: Builder,
    public constant = 0n,
  ) {}

  get width(): number {
    return bitLength(this.most);
  }

  /** As many as the sum can fill. A bit in a higher one is never set. */
  get columns(): Columns {
    return times(this.width, (i) => this.bits[i] ?? []);
  }

  /** The weight becomes its signed digits, and a bit of negative weight its complement: -b = ~b - 1. */
  add({ word, weight, range }: WeightedWord): this {
    const bitsWhere = (isCounted: (net: Net) => boolean): bigint =>
      word.reduce((total, net, i) => (isCounted(net) ? total + pow2(i) : total), 0n);
    const [fixed, free] = [bitsWhere((net) => net === ONE), bitsWhere((net) => !isConstant(net))];
    let bias = 0n;
    for (const { shift, negative } of signedDigits(weight)) {
      if (negative) bias += free << BigInt(shift);
      for (const [i, net] of word.entries())
        if (!isConstant(net)) this.put(negative ? this.c.not(net) : net, shift + i);
    }
    const reach = weight * lesser(free, range - 1n - fixed);
    this.constant += weight * fixed - bias;
    this.least += bias + lesser(0n, reach);
    this.most += bias + greater(0n, reach);
    return this;
  }

  /** Adds bits whose sum is known not to pass `most`. */
  addColumns(columns: Columns, most: bigint): this {
    const before = this.most;
    for (const [i, bits] of columns.entries())
      for (const net of bits) this.add({ word: [net], weight: pow2(i), range: 2n });
    this.most = lesser(this.most, before + most);
    return this;
  }

  /** Takes in that the number, with its constant, is known to lie from `min` to `max`. */
  within(min: bigint, max: bigint): this {
    this.least = greater(this.least, min - this.constant);
    this.most = lesser(this.most, max - this.constant);
    return this;
  }

  private put(net: Net, column: number): void {
    while (this.bits.length <= column) this.bits.push([]);
    this.bits[column].push(net);
  }
}
