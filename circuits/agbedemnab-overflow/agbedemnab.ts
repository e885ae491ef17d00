import { type Builder, defineCircuit, type Net, param, pow2, product, specs, type Word } from 'rnsgate';
import { paper } from './paper.ts';
import { type Digits, digitSums, mep, ocp, pcp, reachesRange, type Style } from './parts.ts';

const parameters = {
  n: param.integer({ about: 'the moduli are 2^n+1, 2^n, 2^n-1', min: 2, max: 512, default: 8 }),
  adder: param.adder(),
  printed: param.printed(),
};

const moduliOf = (n: number): bigint[] => [pow2(n) + 1n, pow2(n), pow2(n) - 1n];

const repair =
  "A repair that keeps the paper's parts; its figures were not available, so they follow its prose. Both forms " +
  'have the carry into ADD1 that its examples use and eq. (20) omits, and a single zero in ADD3.';
const unsound =
  'When the signs differ, the published detector goes by the carry out of the lowest digit, which says little ' +
  'about overflow: at n = 2 it misses 5 + 55. The repair follows the carry through all three digits.';

/** Scheme I, and the digit sums that Scheme II goes on with. */
function detect(
  c: Builder,
  inputs: Readonly<Record<string, Word>>,
  style: Style,
): { overflow: Net; sums: Digits } {
  const [A, B] = ['a', 'b'].map((name) => {
    const digits = c.block(`pcp-${name}`, () =>
      pcp(
        c,
        [1, 2, 3].map((i) => inputs[name + i]),
        style,
      ),
    );
    return { ...digits, negative: c.block(`mep-${name}`, () => mep(c, digits, style)) };
  });
  const sums = c.block('sums', () => digitSums(c, A, B, style));
  const lambda = style.printed ? sums.c1 : c.block('lambda', () => reachesRange(c, sums));
  const overflow = c.block('odp', () =>
    // Eq. (13) asks lambda only when the signs differ. The repaired one is right whatever they are.
    c.or(
      c.and(A.negative, B.negative),
      style.printed ? c.and(c.xor(A.negative, B.negative), lambda) : lambda,
    ),
  );
  return { overflow, sums };
}

const sign = defineCircuit({
  id: 'sign/agbedemnab',
  title: 'Sign detector for {2^n+1, 2^n, 2^n-1} on mixed-radix digits',
  fidelity: ['repaired', 'reconstructed'],
  paper,
  notes: `${repair} Its Theorem 1 tests the digits for equality, so that at n = 2 it puts 35 below 30.`,
  parameters,
  spec: ({ n }) => specs.sign(moduliOf(n)),
  build(c, { x1, x2, x3 }, style) {
    const digits = c.block('pcp', () => pcp(c, [x1, x2, x3], style));
    return { negative: c.block('mep', () => mep(c, digits, style)) };
  },
});

const detector = defineCircuit({
  id: 'overflow/agbedemnab-detect',
  title: 'Overflow detector for addition in {2^n+1, 2^n, 2^n-1} (Scheme I)',
  fidelity: ['repaired', 'reconstructed'],
  paper,
  notes: `${repair} ${unsound}`,
  parameters,
  spec: ({ n }) => specs.overflow(moduliOf(n)),
  build: (c, inputs, style) => ({ overflow: detect(c, inputs, style).overflow }),
});

const corrector = defineCircuit({
  id: 'overflow/agbedemnab-correct',
  title: 'Overflow detector for {2^n+1, 2^n, 2^n-1} with the true sum in binary (Scheme II)',
  fidelity: ['repaired', 'reconstructed'],
  paper,
  notes: `${repair} ${unsound} The published digit sums also lose their carries, so that 4 + 4 gives 0.`,
  parameters,
  spec({ n }) {
    const [flag, M] = [specs.overflow(moduliOf(n)), product(moduliOf(n))];
    return specs.stating(
      {
        ...flag,
        summary: 'overflow = a + b >= M, and x = a + b',
        outputs: [...flag.outputs, { name: 'x', width: 3 * n + 1 }],
        reference: ({ a, b }) => ({ overflow: a + b >= M ? 1n : 0n, x: a + b }),
      },
      'overflow = a + b >= M, x = a + b',
      { M },
    );
  },
  build(c, inputs, style) {
    const { overflow, sums } = detect(c, inputs, style);
    return { overflow, x: c.block('ocp', () => ocp(c, sums, style)) };
  },
});

export default [detector, corrector, sign];
