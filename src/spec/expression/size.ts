import { bitLength } from '../../rns/integers.ts';
import { sum } from '../../support/lists.ts';
import { magnitude } from './evaluate.ts';
import type { Expression, Variable } from './tree.ts';

/** Bounds on what an expression takes. */
export interface Size {
  /** The bits of its magnitude. */
  readonly bits: number;
  /** The full adders of its logic; infinite if it has none. */
  readonly work: number;
}

/** From the sizes of its arguments. */
function sizeOver(tree: Extract<Expression, { args: unknown }>, sizes: readonly Size[]): Size {
  const [a, b, c] = sizes.map(({ bits }) => bits);
  switch (tree.op) {
    case 'bits':
      return { bits: tree.high - tree.low + 1, work: 0 };
    case 'signed':
      return { bits: Math.max(a, tree.width), work: 0 };
    case '+':
    case '-':
      return { bits: Math.max(a, b) + 1, work: Math.max(a, b) };
    case '*':
      return { bits: a + b, work: a * b };
    case '/':
    case 'mod': {
      const steps = tree.args[1].op === 'constant' ? Math.max(1, a - b + 1) : a;
      return { bits: tree.op === '/' ? a + 1 : b, work: steps * b };
    }
    case '^': {
      const [base, exponent] = tree.args;
      const most = exponent.op === 'constant' ? Math.max(0, Number(exponent.value)) : 2 ** b - 1;
      const each = base.op === 'constant' ? bitLength(magnitude(magnitude(base.value) - 1n)) : a;
      const bits = Math.max(1, each) * most + 1;
      return { bits, work: bits ** 2 / 2 };
    }
    case 'inverse':
      return { bits: b, work: Infinity };
    case '?':
      return { bits: Math.max(b, c), work: a + Math.max(b, c) };
    default:
      return { bits: 1, work: Math.max(a, b ?? 0) };
  }
}

/** A function that sizes expressions, and each part that they share only once. */
export function sizer(widthOf: (variable: Variable) => number): (tree: Expression) => Size {
  const known = new Map<Expression, Size>();
  const measure = (tree: Expression): Size => {
    if (tree.op === 'constant') return { bits: bitLength(magnitude(tree.value)), work: 0 };
    if (!('args' in tree)) return { bits: widthOf(tree), work: 0 };
    const sizes = tree.args.map(sizeOf);
    const { bits, work } = sizeOver(tree, sizes);
    return { bits, work: work + sum(sizes.map((each) => each.work)) };
  };
  const sizeOf = (tree: Expression): Size => {
    if (!known.has(tree)) known.set(tree, measure(tree));
    return known.get(tree) as Size;
  };
  return sizeOf;
}
