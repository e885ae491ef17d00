import { inverse, product } from '../../rns/integers.ts';
import { specialForm } from '../../rns/moduli.ts';
import { combine, fixed, formatLinear, grouped, type Linear, reduced, variable } from './linear.ts';

/**
 * One digit of a number, modulo the product of some moduli. How the residues of those moduli are joined:
 * `flat` in one sum, by their CRT weights; `scaled` after each is scaled in its own channel, as in the
 * classical CRT; `nested` after a conversion of their own, as in New CRT II.
 */
export interface Stage {
  readonly members: readonly number[];
  readonly method: 'flat' | 'scaled' | 'nested';
  /** Modulo 2^n-1, leave the end-around carry for later sums to take in, so that a plain adder will do. */
  readonly deferred: boolean;
}

/**
 * A decomposition: X = z1 + M1*z2 + M1*M2*z3..., with a stage for each digit. One stage is the CRT, a single
 * modulus and then the rest is New CRT I, and a stage for each modulus is mixed-radix conversion.
 */
export type Plan = readonly Stage[];

/** `name = sum mod modulus`. With a `borrow`, that value is `name - borrow`. */
export interface Step {
  readonly name: string;
  readonly sum: Linear;
  readonly modulus: bigint;
  readonly borrow?: string;
}

/** A plan worked out in integers. Its equations, its estimate and its gates all come from this. */
export class Derivation {
  readonly steps: Step[] = [];
  /** Each variable is below its range. */
  readonly ranges = new Map<string, bigint>();

  input(name: string, range: bigint): Linear {
    this.ranges.set(name, range);
    return variable(name);
  }

  /** A form for `sum mod modulus`: a new step, unless the sum is that already. */
  reduce(letter: string, given: Linear, modulus: bigint, deferred = false): Linear {
    const sum = reduced(given, modulus);
    const [[only, weight] = []] = sum.weights;
    const isBare = sum.weights.size === 1 && weight === 1n && sum.constant === 0n;
    if (isBare && (this.ranges.get(only as string) as bigint) <= modulus) return sum;

    const name = `${letter}${this.steps.filter((step) => step.name.startsWith(letter)).length + 1}`;
    if (!deferred || !canDefer(modulus)) {
      this.steps.push({ name, sum, modulus });
      return this.input(name, modulus);
    }
    const borrow = `${name}c`;
    this.steps.push({ name, sum, modulus, borrow });
    return combine([1n, this.input(name, modulus + 1n)], [-1n, this.input(borrow, 2n)]);
  }

  /** The number that is congruent to each of `residues`, and its digits, lowest first. */
  convert(plan: Plan, residues: readonly Linear[], moduli: readonly bigint[], letter = 'z'): Conversion {
    const digits: Digit[] = [];
    let value = fixed(0n);
    let weight = 1n;
    for (const stage of plan) {
      const radix = product(stage.members.map((i) => moduli[i]));
      const sum = this.joined(stage, residues, moduli, value, inverse(weight, radix));
      const digit = this.reduce(letter, sum, radix, stage.deferred);
      digits.push({ form: digit, radix });
      value = combine([1n, value], [weight, digit]);
      weight *= radix;
    }
    return { value, digits };
  }

  equations(): string[] {
    return this.steps.map(({ name, sum, modulus, borrow }) => {
      const right = `(${formatLinear(sum, modulus)}) mod ${grouped(modulus)}`;
      return borrow
        ? `${name} - ${borrow} = ${right}, where ${borrow} is the inverted carry`
        : `${name} = ${right}`;
    });
  }

  /** A form congruent to (X - low) * scale modulo the product of a stage's moduli. */
  private joined(
    stage: Stage,
    residues: readonly Linear[],
    moduli: readonly bigint[],
    low: Linear,
    scale: bigint,
  ): Linear {
    const { members, method } = stage;
    if (method === 'nested') {
      const inner = members.map((i): Stage => ({ members: [i], method: 'flat', deferred: false }));
      return combine([scale, this.convert(inner, residues, moduli, 'k').value], [-scale, low]);
    }
    const radix = product(members.map((i) => moduli[i]));
    return combine(
      ...members.map((i): [bigint, Linear] => {
        const others = radix / moduli[i];
        const factor = scale * inverse(others, moduli[i]);
        const part = combine([factor, residues[i]], [-factor, low]);
        return [others, method === 'scaled' ? this.reduce('t', part, moduli[i]) : part];
      }),
    );
  }
}

export interface Digit {
  readonly form: Linear;
  readonly radix: bigint;
}

export interface Conversion {
  readonly value: Linear;
  readonly digits: readonly Digit[];
}

export const canDefer = (modulus: bigint): boolean => specialForm(modulus)?.offset === -1;
