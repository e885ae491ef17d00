import {
  type AdderOptions,
  add,
  addModulo,
  type Builder,
  cat,
  compare,
  constant,
  fromResiduesByCrt,
  mod,
  multiplyModulo,
  product,
  reduceTree,
  resize,
  subtractModulo,
  type Word,
  widthFor,
  zeros,
} from 'rnsgate';

/** Up to this many bits a residue, a product is one table. */
const TABLE_PRODUCT_BITS = 3;

/** Arithmetic modulo one small modulus. */
export class Channel {
  readonly width: number;

  constructor(
    private readonly c: Builder,
    readonly m: bigint,
    private readonly options: AdderOptions,
  ) {
    this.width = widthFor(m);
  }

  /** A table of `value(code) mod m`. */
  lookup(word: Word, value: (code: bigint) => bigint): Word {
    return this.c.table(word, this.width, (code) => mod(value(code), this.m));
  }

  sum(words: readonly Word[]): Word {
    return words.length === 0
      ? zeros(this.width)
      : reduceTree(words, (a, b) => addModulo(this.c, a, b, this.m, this.options));
  }

  /** The sum of words times constants: a table for each constant other than 0, 1 and -1. */
  combine(factors: readonly bigint[], words: readonly Word[]): Word {
    const { m } = this;
    const terms = words.map((word, i) => ({ word, k: mod(factors[i], m) })).filter(({ k }) => k !== 0n);
    const subtracts = terms.some(({ k }) => k !== m - 1n);
    const negative = terms.filter(({ k }) => subtracts && k === m - 1n);
    const positive = terms
      .filter((term) => !negative.includes(term))
      .map(({ word, k }) =>
        k === 1n ? word : this.c.table(word, this.width, (code) => (code < m ? (k * code) % m : undefined)),
      );
    if (negative.length === 0) return this.sum(positive);
    return subtractModulo(
      this.c,
      this.sum(positive),
      this.sum(negative.map(({ word }) => word)),
      m,
      this.options,
    );
  }

  multiply(a: Word, b: Word): Word {
    const { c, m, width } = this;
    if (width > TABLE_PRODUCT_BITS) return multiplyModulo(c, a, b, m, this.options);
    return c.table(cat(b, a), width, (code) => {
      const [x, y] = [BigInt.asUintN(width, code), code >> BigInt(width)];
      return x < m && y < m ? (x * y) % m : undefined;
    });
  }

  innerProduct(a: readonly Word[], b: readonly Word[]): Word {
    return this.c.block('channel', () => this.sum(a.map((word, i) => this.multiply(word, b[i]))));
  }
}

/** A number below the odd M, moved into -(M-1)/2..(M-1)/2 in two's complement. */
export function centred(c: Builder, x: Word, M: bigint, options: AdderOptions): Word {
  const negative = compare(c, x, constant(M / 2n, x.length), options).gt;
  return add(c, resize(x, widthFor(M)), c.and(constant(-M, widthFor(M)), negative), options).sum;
}

/** The Chinese remainder theorem into the symmetric range, for odd moduli. */
export function signedCrt(
  c: Builder,
  residues: readonly Word[],
  moduli: readonly bigint[],
  options: AdderOptions,
): Word {
  return c.block('crt', () =>
    centred(
      c,
      moduli.length === 1 ? residues[0] : fromResiduesByCrt(c, residues, moduli, options),
      product(moduli),
      options,
    ),
  );
}

/** The least J with J^2 = -1 modulo an odd m, if there is one. */
export function rootOfMinusOne(m: bigint): bigint | undefined {
  for (let J = 1n; m % 2n === 1n && J < m; J++) if ((J * J + 1n) % m === 0n) return J;
  return undefined;
}

export function refuseUnlessQuadratic(moduli: readonly bigint[]): string | undefined {
  const m = moduli.find((each) => rootOfMinusOne(each) === undefined);
  return m === undefined
    ? undefined
    : `-1 has no square root modulo ${m}. Use moduli whose prime factors are all 1 mod 4, such as 5, 13, 17 or 29.`;
}
