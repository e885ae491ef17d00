import { FALSE, invert, type Literal, type LogicBuilder, TRUE } from '../netlist/logic/logic.ts';
import { bitLength } from '../rns/integers.ts';
import { specialForm } from '../rns/moduli.ts';
import { chunks, times } from '../support/lists.ts';

/** An unsigned number, lowest bit first. Bits past its end are 0. */
export type Bits = readonly Literal[];

export function constantBits(value: bigint): Bits {
  return times(bitLength(value), (bit) => ((value >> BigInt(bit)) & 1n ? TRUE : FALSE));
}

export function fitted(bits: Bits, width: number): Bits {
  return times(width, (bit) => bits[bit] ?? FALSE);
}

/** Schoolbook arithmetic as logic, to judge circuits by. It shares nothing with the blocks that they are made of. */
export class PlainLogic {
  constructor(readonly logic: LogicBuilder) {}

  /** One bit wider than the wider operand. */
  add(a: Bits, b: Bits, carryIn: Literal = FALSE): Bits {
    const { logic } = this;
    let carry = carryIn;
    const sum = times(Math.max(a.length, b.length), (bit) => {
      const [x, y, z] = [a[bit] ?? FALSE, b[bit] ?? FALSE, carry];
      carry = logic.majority(x, y, z);
      return logic.xor(logic.xor(x, y), z);
    });
    return [...sum, carry];
  }

  /** In two's complement, one bit wider than the wider operand. */
  subtract(a: Bits, b: Bits): Bits {
    const width = Math.max(a.length, b.length);
    const sum = this.add(a, fitted(b, width).map(invert), TRUE);
    return sum.with(width, invert(sum[width]));
  }

  multiply(a: Bits, b: Bits): Bits {
    return b.reduce<Bits>(
      (total, bit, place) => [...fitted(total, place), ...this.add(total.slice(place), this.gated(a, bit))],
      [],
    );
  }

  atLeast(a: Bits, b: Bits): Literal {
    return invert(this.subtract(a, b).at(-1) as Literal);
  }

  equal(a: Bits, b: Bits): Literal {
    const width = Math.max(a.length, b.length);
    const differences = times(width, (bit) => this.logic.xor(a[bit] ?? FALSE, b[bit] ?? FALSE));
    return invert(differences.reduce((any, differs) => this.logic.or(any, differs), FALSE));
  }

  /** x mod m, for x < 2m. */
  reduceOnce(x: Bits, m: bigint): Bits {
    const less = this.subtract(x, constantBits(m));
    return times(bitLength(m - 1n), (bit) =>
      this.logic.mux(less[less.length - 1], x[bit] ?? FALSE, less[bit]),
    );
  }

  /** For a, b < m. */
  addModulo(a: Bits, b: Bits, m: bigint): Bits {
    return this.reduceOnce(this.add(a, b), m);
  }

  /** For a, b < m. */
  subtractModulo(a: Bits, b: Bits, m: bigint): Bits {
    const width = bitLength(m - 1n);
    const difference = this.subtract(fitted(a, width), fitted(b, width));
    return this.add(difference, this.gated(constantBits(m), difference[width])).slice(0, width);
  }

  /** By long division, where the quotient has at most `steps` bits. */
  divide(x: Bits, divisor: Bits, steps: number): { quotient: Bits; rest: Bits } {
    const quotient: Literal[] = [];
    let rest = x.slice(steps);
    for (let step = steps - 1; step >= 0; step--) {
      const high = [x[step] ?? FALSE, ...rest];
      const less = this.subtract(high, divisor);
      const fits = invert(less[less.length - 1]);
      quotient.unshift(fits);
      rest = high.slice(0, divisor.length).map((bit, i) => this.logic.mux(fits, less[i], bit));
    }
    return { quotient, rest };
  }

  /** By long division; for 2^n and 2^n±1, from the digits in base 2^n. */
  remainder(x: Bits, m: bigint): Bits {
    const form = specialForm(m);
    if (!form) return this.divide(x, constantBits(m), Math.max(0, x.length - bitLength(m) + 1)).rest;
    if (form.offset === 0) return x.slice(0, form.n);
    return chunks(x, form.n).reduceRight<Bits>(
      (rest, digit) =>
        form.offset < 0
          ? this.addModulo(this.reduceOnce(digit, m), rest, m)
          : this.subtractModulo(digit, rest, m),
      [],
    );
  }

  private gated(bits: Bits, enable: Literal): Bits {
    return bits.map((bit) => this.logic.and(bit, enable));
  }
}
