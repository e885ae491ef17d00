import {
  cat,
  constant,
  hasSlip,
  ONE,
  type Printed,
  pow2,
  resize,
  type Spec,
  specs,
  type Values,
  type Word,
  ZERO,
  zeros,
} from 'rnsgate';

export const NAMES = ['any', 'root', 'square', 'multiply', 'divide'] as const;
export const SLIPS = ['carry', 'root', 'product', 'divisor'] as const;
type Slips = Printed<(typeof SLIPS)[number]>;
type Ports = Readonly<Record<string, Word>>;

/** A use of the array: what it computes, and the wiring on each side. */
interface Operation {
  readonly spec: Spec;
  inputs(ports: Ports): Ports;
  outputs(array: { readonly s: Word; readonly f: Word }): Ports;
}

const bits = (name: string, width: number) => specs.binary(name, pow2(width));

/** What the rows do to any inputs, in whole numbers. */
function rowByRow(n: number, { a, b, c, p, sub }: Values): Values {
  const bitsAt = (word: bigint, low: number, count: number): bigint =>
    BigInt.asUintN(count, word >> BigInt(low));
  let [s, D, E, f] = [0n, b >> BigInt(n), c >> BigInt(n), 0n];
  for (let k = 1; k <= n; k++) {
    const A = 4n * s + bitsAt(a, 2 * (n - k), 2);
    const [B, C] = [2n * D + bitsAt(b, n - k, 1), 2n * E + bitsAt(c, n - k, 1)];
    const enabled = sub ? A >= B : bitsAt(p, n - k, 1) === 1n;
    s = enabled ? BigInt.asUintN(2 * k + 1, sub ? A - B : A + B) : A;
    [D, E] = enabled ? [C, B | C] : [B & C, B];
    f = 2n * f + BigInt(enabled);
  }
  return { s, f };
}

function squareRoot(x: bigint): bigint {
  let root = x;
  while (root * root > x) root = (root + x / root) / 2n;
  return root;
}

/** Table 7.3: these make row k take the bits of the root so far, followed by 01. */
const rootPattern = (n: number, lastPair = 1n): Ports => ({
  b: constant(pow2(n) - 2n + lastPair, n + 2),
  c: constant(pow2(n), n + 2),
});

export const OPERATIONS: Record<(typeof NAMES)[number], (n: number, printed: Slips) => Operation> = {
  any: (n) => ({
    spec: {
      summary: 's, f = a after a conditional addition (p) or a trial subtraction (sub) in each row',
      operands: [bits('a', 2 * n), bits('b', n + 2), bits('c', n + 2), bits('p', n), bits('sub', 1)],
      outputs: [specs.port('s', pow2(2 * n + 1)), specs.port('f', pow2(n))],
      reference: (operands) => rowByRow(n, operands),
    },
    inputs: (ports) => ports,
    outputs: (array) => array,
  }),

  root: (n, printed) => ({
    spec: {
      summary: 'y = floor(sqrt(x)), r = x - y^2',
      operands: [bits('x', 2 * n)],
      outputs: [specs.port('y', pow2(n)), specs.port('r', pow2(n + 1))],
      reference: ({ x }) => ({ y: squareRoot(x), r: x - squareRoot(x) ** 2n }),
    },
    inputs: ({ x }) => ({
      a: x,
      ...rootPattern(n, hasSlip(printed, 'root') ? 0n : 1n),
      p: zeros(n),
      sub: [ONE],
    }),
    outputs: ({ s, f }) => ({ y: f, r: s.slice(0, n + 1) }),
  }),

  square: (n) => ({
    spec: {
      summary: 'y = x^2',
      operands: [bits('x', n)],
      outputs: [specs.port('y', pow2(2 * n))],
      reference: ({ x }) => ({ y: x * x }),
    },
    inputs: ({ x }) => ({ a: zeros(2 * n), ...rootPattern(n), p: x, sub: [ZERO] }),
    outputs: ({ s }) => ({ y: s.slice(0, 2 * n) }),
  }),

  multiply(n, printed) {
    // The thesis takes 3 bits by n, whose product the array is one bit too narrow for.
    const width = hasSlip(printed, 'product') ? 3 : 4;
    const shift = n + 2 - width;
    return {
      spec: {
        summary: 'y = a * b',
        operands: [bits('a', width), bits('b', n + 3 - width)],
        outputs: [specs.port('y', pow2(n + 3))],
        reference: ({ a, b }) => ({ y: a * b }),
      },
      inputs: ({ a, b }) => {
        const aligned = cat(a, zeros(shift));
        return { a: zeros(2 * n), b: aligned, c: aligned, p: resize(b, n), sub: [ZERO] };
      },
      outputs: ({ s }) => ({ y: resize(s.slice(shift), n + 3) }),
    };
  },

  divide(n, printed) {
    // The first row sees only three bits of the divisor, so its top bit must be set.
    const least = hasSlip(printed, 'divisor') ? 1n : 8n;
    return {
      spec: {
        summary: `y = floor(a / b), r = a mod b, for b >= ${least} and y < 2^${n - 1}`,
        operands: [bits('a', n + 2), bits('b', 4)],
        outputs: [specs.port('y', pow2(n)), specs.port('r', 16n)],
        accepts: ({ a, b }) => b >= least && a / b < pow2(n - 1),
        reference: ({ a, b }) => ({ y: a / b, r: a % b }),
      },
      inputs: ({ a, b }) => {
        const aligned = cat(b, zeros(n - 2));
        return { a: cat(a, zeros(n - 2)), b: aligned, c: aligned, p: zeros(n), sub: [ONE] };
      },
      outputs: ({ s, f }) => ({ y: f, r: s.slice(n - 2, n + 2) }),
    };
  },
};
