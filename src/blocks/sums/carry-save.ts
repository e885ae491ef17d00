import type { Builder } from '../../netlist/builder.ts';
import type { SumAndCarry } from '../../netlist/gates.ts';
import { resize, type Word, ZERO } from '../../netlist/words.ts';
import { logAdders } from './adder-log.ts';

/**
 * What becomes of the carry out of the top column of n: `drop` works mod 2^n, `keep` widens the carry word,
 * `end-around` works mod 2^n-1, and `inverted` works mod 2^n+1 and adds 1.
 */
export type TopCarry = 'drop' | 'keep' | 'end-around' | 'inverted';

/** A number held as two words whose sum it is. The carry word is already shifted into place. */
export type CarrySave = SumAndCarry<Word>;

/** One row of full adders, as wide as the widest operand. */
export function carrySave(c: Builder, a: Word, b: Word, d: Word, topCarry: TopCarry): CarrySave {
  const width = Math.max(a.length, b.length, d.length);
  const [x, y, z] = [a, b, d].map((word) => resize(word, width));
  const cells = x.map((bit, i) => c.fullAdder(bit, y[i], z[i]));
  const carries = cells.map((cell) => cell.carry);
  const top = carries[width - 1];
  const lowest = topCarry === 'end-around' ? top : topCarry === 'inverted' ? c.not(top) : ZERO;
  logAdders(c, () => ({
    columns: x.map((bit, i) => [bit, y[i], z[i]]),
    adders: cells.map(({ sum, carry }, i) => ({
      column: i,
      inputs: [x[i], y[i], z[i]],
      sum,
      stage: 1,
      ...(i < width - 1 || topCarry === 'keep'
        ? { carry, carryColumn: i + 1 }
        : { carry: lowest, carryColumn: 0 }),
    })),
  }));
  return {
    sum: cells.map((cell) => cell.sum),
    carry: [lowest, ...(topCarry === 'keep' ? carries : carries.slice(0, -1))],
  };
}

/** Adds two or more operands one after another, in the blocks csa1, csa2... */
export function carrySaveChain(c: Builder, operands: readonly Word[], topCarry: TopCarry): CarrySave {
  const [sum, carry, ...rest] = operands;
  return rest.reduce<CarrySave>(
    (total, operand, i) =>
      c.block(`csa${i + 1}`, () => carrySave(c, total.sum, total.carry, operand, topCarry)),
    { sum, carry },
  );
}

/** Adds two or more operands in a tree of the blocks csa1, csa2... Each takes the three earliest words. */
export function carrySaveTree(c: Builder, operands: readonly Word[], topCarry: TopCarry): CarrySave {
  const timed = (word: Word): { word: Word; time: number } => ({
    word,
    time: word.reduce((latest, net) => Math.max(latest, c.arrival(net)), 0),
  });
  const pending = operands.map(timed);
  for (let row = 1; pending.length > 2; row++) {
    const [a, b, d] = pending.sort((x, y) => x.time - y.time).splice(0, 3);
    const { sum, carry } = c.block(`csa${row}`, () => carrySave(c, a.word, b.word, d.word, topCarry));
    pending.push(timed(sum), timed(carry));
  }
  return { sum: pending[0].word, carry: pending[1].word };
}
