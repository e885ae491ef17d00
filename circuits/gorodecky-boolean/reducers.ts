import {
  type AdderOptions,
  type Builder,
  bitLength,
  defineCircuit,
  hasSlip,
  type Printed,
  param,
  pow2,
  printedSlips,
  reduceRestoring,
  resize,
  specs,
  subtractIfReached,
  type Word,
  widthFor,
} from 'rnsgate';
import { paper } from './paper.ts';
import {
  type Bounded,
  type ChunkTerm,
  exceeds,
  fold,
  scaled,
  subtractIfPassed,
  tabled,
  width,
} from './shared.ts';

const UNROLLED =
  'The paper loops until the sum is small. We unroll the loop as often as the largest sum needs, which gives ' +
  'the widths of Listing 1.1. The paper leaves the adders to synthesis; here each fold has one tree.';

/** Folds chunks of r bits until the sum is below 2P, then subtracts P where it fits. */
function reduce(
  c: Builder,
  x: Word,
  P: bigint,
  termFor: (weight: bigint) => ChunkTerm,
  { adder, printed }: AdderOptions & { readonly printed: Printed<string> },
): Word {
  const r = widthFor(P);
  let S: Bounded = { word: x, most: pow2(x.length) - 1n };
  for (let round = 1; S.most >= 2n * P; round++) {
    const termOf = (i: number): ChunkTerm => {
      if (round === 1 && hasSlip(printed, 'weights')) return scaled(pow2((i + 1) * (r - 1)) % P);
      return i === 0 ? scaled(1n) : termFor(pow2(i * r) % P);
    };
    S = c.block(`fold${round}`, () => {
      const folded = fold(c, S, r, termOf, { adder });
      if (round === 1 || !hasSlip(printed, 'loop')) return folded;
      // Algorithm 1 leaves its loop as soon as S <= 2P.
      const size = Math.max(folded.word.length, bitLength(2n * P));
      const again = exceeds(c, S.word, 2n * P, { adder });
      return { ...folded, word: c.mux(again, resize(folded.word, size), resize(S.word, size)) };
    });
  }
  return c.block('subtract', () => {
    if (hasSlip(printed, 'greater')) return resize(subtractIfPassed(c, S.word, P, { adder }), r);
    if (hasSlip(printed, 'loop')) return resize(subtractIfReached(c, resize(S.word, r + 2), P, { adder }), r);
    return reduceRestoring(c, S.word, S.most + 1n, P, { adder });
  });
}

const multiplying = defineCircuit({
  id: 'reducer/gorodecky',
  title: 'x mod any m, by folding chunks times constants',
  paper,
  notes:
    `${UNROLLED} The listing is right, and the slips are in the text around it: Algorithm 1 has the wrong ` +
    'powers of two (printed=weights, in the first fold) and stops at S = 2P (loop), and the prose subtracts ' +
    'only if S > P (greater).',
  parameters: {
    width,
    m: param.modulus({ min: 3n, max: pow2(64) + 1n, default: 47n }),
    adder: param.adder(),
    printed: printedSlips(['weights', 'loop', 'greater']),
  },
  spec: ({ m, width }) => specs.reduce(m, width),
  build: (c, { x }, { m, adder, printed }) => ({ y: reduce(c, x, m, scaled, { adder, printed }) }),
});

const minimised = defineCircuit({
  id: 'reducer/gorodecky-sop',
  title: 'x mod any m, by folding chunks through minimised tables',
  fidelity: ['reconstructed'],
  paper,
  notes:
    `${UNROLLED} The covers are from our own minimiser. A chunk is not a residue, so a table needs all 2^r ` +
    'rows. printed=true gives it the P rows of Section 5, and 0 for the others, as the cover of Table 1 does.',
  parameters: {
    width,
    m: param.modulus({ min: 3n, max: 4096n, default: 47n }),
    adder: param.adder(),
    printed: param.printed(),
  },
  spec: ({ m, width }) => specs.reduce(m, width),
  build(c, { x }, { m, adder, printed }) {
    const table = (weight: bigint): ChunkTerm =>
      tabled(m, (v) => (printed && v >= m ? 0n : (v * weight) % m));
    return { y: reduce(c, x, m, table, { adder, printed: false }) };
  },
});

export default [multiplying, minimised];
