// The package exports these as `auto`.
import * as fromResidues from './from-residues.ts';
import type { AutoOptions, Derived } from './search.ts';
import * as toResidues from './to-residues.ts';

export { type AutoOptions, type Derived, GOALS } from './search.ts';

const MOST_REMEMBERED = 256;

/** A search is slow beside a build, and its result depends on nothing but its arguments. */
function remembered<Args extends unknown[]>(search: (...args: Args) => Derived): (...args: Args) => Derived {
  const results = new Map<string, Derived>();
  return (...args) => {
    const { adder, goal, signed, effort } = args.at(-1) as AutoOptions;
    const key = [...args.slice(0, -1), adder, goal, signed, effort].join(' ');
    if (results.size === MOST_REMEMBERED) results.clear();
    if (!results.has(key)) results.set(key, search(...args));
    return results.get(key) as Derived;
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
