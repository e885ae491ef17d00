import {
  defineCircuit,
  mod,
  param,
  pow2,
  printedSlips,
  product,
  resize,
  type Spec,
  specs,
  widthFor,
  ZERO,
} from 'rnsgate';
import { type Form, formOf, reduceRecursively, residueOf } from './folding.ts';
import { mappingRom } from './mapping.ts';
import { paper } from './paper.ts';
import { reduceByPartition } from './partition.ts';

const ROM_ADDRESS_BITS = 16;

const width = param.integer({ about: 'bits of x', min: 1, max: 4096, default: 16 });
const sizes = {
  width,
  m: param.modulus({ about: 'the modulus, 2^k-1 or 2^k+1', min: 3n, default: 5n }),
  signed: param.flag({ about: 'take a sign, neg, beside the magnitude x' }),
};

const isPowerOfTwo = (m: bigint): boolean => m === pow2(widthFor(m));

function refuse({ m }: { m: bigint }): string | undefined {
  if (formOf(m)) return undefined;
  return `m=${m} is neither 2^k-1 nor 2^k+1. Use such a modulus, or reducer/gorodecky, which takes any.`;
}

function spec({ m, width, signed }: { m: bigint; width: number; signed: boolean }): Spec {
  const unsigned = specs.reduce(m, width);
  if (!signed) return unsigned;
  return {
    ...unsigned,
    summary: `${unsigned.summary}, with -x for x if neg`,
    operands: [...unsigned.operands, specs.binary('neg', 2n)],
    reference: ({ x, neg }) => ({ y: mod(neg ? -x : x, m) }),
  };
}

const recursive = defineCircuit({
  id: 'reducer/sivakumar-recursive',
  title: 'x mod 2^k±1 by folding digits until one is left',
  fidelity: ['repaired', 'reconstructed'],
  paper,
  notes:
    'For 2^k+1, summing the even and the odd digits apart before one subtraction is our reconstruction. ' +
    'Fig. 1, taken literally, forgets the signs of early sums (printed=sign), and its test for zero is ' +
    'garbled (printed=zero-test leaves it out). OCR may be at fault in both.',
  parameters: { ...sizes, adder: param.adder(), printed: printedSlips(['sign', 'zero-test']) },
  refuse,
  spec,
  build: (c, { x, neg = [ZERO] }, { m, adder, printed }) => ({
    y: reduceRecursively(c, { sign: neg[0], v: x }, formOf(m) as Form, { adder, printed }),
  }),
});

const partition = defineCircuit({
  id: 'reducer/sivakumar-partition',
  title: 'x mod 2^k±1 by blocks and a tree of modular adders',
  fidelity: ['repaired', 'reconstructed'],
  paper,
  notes:
    'The adder and the subtractor modulo 2^k+1 are our reconstruction. printed=true subtracts in the ' +
    "one's complement adder, as Section 5.2.1 suggests, which works modulo 2^k-1.",
  parameters: {
    ...sizes,
    s: param.integer({
      about: 'bits of a block, a multiple of k',
      min: 2,
      max: 4096,
      default: ({ m }) => 2 * (formOf(m)?.k ?? 1),
    }),
    adder: param.adder(),
    printed: param.printed(),
  },
  refuse({ m, s }) {
    const k = formOf(m)?.k ?? 1;
    return s % k === 0 ? refuse({ m }) : `s=${s} cuts the ${k}-bit digits of m=${m}. Use a multiple of ${k}.`;
  },
  spec,
  build(c, { x, neg }, { m, s, adder, printed }) {
    const form = formOf(m) as Form;
    const v = reduceByPartition(c, x, s, form, { adder, printed: printed && 'ones-complement' });
    return { y: neg ? residueOf(c, { sign: neg[0], v }, form, { adder }) : v };
  },
});

const composite = defineCircuit({
  id: 'reducer/sivakumar-crt',
  title: 'x mod a product of moduli 2^k and 2^k±1: a reducer for each, then a ROM',
  paper,
  notes: 'Each odd factor has the recursive reducer. The ROM is addressed by the residues, side by side.',
  parameters: {
    width,
    moduli: param.moduli({ about: 'the factors of the modulus', max: pow2(15) + 1n, default: [2n, 3n, 5n] }),
    adder: param.adder(),
  },
  refuse({ moduli }) {
    const other = moduli.find((m) => !isPowerOfTwo(m) && !formOf(m));
    if (other)
      return `the factor ${other} is none of 2^k, 2^k-1 and 2^k+1. Use reducer/gorodecky, which takes any modulus.`;
    const bits = moduli.reduce((total, m) => total + widthFor(m), 0);
    if (bits <= ROM_ADDRESS_BITS) return undefined;
    return `the residues have ${bits} bits, and a ROM takes ${ROM_ADDRESS_BITS}. Use fewer or smaller factors.`;
  },
  spec: ({ moduli, width }) => specs.reduce(product(moduli), width),
  build(c, { x }, { moduli, adder }) {
    const residues = moduli.map((m) => {
      const form = formOf(m);
      if (!form) return resize(x, widthFor(m));
      return c.block(`mod${m}`, () => reduceRecursively(c, { sign: ZERO, v: x }, form, { adder }));
    });
    return { y: mappingRom(c, residues, moduli) };
  },
});

export default [recursive, partition, composite];
