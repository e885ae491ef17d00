import type { Port } from '../../netlist/netlist.ts';
import { bitLength, larger, pow2 } from '../../rns/integers.ts';
import { magnitude } from '../../spec/expression/evaluate.ts';
import { times } from '../../support/lists.ts';
import type { Random } from '../../support/random.ts';
import { type Bench, surprise } from './bench.ts';

/** Inputs and the output that they gave, as integers. */
export interface Sample {
  readonly inputs: readonly bigint[];
  readonly output: bigint;
}

/** A number that divides many of the differences between an output and a function of the inputs. */
export interface Divisor {
  readonly modulus: bigint;
  /** Against chance, in bits, on the samples up to the size at which it is strongest. */
  readonly evidence: number;
  /** Whether nearly all those samples bear it out. */
  readonly isClean: boolean;
}

const SAMPLES = 384;
const MOST_CANDIDATES = 40;
/** Less evidence than this is not worth a trial. */
const LEAST_EVIDENCE = 1;

/**
 * Distinct probes, the smallest first. The moduli are not known, so which inputs are valid is not either: most
 * probes leave the top bit of each word clear, and many are much shorter.
 */
export function samplesOf(bench: Bench, inputs: readonly Port[], output: Port, isSigned: boolean): Sample[] {
  const widths = inputs.map(({ nets }) => nets.length);
  const rows = times(SAMPLES, (i) => rowOf(bench.random, widths, i % 8, isSigned));
  const size = (row: readonly bigint[]): bigint => row.map(magnitude).reduce(larger);
  const sorted = [...new Map(rows.map((row) => [row.join(), row])).values()]
    .map((row) => ({ row, size: size(row) }))
    .sort((a, b) => (a.size < b.size ? -1 : Number(a.size > b.size)))
    .map(({ row }) => row);
  const words = sorted.map((row) => row.map((value, i) => BigInt.asUintN(widths[i], value)));
  const [values] = bench.probe(inputs, words, [output]);
  return sorted.map((row, i) => ({ inputs: row, output: values[i] }));
}

function rowOf(random: Random, widths: readonly number[], kind: number, isSigned: boolean): bigint[] {
  const longest = kind < 5 ? 1 + random.index(Math.max(...widths)) : Infinity;
  return widths.map((width) => {
    if (kind === 7) return isSigned ? BigInt.asIntN(width, random.bits(width)) : random.bits(width);
    const value = random.bits(Math.min(longest, Math.max(1, width - (isSigned ? 2 : 1))));
    return isSigned && random.index(2) === 0 ? -value : value;
  });
}

function gcd(a: bigint, b: bigint): bigint {
  let [x, y] = [a, b];
  while (y !== 0n) [x, y] = [y, x % y];
  return x;
}

/** 2^w-1, 2^w and 2^(w-1)+1: the cheap moduli whose residues take w bits. */
export const specialModuli = (width: number): bigint[] =>
  [...new Set([pow2(width) - 1n, pow2(width), pow2(width - 1) + 1n])].filter((m) => m > 1n);

/**
 * The likeliest moduli of a congruence, from what is left when one side is taken from the other in each sample.
 * Some samples are invalid or wrong, so the candidates are the common divisors of a few neighbours at a time.
 */
export function divisorsOf(differences: readonly bigint[], width: number): Divisor[] {
  const rests = differences.filter((rest) => rest !== 0n).map(magnitude);
  const stride = Math.ceil(rests.length / MOST_CANDIDATES);
  const common = rests.flatMap((_, i) =>
    i % stride === 0 || i < 4 ? rests.slice(i, i + 3).reduce(gcd) : [],
  );
  const candidates = new Set([...common, ...specialModuli(width), pow2(width) + 1n]);
  return [...candidates]
    .filter((m) => m > 1n && m <= pow2(width) + 1n)
    .map((modulus) => weigh(rests, modulus))
    .filter(({ evidence }) => evidence >= LEAST_EVIDENCE)
    .sort((a, b) => b.evidence - a.evidence);
}

function weigh(rests: readonly bigint[], modulus: bigint): Divisor {
  const bits = modulus < 2n ** 53n ? Math.log2(Number(modulus)) : bitLength(modulus);
  let [hits, best] = [0, { modulus, evidence: 0, isClean: false }];
  for (const [i, rest] of rests.entries()) {
    if (rest % modulus !== 0n) continue;
    const evidence = surprise(++hits, i + 1, bits);
    if (evidence > best.evidence) best = { modulus, evidence, isClean: hits >= 24 && hits >= 0.95 * (i + 1) };
  }
  return best;
}
