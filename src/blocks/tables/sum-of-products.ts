import type { Builder } from '../../netlist/builder.ts';
import { type Net, ONE, type Word } from '../../netlist/words.ts';
import { InputError } from '../../support/errors.ts';
import { checkLimit, LIMITS } from '../../support/limits.ts';
import { times } from '../../support/lists.ts';
import { type MinimiseOptions, minimise, type Product } from './minimise.ts';

/**
 * A table as minimised two-level logic, in the blocks `products` and `sums`. It takes what `c.table` takes.
 * Each level is made of two-input gates, and products share a gate where they have the same literals.
 */
export function sumOfProducts(
  c: Builder,
  address: Word,
  width: number,
  entry: (address: bigint) => bigint | undefined,
  options: MinimiseOptions = {},
): Word {
  checkLimit(address.length, LIMITS.tableAddressBits, 'address bits of a table');
  const rows = times(2 ** address.length, (at) => entry(BigInt(at)));
  const misfit = rows.findIndex((row) => row !== undefined && BigInt.asUintN(width, row) !== row);
  if (misfit >= 0) {
    throw new InputError(
      `table entry ${rows[misfit]} at address ${misfit} does not fit ${width} unsigned bits.`,
    );
  }
  const cover = minimise(address.length, width, rows, options);
  const terms = c.block('products', () => cover.map(productGates(c, address)));
  const bits = c.block('sums', () =>
    times(width, (bit) => c.any(terms.filter((_, i) => (cover[i].outputs >> bit) & 1))),
  );
  return c.markTable({ address, bits, rows });
}

/** Makes a product as the AND of its literals in the lower and in the upper half of the address. */
function productGates(c: Builder, address: Word): (product: Product) => Net {
  const made = new Map<number, Net>();
  const part = (product: Product, from: number, to: number): Net => {
    const care = product.care & ((1 << to) - (1 << from));
    const value = product.value & care;
    if (care === 0) return ONE;
    if (to - from === 1) return value === 0 ? c.not(address[from]) : address[from];
    const key = care * 2 ** address.length + value;
    const middle = (from + to) >> 1;
    const net = made.get(key) ?? c.and(part(product, from, middle), part(product, middle, to));
    made.set(key, net);
    return net;
  };
  return (product) => part(product, 0, address.length);
}
