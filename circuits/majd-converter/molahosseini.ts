import { add, addEndAround, carrySaveChain, cat, defineCircuit, field, ONE, ones, rotateLeft } from 'rnsgate';
import { paper } from './paper.ts';
import { doubled, operands, parameters, spec } from './shared.ts';

export default defineCircuit({
  id: 'reverse/molahosseini-crt2',
  title: 'New CRT II converter with three modulo adders (baseline of reverse/majd)',
  fidelity: ['reconstructed'],
  paper,
  notes:
    "The paper's reference [8], reconstructed from its eqs. (21)-(35) and its count of adders. " +
    'The CSAs of the original may be arranged differently.',
  parameters,
  spec,
  build(c, inputs, { n, k, adder }) {
    const { x1, x2 } = inputs;
    const { v3, v4, v5, v8 } = operands(c, inputs, n, k);

    const H = c.block('adder-H', () =>
      addEndAround(c, cat(c.not(x1), ones(n - k + 1)), rotateLeft(x2, n - k + 1), { adder }),
    );
    const K = c.block('adder-K', () => addEndAround(c, v3, v4, { adder, zero: 'double' }));

    // For k < n, bit 0 of v8 is a constant 1 that the top bit of -H can replace.
    const top = c.not(H[2 * n]);
    const withTop = k < n ? [v8.with(0, top)] : [v8, cat(ones(2 * n - 1), top)];
    const minusH = c.not(field(H, 2 * n - 1, 0));
    const saved = carrySaveChain(c, [v5, doubled(K, k), ...withTop, minusH], 'end-around');
    const T = c.block('adder-T', () => addEndAround(c, saved.sum, saved.carry, { adder }));

    const S = c.block(
      'cpa',
      () => add(c, cat(T, H), cat(ones(2 * n + 1), c.not(T)), { adder, carryIn: ONE }).sum,
    );
    return { x: cat(c.label('S', S), x1) };
  },
});
