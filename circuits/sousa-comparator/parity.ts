import {
  type AdderOptions,
  add,
  addEndAround,
  type Builder,
  carrySave,
  cat,
  type Net,
  ONE,
  resize,
  rotateLeft,
  subtractModulo,
  type Word,
} from 'rnsgate';

/** Eqs. (15) and (16): X mod 2^(2k)-1, from u = X mod 2^k-1 and v = X mod 2^k+1. */
function pairConverter(c: Builder, u: Word, v: Word, options: AdderOptions): Word {
  const [low, top] = [v.slice(0, -1), v[u.length]];
  // 2^k is 1 modulo 2^k-1, and its other bits are 0.
  const twice = c.block('subtractor', () => addEndAround(c, u, c.not(low.with(0, c.or(v[0], top))), options));
  const r = rotateLeft(twice, -1);
  const { sum, carry } = c.block('adder', () => add(c, r, low, options));
  return cat(
    c.block('incrementer', () => add(c, r, [], { ...options, carryIn: c.or(carry, top) }).sum),
    sum,
  );
}

/**
 * X mod 2 from the four residues (Figure 1b), or from the last two if X < 2^(2n+2)-1 (Figure 1a).
 * Only the lowest bit of each last sum is read, so the rest of it falls away.
 */
export function parity(c: Builder, residues: readonly Word[], options: AdderOptions): Net {
  const [x3, x4] = residues.slice(-2);
  const V = c.block('pair2', () => pairConverter(c, x3, x4, options));
  if (residues.length === 2) return V[0];
  const U = c.block('pair1', () => pairConverter(c, residues[0], residues[1], options));

  // X = V + (2^(2n+2)-1) * q, and U - V is 3q modulo 2^(2n)-1.
  const width = U.length;
  const { sum, carry } = c.block('csa', () =>
    carrySave(c, U, c.not(V.slice(0, width)), resize(c.not(V.slice(width)), width, ONE), 'end-around'),
  );
  return c.xor(
    V[0],
    c.block('carry-generator', () => addEndAround(c, sum, carry, options)[0]),
  );
}

/** a - b in each channel. */
export function differences(
  c: Builder,
  a: readonly Word[],
  b: readonly Word[],
  moduli: readonly bigint[],
  options: AdderOptions,
): Word[] {
  return moduli.map((m, i) => c.block(`channel${i + 1}`, () => subtractModulo(c, a[i], b[i], m, options)));
}
