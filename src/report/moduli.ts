import { specialForm } from '../rns/moduli.ts';
import { formatModulus } from '../rns/notation.ts';
import type { Cell } from './document.ts';

/** Below this, 2^n±1 is more often chance than design. */
const LEAST_SPECIAL = 31n;

/** A moduli set. In maths it is written in powers of two, if all its moduli are 2^n or 2^n±1. */
export function moduliCell(given: readonly (bigint | string)[] = []): Cell {
  if (given.length === 0) return { text: '-' };
  const moduli = given.map(BigInt);
  const inPowers = moduli.every(specialForm) && moduli.some((m) => m >= LEAST_SPECIAL);
  const each = moduli.map((m) => {
    const form = inPowers || formatModulus(m).includes('^') ? specialForm(m) : undefined;
    return form ? `2^{${form.n}}${['{-}1', '', '{+}1'][form.offset + 1]}` : String(m);
  });
  return {
    text: moduli.map(formatModulus).join(', '),
    maths: moduli.length === 1 ? each[0] : `\\{${each.join(',')}\\}`,
  };
}
