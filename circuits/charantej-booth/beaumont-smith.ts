import {
  type Builder,
  cat,
  defineCircuit,
  type Net,
  param,
  pow2,
  rotateLeft,
  specs,
  times,
  type Word,
  ZERO,
} from 'rnsgate';
import { paper } from './paper.ts';

interface Group {
  readonly G: Net;
  readonly P: Net;
}

interface Shape {
  /** The carry tree serves every stride-th column. */
  readonly stride: number;
  /** The valency of each middle row; the last one serves any further rows. */
  readonly valency: readonly bigint[];
}

/** One prefix cell of up to four groups, the most significant first. */
function cell(c: Builder, groups: readonly Group[]): Group {
  const propagates = groups.map(({ P }) => P);
  return { G: c.any(groups.map(({ G }, i) => c.all([...propagates.slice(0, i), G]))), P: c.all(propagates) };
}

/** The group that ends at each column: down to column 0, or round the whole ring if `cyclic`. */
function carryGroups(
  c: Builder,
  columns: readonly Group[],
  { stride, valency }: Shape,
  cyclic: boolean,
): Group[] {
  const count = Math.ceil(columns.length / stride);
  const topOf = (block: number): number => Math.min((block + 1) * stride, columns.length) - 1;
  const local = c.block('first-row', () =>
    columns.map((_, i) => cell(c, columns.slice(i - (i % stride), i + 1).reverse())),
  );

  let tops = times(count, (block) => local[topOf(block)]);
  for (let span = 1, row = 0; span < count; row++) {
    const inputs = Number(valency[Math.min(row, valency.length - 1)]);
    const offsets = times(inputs, (i) => i * span).filter((offset) => offset < count);
    const sources = (block: number): Group[] =>
      offsets
        .filter((offset) => cyclic || offset <= block)
        .map((offset) => tops[(block - offset + count) % count]);
    tops = c.block(`row${row + 1}`, () => times(count, (block) => cell(c, sources(block))));
    span *= inputs;
  }

  return c.block('last-row', () =>
    local.map((group, i) => {
      const block = Math.floor(i / stride);
      if (i === topOf(block)) return tops[block];
      return block === 0 && !cyclic ? group : cell(c, [group, tops[(block - 1 + count) % count]]);
    }),
  );
}

function columnsOf(c: Builder, a: Word, b: Word): Group[] {
  return c.block('pg', () => a.map((bit, i) => ({ G: c.and(bit, b[i]), P: c.xor(bit, b[i]) })));
}

/** (a + b) mod 2^n-1 with a single zero, unless both are all ones. */
export function addBeaumontSmith(
  c: Builder,
  a: Word,
  b: Word,
  shape: Shape = { stride: 1, valency: [4n] },
): Word {
  const columns = columnsOf(c, a, b);
  const carries = rotateLeft(
    carryGroups(c, columns, shape, true).map(({ G, P }) => c.or(G, P)),
    1,
  );
  return c.block('sum', () => columns.map(({ P }, i) => c.xor(P, carries[i])));
}

const notes =
  'The paper only names this adder. This is a working design of that kind, not a copy of the cited one.';
const shape = {
  stride: param.integer({ about: 'columns to each column of the carry tree', min: 1, max: 4, default: 1 }),
  valency: param.integers({
    about: 'inputs of a cell in each middle row; the last repeats',
    min: 2n,
    max: 4n,
    maxLength: 12,
    default: [4n],
  }),
};

const binary = defineCircuit({
  id: 'adder/beaumont-smith',
  title: 'Prefix adder with cells of up to four inputs',
  fidelity: ['stand-in'],
  paper,
  notes,
  parameters: {
    width: param.integer({ about: 'bits of each operand', min: 2, max: 4096, default: 16 }),
    ...shape,
  },
  spec: ({ width }) => specs.add(width),
  build(c, { a, b }, { width, stride, valency }) {
    const columns = columnsOf(c, a, b);
    const carries = [ZERO, ...carryGroups(c, columns, { stride, valency }, false).map(({ G }) => G)];
    const sum = c.block('sum', () => columns.map(({ P }, i) => c.xor(P, carries[i])));
    return { y: cat(carries[width], sum) };
  },
});

const modular = defineCircuit({
  id: 'adder/beaumont-smith-modular',
  title: 'Cyclic prefix adder modulo 2^n-1 with cells of up to four inputs',
  fidelity: ['stand-in'],
  paper,
  notes,
  parameters: {
    n: param.integer({ about: 'the modulus is 2^n-1', min: 2, max: 4096, default: 8 }),
    ...shape,
  },
  refuse: ({ n, stride }) =>
    n % stride === 0 ? undefined : `stride=${stride} does not divide n=${n}. Use one that does.`,
  spec: ({ n }) =>
    specs.stated({
      ...specs.addModulo(pow2(n) - 1n),
      operands: [specs.binary('a', pow2(n)), specs.binary('b', pow2(n))],
      holds: 'y = (a + b) mod (2^n - 1)',
      assume: 'a + b < 2 * (2^n - 1)',
      values: { n },
    }),
  build: (c, { a, b }, { stride, valency }) => ({ y: addBeaumontSmith(c, a, b, { stride, valency }) }),
});

export default [binary, modular];
