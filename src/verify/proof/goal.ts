import type { Literal } from '../../netlist/logic/logic.ts';
import { bitLength, gcd, pow2 } from '../../rns/integers.ts';
import { evaluator } from '../../spec/expression/evaluate.ts';
import { apply, bitsOf, type Expression, type Operation } from '../../spec/expression/tree.ts';
import type { Operand, Values } from '../../spec/spec.ts';
import { times } from '../../support/lists.ts';
import { type Budget, Stopped } from './budget.ts';
import { divideDown, greatest, least } from './integers/arithmetic.ts';
import {
  atLeast,
  atMost,
  combined,
  difference,
  type Fact,
  isZero,
  multiplied,
  numberOf,
  type Sum,
  spanOf,
} from './integers/polynomial.ts';

/** The bits that the names of a spec stand for. */
export interface Names {
  readonly operands: readonly Operand[];
  readonly ports: ReadonlyMap<string, readonly Literal[]>;
  readonly outputs: ReadonlyMap<string, readonly Literal[]>;
  readonly freshBit: () => Literal;
}

/** A number that the circuit need not hold, such as a quotient, on bits of its own. */
export interface Auxiliary {
  readonly bits: readonly Literal[];
  valueAt(operands: Values, outputs: Values): bigint;
}

/** The value of an expression on valid inputs, and its bounds. */
interface Term {
  readonly sum: Sum;
  readonly low: bigint;
  readonly high: bigint;
  /** Where it is just the number that these spell. */
  readonly bits?: readonly Literal[];
}

const MOST_EXPONENT = 8n;
const lcm = (a: bigint, b: bigint): bigint => (a / gcd(a, b)) * b;
const fixed = (value: bigint): Term => ({ sum: combined([], value), low: value, high: value });
const word = (bits: readonly Literal[], high = pow2(bits.length) - 1n): Term => ({
  sum: numberOf(bits),
  low: 0n,
  high,
  bits,
});
const plus = (a: Term, b: Term): Term => ({
  sum: combined([
    [1n, a.sum],
    [1n, b.sum],
  ]),
  low: a.low + b.low,
  high: a.high + b.high,
});
const minus = (a: Term, b: Term): Term => ({
  sum: difference(a.sum, b.sum),
  low: a.low - b.high,
  high: a.high - b.low,
});

/** m, if the tree is something mod a constant m. */
function modulusOf(tree: Expression): bigint | undefined {
  return tree.op === 'mod' && tree.args[1].op === 'constant' && tree.args[1].value > 0n
    ? tree.args[1].value
    : undefined;
}

/** One condition of a spec as facts about bits. Given its definitions, it holds just where all its claims do. */
export class Goal {
  readonly claims: readonly Fact[];
  /** They fix the auxiliaries, and some values of those meet them on every valid input. */
  readonly definitions: Fact[] = [];
  readonly auxiliaries: Auxiliary[] = [];
  readonly products: Fact[] = [];
  /** The operands that come as residues and are needed whole, with their own definitions. */
  readonly hidden: (Auxiliary & { readonly operand: Operand; readonly definitions: readonly Fact[] })[] = [];
  private readonly terms = new Map<string, Term>();

  constructor(
    readonly condition: Expression,
    private readonly names: Names,
    private readonly budget: Budget,
  ) {
    this.claims = this.claimsOf(condition);
  }

  private claimsOf(condition: Expression): Fact[] {
    if (!['=', '<', '<=', '>', '>='].includes(condition.op))
      return [atLeast(this.truthOf(condition).sum, 1n)];
    const { op, args } = condition as Operation;
    const byResidues = op === '=' && (this.byResidues(args[0], args[1]) ?? this.byResidues(args[1], args[0]));
    if (byResidues) return byResidues;
    const gap = difference(this.termOf(args[0]).sum, this.termOf(args[1]).sum);
    if (op === '=') return [isZero(gap)];
    return [op[0] === '<' ? atMost(gap, op === '<' ? -1n : 0n) : atLeast(gap, op === '>' ? 1n : 0n)];
  }

  /** A number equals a residue, or an operand that comes as residues, if it is in its range and congruent to it. */
  private byResidues(number: Expression, target: Expression): Fact[] | undefined {
    const operand = target.op === 'operand' ? this.operand(target.name) : undefined;
    const modulus = modulusOf(target);
    const moduli = modulus
      ? [modulus]
      : operand && operand.ports.length > 1
        ? operand.ports.map((port) => port.modulus)
        : [];
    const range = modulus ?? operand?.range ?? 0n;
    if (moduli.length === 0 || moduli.reduce(lcm) < range) return undefined;
    const congruences = moduli.map((m) =>
      isZero(difference(this.congruentTo(number, m).sum, this.congruentTo(target, m).sum), m),
    );
    return modulusOf(number) === range
      ? congruences
      : [...congruences, { sum: this.termOf(number).sum, low: 0n, high: range - 1n }];
  }

  private operand(name: string): Operand {
    return this.names.operands.find((each) => each.name === name) as Operand;
  }

  private port({ name, modulus }: Operand['ports'][number], range: bigint): Term {
    return word(this.names.ports.get(name) as Literal[], least(modulus, range) - 1n);
  }

  /** Something that is congruent to the tree, and has fewer auxiliaries. */
  private congruentTo(tree: Expression, m: bigint): Term {
    if (tree.op === 'operand') {
      const { ports, range } = this.operand(tree.name);
      const port = ports.find(({ modulus }) => modulus % m === 0n);
      if (port) return this.port(port, range);
    }
    if (tree.op === 'mod' && (modulusOf(tree) ?? 1n) % m === 0n && modulusOf(tree))
      return this.congruentTo(tree.args[0], m);
    if (tree.op !== '+' && tree.op !== '-' && tree.op !== '*') return this.termOf(tree);
    const [a, b] = tree.args.map((each) => this.congruentTo(each, m));
    return tree.op === '+' ? plus(a, b) : tree.op === '-' ? minus(a, b) : this.times(a, b);
  }

  private termOf(tree: Expression): Term {
    const key = JSON.stringify(tree, (_, value) => (typeof value === 'bigint' ? value.toString(16) : value));
    this.budget.spend(key.length);
    const term = this.terms.get(key) ?? this.translate(tree);
    this.terms.set(key, term);
    return term;
  }

  private translate(tree: Expression): Term {
    switch (tree.op) {
      case 'constant':
        return fixed(tree.value);
      case 'output':
        return word(this.names.outputs.get(tree.name) as Literal[]);
      case 'operand': {
        const operand = this.operand(tree.name);
        const { ports, range } = operand;
        const whole = ports.find(({ modulus }) => modulus >= range);
        if (whole && ports.length === 1) return this.port(whole, range);
        const number = this.auxiliary(tree, 0n, range - 1n);
        const residues = ports.map((port) =>
          isZero(difference(number.sum, this.port(port, range).sum), port.modulus),
        );
        this.definitions.push(...residues);
        this.hidden.push({
          ...(this.auxiliaries.at(-1) as Auxiliary),
          operand,
          definitions: [number, ...residues],
        });
        return number;
      }
      case 'bits': {
        const { bits } = this.termOf(tree.args[0]);
        if (bits) return word(bits.slice(tree.low, tree.high + 1));
        return this.termOf(
          apply('mod', apply('/', tree.args[0], pow2(tree.low)), pow2(tree.high - tree.low + 1)),
        );
      }
      case 'signed': {
        const [number, sign] = [tree.args[0], bitsOf(tree.args[0], tree.width - 1, tree.width - 1)].map(
          (each) => this.termOf(each),
        );
        const term = minus(number, this.times(sign, fixed(pow2(tree.width))));
        return number.bits ? { sum: term.sum, ...spanOf(term.sum) } : term;
      }
      default:
        return this.operate(tree);
    }
  }

  private operate(tree: Operation): Term {
    const [a, b, c] = tree.args;
    const one = fixed(1n);
    const flag = ({ sum }: Term): Term => ({ sum, low: 0n, high: 1n });
    switch (tree.op) {
      case '+':
        return plus(this.termOf(a), this.termOf(b));
      case '-':
        return minus(this.termOf(a), this.termOf(b));
      case '*':
        return this.times(this.termOf(a), this.termOf(b));
      case '>=':
        return this.isAtLeast(tree, minus(this.termOf(a), this.termOf(b)));
      case '<=':
        return this.termOf(apply('>=', b, a));
      case '<':
        return flag(minus(one, this.termOf(apply('>=', a, b))));
      case '>':
        return this.termOf(apply('<', b, a));
      case '!=':
        return flag(plus(this.termOf(apply('<', a, b)), this.termOf(apply('<', b, a))));
      case '=':
        return flag(minus(one, this.termOf(apply('!=', a, b))));
      case 'not':
        return flag(minus(one, this.truthOf(a)));
      case 'and':
        return { sum: multiplied(this.truthOf(a).sum, this.truthOf(b).sum), low: 0n, high: 1n };
      case 'or':
        return this.termOf(apply('not', apply('and', apply('not', a), apply('not', b))));
      case '?': {
        const [ifTrue, ifFalse] = [this.termOf(b), this.termOf(c)];
        const sum = combined([
          [1n, ifFalse.sum],
          [1n, multiplied(this.truthOf(a).sum, minus(ifTrue, ifFalse).sum)],
        ]);
        return { sum, low: least(ifTrue.low, ifFalse.low), high: greatest(ifTrue.high, ifFalse.high) };
      }
      default:
        if (
          b.op !== 'constant' ||
          b.value <= 0n ||
          tree.op === 'inverse' ||
          (tree.op === '^' && b.value > MOST_EXPONENT)
        )
          throw new Stopped(`it has no rule for the spec's ${tree.op} with this right side`);
        return this.byConstant(tree, b.value);
    }
  }

  private byConstant(tree: Operation, constant: bigint): Term {
    const [left] = tree.args;
    if (tree.op === '^')
      return times(Number(constant), () => this.termOf(left)).reduce((a, b) => this.times(a, b));
    if (tree.op === 'mod') {
      const congruent = this.congruentTo(left, constant);
      if (congruent.low >= 0n && congruent.high < constant) return congruent;
      const remainder = this.auxiliary(tree, 0n, constant - 1n);
      this.definitions.push(isZero(difference(remainder.sum, congruent.sum), constant));
      return remainder;
    }
    const dividend = this.termOf(left);
    const quotient = this.auxiliary(
      tree,
      divideDown(dividend.low, constant),
      divideDown(dividend.high, constant),
    );
    this.definitions.push({
      sum: minus(dividend, this.times(quotient, fixed(constant))).sum,
      low: 0n,
      high: constant - 1n,
    });
    return quotient;
  }

  private truthOf(tree: Expression): Term {
    const term = this.termOf(tree);
    return term.low >= 0n && term.high <= 1n ? term : this.termOf(apply('!=', tree, 0n));
  }

  /** A bit that is set where gap >= 0: gap lies in 0..high if it is, and in low..-1 if not. */
  private isAtLeast(tree: Expression, gap: Term): Term {
    if (gap.low >= 0n || gap.high < 0n) return fixed(gap.low >= 0n ? 1n : 0n);
    const bit = this.auxiliary(tree, 0n, 1n);
    const size = greatest(-gap.low, gap.high + 1n);
    this.definitions.push({
      sum: combined([
        [1n, gap.sum],
        [-size, bit.sum],
      ]),
      low: -size,
      high: -1n,
    });
    return bit;
  }

  private times(a: Term, b: Term): Term {
    this.budget.spend(100 * a.sum.size * b.sum.size);
    const ends = [a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high];
    const product = { sum: multiplied(a.sum, b.sum), low: ends.reduce(least), high: ends.reduce(greatest) };
    if (a.sum.size > 2 && b.sum.size > 2) this.products.push(product);
    return product;
  }

  private auxiliary(tree: Expression, low: bigint, high: bigint): Term {
    const bits = times(bitLength(high - low), this.names.freshBit);
    const evaluate = evaluator(tree);
    this.auxiliaries.push({ bits, valueAt: (operands, outputs) => evaluate(operands, outputs) - low });
    const term = {
      sum: combined([[1n, numberOf(bits)]], low),
      low,
      high,
      bits: low === 0n ? bits : undefined,
    };
    this.definitions.push(term);
    return term;
  }
}
