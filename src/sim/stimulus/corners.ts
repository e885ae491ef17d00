import { coprimeParts } from '../../rns/coprime-parts.ts';
import { bitLength, mod, pow2, widthFor } from '../../rns/integers.ts';
import { fromResidues } from '../../rns/moduli.ts';
import type { Domain, Operand, Values } from '../../spec/spec.ts';
import { cached, crossProduct, times } from '../../support/lists.ts';
import { Random } from '../../support/random.ts';
import { cornersAtBounds } from './bounds.ts';
import { isValid } from './stimulus.ts';

/** A cross product larger than this is sampled. */
const MOST_COMBINATIONS = 2000;
/** Of a wide word's bit positions, about this many start or end a run of ones. */
const MOST_POSITIONS = 128;

/**
 * The inputs on which arithmetic circuits tend to fail: the ends and the middle of the range, each residue at
 * its ends, runs of ones, and pairs whose sum or difference carries along the whole word. The plainest come first.
 */
export const cornerOperations: (domain: Domain) => Values[] = cached((domain: Domain) => {
  const { operands } = domain;
  const random = new Random(0);
  const corners = operands.map((operand) => operandCorners(operand, random));
  const ends = operands.map(({ range }) => unique([0n, 1n, range - 1n].map((value) => mod(value, range))));
  const related = (corners[0] ?? []).flatMap((a) =>
    operands.length === 1
      ? [[a]]
      : [a, a + 1n, a - 1n, -a, -a - 1n, 1n - a, ...ends[0]].map((b) =>
          operands.map(({ range }, i) => mod(i % 2 === 0 ? a : b, range)),
        ),
  );
  const rows = [...combinations(ends, random), ...related, ...combinations(corners, random)];
  const distinct = new Map(rows.map((row) => [row.map((value) => value.toString(32)).join(), row])).values();
  const named = Array.from(distinct, (row) => {
    const values: Record<string, bigint> = {};
    for (let i = 0; i < row.length; i++) values[operands[i].name] = row[i];
    return values;
  });
  const valid = [...(domain.corners ?? []), ...named].filter((values) => isValid(domain, values));
  return domain.assumptions ? [...cornersAtBounds(domain, corners), ...valid] : valid;
});

function operandCorners({ range, ports }: Operand, random: Random): bigint[] {
  const values = edgesBelow(range);
  if (ports.length > 1) {
    const moduli = ports.map(({ modulus }) => modulus);
    const numberWith = fromResidues(coprimeParts(moduli));
    const ends = moduli.map((m) => unique([0n, 1n, m - 2n, m - 1n]));
    for (const residues of combinations(ends, random)) values.push(numberWith(residues));
    for (const [i, m] of moduli.entries()) {
      values.push(m - 1n, m, m + 1n, range - m, range - m - 1n, range / m, range / m - 1n);
      for (const edge of edgesBelow(m)) values.push(numberWith(moduli.map((_, j) => (j === i ? edge : 0n))));
    }
  }
  return unique(values.map((value) => mod(value, range)));
}

function edgesBelow(range: bigint): bigint[] {
  const half = range / 2n;
  const alternating = pow2(widthFor(range) + 1) / 3n;
  const stride = Math.ceil(bitLength(range) / MOST_POSITIONS);
  const runs = times(Math.ceil(widthFor(range) / stride), (i) => pow2(i * stride)).flatMap((power) => [
    power,
    power - 1n,
    range - power,
  ]);
  const edges = [
    0n,
    1n,
    range - 1n,
    range - 2n,
    half,
    half - 1n,
    half + 1n,
    alternating,
    alternating >> 1n,
    ...runs,
  ];
  return edges.map((value) => mod(value, range));
}

function combinations(lists: readonly bigint[][], random: Random): bigint[][] {
  if (lists.reduce((count, list) => count * list.length, 1) <= MOST_COMBINATIONS) return crossProduct(lists);
  const extremes = [lists.map((list) => list[0]), lists.map((list) => list[list.length - 1])];
  return [
    ...extremes,
    ...times(MOST_COMBINATIONS, () => lists.map((list) => list[random.index(list.length)])),
  ];
}

const unique = (values: readonly bigint[]): bigint[] => [...new Set(values)];
