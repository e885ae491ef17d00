import {
  bitLength,
  defineCircuit,
  hasSlip,
  type Net,
  ONE,
  type Printed,
  param,
  pow2,
  printedSlips,
  reduceTree,
  specs,
  times,
  type Word,
  widthFor,
  ZERO,
} from 'rnsgate';
import { type MajorityGates, majorityGates } from './majority.ts';
import { paper } from './paper.ts';

const SLIPS = ['complement', 'literal', 'constant', 'term'] as const;

const tableOf = (rows: number, minterms: readonly number[]): bigint[] =>
  times(rows, (row) => BigInt(minterms.includes(row)));
const PRESETS = { f1: tableOf(16, [2, 3, 5, 7, 8, 12, 13, 14]), f2: tableOf(8, [0, 2, 3, 4, 7]) };

/** A product of the variables in the mask `all`, of which those in `inverted` are complemented. */
interface Product {
  readonly all: number;
  readonly inverted: number;
}

/** The single bits of a mask, from variable a, which is the highest. */
const variablesIn = (mask: number): number[] =>
  times(32 - Math.clz32(mask), (i) => 1 << i)
    .filter((bit) => mask & bit)
    .reverse();

/** Step 1: a product is present if an odd number of minterms lie within it. */
function reedMuller(column: readonly boolean[]): number[] {
  const present = [...column];
  for (let bit = 1; bit < present.length; bit *= 2) {
    for (const row of present.keys()) if (row & bit) present[row] = present[row] !== present[row ^ bit];
  }
  return [...present.keys()].filter((row) => present[row]);
}

/** Step 2: T ^ (T & v) = T & ~v, from the longest products down. */
function mergePairs(terms: readonly number[]): Product[] {
  const unused = new Set(terms);
  const byDegree = terms
    .map((all) => ({ all, variables: variablesIn(all) }))
    .sort((a, b) => b.variables.length - a.variables.length || b.all - a.all);
  return byDegree.flatMap(({ all, variables }) => {
    if (!unused.delete(all)) return [];
    return [{ all, inverted: variables.find((bit) => unused.delete(all ^ bit)) ?? 0 }];
  });
}

/** Step 3: a chain of ANDs for each product, under a tree of XORs. A product of nothing inverts the result. */
function synthesise({ not, AND, XOR }: MajorityGates, x: Word, products: readonly Product[]): Net {
  const nets = products
    .filter(({ all }) => all !== 0)
    .map(({ all, inverted }) =>
      variablesIn(all)
        .map((bit) => (bit === inverted ? not(x[Math.log2(bit)]) : x[Math.log2(bit)]))
        .reduce((chain, literal) => AND(chain, literal)),
    );
  const total = nets.length === 0 ? ZERO : reduceTree(nets.reverse(), XOR);
  return nets.length < products.length ? not(total) : total;
}

/** The last step of the thesis's two examples, as it stands there. */
function printedExample(gates: MajorityGates, x: Word, printed: Printed<(typeof SLIPS)[number]>): Net {
  const { M, not, AND, OR, XOR } = gates;
  const [a, b, c, d] = x.toReversed();
  if (x.length === 3) return XOR(not(c), AND(a, b));
  const complement = hasSlip(printed, 'complement') ? OR(not(b), c) : OR(b, not(c));
  const n1 = OR(AND(not(a), AND(not(b), c)), AND(a, complement));
  const [bd, acd] = [AND(b, d), AND(AND(a, hasSlip(printed, 'literal') ? c : not(c)), d)];
  const n2 = OR(AND(not(bd), acd), M(bd, not(acd), hasSlip(printed, 'constant') ? ONE : ZERO));
  return XOR(n1, n2);
}

const outputBits = (values: readonly bigint[]): number =>
  Math.max(1, bitLength(values.reduce((a, b) => a | b)));

export default defineCircuit({
  id: 'qca/dajani-xor-and',
  title: 'Any truth table as majority gates, by way of its Reed-Muller form',
  fidelity: ['repaired'],
  paper,
  notes:
    'The thesis merges terms by eye; our rule for that gives both of its results. Each output is ' +
    "synthesised alone. printed builds the thesis's final expressions: f1 has the slips complement, literal " +
    'and constant, and f2 lacks a term.',
  parameters: {
    preset: {
      ...param.choice(['f1', 'f2'], { about: "the thesis's example to build if values is not given" }),
      quiet: true,
    },
    values: param.integers({
      about: 'the truth table from x = 0, with a bit of each value for each output; or @FILE.pla',
      min: 0n,
      max: pow2(256) - 1n,
      minLength: 2,
      maxLength: 65_536,
      default: ({ preset }) => PRESETS[preset as keyof typeof PRESETS],
    }),
    printed: printedSlips(SLIPS),
  },
  refuse({ values, printed }) {
    const rows = BigInt(values.length);
    if (rows !== pow2(widthFor(rows))) return `values has ${rows} rows. Give a power of two, one for each x.`;
    const owners =
      printed === true ? (['f1', 'f2'] as const) : printed === 'term' ? (['f2'] as const) : (['f1'] as const);
    if (!printed || owners.some((name) => String(PRESETS[name]) === String(values))) return undefined;
    return `printed=${printed} belongs to the thesis's example. Use preset=${owners.join(' or ')}, without values.`;
  },
  spec: ({ values }) => ({
    summary: 'y = values[x]',
    operands: [specs.binary('x', BigInt(values.length))],
    outputs: [{ name: 'y', width: outputBits(values) }],
    reference: ({ x }) => ({ y: values[Number(x)] }),
  }),
  build(c, { x }, { values, printed }) {
    const gates = majorityGates(c);
    if (printed) return { y: printedExample(gates, x, printed) };
    const output = (bit: bigint): Net =>
      synthesise(gates, x, mergePairs(reedMuller(values.map((value) => ((value >> bit) & 1n) === 1n))));
    return { y: times(outputBits(values), (bit) => c.block(`y${bit}`, () => output(BigInt(bit)))) };
  },
});
