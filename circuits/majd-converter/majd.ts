import {
  type AdderStyle,
  add,
  type Builder,
  carrySave,
  carrySaveChain,
  cat,
  defineCircuit,
  field,
  ONE,
  ones,
  resize,
  type Word,
} from 'rnsgate';
import { paper } from './paper.ts';
import { doubled, operands, parameters, spec } from './shared.ts';

function convert(
  c: Builder,
  inputs: Readonly<Record<string, Word>>,
  { n, k, adder }: { n: number; k: number; adder: AdderStyle },
): { x: Word } {
  const { x1, x2 } = inputs;
  const { v3, v4, v5, v8 } = operands(c, inputs, n, k);

  // Each modular sum is left as a plain sum less an inverted carry: H = Hh - ~cH, and T = Th - ~cT.
  const { sum: Q, carry: cH } = c.block('cpa1', () =>
    add(c, field(x2, n + k - 1, 0), c.not(x1), { adder, carryIn: ONE }),
  );
  const Hh = c.label('Hh', cat(Q, field(x2, 2 * n, n + k)));

  const v9 = c.not(field(Hh, 2 * n - 1, 0));
  // The operand of eq. (49) is -Hh[2n]; with the 1 of eq. (52) it becomes u.
  const u = c.not(Hh[2 * n]);
  // For 1 <= k < n, bit 0 of v5 is free to take u, which saves a CSA.
  const late = k >= 1 && k < n ? [v5.with(0, u), v9] : [v5, v9, resize([u], 2 * n)];
  const saved = carrySaveChain(c, [doubled(v3, k), doubled(v4, k), v8, ...late], 'end-around');
  const { sum: Th, carry: cT } = c.block('cpa2', () =>
    add(c, saved.sum, saved.carry, { adder, carryIn: c.not(cH) }),
  );
  c.label('Th', Th);

  // S = H + (2^(2n+1)-1) * T, with both corrections.
  const minusT = cat(ones(2 * n - 1), cT, ONE, c.not(Th));
  const last = c.block('csa-final', () => carrySave(c, cat(Th, Hh), minusT, [c.not(cT)], 'drop'));
  const S = c.block('cpa3', () => add(c, last.sum, last.carry, { adder, carryIn: cH }).sum);
  return { x: cat(c.label('S', S), x1) };
}

export default defineCircuit({
  id: 'reverse/majd',
  title: 'Modulo-adder-free reverse converter for {2^(n+k), 2^(2n+1)-1, 2^n+1, 2^n-1}',
  fidelity: ['reconstructed'],
  paper,
  notes:
    'Figure 1 was not available, so the order of the CSA operands is reconstructed, as is the place of ' +
    'the +1 of eq. (52): it is merged into the operand u.',
  parameters,
  spec,
  build: convert,
});
