import {
  addCarrySaveModulo,
  bypassedRow,
  defineCircuit,
  hasSlip,
  ONE,
  type Printed,
  param,
  pow2,
  printedSlips,
  specs,
  type Values,
  widthFor,
  ZERO,
} from 'rnsgate';
import { paper } from './paper.ts';

export const ROW_SLIPS = ['exchanged', 'no-bypass'] as const;

/** The bodies of the procedures Sum and Carry are exchanged, in both of the authors' papers. */
export const exchangedRow: typeof bypassedRow = (c, total, addend, enable) => {
  const cells = addend.map((bit, i) => c.fullAdder(total.sum[i], total.carry[i], bit));
  const [majorities, parities] = [cells.map(({ carry }) => carry), cells.map(({ sum }) => sum)];
  return {
    sum: c.mux(enable, majorities, total.sum),
    carry: c.mux(enable, [ZERO, ...parities.slice(0, -1)], total.carry),
    dropped: c.and(enable, parities[addend.length - 1]),
  };
};

/** A row of the adder, with the slips that are asked for. */
export function rowWith(printed: Printed<string>): typeof bypassedRow {
  const row = hasSlip(printed, 'exchanged') ? exchangedRow : bypassedRow;
  if (!hasSlip(printed, 'no-bypass')) return row;
  return (c, total, addend, enable) => row(c, total, c.and(addend, enable), ONE);
}

/** The residue that a pair of outputs stands for, as the pair (residue, 0). */
export const reducedPair = ({ ysum, ycarry }: Values, m: bigint): Values => ({
  ysum: (ysum + ycarry) % m,
  ycarry: 0n,
});

export default defineCircuit({
  id: 'adder/elleithy-mcsa',
  title: 'Carry-save adder for any modulus, five rows deep',
  fidelity: ['reconstructed'],
  paper,
  notes:
    'The result is a pair whose sum is congruent to that of the inputs, and is not reduced. The figures were ' +
    'not available: we read the multiplexers as bypassing a row, as the exits of the algorithm do. ' +
    'printed=no-bypass is another guess of ours, in which they choose only the constant. printed=exchanged follows the procedures Sum and ' +
    "Carry, which have each other's bodies.",
  parameters: {
    m: param.modulus({ min: 3n, default: 251n }),
    pipelined: param.flag({ about: 'end each row with a register' }),
    printed: printedSlips(ROW_SLIPS),
  },
  spec({ m, pipelined }) {
    const codes = pow2(widthFor(m));
    return specs.stating(
      {
        summary: `ysum + ycarry = asum + acarry + bsum + bcarry, modulo ${m}`,
        moduli: [m],
        operands: ['asum', 'acarry', 'bsum', 'bcarry'].map((name) => specs.binary(name, codes)),
        outputs: [specs.port('ysum', codes), specs.port('ycarry', codes)],
        reference: ({ asum, acarry, bsum, bcarry }) => ({
          ysum: (asum + acarry + bsum + bcarry) % m,
          ycarry: 0n,
        }),
        canonical: (outputs) => reducedPair(outputs, m),
        latency: pipelined ? 5 : 0,
      },
      '(ysum + ycarry) mod m = (asum + acarry + bsum + bcarry) mod m',
      { m },
    );
  },
  build(c, { asum, acarry, bsum, bcarry }, { m, pipelined, printed }) {
    const [a, b] = [
      { sum: asum, carry: acarry },
      { sum: bsum, carry: bcarry },
    ];
    const { sum, carry } = addCarrySaveModulo(c, a, b, m, { pipelined, row: rowWith(printed) });
    return { ysum: sum, ycarry: carry };
  },
});
