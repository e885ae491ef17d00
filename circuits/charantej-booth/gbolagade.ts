import { add, constant, defineCircuit, param, product, resize, sumOf, widthFor } from 'rnsgate';
import { paper } from './paper.ts';
import { moduliOf, p, spec } from './shared.ts';

export default defineCircuit({
  id: 'reverse/gbolagade-2p',
  fidelity: ['reconstructed'],
  title:
    'Reverse converter for {2p+1, 2p, 2p-1} with a reduction modulo m2*m3 (baseline of reverse/charantej)',
  paper,
  notes:
    "The paper's reference [6], from its Theorem 1 with eq. (2) corrected. The blocks are reconstructed.",
  parameters: { p, adder: param.adder() },
  spec,
  build(c, { x1, x2, x3 }, { p, adder }) {
    const [m1, m2, m3] = moduliOf(p);
    const [N, M] = [m2 * m3, product([m1, m2, m3])];
    const [v, W] = [widthFor(N), widthFor(M)];

    // -N < t < 2N, in two's complement.
    const t = c.block('sum-t', () => {
      const terms = [
        { word: x1, times: p },
        { word: x3, times: p },
        { word: x2, times: -m3 },
        { word: [c.xor(x1[0], x3[0])], times: p * m3 },
      ];
      return sumOf(c, terms, { adder, width: v + 2 });
    });
    const reduced = c.block('reduce', () => {
      const negative = t[v + 1];
      const moved = add(c, t, c.mux(negative, constant(N, v + 2), constant(-N, v + 2)), { adder }).sum;
      return resize(c.mux(moved[v + 1], t, moved), v);
    });
    const y = c.block('sum-y', () => {
      const terms = [
        { word: reduced, times: m1 },
        { word: x1, times: -m2 },
      ];
      return sumOf(c, terms, { adder, width: W + 1 });
    });
    return { x: c.block('correct', () => add(c, resize(y, W), c.and(constant(M, W), y[W]), { adder }).sum) };
  },
});
