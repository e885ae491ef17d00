// The package exports these as `auto`.

import { recent } from '../../support/lists.ts';
import * as fromResidues from './from-residues.ts';
import * as operators from './operators/operators.ts';
import { below, boundsOfWord } from './operators/operators.ts';
import type { AutoOptions, Derived } from './search.ts';
import * as toResidues from './to-residues.ts';

export { boundsOf, type Formula, widthOf } from './operators/operators.ts';
export type { Bounds } from './operators/products.ts';
export { type AutoOptions, type Derived, GOALS } from './search.ts';
export { FINALIST_COUNT } from './tuning.ts';

/** A search is slow beside a build, and its result depends on nothing but its arguments. */
function remembered<Args extends unknown[]>(search: (...args: Args) => Derived): (...args: Args) => Derived {
  const results = recent<Derived>(256);
  return (...args) => {
    const { adder, goal, signed, effort, finalist } = args.at(-1) as AutoOptions;
    const key = JSON.stringify([...args.slice(0, -1), adder, goal, signed, effort, finalist], (_, value) =>
      typeof value === 'bigint' ? String(value) : value,
    );
    return results(key, () => search(...args));
  };
}

/** Takes [x], of `width` bits; gives its residues. */
export const forward: typeof toResidues.forward = remembered(toResidues.forward);
/** Takes the residues; gives [x]. */
export const reverse: typeof fromResidues.reverse = remembered(fromResidues.reverse);
/** Takes the residues of a, then those of b; gives [[gt], [eq]]. */
export const compare: typeof fromResidues.compare = remembered(fromResidues.compare);
/** Takes the residues; gives [[negative]]. */
export const sign: typeof fromResidues.sign = remembered(fromResidues.sign);
/** Takes the residues of X; gives those of floor(X / divisor). */
export const scale: typeof fromResidues.scale = remembered(fromResidues.scale);

/** Takes the inputs of a formula; gives [its value modulo m]. Modulo 2^n that is plain binary. */
export const evaluate: typeof operators.evaluate = remembered(operators.evaluate);

/** Takes [a, b], both below m; gives [(a + b) mod m]. */
export const adder = (m: bigint, options: AutoOptions): Derived =>
  evaluate(
    {
      multiples: [
        [below(m), 1n],
        [below(m), 1n],
      ],
    },
    m,
    options,
  );

/** Takes [a, b], both below m; gives [(a - b) mod m]. */
export const subtractor = (m: bigint, options: AutoOptions): Derived =>
  evaluate(
    {
      multiples: [
        [below(m), 1n],
        [below(m), -1n],
      ],
    },
    m,
    options,
  );

/** Takes [a, b], both below m; gives [(a * b) mod m]. */
export const multiplier = (m: bigint, options: AutoOptions): Derived =>
  evaluate({ products: [[below(m), below(m)]] }, m, options);

/** Takes [x], of `width` bits; gives [x mod m]. */
export const reducer = (m: bigint, width: number, options: AutoOptions): Derived =>
  evaluate({ multiples: [[boundsOfWord(width, options.signed), 1n]] }, m, options);
