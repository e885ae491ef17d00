import { type Circuit, cat, defineCircuit, mod, muxTree, param, pow2, specs, times, widthFor } from 'rnsgate';
import { paper } from './paper.ts';

export const factor = param.bigInteger({
  about: 'the constant K',
  min: -pow2(64),
  max: pow2(64),
  default: 3n,
});

const constantMultiplier = defineCircuit({
  id: 'multiplier/jullien-constant',
  title: 'Constant multiplier as a table of 2^B words',
  paper,
  parameters: { m: param.modulus({ max: 64n, default: 7n }), k: factor },
  spec: ({ m, k }) => specs.multiplyConstantModulo(m, k),
  build: (c, { a }, { m, k }) => ({
    y: c.block('rom', () => c.table(a, a.length, (v) => (v < m ? mod(k * v, m) : undefined))),
  }),
});

const links = param.flag({
  about: 'use two gates where one branch implies the other; false leaves a cell for each node',
  default: true,
});

function twoOperand(family: 'adder' | 'multiplier'): Circuit[] {
  const spec = family === 'adder' ? specs.addModulo : specs.multiplyModulo;
  /** The table at the address {b, a}. */
  const entry = (m: bigint) => (address: bigint) => {
    const [a, b] = [BigInt.asUintN(widthFor(m), address), address >> BigInt(widthFor(m))];
    return a < m && b < m ? (family === 'adder' ? a + b : a * b) % m : undefined;
  };
  const rom = defineCircuit({
    id: `${family}/jullien-rom`,
    title: `Modular ${family} as a table of 2^(2B) words (baseline of ${family}/jullien-tree)`,
    paper,
    parameters: { m: param.modulus({ max: 32n, default: 7n }) },
    spec: ({ m }) => spec(m),
    build: (c, { a, b }, { m }) => ({ y: c.block('rom', () => c.table(cat(b, a), a.length, entry(m))) }),
  });
  const tree = defineCircuit({
    id: `${family}/jullien-tree`,
    title: `Modular ${family} as a minimised switching tree for each output bit`,
    paper,
    notes:
      'A dynamic transistor tree is built as its logic function, in multiplexers. The order of the variables in ' +
      'the chapter is lost. Its rules 2 and 3 are applied to whole subtrees, since on single paths they are unsound.',
    parameters: {
      m: param.modulus({ max: 16n, default: 7n }),
      order: param.choice(['best', 'words', 'interleaved'], {
        about: 'the variables from the root: searched, a then b, or bit by bit',
      }),
      links,
      registered: param.flag({ about: 'hold the result in flip-flops, as the latch does' }),
    },
    spec: ({ m, registered }) => (registered ? { ...spec(m), latency: 1 } : spec(m)),
    build(c, { a, b }, { m, order: style, links, registered }) {
      const falling = times(a.length, (i) => a.length - 1 - i);
      const orders = {
        best: undefined,
        words: [...falling, ...falling.map((i) => i + a.length)],
        interleaved: falling.flatMap((i) => [i, i + a.length]),
      };
      const y = times(a.length, (bit) => {
        const bitOf = (address: bigint): bigint => ((entry(m)(address) ?? 0n) >> BigInt(bit)) & 1n;
        const build = () => muxTree(c, cat(b, a), 1, bitOf, { order: orders[style], links })[0];
        return c.block(`tree${bit}`, () => (links ? build() : c.unfolded(build)));
      });
      return { y: registered ? c.block('latch', () => c.register(y)) : y };
    },
  });
  return [rom, tree];
}

const fullAdder = defineCircuit({
  id: 'adder/jullien-tree-full-adder',
  title: 'Full adder as two switching trees',
  fidelity: ['reconstructed'],
  paper,
  notes: 'Figure 6.9 was not available. The trees follow from the rules of the chapter.',
  parameters: { links },
  spec: () => ({
    summary: '{cout, sum} = a + b + cin',
    operands: ['a', 'b', 'cin'].map((name) => specs.binary(name, 2n)),
    outputs: [specs.port('sum', 2n), specs.port('cout', 2n)],
    reference: ({ a, b, cin }) => ({ sum: (a + b + cin) % 2n, cout: (a + b + cin) / 2n }),
  }),
  build(c, { a, b, cin }, { links }) {
    const [sum, cout] = ['sum', 'carry'].map((name, bit) => {
      const onesIn = (v: bigint): bigint => (v & 1n) + ((v >> 1n) & 1n) + (v >> 2n);
      const build = () => muxTree(c, cat(a, b, cin), 1, (v) => (onesIn(v) >> BigInt(bit)) & 1n, { links });
      return c.block(name, () => (links ? build() : c.unfolded(build)));
    });
    return { sum, cout };
  },
});

export default [constantMultiplier, ...twoOperand('adder'), ...twoOperand('multiplier'), fullAdder];
