import { defineCircuit, param, type Word } from 'rnsgate';
import { piestrakQuotient } from '../standard/piestrak.ts';
import { paper } from './paper.ts';
import { compareDigits, decide, n, spec } from './shared.ts';

export default defineCircuit({
  id: 'compare/piestrak',
  title: 'Comparator for {2^n+1, 2^n, 2^n-1} on two reverse converters (baseline of compare/bi)',
  fidelity: ['reconstructed'],
  paper,
  notes: "The paper's Figure 3. It does not give the bits of Piestrak's operands, so they are reconstructed.",
  parameters: { n, adder: param.adder() },
  spec,
  build(c, inputs, { adder }) {
    const digitsOf = ([x1, x2, x3]: readonly Word[]): Word[] => [
      c.label('Q', piestrakQuotient(c, x1, x2, x3, { adder })),
      x2,
    ];
    return decide(c, compareDigits(c, inputs, digitsOf, { adder }));
  },
});
