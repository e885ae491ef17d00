import type { Builder } from '../../netlist/builder.ts';
import { type Net, ONE, resize, type Word, ZERO } from '../../netlist/words.ts';
import { times } from '../../support/lists.ts';
import { carryNetwork, carryThrough, columnGroups, sumBits } from './carries.ts';
import { type Adder, type FixedStyle, isFixedStyle, prefixRows } from './prefix.ts';
import { addColumns, columnsOf } from './shaped/shaped-adders.ts';

export interface AdderOptions {
  /** The style of every carry-propagate adder in the block. */
  readonly adder: Adder;
}

export interface Addition {
  readonly sum: Word;
  readonly carry: Net;
}

/** {carry, sum} = a + b + carryIn. The sum is as wide as the wider operand. */
export function add(
  c: Builder,
  a: Word,
  b: Word,
  { adder, carryIn = ZERO }: AdderOptions & { readonly carryIn?: Net },
): Addition {
  const width = Math.max(a.length, b.length);
  const [x, y] = [resize(a, width), resize(b, width)];
  if (!isFixedStyle(adder)) {
    const bits = addColumns(
      c,
      columnsOf(c, x, y),
      carryIn,
      times(width + 1, (place) => place),
      adder,
    );
    return { sum: bits.slice(0, width), carry: bits[width] };
  }
  const result =
    adder === 'ripple' || width === 0 ? ripple(c, x, y, carryIn) : byPrefixes(c, x, y, carryIn, adder);
  c.markAdder({ a: x, b: y, carryIn, ...result });
  return result;
}

function byPrefixes(c: Builder, x: Word, y: Word, carryIn: Net, adder: FixedStyle): Addition {
  const width = x.length;
  const columns = columnGroups(c, x, y);
  const firstCarry = carryIn === ONE ? c.or(x[0], y[0]) : carryThrough(c, columns[0], carryIn);
  const seeded = columns.with(0, { generate: firstCarry, propagate: ZERO });
  const carries = [
    carryIn,
    ...carryNetwork(c, seeded, prefixRows(adder, width)).map((group) => group.generate),
  ];
  return { sum: sumBits(c, columns, carries), carry: carries[width] };
}

/** difference = (a - b) mod 2^width, and borrow = a < b. */
export function subtract(
  c: Builder,
  a: Word,
  b: Word,
  { adder }: AdderOptions,
): { readonly difference: Word; readonly borrow: Net } {
  const { sum, carry } = add(c, a, c.not(resize(b, Math.max(a.length, b.length))), { adder, carryIn: ONE });
  return { difference: sum, borrow: c.not(carry) };
}

function ripple(c: Builder, a: Word, b: Word, carryIn: Net): Addition {
  let carry = carryIn;
  const sum = a.map((bit, i) => {
    const cell = c.fullAdder(bit, b[i], carry);
    carry = cell.carry;
    return cell.sum;
  });
  return { sum, carry };
}
