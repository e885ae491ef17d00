import { type Audit, type Claim, mod, type Values } from 'rnsgate';

interface Slips {
  readonly moduli?: readonly bigint[];
  /** The modulus of q0, where it is not m3. */
  readonly reduction?: bigint;
  readonly correctsSign?: boolean;
}

/** The conversion in integers at p = 2, with at most one slip. */
function convert({ X }: Values, { moduli = [5n, 4n, 3n], reduction, correctsSign = true }: Slips): bigint {
  const [m1, m2, m3] = moduli;
  const [x1, x2, x3] = moduli.map((m) => X % m);
  const q0 = mod((x1 + x3 + ((x1 + x3) % 2n) * m3) / 2n - x2, reduction ?? m3);
  const y = m2 * (x2 - x1) + x2 + m1 * m2 * q0;
  return y < 0n && correctsSign ? y + m1 * m2 * m3 : y;
}

function slip(source: string, says: string, slips: Slips, remark: string): Claim {
  return {
    kind: 'equation',
    source,
    says: `${says} (tried at p = 2).`,
    over: { X: 60 },
    printed: (variables) => convert(variables, slips),
    right: ({ X }) => X,
    cause: 'misprint',
    remark,
  };
}

const beatsBaseline = (measure: 'area' | 'delay' | 'power'): Extract<Claim, { kind: 'relative' }> => ({
  kind: 'relative',
  source: 'Abstract and Section VI',
  says: `The converter takes less ${measure} than that of reference [6].`,
  design: 'reverse/charantej:p=3,21,100,multiplier=array',
  baseline: 'reverse/gbolagade-2p:p=3,21,100',
  measure,
  claimed: 'lower',
  cause: 'our-reconstruction',
  remark:
    'The paper gives no size and no figure, and both circuits are reconstructed. Neither has Booth recoding ' +
    'here, and both have the same adders, so that only the method differs.',
});

export default {
  examples: [
    {
      design: 'reverse/charantej:p=3',
      inputs: { x1: 2, x2: 4, x3: 0 },
      outputs: { A: 2, B: -6, q: 2, x: 100 },
    },
    {
      design: 'reverse/charantej:p=3',
      inputs: { x: 209 },
      outputs: { A: -1, B: 0, q: 5, x: 209 },
      remark: 'Taking q = m3 adds M.',
    },
    {
      design: 'reverse/charantej:p=3,multiplier=array',
      inputs: { x: 48 },
      outputs: { A: -6, B: 9, q: 2, x: 48 },
    },
    {
      design: 'multiplier/charantej-booth8:n=8',
      inputs: { a: 100, b: 173 },
      outputs: { 'rows.y1': 210, 'rows.y2': 185, 'rows.y3': 75, y: 215 },
    },
  ],
  claims: [
    {
      kind: 'circuit',
      source: 'Section III',
      says: 'One corrective addition modulo 2p-1 is enough, with no adder modulo M.',
      design: 'reverse/charantej:p=2,3,10',
      remark: 'With the correction rules as the arithmetic requires them.',
    },
    {
      kind: 'figure',
      source: 'Section VI',
      says: 'Booth recoding leaves three partial products.',
      design: 'multiplier/charantej-booth8:n=6,8,16',
      measure: (design) => design.blocks(/csa\d+/) + 2,
      claimed: 3,
      cause: 'our-reconstruction',
      remark:
        'The paper states no width, and these are our choice. There are floor(n/3) + 1 of them, so it is ' +
        'right for 6 to 8 bits.',
    },
    beatsBaseline('area'),
    beatsBaseline('delay'),
    beatsBaseline('power'),
    {
      ...beatsBaseline('area'),
      says: 'With its Booth multipliers, the converter takes less area than that of reference [6].',
      design: 'reverse/charantej:p=3,21,100',
      remark:
        'The paper only names the multiplier. Ours is a stand-in, and recoding gains little on a constant.',
    },
    {
      kind: 'unchecked',
      source: 'Section IV',
      says: 'In 45 nm it has 2898 cells, an area of 4904 and a dynamic power of 1.30 mW.',
      reason: 'Neither p, the clock period nor the unit of area is given.',
      cause: 'cost-model',
    },
    {
      kind: 'unchecked',
      source: 'Section VI',
      says: 'It also beats the converter of reference [3].',
      reason: 'That converter is only cited.',
      cause: 'our-reconstruction',
    },
  ],
  errata: [
    {
      kind: 'circuit',
      source: 'Section III',
      says: 'An even sum is raised when it is positive, and an odd one below -3/2 of m3.',
      design: 'reverse/charantej:p=2,21,printed=true',
      cause: 'our-copy',
      remark:
        'The tests must be for a negative sum and for -1/2 of m3. The revised rules later in the section ' +
        'have the first right, and our copy has lost signs and terms all through it.',
      core: true,
    },
    slip(
      'Theorems',
      'The moduli are 2p-1, 2p, 2p+1, in that order',
      { moduli: [3n, 4n, 5n] },
      'The formulas need m1 = 2p+1, as in the title and in the proof of Theorem 2.',
    ),
    slip(
      'Eq. (4)',
      'The multiple of m1*m2 is reduced modulo m2*m3',
      { reduction: 12n },
      'Eq. (6) rightly has m3.',
    ),
    slip(
      'Eq. (9)',
      'A negative y needs no further m3',
      { correctsSign: false },
      'The sentence before it adds M, and so does eq. (15).',
    ),
  ],
} satisfies Audit;
