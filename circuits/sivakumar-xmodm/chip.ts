import {
  cat,
  defineCircuit,
  field,
  hasSlip,
  param,
  pow2,
  printedSlips,
  specs,
  type Word,
  ZERO,
} from 'rnsgate';
import { type Form, formOf, reduceRecursively } from './folding.ts';
import { mappingRom } from './mapping.ts';
import { paper } from './paper.ts';
import { reduceByPartition } from './partition.ts';

const MODULI = [3n, 5n, 6n, 7n, 9n, 10n];

export default defineCircuit({
  id: 'reducer/sivakumar-chip',
  title: 'The fabricated extractor: a 16-bit x modulo 3, 5, 6, 7, 9 and 10',
  fidelity: ['repaired', 'reconstructed'],
  paper,
  notes:
    'The figures were not available. The mod 5 block has the four stages that the text names, and the gates of ' +
    'mod 6 are derived from Table 1. For 7 and 9 the paper names no method, and we use the recursive one. ' +
    'printed=two-blocks reduces only 8 bits modulo 3, a literal reading of Section 6.2. printed=upper-block has Y5 for Y6 ' +
    'in the sum modulo 5, as Section 6.1 has, probably from OCR.',
  parameters: { adder: param.adder(), printed: printedSlips(['two-blocks', 'upper-block']) },
  spec: () =>
    specs.stating(
      {
        summary: 'y3, y5... = x mod 3, x mod 5...',
        operands: [specs.binary('x', pow2(16))],
        outputs: MODULI.map((m) => specs.port(`y${m}`, m)),
        reference: ({ x }) => Object.fromEntries(MODULI.map((m) => [`y${m}`, x % m])),
      },
      MODULI.map((m) => `y${m} = x mod ${m}`),
    ),
  build(c, { x }, { adder, printed }) {
    const partitioned = (m: bigint, v: Word, s: number): Word =>
      c.block(`mod${m}`, () => reduceByPartition(c, v, s, formOf(m) as Form, { adder }));
    const recursive = (m: bigint): Word =>
      c.block(`mod${m}`, () => reduceRecursively(c, { sign: ZERO, v: x }, formOf(m) as Form, { adder }));
    const Y6 = hasSlip(printed, 'upper-block') ? field(x, 11, 10) : field(x, 13, 12);

    const y3 = partitioned(3n, hasSlip(printed, 'two-blocks') ? field(x, 7, 0) : x, 4);
    const y5 = partitioned(5n, cat(field(x, 15, 14), Y6, field(x, 11, 0)), 8);
    const [p, [r0, r1]] = [x[0], y3];
    const y6 = c.block('mod6', () =>
      cat(c.or(c.and(c.not(p), r0), c.and(p, r1)), c.or(c.and(c.not(p), r1), c.and(p, c.nor(r1, r0))), p),
    );
    const y10 = c.block('mod10', () => mappingRom(c, [[p], y5], [2n, 5n]));
    return { y3, y5, y6, y7: recursive(7n), y9: recursive(9n), y10 };
  },
});
