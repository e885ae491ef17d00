import {
  type Builder,
  chunks,
  constant,
  defineCircuit,
  type Net,
  param,
  times,
  type Word,
  widthFor,
} from 'rnsgate';
import { paper } from './paper.ts';
import { type ModularAdder, modularAdder, sizes, spec } from './shared.ts';

/** The residue of the input bits under a node, and whether any of those bits is set. */
interface Node {
  readonly R: Word;
  readonly nz: Net;
}

/** The paper names a multiplexer for its select bits: a mux2 has four data words, a mux3 eight. */
function select(c: Builder, selects: Word, data: readonly Word[]): Word {
  const halve = (words: readonly Word[], bit: Net): Word[] =>
    chunks(words, 2).map(([ifZero, ifOne]) => c.mux(bit, ifOne, ifZero));
  const build = (): Word => selects.reduce(halve, data)[0];
  return selects.length === 1 ? build() : c.block(`mux${selects.length}`, build);
}

/** Lemmas 1 and 2. */
function leafNode(c: Builder, bits: Word, lowest: number, m: bigint, printed: boolean): Node {
  const data = times(2 ** bits.length, (v) => constant((BigInt(v) << BigInt(lowest)) % m, widthFor(m)));
  // Eq. (2) as printed exchanges the two middle inputs of a two-bit leaf.
  const selects = printed && bits.length === 2 ? bits.toReversed() : bits;
  return { R: select(c, selects, data), nz: c.any(bits) };
}

/** Theorems 1 and 2: the sum of every subset of the children, chosen by which of them are not zero. */
function innerNode(c: Builder, children: readonly Node[], madd: ModularAdder, innerMux: boolean): Node {
  const [U, V, W] = children.map(({ R }) => R);
  const flags = children.map(({ nz }) => nz);
  const data = [constant(0, U.length), U, V, madd(V, U)];
  if (W)
    data.push(
      W,
      madd(W, U),
      madd(W, V),
      c.block('madd3', () => madd(madd(V, U), W)),
    );
  return { R: innerMux ? select(c, flags, data) : data[data.length - 1], nz: c.any(flags) };
}

export default defineCircuit({
  id: 'forward/dajani-prefix',
  title: 'Binary to one residue by a tree of multiplexers and modular adders',
  fidelity: ['repaired', 'reconstructed'],
  paper,
  notes:
    'The figures were not available: the shape of the tree is reconstructed to give the counts of Table 1, and ' +
    "the modular adder is that of Dajani's thesis. printed=true follows eq. (2), which exchanges two inputs " +
    'of a two-bit leaf (x = 1 gives 2 for m = 3); OCR may be at fault there.',
  parameters: {
    ...sizes,
    leaf: param.integer({ about: 'input bits of a leaf', min: 2, max: 3, default: 2 }),
    fan: param.integer({ about: 'children of an inner node', min: 2, max: 3, default: 2 }),
    innerMux: param.flag({
      about: 'keep the multiplexers of inner nodes, which are redundant',
      default: true,
    }),
    adder: param.adder(),
    printed: param.printed(),
  },
  spec,
  build(c, { x }, { m, leaf, fan, innerMux, adder, printed }) {
    const madd = modularAdder(c, m, adder);
    let nodes = c.block('layer1', () =>
      chunks(x, leaf).map((bits, i) =>
        c.block(`leaf${i + 1}`, () => leafNode(c, bits, i * leaf, m, printed)),
      ),
    );
    for (let layer = 2; nodes.length > 1; layer++) {
      nodes = c.block(`layer${layer}`, () =>
        chunks(nodes, fan).map((children, i) =>
          children.length === 1
            ? children[0]
            : c.block(`node${i + 1}`, () => innerNode(c, children, madd, innerMux)),
        ),
      );
    }
    return { y: nodes[0].R };
  },
});
