import type { Builder } from '../../netlist/builder.ts';
import { type Net, resize, type Word, ZERO } from '../../netlist/words.ts';
import type { AdderOptions } from './adders.ts';
import { joinGroups } from './carries.ts';
import { isFixedStyle, prefixes } from './prefix.ts';
import { addColumns, columnsOf } from './shaped/shaped-adders.ts';

export interface Comparison {
  readonly gt: Net;
  readonly eq: Net;
}

/** a > b and a = b for unsigned words: the carry network of a + ~b, as a chain or a tree. */
export function compare(c: Builder, a: Word, b: Word, { adder }: AdderOptions): Comparison {
  const width = Math.max(a.length, b.length);
  const [x, y] = [resize(a, width), resize(b, width)];
  if (!isFixedStyle(adder)) {
    const columns = columnsOf(c, x, c.not(y));
    const gt = addColumns(c, columns, ZERO, [width], adder)[width];
    return { gt, eq: c.and(c.not(gt), c.all(columns.map(({ propagate }) => propagate))) };
  }
  const complement: Net[] = [];
  const columns = x.map((bit, i) => {
    complement.push(c.not(y[i]));
    return { generate: c.and(bit, complement[i]), propagate: c.xnor(bit, y[i]) };
  });
  const whole = prefixes(columns, adder, (high, low) => joinGroups(c, high, low))[width - 1];
  c.markAdder({ a: x, b: complement, carryIn: ZERO, sum: [], carry: whole.generate });
  return { gt: whole.generate, eq: whole.propagate };
}
