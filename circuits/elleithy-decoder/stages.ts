import {
  type AdderOptions,
  add,
  type Builder,
  chunks,
  constant,
  hasSlip,
  inverse,
  type Net,
  ONE,
  type Printed,
  pow2,
  product,
  reduceTree,
  resize,
  times,
  type Word,
  widthFor,
  ZERO,
} from 'rnsgate';

export const RANGE_SLIPS = ['last-comparator', 'first-equality', 'midpoint'] as const;

/** Stage 1. The residues' bits, lowest first, are dealt out to ROMs of these address widths. */
export function partialSums(
  c: Builder,
  residues: readonly Word[],
  moduli: readonly bigint[],
  addressWidths: readonly bigint[],
): Word[] {
  const M = product(moduli);
  const bits = moduli.flatMap((m, j) => {
    const W = (M / m) * inverse(M / m, m);
    return residues[j].map((net, k) => ({ net, m, W, weight: pow2(k) }));
  });
  return addressWidths.map((width, i) => {
    const address = bits.splice(0, Number(width));
    const entry = (code: bigint): bigint | undefined => {
      const set = address.filter((_, bit) => (code >> BigInt(bit)) & 1n);
      const residue = (m: bigint): bigint => set.reduce((x, bit) => (bit.m === m ? x + bit.weight : x), 0n);
      if (set.some(({ m }) => residue(m) >= m)) return undefined;
      return set.reduce((t, { W, weight }) => t + W * weight, 0n) % M;
    };
    const nets = address.map(({ net }) => net);
    return c.block(`rom${i + 1}`, () => c.table(nets, widthFor(M), entry));
  });
}

/** S > T for each constant T: a ROM for each group of S's bits, then a cell of two-level logic for each T. */
function comparatorBank(
  c: Builder,
  S: Word,
  constants: readonly bigint[],
  group: number,
  skipFirst: boolean,
): Net[] {
  const count = constants.length;
  const groups = chunks(S, group).map((G, i) => {
    const digits = constants.map((T) => BigInt.asUintN(G.length, T >> BigInt(i * group)));
    const entry = (code: bigint): bigint =>
      [...digits.map((T) => code > T), ...(i > 0 ? digits.map((T) => code === T) : [])].reduceRight(
        (word, flag) => 2n * word + BigInt(flag),
        0n,
      );
    const flags = c.block(`rom${i + 1}`, () => c.table(G, i > 0 ? 2 * count : count, entry));
    return { B: flags.slice(0, count), E: flags.slice(count) };
  });
  return constants.map((T, j) => {
    if (T >= pow2(S.length)) return ZERO;
    const equalAbove = (i: number): Word =>
      groups.slice(i + 1).map(({ E }) => (skipFirst && j === 0 ? ZERO : E[j]));
    return c.block(`cell${j + 1}`, () => c.any(groups.map(({ B }, i) => c.all([B[j], ...equalAbove(i)]))));
  });
}

/** For each j from 1: whether (j-1)M <= S < jM, and whether the result is then S - (j-1)M and not S - jM. */
export interface Range {
  readonly enable: Word;
  readonly low: Word;
}

/** Stage 3, for S < Q*M. */
export function findRange(
  c: Builder,
  S: Word,
  signed: Net,
  { M, Q, group, printed }: { M: bigint; Q: number; group: number; printed: Printed<string> },
): Range {
  const bank = (name: string, count: number, constantFor: (j: bigint) => bigint): Net[] => {
    const constants = times(count, (i) => constantFor(BigInt(i + 1)));
    return c.block(name, () => comparatorBank(c, S, constants, group, hasSlip(printed, 'first-equality')));
  };
  const early = hasSlip(printed, 'midpoint') && M % 2n === 0n ? 1n : 0n;
  const midpoints = hasSlip(printed, 'last-comparator') ? Q - 1 : Q;
  const U = [ONE, ...bank('mc1', Q - 1, (j) => j * M - 1n), ZERO];
  const H = bank('mc2', midpoints, (j) => ((2n * j - 1n) * M - 1n) / 2n - early);
  return {
    enable: c.block('bc1', () => times(Q, (j) => c.and(U[j], c.not(U[j + 1])))),
    low: c.block('bc2', () => c.nand(resize(H, Q), signed)),
  };
}

/** Stage 4. The paper's tristate bus is an AND-OR. */
export function correct(c: Builder, S: Word, { enable, low }: Range, M: bigint, options: AdderOptions): Word {
  const n = widthFor(M);
  const minus = (j: number): Word => constant(-BigInt(j) * M, n);
  const offers = enable.map((on, j) =>
    c.block(`mux${j + 1}`, () => {
      // Each bit of a choice between two constants is one of four signals.
      const [ifLow, ifHigh] = [low[j], c.not(low[j])].map((select) => c.and(select, on));
      const highBits = minus(j + 1);
      return minus(j).map((bit, i) => [ZERO, ifLow, ifHigh, on][bit + 2 * highBits[i]]);
    }),
  );
  const F = c.block('bus', () => reduceTree<Word>(offers, c.or));
  return c.block('cla', () => add(c, S.slice(0, n), F, options).sum);
}
