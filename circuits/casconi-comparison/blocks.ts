import {
  type AdderOptions,
  type Builder,
  cat,
  compare,
  type Net,
  pow2,
  rotateLeft,
  times,
  type Word,
  widthFor,
  zeros,
} from 'rnsgate';
import { subtractChannel } from './subtractor.ts';

// A number travels as one word of 3n+1 bits, x3 || x2 || x1.

export const moduliFor = (n: number): bigint[] => [pow2(n) - 1n, pow2(n), pow2(n) + 1n];

/** x1, x2 and x3. */
export function residuesOf(X: Word): Word[] {
  const n = (X.length - 1) / 3;
  return [X.slice(0, n), X.slice(n, 2 * n), X.slice(2 * n)];
}

/** DEC: the residues of a number r <= 2^n, or 0 while it is idle. */
export function dec(c: Builder, residue: Word, enable: Net): Word {
  return c.block('dec', () => {
    const r = c.and(residue, enable);
    const low = r.slice(0, -1);
    const K1 = c.and(low, c.not(c.all(low)));
    return cat(r, low, K1.with(0, c.or(K1[0], r[low.length])));
  });
}

/** SUB: X - Y, channel by channel. */
export function sub(c: Builder, X: Word, Y: Word, options: AdderOptions): Word {
  const [x, y] = [X, Y].map(residuesOf);
  return c.block('sub', () =>
    moduliFor(x[0].length).flatMap((m, i) =>
      c.block(`channel${i + 1}`, () => subtractChannel(c, x[i], y[i], m, options)),
    ),
  );
}

/** FM, the "fake multiplier": since 2^n+1 has the residues (2, 1, 0), multiplying by it is wiring. */
export function fm(X: Word): Word {
  const [x1, x2, x3] = residuesOf(X);
  return cat(zeros(x3.length), x2, rotateLeft(x1, 1));
}

export const isZero = (c: Builder, X: Word): Net => c.block('zero-check', () => c.not(c.any(X)));

/** The place of the one hit, or 0 if there is none. */
export function encode(c: Builder, hits: Word): Word {
  const width = hits.length > 1 ? widthFor(BigInt(hits.length)) : 0;
  return c.block('encoder', () => times(width, (i) => c.any(hits.filter((_, j) => (j >> i) & 1))));
}

/** The word [gt, eq, lt]. */
export function order(c: Builder, name: string, a: Word, b: Word, options: AdderOptions): Word {
  return c.block(name, () => {
    const { gt, eq } = compare(c, a, b, options);
    return [gt, eq, c.nor(gt, eq)];
  });
}

/** A register that takes `value` only while `enable` is 1. Give its output if that is already a wire. */
export function register(c: Builder, name: string, enable: Net, value: Word, output?: Word): Word {
  return c.block(`reg-${name}`, () => {
    const held = output ?? c.wire(name, value.length);
    c.drive(held, c.register(c.mux(enable, value, held)));
    return held;
  });
}

/** A register that steps while `running`, and else goes back to its start. */
export function counter(
  c: Builder,
  name: string,
  running: Net,
  start: Word,
  step: (value: Word) => Word,
): Word {
  return c.block(name, () => {
    const value = c.wire('count', start.length);
    c.drive(value, c.register(c.mux(running, step(value), start)));
    return value;
  });
}
