import { type Circuit, defineCircuit, param, specs, type Word } from 'rnsgate';
import { paper } from './paper.ts';
import { differences, parity } from './parity.ts';
import { moduliOf, n, operand } from './shared.ts';

const notes =
  'The figures were not available. The treatment of the top bit of a residue modulo 2^k+1 is reconstructed, and ' +
  'every adder modulo 2^k-1 has a single zero, since the second one has the other parity.';

const bit = (isSet: boolean): bigint => (isSet ? 1n : 0n);
const channelsOf = (short: boolean): number[] => (short ? [3, 4] : [1, 2, 3, 4]);
const moduliIn = (size: number, short: boolean): bigint[] => moduliOf(size).slice(short ? 2 : 0);

function residuesIn(inputs: Readonly<Record<string, Word>>, name: string, short: boolean): Word[] {
  return channelsOf(short).map((channel) => inputs[name + channel]);
}

function parityUnit(id: string, title: string, short: boolean): Circuit {
  return defineCircuit({
    id,
    title,
    paper,
    fidelity: ['reconstructed'],
    notes,
    parameters: { n, adder: param.adder() },
    spec: ({ n }) =>
      specs.stating(
        {
          summary: 'odd = x mod 2',
          moduli: moduliIn(n, short),
          operands: [operand('x', n, short)],
          outputs: [specs.port('odd', 2n)],
          reference: ({ x }) => ({ odd: x % 2n }),
        },
        'odd = x mod 2',
      ),
    build: (c, inputs, { adder }) => ({ odd: parity(c, residuesIn(inputs, 'x', short), { adder }) }),
  });
}

function comparator(id: string, title: string, short: boolean): Circuit {
  return defineCircuit({
    id,
    title,
    paper,
    fidelity: ['repaired', 'reconstructed'],
    notes:
      `${notes} The paper decides only lt; gt and eq are added. Algorithm 1 inverts the decision, against the ` +
      'prose; OCR may be at fault. printed=true follows the algorithm there.',
    parameters: { n, adder: param.adder(), printed: param.printed() },
    spec: ({ n }) =>
      specs.stating(
        {
          summary: 'lt = a < b, gt = a > b, eq = a = b',
          moduli: moduliIn(n, short),
          operands: [operand('a', n, short), operand('b', n, short)],
          outputs: ['lt', 'gt', 'eq'].map((name) => specs.port(name, 2n)),
          reference: ({ a, b }) => ({ lt: bit(a < b), gt: bit(a > b), eq: bit(a === b) }),
        },
        'lt = a < b, gt = a > b, eq = (a = b)',
      ),
    build(c, inputs, { n, adder, printed }) {
      const [a, b] = ['a', 'b'].map((name) => residuesIn(inputs, name, short));
      const difference = c.block('subtract', () => differences(c, a, b, moduliIn(n, short), { adder }));
      const [oddA, oddB, oddC] = Object.entries({ a, b, c: difference }).map(([name, residues]) =>
        c.block(`parity-${name}`, () => parity(c, residues, { adder })),
      );
      // The range is odd, so a difference that wraps round changes its parity.
      const lt = c.block('decide', () => (printed ? c.xnor : c.xor)(c.xor(oddA, oddB), oddC));
      return c.block('flags', () => {
        const eq = c.not(c.any(difference.flat()));
        return { lt, gt: c.nor(lt, eq), eq };
      });
    },
  });
}

export default [
  comparator('compare/sousa', 'Comparator by parity for {2^n-1, 2^n+1, 2^(n+1)-1, 2^(n+1)+1}', false),
  comparator('compare/sousa-short', 'Comparator by parity for {2^(n+1)-1, 2^(n+1)+1}', true),
  parityUnit('compare/sousa-parity', 'Parity of a number in {2^n-1, 2^n+1, 2^(n+1)-1, 2^(n+1)+1}', false),
  parityUnit('compare/sousa-parity-short', 'Parity of a number in {2^(n+1)-1, 2^(n+1)+1}', true),
];
