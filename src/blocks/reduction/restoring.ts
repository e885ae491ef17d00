import type { Builder } from '../../netlist/builder.ts';
import { cat, resize, type Word } from '../../netlist/words.ts';
import { bitLength, widthFor } from '../../rns/integers.ts';
import type { AdderOptions } from '../adders/adders.ts';
import { subtractIfReached } from '../adders/modular-adders.ts';

/**
 * x mod m for an x less than `below`, by restoring division: m * 2^j is taken off where it fits, in the
 * block step<j>, for each bit j of the largest quotient. `pipelined` ends each step with a register.
 */
export function reduceRestoring(
  c: Builder,
  x: Word,
  below: bigint,
  m: bigint,
  { adder, pipelined = false }: AdderOptions & { readonly pipelined?: boolean },
): Word {
  const width = widthFor(m);
  let v = resize(x, widthFor(below));
  for (let j = bitLength((below - 1n) / m) - 1; j >= 0; j--) {
    v = c.block(`step${j}`, () => {
      const rest = cat(subtractIfReached(c, v.slice(j), m, { adder }).slice(0, width), v.slice(0, j));
      return pipelined ? c.register(rest) : rest;
    });
  }
  return resize(v, width);
}
