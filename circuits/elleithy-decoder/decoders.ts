import {
  type AdderOptions,
  add,
  type Builder,
  bypassedRow,
  type Circuit,
  carrySaveTree,
  cat,
  defineCircuit,
  hasSlip,
  type Printed,
  param,
  printedSlips,
  product,
  resize,
  type Spec,
  specs,
  sumCarrySaveModulo,
  times,
  type Word,
  widthFor,
} from 'rnsgate';
import { exchangedRow } from '../elleithy-multiplier/mcsa.ts';
import { paper } from './paper.ts';
import { correct, findRange, partialSums, RANGE_SLIPS } from './stages.ts';

/** By default a residue that is wider than this is split between ROMs. */
const WIDEST_ROM = 9;
const MOST_ROM_BITS = 2n ** 24n;

const total = (values: readonly bigint[]): bigint => values.reduce((sum, value) => sum + value, 0n);

function romsFor(m: bigint): bigint[] {
  const count = Math.ceil(widthFor(m) / WIDEST_ROM);
  return times(count, (i) => BigInt(Math.floor((widthFor(m) + i) / count)));
}

function refuse({ moduli, roms }: Record<'moduli' | 'roms', readonly bigint[]>): string | undefined {
  const [bits, n] = [total(moduli.map((m) => BigInt(widthFor(m)))), widthFor(product(moduli))];
  if (n > 256)
    return `the moduli have a range of ${n} bits, and the limit is 256. Use fewer or smaller moduli.`;
  if (total(roms) !== bits)
    return `roms adds up to ${total(roms)} address bits, but the residues have ${bits}. Make the two equal.`;
  const romBits = total(roms.map((width) => BigInt(n) << width));
  return romBits > MOST_ROM_BITS
    ? `the ROMs would hold ${romBits} bits, past 2^24. Use narrower roms.`
    : undefined;
}

function spec({ moduli }: { moduli: readonly bigint[] }): Spec {
  const M = product(moduli);
  const unsigned = specs.reverse(moduli);
  return specs.stating(
    {
      ...unsigned,
      summary: `${unsigned.summary}; if signed, less M from M/2 on, in two's complement`,
      operands: [...unsigned.operands, specs.binary('signed', 2n)],
      reference: ({ x, signed }) => ({ x: BigInt.asUintN(widthFor(M), signed && 2n * x >= M ? x - M : x) }),
      corners: [-1n, 0n, 1n].map((step) => ({ x: M / 2n + step, signed: 1n })),
    },
    'x = (\\signed and 2 * X >= M ? X - M + 2^width : X)',
    { M, width: widthFor(M) },
  );
}

/** Stage 2: a binary S that is congruent to the sum of the t. */
interface Summation {
  readonly name: string;
  readonly adders: string;
  readonly notes: string;
  readonly slips: readonly string[];
  /** S is less than this many times M, given the number of ROMs. */
  ranges(A: number): number;
  sum(c: Builder, t: readonly Word[], M: bigint, options: AdderOptions & { printed: Printed<string> }): Word;
}

const plainTree: Summation = {
  name: 'csa',
  adders: 'carry-save adders',
  notes: '',
  slips: [],
  ranges: (A) => A,
  sum(c, t, M, { adder }) {
    const words = t.map((word) => resize(word, widthFor(BigInt(t.length) * M)));
    const { sum, carry } = c.block('tree', () => carrySaveTree(c, words, 'drop'));
    return c.block('cla', () => add(c, sum, carry, { adder }).sum);
  },
};

const modularTree: Summation = {
  name: 'mcsa',
  adders: 'carry-save modular adders',
  notes:
    ' The adder after the tree, and the four ranges that its sum can lie in, are our reconstruction. ' +
    'printed=exchanged is the slip of adder/elleithy-mcsa.',
  slips: ['exchanged'],
  ranges: (A) => Math.min(A, 4),
  sum(c, t, M, { adder, printed }) {
    const row = hasSlip(printed, 'exchanged') ? exchangedRow : bypassedRow;
    const pair = c.block('tree', () => sumCarrySaveModulo(c, t, M, { row }));
    const { sum, carry } = c.block('cla', () => add(c, pair.sum, pair.carry, { adder }));
    return cat(carry, sum);
  },
};

function decoder({ name, adders, notes, slips, ranges, sum }: Summation): Circuit {
  return defineCircuit({
    id: `reverse/elleithy-${name}`,
    fidelity: ['repaired', 'reconstructed'],
    title: `CRT decoder with unsigned or two's complement output, on a tree of ${adders}`,
    paper,
    notes:
      'The figures were not available, so the wiring follows the prose. The range comparators are repaired. ' +
      'As printed, the second bank lacks its last cell (last-comparator), the ROMs lack the equality outputs ' +
      'of the first constant, which are then tied to 0 (first-equality), and an even M has its midpoints ' +
      `one too low (midpoint, where OCR may be at fault).${notes}`,
    parameters: {
      moduli: param.moduli({ default: [2n, 3n, 5n, 7n, 11n, 13n, 17n, 23n] }),
      roms: param.integers({
        about: "the address bits of each ROM, taken in turn from the residues' bits",
        min: 1n,
        max: 16n,
        minLength: 2,
        maxLength: 512,
        default: ({ moduli }) => moduli.flatMap(romsFor),
      }),
      group: param.integer({ about: 'address bits of a comparator ROM', min: 1, max: 10, default: 8 }),
      adder: param.adder(),
      printed: printedSlips([...RANGE_SLIPS, ...slips]),
    },
    refuse,
    spec,
    build(c, inputs, { moduli, roms, group, adder, printed }) {
      const M = product(moduli);
      const residues = moduli.map((_, j) => inputs[`x${j + 1}`]);
      const t = c.block('partial-sums', () => partialSums(c, residues, moduli, roms));
      const S = c.block('summation', () => c.label('S', sum(c, t, M, { adder, printed })));
      const Q = ranges(t.length);
      const range = c.block('range', () => findRange(c, S, inputs.signed[0], { M, Q, group, printed }));
      return { x: c.block('correction', () => correct(c, S, range, M, { adder })) };
    },
  });
}

export default [plainTree, modularTree].map(decoder);
