import type { Builder } from '../../netlist/builder.ts';
import { constant, type Net, ONE, resize, type Word, zeros } from '../../netlist/words.ts';
import { pow2, widthFor } from '../../rns/integers.ts';
import { chunks } from '../../support/lists.ts';
import { type CarrySave, carrySave } from './carry-save.ts';

/** The outputs of a row of n full adders: two n-bit words, and the carry that left the top. */
export interface CarrySaveRow extends CarrySave {
  readonly dropped: Net;
}

export interface ModularCarrySaveOptions {
  /** End each row with a register, so that an adder takes five cycles. */
  readonly pipelined?: boolean;
  /** Makes a row. The default is `bypassedRow`. */
  readonly row?: typeof bypassedRow;
}

const ROWS = 5;

/** total + addend if `enable`, else the total as it is. Adding 0 would not do: it can push out a carry. */
export function bypassedRow(c: Builder, total: CarrySave, addend: Word, enable: Net): CarrySaveRow {
  const n = addend.length;
  const { sum, carry } = carrySave(c, total.sum, total.carry, addend, 'keep');
  return {
    sum: c.mux(enable, sum, total.sum),
    carry: c.mux(enable, carry.slice(0, n), total.carry),
    dropped: c.and(enable, carry[n]),
  };
}

/**
 * The modular adder of Elleithy and Bayoumi, in the blocks row1 to row5 whatever the size of m. The result
 * is congruent to a + b, and not reduced. A dropped carry is worth K = 2^n - m, which the next row adds back.
 */
export function addCarrySaveModulo(
  c: Builder,
  a: CarrySave,
  b: CarrySave,
  m: bigint,
  { pipelined = false, row = bypassedRow }: ModularCarrySaveOptions = {},
): CarrySave {
  const n = widthFor(m);
  const [K, twiceK] = [1n, 2n].map((factor) => constant(factor * (pow2(n) - m), n));
  const latch = (word: Word): Word => (pipelined ? c.register(word) : word);
  /** A row, with a word that a later row needs. */
  const stage = (name: string, make: () => CarrySaveRow, passing: Word = []) =>
    c.block(name, () => {
      const { sum, carry, dropped } = make();
      return { sum: latch(sum), carry: latch(carry), dropped: latch([dropped])[0], passed: latch(passing) };
    });

  const first = stage('row1', () => row(c, a, resize(b.sum, n), ONE), resize(b.carry, n));
  const second = stage('row2', () => row(c, first, first.passed, ONE), [first.dropped]);
  const [k1, k2] = [second.passed[0], second.dropped];
  const third = stage('row3', () => row(c, second, c.mux(c.and(k1, k2), twiceK, K), c.or(k1, k2)));
  const fourth = stage('row4', () => row(c, third, K, third.dropped));
  const { sum, carry } = stage('row5', () => row(c, fourth, K, fourth.dropped));
  return { sum, carry };
}

/** A pair that is congruent to the sum of n-bit words, from a binary tree of the blocks level1/mcsa1... */
export function sumCarrySaveModulo(
  c: Builder,
  words: readonly Word[],
  m: bigint,
  options: ModularCarrySaveOptions = {},
): CarrySave {
  const n = widthFor(m);
  const wait = (word: Word): Word => {
    let delayed = word;
    for (let cycle = 0; options.pipelined && cycle < ROWS; cycle++) delayed = c.register(delayed);
    return delayed;
  };
  let pairs = words.map((word): CarrySave => ({ sum: resize(word, n), carry: zeros(n) }));
  for (let level = 1; pairs.length > 1; level++) {
    pairs = c.block(`level${level}`, () =>
      chunks(pairs, 2).map(([a, b], i) =>
        b
          ? c.block(`mcsa${i + 1}`, () => addCarrySaveModulo(c, a, b, m, options))
          : { sum: wait(a.sum), carry: wait(a.carry) },
      ),
    );
  }
  return pairs[0];
}
