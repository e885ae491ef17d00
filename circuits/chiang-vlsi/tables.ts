import {
  add,
  type Builder,
  cat,
  chunks,
  constant,
  defineCircuit,
  type Net,
  param,
  pow2,
  primitivePowers,
  specs,
  squareFold,
  styledTable,
  subtract,
  times,
  type Word,
  widthFor,
} from 'rnsgate';
import { type Options, residueAdder } from './adder.ts';
import { paper } from './paper.ts';

type Entry = (address: bigint) => bigint | undefined;

/** The top I address bits choose a row of a PLA, and a multiplexer on the others chooses a word of that row. */
function folded(
  c: Builder,
  address: Word,
  width: number,
  entry: Entry,
  I = squareFold(address.length, width),
): Word {
  const low = address.length - I;
  const row = (top: bigint): bigint =>
    times(2 ** low, (i) => entry((top << BigInt(low)) | BigInt(i)) ?? 0n).reduceRight(
      (words, word) => (words << BigInt(width)) | word,
    );
  const columns = c.block('pla', () => styledTable(c, address.slice(low), width * 2 ** low, row, 'rom'));
  const halve = (words: Word[], select: Net): Word[] =>
    chunks(words, 2).map(([ifZero, ifOne]) => c.mux(select, ifOne, ifZero));
  return c.block('mux', () => address.slice(0, low).reduce(halve, chunks(columns, width))[0]);
}

/** Fig. 2. */
export function tableMultiplier(c: Builder, a: Word, b: Word, m: bigint, I = a.length + 1): Word {
  const product: Entry = (address) => {
    const [x, y] = [address / pow2(b.length), address % pow2(b.length)];
    return x < m && y < m ? (x * y) % m : undefined;
  };
  return folded(c, cat(a, b), a.length, product, I);
}

/** Fig. 4: r^((ind a + ind b) mod (m-1)), from the `powers` of r. */
export function indexMultiplier(
  c: Builder,
  a: Word,
  b: Word,
  powers: readonly bigint[],
  { adder, printed }: Options,
): Word {
  const order = BigInt(powers.length);
  const indices = new Map(powers.map((power, e) => [power, BigInt(e)]));
  const index = (name: string, x: Word): Word =>
    c.block(name, () => folded(c, x, widthFor(order), (value) => indices.get(value)));
  const [ia, ib] = [index('index-a', a), index('index-b', b)];
  const e = c.block('add', () => residueAdder(c, ia, ib, order, { adder }));
  const y = c.block('power', () => folded(c, e, a.length, (at) => powers[Number(at)]));
  return printed ? y : c.block('zero', () => c.and(y, c.and(c.any(a), c.any(b))));
}

const table = defineCircuit({
  id: 'multiplier/chiang-table',
  title: '(a * b) mod any m, from one folded PLA',
  paper,
  notes: 'The thesis does not say which address bits choose the row. We take the top ones.',
  parameters: {
    m: param.modulus({ max: 256n, default: 13n }),
    I: param.integer({
      about: 'the address bits that the AND plane decodes',
      min: 1,
      max: ({ m }) => 2 * widthFor(m),
      default: ({ m }) => widthFor(m) + 1,
    }),
  },
  refuse: ({ m, I }) =>
    2 * widthFor(m) - I > 10
      ? `I=${I} leaves over 1,024 words in a row. Use ${2 * widthFor(m) - 10} or more.`
      : undefined,
  spec: ({ m }) => specs.multiplyModulo(m),
  build: (c, { a, b }, { m, I }) => ({ y: tableMultiplier(c, a, b, m, I) }),
});

const quarterSquare = defineCircuit({
  id: 'multiplier/chiang-quarter-square',
  title: '(a * b) mod any m, as ((a + b)^2 - (a - b)^2) / 4',
  fidelity: ['reconstructed'],
  paper,
  notes:
    'Fig. 3 is reconstructed from the text, which does not say how to divide by 4. The tables round down. That is ' +
    'exact for every m, because a + b and a - b are both odd or both even, provided that neither is reduced first.',
  parameters: { m: param.modulus({ max: 4096n, default: 29n }), adder: param.adder() },
  spec: ({ m }) => specs.multiplyModulo(m),
  build(c, { a, b }, { m, adder }) {
    const M = widthFor(m);
    const square = (name: string, x: Word, read: (address: bigint) => bigint): Word =>
      c.block(name, () => folded(c, x, M, (address) => (read(address) ** 2n / 4n) % m));
    const u = c.block('sum', () => add(c, a, b, { adder }));
    const v = c.block('difference', () => subtract(c, a, b, { adder }));
    const p = square('square-sum', cat(u.carry, u.sum), (address) => address);
    const q = square('square-difference', cat(v.borrow, v.difference), (address) =>
      BigInt.asIntN(M + 1, address),
    );
    const d = c.block('subtract', () => subtract(c, p, q, { adder }));
    return {
      y: c.block('correct', () => add(c, d.difference, c.and(constant(m, M), d.borrow), { adder }).sum),
    };
  },
});

const index = defineCircuit({
  id: 'multiplier/chiang-index',
  title: '(a * b) mod a prime, by adding indices',
  fidelity: ['repaired', 'reconstructed'],
  paper,
  notes:
    'Fig. 4 is reconstructed from the text. Zero has no index, and the thesis does not treat it (printed=true). ' +
    'We add the block zero, which clears the result.',
  parameters: {
    m: param.modulus({ about: 'the modulus, a prime', min: 3n, max: 8191n, default: 29n }),
    r: param.bigInteger({
      about: 'a primitive root of m',
      min: 2n,
      max: ({ m }) => m - 1n,
      default: ({ m }) => primitivePowers(m)?.[1] ?? 2n,
    }),
    adder: param.adder(),
    printed: param.printed(),
  },
  refuse({ m, r }) {
    const least = primitivePowers(m)?.[1];
    if (least === undefined) return `m=${m} is not prime. Use a prime, or multiplier/chiang-quarter-square.`;
    return primitivePowers(m, r)
      ? undefined
      : `r=${r} is not a primitive root of ${m}. The least one is ${least}.`;
  },
  spec: ({ m }) => specs.multiplyModulo(m),
  build: (c, { a, b }, { m, r, ...options }) => ({
    y: indexMultiplier(c, a, b, primitivePowers(m, r) as bigint[], options),
  }),
});

export default [table, quarterSquare, index];
