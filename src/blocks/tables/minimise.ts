import { checkLimit } from '../../support/limits.ts';
import { times } from '../../support/lists.ts';
import { smallCover } from './set-cover.ts';

/** A product term, as a row of a PLA. All three are bit masks. */
export interface Product {
  /** The inputs that it reads. */
  readonly care: number;
  /** What those inputs must be; 0 in the other places. */
  readonly value: number;
  /** The outputs that it feeds. */
  readonly outputs: number;
}

export interface MinimiseOptions {
  /** Steps of local search. More may find a smaller cover, and 0 leaves the greedy one. Default 2000. */
  readonly effort?: number;
}

/** Every one of the 3^inputs products is looked at, and the outputs are the bits of an integer. */
const MOST_INPUTS = 14;
const MOST_OUTPUTS = 31;

/**
 * Two-level minimisation of a truth table with several outputs, which share products. Undefined rows, and
 * those past the end, are don't-cares. It finds every prime implicant and then a small cover, which is
 * irredundant but not proved least. The same table always gives the same cover.
 */
export function minimise(
  inputs: number,
  outputs: number,
  rows: readonly (bigint | undefined)[],
  { effort = 2000 }: MinimiseOptions = {},
): Product[] {
  checkLimit(inputs, MOST_INPUTS, 'inputs of a minimised table');
  checkLimit(outputs, MOST_OUTPUTS, 'outputs of a minimised table');
  const table = new Implicants(inputs, outputs, rows);
  const primes = table.primes();
  const sets = primes.map((prime) => table.onesOf(prime));
  const cover = smallCover(sets, table.oneCount, effort).map((index) => primes[index]);
  return sparse(table, cover);
}

/** Takes each product off the outputs that do not need it. With fewer outputs, it may need fewer inputs. */
function sparse(table: Implicants, cover: readonly Product[]): Product[] {
  const timesCovered = new Int32Array(table.oneCount);
  const tally = (product: Product, change: number): void => {
    for (const one of table.onesOf(product)) timesCovered[one] += change;
  };
  for (const product of cover) tally(product, 1);
  let products = cover;
  for (let changed = true; changed; ) {
    changed = false;
    products = products.flatMap((product) => {
      tally(product, -1);
      const isNeeded = (output: number): boolean =>
        table.onesOf({ ...product, outputs: output }).some((one) => timesCovered[one] === 0);
      const outputs = bitsOf(product.outputs)
        .filter(isNeeded)
        .reduce((mask, output) => mask | output, 0);
      changed ||= outputs !== product.outputs;
      if (outputs === 0) return [];
      const wider = table.widened({ ...product, outputs });
      tally(wider, 1);
      return [wider];
    });
  }
  return [...products];
}

/** The one-bit masks that make up a mask. */
function bitsOf(mask: number): number[] {
  const bits: number[] = [];
  for (let rest = mask; rest !== 0; rest &= rest - 1) bits.push(rest & -rest);
  return bits;
}

/** What every product may feed. A product's index has a ternary digit for each input: 0, 1, or 2 if unread. */
class Implicants {
  /** How many ones the table has. They are numbered by row, then by output. */
  readonly oneCount: number;
  private readonly firstOne: Int32Array;
  /** By index: the outputs that are 0 in some row of the product, and those that are 1 in some. */
  private readonly someZero: Int32Array;
  private readonly someOne: Int32Array;
  /** The index of each row, and the weight of each digit. */
  private readonly rowIndex: Int32Array;
  private readonly strides: number[];

  constructor(inputs: number, outputs: number, rows: readonly (bigint | undefined)[]) {
    this.strides = times(inputs, (input) => 3 ** input);
    this.rowIndex = Int32Array.from({ length: 2 ** inputs }, (_, row) => Number.parseInt(row.toString(2), 3));
    this.someZero = new Int32Array(3 ** inputs);
    this.someOne = new Int32Array(3 ** inputs);
    this.firstOne = new Int32Array(2 ** inputs);
    let oneCount = 0;
    this.rowIndex.forEach((index, row) => {
      const entry = rows[row];
      if (entry === undefined) return;
      this.someOne[index] = Number(BigInt.asUintN(outputs, entry));
      this.someZero[index] = Number(BigInt.asUintN(outputs, ~entry));
      this.firstOne[row] = oneCount;
      oneCount += bitsOf(this.someOne[index]).length;
    });
    this.oneCount = oneCount;
    for (const stride of this.strides) {
      joinHalves(this.someZero, stride);
      joinHalves(this.someOne, stride);
    }
  }

  /** The products that can drop no input without losing an output. */
  primes(): Product[] {
    const { someZero, someOne, strides } = this;
    const primes: Product[] = [];
    for (let index = 0; index < someOne.length; index++) {
      const outputs = someOne[index] & ~someZero[index];
      let [care, value, isPrime] = [0, 0, outputs !== 0];
      for (let input = 0; isPrime && input < strides.length; input++) {
        const digit = Math.floor(index / strides[input]) % 3;
        if (digit === 2) continue;
        care |= 1 << input;
        value |= digit << input;
        isPrime = (someZero[index + (2 - digit) * strides[input]] & outputs) !== 0;
      }
      if (isPrime) primes.push({ care, value, outputs });
    }
    return primes;
  }

  /** The numbers of the ones that a product covers. */
  onesOf({ care, value, outputs }: Product): number[] {
    const ones: number[] = [];
    const free = this.unread(care);
    for (let varied = free; ; varied = (varied - 1) & free) {
      const row = value | varied;
      let one = this.firstOne[row];
      for (let rest = this.someOne[this.rowIndex[row]]; rest !== 0; rest &= rest - 1, one++) {
        if (rest & -rest & outputs) ones.push(one);
      }
      if (varied === 0) return ones;
    }
  }

  /** A product without the inputs that its outputs do not need. */
  widened(product: Product): Product {
    return bitsOf(product.care).reduce((kept, input) => {
      const [care, value] = [kept.care & ~input, kept.value & ~input];
      const index = this.rowIndex[value] + 2 * this.rowIndex[this.unread(care)];
      return this.someZero[index] & kept.outputs ? kept : { care, value, outputs: kept.outputs };
    }, product);
  }

  private unread(care: number): number {
    return (this.rowIndex.length - 1) & ~care;
  }
}

/** A product that does not read an input has the rows of the two that do. */
function joinHalves(masks: Int32Array, stride: number): void {
  for (let start = 0; start < masks.length; start += 3 * stride) {
    for (let at = start; at < start + stride; at++) masks[at + 2 * stride] = masks[at] | masks[at + stride];
  }
}
