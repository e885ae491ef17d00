import {
  type AdderOptions,
  add,
  addModulo,
  type Builder,
  carrySaveTree,
  compare,
  constant,
  defineCircuit,
  ones,
  param,
  pow2,
  reduceTree,
  resize,
  specs,
  subtract,
  times,
  type Word,
  widthFor,
  ZERO,
} from 'rnsgate';
import { absoluteDifference } from './forward.ts';
import { paper } from './paper.ts';
import { differences, parity } from './parity.ts';
import { block, control, keep, largestSum, PROTOCOL, refuseBlock, type Size, searchSpec } from './search.ts';
import { byChannel, moduliOf, n, rangeOf, residuePorts, residuesOf } from './shared.ts';

const rns = defineCircuit({
  id: 'filter/sousa-sad',
  title: 'Motion estimation in RNS: the least sum of absolute differences over blocks of pixels',
  fidelity: ['reconstructed'],
  paper,
  notes:
    "Figure 3 was not available, so the ports and the control are reconstructed. The paper's FPGA unit is " +
    `made of tables in 12 stages, whose cuts it does not give; this one is made of adders. ${PROTOCOL} ` +
    'printed=true takes the new sum for the A of Algorithm 1, and so never updates the minimum.',
  parameters: {
    n,
    block,
    width: param.integer({
      about: 'bits of a pixel',
      min: 1,
      max: ({ n }) => 2 * n,
      default: ({ n }) => 2 * n,
    }),
    adder: param.adder(),
    printed: param.printed(),
  },
  task: ({ block }) => ({ name: 'block', operations: block }),
  refuse: (size) =>
    refuseBlock(size) ??
    (largestSum(size) < rangeOf(size.n) - 1n
      ? undefined
      : `a block's sum can reach ${largestSum(size)}, but the range is ${rangeOf(size.n)}. Raise n, or lower block or width.`),
  spec: (size) => ({
    ...searchSpec(size, rangeOf(size.n) - 1n, residuePorts('y', size.n), (least) =>
      residuesOf('y', least, size.n),
    ),
    moduli: moduliOf(size.n),
  }),
  build(c, inputs, { n, block, adder, printed }) {
    const moduli = moduliOf(n);
    const state = control(c, inputs.reset[0], block);
    const terms = times(block, (i) =>
      c.block(`absdiff${i + 1}`, () =>
        absoluteDifference(c, inputs[`cur${i}`], inputs[`ref${i}`], n, { adder }),
      ),
    );
    const S = moduli.map((m, channel) =>
      c.block(`channel${channel + 1}`, () => {
        const plus = (a: Word, b: Word): Word => c.block('adder', () => addModulo(c, a, b, m, { adder }));
        const row = c.block('tree', () =>
          reduceTree(
            terms.map((residues) => residues[channel]),
            plus,
          ),
        );
        const total = c.wire('S', row.length);
        c.block('accumulator', () => c.drive(total, c.register(plus(row, c.and(total, state.continues)))));
        return total;
      }),
    );

    return c.block('minimum', () => {
      const MIN = moduli.map((m, i) => c.wire(`MIN${i + 1}`, widthFor(m)));
      const oddMin = c.wire('Pmin', 1);
      const difference = c.block('subtract', () => differences(c, S, MIN, moduli, { adder }));
      const oddS = c.block('parity-sum', () => parity(c, S, { adder }));
      const oddDifference = c.block('parity-difference', () => parity(c, difference, { adder }));
      const update = c.and(state.complete, (printed ? c.xnor : c.xor)(c.xor(oddS, oddMin[0]), oddDifference));
      // The search starts from M - 1, which is even.
      for (const [i, m] of moduli.entries())
        keep(c, MIN[i], S[i], constant(m - 1n, widthFor(m)), update, state);
      keep(c, oddMin, [oddS], [ZERO], update, state);
      return { ...byChannel('y', MIN), update: c.register(update) };
    });
  },
});

const sumWidth = (size: Size): number => 2 * Math.log2(size.block) + size.width;

function binaryDifference(c: Builder, a: Word, b: Word, options: AdderOptions): Word {
  const { difference, borrow } = c.block('a-less-b', () => subtract(c, a, b, options));
  const negated = c.block('b-less-a', () => subtract(c, b, a, options).difference);
  return c.block('select', () => c.mux(borrow, negated, difference));
}

const binary = defineCircuit({
  id: 'filter/sousa-sad-binary',
  title: 'Motion estimation in binary (baseline of filter/sousa-sad)',
  fidelity: ['reconstructed'],
  paper,
  notes: `Figure 2 was not available, so the blocks follow the prose, and the control is reconstructed. ${PROTOCOL}`,
  parameters: {
    block,
    width: param.integer({ about: 'bits of a pixel', min: 1, max: 512, default: 8 }),
    adder: param.adder(),
  },
  task: ({ block }) => ({ name: 'block', operations: block }),
  refuse: refuseBlock,
  spec(size) {
    const range = pow2(sumWidth(size));
    return searchSpec(size, range - 1n, [specs.port('x', range)], (x) => ({ x }));
  },
  build(c, inputs, { block, width, adder }) {
    const bits = sumWidth({ block, width });
    const state = control(c, inputs.reset[0], block);
    const terms = times(block, (i) =>
      c.block(`absdiff${i + 1}`, () => binaryDifference(c, inputs[`cur${i}`], inputs[`ref${i}`], { adder })),
    );
    const row = c.block('tree', () =>
      carrySaveTree(
        c,
        terms.map((term) => resize(term, bits)),
        'drop',
      ),
    );
    const S = c.wire('S', bits);
    c.block('accumulator', () => {
      const { sum, carry } = carrySaveTree(c, [row.sum, row.carry, c.and(S, state.continues)], 'drop');
      c.drive(S, c.register(c.block('cpa', () => add(c, sum, carry, { adder }).sum)));
    });

    return c.block('minimum', () => {
      const MIN = c.wire('MIN', bits);
      const update = c.and(
        state.complete,
        c.block('comparator', () => compare(c, MIN, S, { adder }).gt),
      );
      keep(c, MIN, S, ones(bits), update, state);
      return { x: MIN, update: c.register(update) };
    });
  },
});

export default [rns, binary];
