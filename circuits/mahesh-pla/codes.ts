import {
  type Code,
  minimise,
  type Parameter,
  param,
  pow2,
  primitivePowers,
  searchCode,
  specs,
  times,
  type Values,
  widthFor,
} from 'rnsgate';
import { type Shape, tablesOf } from './tables.ts';

export const m: Parameter<bigint> = param.modulus({ min: 3n, max: 16n, default: 7n });

export const binaryCode = (m: bigint): Code => times(Number(m), (value) => value);

/** Crosspoints of a greedy cover, which is quick and ranks codes much as the final one does. */
function areaOf(code: Code, shape: Shape): number {
  return Object.values(tablesOf(code, shape)).reduce(
    (area, { inputs, outputs, rows }) =>
      area + minimise(inputs, outputs, rows, { effort: 0 }).length * (2 * inputs + outputs),
    0,
  );
}

/** Modulo a prime, a product adds indices. This code has an index's residues modulo the two factors of m-1. */
function indexCode(m: bigint, powers: readonly bigint[]): Code {
  const even = powers.length & -powers.length;
  const words = binaryCode(m).map((value) => {
    const index = powers.indexOf(BigInt(value));
    return (index % even) + even * (index % (powers.length / even));
  });
  return words.with(0, powers.length);
}

/** The binary code, the index code, and the Gray code of each. */
function startsFor(m: bigint): Code[] {
  const powers = primitivePowers(m);
  const plain = powers ? [binaryCode(m), indexCode(m, powers)] : [binaryCode(m)];
  return [...plain, ...plain.map((code) => code.map((word) => word ^ (word >> 1)))];
}

/** A MAC table of twelve inputs is too slow to minimise at every step. Its adder's stands in for it. */
const guideFor = (shape: Shape, m: bigint): Shape =>
  shape.op === 'mac' && m > 8n ? { ...shape, op: 'add' } : shape;

const found = new Map<string, Code>();

function bestCode(m: bigint, shapes: readonly Shape[], steps: number, seed: number): Code {
  if (steps === 0) return binaryCode(m);
  const guides = shapes.map((shape) => guideFor(shape, m));
  const key = JSON.stringify([Number(m), guides, steps, seed]);
  const cost = (code: Code): number => guides.reduce((area, shape) => area + areaOf(code, shape), 0);
  const code = found.get(key) ?? searchCode(startsFor(m), cost, { steps, seed });
  found.set(key, code);
  return code;
}

/** The parameters that choose a code for the operators that `shapesOf` finds in the earlier ones. */
export function codeParameters<Earlier>(
  steps: number,
  shapesOf: (earlier: Earlier) => readonly Shape[],
): { search: Parameter<number>; seed: Parameter<number>; code: Parameter<readonly bigint[]> } {
  const about = 'steps of the search for a code, if none is given; 0 takes the binary code';
  const seed = param.integer({ about: 'the seed of that search', min: 0, max: 2 ** 31 - 1, default: 1 });
  return {
    search: { ...param.integer({ about, min: 0, max: 100_000, default: steps }), quiet: true },
    seed: { ...seed, quiet: true },
    code: param.integers({
      about: 'the word of each residue, from 0 up',
      min: 0n,
      max: ({ m }) => pow2(widthFor(m)) - 1n,
      maxLength: 16,
      default: (earlier) =>
        bestCode(earlier.m, shapesOf(earlier as Earlier), earlier.search, earlier.seed).map(BigInt),
    }),
  };
}

export function refuseCode({ m, code }: { m: bigint; code: readonly bigint[] }): string | undefined {
  if (BigInt(code.length) === m && new Set(code).size === code.length) return undefined;
  return `code=${code} does not tell ${m} residues apart. Give ${m} different words.`;
}

/** Ports that carry only the words of a code. */
export function codedOperands(names: readonly string[], code: readonly bigint[]) {
  const m = BigInt(code.length);
  const range = code.reduce((range, word) => (word < range ? range : word + 1n), 0n);
  return {
    moduli: [m],
    operands: names.map((name) => specs.binary(name, range, widthFor(m))),
    outputs: [specs.port('y', m)],
    ...(range > m && { accepts: (words: Values) => names.every((name) => code.includes(words[name])) }),
  };
}
