import type { Builder } from '../../netlist/builder.ts';
import type { Word } from '../../netlist/words.ts';
import { mod, pow2, widthFor } from '../../rns/integers.ts';
import { specialForm } from '../../rns/moduli.ts';
import { chunks, reduceTree } from '../../support/lists.ts';
import { addModulo } from '../adders/modular-adders.ts';
import { sumModulo } from '../reduction/residues.ts';
import { BitHeap, type Term } from '../sums/bit-heap.ts';
import { grouped } from './linear.ts';
import { type AutoOptions, bestOf, type Derived } from './search.ts';

const TABLE_SIZES = [3, 4, 5];

/** Each channel is the best of several methods. */
export function forward(moduli: readonly bigint[], width: number, options: AutoOptions): Derived {
  const channels = moduli.map((m) => bestOf(methods(m, width, options), [width], options.goal));
  return {
    equations: channels.map(({ equations }, i) => `x${i + 1} = ${equations}`),
    build: (c, inputs) =>
      channels.map((channel, i) => c.block(`channel${i + 1}`, () => channel.build(c, inputs)[0])),
  };
}

function methods(m: bigint, width: number, options: AutoOptions): Derived[] {
  const { signed } = options;
  const method = (equation: string, build: (c: Builder, x: Word) => Word): Derived => ({
    equations: [equation],
    build: (c, [x]) => [build(c, x)],
  });
  const reduce = (c: Builder, terms: readonly Term[]): Word => sumModulo(c, terms, m, options);
  const modulus = grouped(m);
  const found = [method(`(sum of 2^i*x[i]) mod ${modulus}`, (c, x) => reduce(c, [{ word: x, signed }]))];
  if (specialForm(m)) return found;

  let period = 1;
  while (2 * period < width && pow2(period) % m !== 1n) period++;
  if (pow2(period) % m === 1n) {
    const folded = (c: Builder, x: Word): Word => {
      const heap = new BitHeap(c, period, { endAround: true }).add({ word: x, signed });
      return reduce(c, [{ word: c.block('period', () => heap.sum(options)) }]);
    };
    found.push(method(`(x mod ${grouped(pow2(period) - 1n)}) mod ${modulus}`, folded));
  }

  for (const size of TABLE_SIZES) {
    const tables = (c: Builder, x: Word): Word[] =>
      c.block('tables', () =>
        chunks(x, size).map((bits, i, all) =>
          c.table(bits, widthFor(m), (code) =>
            mod(
              (signed && i === all.length - 1 ? BigInt.asIntN(bits.length, code) : code) << BigInt(i * size),
              m,
            ),
          ),
        ),
      );
    const equation = `(sum of a table for every ${size} bits of x) mod ${modulus}`;
    const adderTree = (c: Builder, x: Word): Word =>
      reduceTree(tables(c, x), (a, b) => c.block('add', () => addModulo(c, a, b, m, options)));
    found.push(
      method(equation, (c, x) =>
        reduce(
          c,
          tables(c, x).map((word) => ({ word, below: m })),
        ),
      ),
    );
    found.push(method(`${equation}, by modular adders`, adderTree));
  }
  return found;
}
